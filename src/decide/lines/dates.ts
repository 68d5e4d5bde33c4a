import { type DateFormat, formatDate, parseDay } from '../../changelog/style/date-format.ts';
import { learnDateFormat } from '../../changelog/style/date-learner.ts';
import { findDate } from '../../changelog/style/date-reader.ts';
import { attempt } from '../../error.ts';
import type { Line, TrailEntry } from './line.ts';

/** A date that goes with the version. */

type Dated = Pick<Line, 'holds' | 'trail' | 'before' | 'after'>;

const DAY = 24 * 60 * 60 * 1000;
const THREE_WEEKS_AROUND = Array.from({ length: 43 }, (_, index) => index - 21);

// `appVersion: 2031.3.2` is another project's calendar version.
const AS_A_VERSION = /version["']?\s*[:=]\s*["']?$/i;

/** How a line spells its date, if its trail shows that. */
export function dateFormatOf({ holds, trail }: Dated): DateFormat | undefined {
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
