import { findDate, type WrittenDate } from '../../changelog/style/date-reader.ts';
import { groupBy, memoize } from '../../lists.ts';
import { type Span, slice, spanOf } from '../../text/edits.ts';
import { lineAround } from '../../text/lines.ts';
import { meaningOf, numbersOf } from '../../version/spellings.ts';
import type { Form } from '../evidence.ts';

/** Finds a project's versions in a text, in each of their forms. */

export interface Mention extends Span {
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
  /(?<![\w.-])(?<head>[\w.]{0,60}?)(?<part>major|minor|patch|micro|tiny|teeny|revision|release|build|bugfix|maintenance)(?!\w*(?:major|minor|patch))(?<tail>\w*)(?:\s*:\s*\w+(?=\s*=))?[\s"':!=>(\][,]{1,20}(?<value>\d+)(?!\w|\.\d)/dgi;
const COUNTER =
  /(?:version_?code|build[_ .-]?(?:number|num|no|id|code)|CFBundleVersion<\/key>\s*<string|CURRENT_PROJECT_VERSION|ApplicationVersion|^\W*build)\W{1,9}(?<value>\d+)(?!\w|\.\d)/dgim;
const YEAR = /(?<!\d)(?:19|20)\d\d(?!\d)/g;

const mentionAt = (span: Span, rest: Omit<Mention, 'start' | 'end' | 'pieces'>): Mention => ({
  ...span,
  pieces: [span],
  ...rest,
});

/** `1.2` stays a series. */
const readDotted = ([written = '']: readonly string[]): string =>
  /^\d+\.\d+$/.test(written) ? written : meaningOf(written);

export const dottedAt = (span: Span, pattern = DOTTED): Mention =>
  mentionAt(span, { form: 'dotted', pattern, read: readDotted, write: (version) => version });

function separatedIn(text: string): Mention[] {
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

/** `10200` and `0x010200`. */
function packedIn(text: string, versions: readonly string[]): Mention[] {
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
    const write = (version: string): string => {
      const digits = pack(version, packing).toString(isHex ? 16 : 10);
      if (!isHex) return digits.padStart(like.startsWith('0') ? like.length : 0, '0');
      return like.slice(0, 2) + (/[a-f]/.test(like) ? digits : digits.toUpperCase()).padStart(like.length - 2, '0');
    };
    return mentionAt(spanOf(match), { form: 'packed', pattern: NUMBER, read, write });
  });
}

const partIndex = ({ groups }: RegExpExecArray): number =>
  (['major', 'minor'].indexOf(groups?.part?.toLowerCase() ?? '') + 3) % 3;

/** Parts whose names differ only in the part's own word. Of PATCH and BUILD, the first counts. */
function namedIn(text: string): Mention[] {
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
      (it): Mention => ({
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

const asItIs = { read: ([written]: readonly string[]) => written, write: () => '' };

export const countersIn = (text: string): Mention[] =>
  Array.from(text.matchAll(COUNTER), (it) =>
    mentionAt(spanOf(it, 'value'), { form: 'counter', pattern: NUMBER, ...asItIs }),
  );

/** The date in a line, whatever versions stand beside it. */
export const dateIn = memoize((line: string): WrittenDate | undefined => {
  const blanked = line.replace(/(?<![\d.])(?!(19|20)\d\d\.)\d+\.\d+\.(?!(19|20)\d\d\b)\d+/g, (it) =>
    '#'.repeat(it.length),
  );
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

/** Each mention of what may be a version. A packed one is known only among these `versions`. */
export const mentionsIn = (text: string, versions: readonly string[]): Mention[] => [
  ...Array.from(text.matchAll(DOTTED), (match) => dottedAt(spanOf(match))),
  ...separatedIn(text),
  ...packedIn(text, versions),
  ...namedIn(text),
];
