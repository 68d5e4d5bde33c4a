import { crypto } from '../disk/builtins.ts';
import { BumpError } from '../error.ts';
import { tagsOf } from '../git/prepare.ts';
import { run } from '../git/process.ts';
import { commit, makeTag } from '../git/publish.ts';
import { type GitOptions, git as runGit } from '../git/run.ts';
import { changedSince, contentOf, differing, headOf, treeOf } from '../git/snapshot.ts';
import type { Plan } from '../release/plan.ts';
import type { Journal, Recorder } from './journal.ts';

/** What follows the write: the user's command, the branch, the commit and the tags. */

/** A plan, as far as carrying it out depends on it. */
export type Work = Pick<Plan, 'cwd' | 'files' | 'exec' | 'git'> & { version: string | null };

/** Tells whether a file of the repository has changed. */
export const digestOf = (root: string, path: string): string =>
  crypto()
    .createHash('sha256')
    .update(contentOf(root, path) ?? '-')
    .digest('base64');

/** The tracked files that differ from what the journal noted. */
const changedIn = async ({ root, head, unfinished }: Journal): Promise<string[]> =>
  root === undefined || !head || !unfinished ? [] : changedSince(root, head.commit, unfinished);

/** Makes a ref. The journal has it first, and loses it again if it turns out to be someone else's. */
async function makeRef({ journal, note }: Recorder, ref: string, make: () => Promise<unknown>): Promise<void> {
  const { refs } = journal;
  note({ refs: [...refs, ref] });
  await make().catch((error: unknown) => {
    note({ refs });
    throw error;
  });
}

async function runCommand(command: string, { cwd, version, git }: Work, { head }: Journal, options: GitOptions) {
  const env = { ...options.env, BUMP_VERSION: version ?? '' };
  const { ok, ending } = await run(command, [], { cwd, signal: options.signal, shell: true, env });
  if (!ok) throw new BumpError('exec-failed', `the --exec command failed (${ending}). Mend it and run again.`);
  if (git && (await headOf(git.root)).branch !== head?.branch)
    throw new BumpError('exec-failed', 'the --exec command switched to another branch. Switch before the release.');
}

/** Says whether a commit was made. `checkpoint` throws if the run has been aborted. */
export async function finish(
  work: Work,
  recorder: Recorder,
  options: GitOptions,
  checkpoint: () => Promise<void>,
): Promise<boolean> {
  const { exec, git } = work;
  if (exec !== null) await runCommand(exec, work, recorder.journal, options).then(checkpoint);
  if (!git) return false;
  const { root, branch } = git;
  // Refs are not cut short, so that it is known whether they are ours to delete.
  const { env } = options;
  if (branch) {
    await makeRef(recorder, `refs/heads/${branch}`, () => runGit(root, ['branch', '--no-track', branch], { env }));
    await runGit(root, ['symbolic-ref', '-m', `bump: moving to ${branch}`, 'HEAD', `refs/heads/${branch}`], { env });
  }
  const committed = await commit(git, exec === null ? [] : await changedIn(recorder.journal), options);
  await checkpoint();
  for (const tag of tagsOf(git)) await makeRef(recorder, `refs/tags/${tag.name}`, () => makeTag(git, tag, { env }));
  await checkpoint();
  return committed;
}

/** How a run that started a command or made a commit leaves the repository. */
export async function endOf(journal: Journal): Promise<Journal['end']> {
  const { root, head, git, unfinished } = journal;
  if (root === undefined || !head || !unfinished) return { head, digests: [] };
  const now = await headOf(root);
  const committed = await differing(root, await treeOf(root, head.commit), await treeOf(root, now.commit));
  const paths = new Set([...committed, ...(git ? [] : await changedIn(journal))]);
  return { head: now, digests: Array.from(paths, (path) => [path, digestOf(root, path)]) };
}
