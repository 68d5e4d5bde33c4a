import { BumpError, quote } from '../error.ts';
import { lte } from './compare.ts';
import { decompose } from './parts.ts';
import type { Level } from './steps.ts';

/** Calendar versions. Inside, 2031.03.02 is the SemVer 2031.3.2, and its zeros are a spelling. */

const MS_IN_A_DAY = 86_400_000;

/** The Thursday of a day's ISO week, which says what year that week is in. */
const thursdayOf = (day: Date): Date =>
  new Date(day.getFullYear(), day.getMonth(), day.getDate() + 3 - ((day.getDay() + 6) % 7), 12);

function weekOf(day: Date): number {
  const thursday = thursdayOf(day);
  const days = Math.round((thursday.getTime() - new Date(thursday.getFullYear(), 0, 1, 12).getTime()) / MS_IN_A_DAY);
  return Math.floor(days / 7) + 1;
}

const shortYear = (day: Date): number => day.getFullYear() - 2000;
const month = (day: Date): number => day.getMonth() + 1;
const dayOfMonth = (day: Date): number => day.getDate();

const DATE_PARTS = new Map<string, (day: Date) => number>(
  Object.entries({
    YYYY: (day: Date) => day.getFullYear(),
    YY: shortYear,
    '0Y': shortYear,
    MM: month,
    '0M': month,
    WW: weekOf,
    '0W': weekOf,
    DD: dayOfMonth,
    '0D': dayOfMonth,
  }),
);
const COUNTERS = ['MINOR', 'PATCH', 'MICRO'];

/** `YYYY.0M.PATCH` → its three parts. */
export function parseScheme(scheme: string): string[] {
  const parts = scheme.split('.');
  const known = [...DATE_PARTS.keys(), ...COUNTERS];
  const stray = parts.find((part) => !known.includes(part));
  if (stray === undefined && parts.length === 3 && DATE_PARTS.has(parts[0] ?? '')) return parts;
  const fault = stray === undefined ? `${quote(scheme)} is no scheme` : `${quote(stray)} is no part of a scheme`;
  throw new BumpError(
    'config',
    `${fault}. Join three of ${known.join(' ')} with dots, the date's first, as in YYYY.0M.PATCH.`,
  );
}

/** `2031.3.2` → `2031.03.02`, for `YYYY.0M.0D`. */
export function withZeros(version: string, scheme: string | undefined): string {
  if (scheme === undefined) return version;
  const parts = parseScheme(scheme);
  return version.replace(/^\d+\.\d+\.\d+/, (numbers) =>
    numbers
      .split('.')
      .map((number, index) => (parts[index]?.startsWith('0') ? number.padStart(2, '0') : number))
      .join('.'),
  );
}

export interface Calendar {
  scheme: string;
  day: Date;
}

/** The numbers after a version. Without a `level`, as for a label alone, no counter is raised. */
export function nextNumbers(version: string, level: Level | undefined, { scheme, day }: Calendar): string {
  const parts = parseScheme(scheme);
  const { major, minor, patch } = decompose(version);
  const old = [major, minor, patch];
  const dated = parts.some((part) => part.endsWith('W')) ? thursdayOf(day) : day;
  const today = parts.map((part) => DATE_PARTS.get(part)?.(dated));
  const refuse = (reason: string): never => {
    throw new BumpError('backwards', `${reason}. Choose the version with --set, or another day with --date.`);
  };
  if (today.some((number, index) => number !== undefined && number !== old[index])) {
    const next = today.map((number) => number ?? 0).join('.');
    return lte(next, old.join('.'))
      ? refuse(`${withZeros(next, scheme)} would come before ${withZeros(version, scheme)}`)
      : next;
  }
  if (level === undefined) return old.join('.');
  const named = parts.indexOf(level.toUpperCase());
  const raised = named < 0 ? today.lastIndexOf(undefined) : named;
  if (raised < 0)
    return refuse(`${withZeros(version, scheme)} is this day's version already, and ${scheme} has no counter to raise`);
  const kept = old.map((number, index) => today[index] ?? (index > raised ? 0 : number));
  return kept.with(raised, (old[raised] ?? 0) + 1).join('.');
}
