import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { remark } from 'remark';
import { escapeRegExp } from '../../src/text/edits.ts';
import { exampleFiles, needsPosix, type Project, ROOT, repository } from './project.ts';

export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export const readPage = (page: string): string => readFileSync(join(ROOT, page), 'utf8');

/** A repository of an example's files, with the package installed beside it. */
export function example(name: string): Project {
  needsPosix('symbolic links');
  const it = repository(exampleFiles(name));
  mkdirSync(join(it.home, 'node_modules'));
  symlinkSync(ROOT, join(it.home, 'node_modules/bump.ts'));
  for (const name of ['remark', '@types'])
    symlinkSync(join(ROOT, 'node_modules', name), join(it.home, 'node_modules', name));
  return it;
}

/**
 * Runs a page's `console` blocks in turn, in a repository made of examples/lamp, and gives each as it is written and as
 * it came out. A block marked `file=NAME` is saved there first, and one marked `in=NAME` starts afresh in a
 * repository made of examples/NAME. `…` stands for any text.
 */
export function runExamples(page: string): { written: string; actual: string }[] {
  let it = example('lamp');
  return remark()
    .parse(readPage(page))
    .children.flatMap((node) => {
      if (node.type !== 'code') return [];
      if (node.meta?.startsWith('file=')) writeFileSync(join(it.path, node.meta.slice(5)), `${node.value}\n`);
      if (node.meta?.startsWith('in=')) it = example(node.meta.slice(3));
      if (node.lang !== 'console') return [];
      const actual = `${node.value}\n`.split(/^(?=\$ )/m).map((written) => {
        const [line = ''] = written.split('\n');
        const text = `${line}\n${it.sh(`exec 2>&1; ${line.slice(2)}`).stdout}`;
        return new RegExp(`^${written.split('…').map(escapeRegExp).join('[^]+')}$`).test(text) ? written : text;
      });
      return { written: node.value.trimEnd(), actual: actual.join('').trimEnd() };
    });
}
