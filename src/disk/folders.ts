import { dirname, join, sep } from 'node:path';
import { statOf } from './read.ts';

/** A folder and those above it, up to the root of its repository or of the disk. */
export function* upwards(start: string): Generator<string, void> {
  for (let folder = start; ; folder = dirname(folder)) {
    yield folder;
    if (folder === dirname(folder) || statOf(join(folder, '.git'))) return;
  }
}

/** A relative path as git, lock files and patches spell it. */
export function withSlashes(path: string): string {
  return path.replaceAll(sep, '/');
}
