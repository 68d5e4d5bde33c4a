// What becomes of a line, from its texts at the last releases.
import { describe, expect, test } from 'vitest';
import { decided, moved, releases, said } from '../support/literal.ts';

const FIVE = ['2.0.0', '2.0.1', '2.1.0', '2.1.1', '2.2.0'];
const withFile = (texts, { path = 'about.sh', versions = FIVE, others = {}, ...more } = {}) =>
  decided({ commits: releases(versions, { VERSION: '«firm §»', [path]: texts, ...others }), ...more });
/** A line with each of these values in turn. `null` is for no such file. */
const held = (line, ...values) => values.map((value) => (value === null ? null : line.replaceAll('%', value)));
const NEW = (text) => [null, null, null, null, null, text];
const PATCHED = [...FIVE, '2.2.1'];
const README = { path: 'README.md' };

describe('a line that moves', () => {
  test.each([
    ['get lamp@§', 'get lamp@2.3.0'],
    ['get v§ or §', 'get v2.3.0 or 2.3.0'],
    ['series ¶', 'series 2.3'],
    ['file §.0', 'file 2.3.0.0'],
    ['print "§.next"', 'print "2.3.0.next"'],
    ['get "§-SNAPSHOT"', 'get "2.3.0-SNAPSHOT"'],
    [held('VERSION = (%)', '2, 0, 0', '2, 0, 1', '2, 1, 0', '2, 1, 1', '2, 2, 0'), 'VERSION = (2, 3, 0)'],
    [held('get LAMP_%', '2_0_0', '2_0_1', '2_1_0', '2_1_1', '2_2_0'), 'get LAMP_2_3_0'],
    [held('version_info = (%)', '2, 0', '2, 0', '2, 1', '2, 1', '2, 2'), 'version_info = (2, 3)'],
    [held('VERSION_NUM %', '20000', '20001', '20100', '20101', '20200'), 'VERSION_NUM 20300'],
    [held('VERSION_NUM %', '020000', '020001', '020100', '020101', '020200'), 'VERSION_NUM 020300'],
    [held('VERSION_NUM %', '2000000', '2000001', '2001000', '2001001', '2002000'), 'VERSION_NUM 2003000'],
    [
      held('VERSION_HEX %', '0x02000000', '0x02000100', '0x02010000', '0x02010100', '0x02020000'),
      'VERSION_HEX 0x02030000',
    ],
    [
      ['0 0', '0 1', '1 0', '1 1', '2 0'].map(
        (it) => `MAJOR 2\nMINOR ${it[0]}\nPATCH ${it[2]}\nBUILD 7\nMINOR ${it[0]}`,
      ),
      'MAJOR 2\nMINOR 3\nPATCH 0\nBUILD 7\nMINOR 3',
    ],
    [held('kMajor{2}\nkMinor{%}', 0, 0, 1, 1, 2), 'kMajor{2}\nkMinor{3}'],
    [held('ABI 7\nMINOR=%', 0, 0, 1, 1, 2), 'ABI 7\nMINOR=3'],
    [held('LAMP_MINOR=%', null, null, null, 1, 2), 'LAMP_MINOR=3'],
    [held('MINOR=%', null, null, 1, 1, 2), 'MINOR=3'],
    [held('versionCode %\n§', '037', '038', '039', '040', '041'), 'versionCode 042\n2.3.0'],
    ['.TH lamp "@@" "§"', '.TH lamp "2031-03-02" "2.3.0"'],
    ['v§\nmade @@\nborn 2020-01-01', 'v2.3.0\nmade 2031-03-02\nborn 2020-01-01'],
    [FIVE.map((_, index) => `v§\nseen 2020-0${index + 1}-01\nmade @@`), 'v2.3.0\nseen 2020-05-01\nmade 2031-03-02'],
    [FIVE.map((_, index) => `v§\non 2020-0${index + 1}-01\non @@`), 'v2.3.0\non 2020-05-01\non 2031-03-02'],
    ['get §\nwick 2.2.0\nmade @@', 'get 2.3.0\nwick 2.2.0\nmade 2031-03-02'],
    ['v§\n\nmade @@', 'v2.3.0\n\nmade 2031-03-02'],
    ['* v§ on @@\n* v0.5.0 on 2028-06-03', '* v2.3.0 on 2031-03-02\n* v0.5.0 on 2028-06-03'],
    [held('.TH "2030\\-0%\\-15" "§"', 1, 2, 3, 4, 5), '.TH "2031\\-03\\-02" "2.3.0"'],
    [held('§ of 2030-%', '01-15', '02-15', '03-15', '01-01', '06-04'), '2.3.0 of 2031-03-02'],
    [held('get %', '2.0.0', '2.0.0', '2.0.0', '2.0.0', '2.2.0'), 'get 2.3.0'],
    [held('get lamp@%', '2.0.0', '2.0.0', '2.0.0', '2.0.0', '2.0.0', '2.2.0'), 'get lamp@2.3.0'],
    [held('LAMP_SONAME %', '2.0.0', '2.0.0', '2.0.0', '2.0.0', '2.0.0', '2.3.0-dev'), 'LAMP_SONAME 2.3.0'],
    [held('VERSION = "%"', '2.0.0', '2.0.0', '2.0.0', '2.0.0', '2.0.0', '2.2.0'), 'VERSION = "2.3.0"'],
    [
      held('<id>lamp</id>\n<version>%</version>', '2.0.0', '2.0.0', '2.0.0', '2.0.0', '2.0.0', '2.2.0'),
      '<id>lamp</id>\n<version>2.3.0</version>',
    ],
    [held('get %', '2.0.0', '2.0.1', '2.1.0', '2.1.1', '2.1.1', '2.2.0'), 'get 2.3.0'],
    [held('get %', '2.0.0', '2.0.1', '2.1.0', '2.1.0', '2.1.0'), 'get 2.3.0'],
    [held('get %', '2.0.0', '2.0.1', '2.1.0', '2.1.1', '2.2.0', '2.3.0-rc.1'), 'get 2.3.0'],
    [NEW('VERSION = "§"'), 'VERSION = "2.3.0"'],
    [held('LAMP_VERSION = "%"', null, null, null, null, '2.2.0'), 'LAMP_VERSION = "2.3.0"'],
    [NEW('module(\n  name = "lamp",\n  version = "§",\n)'), 'module(\n  name = "lamp",\n  version = "2.3.0",\n)'],
    [NEW('LAMP_MAJOR 2\nLAMP_MINOR 2\nLAMP_PATCH 0'), 'LAMP_MAJOR 2\nLAMP_MINOR 3\nLAMP_PATCH 0'],
    [
      [...FIVE.map(() => 'one from: "§"'), 'one from: "§"\nanother lamp\nthing that comes from: "§" too'],
      'one from: "2.3.0"\nanother lamp\nthing that comes from: "2.3.0" too',
    ],
    [[...FIVE.map(() => 'get §'), 'get § (or tag §)'], 'get 2.3.0 (or tag 2.3.0)'],
    ['lamp = "«foreign §»"', 'lamp = "2.3.0"'],
    ['wick: "^§"', 'wick: "^2.3.0"'],
    [
      `began at https://example.org/commit/${'ab12'.repeat(10)}, now §`,
      `began at https://example.org/commit/${'ab12'.repeat(10)}, now 2.3.0`,
    ],
    [`${'x'.repeat(490)} §`, `${'x'.repeat(490)} 2.3.0`],
    [
      [...FIVE.slice(1).map(() => 'It has reached version §.'), 'It has reached version **v§**.'],
      'It has reached version **v2.3.0**.',
    ],
    [held('get %', '2.0.0', '2.0.1', '2.1.0', '2.1.1', '2.2.0', '2.9.0-dev'), 'get 2.3.0'],
    [
      ['0 0', '0 1', '1 0', '1 1', '2 0'].map((row) => `MAJOR 2\nMINOR ${row[0]}\nPATCH ${row[2]}\nBUILD 0\nPATCH 9`),
      'MAJOR 2\nMINOR 3\nPATCH 0\nBUILD 0\nPATCH 9',
    ],
    [
      held('WICK_MAJOR 7\nWICK_MINOR 7\nLAMP_MAJOR 2\nLAMP_MINOR %', null, null, null, null, null, 2),
      'WICK_MAJOR 7\nWICK_MINOR 7\nLAMP_MAJOR 2\nLAMP_MINOR 3',
    ],
    ['a §\nget 1.0.0\nb\nget §', 'a 2.3.0\nget 1.0.0\nb\nget 2.3.0'],
  ])('%j', (texts, after) => expect(moved(withFile(texts), '2.3.0')['about.sh']).toBe(after));

  test.each([
    ['README.md', `${'x'.repeat(900)} §`],
    ['docs/12.2.0/a.md', 'get §'],
    ['requirements.txt', 'lamp==§'],
    ['dist/lamp.js', 'get §'],
    ['dist/lamp.js', '// Generated by a build\nget §'],
    ['docs/index.html', 'Light is generated by the wick.\nget §'],
    ['demo/package-lock.json', '"../wick": {\n"version": "§"'],
    ['demo/poetry.lock', 'name = "lamp"\nversion = "§"'],
    ['Dockerfile', 'FROM lamp:§'],
    ['Dockerfile', FIVE.map((_, index) => `FROM wick@sha256:${String(index).repeat(64)}\n\nLABEL version="§"`)],
    [
      'CMakeLists.txt',
      FIVE.map((_, index) => `url wick-3.${index}.0.tgz\nsha256 ${String(index).repeat(64)}\n\nget §`),
    ],
    ['README.md', FIVE.map((_, index) => `get §\n\nsha256 ${String(index).repeat(64)}`)],
    ['README.md', FIVE.map((_, index) => `Get the release § ${index % 2 ? 'now' : 'today'}`)],
  ])('in %s: %j', (path, texts) => expect(moved(withFile(texts, { path }), '2.3.0')[path]).toContain('2.3.0'));

  test("is a pin on a sibling, if it is like that one's declaration", () => {
    const others = { 'wick/project.clj': '(defproject kit/wick-core "§"' };
    expect(moved(withFile('[kit/wick-core "«foreign §»"]', { others }), '2.3.0')['about.sh']).toBe(
      '[kit/wick-core "2.3.0"]',
    );
  });

  test('is like one in another file, if the words before both say enough', () => {
    const others = { 'a.md': 'see example.org/lamp/blob/v§/a\nat §', 'c.md': NEW('at §') };
    expect(Object.keys(moved(withFile(NEW('or example.org/lamp/blob/v§/b'), { others }), '2.3.0'))).toEqual([
      'VERSION',
      'a.md',
      'about.sh',
    ]);
  });

  test.each([
    ['0x020200', '', '0x020A00'],
    ['0x020200', '\nMASK 0xff', '0x020a00'],
    ['0x020200', '\nMASK 0xFF', '0x020A00'],
  ])('in hexadecimal, %s beside %j', (last, rest, next) => {
    const texts = held(`VERSION %${rest}`, '0x020000', '0x020001', '0x020100', '0x020101', last);
    expect(moved(withFile(texts), '2.10.0')['about.sh']).toBe(`VERSION ${next}${rest}`);
  });

  test('with the commit that moved the declaration, though there are no tags', () => {
    const commits = releases(FIVE.slice(3), { VERSION: '«firm §»', a: 'get §' }).map(({ files }) => ({ files }));
    expect(moved(decided({ commits }), '2.3.0')).toEqual({ VERSION: '2.3.0', a: 'get 2.3.0' });
  });

  test('with a bump that is not committed', () => {
    const project = decided({
      commits: releases(['2.2.0'], { VERSION: '«firm §»', a: 'get §', b: 'get §' }),
      edits: { VERSION: '«firm 2.3.0»', a: 'get 2.3.0' },
    });
    expect(moved(project, '2.4.0')).toEqual({ VERSION: '2.4.0', a: 'get 2.4.0' });
  });
});

describe('a line that stays', () => {
  test.each([
    ['// since §', 'remark'],
    ['lamp § and later', 'remark'],
    [':package-version \'(lamp . "§")', 'remark'],
    [NEW('deprecated(\n  lamp,\n  version="§",\n)'), 'remark'],
    [held('// § is %', '20000', '20001', '20100', '20101', '20200'), 'example'],
    ['wick = "«foreign §»"', 'dependency'],
    [NEW('lamp = "«foreign §»"'), 'dependency'],
    [held('wick==%', '2.0.0', '2.0.0', '2.0.0', '2.0.0', '2.2.0'), 'dependency'],
    [`${'x'.repeat(494)} §`, 'long'],
    [`url lamp-§.tgz\nsha256 ${'ab'.repeat(32)}`, 'checksum'],
    [FIVE.map((_, index) => `version §\n\nsha256 ${String(index).repeat(64)}`), 'checksum'],
    [FIVE.map((_, index) => `get §\n\nurl lamp-§.tgz for wick 3.0.0\nsha256 ${String(index).repeat(64)}`), 'checksum'],
    [NEW('url: example.org/lamp,\nfrom: "§"'), 'beside-name'],
    [held('LAMP_SONAME %', '1.0.0', '1.0.0', '1.0.0', '1.0.0', '1.0.0', '2.3.0-dev'), 'unknown'],
    [held('engine %', '2.0.0', '2.0.0', '2.0.0', '2.2.0', '2.2.0'), 'chance'],
    [held('get lamp@%/web', '2.0.0-web.1', '2.0.0-web.1', '2.0.0-web.1', '2.0.0-web.1', '2.2.0-web.2'), 'chance'],
    [held('get %', '2.0.0', '2.0.0', '2.0.0', '2.0.0', '2.0.0', '2.2.0'), 'unknown'],
    [held('upgrade from lamp %', '1.9.0', '2.0.0', '2.0.1', '2.1.0', '2.1.1'), 'unknown'],
    [held('SWIFT_VERSION = %', '2.1', '2.1', '2.0', '2.0', '2.2'), 'unknown'],
    [held('MINOR=%', null, null, null, 1, 2), 'unknown'],
    [held('MINOR=%', 0, 0, 1, 2, 2), 'unknown'],
    [held('MAJOR_OF_MINOR 0\nABI_MAJOR=%', 2, 2, 2, 2, 2), 'unknown'],
    [held('versionCode %', 1, 3, 5, 7, 9), 'unknown'],
    [NEW('get §'), 'unknown'],
    [NEW('get lamp@§'), 'beside-name'],
    [NEW('WICK_VERSION = "§"'), 'looks-declared'],
    [NEW('  version = "§",'), 'looks-declared'],
    [NEW('VERSION = "¶"'), 'unknown'],
    [NEW('API_VERSION = "§"'), 'unknown'],
    [NEW('# VERSION = "§"'), 'unknown'],
    [held('VERSION = "%"', null, null, null, '2.1.1', '2.1.1'), 'looks-declared'],
    [held('get %', '2.0.0', '2.0.1', '2.0.1', '2.0.1', '2.0.1'), 'given-up'],
  ])('%j is %s', (texts, rule) => {
    const project = withFile(texts);
    expect(moved(project, '2.3.0')).toEqual({ VERSION: '2.3.0' });
    expect(project.groups[0].verdicts.map((verdict) => verdict.rule.name)).toContain(rule);
  });

  test.each([
    ['docs/2.2.0/a.md', 'get §'],
    ['lamp-2.2-1.rockspec', 'get §'],
    ['dev-requirements.txt', 'wick==§'],
    ['docs/changelog/index.md', 'get §'],
    ['docs/index.html', '<meta name="generator" content="Doxygen">\nget § of @@'],
    ['a.lock', held('MINOR=%', 0, 0, 1, 1, 2)],
    ['Gemfile.lock', 'lamp («foreign §»)'],
    ['yarn.lock', 'wick §'],
    ['yarn.lock', held('lamp: %', '1.0.0', '2.0.0', '2.0.1', '2.1.0', '2.1.1', '2.2.0')],
    ['Dockerfile', held('FROM lamp:%', '1.0.0', '2.0.0', '2.0.1', '2.1.0', '2.1.1', '2.2.0')],
    ['tour.ipynb', held('lamp %', '2.0.0', '2.0.1', '2.1.0', '2.1.1', '2.1.1')],
    ['README.md', held('Lamp § uses Wick 3.%', 1, 2, 3, 4, 5)],
    ['README.md', held('The release § of this program is the one that is % today', 'a', 'b', 'c', 'd', 'e')],
    ['README.md', NEW('VERSION = "§"')],
    ['test/a.py', NEW('VERSION = "§"')],
    ['absent/a.sh', 'get §'],
  ])('in %s: %j', (path, texts) => expect(moved(withFile(texts, { path }), '2.3.0')).toEqual({ VERSION: '2.3.0' }));

  test.each([
    ['it has other words', [...FIVE.slice(1).map(() => 'It has reached version §.'), 'The cord is older than §.']],
    [
      'the old line is still there',
      [
        ...FIVE.slice(1).map(() => 'It has reached version §.'),
        'It has reached version 0.1.0.\nIt has reached version **§**.',
      ],
    ],
    [
      'the old line had another version',
      [...FIVE.slice(1).map(() => 'It has reached version §-rc.1.'), 'It has reached version **§**.'],
    ],
    [
      'it has two versions',
      [...FIVE.slice(1).map(() => 'It has reached version §.'), 'It has reached version **§** (3.0.0).'],
    ],
    ['it is a pair of numbers', held('version\nsize (%)', '2, 0', '2, 0', '2, 1', '2, 1', '2, 2')],
    ['it is ahead by a major version', held('get %', '2.0.0', '2.0.1', '2.1.0', '2.1.1', '2.2.0', '7.2.0-dev')],
    ['it is far ahead, and final', held('get %', '2.0.0', '2.0.1', '2.1.0', '2.1.1', '2.2.0', '2.9.0')],
  ])('is not taken for one that moves, if %s', (_, texts) =>
    expect(moved(withFile(texts), '2.3.0')).toEqual({ VERSION: '2.3.0' }),
  );

  test('has no verdict if it is no version of the project, nor a part of one', () => {
    const { verdicts } = withFile('wick 7.7.0\nWICK_MINOR 9').groups[0];
    expect(verdicts).toEqual([]);
  });

  test.each(
    [
      held('§\n\nmade 2029-0%-15', 1, 2, 3, 4, 5),
      held('§\n\nmade 2030-%', '01-15', '02-15', '03-15', '01-01', '05-15'),
      held('§\n\nappVersion: 2030.%.14', 1, 2, 3, 4, 5),
      held('§\n\nmade %', 'a', 'a', 'a', 'a', '2030-05-15'),
    ].map((texts) => [texts]),
  )("a date that was not each release's own: %j", (texts) =>
    expect(moved(withFile(texts), '2.3.0')['about.sh']).not.toContain('2031'),
  );

  test('a new declaration at a version that any manifest starts with', () => {
    const at = (path) => moved(withFile([null, 'VERSION = "§"'], { versions: ['1.0.0'], path }), '1.1.0')[path];
    expect([at('wick.py'), at('lamp/a.py')]).toEqual([undefined, 'VERSION = "1.1.0"']);
  });
});

describe('levels, labels and spellings', () => {
  const MINORS = held('get % of @@', '2.0.0', '2.0.0', '2.1.0', '2.1.0', '2.2.0');
  const SHORT = held('get %', '2.0', '2.0.1', '2.1', '2.1.1', '2.2');
  const DEV = { versions: ['2.1.0', '2.2.0-dev', '2.2.0', '2.3.0-dev'] };
  const MAJORS = { versions: ['1.0.0', '1.1.0', '2.0.0', '2.1.0'] };
  const COUNTER = held('versionCode %', 37, 38, 39, 40, 41);
  test.each([
    [MINORS, {}, '2.2.1', undefined],
    [MINORS, {}, '2.3.0', 'get 2.3.0 of 2031-03-02'],
    [MINORS, {}, '2.3.0-rc.1', undefined],
    [held('VERSION = "%"', '2.0.0', '2.0.0', '2.1.0', '2.1.0', '2.2.0'), {}, '2.3.0-rc.1', undefined],
    [held('get % of @@', '1.0.0', '1.0.0', '2.0.0', '2.0.0'), MAJORS, '2.2.0', undefined],
    [held('get %', '2.0', '2.0', '2.1', '2.1.1', '2.2'), {}, '2.2.1', undefined],
    [held('get %', '1.0.0', '1.0.0', '2.0.0', '2.0.0'), MAJORS, '2.2.0', undefined],
    [held('get %', '1.0.0', '1.0.0', '2.0.0', '2.0.0'), MAJORS, '3.0.0', 'get 3.0.0'],
    [held('get %', '2.0.0', '2.0.1', '2.1.0', '2.1.0', '2.2.0'), {}, '2.2.1', 'get 2.2.1'],
    [held('lamp ~> %', null, null, null, '2.1.0', '2.2.0'), {}, '2.2.1', undefined],
    [held('lamp ~> %', null, null, null, '2.1.1', '2.2.0', '2.2.0'), { versions: PATCHED }, '2.2.2', undefined],
    [
      held('lamp ~> %', null, null, '2.0.0', '2.1.1', '2.2.0', '2.2.0'),
      { versions: PATCHED },
      '2.3.0',
      'lamp ~> 2.3.0',
    ],
    ['lamp ~> §', {}, '2.2.1', 'lamp ~> 2.2.1'],
    [SHORT, {}, '2.3.0', 'get 2.3'],
    [SHORT, {}, '2.2.1', 'get 2.2.1'],
    ['series ¶', {}, '2.2.1', undefined],
    ['get §', {}, '2.3.0+7', 'get 2.3.0'],
    ['get §+4', {}, '2.3.0+7', 'get 2.3.0+7'],
    ['get §', {}, '2.3.0-rc.1', undefined],
    ['VERSION = "§"', {}, '2.3.0-rc.1', 'VERSION = "2.3.0-rc.1"'],
    ['get §', DEV, '2.4.0-dev', 'get 2.4.0-dev'],
    ['get §', { versions: ['2.1.0', '2.2.0-dev', '2.2.0'] }, '2.3.0-dev', 'get 2.3.0-dev'],
    [held('get %', '2.1.0', '2.1.0', '2.2.0', '2.2.0'), DEV, '2.4.0-dev', undefined],
    [held('get %', '2.1.0', '2.1.0', '2.2.0', '2.2.0'), DEV, '2.3.0', 'get 2.3.0'],
    [held('get %', '2.1.0', '2.2.0', '2.2.0', '2.3.0'), DEV, '2.4.0-dev', undefined],
    [held('VERSION = "%"', '2.1.0', '2.2.0', '2.2.0', '2.3.0'), DEV, '2.4.0-dev', 'VERSION = "2.4.0-dev"'],
    [held('VERSION = "%"', '2.1.0', '2.2.0.dev0', '2.2.0', '2.3.0.dev0'), DEV, '2.3.0-rc.1', 'VERSION = "2.3.0rc1"'],
    [held('at 2, %, 0', 1, 2, 2), { versions: ['2.1.0', '2.2.0-dev', '2.2.0'] }, '2.3.0-dev', 'at 2, 3, 0'],
    [held('at 2, %, 0', 1, 1, 2), { versions: ['2.1.0', '2.2.0-dev', '2.2.0'] }, '2.3.0-dev', undefined],
    ['version = "«read §»"', {}, '2.3.0-rc.1', 'version = "2.3.0rc1"'],
    [COUNTER, {}, '2.3.0-dev', undefined],
    [COUNTER, {}, '2.2.0', undefined],
    ['§ @@', {}, '2.3.0-rc.1', undefined],
    ['§ @@', {}, '2.2.0', undefined],
  ])('%j, %j, to %s', (texts, more, version, after) =>
    expect(moved(withFile(texts, more), version)['about.sh']).toBe(after),
  );

  test('--set keeps three numbers', () =>
    expect(moved(withFile(SHORT), '2.3.0', { isExact: true })['about.sh']).toBe('get 2.3.0'));

  test('in a project with two numbers, a declaration grows a third and a series does not', () => {
    const commits = releases(['2.1.0', '2.2.0'], { VERSION: '«firm ¶»', a: 'VERSION = "¶"', b: 'series ¶' });
    expect(moved(decided({ commits }), '2.2.1')).toEqual({ VERSION: '2.2.1', a: 'VERSION = "2.2.1"' });
  });

  test('a declaration that kept two numbers at a patch release is a series, also there', () => {
    const commits = releases(['2.1.0', '2.1.1', '2.2.0'], {
      VERSION: ['«firm 2.1»', '«firm §»', '«firm 2.2»'],
      a: 'VERSION = "¶"',
    });
    expect(moved(decided({ commits }), '2.2.1')).toEqual({ VERSION: '2.2.1' });
  });

  test('a date stays in a file whose version the last release did not change', () =>
    expect(moved(withFile('wick 2.2.0\nmade @@'), '2.3.0')).toEqual({ VERSION: '2.3.0' }));

  test('a date whose order cannot be told is refused', () => {
    const project = withFile(held('§ of 0%/01/2030', 1, 2, 3, 4, 5));
    expect(() => moved(project, '2.3.0')).toThrow('may have the day or the month first');
  });

  test('a history that was imported on one day shows a date only beside the version', () => {
    const commits = releases(FIVE, { VERSION: '«firm §»', a: '§ of @@\n\nmade @@' }).map((commit) => ({
      ...commit,
      day: '2035-01-01',
    }));
    expect(moved(decided({ commits }), '2.3.0').a).toBe('2.3.0 of 2031-03-02\n\nmade 2030-05-15');
  });
});

describe('a list that grows with each release', () => {
  const grown = (row, join = '\n') =>
    FIVE.map((_, count) =>
      FIVE.slice(0, count + 1)
        .map(row)
        .reverse()
        .join(join),
    );
  const rows = grown((version, index) => `<release version="${version}" date="2030-0${index + 1}-15"/>`);

  test('gets a row on top, and its newest keeps its date', () => {
    expect(moved(withFile(rows), '2.3.0')['about.sh']).toBe(`<release version="2.3.0" date="2031-03-02"/>\n${rows[4]}`);
    expect(said(withFile(rows), '2.3.0')).toEqual([]);
  });

  test.each([',\n', '\n'])('or at its end, after %j', (join) => {
    const texts = FIVE.map((_, count) =>
      FIVE.slice(0, count + 1)
        .map((version) => `  "${version}"`)
        .join(join),
    );
    expect(moved(withFile(texts), '2.3.0')['about.sh']).toBe(`${texts[4]}${join}  "2.3.0"`);
  });

  test("gets a row with another thing's version as it is", () => {
    const texts = grown((version) => `got ${version} for wick 7.0`);
    expect(moved(withFile(texts), '2.3.0')['about.sh']).toBe(`got 2.3.0 for wick 7.0\n${texts[4]}`);
  });

  test('of series gets a row only at a minor release', () => {
    const texts = ['2.0', '2.0', '2.1\ndocs 2.0', '2.1\ndocs 2.0', '2.2\ndocs 2.1\ndocs 2.0'].map((it) => `docs ${it}`);
    expect(['2.3.0', '2.2.1'].map((version) => moved(withFile(texts), version)['about.sh'])).toEqual([
      `docs 2.3\n${texts[4]}`,
      undefined,
    ]);
  });

  test('gets none for a pre-release, nor a second for one release', () => {
    expect(moved(withFile(rows), '2.3.0-rc.1')['about.sh']).toBeUndefined();
    const written = grown((version) => `got ${version}`);
    expect(moved(withFile([...written, `got 2.3.0\n${written[4]}`]), '2.3.0')['about.sh']).toBeUndefined();
  });

  const worded = grown((version, index) => `got ${version} with ${'abcde'[index]}`);
  test.each([
    ['rows that differ in more', worded, {}],
    [
      'a window on the last three',
      FIVE.map((_, count) =>
        ['1.8.0', '1.9.0', ...FIVE]
          .slice(count, count + 3)
          .reverse()
          .map((it) => `got ${it}`)
          .join('\n'),
      ),
      {},
    ],
    ['dates that cannot be read', grown((version, index) => `got ${version} on 0${index + 1}/01/2030`), {}],
    ['release notes', grown((version) => `got ${version}`), { path: 'docs/changelog/a.md' }],
    ['rows with hyphens', grown((version) => `got ${version.replaceAll('.', '-')}`), {}],
  ])('with %s gets a warning', (_, texts, more) => {
    const project = withFile(texts, more);
    expect(moved(project, '2.3.0')).toEqual({ VERSION: '2.3.0' });
    expect(said(project, '2.3.0')).toEqual([expect.stringMatching(/^warning: \S+:1: gets a row with each release/)]);
    expect(said(project, '2.3.0-rc.1')).toEqual([]);
  });

  test.each([
    ['it has the row', [...worded, `got 2.3.0 with f\n${worded[4]}`], {}],
    ['it has the row in other words', [...worded, `new: 2.3\n${worded[4]}`], {}],
    ['it is a test', worded, { path: 'test/a.txt' }],
    ['it has skipped a release', worded.map((text) => text.replace(/got 2\.1\.0.*\n/, '')), {}],
  ])('and none if %s', (_, texts, more) => expect(said(withFile(texts, more), '2.3.0')).toEqual([]));

  test('keeps a heading though an upgrade notice has its shape', () => {
    const texts = grown((version) => `= ${version} =\nWork.`).map((text) => `${text}\n\nNotice\n= § =`);
    expect(moved(withFile(texts), '2.3.0')['about.sh'] ?? texts[4]).toMatch(/^= 2\.2\.0 =/);
  });
});

describe('what the user hears of a line', () => {
  test.each([
    ['get §', {}, '2.3.0', undefined],
    [
      held('get %', '2.0.0', '2.0.1', '2.1.0', '2.1.1', '2.1.1'),
      {},
      '2.3.0',
      /^note: about.sh:1: followed the releases, but missed the last one or two, and is/,
    ],
    [held('get %', '2.0.0', '2.0.1', '2.1.0', '2.1.1', '2.1.1'), {}, '2.3.0-rc.1', undefined],
    [held('get lamp@%', '1.9.0', '2.0.0', '2.0.1', '2.1.0', '2.1.0'), README, '2.3.0', /^note: README.md:1: followed/],
    [held('get lamp@%', '1.9.0', '1.9.0', '2.0.0', '2.0.1', '2.1.1'), README, '2.3.0', /^note: README.md:1: followed/],
    [held('get lamp@%', '2.0.1', '2.0.0', '2.1.1', '2.0.0', '2.0.1'), README, '2.3.0', undefined],
    [held('get lamp@%', '1.9.0', '1.9.0', '1.9.0', '2.0.1', '2.1.1'), README, '2.3.0', undefined],
    [held('get lamp ^%', '1.9.0', '2.0.0', '2.0.1', '2.1.0', '2.1.0'), README, '2.3.0', undefined],
    [held('get ^%', '2.0.0', '2.0.1', '2.1.0', '2.1.1', '2.1.1'), {}, '2.3.0', undefined],
    [held('swift %', '2.0', '2.0', '2.1', '2.1', '2.1'), {}, '2.3.0', undefined],
    [held('lamp %', '2.0', '2.0', '2.1', '2.1', '2.1'), {}, '2.3.0', /^note: about.sh:1: followed/],
    [held('go %', '2.0.0', '2.0.1', '2.1.0', '2.1.1', '2.1.1'), { path: '.github/a.yml' }, '2.3.0', undefined],
    [
      held('get %', '2.0.0', '2.0.1', '2.0.1', '2.0.1', '2.0.1'),
      {},
      '2.3.0',
      /^warning: about.sh:1: followed .* three or more, so it stays/,
    ],
    [NEW('WICK_VERSION = "§"'), { path: 'vendor/a.py' }, '2.3.0', undefined],
    [
      'get §',
      { path: 'absent/a' },
      '2.3.0',
      /^warning: absent\/a:1: holds the version, but is outside the sparse checkout/,
    ],
    ['Version: §', { path: 'lamp.spec' }, '2.3.0-rc.1', /^note: lamp.spec:1: takes no label/],
    ['Version: §', { path: 'lamp.spec' }, '2.3.0', undefined],
    ['// since §', { path: 'absent/a' }, '2.3.0', undefined],
  ])('%j, %j, at %s', (texts, more, version, words) => {
    expect(said(withFile(texts, more), version)).toEqual(words ? [expect.stringMatching(words)] : []);
  });
});

test.each([
  ['2.2.2', undefined],
  ['2.3.0', 'lamp ~> 2.3.0'],
])('a line of minor releases that was raised to a patch by hand does not go back at %s', (version, text) => {
  const texts = held('lamp ~> %', '2.0.0', '2.0.0', '2.1.0', '2.1.0', '2.2.0', '2.2.0', '2.2.1');
  expect(moved(withFile(texts, { versions: PATCHED }), version)['about.sh']).toBe(text);
});

test.each([
  ['lamp ~> §', 'lamp ~> 2.2.1'],
  ['lamp ~> ¶', undefined],
])('%s moves at the first patch only if it has a place for one', (line, text) => {
  expect(moved(withFile(line, { versions: ['2.0.0', '2.1.0', '2.2.0'] }), '2.2.1')['about.sh']).toBe(text);
});

test.each([
  ['LAMP_MINOR %\nLAMP_PATCH 0', 'LAMP_MINOR 2\nLAMP_PATCH 1'],
  ['LAMP_MINOR %\nSO_PATCH 0', undefined],
])('a patch number that was always 0 moves with the minor number of its name: %j', (text, after) => {
  const project = withFile(held(text, 0, 1, 2), { versions: ['2.0.0', '2.1.0', '2.2.0'] });
  expect(moved(project, '2.2.1')['about.sh']).toBe(after);
});

test('a new number beside a part that moves has no trail, and stays', () => {
  const texts = [...held('MINOR=%', 0, 0, 1, 1, 2), 'MINOR=2\nPATCH=0'];
  expect(moved(withFile(texts), '2.2.1')['about.sh']).toBeUndefined();
});

test("a dependency's commit elsewhere in the file holds no line back", () => {
  const texts = FIVE.map((_, index) => `PROJECT_VERSION = §\n\ndep_wick = git wick ${String(index).repeat(40)}`);
  expect(moved(withFile(texts), '2.3.0')['about.sh']).toMatch(/^PROJECT_VERSION = 2.3.0\n/);
});

test.each([
  ['// |_| |_|', '// |_| |_|', true],
  ['// |_| |_|', '// wick', false],
  ['', '', false],
])('a new file with the banner of the others moves: below %j and %j it is %s', (above, ownAbove, moves) => {
  const project = withFile(`${above}\n// version §`, { others: { 'new.h': NEW(`${ownAbove}\n// version §`) } });
  expect('new.h' in moved(project, '2.3.0')).toBe(moves);
});

test('a new line with an older release does not move with a line that lags', () => {
  const lagging = held('get lamp@%', '2.0.0', '2.0.1', '2.1.0', '2.1.1', '2.1.1');
  const project = withFile([...lagging, 'get lamp@2.1.1\nthe hum came with lamp@2.1.1, sadly']);
  expect(moved(project, '2.3.0')['about.sh']).toBe('get lamp@2.3.0\nthe hum came with lamp@2.1.1, sadly');
});
