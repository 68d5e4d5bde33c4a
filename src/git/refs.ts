import { ask, type GitOptions, git } from './run.ts';

/** Reads and moves branches and tags. */

/** What a ref holds, and for an annotated tag also what that points to. */
export interface RefValue {
  id: string;
  target: string;
}

/** A ref that is to go from one id to another. `null` stands for no such ref. */
export interface RefMove {
  name: string;
  from: string | null;
  to: string | null;
}

/** All branches and tags, by their full names. */
export async function readRefs(root: string): Promise<Map<string, RefValue>> {
  const listing = await git(root, [
    'for-each-ref',
    '--format=%(refname) %(objectname) %(*objectname)',
    'refs/heads',
    'refs/tags',
  ]);
  const rows = listing
    .split('\n')
    .filter(Boolean)
    .map((row) => row.split(' '));
  return new Map(rows.map(([name = '', id = '', target]) => [name, { id, target: target || id }]));
}

/** Moves all of these refs or none. Git refuses if one does not hold what it is to move from. */
export async function moveRefs(
  root: string,
  moves: readonly RefMove[],
  reason: string,
  options?: GitOptions,
): Promise<void> {
  const commands = moves.map(({ name, from, to }) => {
    if (from === null) return `create ${name} ${to}\n`;
    return to === null ? `delete ${name} ${from}\n` : `update ${name} ${to} ${from}\n`;
  });
  if (commands.length > 0)
    await git(root, ['update-ref', '-m', reason, '--stdin'], { ...options, input: commands.join('') });
}

/** Puts HEAD on a branch, given as `refs/heads/NAME`, or on a commit. No file changes. */
export async function moveHead(root: string, to: string, reason: string, options?: GitOptions): Promise<void> {
  const command = to.startsWith('refs/') ? ['symbolic-ref'] : ['update-ref', '--no-deref'];
  await git(root, [...command, '-m', reason, 'HEAD', to], options);
}

/** The commit that a ref was given under this `GIT_REFLOG_ACTION`, if it was. */
export async function commitMadeAs(root: string, ref: string, action: string): Promise<string | undefined> {
  const rows = await ask(root, [
    'log',
    '--walk-reflogs',
    '--max-count=50',
    '--no-show-signature',
    '--format=%H %gs',
    ref,
    '--',
  ]);
  return rows
    ?.split('\n')
    .findLast((row) => row.includes(` ${action}`))
    ?.split(' ')[0];
}
