import { groupBy, memoize } from '../../lists.ts';
import { escapeRegExp, type Span, slice } from '../../text/edits.ts';
import { lineAbove, lineAround } from '../../text/lines.ts';
import { DOTTED } from './mentions.ts';
import { isTerse } from './words.ts';

/** Finds a line of today's text in an older one: by the words before its version, and then by its shape. */

/** A file's text at one time. It is an object, so that what is worked out of it goes with it. */
export interface OldText {
  text: string;
}

/** A value in a text, with the marks by which its line is known in another. */
export interface Occurrence {
  start: number;
  written: string;
  line: string;
  anchor: string;
  shape: string;
  shapeWithAbove: string;
}

// What two occurrences may have in common, the surest first.
const MARKS = ['shapeWithAbove', 'shape', 'anchor'] as const;
type Mark = (typeof MARKS)[number];

// A longer line is not followed into the past.
export const MAX_LINE = 2000;

const ANCHOR_LENGTH = 16;
// The `Jan` of `Jan 15, 2031`, once the numbers are zeros.
const MONTH = /\b(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}(?=\W{1,2}0)/g;

/** A line without its numbers, months and spaces: `version = '1.2.0',` → `version="0"`. */
export const shapeOf = (line: string): string =>
  line
    .replace(DOTTED, '0')
    .replace(/0x[\da-f]+|\d+/gi, '0')
    .replace(MONTH, '0')
    .replace(/\s+|,\s*$/g, '')
    .replaceAll("'", '"');

const withoutLastV = (text: string): string => text.replace(/v$/i, '');

/** The last words before a version: `To begin, npm install lamp@v` → `,npminstalllamp@`. */
export const anchorOf = (before: string): string => shapeOf(withoutLastV(before.slice(-120))).slice(-ANCHOR_LENGTH);

/** The lines of a text that have a word, or all that have a digit. */
function linesWith(text: string, word: string): Span[] {
  const lines: Span[] = [];
  const search = new RegExp(word || '\\d', 'g');
  for (let match = search.exec(text); match; match = search.exec(text)) {
    const line = lineAround(text, match.index);
    if (line.end - line.start < MAX_LINE) lines.push(line);
    search.lastIndex = Math.max(search.lastIndex, line.end);
  }
  return lines;
}

function occurrencesOnLine(text: string, span: Span, pattern: RegExp): Occurrence[] {
  const line = slice(text, span);
  const matches = [...line.matchAll(pattern)];
  if (matches.length === 0) return [];
  const shape = shapeOf(line);
  const shapeWithAbove = `${shapeOf(lineAbove(text, span.start))}\n${shape}`;
  return matches.map(({ 0: written, index }) => {
    const anchor = anchorOf(line.slice(0, index));
    return { start: span.start + index, written, line, anchor, shape, shapeWithAbove };
  });
}

/** The values of a pattern on the lines that have a word, by their anchors. */
const occurrencesIn = memoize(({ text }: OldText) =>
  memoize((pattern: RegExp) =>
    memoize((word: string) => {
      const occurrences = linesWith(text, word).flatMap((span) => occurrencesOnLine(text, span, pattern));
      return groupBy(occurrences, ({ anchor }) => anchor);
    }),
  ),
);

/** A word that each line with the same anchor must have, so that the other lines need not be read. */
function wordInAnchor(before: string, anchor: string): string {
  const words = before.slice(-ANCHOR_LENGTH).match(/[a-z]{2,}/gi) ?? [];
  return words.map(withoutLastV).findLast((word) => anchor.includes(word)) ?? '';
}

const NONE: Occurrence[] = [];

/** The values in a text that follow the same words as a span of today's. */
export function alikeOccurrences(today: OldText, { start }: Span, pattern: RegExp, text: OldText): Occurrence[] {
  const before = today.text.slice(lineAround(today.text, start).start, start);
  const anchor = anchorOf(before);
  return occurrencesIn(text)(pattern)(wordInAnchor(before, anchor)).get(anchor) ?? NONE;
}

// A list may have thousands of rows alike, and each is traced, so none of these may search it.
const byStart = memoize((alike: Occurrence[]) => new Map(alike.map((own) => [own.start, own])));
const positionsIn = memoize((alike: Occurrence[]) => new Map(alike.map((own, index) => [own, index])));
const byMark = memoize((alike: Occurrence[]) => memoize((mark: Mark) => groupBy(alike, (own) => own[mark])));

/** Those of some occurrences that share a mark with this one. */
const sharing = (alike: Occurrence[], mark: Mark, own: Occurrence): Occurrence[] =>
  byMark(alike)(mark).get(own[mark]) ?? NONE;

/** Where there are as many lines alike as there were, their order tells which was which. */
function twinByOrder(own: Occurrence, now: Occurrence[], then: Occurrence[], mark: Mark): Occurrence | undefined {
  const [ours, theirs] = [sharing(now, mark, own), sharing(then, mark, own)];
  const twin = theirs.length === ours.length ? theirs[positionsIn(ours).get(own) ?? 0] : undefined;
  // A line that is still there today by a surer mark was never this one.
  const surer = MARKS[MARKS.indexOf(mark) - 1];
  const isStillThere = twin && surer && sharing(now, surer, twin).length > 0;
  return isStillThere ? undefined : twin;
}

/** What a span of today's text was in an older one. Among copies whose number has changed, one that `isLikely`. */
export function trace(
  today: OldText,
  span: Span,
  pattern: RegExp,
  older: OldText,
  isLikely: (occurrence: Occurrence) => boolean,
): Occurrence | undefined {
  const now = alikeOccurrences(today, span, pattern, today);
  const then = alikeOccurrences(today, span, pattern, older);
  const own = byStart(now).get(span.start);
  const mark = own && MARKS.find((surest) => sharing(then, surest, own).length > 0);
  if (!own || !mark) return undefined;
  const twin = twinByOrder(own, now, then, mark);
  if (twin) return twin;
  const isCopy = mark === 'shapeWithAbove' || (mark === 'shape' && !isTerse(own.line));
  const copies = isCopy ? sharing(then, mark, own) : NONE;
  return copies.find(isLikely) ?? copies[0];
}

// So much of their words must two lines share to be one line that was reworded.
const SHARED_WORDS = 0.6;
// A file with more mentions than this is generated, and nobody rewords those.
const MAX_REWORDED = 50;
const wordsOn = (line: string): Set<string> => new Set(line.toLowerCase().match(/[a-z]{2,}/g));

/** From 0 to 1: how many of the words of the wordier line the other has too. */
function likeness(a: string, b: string): number {
  const [ours, theirs] = [wordsOn(a), wordsOn(b)];
  return [...ours].filter((word) => theirs.has(word)).length / Math.max(ours.size, theirs.size, 1);
}

/** The mentions of a version in an older text whose anchors today's text no longer has. */
const vanished = memoize((today: OldText) =>
  memoize((older: OldText) =>
    memoize((version: string) =>
      linesWith(older.text, escapeRegExp(version))
        .slice(0, MAX_REWORDED)
        .flatMap((span) => occurrencesOnLine(older.text, span, DOTTED))
        .filter(({ written }) => written === version)
        .filter(({ start }) => alikeOccurrences(older, { start, end: start }, DOTTED, today).length === 0),
    ),
  ),
);

/**
 * What a span was before the words in front of it changed, as from `has reached version 1.1.0` to `has reached
 * **v1.2.0**`: a line with much the same words that held this version, and is gone.
 */
export function traceReworded(
  today: OldText,
  { start }: Span,
  older: OldText,
  version: string,
): Occurrence | undefined {
  const line = slice(today.text, lineAround(today.text, start));
  // With two versions on a line, its words cannot tell which was which.
  if (line.length >= MAX_LINE || new Set(line.match(DOTTED)).size > 1) return undefined;
  return vanished(today)(older)(version).find((old) => likeness(line, old.line) >= SHARED_WORDS);
}
