// Which declaration has the say, and what becomes of the others.
import { describe, expect, test } from 'vitest';
import { BumpError } from '../../src/error.ts';
import { decided, moved, releases, said } from '../support/literal.ts';

const THREE = ['2.0.0', '2.1.0', '2.2.0'];
const once = (files, more) => decided({ commits: [{ files }], ...more });
const afterReleases = (files, more, versions = THREE) => decided({ commits: releases(versions, files), ...more });
const SETS = { request: { setsVersion: true } };
const PRIVATE = { packages: { '': { isPrivate: true } } };
const log = (...versions) => versions.map((version) => `## ${version}\n\n- Work of ${version}.\n`).join('\n');

describe('with no history, the version', () => {
  test.each([
    [{ 'a.cabal': '«soft 3.0.0»', VERSION: '«firm 2.0.0»' }, '2.0.0'],
    [{ 'a.cabal': '«soft 3.0.0»', 'version.rb': '«pointed 2.0.0»' }, '2.0.0'],
    [{ 'a.cabal': '«soft 3.0.0»', 'version.rb': '«pointed trunk»' }, '3.0.0'],
    [{ 'a.podspec': '«soft 3.0.0»', 'a.cabal': '«soft 2.0.0»' }, '2.0.0'],
    [{ 'a.cabal': '«soft 2.0.0»', 'b.cabal': '«soft 3.0.0»' }, '3.0.0'],
    [{ 'a.cabal': '«soft 2.0.0»', 'a.podspec': '«soft 3.0.0»', 'b.podspec': '«soft 3.0.0»' }, '3.0.0'],
    [{ 'setup.cfg': '«copy 3.0.0»', 'a.podspec': '«soft 2.0.0»' }, '2.0.0'],
    [{ 'a.cabal': '«soft @VERSION@»', 'CHANGELOG.md': log('1.0.0') }, undefined],
    [{ 'a.cabal': '«soft trunk»', 'CHANGELOG.md': log('1.0.0') }, undefined],
    [{ 'a.cabal': '«soft 1.0»', 'CHANGELOG.md': log('2.0.0') }, undefined],
    [{ 'a.psd1': '«soft 1.0.0»', 'CHANGELOG.md': log('2.0.0') }, undefined],
    [{ 'a.psd1': '«firm 1.0.0»', 'CHANGELOG.md': log('2.0.0') }, '1.0.0'],
    [{ 'a.psd1': '«soft 2.0.0»', 'CHANGELOG.md': log('2.0.0') }, '2.0.0'],
    [{ 'a.psd1': '«soft 3.0.0»', 'CHANGELOG.md': log('2.0.0') }, '3.0.0'],
    [{ 'a.cabal': '«soft 1.0.0»', 'CHANGELOG.md': log('2.0.0') }, '1.0.0'],
    [{ VERSION: '«firm 0.0.0»' }, '0.0.0'],
  ])('of %j is %s', (files, version) => expect(once(files).groups[0].version).toBe(version));

  test('under --set does not yield to the changelog', () => {
    expect(moved(once({ 'a.psd1': '«soft 1.0.0»', 'CHANGELOG.md': log('2.0.0') }, SETS), '3.0.0')).toEqual({
      'a.psd1': '3.0.0',
    });
  });

  test.each([
    [{ a: '«firm 1.0.0»', b: '«firm 10.0.0» «firm 10.0.0»' }, {}, 'version:\n  1.0.0   a:1\n  10.0.0  b:1\nBring'],
    [{ a: '«firm 1.0.0»', b: '«lock 2.0.0»' }, {}, '2.0.0  b:1'],
    [{ a: '«soft 1.0.0»' }, { discovery: { from: ['2.0.0'] } }, '1.0.0  a:1\n  2.0.0  --from'],
    [{ a: '«soft trunk»' }, {}, 'a:1: "trunk" is not a SemVer version'],
    [{ a: 'nothing' }, {}, '.: has no manifest with a version'],
    [
      { a: 'nothing' },
      { request: { isReadOnly: true }, discovery: { notices: [{ message: 'b: is odd' }] } },
      'json.\nb: is odd',
    ],
    [{ a: 'nothing' }, { ...SETS, packages: { '': { isFound: false } } }, 'has no manifest'],
    [
      { a: 'nothing' },
      { evidence: { repository: undefined, failure: { code: 'git', message: 'git is gone' } } },
      'git is gone',
    ],
  ])('of %j with %j is refused', (files, more, words) => expect(() => once(files, more)).toThrow(words));

  test.each([{ setsVersion: true }, { isReadOnly: true }])('need not agree under %j', (request) => {
    expect(Object.keys(moved(once({ a: '«firm 1.0.0»', b: '«firm 2.0.0»' }, { request }), '3.0.0'))).toEqual([
      'a',
      'b',
    ]);
  });

  test.each([{ setsVersion: true }, { needsNoVersion: true }])('need not be anywhere under %j', (request) => {
    expect(once({ a: 'nothing' }, { request }).groups[0].version).toBeUndefined();
  });

  test("of lerna.json overrules a private root's", () => {
    const reading = { 'package.json': { isPrivate: true }, 'lerna.json': { leads: true, isPrivate: true } };
    const project = once(
      { 'package.json': '«firm 1.0.0»', 'lerna.json': '«soft 2.0.0»' },
      { packages: { '': { reading } } },
    );
    expect(moved(project, '3.0.0')).toEqual({ 'lerna.json': '3.0.0' });
  });

  test("of lerna.json does not overrule a published root's", () => {
    const packages = { '': { reading: { 'package.json': {}, 'lerna.json': { leads: true } } } };
    const project = once({ 'package.json': '«firm 1.0.0»', 'lerna.json': '«soft 2.0.0»' }, { packages });
    expect(project.groups[0].version).toBe('1.0.0');
  });

  test('of a private root stands where there is no lerna.json', () => {
    const packages = { '': { reading: { isPrivate: true } } };
    expect(once({ 'package.json': '«firm 1.0.0»' }, { packages }).groups[0].version).toBe('1.0.0');
  });

  test("has the scheme of the package's settings, or else the project's", () => {
    const discovery = { settings: { scheme: 'YYYY.MM.DD' } };
    const packages = { '': { settings: { scheme: 'YY.MM.DD' } } };
    const schemes = [{ discovery }, { discovery, packages }].map(
      (more) => once({ a: '«firm 1.0.0»' }, more).groups[0].scheme,
    );
    expect(schemes).toEqual(['YYYY.MM.DD', 'YY.MM.DD']);
  });
});

describe('with history, the version', () => {
  test.each([
    [{ a: '«firm 0.0.0»' }, {}, undefined],
    [{ a: '«firm 1.0.0»' }, {}, undefined],
    [{ a: '«firm 5.0.0»' }, {}, '5.0.0'],
    [{ a: '«firm 5.0.0»' }, PRIVATE, undefined],
    [{ a: ['«firm §»', '«firm §»', '«firm 2.1.0»'] }, {}, undefined],
    [{ a: ['«firm §»', '«firm 2.0.0»', '«firm 2.1.0»'] }, {}, undefined],
    [{ a: ['«firm §»', '«firm §»', '«firm 2.5.0»'] }, {}, '2.5.0'],
    [{ a: '«firm 1.0.0»', b: [null, null, '«soft 0.0.0»'] }, {}, undefined],
    [{ a: '«firm 1.0.0»', b: [null, null, '«soft 1.5.0»'] }, {}, '1.0.0'],
    [{ a: '«firm 5.0.0»', b: 'get §' }, {}, '5.0.0'],
    [{ a: ['«firm §»', '«firm §»', '«firm §»', '«firm 2.1.0»'], b: '«firm §»' }, {}, '2.2.0'],
    [{ a: ['«firm §»', '«firm §»', '«firm §»', '«firm 2.3.0»'], b: '«soft §»' }, {}, '2.3.0'],
    [{ a: '«firm §»', b: ['«soft §»', '«soft §»', '«soft §»', '«soft 2.3.0»'] }, {}, '2.2.0'],
    [{ a: [null, null, '«firm 1.0.0»'] }, {}, '1.0.0'],
    [{ a: [null, null, '«firm 5.0.0»'] }, PRIVATE, '5.0.0'],
    [{ a: ['«firm §»', '«firm §»', '«firm §»', '«firm 2.1.5»'] }, {}, '2.1.5'],
    [{ a: '«firm 1.0.0»', 'CHANGELOG.md': log('1.0.0') }, {}, '1.0.0'],
    [{ a: '«firm 1.0.0»' }, { packages: { '': { isFound: false } } }, '1.0.0'],
    [{ a: '«firm 1.0.0»', b: '«soft §»' }, {}, '2.2.0'],
    [{ a: '«firm 0.0.0»', b: '«soft §»' }, {}, '2.2.0'],
    [{ a: '«firm 5.0.0»', 'app/b': 'versionName "«read §»"' }, {}, '2.2.0'],
    [{ a: '«firm §»', b: ['«firm §»', '«firm §»', '«firm §»', '«firm 2.3.0-dev»'] }, {}, '2.3.0-dev'],
  ])('of %j with %j is %s', (files, more, version) =>
    expect(afterReleases(files, more).groups[0].version).toBe(version),
  );

  test('is that of the tags beside a placeholder, also if all are pre-releases', () => {
    expect(afterReleases({ a: '«firm 0.0.0»' }, {}, ['0.4.0-next.1']).groups[0].version).toBeUndefined();
    expect(afterReleases({ a: '«firm 0.0.0»' }, {}, ['0.0.0']).groups[0].version).toBe('0.0.0');
  });

  test('cannot be told by one tag', () =>
    expect(() => afterReleases({ a: '«firm 1.0.0»', b: '«firm §»' }, {}, ['2.2.0'])).toThrow('disagree'));

  test.each([
    [{ 'lamp.sh': 'VERSION="§"', b: 'get §' }, '2.2.0'],
    [{ a: 'WICK_VERSION="¶"', b: 'WICK_VERSION="§"' }, '2.2.0'],
    [{ a: 'WICK_VERSION="§"', b: ['VERSION="§"', 'VERSION="§"', 'VERSION="§"', 'VERSION="2.3.0-dev"'] }, '2.3.0-dev'],
    [{ a: 'version="¶"' }, '2.2.0'],
    [{ a: 'get §' }, undefined],
    [{ a: 'VERSION="2.2.0"' }, undefined],
    [{ a: ['VERSION = (2, 0, 0)', 'VERSION = (2, 1, 0)', 'VERSION = (2, 2, 0)'] }, undefined],
    [
      { a: 'WICK_VERSION="§"', 'b/c': ['is «read §»', 'is «read §»', 'is «read §»', 'is «read 2.3.0-dev»'] },
      '2.3.0-dev',
    ],
    [{ 'test/a': 'VERSION="§"', '.a': 'VERSION="§"', 'a.lock': 'lamp_version="§"' }, undefined],
    [{ a: ['', '', '', 'WICK_VERSION="§"'] }, undefined],
  ])('is learned from %j as %s', (files, version) => expect(afterReleases(files).groups[0].version).toBe(version));

  test('that is learned has only the lines that agree as its declarations', () => {
    const [own] = afterReleases({ a: 'VERSION="§"', b: 'WICK_VERSION="¶"' }).groups[0].packages;
    const declarations = own.places.filter(({ role }) => role === 'declaration');
    expect([own.version, declarations.map(({ file }) => file.path)]).toEqual(['2.2.0', ['a']]);
  });

  test('is not learned where a manifest states it', () => {
    const [own] = afterReleases({ VERSION: '«firm §»', a: 'VERSION="§"' }).groups[0].packages;
    expect(own.places.map(({ role }) => role)).toEqual(['declaration', 'follower']);
  });

  test('is not learned from a series', () =>
    expect(afterReleases({ a: 'version="¶"' }, {}, [...THREE, '2.2.1']).groups[0].version).toBeUndefined());

  test('that is learned goes to a pre-release, whatever its name', () => {
    expect(moved(afterReleases({ a: 'WICK_VERSION="§"', b: 'get §' }), '2.3.0-rc.1')).toEqual({
      a: 'WICK_VERSION="2.3.0-rc.1"',
    });
    expect(moved(afterReleases({ a: 'version="¶"' }), '2.2.1')).toEqual({ a: 'version="2.2.1"' });
  });

  test('that is learned in a subfolder brings the changelog beside it', () => {
    const project = afterReleases({
      'apps/lamp/pubspec.yaml': 'is: «read §»',
      'apps/lamp/CHANGELOG.md': '## §\n\nGet §.',
      'apps/wick/CHANGELOG.md': '## §',
    });
    expect(project.groups[0].packages[0].changelogs.map(({ file }) => file.path)).toEqual(['apps/lamp/CHANGELOG.md']);
    expect(moved(project, '2.3.0')).toEqual({ 'apps/lamp/pubspec.yaml': 'is: 2.3.0' });
  });
});

describe("another of a package's places", () => {
  const beside = (texts, more = {}, versions = THREE) =>
    afterReleases({ VERSION: '«firm §»', [more.path ?? 'b']: texts }, more, versions);
  const FIVE = ['2.0.0', '2.0.1', '2.1.0', '2.1.1', '2.2.0'];
  const each = (kind, ...values) => values.map((value) => `v «${kind} ${value}»`);
  const rows = FIVE.map((_, count) =>
    FIVE.slice(0, count + 1)
      .reverse()
      .map((version, index) => (index ? `got ${version}` : `got «KIND ${version}»`))
      .join('\n'),
  );
  const rowsOf = (kind) => rows.map((text) => text.replace('KIND', kind));

  test.each([
    ['v «lock §»', {}, THREE, '2.3.0', 'v 2.3.0'],
    ['v «softlock 1.0.0»', {}, THREE, '2.3.0', undefined],
    ['v «lock 1.0.0»', {}, THREE, '2.3.0', undefined],
    [each('lock', '2.1.0', '2.2.0', '2.2.0'), {}, ['2.1.0', '2.2.0', '3.0.0-rc.1'], '3.0.0', 'v 3.0.0'],
    [each('soft', '2.0.0', '2.1.0', '2.1.0'), {}, THREE, '2.3.0', 'v 2.3.0'],
    [each('soft', '2.0.0', '2.0.0', '2.0.0'), {}, THREE, '2.3.0', undefined],
    [each('soft', '2.0.0', '2.0.0', '2.0.0'), SETS, THREE, '2.3.0', 'v 2.3.0'],
    ['v «soft 1.0.0»', SETS, THREE, '2.3.0', undefined],
    ['v «soft 1.0.0» «follower 1.0.0»', {}, THREE, '2.3.0', undefined],
    ['v «soft §»\nw «follower §»', {}, THREE, '2.3.0', 'v 2.3.0\nw 2.3.0'],
    [each('follower', '2.0.0', '2.0.0', '2.1.0', '2.1.0', '2.2.0'), {}, FIVE, '2.2.1', undefined],
    [each('soft', '2.0.0', '2.0.0', '2.1.0', '2.1.0', '2.2.0'), {}, FIVE, '2.2.1', 'v 2.2.1'],
    [each('follower', '1.0.0', '1.0.0', '2.0.0'), {}, ['1.0.0', '1.1.0', '2.0.0'], '2.1.0', undefined],
    ['v «soft 1.0.0»\nw «soft §»\nx «follower §»', {}, THREE, '2.3.0', 'v 1.0.0\nw 2.3.0\nx 2.3.0'],
    [each('soft', '2.0', '2.0.1', '2.1', '2.1.1'), {}, FIVE.slice(0, 4), '2.2.0', 'v 2.2'],
    ['MARKETING_VERSION = «soft §»', { path: 'a.pbxproj' }, THREE, '2.3.0-rc.1', undefined],
    ['MARKETING_VERSION = «soft §»', { path: 'a.pbxproj' }, THREE, '2.3.0', 'MARKETING_VERSION = 2.3.0'],
    ['MARKETING_VERSION = «firm §»', { path: 'a.pbxproj' }, THREE, '2.3.0-rc.1', 'MARKETING_VERSION = 2.3.0-rc.1'],
    [rowsOf('soft'), {}, FIVE, '2.3.0', expect.stringMatching(/^got 2.3.0\ngot 2.2.0/)],
    [rowsOf('plain'), {}, FIVE, '2.3.0', expect.stringMatching(/^got 2.3.0\ngot 2.2.0/)],
    [rowsOf('firm'), {}, FIVE, '2.3.0', expect.stringMatching(/^got 2.3.0\ngot 2.1.1/)],
  ])('%j with %j, after %j, at %s', (texts, more, versions, version, text) =>
    expect(moved(beside(texts, more, versions), version)[more.path ?? 'b']).toEqual(text),
  );

  test('a lock entry that followed the tags and now disagrees stops the run', () => {
    expect(() => beside(each('lock', '2.0.0', '2.1.0', '2.2.0', '2.1.0'))).toThrow('disagree');
  });

  test.each([
    ['one release cannot show that it was never kept up', 'v «lock 1.0.0»', ['2.2.0']],
    [
      'it is behind more than the pre-releases',
      each('lock', '2.1.0', '2.2.0', '2.1.0'),
      ['2.1.0', '2.2.0', '3.0.0-rc.1'],
    ],
  ])('a lock entry that disagrees stops the run if %s', (_, texts, versions) =>
    expect(() => beside(texts, {}, versions)).toThrow('disagree'),
  );

  test('each file that stays is told of once', () => {
    const project = once({ VERSION: '«firm 2.0.0»', a: '«soft 1.0.0» «soft 1.0.0»', b: '«soft 1.0.0»' });
    expect(said(project).map((notice) => notice.split(':')[1])).toEqual([' a', ' b']);
  });

  test('a manifest that has stayed through five releases is no news', () => {
    expect(said(decided({ commits: releases(FIVE, { a: '«firm 1.0.0»', b: '«soft §»' }) }))).toEqual([]);
  });

  test('a file that has the new version already gets no warning', () => {
    const project = once({ VERSION: '«firm 2.0.0»', a: '«soft 2.1.0»' });
    expect([said(project, '2.1.0'), said(project, '2.0.1')]).toEqual([[], [expect.stringMatching(/^warning: a:1/)]]);
  });

  test('the lock entries of a manifest that stays stay too', () => {
    const files = { a: '«firm 1.0.0»', 'a.lock': '«lock 1.0.0»', b: '«soft §»' };
    const project = decided({ commits: releases(THREE, files) });
    expect([moved(project, '2.3.0'), said(project)]).toEqual([
      { b: '2.3.0' },
      [expect.stringMatching(/^note: a:1: has a version of its own, 1.0.0/)],
    ]);
  });

  test.each([
    ['«soft @VERSION@»', THREE, undefined],
    ['«soft 1.0.0»', THREE, undefined],
    ['«soft trunk»', THREE, /^warning: b:1: says trunk, which is not SemVer/],
    ['«soft 1.0.0»\n«soft 1.0.0»', ['2.2.0'], /^warning: b:1: says 1.0.0, which is not taken/],
    ['«soft 0.0.0»', ['2.2.0'], /^note: b:1: has a version of its own/],
    [[null, null, '«soft 1.0.0»'], THREE, /^note: b:1: has a version of its own/],
    [[null, '«soft 1.0.0»'], THREE, undefined],
    ['«soft 0.9.0»', ['0.9.0', '1.0.0', ...FIVE], /^warning: b:1: says 0.9.0/],
    ['«soft 1.0.0»', ['0.9.0', '1.0.0', ...FIVE], undefined],
    ['«soft 0.8.0»', ['0.9.0', '1.0.0', ...FIVE], undefined],
    ['«softlock 0.9.0»', ['0.9.0', '1.0.0', ...FIVE], undefined],
    ['«lock 1.0.0»', THREE, undefined],
    [each('soft', '2.0.0', '0.5.0', '0.5.0'), THREE, /^warning: b:1: says 0.5.0/],
    [each('soft', '2.0.0', '2.0.1', '2.0.1'), FIVE, /^warning: b:1: followed the releases/],
    ['VERSION = "«soft 2.1.0»"', THREE, /^warning: b:1: says 2.1.0/],
  ])('%j after %j is told of as %s', (texts, versions, words) => {
    expect(said(beside(texts, {}, versions))).toEqual(words ? [expect.stringMatching(words)] : []);
  });
});

describe('a changelog', () => {
  const FOUR = [...THREE, '2.3.0'];
  const withLog = (texts, more = {}, versions = FOUR) =>
    afterReleases({ VERSION: '«firm §»', [more.path ?? 'CHANGELOG.md']: texts }, more, versions);
  const PENDING = '## Unreleased\n\n- A dimmer.\n\n';
  const FRAGMENTS = { packages: { '': { fragments: [{ entries: [{}] }] } } };

  test.each([
    [log('2.3.0'), {}, true, undefined],
    [log('2.2.0'), {}, true, undefined],
    [log('2.1.0'), {}, false, /^note: CHANGELOG.md: stops at 2.1.0/],
    [log('2.1.0'), FRAGMENTS, true, undefined],
    [log('2.1.0'), { packages: { '': { fragments: [{ entries: [] }] } } }, false, /stops at 2.1.0/],
    [PENDING, {}, true, undefined],
    ['**2.2.0**\n\n- Work.\n', {}, false, /^note: CHANGELOG.md: had no part in the last release/],
    ['Notes\n\n**§**\n\n## 1.0.0\n', {}, false, /^warning: CHANGELOG.md:3: this release is not a heading/],
    [PENDING + log('2.1.0'), {}, false, /stops at 2.1.0/],
    [[log('2.0.0'), log('2.1.0'), log('2.1.0'), PENDING + log('2.1.0')], {}, true, undefined],
    ['**§**\n\n- Work.\n', {}, true, undefined],
    ['**§**\n\n## 1.0.0\n', {}, false, /^warning: CHANGELOG.md:1: this release is not a heading/],
    ['**2.0.0**\n\n- Work.\n', {}, false, /stops at 2.0.0/],
    ['See https://example.org/releases.\n', {}, false, /^note: CHANGELOG.md: had no part in the last release/],
    [
      '2.1.0\n-----\n\n2.2.0\n-----\n\n§\n-----\n',
      { path: 'CHANGELOG.rst' },
      false,
      /^warning: .*the oldest release comes first/,
    ],
    ['=head1 §\n', { path: 'NEWS.pod' }, false, /^warning: NEWS.pod: /],
    ['=head1 2.0.0\n', { path: 'NEWS.pod' }, false, /^note: NEWS.pod: stops at 2.0.0/],
    ['=head1 0.5.0\n', { path: 'NEWS.pod' }, false, /^note: NEWS.pod: stops at 0.5.0/],
    [
      ['', '', '', log('2.3.0'), `${log('2.3.0')}- Late.\n`],
      {},
      true,
      /^warning: CHANGELOG.md:4: this entry came under 2.3.0 after its tag/,
    ],
    [['', '', '', log('2.3.0'), '## 2.3.0\n\n- Reworded.\n'], {}, true, undefined],
    [['', '', '', `${log('2.3.0')}- Old.\n`, `${log('2.3.0')}- Reworded.\n`], {}, true, undefined],
    [['', '', '', '## 2.3.0\n', log('2.3.0')], {}, true, undefined],
    [['', '', '', log('2.3.0'), `${log('2.3.0')}\nA remark.\n`], {}, true, undefined],
  ])('%j with %j is kept: %s', (texts, more, isKept, words) => {
    const project = withLog(texts, more);
    expect(project.groups[0].packages[0].changelogs).toHaveLength(isKept ? 1 : 0);
    expect(said(project)).toEqual(words ? [expect.stringMatching(words)] : []);
  });

  test.each([
    [5, 1],
    [6, 0],
  ])('that was given up %i releases ago gets %i notes', (count, notes) => {
    const versions = Array.from({ length: count + 1 }, (_, index) => `2.${index}.0`);
    const project = withLog(log('2.0.0'), {}, versions);
    expect([project.groups[0].packages[0].changelogs, said(project).length]).toEqual([[], notes]);
  });

  test('that cannot be edited needs no word once it has the new version', () => {
    expect(
      ['2.3.0', '2.4.0'].map((version) => said(withLog('=head1 §\n', { path: 'NEWS.pod' }), version).length),
    ).toEqual([0, 1]);
  });

  test.each([
    ['1.0.0', '1.0.2', true],
    ['1.0.0', '1.0.3', false],
    ['1.0.0', '1.0.3-dev', true],
    ['1.0.5', '1.0.7', true],
    ['1.0.5', '1.1.1', true],
    ['1.4.0', '1.5.0', true],
    ['1.0.0', '3.0.0', false],
    ['3.0.0', '2.9.0', true],
    ['1.1.0', '1.3.1', false],
    ['2.5.0', '3.1.0', true],
    ['2.5.0', '3.1.1', false],
    ['3.0.0', '2.0.0', true],
  ])('at %s with no tags, beside %s, is kept: %s', (logged, version, isKept) => {
    const [own] = once({ VERSION: `«firm ${version}»`, 'CHANGELOG.md': log(logged) }).groups[0].packages;
    expect([own.changelogs.length, own.leftChangelogs.length]).toEqual(isKept ? [1, 0] : [0, 1]);
  });

  test('that is left is still known, for `bump add`', () => {
    const [own] = withLog(log('2.0.0')).groups[0].packages;
    expect(own.leftChangelogs.map(({ file }) => file.path)).toEqual(['CHANGELOG.md']);
  });

  test('of a maintenance branch is not behind the tags of a later series', () => {
    const commits = releases(['1.0.0', '1.0.1'], { VERSION: '«firm §»', 'CHANGELOG.md': log('1.0.0') });
    const [own] = decided({ commits, tags: [{ name: 'v2.0.0' }, { name: 'v2.1.0' }] }).groups[0].packages;
    expect(own.changelogs).toHaveLength(1);
  });

  test('beside only tags is given up after two more releases', () => {
    expect(
      ['2.0.0', '2.1.0'].map(
        (version) => afterReleases({ 'CHANGELOG.md': log(version) }).groups[0].packages[0].changelogs.length,
      ),
    ).toEqual([0, 1]);
  });

  test('defers a planned section that was there at the last release', () => {
    const deferred = (texts) => withLog(texts).groups[0].packages[0].changelogs[0].log.deferred;
    const planned = `## 5.0.0 - TBD\n\n${log('§')}`;
    expect([deferred(planned), deferred(['', '', '', log('§'), planned]), deferred(PENDING + log('§'))]).toEqual([
      ['5.0.0'],
      undefined,
      undefined,
    ]);
  });

  test('with a conflict or a fault stops the run, unless it was given up', () => {
    const conflict = `${'<'.repeat(7)} ours\n`;
    expect(() => withLog(log('§') + conflict)).toThrow('merge conflict');
    expect(said(withLog(log('2.0.0') + conflict))).toEqual([expect.stringContaining('stops at')]);
    const unread = [
      { file: { path: 'NEWS.md', realPath: '/lamp/NEWS.md', text: '2.3.0' }, fault: new BumpError('syntax', 'is odd') },
    ];
    expect(() => withLog('', { packages: { '': { unread } } })).toThrow('is odd');
  });
});

describe('what history cannot show', () => {
  const gaps = (more) => afterReleases({ VERSION: '«firm §»' }, more).gaps.map(({ message }) => message);
  test.each([
    [{}, undefined],
    [{ evidence: { trees: undefined }, repository: { isShallow: true } }, 'shallow clone'],
    [{ evidence: { lacksOldFiles: true }, repository: { isPartial: true } }, 'partial clone'],
    [{ evidence: { trees: undefined } }, 'git fsck'],
    [{ evidence: { trees: undefined }, repository: { head: undefined } }, undefined],
    [{ evidence: { trees: undefined }, packages: { '': { isFound: false } } }, undefined],
    [{ evidence: { oversized: ['big.h'] } }, 'big.h: holds the version'],
  ])('%j', (more, words) => expect(gaps(more)).toEqual(words ? [expect.stringContaining(words)] : []));

  test.each([true, false])('a repository that git cannot open is told of, if the files were found: %s', (isFound) => {
    const evidence = {
      repository: undefined,
      declarationLog: undefined,
      trees: undefined,
      failure: { code: 'git', message: 'git is gone' },
    };
    const { notices, repository } = afterReleases({ VERSION: '«firm §»' }, { evidence, packages: { '': { isFound } } });
    expect([notices.map(({ message }) => message), repository.code]).toEqual([
      isFound ? ['history is not read, as git is gone'] : [],
      'git',
    ]);
  });
});

test("the history has each sibling's range, and each place's precedent", () => {
  const { history } = afterReleases({
    VERSION: '«firm §»',
    a: 'lamp «range ^§»',
    b: 'lamp «range ^2.0.0»',
    c: [null, null, null, 'lamp «range ^2.0.0»'],
    d: 'tag «precedent §»',
    e: 'tag «precedent HEAD»',
  }).groups[0];
  expect([...history.ranges.values()]).toEqual([
    { text: '^2.2.0', wasMoved: true },
    { text: '^2.0.0', wasMoved: false },
  ]);
  expect([...history.precedents]).toEqual(['/lamp/d']);
});
