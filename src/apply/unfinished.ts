import type { Turn } from '../disk/turn.ts';
import { pathsWithin } from '../disk/write.ts';
import { BumpError, type Notice, warning } from '../error.ts';
import { pushLine, refsOn } from '../git/remote.ts';
import { ask, isAncestor } from '../git/run.ts';
import { uncommittedPaths } from '../git/state.ts';
import { type Comparison, compareActs, ownCommit } from './compare.ts';
import { type Journal, readJournal } from './journal.ts';

/** Keeps a release off the top of one that was killed or not pushed, until that is finished or taken back. */

/** Whether a run that was killed still has its edits uncommitted, or its commit untagged. */
async function isHalfWay(root: string, { next }: Journal, { state, files, acts }: Comparison): Promise<boolean> {
  const written = files.filter(({ standing }) => standing === 'left').map(({ file }) => file);
  const isCutShort = written.length < files.length || next.hasCommand || next.hasCommit;
  const hasMovedOn = acts.some(({ kind, standing }) => kind === 'ref' && standing === 'other');
  const commit = ownCommit(acts);
  if (commit === undefined && !hasMovedOn) return written.length > 0 && isCutShort;
  const uncommitted = await uncommittedPaths(root);
  if (isCutShort && pathsWithin(root, written).some((path) => uncommitted.has(path))) return true;
  return commit === state?.commit && acts.some(({ name, now }) => name.startsWith('refs/tags/') && now === null);
}

/** The push that is still to be made for a release on this branch, if there is one. */
async function pushLeft(root: string, { next }: Journal, { state, acts }: Comparison): Promise<string | undefined> {
  const tags = next.tags.filter((tag) => acts.some(({ name, now }) => name === `refs/tags/${tag}` && now !== null));
  const commit = ownCommit(acts) ?? (tags.length > 0 ? `refs/tags/${tags[0]}` : undefined);
  if (!next.push || !commit || state?.branch !== `refs/heads/${next.push.branch}`) return undefined;
  const { remote, branch, ref = `refs/heads/${branch}` } = next.push;
  const theirs = await refsOn(root, remote);
  const tip = theirs?.get(ref);
  // A tip that is not known here has come after a pull or a push of ours, which the tracking refs show.
  const isThere =
    (tip !== undefined && (await isAncestor(root, commit, tip))) ||
    Boolean(await ask(root, ['for-each-ref', `--contains=${commit}`, `refs/remotes/${remote}`]));
  const isLeft = !isThere && (await isAncestor(root, commit, 'HEAD'));
  const lacksTag = tags.some((name) => (theirs ? !theirs.has(`refs/tags/${name}`) : !isThere));
  return isLeft || lacksTag ? pushLine(next.push, tags) : undefined;
}

/** What is left of the last run. There is nothing once it was cleaned up, finished or pushed by hand. */
async function leftOfLastRun(root: string): Promise<{ version: string | null; push?: string } | undefined> {
  const journal = await readJournal(root);
  if (!journal || (journal.isDone && (!journal.next.push || journal.isPushed))) return undefined;
  const { version } = journal;
  const comparison = await compareActs(journal);
  if (!journal.isDone && (await isHalfWay(root, journal, comparison))) return { version };
  const push = await pushLeft(root, journal, comparison);
  return push === undefined ? undefined : { version, push };
}

export const isLastRunUnfinished = (root: string): Promise<boolean> => leftOfLastRun(root).then(Boolean, () => false);

/** Refuses a run on top of an unfinished one. Gives what else the user should hear of the last run. */
export async function checkLastRun(root: string | undefined, pushes: boolean, turn: Turn): Promise<Notice[]> {
  if (root === undefined || turn.isShared(root)) return [];
  const left = await leftOfLastRun(root).catch((error: Error) => error);
  if (left instanceof Error) return [warning(left.message)];
  if (!left) return [];
  if (left.push === undefined) {
    const message = `the last run${left.version ? `, for ${left.version},` : ''} was killed half way. Take it back with \`bump undo\`, or finish it by hand.`;
    throw new BumpError('conflict', message);
  }
  const failed = `${left.version} was released here, but its push failed.`;
  if (pushes) throw new BumpError('conflict', `${failed} Take it back with \`bump undo\`, or push it: ${left.push}`);
  return [warning(`${failed} Push it: ${left.push}`)];
}
