import type { Scalar } from './values.ts';

const LINE =
  /^( *)(?:\? )?(?:"([^"\r\n]*)"|'([^'\r\n]*)'|([^\s#:][^\r\n]*?))(?::(?: (["']?)([^\s#].*?)\5)?|(?<=")(?=\r?\n:))(?: {1,9}(?:#.*)?)?$/dgm;

/** A key of a lock file in YAML, with its value if that is on the same line. */
export interface Keyed extends Scalar {
  /** Where the key's text starts. */
  keyStart: number;
}

/** Reads the plain YAML that pnpm and Yarn write, line by line, as a parser would need too much memory for it. */
export function* keyedLines(text: string, wanted: (path: readonly string[]) => boolean): Generator<Keyed, void> {
  const path: string[] = [];
  for (const match of text.matchAll(LINE)) {
    const [, indent = '', double, single, bare, , value = ''] = match;
    const [, , ...spans] = match.indices ?? [];
    path.length = indent.length >> 1;
    path.push(double ?? single ?? bare ?? '');
    if (!wanted(path)) continue;
    const [start = 0, end = 0] = spans[4] ?? [];
    yield { path: [...path], value, start, end, keyStart: (spans[0] ?? spans[1] ?? spans[2])?.[0] ?? 0 };
  }
}
