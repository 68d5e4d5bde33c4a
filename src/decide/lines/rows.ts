import { isNotes } from '../../changelog/names.ts';
import { type DateFormat, formatDate } from '../../changelog/style/date-format.ts';
import type { Move, Place } from '../../ecosystems/ecosystem.ts';
import { isLock } from '../../ecosystems/paths.ts';
import { unique } from '../../lists.ts';
import { applyEdits, replace, type Span, slice } from '../../text/edits.ts';
import { lineAround, lineEndAt } from '../../text/lines.ts';
import { bumpRelease, versionsAfter } from '../../version/bump.ts';
import { gt } from '../../version/compare.ts';
import { isRelease, isVersion } from '../../version/parts.ts';
import { hasNumbersOf, isShort, meaningOf, seriesOf } from '../../version/spellings.ts';
import { dateFormatOf, dateIn } from './dates.ts';
import type { Line, TrailEntry } from './line.ts';
import { DOTTED } from './mentions.ts';
import type { LineFacts } from './questions.ts';

/** Lists that get a row with each release, such as `<release version="1.2.0" date="2031-01-15"/>`. */

const rowsFor = (release: string | undefined, alike: readonly string[] = []): number =>
  alike.filter((held) => hasNumbersOf(held, release ?? '')).length;

/** Whether the lines that begin like this one kept the release before when its own joined them. */
export function isRow({ holds, trail, alike, form }: LineFacts): boolean {
  if (form !== 'dotted' && form !== 'separated') return false;
  const index = trail.findIndex(({ release }) => hasNumbersOf(holds, release));
  const [own, newest] = [trail[index], trail[0]?.release];
  const before = trail.find(({ release }, at) => at > index && !hasNumbersOf(holds, release));
  // The oldest row has no release before it, but newer ones have joined it.
  if (!before) return index > 0 && rowsFor(newest, alike) > rowsFor(newest, own?.alike);
  const rowsThen = rowsFor(before.release, before.alike) || rowsFor(before.release, own?.alike);
  // An upgrade notice below the list may have had the same shape as its rows, and have moved on.
  const rowsNeeded = alike.length > (before.alike?.length ?? 0) && unique(alike).length > 2 ? 1 : rowsThen;
  return !before.alike?.includes(holds) && rowsThen > 0 && rowsFor(before.release, alike) >= rowsNeeded;
}

/** The project's versions, past or next, among what some lines hold. */
function ownVersionsIn(alike: readonly string[], { releases }: LineFacts): string[] {
  const known = [...releases, ...releases.slice(0, 1).flatMap(versionsAfter)];
  const isOwn = (version: string): boolean => known.includes(bumpRelease(version));
  return unique(alike.map(meaningOf)).filter(isVersion).filter(isOwn);
}

/** `Lamp 2.3.0` below `Lamp 2.4.0`, in a list of the last few releases or of one release for each platform. */
export function isOlderRow(facts: LineFacts): boolean {
  const { holds, alike, trail, path, isInManifest } = facts;
  const own = meaningOf(holds);
  // A manifest's `"version":` lines are of many packages.
  if (isInManifest || isLock(path) || !isVersion(own)) return false;
  // Of two lines, one may just have been forgotten, unless they differed at the last two tags too.
  const differedAtTags = trail.length > 1 && trail.slice(0, 2).every((entry) => unique(entry.alike ?? []).length > 1);
  const rows = ownVersionsIn(alike, facts);
  return rows.length >= (differedAtTags ? 2 : 3) && rows.some((row) => gt(row, own));
}

/** Whether a list has a row for each of the last three releases, and this is the newest. */
export function isNewestRow({ holds, alike, releases, trail }: LineFacts): boolean {
  // Two numbers match by chance, as in a list of Python's versions, so each has to have come with its release.
  const hasRow = (entry: TrailEntry): boolean => rowsFor(entry.release, isShort(holds) ? entry.alike : alike) > 0;
  return hasNumbersOf(holds, releases[0] ?? '') && trail.slice(0, 3).every(hasRow);
}

/** Whether a list is longer than it was. A window on the last releases loses a row for each that it gets. */
function hasGrown({ alike, trail }: LineFacts): boolean {
  const oldest = trail.findLast((entry) => entry.alike?.length);
  return alike.length > (oldest?.alike?.length ?? 0);
}

/** A version as a row spells it: the series, if the row has two numbers. */
export const likeRow = (written: string, version: string): string => (isShort(written) ? seriesOf(version) : version);

/** A row with other texts in place of its version and its date. */
function refill(row: string, own: string, version: string, date: string): string {
  const written = dateIn(row);
  const dated = written ? applyEdits(row, [replace(written, date)]) : row;
  return dated.replace(DOTTED, (found) => (found === own ? version : found));
}

const withoutComma = (row: string): string => row.replace(/,\s*$/, '');

/** What a row has besides its version, its date and a last comma. */
const frameOf = (row: string, version: string): string => withoutComma(refill(row, version, '\0', '\0'));

/** The row of the release before, if it is the next line up or down and differs only in version and date. */
function rowBefore(line: Line, releases: readonly string[]): { text: string; isBelow: boolean } | undefined {
  const { text } = line.file;
  const span = lineAround(text, line.start);
  const [row, own, eol] = [slice(text, span), slice(text, line), lineEndAt(text, span.start)];
  const previous = releases.map((release) => likeRow(own, release)).find((written) => written !== own) ?? '';
  const lineAt = (offset: number): string => slice(text, lineAround(text, Math.max(0, offset)));
  const neighbours = [
    { text: lineAt(span.end + eol.length), isBelow: true },
    { text: lineAt(span.start - eol.length), isBelow: false },
  ];
  return neighbours.find((other) => other.text !== row && frameOf(other.text, previous) === frameOf(row, own));
}

/** How two rows spell their dates, if that can be told. */
const formatOfRows = (date: string, olderRow: string): DateFormat | undefined =>
  dateFormatOf({ holds: date, trail: [{ release: '', held: dateIn(olderRow)?.text }] });

/** Where the row after this one goes, and its text, if this is the newest and the next can be made like it. */
export function nextRow(line: Line, facts: LineFacts): (Span & Pick<Place, 'spell'>) | undefined {
  const older = rowBefore(line, facts.releases);
  if (!older || !hasGrown(facts) || !isNewestRow(facts) || isNotes(line.path)) return undefined;
  const { text } = line.file;
  const span = lineAround(text, line.start);
  const [row, own, eol] = [slice(text, span), slice(text, line), lineEndAt(text, span.start)];
  const date = dateIn(row)?.text;
  const format = date === undefined ? undefined : formatOfRows(date, older.text);
  if (date !== undefined && !format) return undefined;

  // The last item of a JSON array has no comma until another follows it.
  const comma = row === withoutComma(row) && older.text !== withoutComma(older.text) ? ',' : '';
  const spell = ({ version, day }: Move): string => {
    const next = likeRow(own, version);
    if (!isRelease(version) || facts.alike.includes(next)) return '';
    const fresh = refill(row, own, next, format ? formatDate(day, format) : '');
    return older.isBelow ? fresh + eol : comma + eol + fresh;
  };
  const at = older.isBelow ? span.start : span.end;
  return { start: at, end: at, spell };
}
