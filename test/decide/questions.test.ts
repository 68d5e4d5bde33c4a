// The questions that the rules ask, each on lines that differ in one thing.
import { expect, test } from 'vitest';
import {
  followsLevel,
  followsPart,
  holdsCurrent,
  isNewLine,
  isOwnDeclaration,
  isUpToDate,
  movedAt,
  releasesMissed,
  waitsForFinal,
} from '../../src/decide/lines/questions.ts';
import { isOlderRow, isRow } from '../../src/decide/lines/rows.ts';
import { isChance, isDependency, isFetchedEntry, wasReworded } from '../../src/decide/lines/vetoes.ts';
import { facts, RELEASES, STILL } from '../support/facts.ts';

const get = (held, more) => facts('get §', held, more);
/** What all lines like it held at each release, the newest first. */
const among = (...rows) => ({ marks: rows.map((row) => ({ alike: row.split(' ') })) });

test.each([
  [get(RELEASES), true],
  [get(RELEASES, among('2.1.1 2.1.0', '2.1.0')), false],
  [get(RELEASES, among('2.1.1 2.1.0', '2.1.0 2.1.0')), true],
  [get(RELEASES, among('2.1.1 7.0.0', '2.1.0 7.0.0')), true],
  [get(RELEASES, among('2.1.1', '7.0.0')), true],
  [get(STILL), false],
  [get(['2.1', '2.0']), false],
])('whether a line moved with the last release (%#)', (line, moved) => expect(movedAt(line, 0)).toBe(moved));

test.each([
  ['2.1.1', { current: '2.2.0-dev' }, true],
  ['2.2.0', { current: '2.2.0-dev' }, true],
  ['2.1.0', {}, false],
  ['2.1.0-rc.1', {}, false],
  ['2.2.0', {}, false],
  ['2.2.0-rc.1', {}, true],
  ['2.2.0', { current: undefined }, true],
  ['2.2.0', { form: 'named' }, true],
])('a line at %s with %j is up to date: %s', (holds, more, answer) =>
  expect(isUpToDate(get([], { holds, ...more }))).toBe(answer),
);

const SKIPPED_LAST = ['2.1.0', '2.1.0', '2.0.1', '2.0.0'];
test.each([
  [facts('wick ~> §', ['2.1.0', '2.1.0', '2.0.1']), 'minor', true],
  [facts('wick ~> §', SKIPPED_LAST), 'minor', false],
  [facts('lamp ~> §', SKIPPED_LAST), 'minor', true],
  [facts('lamp ^§', SKIPPED_LAST), 'minor', false],
  [facts('lamp ~> §', SKIPPED_LAST, { current: '2.1.0' }), 'major', false],
  [facts('lamp ~> §', ['2.1.0', '2.1.0']), 'minor', false],
  [get(['2.1.0', '2.1.0', '2.0.0', '2.0.0'], { holds: '2.1.1' }), 'minor', true],
  [get(['2.1.0', '2.1.0', '2.0.0', '2.0.0'], { holds: '2.0.0' }), 'minor', false],
])('whether a line follows a level (%#)', (line, level, answer) => expect(followsLevel(line, level)).toBe(answer));

test.each([
  [get(['2.1.0', '2.1.0', '2.0.1']), 1],
  [get(['2.1.0', '2.1.0', '2.0.0']), undefined],
  [get(RELEASES), undefined],
  [facts('get lamp@§', ['2.1.0', '2.0.1', '2.0.0', '1.9.0'], { holds: '2.0.1' }), 2],
])('how many releases a line has missed (%#)', (line, missed) => expect(releasesMissed(line)).toBe(missed));

test.each([
  ['VERSION_MINOR = §', 'named', true],
  ['LAMP_MINOR §', 'named', true],
  ['ABI_MINOR §', 'named', false],
  ['MINOR_VERSION = §', 'dotted', false],
])('%s, as a %s version, is a declaration: %s', (text, form, answer) =>
  expect(isOwnDeclaration(facts(text, [], { form }))).toBe(answer),
);

test('a line holds the current version, or with none the last release', () => {
  const answers = ['2.2.0', undefined].map((current) => holdsCurrent(get([], { current })));
  expect(answers).toEqual([false, true]);
});

test.each([
  [get([]), true],
  [get(['2.1.1']), true],
  [get(['2.1.0']), false],
  [get(['2.1.1', '2.1.0']), false],
  [{ ...get([]), trail: [] }, false],
])('whether a line is new (%#)', (line, answer) => expect(isNewLine(line)).toBe(answer));

const part = (index, held, more) =>
  facts('PART=§', held, { form: 'part', write: (version) => version.split('.')[index], ...more });
test.each([
  [part(2, ['1', '0', '1'], { current: '2.2.0' }), true],
  [part(2, ['1', '0', '1'], { current: undefined }), true],
  [part(2, ['1', '0', '1'], { holds: '7' }), false],
  [part(0, ['2', '2', '2']), false],
])('whether a number follows its part (%#)', (line, answer) => expect(followsPart(line)).toBe(answer));

const FROM_DEVELOPMENT = [
  { from: '2.1.1-dev', before: '2.1.1' },
  { from: '2.1.0', before: '2.1.0' },
];
test.each([
  [get(RELEASES), true],
  [get(['2.1.1', '2.1.0-rc.1']), false],
  [get(RELEASES, { atMoves: FROM_DEVELOPMENT }), true],
  [get(RELEASES, { atMoves: FROM_DEVELOPMENT, form: 'named' }), false],
  [get(RELEASES, { current: '2.2.0-dev', holds: '2.2.0', form: 'named' }), false],
  [facts('VERSION = "§"', RELEASES, { current: '2.2.0-dev' }), true],
])('whether a line waits for a final release (%#)', (line, answer) => expect(waitsForFinal(line)).toBe(answer));

const UNDER_THE_NAME = { paragraph: 'url: lamp,\nexact: no,\nwick ^2.1.1' };
test.each([
  [{ isLikeMoving: true, ...UNDER_THE_NAME }, false],
  [{ isLikeMoving: true }, true],
  [UNDER_THE_NAME, true],
])('a new range with %j is a dependency: %s', (more, answer) =>
  expect(isDependency(facts('wick ^§', [], more))).toBe(answer),
);

test.each([
  [{ isInManifest: true, holds: '2.1.0' }, false],
  [{ isInManifest: true }, true],
  [{ holds: '2.1.0' }, true],
])("a lock file's new entry with %j is a fetched one: %s", (more, answer) =>
  expect(isFetchedEntry(get([], { path: 'yarn.lock', ...more }))).toBe(answer),
);

test.each([
  [get(STILL), true],
  [get(STILL, { form: 'named' }), false],
  [get(STILL, { isInManifest: true }), false],
  [facts('VERSION = "§"', STILL), false],
])('whether a number that was there early is chance (%#)', (line, answer) => expect(isChance(line)).toBe(answer));

const textsAt = (...texts) => ({ marks: texts.map((text) => ({ text })) });
test.each([
  [
    facts('§ uses wick 3.2', ['2.1.0', '2.0.1'], {
      holds: '2.1.1',
      ...textsAt('2.1.0 uses wick 3.1', '2.0.1 uses wick 3.1'),
    }),
    true,
  ],
  [facts('§ uses wick 3.2', STILL, textsAt('2.1.1 uses wick 3.2', '2.1.1 uses wick 3.1')), false],
  [facts('§ uses wick 3.2', []), false],
])('whether a sentence was reworded (%#)', (line, answer) => expect(wasReworded(line)).toBe(answer));

const rows = (now, ...past) => ({ alike: now.split(' '), ...among(...past) });
test.each([
  [rows('2.1.1 2.1.0 2.0.1'), true],
  [rows('2.2.0 2.1.0 2.0.1'), true],
  [rows('2.1.1 2.1.1-rc.1 2.1.0'), true],
  [{ ...rows('2.1 2.0 1.9'), holds: '2.0' }, true],
  [rows('2.1.0 2.0.1 2.0.0'), false],
  [rows('7.0.0 2.1.0 2.0.1'), false],
  [rows('2.1.1 2.1.1 2.1.0'), false],
  [rows('2.1.1 2.1.0', '2.1.1 2.1.0', '2.1.0 2.0.1', '2.0.1'), true],
  [rows('2.1.1 2.1.0', '2.1.1 2.1.0', '2.1.0 2.1.0'), false],
  [{ ...rows('2.1.1 2.1.0 2.0.1'), isInManifest: true }, false],
  [{ ...rows('2.1.1 2.1.0 2.0.1'), path: 'yarn.lock' }, false],
  [{ ...rows('2.1.1 2.1.0 2.0.1'), holds: '41' }, false],
])('whether a line is an older row of a list (%#)', (more, answer) =>
  expect(isOlderRow(get(['2.1.0', '2.0.1'], more))).toBe(answer),
);

test.each([
  [get(RELEASES, rows('2.1.1 2.1.0', '2.1.1 2.1.0', '2.1.0')), true],
  [get(RELEASES, { ...rows('2.1.1 2.1.0', '2.1.1 2.1.0', '2.1.0'), form: 'packed' }), false],
  [get(['2.1.1'], rows('2.1.1 2.1.0', '2.1.1 2.1.0')), true],
  [get(RELEASES, rows('2.1.1 2.1.1 2.1.0', '2.1.1 2.1.1 2.1.0', '2.1.0 2.1.0')), false],
  [get(RELEASES, rows('2.1.1 2.1.0 2.0.1', '2.1.1 2.1.0 2.0.1', '2.1.0 2.1.0 2.0.1')), false],
  [get(RELEASES, rows('2.1.1 2.1.1 2.1.0 2.0.1', '2.1.1 2.1.1 2.1.0 2.0.1', '2.1.0 2.1.0 2.0.1')), true],
  [get(RELEASES.map(() => '1.9.0')), false],
])('whether a line is a row of a growing list (%#)', (line, answer) => expect(isRow(line)).toBe(answer));
