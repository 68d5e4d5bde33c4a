import { dirname, join } from 'node:path';
import { memoize } from '../lists.ts';
import { statOf } from './read.ts';

/** The way up from a folder, as the disk shows it. This spares most runs a start of git. */
export interface Climber {
  /** A folder and those above it, up to the root of its repository or of the disk. */
  above(folder: string): readonly string[];
  /** The root of the repository that holds a folder. */
  repositoryOf(folder: string): string | undefined;
}

/** It looks at each folder once. */
export function createClimber(): Climber {
  const isRoot = memoize((folder: string): boolean => statOf(join(folder, '.git')) !== undefined);
  const above: Climber['above'] = memoize((folder: string) =>
    isRoot(folder) || folder === dirname(folder) ? [folder] : [folder, ...above(dirname(folder))],
  );
  return { above, repositoryOf: (folder) => above(folder).slice(-1).find(isRoot) };
}
