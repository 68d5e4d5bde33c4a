// Finding a line, or a date, in an older text.
import { describe, expect, test } from 'vitest';
import { dateIn, datesIn, isReleaseDate } from '../../src/decide/lines/dates.ts';
import { DOTTED } from '../../src/decide/lines/mentions.ts';
import { anchorOf, trace, traceReworded } from '../../src/decide/lines/trace.ts';

/** A text in which `»` stands before the version that is looked for. */
const marked = (text) => [{ text: text.replace('»', '') }, { start: text.indexOf('»'), end: text.indexOf('»') + 5 }];
const isLikely = ({ written }) => written === '1.1.0';

test('an anchor is the last few words, without spaces or a v', () =>
  expect(anchorOf('To begin, npm install lamp@v')).toBe(',npminstalllamp@'));

test.each([
  ['the only line alike', 'get »1.2.0 now', 'get 1.1.0 today', '1.1.0'],
  ['the one with its shape', 'get »1.2.0 now', 'get 7.0.0 today\nget 1.0.0 now', '1.0.0'],
  ['the one below the same line', 'lamp\nget »1.2.0', 'wick\nget 7.0.0\nlamp\nget 1.0.0', '1.0.0'],
  ['the one in its place', 'a\nget 7.0.0\na\nget »1.2.0', 'a\nget 6.0.0\na\nget 1.0.0', '1.0.0'],
  ['the likely one of more copies', 'a\nget »1.2.0', 'a\nget 6.0.0\na\nget 1.1.0', '1.1.0'],
  ['else the first of them', 'a\nget »1.2.0', 'a\nget 6.0.0\na\nget 1.0.0', '6.0.0'],
  ['a copy below another line', 'a\nget 1.2.0\nb\nget »1.2.0', 'a\nget 1.1.0', '1.1.0'],
  ['a terse copy below the same line', 'a\nversion 1.2.0\na\nversion »1.2.0', 'a\nversion 1.1.0', '1.1.0'],
  ['no terse copy below another line', 'a\nversion 1.2.0\nb\nversion »1.2.0', 'a\nversion 1.1.0', undefined],
  ['none of several with other shapes', 'get »1.2.0 now', 'get 1.1.0 here\nget 1.1.0 there', undefined],
  [
    'none that is still there under its own shape',
    'get »1.2.0 now\nget 7.0.0 here',
    'get 7.0.0 here\nget 1.1.0 there',
    undefined,
  ],
  ['none with other words before it', 'get »1.2.0', 'put 1.1.0', undefined],
  ['none on a very long line', 'get »1.2.0', `get 1.1.0 ${'x'.repeat(2000)}`, undefined],
  ['one far down a long text', 'get »1.2.0', `${'x\n'.repeat(1500)}get 1.1.0`, '1.1.0'],
])('a line was %s', (_, today, older, written) =>
  expect(trace(...marked(today), DOTTED, { text: older }, isLikely)?.written).toBe(written),
);

test.each([
  ['one two three four five: 1.1.0', '1.1.0'],
  ['one two three four seven 1.1.0', '1.1.0'],
  ['one two six seven eight 1.1.0', undefined],
  ['one two 1.1.0', undefined],
  [`${'wick 1.1.0\n'.repeat(50)}one two three four five: 1.1.0`, undefined],
])('a reworded line was %j: %s', (older, written) => {
  const [today, span] = marked('one two three four five is »1.2.0');
  expect(traceReworded(today, span, { text: older }, '1.1.0')?.written).toBe(written);
});

describe('a date', () => {
  test.each([
    ['2031-03-02', '2031-03-02'],
    ['lamp 1.2.3 of 2 March 2031', '2 March 2031'],
    ['.TH "2031\\-03\\-02"', '2031\\-03\\-02'],
    ['lamp 12.10.11', undefined],
  ])('in %j is %j', (line, text) => {
    const date = dateIn(line);
    expect(date && line.slice(date.start, date.end)).toBe(text);
  });

  test.each([
    ['a 2031-03-02\nb 2030-01-15', '', 2],
    ['a 2031-03-02\nb 2030-01-15', 'b 2030-01-15', 1],
    ['2031-03-02 and 2030-01-15', '', 1],
    [`2031-03-02 ${'x'.repeat(190)}`, '', 0],
    ['2031-03-02\n'.repeat(300), '', 200],
  ])('is looked for on the short, new lines (%#)', (text, older, count) =>
    expect(datesIn(text, older)).toHaveLength(count),
  );

  const DAYS = ['2030-09-15', '2030-05-15', '2030-01-15'];
  test.each([
    [DAYS, true],
    [['2030-09-15', '2030-09-15', '2030-01-15'], false],
    [[undefined, '2030-05-15'], false],
    [['2030-09-15', undefined], false],
    [['2030-09-15', '2030-09-15', '2030-09-15'], false],
    [[], false],
  ])("that was %j is the release's: %s", (held, answer) => {
    const trail = held.map((date, index) => ({ held: date, day: DAYS[index] }));
    expect(isReleaseDate({ holds: '2030-09-15', trail, before: 'lamp 1.2.0 ', after: '' })).toBe(answer);
  });
});
