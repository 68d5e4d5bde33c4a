import { memoize } from '../lists.ts';

/** What files were at some commits. Paths are relative to the repository's root. */

/** What a file was at one of the commits, where that differs from the commit before it in the list. */
export interface FormerFile {
  /** The commit's place in the list. */
  index: number;
  /** There is none where the file was not there. */
  blob?: string | undefined;
  path: string;
}

export interface Trees {
  /** HEAD, and then older ones. */
  commits: string[];
  /** Each file that differs between any two of them, by its path at HEAD. */
  changes: [path: string, formerly: FormerFile[]][];
}

const indexed = memoize(({ commits, changes }: Trees) => ({
  indexes: new Map(commits.map((id, index) => [id, index])),
  formerly: new Map(changes),
}));

export const formerFiles = (trees: Trees, path: string): FormerFile[] => indexed(trees).formerly.get(path) ?? [];

/** A name for the blob that a file had at one of the commits. Two commits have the same where it did not change. */
export function blobAt(trees: Trees, path: string, commit: string | undefined): string | undefined {
  const index = indexed(trees).indexes.get(commit ?? '');
  if (index === undefined) return undefined;
  const former = formerFiles(trees, path).findLast((file) => file.index <= index);
  return former ? former.blob : `${trees.commits[0]}:${path}`;
}

export const pathsChangedSince = (trees: Trees, commit: string): string[] =>
  trees.changes
    .map(([path]) => path)
    .filter((path) => blobAt(trees, path, commit) !== blobAt(trees, path, trees.commits[0]));
