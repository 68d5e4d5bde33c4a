import { readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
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

/** Where a file that holds a path leads, as `.git` does in a work tree or a submodule. */
function pointedToBy(file: string): string | undefined {
  if (!statOf(file)?.isFile()) return undefined;
  return resolve(dirname(file), readFileSync(file, 'utf8').replace('gitdir:', '').trim());
}

/** Git's own folder for a work tree. */
export const gitFolderOf = (root: string): string => pointedToBy(join(root, '.git')) ?? join(root, '.git');

/** The one that all work trees of a repository share. */
export const commonFolderOf = (root: string): string =>
  pointedToBy(join(gitFolderOf(root), 'commondir')) ?? gitFolderOf(root);

/** A path with its links followed, as far as it exists. */
export function realPathOf(path: string): string {
  if (statOf(path)) return realpathSync.native(path);
  return path === dirname(path) ? path : join(realPathOf(dirname(path)), basename(path));
}
