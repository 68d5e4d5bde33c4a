import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { remark } from 'remark';
import { LAMP, ROOT, repository } from './project.ts';

export const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)];

export const readPage = (page: string): string => readFileSync(join(ROOT, page), 'utf8');

/**
 * Runs a page's `console` blocks in turn, in a repository made of examples/lamp, and gives each as it is written and as
 * it came out. A block marked `file=NAME` is saved there first.
 */
export function runExamples(page: string): { written: string; actual: string }[] {
  const it = repository(LAMP);
  mkdirSync(join(it.home, 'node_modules'));
  symlinkSync(ROOT, join(it.home, 'node_modules/bump.ts'));
  symlinkSync(join(ROOT, 'node_modules/remark'), join(it.home, 'node_modules/remark'));
  return remark()
    .parse(readPage(page))
    .children.flatMap((node) => {
      if (node.type !== 'code') return [];
      if (node.meta?.startsWith('file=')) writeFileSync(join(it.path, node.meta.slice(5)), `${node.value}\n`);
      if (node.lang !== 'console') return [];
      const commands = node.value.split('\n').filter((line) => line.startsWith('$ '));
      const actual = commands.map((line) => `${line}\n${it.sh(`exec 2>&1; ${line.slice(2)}`).stdout}`);
      return { written: node.value.trimEnd(), actual: actual.join('').trimEnd() };
    });
}
