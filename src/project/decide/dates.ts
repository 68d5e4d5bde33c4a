import { type DateFormat, formatDate, parseDay } from '../../changelog/style/date-format.ts';
import { learnDateFormat } from '../../changelog/style/date-learner.ts';
import { findDate } from '../../changelog/style/date-reader.ts';
import { attempt } from '../../error.ts';
import type { Line } from '../evidence.ts';

/** A date that goes with the version. */

type Dated = Pick<Line, 'holds' | 'trail' | 'before' | 'after'>;

const DAY = 24 * 60 * 60 * 1000;
const THREE_WEEKS_AROUND = Array.from({ length: 43 }, (_, index) => index - 21);

/** How a line spells its date, if its trail shows that. */
export function dateFormatOf({ holds, trail }: Dated): DateFormat | undefined {
  const date = findDate(holds);
  return date && attempt(() => learnDateFormat(date, () => trail.flatMap(({ held = '' }) => findDate(held) ?? []), 0));
}

/** Whether a date changed with the last release, and at each that it saw was near the day of that release. */
export function isReleaseDate(line: Dated): boolean {
  const [last, before] = line.trail;
  if (last?.held === undefined || before?.held === undefined || last.held === before.held) return false;
  // A history that was imported at once has no days to go by, so the date has to stand beside the version.
  if (last.day === before.day) return /\d\.\d/.test(line.before + line.after);
  const format = dateFormatOf(line);
  const isNear = ({ held, day }: typeof last): boolean =>
    !format ||
    THREE_WEEKS_AROUND.some((days) => formatDate(new Date(parseDay(day).getTime() + days * DAY), format) === held);
  return isNear(last) && (isNear(before) || /\d\.\d/.test(line.before + line.after));
}
