import type { Span } from '../text/edits.ts';

/** What a markup's reader makes of a text. */

export interface Heading extends Span {
  kind: 'heading';
  depth: number;
  /** Where the underline's line starts, if it has one. */
  underline?: number;
  /** Its text, where the reader has found that already. */
  title?: Span;
  /** Whether it is not written, and stands for the place above pending entries that have no heading. */
  isImplied?: boolean;
}

/** A link's address under a label, from the start of its first line to the end of its last. */
export interface Definition extends Span {
  kind: 'definition';
  label: string;
  /** The address as written, without angle brackets. */
  url: Span;
}

/** As mdast names them. `html` is also a comment or an anchor in reStructuredText. */
export type PlainKind = 'listItem' | 'blockquote' | 'paragraph' | 'code' | 'html' | 'thematicBreak';

/** A block at the top level, from the start of its first line to the end of its last. Each list item is one. */
export type Block = Heading | Definition | (Span & { kind: PlainKind });

/** The text of a heading, without its marks or the white space around it. */
export function titleOf(text: string, { start, end, underline, title }: Heading): Span {
  if (title) return title;
  const source = text.slice(start, underline ?? end).trimEnd();
  // Anchors may stand on lines of their own above a setext title.
  const opening = (underline === undefined ? /^\s*#+\s*/ : /^(?:<.*>\s*[\r\n]){0,3}\s*/).exec(source)?.[0].length ?? 0;
  let length = source.length;
  while (underline === undefined && source[length - 1] === '#') length--;
  const closed = length < source.length && /[ \t]/.test(source.charAt(length - 1));
  return {
    start: start + opening,
    end: start + Math.max(opening, closed ? source.slice(0, length).trimEnd().length : source.length),
  };
}

/** Labels match without regard to case or to the amount of white space. */
export function normalizeLabel(label: string): string {
  if (/^[\d.]+$/.test(label)) return label;
  return label
    .replace(/[\t\n\r ]+/g, ' ')
    .trim()
    .toLowerCase()
    .toUpperCase();
}

/** The marker of a list item in Markdown or reStructuredText, with the spaces around it. */
export function listMarkerOf(item: string): string | undefined {
  const match = /^( {0,3}(?:[-+*]|\d+[.)]))( {1,4}(?=\S)|\t)?/.exec(item);
  return match ? `${match[1]}${match[2] ?? ' '}` : undefined;
}

/** Whether a text starts with a `#` heading or a bullet, which need no blank line above them. */
export const startsWithMark = (source: string): boolean => /^ {0,3}(#{1,6}(?![^ \t])|[-+*] +\S)/.test(source);
