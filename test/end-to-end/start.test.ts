import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project, ROOT } from '../support/project.ts';

/** A copy of the built command with no caches, as a tarball has it. */
function install() {
  const it = project();
  for (const name of ['bin', 'dist/cli']) fs.cpSync(join(ROOT, name), join(it.home, 'app', name), { recursive: true });
  const path = (name: string) => join(it.home, 'app', name);
  const cache = path(`dist/cache/${process.version}-main.cjs`);
  return { path, cache, run: (line = '2.4.6 -m') => it.sh(`node ../app/bin/bump.cjs ${line}`) };
}
const DONE = { status: 0, stdout: '2.5.0\n', stderr: '' };

test('the first run leaves a cache, which the second uses as it is', () => {
  const { run, cache } = install();
  expect(run()).toEqual(DONE);
  const { ino } = fs.statSync(cache);
  expect([run(), fs.statSync(cache).ino]).toEqual([DONE, ino]);
});

test.each<[string, (bytes: Buffer) => Buffer]>([
  ['is cut short', (bytes) => bytes.subarray(0, -1000)],
  ['is empty', () => Buffer.alloc(0)],
  ['has a hole', (bytes) => bytes.fill(0xff, bytes.length - 9000, bytes.length - 5000)],
  [
    'is of another Node.js',
    (bytes) => Buffer.from(bytes.toString('latin1').replace(/"node":"\d/, '"node":"0'), 'latin1'),
  ],
])('a cache that %s is passed over and replaced', (_, damage) => {
  const { run, cache } = install();
  run();
  const damaged = damage(fs.readFileSync(cache));
  fs.writeFileSync(cache, damaged);
  expect([run(), fs.readFileSync(cache).equals(damaged)]).toEqual([DONE, false]);
});

test('a run under other flags leaves the usual cache alone', () => {
  const { run, path, cache } = install();
  run();
  const { ino } = fs.statSync(cache);
  const { stdout } = project().sh(`node --max-old-space-size=256 "${path('bin/bump.cjs')}" 2.4.6 -m`);
  expect([stdout, fs.statSync(cache).ino]).toEqual(['2.5.0\n', ino]);
});

test('a cache is not used for other code of the same length', () => {
  const { run, path } = install();
  run('2.4.6 -dev');
  const main = path('dist/cli/main.cjs');
  fs.writeFileSync(main, fs.readFileSync(main, 'utf8').replace('two hyphens', 'TWO HYPHENS'));
  expect(run('2.4.6 -dev').stderr).toContain('TWO HYPHENS');
});

test('it runs where no cache can be saved', () => {
  const { run, path } = install();
  fs.writeFileSync(path('dist/cache'), '');
  expect(run()).toEqual(DONE);
});

test('an unbuilt copy says in one line what to run', () => {
  const { run, path } = install();
  fs.rmSync(path('dist'), { recursive: true });
  const stderr = `error: this copy of bump is not built. Run: npm run build --prefix ${path('')}\n`;
  expect(run()).toEqual({ status: 1, stdout: '', stderr });
});

test('every package that the source or the build imports is declared', () => {
  const { dependencies, devDependencies } = JSON.parse(fs.readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const declared = Object.keys({ ...dependencies, ...devDependencies }).map((name) => name.replace('@types/', ''));
  const imported = fs
    .readdirSync(ROOT)
    .filter((name) => name === 'src' || name === 'scripts')
    .flatMap((folder) =>
      fs.readdirSync(join(ROOT, folder), { recursive: true }).map((it) => join(ROOT, folder, `${it}`)),
    )
    .filter((path) => /\.(ts|[cm]js)$/.test(path))
    .flatMap((path) => [...fs.readFileSync(path, 'utf8').matchAll(/(?:from |import\()'((?:@[\w-]+\/)?[\w-]+)['/]/g)]);
  expect(imported.length).toBeGreaterThan(10);
  expect(imported.map(([, name = '']) => name).filter((name) => !declared.includes(name))).toEqual([]);
});
