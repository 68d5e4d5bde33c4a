// Which members go in step, which are chosen, and whose each commit is.
import { describe, expect, test } from 'vitest';
import { BumpError } from '../../src/error.ts';
import { decided, moved, releases, said } from '../support/literal.ts';

const THREE = ['2.0.0', '2.1.0', '2.2.0'];
const V = 'v «firm §»';
const at = (version) => `v «firm ${version}»`;

/** A root with this text, and members with theirs and with what else is special about them. */
function workspace(root, members, { versions = THREE, files = {}, ...more } = {}) {
  const rows = Object.entries(members).map(([name, own]) => [name, ...(own.text ? [own.text, own] : [own, {}])]);
  const texts = Object.fromEntries(rows.map(([name, text]) => [`${name}/m`, text]));
  const commits = releases(versions.length > 0 ? versions : ['2.2.0-dev'], { m: root, ...texts, ...files });
  return decided({
    commits,
    ...more,
    packages: { ...more.packages, ...Object.fromEntries(rows.map(([name, , own]) => [name, own])) },
  });
}
const namesIn = ({ groups }) => groups.map(({ packages }) => packages.map(({ name }) => name).join(' ')).join(', ');
const NO_TAGS = { versions: [] };
const ALL = { request: { workspaces: true } };
const NEW = [null, null, null, V];

describe('the members that go in step', () => {
  test.each([
    [V, { wick: V, cord: at('1.0.0') }, {}, 'lamp wick'],
    [V, { wick: at('2.2.0') }, {}, 'lamp'],
    [V, { wick: [V, V, V, at('2.2.1')] }, {}, 'lamp'],
    [V, { wick: V, cord: NEW, plug: at('2.2.0'), test: { text: NEW, isPrivate: true } }, {}, 'lamp wick cord'],
    [V, { wick: { text: V, isPrivate: true }, cord: NEW }, {}, 'lamp wick'],
    [V, { wick: { text: V, inStep: true }, cord: NEW }, {}, 'lamp wick'],
    [V, { wick: NEW, cord: NEW }, {}, 'lamp'],
    [V, { wick: [V, V, V, at('2.2.1')], cord: NEW }, {}, 'lamp'],
    [V, { wick: V }, { tags: [{ name: 'wick@2.2.1' }] }, 'lamp wick'],
    [V, { wick: { text: 'inherits', inStep: true } }, {}, 'lamp wick'],
    [
      V,
      { wick: { text: at('2.2.0'), inStep: 'if equal' }, cord: { text: at('1.0.0'), inStep: 'if equal' } },
      {},
      'lamp wick',
    ],
    [
      V,
      {
        wick: { text: at('2.2.0'), inStep: 'if changed' },
        cord: { text: at('2.2.0'), inStep: 'if changed', isPrivate: true },
      },
      {},
      'lamp wick',
    ],
    [V, { wick: at('1.0.0'), cord: { text: at('1.0.0'), isPrivate: true } }, ALL, 'lamp wick'],
    [V, { wick: at('1.0.0') }, NO_TAGS, 'lamp'],
    ['none', { wick: V, cord: V, plug: at('1.0.0') }, {}, 'lamp wick cord'],
    ['none', { wick: NEW, cord: NEW, plug: at('1.0.0') }, {}, 'lamp wick cord'],
    ['none', { wick: NEW, plug: at('1.0.0') }, { files: { 'CHANGELOG.md': '## §' } }, 'lamp'],
    [
      'none',
      { wick: at('1.0.0'), cord: at('1.0.0'), test: { text: at('1.0.0'), isPrivate: true } },
      NO_TAGS,
      'lamp wick cord',
    ],
    ['none', { wick: { text: V, isPrivate: true }, cord: at('1.0.0') }, {}, 'lamp wick'],
    [
      'none',
      { wick: V, plug: { text: at('1.0.0'), inStep: true }, cord: { text: at('1.0.0'), inStep: 'if changed' } },
      {},
      'lamp wick',
    ],
  ])('under %j, of %j with %j, are %s', (root, members, more, names) =>
    expect(namesIn(workspace(root, members, more))).toBe(names),
  );

  test('have the highest of their versions where the root has none', () => {
    expect(
      workspace('none', { wick: at('1.0.0'), cord: at('3.0.0'), plug: at('2.0.0') }, { ...ALL, ...NO_TAGS }).groups[0]
        .version,
    ).toBe('3.0.0');
  });

  test("are none once the newest tag is one member's own", () => {
    const more = { tags: [{ name: 'wick@2.2.1' }], request: { isReadOnly: true } };
    expect(namesIn(workspace('none', { wick: V, cord: V, plug: at('1.0.0') }, more))).toBe('lamp');
  });

  test("are at the group's version if any of their files is", () => {
    const project = workspace(V, { wick: { text: `${at('1.0.0')}\nw «soft §»`, inStep: 'if equal' } });
    expect(moved(project, '2.3.0')['wick/m']).toBe('v 1.0.0\nw 2.3.0');
  });

  test('need not agree with --from', () =>
    expect(namesIn(workspace(V, { wick: at('1.0.0') }, { ...ALL, discovery: { from: ['2.2.0'] } }))).toBe('lamp wick'));

  test('leave a member that stays to the audit', () => {
    const { verdicts } = workspace(V, { wick: [V, V, V, at('2.2.1')], cord: V }).groups[0];
    expect(verdicts.map(({ line, rule }) => `${line.path} ${rule.name} ${rule.effect}`)).toEqual([
      'wick/m apart stays',
    ]);
  });

  test.each([
    [{ wick: NEW }, /^warning: wick\/m: at 2.2.0 too/],
    [{ wick: at('2.2.0') }, undefined],
    [{ wick: { text: NEW, isPrivate: true } }, undefined],
    [{ wick: [null, null, null, at('1.0.0')] }, undefined],
    [{ wick: [null, at('2.1.5'), at('2.1.7'), V] }, /^warning: wick\/m: at 2.2.0 too/],
  ])('%j is told of as %s', (members, words) =>
    expect(said(workspace(V, members))).toEqual(words ? [expect.stringMatching(words)] : []),
  );

  test.each([
    [[V, V, at('2.1.0')], 'new', 1],
    [[V, V, at('2.1.0')], null, 0],
    [[at('1.0.0'), V, at('2.1.0')], 'new', 0],
  ])('one that was at %j and has the change %j gets %i notes', (wick, change, count) => {
    const project = workspace(V, { wick }, { files: { 'wick/a.js': [null, null, null, change] } });
    expect(said(project).filter((notice) => notice.startsWith('note: wick/m: has changed'))).toHaveLength(count);
  });

  test('several versions under a root with none are refused', () => {
    expect(() => workspace('none', { wick: at('1.0.0'), ab: at('2.0.0') }, NO_TAGS)).toThrow(
      'versions:\n  ab    2.0.0\n  wick  1.0.0\nChoose',
    );
  });

  test.each([
    [V, undefined, {}, false],
    [V, undefined, ALL, true],
    [V, 'if changed', {}, true],
    ['none', undefined, {}, true],
    ['none', undefined, { files: { 'CHANGELOG.md': '## §' } }, false],
  ])('under %j, one that cannot be read (%s, %j) stops the run: %s', (root, inStep, more, stops) => {
    const open = () =>
      workspace(
        root,
        { wick: V },
        { ...more, discovery: { failures: [{ error: new BumpError('syntax', 'is odd'), inStep }] } },
      );
    if (stops) expect(open).toThrow('is odd');
    else expect(open().notices).toEqual([{ level: 'warning', message: 'is odd' }]);
  });
});

describe("under lerna's fixed mode", () => {
  const fixed = (text, more) => ({ text, inStep: 'if changed', ...more });
  const members = {
    wick: fixed(V),
    cord: fixed(V, { reading: { needs: ['wick'] } }),
    plug: fixed(V),
    old: fixed(at('2.0.0')),
  };
  const changed = { 'wick/a.js': [null, null, null, 'new'] };
  test.each([
    [members, { files: changed }, 'lamp wick cord', 1],
    [members, {}, 'lamp wick cord plug', 1],
    [members, { files: changed, ...ALL }, 'lamp wick cord plug old', 0],
    [{ ...members, old: fixed(V) }, { files: changed }, 'lamp wick cord plug old', 0],
    [members, NO_TAGS, 'lamp wick cord plug old', 0],
  ])('%# releases %3$s', (own, more, names, notes) => {
    const project = workspace(V, own, more);
    expect([namesIn(project), said(project).filter((it) => it.includes('have not changed')).length]).toEqual([
      names,
      notes,
    ]);
  });
});

describe('--package and --all', () => {
  const heir = { text: 'inherits', inStep: true };
  const MEMBERS = {
    wick: at('1.0.0'),
    'kit/cord': { text: at('1.0.0'), name: '@kit/rope' },
    test: { text: at('1.0.0'), isPrivate: true },
  };
  const named = { text: at('1.0.0'), isPrivate: true, fragments: [{ claims: [], entries: [{}] }] };
  const PRIVATE_ROOT = { '': { isPrivate: true } };
  test.each([
    [{ package: ['wick', 'wick'] }, V, MEMBERS, {}, 'wick'],
    [{ package: ['cord', 'lamp'] }, V, { ...MEMBERS, heir }, {}, '@kit/rope, lamp heir'],
    [{ package: ['wick'] }, V, MEMBERS, { '': { name: 'wick', names: [] } }, 'wick'],
    [{ package: ['top'] }, V, MEMBERS, { '': { name: 'top', names: [] } }, 'top'],
    [
      { package: ['wick'] },
      V,
      { ...MEMBERS, wick: { text: V, name: 'old' }, b: { text: V, name: 'wick' } },
      {},
      'wick',
    ],
    [{ package: ['heir'] }, V, { heir: { text: V, inStep: true } }, {}, 'heir'],
    [{ package: ['heir'], isReadOnly: true }, V, { heir }, {}, 'heir'],
    [{ all: true }, V, MEMBERS, {}, 'lamp, wick, @kit/rope'],
    [{ all: true }, 'none', MEMBERS, {}, 'wick, @kit/rope'],
    [{ all: true }, V, MEMBERS, PRIVATE_ROOT, 'wick, @kit/rope'],
    [{ all: true }, V, { wick: at('1.0.0'), heir: { text: V, inStep: true } }, PRIVATE_ROOT, 'lamp heir, wick'],
    [{ all: true }, V, { test: MEMBERS.test }, PRIVATE_ROOT, 'lamp'],
    [
      { all: true },
      'none',
      { wick: at('1.0.0'), named, plain: { ...named, fragments: [{ entries: [{}] }, { claims: [], entries: [] }] } },
      {},
      'wick, named',
    ],
  ])('%j (%#) chooses', (request, root, members, packages, names) =>
    expect(namesIn(workspace(root, members, { request, packages }))).toBe(names),
  );

  const unread = { discovery: { failures: [{ error: new BumpError('syntax', 'is odd') }] } };
  test.each([
    [{ package: ['plug'] }, MEMBERS, {}, 'The packages are @kit/rope, lamp, test, wick'],
    [{ package: ['plug'] }, MEMBERS, unread, 'is odd'],
    [{ all: true }, MEMBERS, unread, 'is odd'],
    [{ package: ['wick'] }, { 'a/wick': V, 'b/wick': V }, {}, 'is the name of a/wick and of b/wick'],
    [{ all: true }, { 'a/wick': V, 'b/wick': V }, {}, 'is the name of'],
    [{ package: ['heir'] }, { heir }, {}, 'takes its version from its workspace'],
  ])('%j (%#) is refused', (request, members, more, words) =>
    expect(() => workspace(V, members, { request, ...more })).toThrow(words),
  );

  test("a line outside a member's folder is that member's only by name", () => {
    const commits = releases(THREE, {
      'wick/m': V,
      'cord/m': at('1.0.0'),
      'README.md': 'npm i wick@§\n\nget §\n\nwick-x §\n\nwick 2.2.0 at 1, 2, 3',
    });
    const tagged = commits.map(({ files, tag }) => ({ files, tag: tag.replace('v', 'wick@') }));
    const project = decided({ commits: tagged, packages: { wick: {}, cord: {} }, request: { package: ['wick'] } });
    expect(moved(project, '2.3.0')['README.md']).toBe(
      'npm i wick@2.3.0\n\nget 2.2.0\n\nwick-x 2.2.0\n\nwick 2.2.0 at 1, 2, 3',
    );
  });
});

describe('the commits since the last release', () => {
  const step = (files, more) => ({ files, ...more });
  /** Each commit has the files of the one before, and its own. */
  const history = (...commits) =>
    commits.map((commit, index) => ({
      ...commit,
      files: Object.assign({}, ...commits.slice(0, index + 1).map(({ files }) => files)),
    }));
  const idsOf = (commits, more = {}) =>
    decided({ commits, ...more, request: { wantsChanges: true, ...more.request } }).groups.map(
      ({ changes, history }) => history.changes.message ?? changes.map(({ id }) => id).join(' '),
    );
  const work = step({ a: 'work' });
  const m = (version, more) => step({ m: at(version) }, more);
  const log = (...versions) => ({
    'CHANGELOG.md': versions.map((version) => `## ${version}\n\n- Of ${version}.\n`).join('\n'),
  });

  test.each([
    ['its tag', history(m('1.0.0'), step({}, { tag: 'v1.0.0' }), work), {}, 'c2'],
    ['the commit that set it', history(m('1.0.0', { tag: 'v1.0.0' }), m('1.1.0'), work), {}, 'c2'],
    [
      'the release before a version in development',
      history(m('1.0.0'), m('1.1.0'), m('1.2.0-wip'), m('1.2.0-dev'), work),
      {},
      'c4 c3 c2',
    ],
    ['a pre-release', history(m('1.0.0'), m('1.1.0-rc.1'), work), {}, 'c2'],
    ['a label that was tagged', history(m('1.0.0'), m('1.1.0-wip', { tag: 'v1.1.0-wip' }), work), {}, 'c2'],
    ['a label that was logged', history(m('1.0.0'), step({ m: at('1.1.0-wip'), ...log('1.1.0-wip') }), work), {}, 'c2'],
    [
      'the release before a bump that is not committed',
      history(m('1.0.0'), m('1.1.0'), work),
      { edits: { m: at('1.2.0') } },
      'c2',
    ],
    ['the tags, beside a placeholder', history(m('0.0.0'), step({}, { tag: 'v1.0.0' }), work), {}, 'c2'],
    ['the tags alone', history(step({}, { tag: 'v1.0.0' }), step({}, { tag: 'v1.1.0-rc.1' }), work), {}, 'c2'],
    ["the changelog's heading", history(step(log('1.0.0')), step(log('1.1.0', '1.0.0')), work), {}, 'c2'],
    [
      'the commit that brought the heading, and not one that moved it',
      history(
        step(log('1.0.0')),
        step(log('1.1.0', '1.0.0')),
        step({ 'CHANGELOG.md': '## 1.1.0\n\n- Reworded.\n' }),
        work,
      ),
      {},
      'c3 c2',
    ],
    [
      'the tag, and not the older commit that set the version',
      history(m('1.0.0'), m('1.1.0'), step({}, { tag: 'v1.1.0' }), work),
      {},
      'c3',
    ],
    ['the start, before a first release', history(m('0.1.0-dev'), work), {}, 'c1 c0'],
    [
      'the commit that set it, if its tag is on another branch',
      history(m('1.0.0'), m('1.1.0'), work),
      { tags: [{ name: 'v1.1.0' }] },
      'c2',
    ],
    [
      'that tag, if its commit was picked back',
      history(m('1.0.0'), m('1.1.0'), work),
      { tags: [{ name: 'v1.1.0', subject: 'Commit 1', commit: 'c0' }] },
      'c2 c1',
    ],
    [
      'no such tag of an unrelated history',
      history(m('1.0.0'), m('1.1.0'), work),
      { tags: [{ name: 'v1.1.0', subject: 'Commit 1', commit: 'c0', isRelated: false }] },
      'c2',
    ],
    ['what a shallow clone has', history(m('1.0.0'), m('1.1.0'), work), { repository: { isShallow: true } }, 'c2'],
    [
      'a heading that a shallow clone has',
      history(step(log('1.0.0')), step(log('1.1.0', '1.0.0')), work),
      { repository: { isShallow: true } },
      'c2',
    ],
  ])('count from %s', (_, commits, more, ids) => expect(idsOf(commits, more)).toEqual([ids]));

  test('count from before a rename of the manifest', () => {
    const commits = history(step({ old: 'v 0.9.0' }), step({ old: 'v 1.0.0' }), m('1.0.0'), work);
    const diffs = [{ path: 'old', status: 'changed', hunks: [{ removed: ['v 0.9.0'], added: ['v 1.0.0'] }] }];
    const declarationLog = {
      commits: [],
      renamed: [
        { path: 'other', commits: [] },
        { path: 'm', commits: [{ id: 'c1', parents: ['c0'], diffs }] },
      ],
    };
    expect(idsOf(commits, { evidence: { declarationLog } })).toEqual(['c3 c2']);
  });

  test.each([
    [history(m('1.0.0'), work), { repository: { isShallow: true } }, 'shallow'],
    [history(m('1.0.0-dev'), work), { repository: { isShallow: true } }, 'shallow'],
    [history(m('1.0.0'), work), { evidence: { logFailure: { code: 'git', message: 'is odd' } } }, 'is odd'],
  ])('are not known (%#)', (commits, more, words) =>
    expect(idsOf(commits, more)).toEqual([expect.stringContaining(words)]),
  );

  test('are none where they are not asked for, or git is not there', () => {
    const commits = history(m('1.0.0'), work);
    expect([
      idsOf(commits, { request: { wantsChanges: false } }),
      idsOf(commits, { evidence: { log: undefined } }),
    ]).toEqual([[''], ['']]);
  });

  const kit = history(
    step({ m: at('1.0.0'), 'wick/m': at('5.0.0'), 'test/m': at('6.0.0') }, { tag: ['v1.0.0', 'wick@5.0.0'] }),
    step({ 'wick/a': 'x' }),
    step({ 'test/a': 'x' }),
    step({}),
    step({ 'old/a': 'x' }),
  );
  const packages = { wick: {}, test: { isPrivate: true } };
  test("are the nearest package's, and an empty one is the root's", () => {
    expect([idsOf(kit, { packages }), idsOf(kit, { packages, request: { all: true } })]).toEqual([
      ['c4 c3 c2'],
      ['c4 c3 c2', 'c1'],
    ]);
  });

  test("in a member's former folder are that member's", () => {
    const trees = { commits: ['c4', 'c0'], changes: [['wick/m', [{ index: 1, path: 'old/m' }]]] };
    expect(idsOf(kit, { packages, request: { all: true }, evidence: { trees } })).toEqual(['c3 c2', 'c4 c1']);
  });
});
