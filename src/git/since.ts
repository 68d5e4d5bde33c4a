import { memoize, unique } from '../lists.ts';
import { ask, git } from './run.ts';

/** A commit, as far as a release's level and entries depend on it. */
export interface Change {
  id: string;
  parents: string[];
  author: string;
  /** Its author, time and subject, which a cherry-pick keeps. */
  signature: string;
  message: string;
  /** The files that it changed. A merge has none. */
  paths: string[];
}

const FLAGS = ['-z', '--no-show-signature', '--no-notes', '--encoding=UTF-8'];
const SIGNATURE = '%at %ae %s';

async function readLog(root: string, range: readonly string[]): Promise<Change[]> {
  const format = `--format=%x00%x00%H %P%n%an%n${SIGNATURE}%n%B`;
  const output = await git(root, [
    'log',
    ...FLAGS,
    format,
    '--topo-order',
    '--name-only',
    '--no-renames',
    '--root',
    ...range,
    '--',
  ]);
  return output
    .split(/\0{2,}/)
    .filter(Boolean)
    .map((text): Change => {
      const [head = '', ...paths] = text.split('\0');
      const [ids = '', author = '', signature = '', ...lines] = head.split('\n');
      const [id = '', ...parents] = ids.trim().split(' ');
      return {
        id,
        parents,
        author,
        signature,
        message: lines.join('\n'),
        paths: paths.map((it) => it.replace(/^\n/, '')).filter(Boolean),
      };
    });
}

/** The ids of these commits and of their ancestors, as far as they are known. */
export function ancestryOf(ids: readonly string[], byId: ReadonlyMap<string, Change>): Set<string> {
  const found = new Set(ids);
  for (const id of found) for (const parent of byId.get(id)?.parents ?? []) found.add(parent);
  return found;
}

/** The changes that do not descend from a base. Only they can have been shipped with it, as cherry-picks. */
function besideOf(changes: readonly Change[], base: string): Change[] {
  const later = new Set([base]);
  for (const { id, parents } of changes.toReversed()) if (parents.some((parent) => later.has(parent))) later.add(id);
  return changes.filter(({ id }) => !later.has(id));
}

/**
 * The commits since each of these bases, the newest first, from one reading of the log. A base of `undefined` stands
 * for the start of history. A commit that a base has as a cherry-pick counts as an empty merge.
 */
export async function readSince(root: string, bases: readonly (string | undefined)[]): Promise<Change[][]> {
  const ids = unique(bases).filter((id) => id !== undefined);
  const common = ids.length > 1 ? await ask(root, ['merge-base', '--octopus', ...ids]) : ids[0];
  const all = await readLog(root, ['HEAD', ...(common && !bases.includes(undefined) ? [`^${common}`] : [])]);
  const byId = new Map(all.map((change) => [change.id, change]));
  const since = memoize((base: string | undefined) => {
    const shipped = ancestryOf(base === undefined ? [] : [base], byId);
    const changes = all.filter(({ id }) => !shipped.has(id));
    return { changes, beside: base === undefined ? [] : besideOf(changes, base), shipped };
  });
  const times = ids.flatMap((id) => since(id).beside.map(({ signature }) => Number.parseInt(signature, 10)));
  const oldest = times.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  const older =
    times.length > 0 && common
      ? await git(root, ['log', ...FLAGS, `--format=${SIGNATURE}`, `--max-age=${oldest}`, common, '--'])
      : '';
  const unshipped = memoize((base: string | undefined): Change[] => {
    const { changes, beside, shipped } = since(base);
    const signatures = new Set(
      beside.length > 0 ? [...older.split('\0'), ...[...shipped].map((id) => byId.get(id)?.signature)] : [],
    );
    const picked = new Set(beside.filter(({ signature }) => signatures.has(signature)));
    return picked.size === 0 ? changes : changes.map((it) => (picked.has(it) ? { ...it, message: '', paths: [] } : it));
  });
  return bases.map(unshipped);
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
