import { findDate, type WrittenDate } from '../../changelog/style/date-reader.ts';
import { groupBy, memoize } from '../../lists.ts';
import { type Span, slice, spanOf } from '../../text/edits.ts';
import { lineAround } from '../../text/lines.ts';
import { meaningOf, numbersOf } from '../../version/spellings.ts';
import type { Form } from './line.ts';
import type { OldText } from './trace.ts';

/** Finds a project's versions in a text, in each of their forms. */

export interface LineMention extends Span {
  form: Form;
  /** Matches it at other releases. */
  pattern: RegExp;
  /** The spans that make up its version: its own, or those of all three named parts. */
  pieces: Span[];
  /** What such pieces stand for. */
  read(written: readonly string[]): string | undefined;
  write(version: string): string;
}

const LABEL =
  '(?:[-._]?(?:alpha|beta|rc|preview|pre|dev|post|snapshot|next|canary|nightly|wip|[ab](?=\\d))(?![a-z])(?:[.-]?\\d+)?){1,3}';
const WORD_START = '(?<![\\da-uw-z]|[\\da-z]v|\\d\\.)';
// `1.2`, `1.2.0`, `1.2.0-rc.1`, `1.2.0.dev0`, R's `1.2.0.9000` and `1.2.0+41`. A last `.0` and a platform stay outside.
export const DOTTED = new RegExp(
  `${WORD_START}\\d+\\.\\d+(?:\\.\\d+(?:\\.9\\d{3})?)?(?:${LABEL})?(?:\\+\\d+)?(?![\\da-z]|\\.(?!0\\b(?!\\.\\d))\\d)`,
  'gi',
);
// A declared version may have any label.
export const DECLARED = /(?<![\d.])\d+\.\d(?:[\w.+-]*\w)?/g;
// `1, 2, 0`, `1_2_0`, `1-2-0` and `(1, 2)`.
const SEPARATED = /(?<![\da-uw-z]|\d[._-]|\d, ?)\d+(, ?|[_-])\d+(?:\1\d+)?(?![\da-z]|\.\d)/gi;
const NUMBER = /(?<![\w.])(?:0x[\da-f]+|\d+)(?![\da-f]|\.\d)/gi;
// `#define LAMP_VERSION_MINOR 2` and `minor: u8 = 2`.
const PART =
  /(?<![\w.-])(?<head>[\w.]{0,60}?)(?<part>major|minor|patch|micro|tiny|teeny|revision|release|build|bugfix|maintenance)(?!\w*(?:major|minor|patch))(?<tail>\w*)(?:\s*:\s*\w+(?=\s*=))?[\s"':!=>(\][,{]{1,20}(?<value>\d+)(?!\w|\.\d)/dgi;
const COUNTER =
  /(?:version_?code|build[_ .-]?(?:number|num|no|id|code)|CFBundleVersion<\/key>\s*<string|CURRENT_PROJECT_VERSION|ApplicationVersion|^\W*build)\W{1,9}(?<value>\d+)(?!\w|\.\d)/dgim;
const YEAR = /(?<!\d)(?:19|20)\d\d(?!\d)/g;

const mentionAt = (span: Span, rest: Omit<LineMention, 'start' | 'end' | 'pieces'>): LineMention => ({
  ...span,
  pieces: [span],
  ...rest,
});

/** What a mention stands for in its text. */
export const heldBy = ({ read, pieces }: LineMention, text: string): string =>
  read(pieces.map((piece) => slice(text, piece))) ?? '';

/** `1.2` stays a series. */
export const readDotted = ([written = '']: readonly string[]): string =>
  /^\d+\.\d+$/.test(written) ? written : meaningOf(written);

export const dottedAt = (span: Span, pattern = DOTTED): LineMention =>
  mentionAt(span, { form: 'dotted', pattern, read: readDotted, write: (version) => version });

function separatedIn(text: string): LineMention[] {
  return [...text.matchAll(SEPARATED)].flatMap((match) => {
    const [written, mark = ''] = match;
    const count = written.split(mark).length;
    if (count < 3 && !/version/i.test(text.slice(lineAround(text, match.index).start, match.index))) return [];
    const read = ([it = '']: readonly string[]): string => it.split(/\D+/).join('.');
    const write = (version: string): string => numbersOf(version).slice(0, count).join(mark);
    return mentionAt(spanOf(match), { form: 'separated', pattern: SEPARATED, read, write });
  });
}

/** The ways to pack a version into one number: each part's base, and a last factor. */
const PACKINGS = [
  [100, 1],
  [1000, 1],
  [256, 1],
  [256, 256],
] as const;
type Packing = (typeof PACKINGS)[number];
const pack = (version: string, [base, factor]: Packing): number =>
  numbersOf(version).reduce((sum, part) => sum * base + part) * factor;

const HEX_WITH_LETTER = /\b0x\d*[a-f][\da-f]*/i;

const decimalLike = (like: string, number: number): string =>
  String(number).padStart(like.startsWith('0') ? like.length : 0, '0');

/** `0x010200` has no letter to show its case, so the other numbers in its `text` do. */
function hexLike(like: string, number: number, text: string): string {
  const model = HEX_WITH_LETTER.exec(like) ?? HEX_WITH_LETTER.exec(text);
  const digits = number.toString(16).padStart(like.length - 2, '0');
  return like.slice(0, 2) + (/[a-f]/.test(model?.[0] ?? '') ? digits : digits.toUpperCase());
}

/** `10200` and `0x010200`. */
function packedIn(text: string, versions: readonly string[]): LineMention[] {
  const known = new Set(versions.flatMap((version) => PACKINGS.map((packing) => pack(version, packing))));
  return [...text.matchAll(NUMBER)].flatMap((match) => {
    const [like] = match;
    if (like.length < 3 || !known.has(Number(like))) return [];
    const isHex = /^0x/i.test(like);
    const packing = PACKINGS.find(
      (it) => (it[0] === 256) === isHex && versions.some((v) => pack(v, it) === Number(like)),
    );
    if (!packing || !/ver/i.test(slice(text, lineAround(text, match.index)))) return [];
    const [base, factor] = packing;
    const read = ([it]: readonly string[]): string =>
      [base * base, base, 1].map((unit, at) => Math.floor(Number(it) / factor / unit) % (at ? base : 1e9)).join('.');
    const write = (version: string): string =>
      isHex ? hexLike(like, pack(version, packing), text) : decimalLike(like, pack(version, packing));
    return mentionAt(spanOf(match), { form: 'packed', pattern: NUMBER, read, write });
  });
}

function partIndex({ groups }: RegExpExecArray): number {
  const part = groups?.part?.toLowerCase();
  if (part === 'major') return 0;
  if (part === 'minor') return 1;
  return 2; // patch, micro, tiny
}

/** Parts whose names differ only in the part's own word. Of PATCH and BUILD, the first counts. */
function namedIn(text: string): LineMention[] {
  const families = groupBy(
    /minor/i.test(text) ? text.matchAll(PART) : [],
    ({ groups }) => `${groups?.head} ${groups?.tail}`,
  );
  return [...families.values()].flatMap((family) => {
    const firsts = [0, 1, 2].flatMap((index) => family.filter((it) => partIndex(it) === index).slice(0, 1));
    if (firsts[1] === undefined || partIndex(firsts[1]) !== 1) return [];
    const pieces = firsts.map((it) => spanOf(it, 'value'));
    const isCopy = (it: RegExpExecArray): boolean =>
      ['part', 'value'].every((key) => it.groups?.[key] === firsts[partIndex(it)]?.groups?.[key]);
    return family.filter(isCopy).map(
      (it): LineMention => ({
        ...spanOf(it, 'value'),
        form: 'named',
        pattern: NUMBER,
        pieces,
        read: (written) => written.join('.'),
        write: (version) => String(numbersOf(version)[partIndex(it)]),
      }),
    );
  });
}

/** Each number under a part's name, wherever the other parts are. */
function partsIn(text: string): LineMention[] {
  return Array.from(/minor/i.test(text) ? text.matchAll(PART) : [], (match) => {
    const write = (version: string): string => String(numbersOf(version)[partIndex(match)]);
    return mentionAt(spanOf(match, 'value'), { form: 'part', pattern: NUMBER, read: ([written]) => written, write });
  });
}

const asItIs = { read: ([written]: readonly string[]) => written, write: () => '' };

export const countersIn = (text: string): LineMention[] =>
  Array.from(text.matchAll(COUNTER), (it) =>
    mentionAt(spanOf(it, 'value'), { form: 'counter', pattern: NUMBER, ...asItIs }),
  );

// `2031\-03\-02`, as man pages and regular expressions have it.
const ESCAPED_DATE = /(?:19|20)\d\d\\[-./]\d\d\\[-./]\d\d/;
export const withoutEscapes = (date: string): string => date.replaceAll('\\', '');

/** The date in a line, whatever versions stand beside it. */
export const dateIn = memoize((line: string): WrittenDate | undefined => {
  const blanked = line.replace(/(?<![\d.])(?!(19|20)\d\d\.)\d+\.\d+\.(?!(19|20)\d\d\b)\d+/g, (it) =>
    '#'.repeat(it.length),
  );
  const escaped = ESCAPED_DATE.exec(line);
  const date = escaped && findDate(withoutEscapes(escaped[0]));
  if (date) return { ...date, ...spanOf(escaped) };
  return line.search(YEAR) < 0 ? undefined : findDate(blanked);
});

/** The dates on the lines that an older text does not have. */
export function datesIn(text: string, older: string): Span[] {
  const lines = new Map(
    Array.from(text.matchAll(YEAR), ({ index }) => lineAround(text, index)).map((it) => [it.start, it]),
  );
  return [...lines.values()].slice(0, 200).flatMap((line) => {
    const date =
      line.end - line.start > 200 || older.includes(slice(text, line)) ? undefined : dateIn(slice(text, line));
    return date ? { start: line.start + date.start, end: line.start + date.end } : [];
  });
}

const spelledOut = memoize(({ text }: OldText): LineMention[] => [
  ...Array.from(text.matchAll(DOTTED), (match) => dottedAt(spanOf(match))),
  ...separatedIn(text),
]);
const inParts = memoize(({ text }: OldText) => [...namedIn(text), ...partsIn(text)]);

/** Each mention of what may be a version. A packed one is known only among these `versions`. */
export const mentionsIn = (file: OldText, versions: readonly string[]): LineMention[] => [
  ...spelledOut(file),
  ...packedIn(file.text, versions),
  ...inParts(file),
];
