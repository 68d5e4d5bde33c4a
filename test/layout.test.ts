import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/project.ts';

const LAYERS = [
  'error.ts',
  'limits.ts',
  'lists.ts',
  'version',
  'text',
  'syntax',
  'changelog',
  'ecosystems',
  'disk',
  'git',
  'project',
  'release',
  'apply',
  'cli',
  'index.ts',
];
const layerOf = (path: string): number => LAYERS.indexOf(path.split('/')[0] ?? '');

const SOURCES = readdirSync(join(ROOT, 'src'), { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.ts'))
  .map((path) => ({ path, text: readFileSync(join(ROOT, 'src', path), 'utf8') }));

test('each folder imports only from those above it', () => {
  const upward = SOURCES.flatMap(({ path, text }) =>
    [...text.matchAll(/(?:from |import\()'(\.[^']+)'/g)]
      .filter(([, target = '']) => layerOf(path) < 0 || layerOf(join(dirname(path), target)) > layerOf(path))
      .map(([, target]) => `${path} imports ${target}`),
  );
  expect(upward).toEqual([]);
});

test.each([
  ['disk', 'touch the disk or start a process', /'node:(fs|child_process)'/],
  ['cli', 'print or exit', /console\.|process\.(stdout|stderr|exit)/],
])('only %s and what is below it may %s', (layer, _, sign) => {
  const strays = SOURCES.filter(({ path, text }) => layerOf(path) < layerOf(layer) && sign.test(text));
  expect(strays.map(({ path }) => path)).toEqual([]);
});
