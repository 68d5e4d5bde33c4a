import { describe, expect, test } from 'vitest';
import { RULES, ruleFor } from '../../src/decide/lines/rules.ts';
import { DAYS, facts, RELEASES, STILL } from '../support/facts.ts';

const GROWING = { alike: RELEASES, marks: RELEASES.map((_, at) => ({ alike: RELEASES.slice(at) })) };
const LATE = [...RELEASES.slice(1), '1.8.0'];
const MINORS = ['2.1.0', '2.1.0', '2.0.0', '2.0.0', '1.9.0'];
const MAJORS = { releases: ['3.0.0', '2.1.0', '2.0.0'], current: '3.0.0' };
const majors = (held: string[]) => ({
  ...facts('get §', held, MAJORS),
  trail: MAJORS.releases.map((release, at) => ({ release, held: held[at] })),
});
const SENTENCE = 'The newest release of this program is §, and it works with Wick';

const COMPARISON = 'Version § is the same as 2.0.0 but for a fix of the hum';
const HASH = 'ab'.repeat(20);
const README = { path: 'README.md' };

/** For each rule: the lines that it decides, and lines much like them that it must leave. */
const CASES = {
  remark: [
    [
      facts('// since §'),
      facts('Prior to §, a lamp hummed.'),
      facts('It hummed until lamp §.'),
      facts('// Fixed in v§'),
      facts('Extended for cords in version §.'),
      facts('After v§ it is quiet.'),
      facts('Version § introduces a dimmer.'),
      facts('// `lamp@§` [removed][1] the hum.'),
      facts('From § onwards, it is quiet.'),
      facts('lamp § and later'),
      facts('needs lamp §+.'),
      facts('Starting with my-own-lamp §'),
      facts('## Upgrading to `§`'),
      facts(COMPARISON, ['2.1.1', '2.1.0'], README),
    ],
    [
      facts('// this is §'),
      facts(COMPARISON, RELEASES, README),
      facts(COMPARISON, ['2.1.1', '2.1.0']),
      facts('§ or 2.0.0', [], README),
      facts(`${SENTENCE} 7.0.0`, [], README),
    ],
  ],
  example: [[facts('// § is 20101')], [facts('// § is 12345'), facts('say("§", 20101)')]],
  'own-file': [
    [
      facts('get §', RELEASES, { path: 'docs/2.1.1/a.md' }),
      facts('WINVER=§', [], { path: 'lamp-2.1.1-1.rockspec', form: 'packed' }),
      facts('get §', RELEASES, { path: 'lamp-2.1-4.rockspec' }),
    ],
    [facts('get §', RELEASES, { path: 'docs/2.0/a.md' })],
  ],
  dependency: [
    [
      facts('wick §', RELEASES, { isForeign: true }),
      facts('§', RELEASES, { path: '.swift-version' }),
      facts('lamp==§', LATE, { path: 'requirements.txt', holds: '2.1.1' }),
      facts('  - uses: kit/wick@v§', RELEASES, { path: '.github/workflows/a.yml' }),
      facts("wick: '^§'", ['2.1.1', '2.1.0', '2.1.0']),
      facts('wick §', ['2.1.1', '2.1.0', '2.1.0'], { isForeign: true, isLikeMoving: true }),
    ],
    [
      facts('  - uses: kit/lamp@v§', RELEASES, { path: '.github/workflows/a.yml' }),
      facts("wick: '^§'"),
      facts('wick §', RELEASES, { isForeign: true, isLikeMoving: true }),
    ],
  ],
  fetched: [
    [facts('lamp: §', LATE, { path: 'yarn.lock', holds: '2.1.1' })],
    [facts('lamp: §', RELEASES, { path: 'yarn.lock' })],
  ],
  built: [
    [facts('lamp §', LATE, { path: 'dist/a.js', holds: '2.1.1' })],
    [facts('lamp §', RELEASES, { path: 'dist/a.js' })],
  ],
  generated: [[facts('lamp §', RELEASES, { isGenerated: true })], [facts('lamp §')]],
  long: [[facts(`${'x'.repeat(500)} §`)], [facts(`${'x'.repeat(500)} §`, RELEASES, { path: 'README.md' })]],
  chance: [[facts('engine §', ['2.1.1', '2.1.1', '2.0.1'])], [facts('lamp §', ['2.1.1', '2.1.1', '2.0.1'])]],
  part: [
    [facts('PATCH=§', ['1', '0', '1'], { form: 'part', write: (version) => version.at(-1) })],
    [facts('PATCH=§', ['1', '1', '1'], { form: 'part', write: (version) => version.at(-1) })],
  ],
  'like-another': [[facts('get §', [], { isLikeMoving: true })], [facts('get §', STILL, { isLikeMoving: true })]],
  'new-declaration': [
    [
      facts('VERSION = "§"', []),
      facts('§', [], { path: '.version' }),
      facts("string = +'§'", [], { path: 'lib/lamp/version.rb' }),
    ],
    [
      facts('WICK_VERSION = "§"', []),
      facts('VERSION = "§"', STILL),
      facts('# §', [], { path: 'version.rb' }),
      facts('§', [], { path: 'vendor/version.rb' }),
      facts('§', [], { path: 'docs/version.md' }),
    ],
  ],
  published: [
    [facts('FROM lamp:§', LATE, { path: 'Dockerfile', holds: '2.1.1' })],
    [facts('FROM lamp:§', RELEASES, { path: 'Dockerfile' })],
  ],
  checksum: [
    [
      facts('url lamp-§.tgz', RELEASES, { paragraph: `sha256 ${'ab'.repeat(32)}` }),
      facts('get §', RELEASES, { hasNewChecksum: true }),
      facts(`fail("${HASH} §")`, STILL),
      facts(`fail("${HASH} §")`, RELEASES, { marks: [{}, { text: `fail("${'cd'.repeat(20)} 2.1.0")` }] }),
    ],
    [facts('url lamp-§.tgz'), facts(`fail("${HASH} §")`)],
  ],
  row: [
    [
      facts('<release version="§"/>', STILL, GROWING),
      facts(
        '<release version="§"/>',
        RELEASES.map(() => '1.9.0'),
        GROWING,
      ),
    ],
    [facts('<release version="§"/>')],
  ],
  notes: [
    [facts('get §', RELEASES, { path: 'docs/CHANGELOG.md' })],
    [facts('get §', RELEASES, { path: 'docs/use.md' })],
  ],
  reworded: [
    [
      facts(`${SENTENCE} 1.2.`, RELEASES, {
        path: 'README.md',
        marks: [{}, { text: `${SENTENCE.replace('§', '2.1.0')} 1.1.` }],
      }),
      facts('lamp § uses wick 3.2', LATE, {
        path: 'README.md',
        holds: '2.1.1',
        marks: [{ text: 'lamp 2.1.0 uses wick 3.1' }],
      }),
    ],
    [facts(`${SENTENCE} 1.2.`, RELEASES, { path: 'README.md' })],
  ],
  counter: [
    [facts('versionCode §', ['41', '40'], { form: 'counter' })],
    [facts('versionCode §', ['45', '40'], { form: 'counter' })],
  ],
  date: [
    [facts('date: §', DAYS, { form: 'date' })],
    [facts('date: §', ['2022-01-01', '2021-01-01'], { form: 'date' })],
  ],
  major: [[majors(['3.0.0', '2.0.0', '2.0.0'])], [majors(['3.0.0', '2.1.0', '2.0.0'])]],
  minor: [
    [
      facts('get §', MINORS),
      facts('lamp ~> §', ['2.1.0', '2.0.0', '2.0.0']),
      facts('lamp ~> §', ['2.1.0', '2.1.0', '2.0.0'].concat('1.9.0', '1.9.0')),
    ],
    [facts('get §', ['2.1.0', '2.1.0', '2.0.1', '2.0.0'])],
  ],
  follows: [[facts('get §')], [facts('get §', STILL), facts('get §', ['2.1.1'])]],
  'older-row': [
    [facts('get §', ['2.0.1', '2.0.1', '2.0.1', '2.0.0'], { alike: ['2.1.1', '2.1.0', '2.0.1'] })],
    [facts('get §', ['2.0.1', '2.0.1', '2.0.1', '2.0.0'], { alike: ['2.1.1', '2.0.1'] })],
  ],
  'moved-last': [
    [facts('get §', ['2.1.1', '2.0.1', '2.0.1'])],
    [facts('get §', ['2.1.1', '0.3.0', '0.3.0']), { ...majors(['3.0', '2.1', '1.0']), before: 'SWIFT_VERSION = ' }],
  ],
  'fixed-late': [
    [
      facts('get lamp@§', LATE, { holds: '2.1.1' }),
      facts('get §', ['2.1.0', ...RELEASES.slice(1)], { holds: '2.1.1' }),
    ],
    [facts('get wick@§', LATE, { holds: '2.1.1' })],
  ],
  lags: [
    [facts('get §', ['2.0.1', '2.0.1', '2.0.1', '2.0.0']), facts('get lamp@§', ['2.0.1', ...LATE.slice(1)])],
    [
      facts('upgrade from lamp §', LATE),
      facts('get §', ['2.0.1', '2.0.1', '2.0.1']),
      facts('lamp ^§', ['2.0.1', '2.0.1', '2.0.1', '2.0.0']),
      facts('name: Swift §', ['2.0.1', '2.0.1', '2.0.1', '2.0.0'], { path: '.github/a.yml' }),
    ],
  ],
  'given-up': [
    [facts('get §', ['2.0.0', '2.0.0', '2.0.0', '2.0.0', '1.9.0'])],
    [
      facts(
        'get §',
        RELEASES.map(() => '2.0.0'),
      ),
    ],
  ],
  'looks-declared': [
    [facts('WICK_VERSION = "§"', []), facts('VERSION = "§"', ['2.0.0', '2.0.0', '2.0.0', '2.0.0'])],
    [facts('API_VERSION = "§"', []), facts('VERSION = "§"', [], { path: 'vendor/a.py' })],
  ],
  'beside-name': [
    [facts('get lamp@§', [])],
    [facts('get wick@§', []), facts('get lamp-shade@§', []), facts('lamp §', [], { form: 'separated' })],
  ],
};

describe.each(RULES)('the rule $name', (rule) => {
  const [fires, spares] = CASES[rule.name];
  const others = RULES.filter((it) => it !== rule);

  test.each(fires)('decides $text', (line) => expect(ruleFor(line).name).toBe(rule.name));
  test.each(spares)('leaves $text', (line) => expect(rule.holds(line)).toBe(false));
  test('is missed when it is switched off', () => {
    expect(fires.map((line) => ruleFor(line, others).says)).not.toContain(rule.says);
  });
});

const NAMED = { form: 'named' };
test.each([
  [
    facts('versionCode §', ['41'], { form: 'counter', atMoves: [{ to: '2.1.1', before: '40', after: '41' }] }),
    'counter',
  ],
  [
    facts('versionCode §', [], { form: 'counter', atMoves: [{ to: '2.2.0-dev', before: '40', after: '41' }] }),
    'unknown',
  ],
  [facts('made §', DAYS, { form: 'date', path: 'dist/a.js' }), 'date'],
  [facts('versionCode §', ['41', '40'], { form: 'counter', path: 'dist/a.js' }), 'counter'],
  [facts('PATCH=§', ['1', '0', '1'], { form: 'part', path: 'dist/a.js', write: (version) => version.at(-1) }), 'part'],
  [facts('WICK_VERSION = §', ['2.1.1', '2.0.1', '2.0.1']), 'moved-last'],
  [facts('WICK_VERSION = §', ['2.1', '2.1', '2.0', '2.0', '1.9'], { form: 'separated' }), 'minor'],
  [facts('WICK_VERSION = §', ['2.1', '2.1', '2.0', '2.0', '1.9']), 'follows'],
  [facts('series §', ['2.1', '2.1', '2.0', '2.0', '1.9']), 'minor'],
  [facts('get §', ['2.1.0', '2.1.0', '2.0.1', '2.0.1'], { holds: '2.1.1' }), 'unknown'],
  [facts('get §', STILL.slice(0, 1), { isBesideMoving: true }), 'unknown'],
  [facts('VERSION = "§"', [], { isInManifest: true }), 'looks-declared'],
  [facts('VERSION = "§"', [], { holds: '2.1', current: '2.1' }), 'looks-declared'],
  [facts('LAMP_MINOR §', STILL, NAMED), 'looks-declared'],
  [facts('WICK_MINOR §', STILL, NAMED), 'unknown'],
  [facts('WICK_VERSION = "§"', ['2.0.0', '2.0.0', '2.0.0', '2.0.0']), 'unknown'],
  [facts('VERSION = "§"', ['2.0', '2.0', '2.0', '2.0']), 'unknown'],
  [facts('VERSION = "§"', ['0.3.0', '0.3.0'], { current: undefined }), 'unknown'],
  [facts('VERSION = "§"', ['1.9.0', '1.9.0'], { current: undefined }), 'looks-declared'],
  [facts('VERSION = "§"', ['1.9.0', '1.9.0']), 'unknown'],
  [facts('VERSION = "§"', ['1.0.0', '1.0.0'], { current: undefined, releases: [...RELEASES, '1.0.0'] }), 'unknown'],
])('$text is decided by the rule that is meant (%#)', (line, rule) => expect(ruleFor(line).name).toBe(rule));
