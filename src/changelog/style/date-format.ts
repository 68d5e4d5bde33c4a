import { BumpError, quote } from '../../error.ts';
import { isRealDay, monthName } from './date-reader.ts';

/** How to spell a date. */
export interface DateFormat {
  /** Tokens such as `MMMM Do, YYYY`. Text in square brackets is literal. */
  pattern: string;
  locale?: string;
  /** The case of the month's name, where it is not the locale's own. */
  letters?: 'upper' | 'lower';
  /** What follows the day on the first of a month, as in `1er`. */
  firstDay?: string;
  /** The zone name that the file uses. */
  zone?: string;
}

export const ISO_FORMAT: DateFormat = { pattern: 'YYYY-MM-DD' };

const WEEKDAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];
const two = (number: number): string => String(number).padStart(2, '0');

function ordinal(day: number): string {
  return day + ((day < 11 || day > 13 ? ['th', 'st', 'nd', 'rd'][day % 10] : undefined) ?? 'th');
}

function month(date: Date, { locale = 'en', letters }: DateFormat, width: 'long' | 'short'): string {
  const name = monthName(date.getMonth() + 1, locale, width);
  return letters === 'upper' ? name.toUpperCase() : letters === 'lower' ? name.toLowerCase() : name;
}

function offset(date: Date, colon: string): string {
  const minutes = Math.abs(date.getTimezoneOffset());
  return `${date.getTimezoneOffset() > 0 ? '-' : '+'}${two(Math.floor(minutes / 60))}${colon}${two(minutes % 60)}`;
}

function zoneName(date: Date, { zone = 'UTC' }: DateFormat): string {
  if (date.getTimezoneOffset() === 0 && /^(UTC|GMT|Z)$/.test(zone)) return zone;
  // Each locale knows the abbreviations of its own part of the world only.
  for (const locale of zone === 'Z' ? [] : ['en-US', 'en-GB', 'en-AU', 'en-IN', 'en-ZA', 'en-SG', 'ja', 'pt-BR']) {
    const parts = new Intl.DateTimeFormat(locale, { timeZoneName: 'short' }).formatToParts(date);
    const name = parts.find(({ type }) => type === 'timeZoneName')?.value ?? '';
    if (/^[A-Z]+$/.test(name)) return name;
  }
  return offset(date, zone === 'Z' ? ':' : '');
}

/** Longer tokens come first, since the first that matches wins. */
const TOKENS: Record<string, (date: Date, format: DateFormat) => string | number | undefined> = {
  YYYY: (date) => date.getFullYear(),
  YY: (date) => two(date.getFullYear() % 100),
  MMMM: (date, format) => month(date, format, 'long'),
  MMM: (date, format) => month(date, format, 'short'),
  MM: (date) => two(date.getMonth() + 1),
  M: (date) => date.getMonth() + 1,
  DD: (date) => two(date.getDate()),
  Do: (date, { letters }) => (letters === 'upper' ? ordinal(date.getDate()).toUpperCase() : ordinal(date.getDate())),
  D: (date, { firstDay = '' }) => date.getDate() + (date.getDate() === 1 ? firstDay : ''),
  dddd: (date) => WEEKDAYS[date.getDay()],
  ddd: (date) => WEEKDAYS[date.getDay()]?.slice(0, 3),
  HH: (date) => two(date.getHours()),
  mm: (date) => two(date.getMinutes()),
  ss: (date) => two(date.getSeconds()),
  ZZ: (date) => offset(date, ''),
  Z: (date) => offset(date, ':'),
  z: zoneName,
};
const TOKEN = new RegExp(`\\[([^\\]]*)\\]|${Object.keys(TOKENS).join('|')}`, 'g');

export function formatDate(date: Date, format: DateFormat): string {
  return format.pattern.replace(TOKEN, (token, literal?: string) => literal ?? String(TOKENS[token]?.(date, format)));
}

/** Checks a user's `--date-format`. */
export function parseDateFormat(pattern: string): DateFormat {
  const tokens = pattern.replace(/\[[^\]]*\]/g, '');
  if (/YY/.test(tokens) && /M/.test(tokens) && !/[a-z%]/i.test(tokens.replace(TOKEN, '')) && !/[\r\n]/.test(pattern))
    return { pattern };
  const hint = 'Write it like DD/MM/YYYY or "MMMM Do, YYYY", with any words in square brackets.';
  throw new BumpError('usage', `${quote(pattern)} is not a date format. ${hint}`);
}

/** The local date that `--date YYYY-MM-DD` names, at the present time of day. Without one, now. */
export function parseDay(day: string | undefined): Date {
  const date = new Date();
  if (day === undefined) return date;
  const [year = 0, month = 0, dayOfMonth = 0] = /^([1-9]\d{3})-(\d\d)-(\d\d)$/.exec(day)?.slice(1).map(Number) ?? [];
  if (!isRealDay(year, month, dayOfMonth))
    throw new BumpError('usage', `${quote(day)} is not a date. Write it as YYYY-MM-DD.`);
  date.setFullYear(year, month - 1, dayOfMonth);
  return date;
}
