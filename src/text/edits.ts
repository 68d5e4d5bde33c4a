import { BumpError } from '../error.ts';

/** A range of a text, in UTF-16 code units; `end` is not in it. */
export interface Span {
  start: number;
  end: number;
}

/** Replaces a range of the original text. */
export interface Edit extends Span {
  text: string;
}

export const slice = (text: string, { start, end }: Span): string => text.slice(start, end);
export const replace = ({ start, end }: Span, text: string): Edit => ({ start, end, text });
export const insert = (offset: number, text: string): Edit => ({ start: offset, end: offset, text });
export const contains = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;
export const overlaps = (a: Span, b: Span): boolean => a.start < b.end && b.start < a.end;
export const shift = ({ start, end }: Span, by: number): Span => ({ start: start + by, end: end + by });

/** Where a match lies, or one of its groups (which needs the `d` flag). */
export function spanOf(match: RegExpExecArray, group?: string): Span {
  const indices = group === undefined ? undefined : match.indices?.groups?.[group];
  const [start, end] = indices ?? [match.index, match.index + match[0].length];
  return { start, end };
}

/** Applies edits given in any order. Insertions at one offset keep their order; edits that overlap throw. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = '';
  let done = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (edit.start < done) {
      throw new BumpError('internal', 'two edits overlap here. Make this change by hand.', { offset: edit.start });
    }
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}

/** Makes a text safe to put in a regular expression. */
export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
