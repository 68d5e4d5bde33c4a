import { createClimber, realPathOf } from '../disk/folders.ts';
import type { Turn } from '../disk/turn.ts';
import { type FileChange, isWritten } from '../disk/write.ts';
import { BumpError, type Notice, note, warning } from '../error.ts';
import { refsOn } from '../git/remote.ts';
import { ask, findRoot, git, isAncestor } from '../git/run.ts';
import { type Head, headOf } from '../git/snapshot.ts';
import { listSome } from '../lists.ts';
import { pathFrom } from '../text/paths.ts';
import { digestOf } from './finish.ts';
import { deleteJournal, type Journal, readJournal } from './journal.ts';
import { othersCommits, takeBack } from './take-back.ts';

/** `bump undo`: takes back the last run, if nothing has been built on it. */

/** What is taken back. */
export interface Undone {
  version: string | null;
  files: FileChange[];
  /** The id of the run's commit, if it made one. */
  commit: string | null;
  tags: string[];
  branch: string | null;
  notices: Notice[];
}

const refusal = (reason: string, wayOut: string): BumpError =>
  new BumpError('conflict', `${reason}, so the last run is not taken back. ${wayOut}`);

async function checkHead(root: string, journal: Journal, now: Head): Promise<void> {
  const { head, end, refs } = journal;
  if (!head) return;
  const isSame = (it: Head | undefined): boolean => it?.commit === now.commit && it?.branch === now.branch;
  const isOwnCommit = async (): Promise<boolean> =>
    (now.branch === head.branch || refs.includes(now.branch ?? '')) &&
    now.commit !== null &&
    (head.commit === null || (await isAncestor(root, head.commit, now.commit))) &&
    (await othersCommits({ ...journal, root, head }, [now.commit])).length === 0;
  if (end ? isSame(end.head) : isSame(head) || (await isOwnCommit())) return;
  throw refusal('HEAD has moved on', 'Go back to its commit and branch first, or use `git revert`.');
}

function checkFiles(root: string, { files, end }: Journal): void {
  // After a kill, a change may as well be the command's, and the stash keeps it.
  if (!end) return;
  const digests = new Map(end.digests);
  const own = files.filter((file) => !digests.has(pathFrom(root, file.realPath)) && !isWritten(file));
  const changed = [
    ...own.map(({ realPath }) => pathFrom(root, realPath)),
    ...end.digests.filter(([path, digest]) => digestOf(root, path) !== digest).map(([path]) => path),
  ];
  if (changed.length > 0) throw refusal(`${listSome(changed)} changed since`, 'Stash or discard that change first.');
}

async function checkTags(root: string, tags: readonly string[], { commit }: Head): Promise<void> {
  for (const name of tags) {
    const tagged = await ask(root, ['rev-parse', '--quiet', '--verify', `refs/tags/${name}^{commit}`]);
    if (tagged && tagged !== commit) throw refusal(`the tag ${name} was moved`, 'Delete it first.');
  }
}

/** Refuses what others may have already. Warns of a remote that cannot say. */
async function checkUnpushed(
  root: string,
  { isPushed, version }: Journal,
  { commit, tags }: Undone,
): Promise<Notice[]> {
  const pushed = (what: string): BumpError =>
    refusal(`${what} was pushed`, `Others may have it: mark it with \`bump yank ${version}\`, and release again.`);
  if (isPushed) throw pushed('the release');
  if (commit && (await ask(root, ['for-each-ref', `--contains=${commit}`, 'refs/remotes']))) throw pushed('the commit');
  const notices: Notice[] = [];
  for (const remote of commit || tags.length > 0 ? (await git(root, ['remote'])).split('\n').filter(Boolean) : []) {
    const refs = await refsOn(root, remote);
    const tag = tags.find((name) => refs?.has(`refs/tags/${name}`));
    if (tag) throw pushed(`the tag ${tag}`);
    if ([...(refs?.values() ?? [])].includes(commit ?? '')) throw pushed('the commit');
    if (!refs) notices.push(warning(`${remote} cannot be reached, so it was not asked whether it has the release.`));
  }
  return notices;
}

export async function undo(cwd: string, isDry: boolean, turn: Turn): Promise<Undone> {
  const root = createClimber().repositoryOf(realPathOf(cwd));
  if (root === undefined) throw new BumpError('git', 'this is not a git repository, so no run here was recorded.');
  await findRoot(root);
  if (!isDry) await turn.take([root]);
  if (turn.isShared(root)) throw new BumpError('conflict', 'a run of bump is at work here. Wait until it is done.');
  const journal = readJournal(root);
  if (!journal) throw new BumpError('not-found', 'there is no run to take back. `bump undo` goes back one run only.');

  const now = await headOf(root);
  const named = (kind: string): string[] =>
    journal.refs.filter((ref) => ref.startsWith(kind)).map((ref) => ref.slice(kind.length));
  const undone: Undone = {
    version: journal.version,
    files: journal.files,
    commit: journal.head && now.commit !== journal.head.commit ? now.commit : null,
    tags: named('refs/tags/'),
    branch: named('refs/heads/')[0] ?? null,
    notices: [],
  };
  await checkHead(root, journal, now);
  const notices = await checkUnpushed(root, journal, undone);
  await checkTags(root, undone.tags, now);
  checkFiles(root, journal);
  if (isDry) return { ...undone, notices };

  const { isWhole, remarks } = await takeBack(journal, turn);
  if (!isWhole) throw new BumpError('write-failed', remarks.join(' '));
  deleteJournal(root);
  return { ...undone, notices: [...notices, ...remarks.map(note)] };
}
