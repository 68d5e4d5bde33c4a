import { BumpError } from '../error.ts';
import { ask, currentBranch, git, listed } from './run.ts';

/** `--branch --force` replaces a branch only if that holds nothing but an earlier proposal. */

export interface Renewal {
  /** The files that hold the version, relative to the root. */
  versionPaths: readonly string[];
  defaultBranch: string | undefined;
}

const refuse = (name: string, reason: string): BumpError =>
  new BumpError('conflict', `--force does not replace ${name}, as it ${reason}. Choose another name with --branch.`);

/** Refuses the default branch, and one that is checked out. */
export async function checkRenewable(root: string, branch: string, { defaultBranch }: Renewal): Promise<void> {
  const ref = `refs/heads/${branch}`;
  if (branch === defaultBranch) throw refuse(branch, 'is the default branch');
  const worktrees = (await git(root, ['worktree', 'list', '--porcelain'])).split('\n');
  if ((await currentBranch(root)) === ref || worktrees.includes(`branch ${ref}`))
    throw refuse(branch, 'is checked out');
}

/** Refuses a branch that has anything beyond HEAD's history but one commit that moved the version. */
export async function checkOnlyProposal(
  root: string,
  name: string,
  tip: string,
  { versionPaths }: Renewal,
): Promise<void> {
  const own = (await git(root, ['rev-list', '--max-count=2', tip, '^HEAD', '--'])).split('\n').filter(Boolean);
  if (own.length === 0) return;
  const flags = ['-r', '-z', '--no-commit-id', '--name-only', '-G[0-9]+\\.[0-9]+'];
  const moved = own.length === 1 ? await listed(root, ['diff-tree', ...flags, tip, '--']) : [];
  if (!moved.some((path) => versionPaths.includes(path)))
    throw refuse(name, 'has other work than one commit that moved the version');
}

/** Fetches a remote branch's commits if they are not here. No ref moves. */
export async function fetchTip(root: string, remote: string, ref: string, tip: string): Promise<void> {
  if ((await ask(root, ['rev-parse', '--quiet', '--verify', `${tip}^{commit}`])) === undefined)
    await git(root, ['fetch', '--quiet', '--no-tags', '--refmap=', '--', remote, ref]);
}
