import { copyFileSync, existsSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { reasonOf } from '../disk/read.ts';
import type { Turn } from '../disk/turn.ts';
import { pathsWithin, restoreFiles, writesOf } from '../disk/write.ts';
import { moveHead, moveRefs } from '../git/refs.ts';
import { ask } from '../git/run.ts';
import { stash } from '../git/stash.ts';
import { type Content, INTENDED, overlookAgain, UNMERGED, writeContents, writeEntries } from '../git/state.ts';
import { groupBy, listSome, unique } from '../lists.ts';
import { isWithin } from '../text/paths.ts';
import type { ComparedAct, Comparison } from './compare.ts';
import type { Act, Journal } from './journal.ts';

/** Gives each thing that a run changed its old value, for a rollback and for `bump undo` alike. */

export interface TakenBack {
  /** Whether all is as it was. */
  isWhole: boolean;
  /** Sentences on what was kept for its owner, and on what could not be restored. */
  remarks: string[];
}

const REASON = 'bump: taken back';

/** A ref that someone else has moved is theirs, and so is a conflict. Anything else is put back, and kept if need be. */
export const isToRestore = ({ kind, standing, now }: ComparedAct): boolean =>
  standing === 'left' || (standing === 'other' && kind !== 'ref' && now !== UNMERGED);

/** Stashes what is about to be replaced and may be someone's work. */
async function keepOthersWork(
  root: string,
  { version }: Journal,
  { state, files, acts }: Comparison,
): Promise<string[]> {
  const doubtful = acts.filter((act) => isToRestore(act) && (act.isUnplanned || act.standing === 'other'));
  const ofKind = (wanted: Act['kind']): ComparedAct[] =>
    doubtful.filter(({ kind, now }) => kind === wanted && now !== null);
  const overwritten = files.filter(({ standing }) => standing === 'other').map(({ file }) => file);
  const paths = unique([...pathsWithin(root, overwritten), ...ofKind('file').map(({ name }) => name)]).sort();
  const entries = new Map(
    ofKind('entry')
      .filter(({ now }) => now !== INTENDED)
      .map(({ name, now }) => [name, now]),
  );
  const commits = ofKind('ref').flatMap(({ name, now }) =>
    now && !now.startsWith('refs/') && !name.startsWith('refs/tags/') ? now : [],
  );
  const kept = unique([...paths, ...entries.keys()]);
  if (kept.length + commits.length === 0) return [];
  const message = `bump: saved during the run${version ? ` for ${version}` : ''}`;
  await stash(
    root,
    { paths, entries, commits: unique([...(state?.commit ? [state.commit] : []), ...commits]) },
    message,
  );
  const onFiles = `${listSome(kept, 10)} changed during the run, and that content is kept in git's stash as stash@{0}. See it with \`git stash show -p\`.`;
  const onCommit = (id: string): string =>
    `The commit ${id.slice(0, 12)} was made during the run, and is kept under stash@{0}. Get it back with \`git cherry-pick\`.`;
  return [...(kept.length > 0 ? [onFiles] : []), ...commits.map(onCommit)];
}

/** Where there is no stash, a copy keeps what someone wrote into one of the run's files. */
function keepCopies({ root }: Journal, { state, files }: Comparison): string[] {
  return files.flatMap(({ file: { path, realPath }, standing }) => {
    const canStash = state !== undefined && root !== undefined && isWithin(root, realPath);
    if (standing !== 'other' || canStash || !existsSync(realPath)) return [];
    const copy = join(mkdtempSync(join(tmpdir(), 'bump-kept-')), basename(realPath));
    copyFileSync(realPath, copy);
    return `${path} changed during the run, and that content is kept in ${copy}.`;
  });
}

const oldValues = (acts: readonly ComparedAct[]): Map<string, Content> =>
  new Map(acts.map(({ name, before }) => [name, before]));

async function restoreRefs(root: string, acts: readonly ComparedAct[]): Promise<void> {
  const head = acts.find(({ name }) => name === 'HEAD')?.before;
  if (head) await moveHead(root, head, REASON);
  const moves = acts
    .filter(({ name }) => name !== 'HEAD')
    .map(({ name, now, before }) => ({ name, from: now, to: before }));
  await moveRefs(root, moves, REASON);
  // A push may have given a new branch its upstream.
  for (const { name } of moves.filter(({ name, to }) => to === null && name.startsWith('refs/heads/')))
    await ask(root, ['config', '--remove-section', name.replace('refs/heads/', 'branch.')]);
}

/** No step depends on another having been made, so if this is stopped, the next undo does the rest. */
export async function takeBack(journal: Journal, comparison: Comparison, turn: Turn): Promise<TakenBack> {
  const { root } = journal;
  const { state } = comparison;
  const remarks = keepCopies(journal, comparison);
  const restore = (): TakenBack => {
    const failure = restoreFiles(writesOf(journal.files, turn)).trim();
    return { isWhole: failure === '', remarks: failure === '' ? remarks : [...remarks, failure] };
  };
  if (root === undefined || !state) return restore();

  const due = groupBy(comparison.acts.filter(isToRestore), ({ kind }) => kind);
  const written = new Set(pathsWithin(root, journal.files));
  const entries = oldValues(due.get('entry') ?? []);
  const filled = new Map([...entries].filter(([, entry]) => entry !== null && entry !== INTENDED));
  try {
    remarks.push(...(await keepOthersWork(root, journal, comparison)));
    // The index goes first, as a staged bump is known by the file that still holds it.
    await writeEntries(root, entries);
    await overlookAgain(root, state, [...filled.keys()]);
    await writeContents(root, oldValues(due.get('file')?.filter(({ name }) => !written.has(name)) ?? []));
    const result = restore();
    // Git marks a file as intended only once it is there again.
    await writeEntries(root, new Map([...entries].filter(([, entry]) => entry === INTENDED)));
    await restoreRefs(root, due.get('ref') ?? []);
    return result;
  } catch (error) {
    return { isWhole: false, remarks: [...remarks, notRestored(error)] };
  }
}

export const notRestored = (error: unknown): string =>
  `The repository could not be restored (${reasonOf(error).trim()}). Fix that, and run \`bump undo\`.`;
