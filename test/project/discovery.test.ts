import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { describe, expect, test } from 'vitest';
import { parseConfig } from '../../src/discover/config.ts';
import { at, has, project, ROOT } from '../support/project.ts';

const CARGO = {
  'Cargo.toml':
    '[workspace]\nresolver = "2"\nmembers = ["crates/*"]\n\n[workspace.package]\nversion = "§"\n\n[workspace.dependencies]\ncord = { path = "crates/cord", version = "=§" }\n',
  'crates/cord/Cargo.toml': '[package]\nname = "cord"\nversion.workspace = true\n',
  'crates/wick/Cargo.toml': '[package]\nname = "wick"\nversion = "¶"\n',
  'crates/lamp/Cargo.toml':
    '[package]\nname = "lamp"\nversion = { workspace = true }\n\n[dependencies]\ncord.workspace = true\nwick = { path = "../wick", version = "¶" }\n\n[target.\'cfg(unix)\'.dev-dependencies.cord]\npath = "../cord"\nversion = "^§"\n',
  ...Object.fromEntries(['cord', 'wick', 'lamp'].map((name) => [`crates/${name}/src/lib.rs`, ''])),
};
const cargoAt = (shared: string, wick: string) =>
  at(
    wick,
    Object.fromEntries(Object.entries(at(shared, CARGO)).map(([name, text]) => [name, text.replaceAll('¶', '§')])),
  );
const UV_LOCK =
  '[[package]]\nname = "lamp"\nversion = "§"\nsource = { editable = "." }\n\n[[package]]\nname = "wick"\nversion = "2.4.0"\nsource = { registry = "x" }\n';

describe('a project moves together', () => {
  test.each<[string, string, Record<string, string>]>([
    [
      'manifests, VERSION and Fennel sources',
      '-m',
      {
        'package.json': '{"version":"§"}',
        'composer.json': '{"name":"a/b"}',
        VERSION: '§\n',
        'mix.exs': '@version "§"',
        'README.md': '2.4.0',
        'index.js': 'const VERSION = "2.4.0"',
        'fnl/a/b.fnl': '{:version :§}',
        'src/broken.fnl': '(',
        'src/plain.fnl': '(print :2.4.0 version)',
        'src/http.fnl': '(get {:version "1.1"})',
        'test/t.fnl': '{:version :2.4.0}',
      },
    ],
    [
      'a build file with a version of its own is left',
      '-m',
      { VERSION: '§', 'CMakeLists.txt': 'project(a VERSION 7.0)' },
    ],
    ['a build file alone', '-m', { 'gradle.properties': 'version=§', 'build.gradle': "implementation 'a:b:2.4.0'" }],
    ['uv', '-m', { 'pyproject.toml': '[project]\nname = "lamp"\nversion = "§"', 'uv.lock': UV_LOCK }],
    ['a lock file named alone', 'uv.lock -m', { 'pyproject.toml': '[project]\nversion = "2.4.0"', 'uv.lock': UV_LOCK }],
    [
      'a member of an npm workspace',
      'packages/a -m',
      {
        'package.json': '{"version":"2.4.0","workspaces":["packages/*"]}',
        'packages/a/package.json': '{"version":"§"}',
        'package-lock.json':
          '{"version":"2.4.0","packages":{"":{"version":"2.4.0"},"packages/a":{"version":"§"},"packages/b":{"version":"2.4.0"}}}',
      },
    ],
    [
      'two crates of one name',
      '-m',
      {
        'Cargo.toml': '[package]\nname = "a"\nversion = "§"',
        'Cargo.lock':
          '[[package]]\nname = "a"\nversion = "§"\n[[package]]\nname = "a"\nversion = "1.0.0"\nsource = "r"\n[[package]]\nname = "b"\nversion = "2.4.0"\ndependencies = ["a 1.0.0", "a §"]\n',
      },
    ],
    [
      '.bump.json replaces discovery',
      '-m',
      {
        '.bump.json': '{"files": ["src/*.lua", {"path": "**/*.yaml", "pattern": "lamp:{version} # ({version})"}]}',
        'src/a.lua': '_VERSION = "§"',
        'k/a.yaml': 'a: lamp:v§ # (§)\nb: wick:2.4.0\nc: lamp:§ # (§)',
        VERSION: '2.4.0',
      },
    ],
  ])('%s', (_, line, files) => {
    const it = project(at('2.4.0', files));
    expect(it.bump(...line.split(' ')).stdout).toBe('2.5.0\n');
    expect(it.files()).toEqual(at('2.5.0', files));
  });
});

test('a changelog tells which version of a text is meant', () => {
  const it = project({ README: 'lamp 2.4.0 with wick 7.0.0', NEWS: '## 2.4.0\n' });
  it.bump('README', 'NEWS', '-m');
  expect(it.files()).toEqual({ README: 'lamp 2.5.0 with wick 7.0.0', NEWS: '## 2.5.0\n\n## 2.4.0\n' });
});

test("uv.lock gets Python's spelling of a pre-release, and is read back from it", () => {
  const it = project(at('2.4.0', { 'pyproject.toml': '[project]\nversion = "§"', 'uv.lock': UV_LOCK }));
  expect(it.sh('bump -P rc && bump -P rc').stdout).toBe('2.4.1-rc.1\n2.4.1-rc.2\n');
  expect(it.read('uv.lock')).toBe(UV_LOCK.replace('§', '2.4.1rc2'));
});

test('a named manifest leaves its lock file, with a warning', () => {
  const it = project(at('2.4.0', { 'package.json': '{"version":"§"}', 'package-lock.json': '{"version":"§"}' }));
  expect(it.bump('package.json', '-m').stderr).toContain(
    'warning: package-lock.json: follows package.json but is not named',
  );
  expect(it.bump('-p').stderr).toContain('  2.5.0  package.json:1\n  2.4.0  package-lock.json:1\n');
  expect(it.bump('--set', '2.5.0').stderr).toContain('note: package.json: is already right for 2.5.0.');
  expect(it.bump('current').stdout).toBe('2.5.0\n');
});

test('a Cargo workspace: the shared version, then a crate with its own', () => {
  const it = project(cargoAt('2.4.0', '2.4.0'));
  it.bump('-M');
  expect(it.files()).toEqual(cargoAt('3.0.0', '2.4.0'));
  it.bump('crates/wick', '-P', 'rc');
  expect(it.files()).toEqual(cargoAt('3.0.0', '2.4.1-rc.1'));
});

test.each([
  ['2.4', '3.0'],
  ['~2', '~3'],
  ['>=1, <4', '>=1, <4'],
  ['>=1, <3', undefined],
])('a path dependency on %s becomes %s', (before, after) => {
  const manifest = (range: string) =>
    `[package]\nname = "a"\nversion = "1.0.0"\n[workspace]\n[dependencies]\nb = { path = "b", version = "${range}" }\n`;
  const it = project({ 'Cargo.toml': manifest(before), 'b/Cargo.toml': '[package]\nname = "b"\nversion = "2.4.0"\n' });
  expect([it.bump('b', '-M').status, it.read('Cargo.toml')]).toEqual([after ? 0 : 1, manifest(after ?? before)]);
});

describe("the ecosystems' own tools accept the result", () => {
  test.skipIf(!has('cargo'))('cargo metadata --locked', () => {
    const it = project(cargoAt('2.4.0', '2.4.0'));
    const cargo = `HOME=${process.env.HOME} ${process.env.RUSTUP_HOME ? `RUSTUP_HOME=${process.env.RUSTUP_HOME}` : ''} cargo`;
    const metadata = `${cargo} metadata --locked --offline --format-version 1`;
    const { status, stdout } = it.sh(
      `${cargo} generate-lockfile --offline && bump -M >&2 && bump crates/wick -P rc >&2 && ${metadata}`,
    );
    expect(status).toBe(0);
    expect(JSON.parse(stdout).packages.map(({ version }: { version: string }) => version)).toEqual([
      '3.0.0',
      '3.0.0',
      '2.4.1-rc.1',
    ]);
  });

  test.skipIf(!has('npm'))('npm ci', () => {
    const it = project({
      'package.json': '{"name":"root","version":"2.4.0","workspaces":["packages/*"]}',
      'packages/a/package.json': '{"name":"a","version":"2.4.0"}',
      'packages/b/package.json': '{"name":"b","version":"2.4.0","dependencies":{"a":"^2.4.0"}}',
    });
    const npm = 'npm --offline --no-audit --no-fund --no-update-notifier';
    const line = `${npm} install && bump -M && bump packages/a -M && cp package-lock.json .. && ${npm} ci && ${npm} install && cmp package-lock.json ../package-lock.json`;
    expect(it.sh(line).status).toBe(0);
    expect(it.read('packages/b/package.json')).toContain('"a":"^3.0.0"');
  });
});

describe('discovery', () => {
  test.each([
    [{ 'README.md': '2.4.0' }, 'has no manifest with a version'],
    [{ 'lerna.json': '{' }, 'lerna.json:1: is not valid JSON'],
    [{ VERSION: '2.4.0', 'package.json': '{' }, 'package.json:1: is not valid JSON'],
    [{ 'CHANGELOG-a.md': '## 1.0.0', 'CHANGELOG-b.md': '## 1.0.0' }, 'Choose with --file'],
    [{ VERSION: '2.4.0', '.bump.json': '{"files":["*.fnl"]}' }, '"*.fnl" matches no file'],
    [
      { VERSION: '2.4.0', '.bump.json': '{"files":[{"path":"VERSION","pattern":"v={version}"}]}' },
      'VERSION: the pattern "v={version}" matches nothing',
    ],
    [
      { VERSION: '2.4.0', '.bump.json': '{\n"tagname":"{version}"}' },
      '.bump.json:2: "tagname" is not a known key. Did you mean "tagName"?',
    ],
  ])('refuses %j', (files, message) => {
    const it = project(files);
    expect(it.bump('-p')).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining(message) });
    expect(it.files()).toEqual(files);
  });

  test('takes the likeliest changelog, and says when one has no releases that bump can read', () => {
    const it = project({
      'CHANGELOG.md': '## 2.4.0\n',
      'CHANGELOG-1.x.md': '## 1.0.0\n',
      'NEWS.md': '## 2.4.0\n',
      'a/VERSION': '1.0.0',
      'a/CHANGES.adoc': '',
    });
    expect(JSON.parse(it.bump('-p', '--json').stdout).files).toEqual(['CHANGELOG.md']);
    expect(it.bump('a', '-p').stderr).toContain('warning: a/CHANGES.adoc: has no releases that bump can read');
  });
});

describe('.bump.json', () => {
  const validate = new Ajv().compile(JSON.parse(readFileSync(`${ROOT}/bump.schema.json`, 'utf8')));
  const accepts = (config: unknown): boolean => {
    try {
      return Boolean(parseConfig(JSON.stringify(config)));
    } catch {
      return false;
    }
  };

  // The first row is every key of the first format. Users have it on disk, so it must always open.
  test.each([
    [
      {
        $schema: 'x',
        files: ['a', { path: 'b' }, { path: 'c', pattern: '{version}' }],
        tagName: 'v{version}',
        message: 'm',
        unreleased: false,
        dateFormat: 'D.M.YYYY',
        requireNotes: true,
      },
      true,
    ],
    [{ include: ['a', { path: 'c', pattern: '{version}' }], exclude: ['b/**'], fragments: 'changelog.d' }, true],
    [{}, true],
    ...[
      [],
      null,
      { x: 1 },
      { constructor: 'a' },
      { files: [] },
      { files: 'a' },
      { files: [1] },
      { files: [''] },
      { files: [{}] },
      { files: [{ path: 'a', pattern: 'b' }] },
      { files: [{ path: 'a', x: 1 }] },
      { include: 'a' },
      { exclude: [1] },
      { fragments: '../a' },
      { fragments: '/a' },
      { fragments: '.' },
      { tagName: 'v' },
      { message: ' ' },
      { unreleased: 'no' },
      { dateFormat: 'iso' },
    ].map((config) => [config, false]),
  ])('the schema and the reader agree on %j', (config, valid) => {
    expect([validate(config), accepts(config)]).toEqual([valid, valid]);
  });

  test('its settings apply, and options win over them', () => {
    const log = '## Unreleased\n- A.\n## 1.0.0 - 01/02/2024\n';
    const it = project({
      'CHANGELOG.md': log,
      '.bump.json': '{"unreleased":false,"dateFormat":"DD/MM/YYYY","requireNotes":true}',
    });
    expect(it.sh('bump -p --date 2031-09-05 --unreleased -n').stdout).toContain(' ## Unreleased\n+## 1.0.1');
    expect(it.sh('bump CHANGELOG.md -p --date 2031-09-05 && bump -p').stderr).toContain(
      '1.0.2 has no entries. Write one',
    );
    expect(it.read('CHANGELOG.md')).toBe(log.replace('Unreleased', '1.0.1 - 05/09/2031'));
  });
});
