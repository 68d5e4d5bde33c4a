import { accessSync, constants, lstatSync } from 'node:fs';
import { join } from 'node:path';
import { type FileChange, isWritten } from '../disk/write.ts';
import { attempt } from '../error.ts';
import { readRefs } from '../git/refs.ts';
import { type Content, isSameBlob, readContents, readState, type State, UNMERGED } from '../git/state.ts';
import { unique } from '../lists.ts';
import { pathFrom } from '../text/paths.ts';
import type { Act } from './journal.ts';

/** Finds out what a command or a hook did, by comparing the repository before and after it. */

// Git is not given a copy of an edited file that is larger than this. If a command changes it, it stays changed.
const MAX_KEPT_BYTES = 16 * 1024 * 1024;

/** How a repository stood. It is kept in memory, and only what changes gets into the journal. */
export interface Snapshot extends State {
  /** What the edited files held. Git has stored those blobs. */
  contents: Map<string, Content>;
  /** The size and time of each edited file that is too large, or cannot be read. */
  stamps: Map<string, string>;
}

/** A stand-in for the content of a file that git is not to read. */
function stampOf(root: string, path: string): string | undefined {
  const stats = attempt(() => lstatSync(join(root, path)));
  if (!stats?.isFile()) return undefined;
  const isReadable = attempt(() => accessSync(join(root, path), constants.R_OK) ?? true);
  return isReadable && stats.size <= MAX_KEPT_BYTES ? undefined : `${stats.size} ${stats.mtimeMs}`;
}

export async function takeSnapshot(root: string): Promise<Snapshot> {
  const state = await readState(root);
  const stamps = new Map<string, string>();
  for (const path of state.edited) {
    const stamp = stampOf(root, path);
    if (stamp !== undefined) stamps.set(path, stamp);
  }
  const kept = [...state.edited].filter((path) => !stamps.has(path));
  return { ...state, stamps, contents: await readContents(root, kept, true) };
}

/** What a file held, or `undefined` if git did not know the file or has no copy of it. */
const contentIn = ({ edited, contents, entries }: Snapshot, path: string): Content | undefined =>
  edited.has(path) ? contents.get(path) : entries.get(path);

/** The paths whose entry or content differs. A file in conflict is nobody's to commit or to take back. */
function differing(before: Snapshot, after: Snapshot): string[] {
  const paths = unique([...before.entries.keys(), ...after.entries.keys()]);
  return paths.filter((path) => {
    const [old, fresh] = [before.entries.get(path), after.entries.get(path)];
    if (old === UNMERGED || fresh === UNMERGED) return false;
    return (
      old !== fresh ||
      contentIn(before, path) !== contentIn(after, path) ||
      before.stamps.get(path) !== after.stamps.get(path)
    );
  });
}

/** The files that a command has changed or added, which the commit takes in. */
export const filesChanged = (before: Snapshot, after: Snapshot): string[] =>
  differing(before, after).filter(
    (path) =>
      !isSameBlob(contentIn(before, path), contentIn(after, path)) ||
      before.stamps.get(path) !== after.stamps.get(path) ||
      !before.edited.has(path),
  );

/** HEAD, and the branch that it was on. Any other ref that has moved is none of the run's business. */
async function refActs(root: string, before: Snapshot, after: Snapshot): Promise<Act[]> {
  const head: Act = {
    kind: 'ref',
    name: 'HEAD',
    before: before.branch ?? before.commit,
    after: after.branch ?? after.commit,
  };
  if (before.branch === null) return [head];
  const tip = after.branch === before.branch ? after.commit : ((await readRefs(root)).get(before.branch)?.id ?? null);
  return [head, { kind: 'ref', name: before.branch, before: before.commit, after: tip }];
}

/** All that has happened between two snapshots, or only what has to these `paths`. `files` are those that the run wrote. */
export async function actsBetween(
  root: string,
  before: Snapshot,
  after: Snapshot,
  files: readonly FileChange[],
  paths = differing(before, after),
): Promise<Act[]> {
  const own = new Map(files.map((file) => [pathFrom(root, file.realPath), file]));
  const unread = await readContents(
    root,
    paths.filter((path) => contentIn(after, path) === undefined && !before.stamps.has(path)),
  );
  const hasSwitched = before.branch !== after.branch;
  const fileActs = paths.flatMap((name): Act[] => {
    const file = own.get(name);
    // A file that git did not know stays, unless it came with a switch to another branch.
    const isNew = !before.entries.has(name) && (file !== undefined || (hasSwitched && !after.staged.has(name)));
    const old = isNew ? null : contentIn(before, name);
    if (old === undefined || (file && isWritten(file))) return [];
    const fresh = contentIn(after, name) ?? unread.get(name) ?? null;
    return [
      { kind: 'file', name, before: old, after: fresh, isUnplanned: file !== undefined || !isSameBlob(old, fresh) },
    ];
  });
  const entryActs = paths.map((name): Act => {
    const [old = null, fresh = null] = [before.entries.get(name), after.entries.get(name)];
    // Only what is in the index and nowhere else can be lost with its entry.
    return {
      kind: 'entry',
      name,
      before: old,
      after: fresh,
      isUnplanned: old !== fresh && after.staged.has(name) && after.edited.has(name),
    };
  });
  const moved = (await refActs(root, before, after)).filter((act) => act.before !== act.after);
  return [...moved.map((act) => ({ ...act, isUnplanned: true })), ...entryActs, ...fileActs];
}
