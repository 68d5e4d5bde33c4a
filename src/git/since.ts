import { memoize, unique } from '../lists.ts';
import { ask, git } from './run.ts';

/** A commit, as far as a release's level and entries depend on it. */
export interface Change {
  id: string;
  parents: string[];
  message: string;
  /** The files that it changed, if they were asked for. A merge has none. */
  paths: string[];
}

/**
 * Gives the commits since any of these, the newest first, from one reading of the log. A base of `undefined` stands
 * for the start of history.
 */
export async function readSince(
  root: string,
  bases: readonly (string | undefined)[],
  withPaths: boolean,
): Promise<(base: string | undefined) => Change[]> {
  const ids = unique(bases).filter((id) => id !== undefined);
  const oldest = bases.includes(undefined)
    ? undefined
    : ids.length > 1
      ? await ask(root, ['merge-base', '--octopus', ...ids])
      : ids[0];
  const flags = ['-z', '--no-show-signature', '--no-notes', '--encoding=UTF-8', '--format=%x00%x00%H %P%n%B'];
  const names = withPaths ? ['--name-only', '--no-renames', '--root'] : [];
  const output = await git(root, ['log', ...flags, ...names, 'HEAD', ...(oldest ? [`^${oldest}`] : []), '--']);
  const changes = output
    .split(/\0{2,}/)
    .filter(Boolean)
    .map((text): Change => {
      const [head = '', ...paths] = text.split('\0');
      const [id = '', ...parents] = head.slice(0, head.indexOf('\n')).trim().split(' ');
      const message = head.slice(head.indexOf('\n') + 1);
      return { id, parents, message, paths: paths.map((path) => path.replace(/^\n/, '')).filter(Boolean) };
    });
  const byId = new Map(changes.map((change) => [change.id, change]));
  return memoize((base: string | undefined) => {
    const shipped = new Set(base === undefined ? [] : [base]);
    for (const id of shipped) for (const parent of byId.get(id)?.parents ?? []) shipped.add(parent);
    return changes.filter(({ id }) => !shipped.has(id));
  });
}

/** The subjects of the commits that have followed one, or the merge that brought it, the newest first. */
export async function commitsAfter(root: string, commit: string): Promise<string[]> {
  const list = async (...flags: string[]) =>
    (await git(root, ['log', '--no-show-signature', '--format=%h %s', ...flags, `${commit}..HEAD`, '--'])).split('\n');
  const [descendants, mainLine] = await Promise.all([list('--ancestry-path'), list('--first-parent')]);
  const following = mainLine.filter((line) => line && descendants.includes(line));
  const firstParent = await ask(root, ['rev-parse', '--quiet', '--verify', `HEAD~${following.length}`]);
  // Where the commit is not on the main line itself, the oldest of these is its merge.
  return firstParent === commit ? following : following.slice(0, -1);
}
