import { readdirSync, readFileSync } from 'node:fs';
import { sep } from 'node:path';
import { dirname, join } from 'node:path/posix';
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
  'commits',
  'git',
  'discover',
  'decide',
  'gather',
  'plan',
  'commands',
  'apply',
  'cli',
  'index.ts',
  'remark.ts',
];
const layerOf = (path: string): number => LAYERS.indexOf(path.split('/')[0] ?? '');

const SOURCES = readdirSync(join(ROOT, 'src'), { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.ts'))
  .map((path) => ({ path: path.replaceAll(sep, '/'), text: readFileSync(join(ROOT, 'src', path), 'utf8') }));

test('each folder imports only from those above it', () => {
  const upward = SOURCES.flatMap(({ path, text }) =>
    [...text.matchAll(/(?:from |import\()'(\.[^']+)'/g)]
      .filter(([, target = '']) => layerOf(path) < 0 || layerOf(join(dirname(path), target)) > layerOf(path))
      .map(([, target]) => `${path} imports ${target}`),
  );
  expect(upward).toEqual([]);
});

test('no module imports itself by way of others', () => {
  const importsOf = ({ path, text }) =>
    [...text.matchAll(/^(?:import|export) (?!type)[^;]*?from '(\.[^']+)'/gm)].map(([, it]) => join(dirname(path), it));
  const left = new Map(SOURCES.map((it) => [it.path, importsOf(it)]));
  for (let size = -1; size !== left.size; ) {
    size = left.size;
    for (const [path, imports] of left) if (!imports.some((it) => left.has(it))) left.delete(path);
  }
  expect([...left.keys()]).toEqual([]);
});

test('deciding reads no file and asks git nothing', () => {
  const deciding = SOURCES.filter(({ path }) => path.startsWith('decide'));
  const sign = /^import (?!type)[^;]*?from '(node:fs|[./]*(disk|git)\/)/m;
  expect(deciding.filter(({ text }) => sign.test(text)).map(({ path }) => path)).toEqual([]);
});

test.each([
  ['disk', 'touch the disk or start a process', /'node:(fs|child_process)'/],
  ['cli', 'print or exit', /console\.|process\.(stdout|stderr|exit)/],
])('only %s and what is below it may %s', (layer, _, sign) => {
  const strays = SOURCES.filter(({ path, text }) => layerOf(path) < layerOf(layer) && sign.test(text));
  expect(strays.map(({ path }) => path)).toEqual([]);
});
