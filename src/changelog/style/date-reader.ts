import { type Span, spanOf } from '../../text/edits.ts';

/** `first` and `second` are a day and a month, in an order that the date itself does not show. With `third`, the
 * year is among them. */
export type Field =
  | 'weekday'
  | 'year'
  | 'month'
  | 'name'
  | 'day'
  | 'ordinal'
  | 'firstDay'
  | 'first'
  | 'second'
  | 'third'
  | 'hour'
  | 'minute'
  | 'seconds'
  | 'offset'
  | 'zone';

/** A date as a heading spells it. */
export interface WrittenDate extends Span {
  text: string;
  /** The fields that it has, with their offsets in `text`. */
  fields: Partial<Record<Field, Span & { text: string }>>;
  /** What its month's name stands for. */
  named?: { month: number; locale: string };
}

const MONTHS = [
  'January',
  'February',
  'March',
  'April',
  'May',
  'June',
  'July',
  'August',
  'September',
  'October',
  'November',
  'December',
];
const OTHER_LOCALES = ['de', 'fr', 'es', 'it', 'pt', 'nl', 'sv', 'pl', 'ru'];

const WEEKDAY = '(?:(?<weekday>(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?),? )?';
const YEAR = '(?<year>(?:19|20)\\d\\d)';
const NAME = '(?<name>[a-z\\u00c0-\\u04ff]{3,12})';
const DAY = '(?<day>\\d\\d?)(?:(?<ordinal>st|nd|rd|th)|(?<firstDay>er|ᵉʳ|\\.?[º°]))?';
const SPELLINGS = [
  `${YEAR}[-/.年년_‐‑–] ?(?<month>\\d\\d?)[-/.月월_‐‑–] ?(?<day>\\d\\d?)[日일]?`,
  `${YEAR},?[-/. ]${NAME}[-/. ]${DAY}`,
  `${DAY}[-/., ]{1,2}(?:of |de )?${NAME}[-/., ]{1,3}(?:de )?${YEAR}`,
  `${NAME}[-/., ]{1,2}${DAY}[-/., ]{1,2}${YEAR}`,
  `(?<first>\\d\\d?)[-/.] ?(?<second>\\d\\d?)[-/.] ?${YEAR}`,
  `(?<first>\\d\\d?)[-/.](?<second>\\d\\d?)[-/.](?<third>\\d\\d)`,
  `${DAY}[- ]${NAME}[- ]'?(?<year>\\d\\d)`,
  `${YEAR} ?(?<month>[01]\\d) ?(?<day>[0-3]\\d)`,
  `${NAME}[-., ]{1,2}${YEAR}`,
  `${YEAR}[-/](?<month>[01]\\d)(?![-/])`,
];
// The usual date, with no word near it. It is far quicker to compile than the spellings.
const PLAIN_DATE = /(?=[12])(?<=^[^\da-zA-Z]*)(?<year>(?:19|20)\d\d)-(?<month>\d\d)-(?<day>\d\d)(?=\)?$)/dg;
const compiled: RegExp[] = [];

function* patterns(): Generator<RegExp, void> {
  yield PLAIN_DATE;
  for (const [index, spelling] of SPELLINGS.entries()) {
    compiled[index] ??= new RegExp(`(?<![\\da-z])${WEEKDAY}${spelling}(?!\\d)`, 'dgi');
    yield compiled[index];
  }
}
const TIME_AND_ZONE =
  /^(?:[ T](?<hour>\d\d?):(?<minute>\d\d)(?::(?<seconds>\d\d))?)?(?: ?(?<offset>[+-]\d\d:?\d\d)\b|(?<=:\d\d)(?<zone>Z)\b| (?<name>UTC|MSK|[A-Z]{1,3}[SDE]T|GMT)\b)?/d;

/** A month's name as a date in that locale has it. `month` counts from 1. */
export function monthName(month: number, locale: string, width: 'long' | 'short'): string {
  if (locale === 'en') return MONTHS[month - 1]?.slice(0, width === 'short' ? 3 : undefined) ?? '';
  const parts = new Intl.DateTimeFormat(locale, { day: 'numeric', month: width }).formatToParts(
    new Date(2000, month - 1, 15),
  );
  return parts.find(({ type }) => type === 'month')?.value.replace(/\.$/, '') ?? '';
}

const namesByLocale = new Map<string, string[]>();

/** Locales in which this word names a month, English first. */
export function* monthsNamed(word: string): Generator<{ month: number; locale: string }, void> {
  const lower = word.toLowerCase();
  for (const locale of ['en', ...OTHER_LOCALES]) {
    const names =
      namesByLocale.get(locale) ?? MONTHS.map((_, index) => monthName(index + 1, locale, 'long').toLowerCase());
    namesByLocale.set(locale, names);
    const month = names.findIndex((name) => name === lower || (lower.length <= 4 && name.startsWith(lower))) + 1;
    if (month > 0) yield { month, locale };
  }
}

function fieldsOf(match: RegExpExecArray, by: number, rename: Record<string, Field> = {}): WrittenDate['fields'] {
  const present = Object.entries(match.groups ?? {}).filter(([, text]) => text !== undefined);
  return Object.fromEntries(
    present.map(([group, text]) => {
      const { start, end } = spanOf(match, group);
      return [rename[group] ?? group, { start: start + by, end: end + by, text }];
    }),
  );
}

/** A date that was matched, with any time and zone after it. */
function withTime(match: RegExpExecArray, written: string): WrittenDate {
  const { start, end } = spanOf(match);
  const suffix = end + 1 < written.length ? TIME_AND_ZONE.exec(match.input.slice(end)) : null;
  const fields = { ...fieldsOf(match, -start), ...(suffix && fieldsOf(suffix, end - start, { name: 'zone' })) };
  const text = written.slice(start, end + (suffix?.[0].length ?? 0));
  return { start, end: start + text.length, text, fields };
}

/** The date in a heading's text, from which versions and addresses have been blanked. */
export function findDate(written: string): WrittenDate | undefined {
  if (!/\d\d/.test(written)) return undefined;
  const text = written.replace(/\s/g, ' ');
  for (const spelling of patterns()) {
    for (const match of text.matchAll(spelling)) {
      const [named] = match.groups?.name ? monthsNamed(match.groups.name) : [];
      if (match.groups?.name && !named) continue;
      return { ...withTime(match, written), named };
    }
  }
  return undefined;
}

/** Whether the calendar has this day. `month` counts from 1. */
export function isRealDay(year: number, month: number, day: number): boolean {
  const date = new Date(Date.UTC(year, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
}

/** Whether some reading of the date is a real day. */
export function isPossible({ fields, named }: WrittenDate): boolean {
  const number = (field: Field): number => Number(fields[field]?.text ?? 1);
  const last = number(fields.third ? 'third' : 'year');
  const year = last + (last < 100 ? 2000 : 0);
  if (fields.third && isRealDay(2000 + number('first'), number('second'), last)) return true;
  if (!fields.first) return isRealDay(year, named?.month ?? number('month'), number('day'));
  return isRealDay(year, number('first'), number('second')) || isRealDay(year, number('second'), number('first'));
}
