import { basename, dirname } from 'node:path';
import { LANGUAGES } from '../syntax/languages.ts';
import { codeOnly } from '../syntax/source.ts';
import type { Ecosystem } from './ecosystem.ts';
import { source } from './sources.ts';

const { read } = source('gradle');

export const gradle: Ecosystem = {
  read: (file) => ({
    ...read(file),
    developmentLabel: 'SNAPSHOT',
    name: /^rootProject\.name\s*=\s*["']([^"']+)/m.exec(file.text)?.[1],
  }),
  async members({ realPath, text }, tree) {
    if (!basename(realPath).startsWith('settings.')) return [];
    const includes = codeOnly(text, LANGUAGES.gradle).matchAll(/\binclude\s*\(?(?:\s*["'][^"'\n]*["']\s*,?)+/g);
    const paths = [...includes].flatMap(({ 0: { length }, index }) =>
      Array.from(text.slice(index, index + length).matchAll(/["']:?([\w:./-]+)["']/g), ([, name = '']) =>
        name.replaceAll(':', '/'),
      ),
    );
    const folders = await tree.members(dirname(realPath), paths, '{build.gradle,build.gradle.kts,gradle.properties}');
    return folders.map((folder) => ({ folder }));
  },
};

const { read: readProperties } = source('properties');

export const gradleProperties: Ecosystem = {
  read: (file) => ({ ...readProperties(file), developmentLabel: 'SNAPSHOT' }),
};
