import { type DateFormat, formatDate, parseDay } from '../../changelog/style/date-format.ts';
import { learnDateFormat } from '../../changelog/style/date-learner.ts';
import { findDate, type WrittenDate } from '../../changelog/style/date-reader.ts';
import { attempt } from '../../error.ts';
import { firstOfEach, memoize } from '../../lists.ts';
import { type Span, slice, spanOf } from '../../text/edits.ts';
import { lineAround } from '../../text/lines.ts';
import type { Line, TrailEntry } from './line.ts';

/** A date that goes with the version. */

type Dated = Pick<Line, 'holds' | 'trail' | 'before' | 'after'>;

const DAY = 24 * 60 * 60 * 1000;
const THREE_WEEKS_AROUND = Array.from({ length: 43 }, (_, index) => index - 21);

// `appVersion: 2031.3.2` is another project's calendar version.
const AS_A_VERSION = /version["']?\s*[:=]\s*["']?$/i;

const YEAR = /(?<!\d)(?:19|20)\d\d(?!\d)/g;
// `1.2.0`, but neither `2031.3.2` nor `2.3.2031`.
const VERSION_THAT_IS_NO_DATE = /(?<![\d.])(?!(19|20)\d\d\.)\d+\.\d+\.(?!(19|20)\d\d\b)\d+/g;
// `2031\-03\-02`, as man pages and regular expressions have it.
const ESCAPED_DATE = /(?:19|20)\d\d\\[-./]\d\d\\[-./]\d\d/;
// More, or longer, lines with a year are data.
const MAX_DATED_LINES = 200;
const MAX_DATED_LINE = 200;

export const withoutEscapes = (date: string): string => date.replaceAll('\\', '');

/** The date in a line, whatever versions stand beside it. */
export const dateIn = memoize((line: string): WrittenDate | undefined => {
  const escaped = ESCAPED_DATE.exec(line);
  const date = escaped && findDate(withoutEscapes(escaped[0]));
  if (date) return { ...date, ...spanOf(escaped) };
  if (line.search(YEAR) < 0) return undefined;
  return findDate(line.replace(VERSION_THAT_IS_NO_DATE, ({ length }) => '#'.repeat(length)));
});

/** The dates on the lines that an older text does not have. */
export function datesIn(text: string, older: string): Span[] {
  const withYear = Array.from(text.matchAll(YEAR), ({ index }) => lineAround(text, index));
  return firstOfEach(withYear, ({ start }) => start)
    .slice(0, MAX_DATED_LINES)
    .flatMap((span) => {
      const line = slice(text, span);
      const date = line.length > MAX_DATED_LINE || older.includes(line) ? undefined : dateIn(line);
      return date ? { start: span.start + date.start, end: span.start + date.end } : [];
    });
}

/** How a line spells its date, if its trail shows that. */
export function dateFormatOf({ holds, trail }: Pick<Line, 'holds' | 'trail'>): DateFormat | undefined {
  const date = findDate(holds);
  return date && attempt(() => learnDateFormat(date, () => trail.flatMap(({ held = '' }) => findDate(held) ?? []), 0));
}

/** Whether a date changed with a release, and at each since was near the day of that release. */
export function isReleaseDate(line: Dated): boolean {
  const [last] = line.trail;
  // Two releases may share a day, or the month that is all that a line gives.
  const before = line.trail.find(({ held }) => held !== last?.held);
  if (last?.held === undefined || before?.held === undefined || AS_A_VERSION.test(line.before)) return false;
  const isBesideVersion = /\d\.\d/.test(line.before + line.after);
  // A history that was imported at once has no days to go by.
  if (last.day === before.day) return isBesideVersion;
  const format = dateFormatOf(line);
  const isNear = ({ held, day }: TrailEntry): boolean =>
    !format ||
    THREE_WEEKS_AROUND.some((days) => formatDate(new Date(parseDay(day).getTime() + days * DAY), format) === held);
  const sinceChange = line.trail.slice(0, line.trail.indexOf(before));
  return sinceChange.every(isNear) && (isNear(before) || isBesideVersion);
}
