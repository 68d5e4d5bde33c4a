import type { Turn } from '../disk/turn.ts';
import { isWritten } from '../disk/write.ts';
import { attempt, BumpError, type Notice, warning } from '../error.ts';
import { pushLine, refsOn } from '../git/remote.ts';
import { ask, changedPaths, isAncestor } from '../git/run.ts';
import { headOf } from '../git/snapshot.ts';
import { flatMapInTurn } from '../lists.ts';
import { pathFrom } from '../text/paths.ts';
import { type Journal, readJournal } from './journal.ts';
import { othersCommits } from './take-back.ts';

/** Keeps a release off the top of one that was killed or not pushed, until that is finished or taken back. */

const isOpen = ({ end, git, isPushed }: Journal): boolean => !end || (Boolean(git?.push) && !isPushed);

/** Whether the last run did not get to its end, whatever has been done about that since. */
export function isLastRunOpen(root: string): boolean {
  const journal = attempt(() => readJournal(root));
  return journal !== undefined && isOpen(journal);
}

const existingTags = (root: string, names: readonly string[]): Promise<string[]> =>
  flatMapInTurn(names, async (name) =>
    (await ask(root, ['rev-parse', '--quiet', '--verify', `refs/tags/${name}`])) ? [name] : [],
  );

/** Whether a run that was killed still has its edits uncommitted, or its commit untagged. */
async function isHalfWay(root: string, journal: Journal): Promise<boolean> {
  const { files, head, git, unfinished } = journal;
  const written = files.filter(isWritten);
  if (!head) return written.length > 0 && written.length < files.length;
  const { commit } = await headOf(root);
  if (commit === head.commit) return written.length > 0 && (unfinished !== undefined || written.length < files.length);
  const dirty = new Set(await changedPaths(root));
  if (written.some(({ realPath }) => dirty.has(pathFrom(root, realPath)))) return true;
  if (!git || commit === null || (await existingTags(root, git.tags)).length === git.tags.length) return false;
  const isAhead = head.commit === null || (await isAncestor(root, head.commit, commit));
  return isAhead && (await othersCommits({ ...journal, root, head }, [commit])).length === 0;
}

/** The push that is still to be made for a release on this branch, if there is one. */
async function pushLeft(root: string, { git, end }: Journal): Promise<string | undefined> {
  const commit = end?.head?.commit;
  if (!git?.push || !commit || (await headOf(root)).branch !== end.head?.branch) return undefined;
  const { remote, branch, ref = `refs/heads/${branch}` } = git.push;
  const [theirs, tags] = [await refsOn(root, remote), await existingTags(root, git.tags)];
  const tip = theirs?.get(ref);
  // A tip that is not known here has come after a pull or a push of ours, which the tracking refs show.
  const isThere =
    (tip !== undefined && (await isAncestor(root, commit, tip))) ||
    Boolean(await ask(root, ['for-each-ref', `--contains=${commit}`, `refs/remotes/${remote}`]));
  const isLeft = !isThere && (await isAncestor(root, commit, 'HEAD'));
  const lacksTag = tags.some((name) => (theirs ? !theirs.has(`refs/tags/${name}`) : !isThere));
  return isLeft || lacksTag ? pushLine(git.push, tags) : undefined;
}

/** Refuses a run on top of an unfinished one. Gives what else the user should hear of the last run. */
export async function checkLastRun(root: string | undefined, pushes: boolean, turn: Turn): Promise<Notice[]> {
  let journal: Journal | undefined;
  try {
    journal = root === undefined || turn.isShared(root) ? undefined : readJournal(root);
  } catch (error) {
    return [warning((error as Error).message)];
  }
  if (root === undefined || !journal || !isOpen(journal)) return [];
  if (!journal.end && (await isHalfWay(root, journal))) {
    const message = `the last run${journal.version ? `, for ${journal.version},` : ''} was killed half way. Take it back with \`bump undo\`, or finish it by hand.`;
    throw new BumpError('conflict', message);
  }
  const line = await pushLeft(root, journal);
  if (line === undefined) return [];
  const message = `${journal.version} was released here, but its push failed. Take it back with \`bump undo\`, or push it: ${line}`;
  if (pushes) throw new BumpError('conflict', message);
  return [warning(message.replace('Take it back with `bump undo`, or push', 'Push'))];
}
