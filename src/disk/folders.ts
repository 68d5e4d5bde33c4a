import { dirname, join } from 'node:path';
import { statOf } from './read.ts';

/** A folder and those above it, up to the root of its repository or of the disk. */
export function* upwards(start: string): Generator<string, void> {
  for (let folder = start; ; folder = dirname(folder)) {
    yield folder;
    if (folder === dirname(folder) || statOf(join(folder, '.git'))) return;
  }
}

/** The root of the repository that holds a folder, as the disk shows it. This spares most runs a start of git. */
export function repositoryAbove(folder: string): string | undefined {
  const top = [...upwards(folder)].at(-1) ?? folder;
  return statOf(join(top, '.git')) ? top : undefined;
}
