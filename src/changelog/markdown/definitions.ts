import type { Span } from '../../text/edits.ts';
import type { Definition } from '../blocks.ts';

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
  `([ \\t]*${LABEL}:${SPACE})(?:${ADDRESS})(?:(?=\\s)${SPACE}(?:${TITLE}))?[ \\t]*(?![^\\r\\n])`,
  'y',
);

/** The pattern of a line that is a whole definition with such a label, whatever the line after it goes on to say. */
export function plainDefinition(label: string): string {
  return `\\[${label}\\]: +[!-'*-;=-[\\]-~]{1,2000}\\r?\\n(?![^[\\r\\n])`;
}

export function readPlainDefinition(text: string, start: number, end: number): Definition {
  const label = text.slice(start + 1, text.indexOf(']', start));
  return { kind: 'definition', start, end, label, url: { start: text.lastIndexOf(' ', end) + 1, end } };
}

/** Adds to `found` the definitions with which a paragraph starts. Returns where its other text starts, if it has any. */
export function takeDefinitions(
  text: string,
  paragraph: Span,
  found: { push(it: Definition): unknown },
): number | undefined {
  const source = text.slice(paragraph.start, paragraph.end);
  if (!source.includes(']:')) return paragraph.start;
  for (let index = 0; ; ) {
    const start = paragraph.start + index;
    DEFINITION.lastIndex = index;
    const match = DEFINITION.exec(source);
    const label = match?.[2] ?? '';
    if (!match || label.trim() === '') return start;
    const address = match[3] ?? match[4] ?? '';
    const urlStart = start + (match[1]?.length ?? 0) + (match[3] === undefined ? 0 : 1);
    const end = start + match[0].length;
    found.push({ kind: 'definition', start, end, label, url: { start: urlStart, end: urlStart + address.length } });
    if (end >= paragraph.end) return undefined;
    index = DEFINITION.lastIndex + (text.startsWith('\r\n', end) ? 2 : 1);
  }
}
