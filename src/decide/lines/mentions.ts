import { groupBy, memoize } from '../../lists.ts';
import { type Span, slice, spanOf } from '../../text/edits.ts';
import { lineAround } from '../../text/lines.ts';
import { isShort, meaningOf, numbersOf } from '../../version/spellings.ts';
import type { Form } from './line.ts';
import { packedText, packingOf, SHORTEST_PACKED, unpack } from './packing.ts';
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

// `-rc.1`, `b2`, `.dev0` and `-SNAPSHOT`.
const LABEL =
  '(?:[-._]?(?:alpha|beta|rc|preview|pre|dev|post|snapshot|next|canary|nightly|wip|[ab](?=\\d))(?![a-z])(?:[.-]?\\d+)?){1,3}';
// Not inside a word or a longer number, though a `v` may come first.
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
// `10200` and `0x010200`.
const NUMBER = /(?<![\w.])(?:0x[\da-f]+|\d+)(?![\da-f]|\.\d)/gi;
// `#define LAMP_VERSION_MINOR 2` and `minor: u8 = 2`.
const PART =
  /(?<![\w.-])(?<head>[\w.]{0,60}?)(?<part>major|minor|patch|micro|tiny|teeny|revision|release|build|bugfix|maintenance)(?!\w*(?:major|minor|patch))(?<tail>\w*)(?:\s*:\s*\w+(?=\s*=))?[\s"':!=>(\][,{]{1,20}(?<value>\d+)(?!\w|\.\d)/dgi;
// `versionCode 41`, `buildNumber: 41` and `CURRENT_PROJECT_VERSION = 41;`.
const COUNTER =
  /(?:version_?code|build[_ .-]?(?:number|num|no|id|code)|CFBundleVersion<\/key>\s*<string|CURRENT_PROJECT_VERSION|ApplicationVersion|^\W*build)\W{1,9}(?<value>\d+)(?!\w|\.\d)/dgim;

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
  isShort(written) ? written : meaningOf(written);

export const dottedAt = (span: Span, pattern = DOTTED): LineMention =>
  mentionAt(span, { form: 'dotted', pattern, read: readDotted, write: (version) => version });

function separatedIn(text: string): LineMention[] {
  return [...text.matchAll(SEPARATED)].flatMap((match) => {
    const [written, mark = ''] = match;
    const count = written.split(mark).length;
    // Any pair of numbers looks like `(1, 2)`, so its line has to say that it is a version.
    if (count < 3 && !/version/i.test(text.slice(lineAround(text, match.index).start, match.index))) return [];
    const read = ([numbers = '']: readonly string[]): string => numbers.split(/\D+/).join('.');
    const write = (version: string): string => numbersOf(version).slice(0, count).join(mark);
    return mentionAt(spanOf(match), { form: 'separated', pattern: SEPARATED, read, write });
  });
}

/** `#define LAMP_VERSION_NUM 10200`, where that is one of these versions. */
function packedIn(text: string, versions: readonly string[]): LineMention[] {
  const numbers = [...text.matchAll(NUMBER)].filter(([written]) => written.length >= SHORTEST_PACKED);
  if (numbers.length === 0) return [];
  const packingOfNumber = packingOf(versions);
  return numbers.flatMap((match) => {
    const [written] = match;
    const packing = packingOfNumber(written);
    if (!packing || !/ver/i.test(slice(text, lineAround(text, match.index)))) return [];
    const read = ([number]: readonly string[]): string => unpack(Number(number), packing);
    const write = (version: string): string => packedText(version, packing, written, text);
    return mentionAt(spanOf(match), { form: 'packed', pattern: NUMBER, read, write });
  });
}

/** A number under a part's name, such as `LAMP_MINOR_VERSION 2`. */
interface NamedPart extends Span {
  /** Its name without the part's own word, which the other parts of its version share. */
  family: string;
  word: string;
  value: string;
  /** 0 for the major number, 1 for the minor one and 2 for the patch. */
  index: number;
}

function indexOfPart(word: string): number {
  if (/major/i.test(word)) return 0;
  if (/minor/i.test(word)) return 1;
  return 2; // patch, micro, tiny
}

function namedPartsIn(text: string): NamedPart[] {
  if (!/minor/i.test(text)) return [];
  return Array.from(text.matchAll(PART), (match) => {
    const { head, part: word = '', tail, value = '' } = match.groups ?? {};
    return { ...spanOf(match, 'value'), family: `${head} ${tail}`, word, value, index: indexOfPart(word) };
  });
}

const writerOf =
  ({ index }: NamedPart): LineMention['write'] =>
  (version) =>
    String(numbersOf(version)[index]);
const spanOfPart = ({ start, end }: NamedPart): Span => ({ start, end });
const readAsItIs = ([written]: readonly string[]): string | undefined => written;

/** The parts of one family, read as one version. Of PATCH and BUILD, the first counts, and so does a copy of it. */
function namedIn(family: readonly NamedPart[]): LineMention[] {
  const [major, minor, patch] = [0, 1, 2].map((index) => family.find((part) => part.index === index));
  if (!major || !minor) return [];
  const firsts = patch ? [major, minor, patch] : [major, minor];
  const pieces = firsts.map(spanOfPart);
  const read = (written: readonly string[]): string => written.join('.');
  return family
    .filter((part) => firsts.some(({ word, value }) => word === part.word && value === part.value))
    .map((part) => ({ ...spanOfPart(part), form: 'named', pattern: NUMBER, pieces, read, write: writerOf(part) }));
}

/** A part on its own, wherever the others are. */
const loneMention = (part: NamedPart): LineMention =>
  mentionAt(spanOfPart(part), { form: 'part', pattern: NUMBER, read: readAsItIs, write: writerOf(part) });

export const countersIn = (text: string): LineMention[] =>
  Array.from(text.matchAll(COUNTER), (match) =>
    mentionAt(spanOf(match, 'value'), { form: 'counter', pattern: NUMBER, read: readAsItIs, write: () => '' }),
  );

const spelledOut = memoize(({ text }: OldText): LineMention[] => [
  ...Array.from(text.matchAll(DOTTED), (match) => dottedAt(spanOf(match))),
  ...separatedIn(text),
]);
const inParts = memoize(({ text }: OldText): LineMention[] => {
  const parts = namedPartsIn(text);
  const families = groupBy(parts, ({ family }) => family);
  return [...[...families.values()].flatMap(namedIn), ...parts.map(loneMention)];
});

/** Each mention of what may be a version. A packed one is known only among these `versions`. */
export const mentionsIn = (file: OldText, versions: readonly string[]): LineMention[] => [
  ...spelledOut(file),
  ...packedIn(file.text, versions),
  ...inParts(file),
];
