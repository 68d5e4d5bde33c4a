import { describe, expect, test } from 'vitest';
import { changed, commit, released, stateOf } from '../support/project.ts';

const OLD = '## 2.4.0 - 2024-03-22\n\n- A switch.\n';
const WRITTEN = `## 2.5.0 - 2024-04-01\n\n- A dimmer.\n\n${OLD}`;
const lamp = () => released({ VERSION: '§\n', 'CHANGELOG.md': `## Unreleased\n\n- A dimmer.\n\n${OLD}` });
const tagAtHead = 'git tag --points-at HEAD; git status --porcelain';

describe('notes first', () => {
  test.each(['--tag', '--auto', '-m', '--set 2.5.0'])('bump %s brings the files to the written release', (steps) => {
    const it = commit(lamp(), 'Notes', { 'CHANGELOG.md': WRITTEN });
    expect(it.bump(...steps.split(' ')).stdout).toBe('2.5.0\n');
    expect([it.read('VERSION'), it.read('CHANGELOG.md')]).toEqual(['2.5.0\n', WRITTEN]);
  });

  test('notes that are not committed go in the release commit and its tag', () => {
    const { stdout } = lamp().sh(
      `printf '%b' ${JSON.stringify(WRITTEN)} >CHANGELOG.md; bump --tag; git tag -ln3 v2.5.0; git status --porcelain`,
    );
    expect(stdout).toMatch(/^2\.5\.0\nv2\.5\.0 +v2\.5\.0\n\s+- A dimmer\.\n$/);
  });

  test('steps that lead elsewhere get a warning', () => {
    const { stdout, stderr } = commit(lamp(), 'Notes', { 'CHANGELOG.md': WRITTEN }).bump('-M');
    expect([stdout, stderr]).toEqual(['3.0.0\n', expect.stringContaining('has a section for 2.5.0, which has no tag')]);
  });
});

describe('tag later', () => {
  test.each([
    ['uncommitted', 'bump -m'],
    ['committed', 'bump -m --commit'],
    [
      'merged',
      'git switch -qc next; bump -m --commit; git switch -q main; git commit -qm other --allow-empty; git merge -q --no-edit next',
    ],
  ])('a bump that is %s gets its tag', (_, line) => {
    expect(lamp().sh(`(${line}) >&2; bump --tag; ${tagAtHead}`).stdout).toBe('2.5.0\nv2.5.0\n');
  });

  test.each([
    ['bump add fixed "A hum."', 'has pending entries above it'],
    ['echo >>VERSION', 'uncommitted edits'],
    ['git commit -qm "Dim less" --allow-empty', 'Dim less. To tag HEAD all the same, add --yes'],
    ['git tag v2.5.0', 'already released'],
  ])('it is refused after: %s', (line, message) => {
    const it = lamp();
    it.sh(`bump -m --commit; ${line}`);
    const before = stateOf(it);
    expect(it.bump('--tag')).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
    expect(stateOf(it)).toEqual(before);
  });

  test('--yes tags the commits that followed too', () => {
    const line = `bump -m --commit >&2; git commit -qm more --allow-empty; bump --tag --yes; ${tagAtHead}`;
    expect(lamp().sh(line).stdout).toBe('2.5.0\nv2.5.0\n');
  });
});

describe('tags alone', () => {
  const module = () =>
    commit(released({ 'go.mod': 'module example.org/kit/lamp\n' }, ['1.9.0', '1.10.0']), 'feat: a dimmer');

  test('the version is the highest tag among the ancestors, and a release needs no commit', () => {
    const line =
      'git tag v1.20.0 $(git commit-tree -m x HEAD^{tree}); bump current; bump --auto --tag; git log -1 --format=%s';
    expect(module().sh(`${line}; ${tagAtHead}`).stdout).toBe('1.10.0\n1.11.0\nfeat: a dimmer\nv1.11.0\n');
  });

  test('without --tag it says that nothing was written', () => {
    const it = module();
    expect(it.bump('-m').stderr).toContain('nothing was written for 1.11.0. Add --tag.');
    expect(changed(it)).toEqual({});
  });

  test("a Go module's major release needs its suffix", () => {
    const it = module();
    expect(it.bump('-M', '--tag')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('example.org/kit/lamp/v2'),
    });
    expect(commit(it, 'Move', { 'go.mod': 'module example.org/kit/lamp/v2\n' }).bump('-M', '--tag').stdout).toBe(
      '2.0.0\n',
    );
  });
});
