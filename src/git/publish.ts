import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { unique } from '../lists.ts';
import type { GitPlan, GitTag } from './prepare.ts';
import { git, literal } from './run.ts';

/** Runs a command on paths that come on standard input, as there may be more than a command line holds. */
function withPaths(root: string, args: string[], paths: readonly string[], signal?: AbortSignal): Promise<string> {
  const input = paths.map((path) => `${literal(path)}\0`).join('');
  return git(root, [...args, '--pathspec-from-file=-', '--pathspec-file-nul'], { input, signal });
}

/** `git commit --only` gives hooks an index of their own, so what they reformat is missing from the real one. */
async function syncIndex(root: string): Promise<void> {
  const namesFrom = async (...args: string[]) => (await git(root, [...args, '-z', '--name-only', 'HEAD'])).split('\0');
  const staged = new Set(await namesFrom('diff-index', '--cached'));
  const stale = (await namesFrom('diff-tree', '--root', '-r', '--no-commit-id')).filter((it) => it && staged.has(it));
  if (stale.length > 0) await withPaths(root, ['reset', '--quiet'], stale);
}

/** Commits the plan's files and these others, and nothing else that is staged. Says whether there were any. */
export async function commit(plan: GitPlan, others: readonly string[], signal?: AbortSignal): Promise<boolean> {
  const { root, paths, message, sign } = plan;
  const all = unique([...paths, ...others]);
  if (all.length === 0) return false;
  // A new file has to be known to git first.
  const present = paths.filter((path) => existsSync(join(root, path)));
  if (present.length > 0) await withPaths(root, ['add', '--force', '--intent-to-add'], present);
  const flags = ['--quiet', '--only', ...(sign ? ['--gpg-sign'] : []), `--message=${message}`, '--cleanup=whitespace'];
  await withPaths(root, ['commit', ...flags], all, signal);
  await syncIndex(root);
  return true;
}

export async function makeTag({ root, sign }: GitPlan, { name, message }: GitTag): Promise<void> {
  // Git would take the notes' headings for comments.
  await git(root, ['tag', sign ? '--sign' : '--annotate', '--cleanup=verbatim', '--file=-', '--', name], {
    input: message,
  });
}
