import { groupBy, memoize } from '../lists.ts';

/** Commits with what they changed. Paths are relative to the repository's root. */

/** A run of changed lines, each without the white space around it. */
export interface Hunk {
  removed: string[];
  added: string[];
}

export interface Diff {
  path: string;
  status: 'added' | 'deleted' | 'changed';
  hunks: Hunk[];
}

export interface Commit {
  /** Empty for the edits in the work tree. */
  id: string;
  parents: string[];
  /** The author's date, as `YYYY-MM-DD`. */
  day: string;
  subject: string;
  diffs: Diff[];
}

/** The commits that changed each path, in the order given, each with that path's diff alone. */
export const commitsByPath = memoize(
  (commits: readonly Commit[]): Map<string | undefined, Commit[]> =>
    groupBy(
      commits.flatMap((commit) => commit.diffs.map((diff) => ({ ...commit, diffs: [diff] }))),
      ({ diffs }) => diffs[0]?.path,
    ),
);
