import { copyFileSync, existsSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { reasonOf } from '../disk/read.ts';
import type { Turn } from '../disk/turn.ts';
import { type FileChange, holds, isWritten, restoreFiles, writesOf } from '../disk/write.ts';
import { ask, changedPaths, git, listed } from '../git/run.ts';
import { changedSince, contentOf, differing, type Head, headOf, restorePaths, treeOf } from '../git/snapshot.ts';
import { stash } from '../git/stash.ts';
import { listSome, unique } from '../lists.ts';
import { isWithin, pathFrom } from '../text/paths.ts';
import type { Journal } from './journal.ts';

/** Takes a run back by its journal, for a rollback and for `bump undo` alike. It discards only what the run wrote. */

export interface TakenBack {
  /** Whether all is as it was. */
  isWhole: boolean;
  /** Sentences on what was kept for its owner, and on what could not be restored. */
  remarks: string[];
}

/** A journal of a repository that git can open. */
type Tracked = Journal & { root: string; head: Head };

const isTracked = (journal: Journal): journal is Tracked => journal.root !== undefined && journal.head !== undefined;
const hasOtherContent = (file: FileChange): boolean =>
  existsSync(file.realPath) && !holds(file, file.before) && !isWritten(file);
const tipOf = (root: string, ref: string) => ask(root, ['rev-parse', '--quiet', '--verify', `${ref}^{commit}`]);

/** The commits that lead from the run's start to these tips, but for the run's own. */
export async function othersCommits({ root, head, git: steps, end }: Tracked, tips: readonly string[]) {
  const range = [...tips, ...(head.commit === null ? [] : [`^${head.commit}`])];
  const rows =
    tips.length === 0 ? [] : await listed(root, ['log', '-z', '--no-show-signature', '--format=%H %s', ...range, '--']);
  const own =
    rows.findLast((row) => steps && row.startsWith(end?.head?.commit ?? '-')) ??
    rows.findLast((row) => steps && row.includes(steps.subject));
  return rows.filter((row) => row !== own).map((row) => row.replace(/ .*/s, ''));
}

/** Stashes what others saved or committed while the run was at work, of which `paths` are about to be put back. */
async function keepOthersWork(journal: Tracked, now: Head, paths: readonly string[]): Promise<string[]> {
  const { root, head, files, refs, unfinished } = journal;
  const own = new Map(files.map((file) => [pathFrom(root, file.realPath), file]));
  const isElsewhere = now.branch !== null && now.branch !== head.branch && !refs.includes(now.branch);
  // What another branch has committed is safe there.
  const unsafe = isElsewhere ? new Set(await changedPaths(root)) : undefined;
  const saved = unique([...paths, ...own.keys()]).filter((path) => {
    const file = own.get(path);
    if (file) return isWithin(root, file.realPath) && hasOtherContent(file);
    return contentOf(root, path) !== null && unsafe?.has(path) !== false;
  });
  const moving = [...(isElsewhere ? [] : ['HEAD']), head.branch ?? [], ...refs.filter((it) => it.includes('/heads/'))];
  const tips = unique((await Promise.all(moving.flat().map((ref) => tipOf(root, ref)))).flatMap((id) => id ?? []));
  const commits = unfinished ? await othersCommits(journal, tips) : [];
  if (saved.length + commits.length === 0) return [];

  await stash(root, saved, tips, `bump: saved during the run${journal.version ? ` for ${journal.version}` : ''}`);
  const [example] = saved;
  return [
    example &&
      `${listSome(saved, 10)} changed during the run, and that content is kept in git's stash as stash@{0}. See it with \`git stash show -p\`.`,
    commits[0] &&
      `The commit ${commits[0].slice(0, 12)} was made during the run, and is kept under stash@{0}. Get it back with \`git cherry-pick\`.`,
  ].filter((it): it is string => Boolean(it));
}

async function restoreRefs({ root, head, refs }: Tracked, now: Head): Promise<void> {
  const { branch, commit } = head;
  // A command may have switched to another branch, which is not this run's to move.
  const isElsewhere = now.branch !== branch && !refs.includes(now.branch ?? '');
  if (isElsewhere && commit) await git(root, ['read-tree', '--reset', '-u', commit]);
  if (branch && now.branch !== branch) await git(root, ['symbolic-ref', 'HEAD', branch]);
  if (!branch || (await tipOf(root, branch)) !== (commit ?? undefined))
    await git(root, [
      'update-ref',
      '-m',
      'bump: taken back',
      '--no-deref',
      ...(commit ? [branch ?? 'HEAD', commit] : ['-d', branch ?? 'HEAD']),
    ]);
  for (const ref of refs) {
    await git(root, ['update-ref', '-d', ref]);
    if (ref.startsWith('refs/heads/'))
      await ask(root, ['config', '--remove-section', ref.replace('refs/heads/', 'branch.')]);
  }
}

/** The tracked files that have changed with the run. After its end, others may have changed that are none of its. */
async function changedWith({ root, head, unfinished, end }: Tracked): Promise<string[]> {
  const changed = unfinished ? await changedSince(root, head.commit, unfinished) : [];
  const left = new Set(end?.digests.map(([path]) => path));
  return end ? changed.filter((path) => left.has(path)) : changed;
}

async function restoreRepository(journal: Tracked, now: Head): Promise<void> {
  const { root, head, unfinished, end, files } = journal;
  if (!unfinished) return;
  await restoreRefs(journal, now);
  const own = files.map(({ realPath }) => pathFrom(root, realPath)).filter((path) => !path.startsWith('../'));
  const staged = await differing(root, '--cached', await treeOf(root, head.commit));
  const paths = end
    ? end.digests.map(([path]) => path)
    : [...staged, ...(await changedWith(journal)), ...unfinished.map(({ path }) => path)];
  await restorePaths(root, head.commit, unfinished, unique([...own, ...paths]));
}

/** Where there is no stash, a copy keeps what someone wrote into one of the run's files. */
function keepCopy({ path, realPath }: FileChange): string {
  const copy = join(mkdtempSync(join(tmpdir(), 'bump-kept-')), basename(realPath));
  copyFileSync(realPath, copy);
  return `${path} changed during the run, and that content is kept in ${copy}.`;
}

export async function takeBack(journal: Journal, turn: Turn): Promise<TakenBack> {
  const tracked = isTracked(journal) ? journal : undefined;
  const remarks: string[] = [];
  const restore = (files: readonly FileChange[]): boolean => {
    const failure = restoreFiles(writesOf(files, turn));
    return failure === '' || !remarks.push(failure.trim());
  };
  try {
    const unstashable = journal.files.filter(({ realPath }) => !tracked || !isWithin(tracked.root, realPath));
    remarks.push(...unstashable.filter(hasOtherContent).map(keepCopy));
    if (!tracked) return { isWhole: restore(journal.files), remarks };
    const now = await headOf(tracked.root);
    remarks.push(...(await keepOthersWork(tracked, now, await changedWith(tracked))));
    const isWhole = restore(journal.files);
    await restoreRepository(tracked, now);
    return { isWhole, remarks };
  } catch (error) {
    restore(journal.files.filter(isWritten));
    const reason = reasonOf(error).trim();
    remarks.push(`The repository could not be restored (${reason}). Check \`git status\`, and run \`bump undo\`.`);
    return { isWhole: false, remarks };
  }
}
