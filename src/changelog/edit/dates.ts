import { BumpError } from '../../error.ts';
import { applyEdits, replace, slice } from '../../text/edits.ts';
import { datelineOf, dateOf } from '../model/dateline.ts';
import { type Changelog, NEAREST, type Section, wholeOf } from '../model/outline.ts';
import { formatDate, ISO_FORMAT, parseDateFormat, parseDay } from '../style/date-format.ts';
import { learnDateFormat } from '../style/date-learner.ts';
import type { WrittenDate } from '../style/date-reader.ts';
import { readSlots } from '../style/title.ts';

export interface DateOptions {
  /** The release date as `YYYY-MM-DD`. The default is today's local date. */
  date?: string;
  /** How to spell it, as in `DD/MM/YYYY`. The default is learned from the file. */
  dateFormat?: string;
}

/** The releases' dates, the nearest first. Old history is read only if those do not settle a question. */
function* datesOf(log: Changelog): Generator<WrittenDate> {
  for (let [source, index] = [log, 0]; ; index++) {
    if (index === NEAREST) source = wholeOf(log);
    const section = source.releases[index];
    if (!section) return;
    const date = dateOf(source, section);
    if (date) yield date;
  }
}

/** Whether a heading has what is likely a date, readable or not: a year, or a day and a month. */
export function looksDated({ masked, versions }: Section): boolean {
  const rest = versions.reduce((text, version) => text.replace(version, ''), masked);
  return /(?<![\d#])(19|20)\d\d(?!\d)|\d\d[-/]\d\d|\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\w*\.? \d/i.test(
    rest,
  );
}

/** Refuses where the nearest releases have dates that cannot be read, as the new one would get none. */
function checkReadable(log: Changelog): void {
  const nearest = log.releases.slice(0, 2);
  if (nearest.length === 0 || !nearest.every((section) => !dateOf(log, section) && looksDated(section))) return;
  const message = 'the date in this heading is spelled in an unknown way. Give the spelling with --date-format.';
  throw new BumpError('ambiguous-date', message, { offset: nearest[0]?.heading.start });
}

/** The release date, spelled as the `model` release spells its own. */
export function spellDate(log: Changelog, model: Section | undefined, { date, dateFormat }: DateOptions): string {
  if (dateFormat !== undefined) return formatDate(parseDay(date), parseDateFormat(dateFormat));
  const nearest = model && dateOf(log, model);
  if (!nearest) checkReadable(log);
  return formatDate(
    parseDay(date),
    nearest ? learnDateFormat(nearest, () => datesOf(log), model.heading.start) : ISO_FORMAT,
  );
}

/** The new release's date line, if the file dates its releases under their headings. */
export function writeDateline(log: Changelog, options: DateOptions): string | undefined {
  const [model] = log.releases;
  const line = model && !readSlots(model.masked).date ? datelineOf(log, model) : undefined;
  return line?.date && applyEdits(slice(log.text, line.block), [replace(line.slot, spellDate(log, model, options))]);
}
