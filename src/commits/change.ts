import { memoize } from '../lists.ts';

/** Questions about a list of commits, which has the newest first and each before its parents. */

/** A commit, as far as a release's level and entries depend on it. */
export interface Change {
  id: string;
  parents: string[];
  author: string;
  /** Its time, author and subject, which a cherry-pick keeps. */
  signature: string;
  message: string;
  /** The files that it changed. A merge has none. */
  paths: string[];
}

/** The commits that lead up to HEAD from some point. */
export interface Log {
  commits: Change[];
  /** The signatures of the commits before that point, as far back as one of them may have been cherry-picked. */
  earlierSignatures: string[];
}

const indexById = memoize((commits: readonly Change[]) => new Map(commits.map((commit) => [commit.id, commit])));

/** The ids of these commits and of their ancestors, as far as they are known. */
export function ancestryOf(ids: readonly string[], byId: ReadonlyMap<string, Change>): Set<string> {
  const found = new Set(ids);
  for (const id of found) for (const parent of byId.get(id)?.parents ?? []) found.add(parent);
  return found;
}

function descendantsOf(id: string, commits: readonly Change[]): Set<string> {
  const found = new Set([id]);
  for (const commit of commits.toReversed())
    if (commit.parents.some((parent) => found.has(parent))) found.add(commit.id);
  return found;
}

/** The commits that are neither before a base nor after it. Only they can have been released with it, as cherry-picks. */
export function commitsBeside(base: string, commits: readonly Change[]): Change[] {
  const [before, after] = [ancestryOf([base], indexById(commits)), descendantsOf(base, commits)];
  return commits.filter(({ id }) => !before.has(id) && !after.has(id));
}

/** The commits since a base, or with none all of them. One that the base has as a cherry-pick counts as an empty merge. */
export function commitsSince(base: string | undefined, { commits, earlierSignatures }: Log): Change[] {
  if (base === undefined) return commits;
  const released = ancestryOf([base], indexById(commits));
  const signatures = new Set([
    ...earlierSignatures,
    ...commits.filter(({ id }) => released.has(id)).map(({ signature }) => signature),
  ]);
  const picked = new Set(commitsBeside(base, commits).filter(({ signature }) => signatures.has(signature)));
  return commits
    .filter(({ id }) => !released.has(id))
    .map((commit) => (picked.has(commit) ? { ...commit, message: '', paths: [] } : commit));
}

/** The commits on HEAD's main line that have followed one, or the merge that brought it. */
export function commitsAfter(id: string, { commits }: Log): Change[] {
  const [byId, later] = [indexById(commits), descendantsOf(id, commits)];
  const following: Change[] = [];
  for (
    let commit = commits[0];
    commit && commit.id !== id && later.has(commit.id);
    commit = byId.get(commit.parents[0] ?? '')
  )
    following.push(commit);
  // Where the commit is not on the main line itself, the oldest of these is its merge.
  return following.at(-1)?.parents[0] === id ? following : following.slice(0, -1);
}
