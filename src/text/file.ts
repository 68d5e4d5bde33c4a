import { checkConflicts } from './conflicts.ts';
import type { Encoding } from './encoding.ts';
import { inFile, lineAt } from './lines.ts';

export interface TextFile {
  /** As it is shown to the user: relative to the working folder. */
  path: string;
  /** Absolute, with symbolic links followed. */
  realPath: string;
  encoding: Encoding;
  text: string;
}

/** `file:line`. */
export function whereIs({ file, start }: { file: TextFile; start: number }): string {
  return `${file.path}:${lineAt(file.text, start)}`;
}

/** Makes a parser that reads each file once, and whose errors name the file and the line. */
export function perFile<T, A extends unknown[]>(
  parse: (file: TextFile, ...rest: A) => T,
): (file: TextFile, ...rest: A) => T {
  const results = new WeakMap<TextFile, T>();
  return (file, ...rest) =>
    inFile(file, () => {
      try {
        if (!results.has(file)) results.set(file, parse(file, ...rest));
        return results.get(file) as T;
      } catch (error) {
        // A conflict is the cause of whatever else is wrong.
        checkConflicts(file.text);
        throw error;
      }
    });
}
