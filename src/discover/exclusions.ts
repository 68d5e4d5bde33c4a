import { resolve } from 'node:path';
import { realPathOf } from '../disk/folders.ts';
import { unique } from '../lists.ts';
import { pathFrom } from '../text/paths.ts';

/** Tells the files that are to stay as they are. */
export interface Exclusions {
  has(path: string): boolean;
  /** The globs are relative to this folder. */
  add(folder: string, globs?: readonly string[]): Promise<void>;
}

export function createExclusions(): Exclusions {
  const tests: ((path: string) => boolean)[] = [];
  return {
    has: (path) => tests.some((test) => test(path)),
    async add(folder, globs = []) {
      if (globs.length === 0) return;
      const { default: picomatch } = await import('picomatch');
      // Files are known by their real paths, and a glob may lead there through a link.
      const paths = globs.map((glob) => resolve(folder, glob)).flatMap((path) => [path, realPathOf(path)]);
      const plain = unique(paths.map((path) => pathFrom(folder, path)));
      const nocase = process.platform === 'win32' || process.platform === 'darwin';
      const matches = picomatch([...plain, ...plain.map((glob) => `${glob}/**`)].filter(Boolean), {
        dot: true,
        nocase,
      });
      tests.push((path) => plain.includes(pathFrom(folder, path)) || matches(pathFrom(folder, path)));
    },
  };
}
