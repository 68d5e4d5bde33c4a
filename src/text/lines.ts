import { BumpError } from '../error.ts';
import { unique } from '../lists.ts';
import type { Span } from './edits.ts';

export const LINE_END = /\r\n|\n|\r/g;

/** Gives the line numbers of offsets, in linear time overall if they ascend. */
export function lineCounter(text: string): (offset: number) => number {
  const pattern = new RegExp(LINE_END);
  let line = 1;
  let lineStart = 0;
  let lineEnd = -1;
  const advance = (): number => (pattern.test(text) ? pattern.lastIndex : Number.POSITIVE_INFINITY);
  return (offset) => {
    if (lineEnd < 0 || offset < lineStart) {
      pattern.lastIndex = 0;
      [line, lineStart, lineEnd] = [1, 0, advance()];
    }
    for (; lineEnd <= offset; line++) [lineStart, lineEnd] = [lineEnd, advance()];
    return line;
  };
}

/** The line of an offset, counting from 1. */
export function lineAt(text: string, offset: number): number {
  return lineCounter(text)(offset);
}

/** `line 3` or `lines 3, 7 and 12 more`, for offsets in ascending order. */
export function describeLines(text: string, offsets: readonly number[]): string {
  const lines = unique(offsets.map(lineCounter(text)));
  const more = lines.length > 10 ? ` and ${lines.length - 10} more` : '';
  return `line${lines.length > 1 ? 's' : ''} ${lines.slice(0, 10).join(', ')}${more}`;
}

/** The line end in use at an offset, since a file may mix them. */
export function lineEndAt(text: string, offset: number): string {
  const pattern = new RegExp(LINE_END);
  pattern.lastIndex = offset;
  return (pattern.exec(text) ?? pattern.exec(text))?.[0] ?? '\n';
}

/** Runs pure code on a file's text, and gives its errors the file's name and line. */
export function inFile<T>(file: { path: string; text: string }, run: () => T): T {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof BumpError) || error.file !== undefined) throw error;
    const line = error.offset === undefined ? undefined : lineAt(file.text, error.offset);
    throw new BumpError(error.code, error.message, { file: file.path, line });
  }
}

// No line is followed further than this each way.
const REACH = 2000;

/** The line that holds an offset, without its end. */
export function lineAround(text: string, offset: number): Span {
  const from = Math.max(0, offset - REACH);
  const above = text.slice(from, offset);
  const start = from + Math.max(above.lastIndexOf('\n'), above.lastIndexOf('\r')) + 1;
  return { start, end: offset + text.slice(offset, offset + REACH).search(/[\r\n]|$/) };
}

/** The nearest line with any text above the one that starts at an offset. */
export function lineAbove(text: string, start: number): string {
  const above = text.slice(Math.max(0, start - 300), start).trimEnd();
  return above.slice(Math.max(above.lastIndexOf('\n'), above.lastIndexOf('\r')) + 1).trim();
}

/** The paragraph around an offset, or its entry between braces, as far as three lines each way. */
export function paragraphAround(text: string, offset: number): string {
  const edge = /\n\s*\n|^\s*\}/m;
  const above =
    text
      .slice(Math.max(0, offset - 600), offset)
      .split(edge)
      .at(-1) ?? '';
  const [below = ''] = text.slice(offset, offset + 600).split(edge);
  return above.split('\n').slice(-4).join('\n') + below.split('\n', 4).join('\n');
}
