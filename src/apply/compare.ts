import { type FileChange, holds, isWritten } from '../disk/write.ts';
import { commitMadeAs, type RefValue, readRefs } from '../git/refs.ts';
import { INTENDED, isSameBlob, readContents, readState, type State } from '../git/state.ts';
import { unique } from '../lists.ts';
import { pathFrom } from '../text/paths.ts';
import { type Act, type Journal, withActs } from './journal.ts';

/** Compares each of a run's acts with how things stand now. It changes nothing. */

/** A thing holds its `old` value, or what the run `left`, or something `other`, which is someone's work. */
export type Standing = 'old' | 'left' | 'other';

export interface ComparedAct extends Act {
  now: string | null;
  standing: Standing;
}

export interface Comparison {
  /** `undefined` where git cannot open the repository. */
  state: State | undefined;
  files: { file: FileChange; standing: Standing }[];
  acts: ComparedAct[];
}

function standingOf(isOld: boolean, isLeft: boolean): Standing {
  if (isOld) return 'old';
  return isLeft ? 'left' : 'other';
}

/** A run that was killed in its commit could not note the id, but the reflog has it. */
async function actsOf(root: string, { acts, committing }: Journal): Promise<Act[]> {
  const commit = committing && (await commitMadeAs(root, committing.ref, committing.action));
  return commit ? withActs(acts, [{ kind: 'ref', name: committing.ref, before: null, after: commit }]) : acts;
}

function compareRef(act: Act, state: State, refs: ReadonlyMap<string, RefValue>): ComparedAct {
  const { id = null, target } =
    act.name === 'HEAD' ? { id: state.branch ?? state.commit, target: undefined } : (refs.get(act.name) ?? {});
  // A signed tag has no id before it is made, so until then its act names the commit.
  return { ...act, now: id, standing: standingOf(id === act.before, id === act.after || target === act.after) };
}

export async function compareActs(journal: Journal): Promise<Comparison> {
  const { root } = journal;
  const compareFile = (file: FileChange): Comparison['files'][number] => ({
    file,
    standing: standingOf(holds(file, file.before), isWritten(file)),
  });
  if (root === undefined || journal.acts.length === 0)
    return { state: undefined, files: journal.files.map(compareFile), acts: [] };

  const acts = await actsOf(root, journal);
  const paths = unique(acts.filter(({ kind }) => kind !== 'ref').map(({ name }) => name));
  const [state, refs, contents] = await Promise.all([
    readState(root, paths),
    readRefs(root),
    readContents(root, paths),
  ]);
  const changed = new Map(acts.filter(({ kind }) => kind === 'file').map((act) => [act.name, act]));
  const files = journal.files.map(compareFile).map(({ file, standing }) => {
    // A hook may have reformatted the file after it was written.
    const later = changed.get(pathFrom(root, file.realPath));
    return {
      file,
      standing: standing === 'other' && later && isSameBlob(later.after, contents.get(later.name)) ? 'left' : standing,
    };
  });
  const written = new Map(files.map(({ file, standing }) => [pathFrom(root, file.realPath), standing]));

  const compareContent = (act: Act): ComparedAct => {
    const now = contents.get(act.name) ?? null;
    const isLeft = isSameBlob(now, act.after);
    const isOld =
      now === act.before || (isSameBlob(now, act.before) && !isLeft) || (isLeft && act.before === act.after);
    return { ...act, now, standing: written.get(act.name) ?? standingOf(isOld, isLeft) };
  };
  const compareEntry = (act: Act): ComparedAct => {
    const now = state.entries.get(act.name) ?? null;
    const fileAct = changed.get(act.name);
    const isFileLeft =
      written.get(act.name) === 'left' || (fileAct !== undefined && compareContent(fileAct).standing !== 'other');
    // The run's own edit may have been staged since.
    const isStaged = isFileLeft && isSameBlob(now, contents.get(act.name) ?? null);
    // An undo that was stopped may have taken an entry out, and not yet marked it as intended again.
    const isEmpty = [now, act.before].every((entry) => entry === null || entry === INTENDED);
    return { ...act, now, standing: standingOf(now === act.before, now === act.after || isStaged || isEmpty) };
  };
  const compare = { ref: (act: Act) => compareRef(act, state, refs), entry: compareEntry, file: compareContent };
  return { state, files, acts: acts.map((act) => compare[act.kind](act)) };
}

/** The commit that the run made, if it made one. */
export function ownCommit(acts: readonly Act[]): string | undefined {
  const started = acts.find(({ name, before }) => name.startsWith('refs/heads/') && before !== null)?.before;
  const moved = acts.filter(
    ({ kind, name, before, after }) => kind === 'ref' && !name.startsWith('refs/tags/') && before !== after,
  );
  const ids = moved.flatMap(({ after }) => (after === null || after.startsWith('refs/') ? [] : after));
  return ids.find((id) => id !== (started ?? acts.find(({ name }) => name === 'HEAD')?.before));
}
