import { describe, expect, test } from 'vitest';
import { commit, released, stateOf } from '../support/project.ts';

const FILES = { VERSION: '§\n', 'CHANGELOG.md': '## Unreleased\n\n## §\n\n- A switch.\n' };
const PENDING = { 'CHANGELOG.md': '## Unreleased\n\n- A hum.\n\n## 2.4.0\n\n- A switch.\n' };
const ready = () => commit(released(FILES), 'Mend', PENDING);

function withRemote(it) {
  it.git('init', '--quiet', '--bare', '../remote');
  it.git('remote', 'add', 'origin', '../remote');
  it.git('push', '--quiet', '-u', 'origin', 'main');
  return it;
}

describe('--branch', () => {
  test('commits on a new branch and pushes only that, and bump --tag ends the release after the merge', () => {
    const it = withRemote(ready());
    expect(it.bump('-m', '--branch', 'release/{version}', '--push').status).toBe(0);
    expect(it.git('rev-parse', '--abbrev-ref', 'HEAD', '@{u}')).toBe('release/2.5.0\norigin/release/2.5.0\n');
    expect(it.git('show', 'origin/main:VERSION')).toBe('2.4.0\n');
    it.git('checkout', '--quiet', 'main');
    it.git('merge', '--no-ff', '--no-edit', 'release/2.5.0');
    expect(it.bump('--tag', '--strict').stdout).toBe('2.5.0\n');
    expect(it.bump('check', '--tag').status).toBe(0);
  });

  test('works from a detached HEAD, as in CI', () => {
    const it = withRemote(ready());
    it.git('checkout', '--quiet', '--detach');
    it.bump('-m', '--branch', 'cut', '--push');
    expect(it.git('show', 'origin/cut:VERSION')).toBe('2.5.0\n');
  });

  test.each([
    [['main'], 1, 'already exists'],
    [['a..b'], 1, 'does not allow'],
    [[''], 1, 'does not allow'],
    [['main/a'], 1, 'cannot make main/a while main exists'],
    [['theirs', '--push'], 1, 'origin already has the branch'],
    [['cut', '--tag'], 2, '`bump --tag` after the merge'],
  ])('%j changes nothing', (args, status, words) => {
    const it = withRemote(ready());
    it.git('-C', '../remote', 'branch', 'theirs', 'main');
    const before = stateOf(it);
    expect(it.bump('-m', '--branch', ...args)).toMatchObject({ status, stderr: expect.stringContaining(words) });
    expect(stateOf(it)).toEqual(before);
  });
});

describe('the wrong branch', () => {
  test.each([
    ['dimmer', ['-p', '--tag'], true],
    ['dimmer', ['-p', '--commit'], false],
    ['dimmer', ['-P', 'rc', '--tag'], false],
    ['2.x', ['-p', '--tag'], false],
    ['stable', ['-p', '--tag'], false],
    ['master', ['-p', '--tag'], false],
  ])('on %s, %j warns: %s', (branch, args, warns) => {
    const it = ready();
    it.git('checkout', '-qb', branch);
    expect(it.bump(...args).stderr.includes(`is tagged on ${branch}, and not on main`)).toBe(warns);
  });

  test('a branch that has the last release to itself gets no warning', () => {
    const it = ready();
    it.git('checkout', '-qb', 'legacy');
    it.bump('-p', '--tag');
    expect(it.bump('-p', '--tag').stderr).not.toContain('is tagged on');
  });
});

const rulesOf = (it, ...args) =>
  JSON.parse(it.bump('check', '--json', ...args).stdout).faults.map(({ file, rule }) => `${file} ${rule}`);
const member = (name) => ({
  [`kit/${name}/package.json`]: `{ "name": "${name}", "version": "1.0.0" }`,
  [`kit/${name}/NEWS.md`]: '## 1.0.0\n\n- A.\n',
});
const KIT = { 'package.json': '{ "private": true, "workspaces": ["kit/*"] }', ...member('lamp'), ...member('wick') };

describe('check --tag', () => {
  test('wants the tag on HEAD, and the release in the changelog', () => {
    const it = released(FILES);
    expect(rulesOf(it, '--tag')).toEqual([]);
    expect(rulesOf(commit(it, 'More'), '--tag')).toEqual(['VERSION wrong-tag']);
    expect(rulesOf(commit(it, 'Ship', { VERSION: '2.5.0-rc.1\n' }, 'v2.5.0-rc.1'), '--tag')).toEqual([
      'CHANGELOG.md wrong-tag',
    ]);
  });

  test("in a monorepo, one package's tag is enough", () => {
    const it = released(KIT, []);
    expect(rulesOf(commit(it, 'Start', KIT), '--tag')).toHaveLength(2);
    expect(rulesOf(commit(it, 'Ship', {}, 'wick@1.0.0'), '--tag')).toEqual([]);
    expect(rulesOf(commit(it, 'Ship', {}, 'lamp@1.1.0'), '--tag')).toEqual(['kit/lamp/package.json wrong-tag']);
  });
});

describe('check --since', () => {
  test.each([
    [{ 'a.c': '' }, ['CHANGELOG.md no-entry']],
    [{ 'a.c': '', 'CHANGELOG.md': '## Unreleased\n\n## 2.4.0\n\n- A switch.\n- A hum.\n' }, ['CHANGELOG.md no-entry']],
    [{ 'a.c': '', ...PENDING }, []],
    [{ 'a.c': '', '.bump.json': '{ "fragments": "news" }', 'news/1.fixed.md': 'A hum.' }, []],
    [{ VERSION: '2.5.0\n', 'CHANGELOG.md': '## 2.5.0\n\n## 2.4.0\n' }, []],
    [{ 'tests/a.c': '', 'README.md': '', 'docs/conf.py': '', '.github/a.yml': '' }, []],
  ])('%j gives %j', (files, faults) =>
    expect(rulesOf(commit(released(FILES), 'Work', files), '--since', 'v2.4.0')).toEqual(faults),
  );

  test('asks each package for its own, and none that has no changelog', () => {
    const it = commit(released({}, []), 'Start', { ...KIT, 'kit/cord/package.json': '{ "version": "1.0.0" }' }, 'base');
    commit(it, 'Work', { 'kit/wick/a.js': '', 'kit/cord/a.js': '', 'a.js': '' });
    expect(rulesOf(it, '--since', 'base')).toEqual(['kit/wick/NEWS.md no-entry']);
  });

  test.each([
    [['check', '--since', 'nowhere'], 1],
    [['check', '--since=--all'], 1],
    [['-m', '--since', 'main'], 2],
  ])('%j is refused', (args, status) => expect(released(FILES).bump(...args).status).toBe(status));
});
