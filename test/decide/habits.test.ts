// What the last releases show of the subject, the tags and the changelog.
import { describe, expect, test } from 'vitest';
import { decided, moved, releases } from '../support/literal.ts';

const FIVE = ['2.0.0', '2.0.1', '2.1.0', '2.1.1', '2.2.0'];
const DECLARED = { VERSION: '«firm §»' };

describe('the subject', () => {
  const learned = (subjects, { versions = FIVE, files = DECLARED, ...more } = {}) => {
    const commits = releases(versions, files).map((commit, index) => ({
      ...commit,
      subject: subjects[index].replaceAll('§', versions[index]),
    }));
    return decided({ commits, ...more }).groups[0].history.subjects;
  };

  test.each([
    [['A §', 'A §', 'A §', 'B §', 'B §'], 'B {version}'],
    [['A §', 'A §', 'A §', 'B §', 'C §'], 'A {version}'],
    [['A §', 'B §', 'B §', 'A §', 'B §'], 'B {version}'],
    [['A §', 'B §', 'C §', 'D §', 'E §'], undefined],
    [['A', 'B', 'C', 'Ship § (#7)', 'Ship § [skip ci]'], 'Ship {version}'],
    [['A', 'B', 'C', '2.1.0 to §', '2.1.1 to §'], '{previous} to {version}'],
    [['A', 'B', 'C', '§ with wick 1.0', '§ with wick 1.0'], undefined],
    [['A', 'B', 'C', 'Merge §', 'Merge §'], undefined],
    [['A', 'B', 'C', 'Ship', 'Ship'], 'Ship'],
    [['A', 'B', 'C', '', ''], undefined],
    [['A', 'B', 'C', 'Fix the workflow', 'Fix the workflow'], undefined],
    [['A', 'B', 'C', 'Fix and ship §', 'Fix and ship §'], 'Fix and ship {version}'],
    [['A', 'B', 'C', 'v§ (2030-04-15)', 'v§ (2030-05-15)'], 'v{version} ({date})'],
    [['A', 'B', 'C', ' Ship § ', 'Ship §'], 'Ship {version}'],
  ])('after %j is %s', (subjects, template) => expect(learned(subjects).final?.template).toBe(template));

  test.each([
    ['Tidy', undefined],
    ['Fix the release', undefined],
    ['Bump version', 'Bump version'],
    ['Ship §', 'Ship {version}'],
  ])('with only tags, after %j each time, is %s', (subject, template) => {
    const subjects = FIVE.map(() => subject);
    expect(learned(subjects, { files: {} }).final?.template).toBe(template);
  });

  const WORKSPACE = {
    files: { ...DECLARED, 'wick/VERSION': '«firm §»', 'cord/VERSION': '«firm §»' },
    packages: { wick: {}, cord: {} },
  };

  test.each([
    ['Ship wick §', 'Ship wick {version}'],
    ['Ship the cordless wick@§', 'Ship the cordless wick@{version}'],
    ['Version Packages', 'Version Packages'],
    ['release: wick §, cord §', undefined],
    ['Ship wick@§ and cord@§', undefined],
    ['Ship cord-v§', undefined],
    ['chore(cord): ship §', undefined],
    ['Ship `cord` and `wick`', undefined],
  ])('of one member, after %j each time, is %s', (subject, template) => {
    const subjects = FIVE.map(() => subject);
    expect(learned(subjects, { ...WORKSPACE, request: { package: ['wick'] } }).final?.template).toBe(template);
  });

  test('of members in step may name them all', () => {
    const subjects = FIVE.map(() => 'Ship wick §, cord §');
    expect(learned(subjects, WORKSPACE).final.template).toBe('Ship wick {version}, cord {version}');
  });

  const history = (...rows) =>
    decided({
      commits: rows.map(([version, subject, tag]) => ({ files: { VERSION: `«firm ${version}»` }, subject, tag })),
    }).groups[0].history.subjects;

  test('is that of the commit that moved the version, if none near the tag names it', () => {
    const rows = FIVE.flatMap((version) => [
      [version, version < '2.1.1' ? 'Old' : 'Raise'],
      [version, 'Tidy', `v${version}`],
    ]);
    expect(history(...rows).final).toEqual({ template: 'Raise', written: [] });
  });

  test('with no tags is that of the last five moves of its kind', () => {
    const finals = ['Old', 'Old', 'Old', 'Old', 'Ship', 'Ship', 'A', 'B', 'C'].flatMap((subject, index) => [
      [`1.${index}.0-dev`, 'Open'],
      [`1.${index}.0-rc.1`, 'Try'],
      [`1.${index}.0`, subject],
    ]);
    expect(Object.values(history(...finals)).map(({ template }) => template)).toEqual(['Ship', 'Try', 'Open']);
  });

  test('behind a merge is that of the commit that speaks of a release', () => {
    const behind = (id, parent, subject) => ({ id, parents: [parent], subject });
    const behindTags = [3, 4].flatMap((index) => [
      behind(`c${index}`, `n${index}`, 'Merge'),
      behind(`n${index}`, `c${index - 1}`, 'Version bump'),
    ]);
    const subjects = FIVE.map(() => "Merge branch 'release/§'");
    expect(learned(subjects, { files: {}, evidence: { behindTags } }).final.template).toBe('Version bump');
  });

  test('pre-releases and development have their own', () => {
    const versions = ['2.0.0-rc.1', '2.0.0', '2.1.0-dev', '2.1.0-rc.1', '2.1.0', '2.2.0-dev'];
    const subjects = learned(['Try §', 'Ship §', 'Open §', 'Try §', 'Ship §', 'Open §'], { versions });
    expect(Object.values(subjects).map(({ template }) => template)).toEqual([
      'Ship {version}',
      'Try {version}',
      'Open {version}',
    ]);
    expect(subjects.final.written).toEqual(['2.1.0', '2.0.0']);
    expect(learned(FIVE.map(() => 'Ship §')).prerelease.template).toBe('Ship {version}');
  });

  test('may be that of a commit just behind the tag, but not of one behind the tag before', () => {
    const behind = (id, parent, subject) => ({ id, parents: [parent], subject });
    const behindTags = [
      behind('c4', 'n4', 'Tidy'),
      behind('n4', 'c3', 'Notes for 2.2.0'),
      behind('c3', 'n3', 'Tidy'),
      behind('n3', 'c2', 'Notes for 2.1.1'),
    ];
    expect(learned(['A', 'B', 'C', 'Tidy', 'Tidy'], { evidence: { behindTags } }).final.template).toBe(
      'Notes for {version}',
    );
  });
});

describe('the pending heading', () => {
  const [BARE, OPEN] = ['## §\n\n- Work.\n', '## Unreleased\n\n## §\n\n- Work.\n'];
  const habitAfter = (...texts) =>
    decided({ commits: releases(FIVE.slice(2), { ...DECLARED, 'CHANGELOG.md': [...texts, OPEN] }) }).groups[0]
      .packages[0].changelogs[0].habit;

  test.each([
    [[OPEN, BARE, BARE], true],
    [[BARE, OPEN, BARE], false],
    [[BARE, BARE, OPEN], false],
  ])('after %j goes: %s', (texts, isDropped) => expect(habitAfter(...texts).isDropped).toBe(isDropped));

  test('gets back the empty categories of the last tag', () => {
    expect(habitAfter(BARE, BARE, OPEN.replace('\n\n', '\n\n### Added\n\n')).emptyCategories).toBe('### Added');
  });
});

test('an older row of a list of the last two releases has not fallen behind', () => {
  const rows = FIVE.map((version, index) => `Lamp ${version}\n\nLamp ${FIVE[index - 1] ?? '1.9.0'}\n`);
  const after = moved(decided({ commits: releases(FIVE, { ...DECLARED, 'about.sh': rows }) }), '2.3.0');
  expect(after['about.sh'] ?? rows[4]).toMatch(/Lamp 2\.1\.1\n$/);
});

describe('a changelog that was given up', () => {
  const files = (logged) => ({ 'CHANGELOG.md': `## ${logged}\n\n- Work.\n` });

  test('does not name the tags, though its last release has a bare one', () => {
    const commits = releases(FIVE, files('2.0.0')).map((commit, index) => ({
      ...commit,
      tag: index === 0 ? FIVE[0] : `lamp-${FIVE[index]}`,
    }));
    expect(decided({ commits }).groups[0].history.tags.template).toBe('lamp-{version}');
  });

  test('is left once a whole major version has passed, though that has no tags', () => {
    const { packages } = decided({ commits: releases(['4.0.0'], { ...DECLARED, ...files('2.2.0') }) }).groups[0];
    expect(packages[0].changelogs).toEqual([]);
  });
});
