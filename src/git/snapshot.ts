import { lstatSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unique } from '../lists.ts';
import { ask, currentBranch, git, listed, withPaths } from './run.ts';

/** Notes how a repository stands, as plain data, and puts files back to that. Paths are relative to its root. */

export interface Head {
  /** As `refs/heads/NAME`, or `null` for a detached HEAD. */
  branch: string | null;
  /** `null` before the first commit. */
  commit: string | null;
}

/** A tracked file that differs from HEAD. Git can give back a clean one, but only a copy can give back this. */
export interface Unfinished {
  path: string;
  /** Its mode and blob in the index. The mode is all zeros where it has none. */
  entry: string;
  /** Whether git only knows that it is to be added. */
  isIntended: boolean;
  /** In base64, or `null` where there is no plain file. */
  content: string | null;
}

const STATUS_ROW = /^1 (?<state>..) \S+ \d+ (?<mode>\d+) \d+ \S+ (?<blob>\S+) (?<path>.*)$/s;

export async function headOf(root: string): Promise<Head> {
  const [commit, ref] = (await ask(root, ['rev-parse', 'HEAD', '--symbolic-full-name', 'HEAD']))?.split('\n') ?? [];
  const branch = commit === undefined ? await currentBranch(root) : ref;
  return { branch: branch?.startsWith('refs/') ? branch : null, commit: commit ?? null };
}

export function contentOf(root: string, path: string): string | null {
  const file = join(root, path);
  return lstatSync(file, { throwIfNoEntry: false })?.isFile() ? readFileSync(file, 'base64') : null;
}

export async function unfinishedIn(root: string): Promise<Unfinished[]> {
  const flags = ['--porcelain=v2', '-z', '--untracked-files=no', '--no-renames', '--ignore-submodules=all'];
  const rows = await listed(root, ['status', ...flags], { env: { GIT_OPTIONAL_LOCKS: '0' } });
  return rows.flatMap((row) => {
    const { state, mode, blob, path } = STATUS_ROW.exec(row)?.groups ?? {};
    if (path === undefined) return [];
    return { path, entry: `${mode} ${blob}`, isIntended: state === '.A', content: contentOf(root, path) };
  });
}

/** A commit's tree, or the empty one before the first. */
export const treeOf = async (root: string, commit: string | null): Promise<string> =>
  commit === null ? git(root, ['mktree'], { input: '' }) : `${commit}^{tree}`;

/** The paths at which `git diff` with these arguments finds a difference. */
export const differing = (root: string, ...args: string[]): Promise<string[]> =>
  listed(root, ['diff', '--name-only', '--no-renames', '--ignore-submodules', '-z', ...args, '--']);

/** The tracked files whose content is no longer what it was at a commit with this unfinished work. */
export async function changedSince(
  root: string,
  commit: string | null,
  unfinished: readonly Unfinished[],
): Promise<string[]> {
  const before = new Map(unfinished.map(({ path, content }) => [path, content]));
  const paths = unique([...(await differing(root, await treeOf(root, commit))), ...before.keys()]);
  return paths.filter((path) => !before.has(path) || before.get(path) !== contentOf(root, path));
}

/** Gives these paths the index entries and the content that they had. A file that git did not know then stays. */
export async function restorePaths(
  root: string,
  commit: string | null,
  unfinished: readonly Unfinished[],
  paths: readonly string[],
): Promise<void> {
  const wanted = new Set(paths);
  const own = unfinished.filter(({ path }) => wanted.has(path));
  const lines = (rows: readonly string[]) => ({ input: rows.map((row) => `${row}\0`).join('') });
  const setEntries = (rows: readonly string[]) => git(root, ['update-index', '-z', '--index-info'], lines(rows));
  const tree = await treeOf(root, commit);
  await withPaths(root, ['reset', '--quiet', tree], paths);

  const known = new Set(await listed(root, ['ls-files', '-z']));
  for (const { path } of own) known.delete(path);
  const stale = (await differing(root, tree)).filter((path) => wanted.has(path) && known.has(path));
  await git(root, ['checkout-index', '--force', '--index', '-z', '--stdin'], lines(stale));
  for (const { path, content } of own.filter((it) => it.content !== contentOf(root, it.path))) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    if (content === null) rmSync(join(root, path), { force: true });
    else writeFileSync(join(root, path), content, 'base64');
  }
  await setEntries(own.map(({ entry, path }) => `${entry}\t${path}`));
  const intended = own.filter(({ isIntended }) => isIntended).map(({ path }) => path);
  await withPaths(root, ['add', '--force', '--intent-to-add'], intended);
}
