import { join } from 'node:path';
import { createClimber, realPathOf } from '../disk/folders.ts';
import type { Turn } from '../disk/turn.ts';
import type { FileChange } from '../disk/write.ts';
import { BumpError, type Notice, note, warning } from '../error.ts';
import { refsOn } from '../git/remote.ts';
import { ask, findRoot, git } from '../git/run.ts';
import { uncommittedPaths } from '../git/state.ts';
import { listSome, unique } from '../lists.ts';
import { pathFrom } from '../text/paths.ts';
import { type Comparison, compareActs, ownCommit } from './compare.ts';
import { deleteJournal, type Journal, readJournal } from './journal.ts';
import { isToRestore, takeBack } from './take-back.ts';

/** `bump undo`: takes back the last run, if nothing has been built on it. */

/** What is taken back. */
export interface Undone {
  version: string | null;
  /** The files that the run wrote. */
  files: FileChange[];
  /** The absolute paths of the other files that are put back, in the work tree or in the index. */
  others: string[];
  /** The id of the run's commit, if it made one. */
  commit: string | null;
  tags: string[];
  branch: string | null;
  notices: Notice[];
}

const refusal = (reason: string, wayOut: string): BumpError =>
  new BumpError('conflict', `${reason}, so the last run is not taken back. ${wayOut}`);

/** Refuses before anything changes if one thing holds neither its old value nor what the run left. */
function checkUntouched(root: string, { files, acts }: Comparison): void {
  const touched = acts.filter(({ standing }) => standing === 'other');
  const ref = touched.find(({ kind }) => kind === 'ref');
  if (ref?.name.startsWith('refs/tags/')) {
    const name = ref.name.slice('refs/tags/'.length);
    throw refusal(`the tag ${name} was ${ref.after === null ? 'made by hand' : 'moved'}`, 'Delete it first.');
  }
  const isHead = ref?.name === 'HEAD' || ref?.name === acts.find(({ name }) => name === 'HEAD')?.now;
  if (ref)
    throw refusal(
      `${isHead ? 'HEAD' : ref.name.slice('refs/heads/'.length)} has moved on`,
      'Go back to where the run left it, or use `git revert`.',
    );
  const rewritten = files
    .filter(({ standing }) => standing === 'other')
    .map(({ file }) => pathFrom(root, file.realPath));
  const paths = unique([...rewritten, ...touched.map(({ name }) => name)]);
  if (paths.length > 0)
    throw refusal(`${listSome(paths)} changed since`, 'Put that change aside first, in the index too.');
}

function undoneBy(root: string, { version }: Journal, comparison: Comparison): Undone {
  const acts = comparison.acts.filter(isToRestore);
  const files = comparison.files.filter(({ standing }) => standing !== 'old').map(({ file }) => file);
  const made = (prefix: string): string[] =>
    acts
      .filter(({ kind, name, before }) => kind === 'ref' && before === null && name.startsWith(prefix))
      .map(({ name }) => name.slice(prefix.length));
  const paths = acts.filter(({ kind }) => kind !== 'ref').map(({ name }) => join(root, name));
  const written = new Set(files.map(({ realPath }) => realPath));
  const commit = ownCommit(comparison.acts);
  const hasBranched = comparison.acts.some(({ name, before, after }) => name === 'HEAD' && before !== after);
  return {
    version,
    files,
    others: unique(paths).filter((path) => !written.has(path)),
    commit: commit !== undefined && acts.some(({ now }) => now === commit) ? commit : null,
    tags: made('refs/tags/'),
    branch: (hasBranched ? made('refs/heads/')[0] : undefined) ?? null,
    notices: [],
  };
}

/** A run that was killed could not note what its command did, and a later edit looks just the same. */
async function notesOnKilled(root: string, { isDone, next }: Journal): Promise<Notice[]> {
  const paths = isDone || !next.hasCommand ? [] : [...(await uncommittedPaths(root))];
  const message = `${listSome(paths, 10)}: has uncommitted edits, which stay. Some may be from the killed run's command.`;
  return paths.length > 0 ? [note(message)] : [];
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
  if (turn.isShared(root)) throw new BumpError('conflict', 'a run of bump is running here. Wait until it is done.');
  const journal = await readJournal(root);
  if (!journal) throw new BumpError('not-found', 'there is no run to take back. `bump undo` goes back one run only.');

  const comparison = await compareActs(journal);
  const undone = undoneBy(root, journal, comparison);
  const notices = await checkUnpushed(root, journal, undone);
  checkUntouched(root, comparison);
  if (isDry) return { ...undone, notices };
  const { isWhole, remarks } = await takeBack(journal, comparison, turn);
  if (!isWhole) throw new BumpError('write-failed', remarks.join(' '));
  deleteJournal(root);
  return { ...undone, notices: [...notices, ...remarks.map(note), ...(await notesOnKilled(root, journal))] };
}
