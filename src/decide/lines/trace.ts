import { groupBy, memoize } from '../../lists.ts';
import { type Span, slice } from '../../text/edits.ts';
import { lineAbove, lineAround } from '../../text/lines.ts';
import { DOTTED } from './mentions.ts';
import { isTerse } from './words.ts';

/** Finds a line of today's text in an older one: by the words before its version, and then by its shape. */

/** A file's text at one time. It is an object, so that what is worked out of it goes with it. */
export interface OldText {
  text: string;
}

/** A value in a text. */
export interface Occurrence {
  start: number;
  written: string;
  line: string;
  /** Its line's shape, alone and with that of the line above. */
  keys: [withAbove: string, alone: string];
}

// A longer line is not followed into the past.
export const MAX_LINE = 2000;

const MONTH = /\b(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}(?=\W{1,2}0)/g;

/** A line without its numbers and months, by which it is known from one release to the next. */
export const shapeOf = (line: string): string =>
  line
    .replace(DOTTED, '0')
    .replace(/0x[\da-f]+|\d+/gi, '0')
    .replace(MONTH, '0')
    .replace(/\s+|,\s*$/g, '')
    .replaceAll("'", '"');

/** The last words before a version. */
export const anchorOf = (before: string): string => shapeOf(before.slice(-120).replace(/v$/i, '')).slice(-16);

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

/** The values of a pattern on the lines that have a word, by their anchors. */
const sightingsOf = memoize(({ text }: OldText) =>
  memoize((pattern: RegExp) =>
    memoize((word: string) => {
      const rows = linesWith(text, word).flatMap((span) => {
        const line = slice(text, span);
        const shapes = memoize((it: string): Occurrence['keys'] => [
          `${shapeOf(lineAbove(text, span.start))}\n${it}`,
          it,
        ]);
        return Array.from(line.matchAll(pattern), ({ 0: written, index }) => ({
          anchor: anchorOf(line.slice(0, index)),
          sighting: { start: span.start + index, written, line, keys: shapes(shapeOf(line)) },
        }));
      });
      return new Map(
        [...groupBy(rows, ({ anchor }) => anchor)].map(([anchor, own]) => [anchor, own.map((it) => it.sighting)]),
      );
    }),
  ),
);

const NONE: Occurrence[] = [];

/** The values in a text that follow the same words as a span of today's. */
export function alikeOccurrences(today: OldText, { start }: Span, pattern: RegExp, text: OldText): Occurrence[] {
  const before = today.text.slice(lineAround(today.text, start).start, start);
  const anchor = anchorOf(before);
  // Letters that the anchor has for certain, to spare the other lines.
  const words = before.slice(-16).match(/[a-z]{2,}/gi) ?? [];
  const word = words.map((it) => it.replace(/v$/i, '')).findLast((it) => anchor.includes(it)) ?? '';
  return sightingsOf(text)(pattern)(word).get(anchor) ?? NONE;
}

const classesOf = memoize((alike: Occurrence[]) => ({
  byStart: new Map(alike.map((it) => [it.start, it])),
  byKey: [...[0, 1].map((level) => groupBy(alike, ({ keys }) => keys[level])), new Map([[undefined, alike]])],
}));
const positionsOf = memoize((list: Occurrence[]) => new Map(list.map((it, index) => [it, index])));

/**
 * What a span of today's text was in an older one. Among several lines alike, the order tells which. Where their
 * number has changed, one is taken that `isLikely`.
 */
export function trace(
  today: OldText,
  span: Span,
  pattern: RegExp,
  older: OldText,
  isLikely: (it: Occurrence) => boolean,
) {
  const [now, then] = [today, older].map((text) => classesOf(alikeOccurrences(today, span, pattern, text)));
  const own = now?.byStart.get(span.start);
  if (!now || !then || !own) return undefined;
  const keys = [...own.keys, undefined];
  const level = keys.findIndex((key, at) => then.byKey[at]?.get(key)?.length);
  const [ours = NONE, theirs = NONE] = [now, then].map(({ byKey }) => byKey[level]?.get(keys[level]));
  const twin = theirs.length === ours.length ? theirs[positionsOf(ours).get(own) ?? 0] : undefined;
  // A line that is still there today under its own shape was never this one.
  if (twin && !now.byKey[level - 1]?.has(twin.keys[level - 1])) return twin;
  const isCopy = level === 0 || (level === 1 && !isTerse(own.line));
  return isCopy ? (theirs.find(isLikely) ?? theirs[0]) : undefined;
}
