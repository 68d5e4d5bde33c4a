import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { unique } from '../lists.ts';
import type { GitPlan, GitTag } from './prepare.ts';
import { type GitOptions, git, listed, withPaths } from './run.ts';

/** `git commit --only` gives hooks an index of their own, so what they reformat is missing from the real one. */
async function syncIndex(root: string): Promise<void> {
  const namesFrom = (...args: string[]): Promise<string[]> => listed(root, [...args, '-z', '--name-only', 'HEAD']);
  const staged = new Set(await namesFrom('diff-index', '--cached'));
  const stale = (await namesFrom('diff-tree', '--root', '-r', '--no-commit-id')).filter((it) => staged.has(it));
  await withPaths(root, ['reset', '--quiet'], stale);
}

/** Commits the plan's files and these others, and nothing else that is staged. Says whether there were any. */
export async function commit(plan: GitPlan, others: readonly string[], options: GitOptions): Promise<boolean> {
  const { root, paths, message, sign } = plan;
  const all = unique([...paths, ...others]);
  if (all.length === 0) return false;
  // A new file has to be known to git first.
  const present = paths.filter((path) => existsSync(join(root, path)));
  await withPaths(root, ['add', '--force', '--intent-to-add'], present);
  const flags = ['--quiet', '--only', ...(sign ? ['--gpg-sign'] : []), `--message=${message}`, '--cleanup=whitespace'];
  await withPaths(root, ['commit', ...flags], all, options);
  await syncIndex(root);
  return true;
}

export async function makeTag({ root, sign }: GitPlan, { name, message }: GitTag, options: GitOptions): Promise<void> {
  // Git would take the notes' headings for comments.
  const flags = [sign ? '--sign' : '--annotate', '--cleanup=verbatim', '--file=-'];
  await git(root, ['tag', ...flags, '--', name], { ...options, input: message });
}
