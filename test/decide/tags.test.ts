// Which tags are a group's own, what its next is called, and which releases it has made.
import { describe, expect, test } from 'vitest';
import { commitsAfterBump, commitsBesideBump, pathsOfBump } from '../../src/decide/earlier-bump.ts';
import { shippedTag } from '../../src/decide/last-release.ts';
import { commitsToRead, knownVersions } from '../../src/decide/timeline.ts';
import { decided, releases, timelineIn } from '../support/literal.ts';

const SETS = { setsVersion: true, needsNoVersion: true };
/** A commit for each tag, the oldest first. */
const historyOf = (names, { files = {}, request, ...more } = {}) =>
  decided({
    commits: [
      ...names
        .split(' ')
        .filter(Boolean)
        .map((tag) => ({ tag: tag.split(','), files })),
      { files },
    ],
    request: { ...SETS, ...request },
    ...more,
  }).groups[0].history;
const at = (version) => ({ files: { m: `v «firm ${version}»` } });
const linked = (prefix) => ({
  files: { 'CHANGELOG.md': `## [1.2.0](https://example.org/kit/lamp/compare/${prefix}1.1.0...${prefix}1.2.0)\n` },
});
const member = (name, more = {}) => ({
  files: { 'kit/wick/m': 'v «firm 1.2.0»', 'kit/cord/m': 'v «firm 1.0.0»' },
  packages: { 'kit/wick': { name, ...more }, 'kit/cord': { name: '@kit/rope' } },
  request: { package: [name] },
});
const subfolder = { files: { 'app/m': 'v «firm 1.2.0»' }, packages: { app: { isRoot: true } } };
const go = (prefix) => ({
  packages: { '': { reading: { tags: () => ({ prefix, owns: (_, version) => version < '2' }) } } },
});

describe('the tags', () => {
  test.each([
    ['', {}, 'v', ''],
    ['1.1.0 1.2.0', {}, '', '1.2.0 1.1.0'],
    ['v1.1.0 1.2.0', {}, '', '1.2.0 1.1.0'],
    ['v1.1.0 v1.2.0 1.0.5', {}, 'v', '1.2.0 1.1.0 1.0.5'],
    ['v1.0.0 v1.1.0 1.2.0-rc.1', {}, 'v', '1.2.0-rc.1 1.1.0 1.0.0'],
    ['rel-1.1.0', {}, 'rel-', '1.1.0'],
    ['manual-4.0', {}, 'v', ''],
    ['a-1.1.0 b-1.2.0', {}, 'v', ''],
    ['lamp-1.1.0 b-1.2.0', {}, 'lamp-', '1.1.0'],
    ['v1.1.0 rel-1.2.0', {}, 'v', '1.1.0'],
    ['v1.1.0 rel-1.2.0', at('1.2.0'), 'rel-', '1.2.0 1.1.0'],
    ['v1.1.0 rel-1.2.0 rel-2.0.0', {}, 'rel-', '2.0.0 1.2.0 1.1.0'],
    ['v1.1.0 rel-1.0.0 rel-1.1.0', {}, 'v', '1.1.0'],
    ['v1.1.0 rel/1.2.0 rel/1.3.0', {}, 'v', '1.1.0'],
    ['v1.1.0 wick-7.0.0 wick-7.1.0', {}, 'v', '1.1.0'],
    ['v1.1.0 lamp-7.0.0 lamp-7.1.0', {}, 'lamp-', '7.1.0 7.0.0 1.1.0'],
    ['v1.1.0 rel-7.0.0 rel-7.1.0 rel-7.2.0 rel-7.3.0', {}, 'rel-', '7.3.0 7.2.0 7.1.0 7.0.0 1.1.0'],
    ['rel-7.0.0 v1.1.0 a-1.0.0 rel-7.1.0 rel-7.2.0 rel-7.3.0', {}, 'v', '1.1.0'],
    ['lamp-1.1.0 rel-1.2.0 rel-1.3.0', {}, 'rel-', '1.3.0 1.2.0 1.1.0'],
    ['lamp-1.1.0 wick-7.0.0 wick-7.1.0', {}, 'lamp-', '1.1.0'],
    ['v1.1.2 v1.2', {}, 'v', '1.2.0 1.1.2'],
    ['v1.2.3,v1.2', {}, 'v', '1.2.3'],
    ['v1.2.0.4 v1.1.0', {}, 'v', '1.1.0'],
    ['LAMP_1_2_0', {}, 'LAMP_', '1.2.0'],
    ['', linked('rel-'), 'rel-', ''],
    ['v1.1.0 v1.2.0', linked(''), 'v', '1.2.0 1.1.0'],
    ['1.1.0 v1.2.0', linked(''), 'v', '1.2.0 1.1.0'],
    ['v1.2.0 rel-1.2.0', linked('rel-'), 'rel-', '1.2.0'],
    ['v5.0.0', linked('rel-'), 'rel-', '5.0.0'],
    ['rel-1.2.0 v1.3.0 v1.4.0 v1.5.0', linked('rel-'), 'rel-', '1.5.0 1.4.0 1.3.0 1.2.0'],
    ['rel-1.2.0 v1.3.0 v1.4.0 v1.5.0 v1.6.0', linked('rel-'), 'v', '1.6.0 1.5.0 1.4.0 1.3.0'],
    ['v1.3.0 v1.4.0 v1.5.0 v1.6.0', linked('rel-'), 'rel-', '1.6.0 1.5.0 1.4.0 1.3.0'],
    ['rel-1.0.0 v1.1.0 v1.2.0 v1.3.0', { files: { 'CHANGELOG.md': '## 1.0.0' } }, 'rel-', '1.3.0 1.2.0 1.1.0 1.0.0'],
    [
      'rel-1.0.0 v1.1.0 v1.2.0 v1.3.0 v1.4.0',
      { files: { 'CHANGELOG.md': '## 1.0.0' } },
      'v',
      '1.4.0 1.3.0 1.2.0 1.1.0',
    ],
    [
      'v0.1.0 v0.2.0 v0.3.0 v0.4.0 rel-1.0.0',
      { files: { 'CHANGELOG.md': '## 1.0.0' } },
      'rel-',
      '1.0.0 0.4.0 0.3.0 0.2.0 0.1.0',
    ],
    ['rel-1.1 rel-1.2.0', {}, 'rel-', '1.2.0 1.1.0'],
    ['v1.1.0 1.2.0 v1.0.5', {}, 'v', '1.2.0 1.1.0 1.0.5'],
    ['a-1.0.0 b-1.2.0', { request: { tagName: 'a-{version}' } }, 'a-', '1.0.0'],
    ['lamp_1.0.0', { discovery: { settings: { tagName: '{name}_{version}' } } }, 'lamp_', '1.0.0'],
    [
      '',
      { discovery: { settings: { tagName: 'a{version}' } }, packages: { '': { settings: { tagName: 'b{version}' } } } },
      'b',
      '',
    ],
    ['v1.0.0 @kit/wick@1.2.0 @other/wick@3.0.0', member('@kit/wick'), '@kit/wick@', '1.2.0'],
    ['wick-v1.1.0 kit/wick/v1.2.0 wick-v1.0.0', member('wick'), 'kit/wick/v', '1.2.0 1.1.0 1.0.0'],
    ['@other/wick@1.2.0', member('wick'), '@other/wick@', '1.2.0'],
    ['v1.2.0', member('wick'), 'wick-v', ''],
    ['', member('wick', { reading: { tagJoint: '@' } }), 'wick@', ''],
    ['rope/v1.0.0', member('@kit/glow'), 'glow/v', ''],
    ['cord_1.0.0', member('@kit/glow'), 'wick_', ''],
    ['@kit/rope@1.0.0', member('@kit/glow'), '@kit/glow@', ''],
    ['wick@1.2.0', { ...member('wick'), request: {} }, 'v', ''],
    [
      'wick@1.2.0',
      { ...member('wick'), packages: { 'kit/wick': {}, 'kit/cord': { isPrivate: true } }, request: {} },
      'wick@',
      '1.2.0',
    ],
    ['v1.2.0', subfolder, 'v', '1.2.0'],
    ['5.0.0', subfolder, '', ''],
    ['app-1.0.0 v5.0.0', subfolder, 'app-', '1.0.0'],
    ['', subfolder, 'v', ''],
    ['wick/v1.0.0 wick/v2.0.0 v1.5.0', go('wick/v'), 'wick/v', '1.0.0'],
    ['1.0.0 2.0.0', go(''), '', '1.0.0'],
    ['1.0.0 2.0.0', { ...go(''), ...at('2.0.0') }, '', '2.0.0 1.0.0'],
  ])('%j with %j have the prefix %j', (names, more, prefix, versions) => {
    const { template, shipped } = historyOf(names, more).tags;
    expect([template, shipped.join(' ')]).toEqual([`${prefix}{version}`, versions]);
  });

  const workspace = (names, wick, cord, more) => {
    const files = { m: 'v «firm 1.2.0»', 'wick/m': wick, 'cord/m': cord };
    return historyOf(names, { files, packages: { wick: {}, cord: {} }, ...more }).tags;
  };
  const [SAME, OTHER, HEIR] = ['v «firm 1.2.0»', 'v «firm 0.4.0»', 'inherits'];

  test.each([
    ['v1.2.0,wick-v1.2.0,cord-v1.1.0', SAME, SAME, {}, 'v', ['wick-v']],
    ['v1.2.0,wick-v1.2.0,cord-v0.4.0', HEIR, OTHER, {}, 'v', ['wick-v', 'cord-v']],
    ['wick-v1.2.0,cord-v1.2.0', SAME, SAME, {}, 'wick-v', ['cord-v']],
    ['wick-v1.2.0,cord-v0.4.0', SAME, OTHER, {}, 'v', ['wick-v', 'cord-v']],
    ['wick-v1.2.0', HEIR, OTHER, {}, 'wick-v', []],
    ['wick-v1.2.0', SAME, OTHER, {}, 'v', ['wick-v']],
    ['wick-v1.2.0,cord-v0.4.0', HEIR, OTHER, {}, 'v', ['wick-v', 'cord-v']],
    ['wick-v1.2.0', SAME, OTHER, { packages: { wick: {}, cord: { isPrivate: true } } }, 'wick-v', []],
    ['v1.2.0,wick-v1.2.0', SAME, SAME, { request: { tagName: 'v{version}' } }, 'v', []],
    ['wick-v1.2.0,cord-v1.2.0', SAME, SAME, { request: { package: ['wick'] } }, 'wick-v', []],
  ])('%j, with members at %j and %j and %j, are like %j beside %j', (names, wick, cord, more, prefix, others) => {
    const { template, beside } = workspace(names, wick, cord, more);
    const templates = [template, ...beside.map((own) => own.template)];
    expect(templates).toEqual([prefix, ...others].map((own) => `${own}{version}`));
  });

  test('may have words after the version', () => {
    expect(
      historyOf('a-1.0.0-lts a-1.1.0 a-1.2.0-old', { request: { tagName: 'a-{version}-lts' } }).tags.shipped,
    ).toEqual(['1.0.0']);
  });

  test.each([
    [{}, {}, '1.2.1'],
    [{ isRelated: false }, {}, '1.2.0'],
    [{}, { repository: { isOnDefault: false } }, '1.2.0'],
    [{}, at('1.2.0'), '1.2.0'],
  ])('of a release branch (%j, %j) leave the project at %s', (tag, more, version) => {
    expect(historyOf('v1.2.0', { tags: [{ name: 'v1.2.1', ...tag }], ...more }).tags.shipped[0]).toBe(version);
  });

  test.each([
    ['v1.1.0 v1.2.0-rc.1', {}, { hasUnderscores: false, numbers: 3 }],
    ['v1.1.0rc1 v1.1 v1.1.1', {}, { example: '1.1.0rc1', hasUnderscores: false, numbers: 2 }],
    ['v1_1_0', {}, { hasUnderscores: true, numbers: 3 }],
    ['v1.1.0rc1 v1_1_0', { request: { tagName: 'v{version}' } }, { hasUnderscores: false, numbers: 3 }],
  ])('%j with %j are spelled %j', (names, more, spelling) =>
    expect(historyOf(names, more).tags.manner).toMatchObject(spelling),
  );

  test.each([
    ['2030.11.12 2031.02.19', undefined],
    ['2031.02.19 2031.10.10', undefined],
    ['2031.10.10 2031.02.19', undefined],
    ['v1.2.0 v1.2.0.4', undefined],
    ['v1.2.0 v1.3.0.4 nightly', 'v1.3.0.4'],
    ['v1.2.0,v1.3.0.4', undefined],
    ['v1.3.0.4,v1.2.0', undefined],
    ['v1.0.0 v2.0.0 v1.3.0.4', undefined],
    ['v1.2.0 w1.3.0.4', undefined],
  ])('%j end in one that cannot be read: %s', (names, name) => expect(historyOf(names).tags.unreadable).toBe(name));

  test('that cannot be read count only on this line of history', () => {
    expect(historyOf('v1.2.0', { tags: [{ name: 'v1.3.0.4' }] }).tags.unreadable).toBeUndefined();
  });
});

describe('the releases', () => {
  const m = (version, more) => ({ files: { m: `v «firm ${version}»` }, ...more });
  const of = (commits, more) => decided({ commits, request: SETS, ...more }).groups[0].history;
  const movesIn = ({ moves }) => moves.map(({ id, from, to }) => `${id} ${from} ${to}`);

  test.each([
    [[m('1.0.0')], ''],
    [[m('1.0.0'), m('1.1.0-dev'), m('1.1.0+4')], '1.1.0 1.0.0'],
    [
      [m('0.9.0'), m('1.0.0', { tag: 'v1.0.0' }), m('1.0.5'), m('1.1.0', { tag: 'v1.1.0' }), m('1.2.0'), m('1.3.0')],
      '1.3.0 1.1.0 1.0.0 0.9.0',
    ],
    [[m('1.0.0', { tag: 'v1.0.0' }), m('1.0.0', { tag: 'v9.0.0' })], '9.0.0 1.0.0'],
    [[m('1.0.0', { tag: 'v9.0.0' }), m('1.0.0', { tag: 'v1.0.0' })], '1.0.0'],
    [[m('1.0.0', { tag: ['v9.0.0', 'v1.0.0'] })], '9.0.0 1.0.0'],
    [[{ tag: 'v9.0.0', files: { m: 'v «firm 1.0.0»', 'CHANGELOG.md': '## 1.0.0' } }], ''],
    [[{ tag: 'v1.0.0', files: { 'CHANGELOG.md': '## 1.1.0\n## 1.0.0\n## 0.9\n## 0.9.0-rc.1' } }], '1.0.0 0.9.0'],
    [[{ files: { 'CHANGELOG.md': '## 1.0.0' } }], ''],
  ])('of %j are %j', (commits, versions) => expect(of(commits).releases.join(' ')).toBe(versions));

  test('do not take in a higher tag on another branch', () => {
    const tags = [{ name: 'v2.0.0' }, { name: 'v0.9.5' }];
    expect(of([m('1.0.0', { tag: 'v1.0.0' })], { tags }).releases).toEqual(['1.0.0', '0.9.5']);
    expect(of([{ files: {}, tag: 'v1.0.0' }], { tags, repository: { isOnDefault: false } }).releases).toEqual([
      '1.0.0',
    ]);
  });

  const lookedAt = (commits, more) => commitsToRead(timelineIn({ commits, request: SETS, ...more }));

  test('with no tags are looked at where the version moved, and just before the last final move', () => {
    const commits = ['1.0.0', '1.1.0', '1.2.0-dev', '1.2.0', '1.3.0-dev'].map((version) => m(version));
    expect(lookedAt(commits).map(({ commit, day }) => `${commit} ${day.slice(5, 7)}`)).toEqual([
      ...['c4 05', 'c3 05', 'c3 04', 'c2 04'],
      ...['c3 04', 'c1 02', 'c0 01'],
    ]);
  });

  test('do not take in a bump that is not committed, nor a first version as a move', () => {
    const edits = { m: 'v «firm 1.2.0»' };
    const { releases: versions, lastMoves } = timelineIn({ commits: [m('1.0.0'), m('1.1.0')], edits });
    expect([versions, lastMoves.map(({ id }) => id)]).toEqual([
      ['1.1.0', '1.0.0'],
      ['', 'c1'],
    ]);
    expect(lookedAt([m('1.0.0')])).toEqual([]);
  });

  test("give the numbers that a line may hold: the declaration's, and the recent ones", () => {
    const versions = ['0.1.0', '0.2.0', '0.3.0', '0.4.0', '0.5.0', '0.6.0', '0.7.0-rc.1'];
    const commits = releases(versions, { m: 'v «firm §»', n: 'v «soft 0.0.9»' });
    expect(knownVersions(timelineIn({ commits })).join(' ')).toBe('0.7.0 0.0.9 0.6.0 0.5.0 0.4.0 0.3.0 0.2.0');
  });

  test('have a last tag only on this line of history', () => {
    const last = (commits, tags) => shippedTag(timelineIn({ commits, tags }))?.commit;
    expect(last([m('1.0.0', { tag: 'v1.0.0' }), m('1.1.0-dev')])).toBe('c0');
    expect(last([m('1.0.0'), m('1.1.0')], [{ name: 'v1.1.0' }])).toBeUndefined();
  });

  test('are looked at for the last five, and around the last minor one', () => {
    const versions = ['0.8.0', '0.9.0', '1.0.0', '1.0.1', '1.0.2', '1.0.3', '1.0.4', '1.0.5', '1.0.6'];
    const [line] = of(releases(versions, { m: 'v «firm §»' })).lines;
    expect(line.trail.map(({ held }) => held).join(' ')).toBe('1.0.6 1.0.5 1.0.4 1.0.3 1.0.2 1.0.0 0.9.0');
  });

  test.each([
    [
      ['v «firm 1.0.0»', 'v «firm 1.1»', 'v  «firm 1.1»'],
      ['c1 1.0.0 1.1.0', 'c0 undefined 1.0.0'],
    ],
    [
      ['v «firm 1.0.0»', 'v «firm 1.1.0»', 'v «firm 1.1.0»\nv 1.1.0 x'],
      ['c1 1.0.0 1.1.0', 'c0 undefined 1.0.0'],
    ],
    [
      ['w 0.5.0\nv «firm 1.0.0»', 'w 1.1.0\nv «firm 1.1.0»'],
      ['c1 1.0.0 1.1.0', 'c0 undefined 1.0.0'],
    ],
    [
      ['v 3.0.0 a\nv «firm 1.0.0»', 'v 3.1.0 a\nv «firm 1.1.0»'],
      ['c1 1.0.0 1.1.0', 'c0 undefined 1.0.0'],
    ],
  ])('the moves of %j are %j', (texts, moves) =>
    expect(movesIn(of(texts.map((m) => ({ files: { m } }))))).toEqual(moves),
  );

  test('a move has its versions as they were written too', () => {
    expect(of([m('1.0'), m('1.1')]).moves[0]).toMatchObject({ to: '1.1.0', written: { from: '1.0', to: '1.1' } });
  });

  test("a move may be a merge's own edit", () => {
    const diffs = [{ path: 'm', status: 'changed', hunks: [{ removed: ['v 1.0.0'], added: ['v 1.1.0'] }] }];
    const declarationLog = {
      commits: [],
      mainLine: [{ id: 'merge', parents: [], subject: 'Merge', diffs }],
      uncommitted: [],
    };
    expect(movesIn(of([m('1.1.0')], { evidence: { declarationLog } }))).toEqual(['merge 1.0.0 1.1.0']);
  });

  test('with no declaration, the tags are the moves', () => {
    expect(movesIn(historyOf('v1.0.0 v1.1.0 v1.2.0 v1.3.0 v1.4.0 v1.5.0'))).toEqual([
      'c5 1.4.0 1.5.0',
      'c4 1.3.0 1.4.0',
      'c3 1.2.0 1.3.0',
      'c2 1.1.0 1.2.0',
      'c1 1.0.0 1.1.0',
    ]);
  });

  test.each([
    [undefined, 'c2 2.0.0 2.1.0'],
    ['v1.1.0', 'c1 1.0.0 1.1.0'],
  ])('of two declarations, with the tag %s, the moves are those of %s', (tag, move) => {
    const both = (a, b) => ({ a: `v «firm ${a}»`, b: `v «firm ${b}»` });
    expect(
      movesIn(
        of([
          { files: both('1.0.0', '2.0.0') },
          { files: both('1.1.0', '2.0.0'), tag },
          { files: both('1.1.0', '2.1.0') },
        ]),
      )[0],
    ).toBe(move);
  });

  test.each([
    ['1.1.0', 'c1 1.0.0 1.1.0'],
    ['2.0.0', undefined],
  ])('a root with no version goes by its members, if they share one: %s', (other, move) => {
    const both = (a, b) => ({ files: { 'a/m': `v «firm ${a}»`, 'b/m': `v «firm ${b}»` } });
    expect(movesIn(of([both('1.0.0', '1.0.0'), both('1.1.0', other)], { packages: { a: {}, b: {} } }))[0]).toBe(move);
  });
});

describe('a bump that was made earlier', () => {
  const commits = releases(['1.1.0', '1.2.0'], {
    'app/m': 'v «firm §»',
    'app/code': 'versionCode «follower 41»',
    'app/pin': '  lamp «range ^§» or more',
    'app/a.lock': 'lamp «range ^§» or more',
  });
  const packages = { app: { isRoot: true, fragmentsFolder: '/lamp/app/news' } };
  const edits = { 'app/m': 'v «firm 1.3.0»', 'app/code': 'versionCode «follower 42»' };
  const changed = (path, removed, added) => ({
    path,
    status: 'changed',
    hunks: [{ removed: [removed].flat(), added: [added].flat() }],
  });
  const deleted = (path) => ({ path, status: 'deleted', hunks: [] });
  const taken = (diffs, untracked = []) => {
    const [group] = decided({ commits, packages, edits }).groups;
    const paths = diffs.map(({ path }) => path);
    return pathsOfBump([{ group, version: '1.3.0' }], { paths, diffs, untracked }, '/lamp');
  };

  test.each([
    [changed('app/m', 'v 1.2.0', 'v 1.3.0'), true],
    [changed('README', 'get 1.2.0 of 2 Jan 2030', 'get 1.3.0 of 12 March 2031'), true],
    [changed('app/a', 'file 1.2.0.0', 'file 1.3.0.0'), true],
    [changed('app/code', 'versionCode 41', 'versionCode 42'), true],
    [changed('app/pin', 'lamp 1', 'lamp ^1.2.0 or more'), true],
    [changed('app/a.lock', 'lamp 1', 'lamp ^1.2.0 or more'), false],
    [changed('app/m', 'w 1.2.0', 'v 1.3.0'), false],
    [changed('app/a', 'get 1.2.0 or 2', 'get 1.3.0 or '), false],
    [
      {
        ...changed('app/a'),
        hunks: [
          { removed: ['1.2.0'], added: ['1.3.0'] },
          { removed: ['a'], added: ['b'] },
        ],
      },
      false,
    ],
    [deleted('app/news/1.md'), true],
    [changed('other/a', 'get 1.2.0', 'get 1.3.0'), false],
    [changed('app/a', 'wick==11.2.5', 'wick==11.3.0'), false],
    [changed('app/a', 'wick==1.2.5', 'wick==1.3.01'), false],
    [changed('app/a', 'get 1.2.0', 'fetch 1.3.0'), false],
    [changed('app/a', 'get 1.2.0', 'get 1.3.0 or 2'), false],
    [changed('app/a', 'in 2030', 'in 2031'), false],
    [changed('app/a', '1.2.0 in 2030 with 3.1', '1.3.0 in 2031 with 3.2'), false],
    [changed('app/a', '1.2.0 in 2030', '1.3.0 was then made anew in 2031'), false],
    [changed('app/a', ['get 1.2.0', 'more'], 'get 1.3.0'), false],
    [changed('app/a', ['get 1.2.0', 'more'], ['get 1.3.0', 'less']), false],
    [{ ...changed('app/a', [], []), status: 'added' }, false],
    [deleted('app/a'), false],
  ])('%j is part of it: %s', (diff, isPart) => expect(taken([diff])).toEqual(isPart ? [diff.path] : []));

  test('has the files that are named after it', () => {
    const untracked = ['lamp-1.3.0-1.rockspec', 'lamp-1.3.0.spec', 'lamp-1.3.0.tar', 'lamp-1.4.0-1.rockspec'];
    expect(taken([deleted('lamp-1.2.0.spec')], untracked)).toEqual([
      'lamp-1.2.0.spec',
      'lamp-1.3.0-1.rockspec',
      'lamp-1.3.0.spec',
    ]);
  });

  test('has a file with the version in its name only in place of one that went', () => {
    expect(taken([changed('lamp-1.2.0.spec', 'a', 'b')], ['lamp-1.3.0.spec'])).toEqual([]);
  });

  test('has the version as its declaration spells it', () => {
    const [group] = decided({ commits, packages, edits: { 'app/m': 'v «firm 1.3»' } }).groups;
    const diffs = [changed('app/a', 'get 1.2', 'get 1.3'), changed('app/b', 'get 1.2.0', 'get 1.3.0')];
    const paths = diffs.map(({ path }) => path);
    expect(pathsOfBump([{ group, version: '1.3.0' }], { paths, diffs, untracked: [] }, '/lamp')).toEqual(paths);
  });

  test("on a branch lacks the package's commits that came to the main line meanwhile", () => {
    const change = (id, parents, ...paths) => ({ id, parents, paths });
    const log = {
      commits: [
        change('merge', ['other', 'c1']),
        change('other', ['own'], 'docs/a'),
        change('own', ['c0'], 'docs/a', 'app/a'),
        change('c1', ['c0'], 'app/m'),
        change('c0', [], 'app/m'),
      ],
    };
    const { groups, evidence } = decided({ commits, packages });
    const beside = (more) => commitsBesideBump(groups[0], '1.2.0', { ...evidence, log, ...more }, '/lamp');
    expect(beside().map(({ id }) => id)).toEqual(['own']);
    expect([beside({ arrivals: undefined }), beside({ log: undefined })]).toEqual([[], []]);
  });

  test.each([
    [['1.0.0', '1.1.0', '1.1.0', '1.1.0'], ['1.0.0', '1.0.0', '1.1.0', '1.1.0'], 'c3'],
    [['1.0.0', '1.0.0', '1.0.0', '1.1.0'], ['1.0.0', '1.1.0', '1.1.0', '1.1.0'], ''],
    [['1.0.0', '1.1.0', '1.1.0', '1.1.0'], [null, null, null, null], 'c3 c2'],
  ])('is followed by the commits after both %j and the heading %j', (versions, headings, ids) => {
    const own = versions.map((version, index) => ({
      files: { m: `v «firm ${version}»`, ...(headings[index] && { 'CHANGELOG.md': `## ${headings[index]}` }) },
    }));
    const { groups, evidence } = decided({ commits: own });
    expect(
      commitsAfterBump(groups[0], '1.1.0', evidence, '/lamp')
        .map(({ id }) => id)
        .join(' '),
    ).toBe(ids);
  });
});
