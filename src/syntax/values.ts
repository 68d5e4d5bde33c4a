import type { Span } from '../text/edits.ts';
import { withoutV } from '../version/parts.ts';
import { candidates, type Mention } from '../version/scan.ts';

/** What a source says of its version. A declared version is as written, so it may not be SemVer. */
export interface Declared {
  declarations: Mention[];
  /** Mentions that move with the declaration if they equal it, such as a header comment. */
  echoes?: Mention[];
  /** Ranges in which a version is a dependency's. */
  foreign?: Span[];
  /** Where a declaration stands that is not understood, if there is no other. */
  unclear?: number;
}

/** A value in a structured file: its path of keys, and its range without quotes. */
export interface Scalar extends Span {
  path: (string | number)[];
  value: string;
}

/** Whether a path fits a pattern such as `package.*.name`, where `*` is any one key. */
export function isAt(path: Scalar['path'], pattern: string): boolean {
  const keys = pattern.split('.');
  return keys.length === path.length && keys.every((key, index) => key === '*' || key === path[index]);
}

/** A value that is a version and nothing else, but for white space and a `v`. */
export function wholeValue(text: string, span: Span): Mention {
  const value = text.slice(span.start, span.end).trimEnd();
  const version = withoutV(value.trimStart());
  return { version, start: span.start + value.length - version.length, end: span.start + value.length };
}

/** The version in a string such as `"tween v2.1.1"`. A string with no number like `1.0` in it declares nothing. */
export function versionWithin(text: string, span: Span): Mention[] {
  const value = text.slice(span.start, span.end);
  const [whole] = candidates(value);
  const loose = whole ? null : /(?<!\d)\d+\.\d[\w.+-]*/.exec(value);
  const version = whole?.version ?? loose?.[0];
  const start = span.start + (whole?.start ?? loose?.index ?? 0);
  return version === undefined ? [] : [{ version, start, end: start + version.length }];
}

/** The texts of the values at a path. */
export function valuesAt(scalars: readonly Scalar[], pattern: string): string[] {
  return scalars.filter(({ path }) => isAt(path, pattern)).map(({ value }) => value);
}

/** The declarations at the first of these paths that the file has. */
export function declaredAt(text: string, scalars: readonly Scalar[], ...patterns: string[]): Mention[] {
  const found = patterns.map((pattern) => scalars.filter(({ path }) => isAt(path, pattern)));
  return (found.find((list) => list.length > 0) ?? []).map((scalar) => wholeValue(text, scalar));
}
