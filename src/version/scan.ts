import { isVersion } from './parts.ts';

/** A version in a text, without its `v`. */
export interface Mention {
  version: string;
  start: number;
  end: number;
}

// The count is bounded to spare the regular expression's stack; so many identifiers pass the length limit anyway.
const IDENTIFIERS = '[0-9A-Za-z-]+(?:\\.[0-9A-Za-z-]+){0,130}';
const WORD_START = '(?<![0-9A-UW-Za-uw-z]|[0-9A-Za-z][vV]|\\d\\.)';
const CANDIDATE = `${WORD_START}\\d+\\.\\d+\\.\\d+(?:-${IDENTIFIERS})?(?:\\+${IDENTIFIERS})?`;
// What shows a number to be the start of a longer version, such as `1.2.0.beta1`. A file's ending does not.
const GOES_ON =
  /^(?:[a-z]|\.\d|\.(?:(?:alpha|beta|rc|cr|pre|preview|dev|post|final|release|ga|snapshot)(?![a-z])|[abcm]\d))/i;

/** Each whole word that has the outline of a version, valid or not. */
export function* candidates(text: string, start = 0): Generator<Mention, void> {
  const pattern = new RegExp(CANDIDATE, 'g');
  pattern.lastIndex = start;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const end = pattern.lastIndex;
    if (!GOES_ON.test(text.slice(end, end + 12))) yield { version: match[0], start: match.index, end };
  }
}

/** Each whole version in the text, with its place. */
export function* mentions(text: string, start = 0): Generator<Mention, void> {
  for (const candidate of candidates(text, start)) if (isVersion(candidate.version)) yield candidate;
}

/** Lazily yields each version in the text, in order and without a `v`. */
export function* gparse(text: string): Generator<string, void> {
  for (const { version } of mentions(text)) yield version;
}

/** The first version in the text that starts at or after `start`. */
export function parse(text: string, start = 0): string | undefined {
  for (const { version } of mentions(text, start)) return version;
  return undefined;
}
