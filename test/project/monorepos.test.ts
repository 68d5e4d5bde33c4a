import { describe, expect, test } from 'vitest';
import { at, changed, commit, hook, needsGit, project, released, repository, stateOf } from '../support/project.ts';

const json = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;
const ROOT = { 'package.json': json({ private: true, workspaces: ['kit/*'] }) };
const member = (name: string, version: string, rest = {}) => ({
  [`kit/${name}/package.json`]: json({ name, version, ...rest }),
});
const needs = (range: string, field = 'dependencies') => ({ [field]: { wick: range } });
const log = (name: string, version: string, pending = '') => ({
  [`kit/${name}/CHANGELOG.md`]: `## Unreleased\n\n${pending}## ${version}\n\n- A.\n`,
});
const APART = {
  ...ROOT,
  ...member('wick', '1.0.0'),
  ...member('lamp', '2.4.0', needs('^1.0.0')),
  ...member('cord', '0.3.0'),
};
const pom = (name: string, rest: string): string => `<project><artifactId>${name}</artifactId>${rest}</project>`;
const PARENT = '<parent><groupId>kit</groupId><artifactId>all</artifactId><version>§</version></parent>';
const gem = (name: string, rest = ''): string => `s.name = "${name}"\ns.version = "§"\n${rest}`;

describe('in step', () => {
  test.each<[string, Record<string, string>, ...string[]]>([
    [
      'npm, with its lock file',
      {
        ...ROOT,
        ...member('wick', '§'),
        ...member('lamp', '§', needs('^§')),
        ...member('demo', '2.4.0', { private: true, ...needs('*') }),
        'package-lock.json': json({
          packages: {
            'kit/wick': { version: '§' },
            'kit/lamp': { version: '§', ...needs('^§') },
            'node_modules/oil': { version: '2.4.0' },
          },
        }),
      },
    ],
    [
      'pnpm',
      {
        'pnpm-workspace.yaml': 'packages:\n  - kit/**\n  - "!kit/old"\n',
        ...member('old', '2.4.0'),
        ...member('wick', '§'),
        ...member('lamp', '§', needs('workspace:~§')),
        'pnpm-lock.yaml':
          'importers:\n  kit/lamp:\n    dependencies:\n      wick:\n        specifier: workspace:~§ \r\n        version: link:../wick\n',
      },
    ],
    [
      'Yarn Berry',
      {
        ...ROOT,
        ...member('wick', '§'),
        ...member('lamp', '§', needs('^§')),
        'yarn.lock':
          '"lamp@workspace:kit/lamp":\n  resolution: "lamp@workspace:kit/lamp"\n  dependencies:\n    wick: "npm:^§"\n\n"wick@npm:^§, wick@workspace:kit/wick":\n  resolution: "wick@workspace:kit/wick"\n',
      },
    ],
    [
      'Bun',
      {
        ...ROOT,
        ...member('wick', '§'),
        ...member('lamp', '§', needs('§')),
        'bun.lock': json({ workspaces: { 'kit/wick': { version: '§' }, 'kit/lamp': { version: '§', ...needs('§') } } }),
      },
    ],
    [
      'lerna',
      { ...ROOT, 'lerna.json': json({ version: '§' }), ...member('wick', '§'), ...member('lamp', '§', needs('^§')) },
    ],
    [
      'Maven',
      {
        'pom.xml': pom(
          'all',
          '<groupId>kit</groupId><version>§</version><modules><module>wick</module><module>lamp</module></modules>',
        ),
        'wick/pom.xml': pom('wick', PARENT),
        'lamp/pom.xml': pom(
          'lamp',
          `${PARENT}<dependencies>${['wick</artifactId><version>§', 'oil</artifactId><version>2.4.0'].map((it) => `<dependency><groupId>kit</groupId><artifactId>${it}</version></dependency>`).join('')}</dependencies>`,
        ),
      },
    ],
    [
      'uv',
      {
        'pyproject.toml':
          '[project]\nname = "lamp"\nversion = "§"\ndependencies = ["wick>=§", "oil>=2.4.0"]\n[tool.uv.workspace]\nmembers = ["wick"]\n',
        'wick/pyproject.toml': '[project]\nname = "wick"\nversion = "§"\n',
        'uv.lock': '[[package]]\nname = "wick"\nversion = "§"\nsource = { editable = "wick" }\n',
      },
      '--workspaces',
    ],
    [
      'Gradle',
      {
        'settings.gradle': "include ':wick', ':lamp'\n",
        'wick/build.gradle': "version = '§'\n",
        'lamp/gradle.properties': 'version=§\n',
      },
    ],
    [
      'Dart',
      {
        'pubspec.yaml': 'name: all\nworkspace:\n  - wick\n  - lamp\n',
        'wick/pubspec.yaml': 'name: wick\nversion: §\n',
        'lamp/pubspec.yaml': 'name: lamp\nversion: §\ndependencies:\n  wick: ^§\n',
      },
    ],
    [
      'gems',
      { 'wick/wick.gemspec': gem('wick'), 'lamp/lamp.gemspec': gem('lamp', 's.add_dependency "wick", "~> §"\n') },
    ],
    [
      'Tauri',
      {
        'package.json': json({ version: '§' }),
        'src-tauri/Cargo.toml': '[package]\nname = "lamp"\nversion = "§"\n',
        'src-tauri/tauri.conf.json': json({ version: '§' }),
      },
    ],
    [
      'napi',
      {
        'package.json': json({ version: '§', napi: { name: 'lamp' }, optionalDependencies: { x64: '§' } }),
        'npm/x64/package.json': json({ name: 'x64', version: '§' }),
      },
    ],
  ])('%s', (_, files, ...flags) => {
    const it = project(at('2.4.0', files));
    expect(it.bump('-M', '--strict', ...flags)).toMatchObject({ stdout: '3.0.0\n' });
    expect(it.files()).toEqual(at('3.0.0', files));
  });

  const ROOTED = { 'package.json': json({ version: '§', workspaces: ['kit/*'] }), ...member('wick', '§') };

  test('members that the last release moved go along, under one tag', () => {
    const { stdout } = released(ROOTED).sh('bump -m --tag >&2; git show --name-only --format=%D');
    expect(stdout).toBe('HEAD -> main, tag: v2.5.0\n\nkit/wick/package.json\npackage.json\n');
  });

  test("lerna's members that lag stay, unless they or what they depend on have changed", () => {
    const helper = member('oil', '1.0.0', { private: true });
    const files = {
      ...ROOT,
      ...helper,
      'lerna.json': json({ version: '§' }),
      ...member('wick', '§'),
      ...member('cord', '2.0.0'),
    };
    const it = released({ ...files, ...member('lamp', '2.1.0', { devDependencies: { oil: '*' } }) });
    commit(it, 'fix: a', { 'kit/oil/a': '' }).bump('-m');
    expect(it.bump('current', '--all').stdout).toBe('cord 2.0.0\nlamp 2.5.0\nwick 2.4.0\n');
  });

  test('under a root with no version, so do those that the newest tag is for, a private one and one that is new', () => {
    const it = released({
      ...ROOT,
      ...member('wick', '§'),
      ...member('lamp', '§'),
      ...member('demo', '§', { private: true }),
      ...member('cord', '0.3.0'),
    });
    commit(it, 'Add', member('shade', '2.4.0')).bump('-m');
    expect(Object.keys(changed(it))).toEqual(
      ['demo', 'lamp', 'shade', 'wick'].map((name) => `kit/${name}/package.json`),
    );
  });

  test('a root that moves without its members names --workspaces', () => {
    const it = project(at('2.4.0', ROOTED));
    expect(it.bump('-m').stderr).toMatch(/^warning: kit\/wick\/package\.json: .*--workspaces/);
    expect(it.bump('current', 'kit/wick').stdout).toBe('2.4.0\n');
  });
});

describe('each on its own', () => {
  test('--package steps each from its own version, with a tag and a changelog each', () => {
    const it = repository({ ...APART, ...log('wick', '1.0.0', '- B.\n\n') });
    const line =
      'bump -m --package wick --package cord --tag; git log -1 --format=%s; git tag; bump notes --package wick';
    expect(it.sh(line).stdout).toBe(
      'cord 0.4.0\nwick 1.1.0\nrelease: cord 0.4.0, wick 1.1.0\ncord@0.4.0\nwick@1.1.0\n- B.\n',
    );
  });

  test("a package's tag is named as its siblings' are", () => {
    const line = 'git tag cord/v0.3.0; bump -m --package wick --tag >&2; git tag --points-at HEAD';
    expect(repository(APART).sh(line).stdout).toBe('wick/v1.1.0\n');
  });

  test('--all takes what has changed at its own level, and gives a patch to a dependent', () => {
    const it = repository({ ...APART, ...member('idle', '5.0.0'), ...log('cord', '0.3.0', '### Added\n\n- B.\n\n') });
    commit(it, 'feat!: a new wick', { 'kit/wick/index.js': '' });
    const { packages } = JSON.parse(it.bump('--all', '--auto', '--json').stdout);
    expect(packages.map(({ name, version }: Record<string, string>) => `${name} ${version}`)).toEqual([
      'cord 0.4.0',
      'lamp 2.4.1',
      'wick 2.0.0',
    ]);
    expect(it.bump('current', '--all').stdout).toBe('cord 0.4.0\nidle 5.0.0\nlamp 2.4.1\nwick 2.0.0\n');
    expect(it.read('kit/lamp/package.json')).toContain('^2.0.0');
  });

  test('--all starts git as often for thirty packages as for three', () => {
    const starts = (count: number): number => {
      const names = Array.from({ length: count }, (_, index) => `part${index}`);
      const it = repository(Object.assign({}, ROOT, ...names.map((name) => member(name, '1.0.0'))));
      commit(it, 'fix: all', Object.fromEntries(names.map((name) => [`kit/${name}/a`, ''])));
      const { stdout, stderr } = it.bump('--all', '--auto', '--commit', '--verbose');
      expect(stdout.match(/ 1\.0\.1\n/g)).toHaveLength(count);
      return stderr.match(/^git /gm)?.length ?? 0;
    };
    expect(starts(30)).toBe(starts(3));
  });

  test('a cycle among members ends', () => {
    const it = repository({
      ...ROOT,
      ...member('wick', '1.0.0', { dependencies: { lamp: '2.4.0' } }),
      ...member('lamp', '2.4.0', needs('1.0.0')),
    });
    expect(commit(it, 'fix: a', { 'kit/wick/a': '' }).bump('--all', '--auto').stdout).toBe('lamp 2.4.1\nwick 1.0.1\n');
    expect(it.bump('check', '--strict').status).toBe(0);
  });

  test('a failure takes back every package', () => {
    needsGit(28, 'a hook on refs');
    const it = repository(APART);
    it.sh(`${hook('reference-transaction', '! grep -q tags/wick || [ $1 != prepared ]')}`);
    const before = stateOf(it);
    expect(it.bump('-M', '--package', 'wick', '--package', 'cord', '--tag').status).toBe(1);
    expect(stateOf(it)).toEqual(before);
  });
});

describe("a sibling's range", () => {
  test.each([
    ['-M', '^1.0.0', '^2.0.0'],
    ['-m', '^1.0.0', '^1.0.0'],
    ['-m', '~1.0', '~1.1'],
    ['-M', '1.x', '2.x'],
    ['-M', 'workspace:^', 'workspace:^'],
    ['-M', '^0.9.0', '^0.9.0'],
  ])('bump %s takes %s to %s', (step, before, after) => {
    const it = project({ ...APART, ...member('lamp', '2.4.0', needs(before)) });
    it.bump('kit/wick', step);
    expect(JSON.parse(it.read('kit/lamp/package.json')).dependencies.wick).toBe(after);
  });

  test.each([
    [{}, '^2.5.0'],
    [{ '.changeset/config.json': '{}' }, '^2.4.0'],
  ])('that still holds moves where earlier releases moved it, but for changesets: %j', (more, range) => {
    const it = released({ ...ROOT, ...more, ...member('wick', '§'), ...member('lamp', '1.0.0', needs('^§')) });
    it.bump('--package', 'wick', '-m');
    expect(it.read('kit/lamp/package.json')).toContain(range);
  });

  test('as a peer stays, and check warns of it', () => {
    const it = repository({ ...APART, ...member('lamp', '2.4.0', needs('^1.0.0', 'peerDependencies')) });
    expect(it.bump('kit/wick', '-M').stderr).toContain('has the peer range ^1.0.0 on wick, which 2.0.0 does not meet');
    expect(changed(it)).toEqual(member('wick', '2.0.0'));
    expect(it.bump('check')).toMatchObject({ status: 0, stderr: expect.stringContaining('asks for ^1.0.0 of wick') });
  });
});

test("a member's entry in release-please's manifest follows it", () => {
  const it = project({ ...APART, '.release-please-manifest.json': '{ "kit/wick": "1.0.0", "kit/oil": "1.0.0" }' });
  it.bump('kit/wick', '-m');
  expect(it.read('.release-please-manifest.json')).toBe('{ "kit/wick": "1.1.0", "kit/oil": "1.0.0" }');
});

test.each([
  ['-m', {}, /several versions:\n {2}cord {2}0\.3\.0\n[^$]*--package NAME/],
  ['-m --package wack', {}, /no package "wack"/],
  [
    '-m --package wick',
    { 'kit/twin/package.json': json({ name: 'wick', version: '1.0.0' }) },
    /kit\/twin and of kit\/wick/,
  ],
  ['-m --workspaces', { 'kit/bad/package.json': '{' }, /kit\/bad\/package\.json:1: is not valid JSON/],
  ['-m --all --workspaces', {}, /Give one of them/],
])('bump %s is refused', (line, more, message) => {
  const it = project({ ...APART, ...more });
  expect(it.bump(...line.split(' '))).toMatchObject({ stdout: '', stderr: expect.stringMatching(message) });
  expect(it.files()).toEqual({ ...APART, ...more });
});

test.each(['../far', 'kit/*'])('a member outside the repository is never written: %s', (glob) => {
  const it = repository({ 'package.json': json({ version: '2.4.0', workspaces: [glob] }) });
  const line =
    'mkdir ../far kit; cp package.json ../far; ln -s ../../far kit; bump -m --workspaces; grep -c 2.4.0 ../far/*';
  expect(it.sh(line)).toMatchObject({
    stdout: '2.5.0\n1\n',
    stderr: expect.stringContaining('outside the repository'),
  });
});
