import { describe, expect, test } from 'vitest';
import { draftsOf, isHabit } from '../../src/commits/drafts.ts';
import { commit, project, released, repository } from '../support/project.ts';

const change = (id, parents, message, more = {}) => ({
  id,
  parents,
  message,
  author: 'Test',
  signature: id,
  paths: ['a.c'],
  ...more,
});
const titlesOf = (all, moves = []) =>
  draftsOf(all, all, new Set(moves)).map(({ title, number }) => (number ? `${title} #${number}` : title));
/** A merge of a branch with two commits. */
const merged = (message) => [
  change('m', ['base', 'b'], message, { paths: [] }),
  change('b', ['a'], 'Two'),
  change('a', ['base'], 'One'),
];

describe('on plain data', () => {
  test.each([
    ['Merge pull request #7 from kit/a\n\nAdd a dimmer', ['Add a dimmer #7']],
    ["Merge branch 'a' into 'main'\n\nAdd a dimmer\n\nSee merge request kit/lamp!7", ['Add a dimmer']],
    ["Merge pull request 'Add a dimmer' (#7) from a into main", ['Add a dimmer #7']],
    ['Merged in a (pull request #7)\n\nAdd a dimmer', ['Add a dimmer #7']],
    ['Merge #7\n\n7: Add a dimmer r=kit a=kit', ['Add a dimmer #7']],
    ['Add a dimmer', ['Add a dimmer']],
    ["Merge branch 'a'", ['One', 'Two']],
    ['Merge pull request #7 from kit/a\n', ['One', 'Two']],
  ])('the merge %j gives %j', (message, titles) => expect(titlesOf(merged(message))).toEqual(titles));

  test.each([
    ['v2.4.0'],
    ['Bump the version to 2.5.0-dev'],
    ['[maven-release-plugin] prepare for next development iteration'],
    ['fixup! Add a dimmer'],
    ['Clean up'],
    ['Fix a typo (#7)'],
    ['Fix CI'],
    ['WIP: a dimmer'],
    ['[chore] Tidy the cord'],
    ['Link the manual', { paths: ['readme.md', 'FUNDING.json', '.gitignore', 'test.js'] }],
    ['Bump wick from 1.0.0 to 1.1.0 (#7)'],
    ['Update wick', { author: 'renovate[bot]' }],
    ['Cover the dimmer', { paths: ['tests/a.c', '.github/a.yml', 'CHANGELOG.md'] }],
    ['Onwards', { id: 'move' }],
  ])('%j is left out', (message, more) => expect(titlesOf([change('a', [], message, more)], ['move'])).toEqual([]));

  test.each([
    ['Release the lock on exit'],
    ['Require wick 2.0'],
    ['Wipe the glass'],
    ['Fix a typo in the name of dim()'],
    ['Fix the version check'],
    ['Note the move', { paths: [] }],
    ['Mend the dimmer', { paths: ['tests/a.c', 'a.c'] }],
  ])('%j stays', (message, more) => expect(titlesOf([change('a', [], message, more)])).toEqual([message]));

  test('a request that was reverted goes with its revert', () => {
    const revert = change('r', ['m000000'], 'Revert "Add a dimmer"\n\nThis reverts commit 1234567.');
    const [merge, ...branch] = merged('Merge pull request #7 from kit/a\n\nAdd a dimmer');
    expect(titlesOf([{ ...revert, parents: ['1234567'] }, { ...merge, id: '1234567' }, ...branch])).toEqual([]);
  });

  test.each([
    [['One', 'docs: two'], true],
    [['One', 'Two', 'Three', 'fix: four'], true],
    [['One', 'Two', 'Three', 'Four', 'fix: five'], false],
    [['parser: one'], false],
  ])('%j shows Conventional Commits: %s', (titles, is) => expect(isHabit(titles.map((title) => ({ title })))).toBe(is));
});

const worked = (files, ...subjects) =>
  subjects.reduce(
    (it, subject, index) => commit(it, subject, { 'a.c': `${index}` }),
    released({ VERSION: '§\n', ...files }),
  );
const pending = (it) => it.bump('notes', 'unreleased', '--from-commits').stdout;
const SUBJECTS = [
  'adds a *dimmer*',
  'parser: Fixed a hum',
  'Removing the cord',
  'Deprecate candles',
  'Address the glare',
];

test('the first word chooses the category, and with no changelog the drafts are the notes of the tag', () => {
  const it = worked({}, ...SUBJECTS);
  const notes =
    '### Added\n\n- Adds a \\*dimmer\\*\n\n### Changed\n\n- Address the glare\n\n### Deprecated\n\n- Deprecate candles\n\n### Removed\n\n- Removing the cord\n\n### Fixed\n\n- parser: Fixed a hum\n';
  expect(pending(it)).toBe(notes);
  expect(it.bump('--auto', '--from-commits').status).toBe(1);
  expect(JSON.parse(it.bump('-p', '--from-commits', '--tag', '--strict', '--json').stdout).notes).toBe(notes);
  expect(it.git('cat-file', 'tag', 'v2.4.1')).toContain(notes);
});

test("drafts are written as the file's entries are, and repeat none", () => {
  const log = '## Unreleased\n\n* a flicker (#7).\n\n## §\n\n* a switch.\n* a plug.\n';
  const it = worked({ 'NEWS.md': log }, 'Mend the contact (#7)', 'Add a dimmer', 'Add a dimmer');
  expect(pending(it)).toBe('* a flicker (#7).\n* add a dimmer.\n');
});

test("a visitor's Conventional Commit counts as one among the drafts", () => {
  const notes = pending(worked({}, ...SUBJECTS, 'fix: a spark', 'chore: sweep'));
  expect([notes.includes('- A spark'), notes.includes('glare'), notes.includes('weep')]).toEqual([true, true, false]);
});

test("a breaking footer's text goes into its entry, and no other footer's", () => {
  const it = worked({}, 'feat: a plug\n\nBREAKING CHANGE: old sockets\nneed an adapter.\nReviewed-by: Test');
  expect(pending(it)).toBe('### Changed\n\n- **Breaking:** A plug. Old sockets need an adapter\n');
});

test('add needs no category only in a file of plain lists', () => {
  const it = project({ 'NEWS.md': '## 2.4.0\n\n* A switch.\n', 'b/NEWS.md': '## 2.4.0\n\n### Added\n\n* A switch.\n' });
  expect(it.bump('add', 'A hum.').status).toBe(0);
  expect(it.bump('notes', 'unreleased').stdout).toBe('* A hum.\n');
  expect([it.bump('add', 'fixed').status, it.bump('add', 'A hum.', '--file', 'b/NEWS.md').status]).toEqual([2, 2]);
});

test("a new changelog has what a release's merge brought, and the ordinary commits beside conventional ones", () => {
  const it = repository({ VERSION: '1.0.0\n' });
  const work = (subject) => `echo 1 >>lamp.c; git add -A; git commit -qm '${subject}'`;
  const { stdout } = it.sh(`git tag v1.0.0; git switch -qc next; ${work('fix: stop the hum')}; ${work('Add a dimmer')}
    git switch -q main; git merge -q --no-ff -m 'Lamp v1.1.0 (#7)' next; git tag v1.1.0; bump init --from-commits; bump notes 1.1.0`);
  expect(stdout).toBe('### Added\n\n- Add a dimmer\n\n### Fixed\n\n- Stop the hum\n');
});
