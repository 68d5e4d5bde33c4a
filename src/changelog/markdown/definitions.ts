import type { Span } from '../../text/edits.ts';

/** `[label]: url`, from the start of its first line to the end of its last. */
export interface Definition extends Span {
  kind: 'definition';
  label: string;
  /** The address as written, without angle brackets. */
  url: Span;
}

const NEWLINE = '(?:\\r\\n?|\\n)';
const SPACE = `[ \\t]*(?:${NEWLINE}[ \\t]*)?`;
const LABEL = '\\[((?:[^[\\]\\\\]|\\\\[^]){1,999})\\]';
/** An address may hold parentheses if they balance. */
const bareAddress = (depth: number): string =>
  `(?:[^\\0- ()\\\\\\x7f]|\\\\[()\\\\]|\\\\(?![()\\\\])${depth > 0 ? `|\\((?:${bareAddress(depth - 1)})?\\)` : ''}){1,9999}`;
const ADDRESS = `<((?:[^<>\\\\\\r\\n]|\\\\.){0,9999})>|(?!<)(${bareAddress(3)})`;
const TITLE = ['""', "''", '()']
  .map(([open, close]) => `[${open}](?:[^${close}\\\\]|\\\\[^]){0,9999}[${close}]`)
  .join('|');
const DEFINITION = new RegExp(
  `^([ \\t]*${LABEL}:${SPACE})(?:${ADDRESS})(?:(?=\\s)${SPACE}(?:${TITLE}))?[ \\t]*(?![^\\r\\n])`,
);

/** Labels match without regard to case or to the amount of white space. */
export function normalizeLabel(label: string): string {
  return label
    .replace(/[\t\n\r ]+/g, ' ')
    .trim()
    .toLowerCase()
    .toUpperCase();
}

/** The definition at the start of a paragraph, if one stands there. */
function definitionAt(text: string, { start, end }: Span): Definition | undefined {
  const [whole, lead = '', label = '', bracketed, bare] = DEFINITION.exec(text.slice(start, end)) ?? [];
  if (whole === undefined || label.trim() === '') return undefined;
  const urlStart = start + lead.length + (bracketed === undefined ? 0 : 1);
  const url = { start: urlStart, end: urlStart + (bracketed ?? bare ?? '').length };
  return { kind: 'definition', start, end: start + whole.length, label, url };
}

/** Hands over each definition with which a paragraph starts, and returns where its other text starts, if it has any. */
export function takeDefinitions(text: string, paragraph: Span, take: (found: Definition) => void): number | undefined {
  const rest = { start: paragraph.start, end: paragraph.end };
  for (let found = definitionAt(text, rest); found; found = definitionAt(text, rest)) {
    take(found);
    if (found.end >= rest.end) return undefined;
    rest.start = found.end + (text.startsWith('\r\n', found.end) ? 2 : 1);
  }
  return rest.start;
}
