import { describe, expect, test } from 'vitest';
import { at, changed, commit, project, released, repository } from '../support/project.ts';

const BASE = { 'package.json': '{\n"name": "lamp",\n"version": "§"\n}\n' };
const HASH = '0123456789abcdef'.repeat(4);

test('the lines that moved with the last release move again, and the output says why', () => {
  const files = {
    ...BASE,
    'src/about.c': '#define LAMP_VERSION "§"\n',
    'README.md': 'npm i lamp@§\n\nNew in 2.4.0.\n',
  };
  const it = released(files);
  expect(it.bump('current', '--list').stdout).toMatch(/^src\/about\.c:1 +2\.4\.0 +held each release's version$/m);
  expect(it.bump('-m', '-n').stderr).toMatch(/README\.md: 2\.4\.0 -> 2\.5\.0 \(held each release's version\)$/m);
  expect(it.bump('-m', '--strict').stderr).toMatch(/^README\.md: 2\.4\.0 -> 2\.5\.0$/m);
  expect(changed(it)).toEqual(at('2.5.0', files));
});

test('they move again after a bump that is not committed', () => {
  const files = { ...BASE, 'README.md': 'npm i lamp@§\n', 'a.py': '__version__ = "§"\n' };
  const parts = (minor: number) => ({ 'a.h': `#define LAMP_MAJOR 2\n#define LAMP_MINOR ${minor}\n` });
  const it = commit(
    released({ ...files, ...parts(3) }, ['2.3.0']),
    'Ship',
    { ...at('2.4.0', files), ...parts(4) },
    'v2.4.0',
  );
  expect(it.sh('bump -m --strict && bump -m --strict').stdout).toBe('2.5.0\n2.6.0\n');
  expect(changed(it)).toEqual({ ...at('2.6.0', files), ...parts(6) });
  expect(it.sh('bump --tag; git status --porcelain').stdout).toBe('2.6.0\n');
});

test('so does one that went from a candidate to its release', () => {
  const files = { ...BASE, 'run.sh': 'IMAGE=lamp:§\n' };
  const it = released(files, ['2.4.0-rc.1', '2.4.0']);
  it.bump('-m');
  expect(changed(it)).toEqual(at('2.5.0', files));
});

test('and one of a project that writes 2.4 for 2.4.0', () => {
  const files = { 'configure.ac': 'AC_INIT([lamp], [§])\n', 'doc/conf.py': "version = '§'\n" };
  const it = released(files, ['2.3', '2.4']);
  it.bump('--set', '2.4.1');
  expect(changed(it)).toEqual(at('2.4.1', files));
});

test.each([
  ['lamp@', { 'guide.md': 'Get lamp@2.5.0\n' }],
  ['wick@', {}],
])('a line that followed in a commit of its own moves if it names the project: %s', (name, more) => {
  const it = released({ ...BASE, 'guide.md': `Get ${name}2.3.0\n` });
  commit(it, 'Tidy', { 'guide.md': `Get ${name}2.4.0\n` }).bump('-m');
  expect(changed(it)).toEqual({ ...at('2.5.0', BASE), ...more });
});

test.each([
  ['web/package.json', '{\n"dependencies": {\n"wick": "§"\n}\n}\n', 'it is a dependency'],
  ['setup.py', 'needs = ["wick[oil]>=§"]\n', 'it is a dependency'],
  ['requirements.txt', 'wick==§\n', 'it is a dependency'],
  ['lamp.rb', `url "https://example.org/lamp-§.tgz"\nsha256 "${HASH}"\n`, 'it goes with a checksum'],
])('%s is no place, whatever history says', (name, text, why) => {
  const it = released({ ...BASE, [name]: text });
  expect(it.bump('-m').stderr).toContain(`but stays, as ${why}`);
  expect(changed(it)).toEqual(at('2.5.0', BASE));
});

test.each([
  ['oil', 'oil or gas'],
  ['Wick 1.1', 'Wick 1.2'],
])('a sentence that went from %s to %s is left to the maintainer', (first, second) => {
  const sentence = (rest: string) => ({
    'README.md': `The current release of the lamp is §, and it works with ${rest}.\n`,
  });
  const it = released({ ...BASE, ...sentence(first) }, ['2.3.0']);
  commit(it, 'Ship 2.4.0', at('2.4.0', { ...BASE, ...sentence(second) }), 'v2.4.0');
  expect(it.bump('-m').stderr).toContain('README.md:1: moved with the last release, but stays');
  expect(changed(it)).toEqual(at('2.5.0', BASE));
});

test('a mention waits for the next release, and a declaration does not', () => {
  const code = { ...BASE, 'about.py': '__version__ = "§"\n' };
  const it = released({ ...code, 'README.md': 'pip install lamp==§\n' });
  it.bump('-m', '-P', 'rc');
  expect(changed(it)).toEqual(at('2.5.0-rc.1', code));
  commit(it, 'Candidate').bump('--release');
  expect(it.read('README.md')).toBe('pip install lamp==2.5.0\n');
});

describe('what else the last release did is done again', () => {
  test.each([
    ['lamp.h', '#define LAMP_MAJOR 2\n#define LAMP_MINOR ¶\n#define LAMP_PATCH 0\n', '3', '4', '5'],
    ['lamp.c', '#if (LAMP_MAJOR != 2) || (LAMP_MINOR != ¶)\n', '3', '4', '5'],
    ['tiny.h', '#define TINY_MAJOR 2\n#define TINY_MINOR ¶\n#define TINY_PATCH 0\n', '3', '4', '5'],
    ['about.py', 'version_info = (2, ¶, 0)\n', '3', '4', '5'],
    ['lamp.h', '#define LAMP_VERSION_NUMBER ¶\n', '20300', '20400', '20500'],
    ['README.md', 'lamp = "2.¶"\n', '3', '4', '5'],
    ['SECURITY.md', '| 2.¶.x | yes |\n', '3', '4', '5'],
    ['app.gradle', 'versionCode ¶\n', '40', '41', '42'],
    ['LICENSE', 'Copyright ¶\n', '2023', '2024', '2024'],
    ['lamp.1', '.TH LAMP 1 ¶\n', '"Jan 2024" "lamp 2.3.0"', '"Mar 2024" "lamp 2.4.0"', '"Sep 2031" "lamp 2.5.0"'],
  ])('%s: %j', (name, text, first, second, third) => {
    const it = released({ ...BASE, [name]: text.replace('¶', first) }, ['2.3.0']);
    commit(it, 'Ship', at('2.4.0', { ...BASE, [name]: text.replace('¶', second) }), 'v2.4.0');
    it.bump('-m', '--date', '2031-09-01');
    expect(it.read(name)).toBe(text.replace('¶', third));
  });

  test('parts that follow the tags in commits of their own', () => {
    const header = (minor: number) => ({
      'lamp.h': `#define LAMP_VERSION_MAJOR 2\n#define LAMP_VERSION_MINOR ${minor}\n`,
    });
    const it = commit(repository(header(3)), 'Polish', {}, 'v2.3.0');
    commit(commit(it, 'Raise', header(4)), 'Polish', {}, 'v2.4.0').bump('-m');
    expect(changed(it)).toEqual(header(5));
  });

  test("a Flutter app's build number", () => {
    const app = (version: string) => ({
      'pubspec.yaml': `name: lamp\nversion: ${version}\ndependencies:\n  flutter:\n    sdk: flutter\n`,
    });
    expect(commit(repository(app('2.3.0+40')), 'Ship', app('2.4.0+41')).bump('-m').stdout).toBe('2.5.0+42\n');
    expect(project(app('2.4.0+41')).bump('--release', '-m').stdout).toBe('2.5.0+41\n');
  });

  test.each([false, true])('a rockspec (renamed: %s), in the same commit', (renames) => {
    const rock = (version: string, revision = 1) => ({
      [`lamp-${version}-${revision}.rockspec`]: `version = "${version}-${revision}"\ntag = "v${version}"\nneeds = "wick 2.4.0"\n`,
    });
    const it = released({ ...BASE, ...rock('2.3.0') }, ['2.3.0']);
    commit(
      it,
      'Ship',
      { ...at('2.4.0', BASE), ...rock('2.4.0', 2), ...(renames && { 'lamp-2.3.0-1.rockspec': null }) },
      'v2.4.0',
    );
    it.sh('bump -m --tag && git reset -q --soft HEAD~');
    expect(changed(it)).toEqual({
      ...at('2.5.0', BASE),
      ...rock('2.5.0'),
      ...(renames && { 'lamp-2.4.0-2.rockspec': null }),
    });
  });

  test("the commit's subject, where two releases agree on one", () => {
    const subjectAfter = (versions: string[]) =>
      released(BASE, versions).sh('bump -m --commit >&2; git log -1 --format=%s').stdout;
    expect(subjectAfter(['2.2.0', '2.3.0', '2.4.0'])).toBe('Ship 2.5.0\n');
    expect(subjectAfter(['2.4.0'])).toBe('release: 2.5.0\n');
  });
});

test('a manifest that never moved with a release stays, and one that was forgotten is mended', () => {
  const crate = (version: string) => ({ 'Cargo.toml': `[package]\nname = "glue"\nversion = "${version}"\n` });
  const apart = released({ ...BASE, ...crate('0.1.0') }, ['2.2.0', '2.3.0', '2.4.0']);
  apart.bump('--set', '2.5.0');
  expect(changed(apart)).toEqual(at('2.5.0', BASE));
  const forgotten = commit(
    released({ ...BASE, ...crate('§') }, ['2.2.0', '2.3.0']),
    'Ship',
    at('2.4.0', BASE),
    'v2.4.0',
  );
  forgotten.bump('--set', '2.5.0');
  expect(changed(forgotten)).toEqual(at('2.5.0', { ...BASE, ...crate('§') }));
});

test.each([
  ['cli.go', 'const WickVersion = "2.4.0"\n', 'cli.go:1: looks like a declaration'],
  ['lamp.h', '#define WICK_VERSION "2.4.0"\n', 'lamp.h:1: looks like a declaration'],
])('what is left in %s gets a warning, until it is excluded', (name, text, message) => {
  const it = commit(released(BASE), 'Add', {
    [name]: text,
    'a.js': '// @since 2.4.0\n',
    'vendor/b.go': 'const Version = "2.4.0"\n',
  });
  expect(it.bump('-m', '-n').stderr).toContain(`warning: ${message}`);
  expect(it.bump('-m', '--strict', '--exclude', name).status).toBe(0);
});

test('a shallow clone says that it cannot learn', () => {
  const { stderr } = released(BASE).sh('git clone -q --depth 1 file://$PWD ../thin && cd ../thin && bump -m');
  expect(stderr).toMatch(/^warning: .*shallow clone/);
});

test.each([
  [['package.json'], {}],
  [[], { '.bump.json': '{ "files": ["package.json"] }' }],
])('nothing is learned for files that are named (%j) or listed', (targets, config) => {
  const it = released({ ...BASE, ...config, 'README.md': 'npm i lamp@§\n' });
  it.bump(...targets, '-m');
  expect(changed(it)).toEqual(at('2.5.0', BASE));
});

test('the manifest in a subfolder that the tags follow brings its changelog, and no other does', () => {
  const log = (version: string) => `## Unreleased\n\n- A dimmer.\n\n## ${version}\n\n- A switch.\n`;
  const it = released({ 'apps/lamp/pubspec.yaml': 'name: lamp\nversion: §\n' });
  commit(it, 'Take notes', { 'apps/lamp/CHANGELOG.md': log('2.4.0'), 'apps/wick/CHANGELOG.md': log('0.1.0') });
  expect(it.bump('-m', '--strict').status).toBe(0);
  expect(Object.keys(changed(it))).toEqual(['apps/lamp/CHANGELOG.md', 'apps/lamp/pubspec.yaml']);
  expect(it.read('apps/lamp/CHANGELOG.md')).toContain('## 2.5.0\n\n- A dimmer.');
});

test('a new copy on a line that moves goes with it', () => {
  const it = released({ ...BASE, 'guide.md': 'Get [it](../../releases/tag/v§)\n' });
  commit(it, 'Link it', { 'guide.md': 'Latest: [v2.4.0](../../releases/tag/v2.4.0)\n' }).bump('-m');
  expect(it.read('guide.md')).toBe('Latest: [v2.5.0](../../releases/tag/v2.5.0)\n');
});

test('a project is known by the name in its build file', () => {
  const it = released({ 'meson.build': "project('wick', version: '§')\n" });
  commit(it, 'Tell how', { 'guide.md': 'Get wick@2.4.0\n' });
  expect(it.bump('-m', '-n').stderr).toContain('guide.md:1: names the project beside its version');
});

test('a changelog that is not understood is only a note if the last release left it too', () => {
  const it = released({ ...BASE, NEWS: '2.3.0:\n  * A switch.\n\n2.2.0:\n  * A lamp.\n' });
  expect(it.bump('-m', '--strict').stderr).toContain('note: NEWS: had no part in the last release');
});

test.each([
  [0, 0],
  [3, 1],
])('after a rockspec of revision %i, the next has revision %i', (last, next) => {
  const it = released(BASE);
  commit(it, 'Pack', { [`lamp-2.4.0-${last}.rockspec`]: `version = "2.4.0-${last}"\n` }).bump('-m');
  expect(it.read(`lamp-2.5.0-${next}.rockspec`)).toBe(`version = "2.5.0-${next}"\n`);
});
