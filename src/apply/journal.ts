import { appendFileSync, chownSync, existsSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { gitFolderOf } from '../disk/folders.ts';
import { discard } from '../disk/turn.ts';
import type { FileChange } from '../disk/write.ts';
import { attempt, BumpError } from '../error.ts';
import type { PushTarget } from '../git/remote.ts';
import { pathFrom } from '../text/paths.ts';
import type { FirstJournal } from './first-format.ts';

/**
 * One thing that a run took from one value to another. Where the two are the same, the run only relies on the thing.
 * - `ref`: a branch or a tag with its id, or `HEAD` with its branch or commit
 * - `entry`: a path's entry in the index
 * - `file`: a tracked file, with its content as git would commit it
 */
export interface Act {
  kind: 'ref' | 'entry' | 'file';
  name: string;
  before: string | null;
  after: string | null;
  /** Whether it happened while a command or a hook ran, so that it may as well be someone's work. */
  isUnplanned?: boolean;
}

/** What a run has done: all that a rollback, `bump undo` and the next run need to know. */
export interface Journal {
  /** The repository's root. It is not stored, so a copy of the repository undoes its own files. */
  root: string | undefined;
  /** The new version, or `null` for a run that only edits the changelog. */
  version: string | null;
  /** The files that it writes itself. */
  files: FileChange[];
  /** All else. There are none where git cannot open the repository. */
  acts: Act[];
  /** What is planned after the write. */
  next: { hasCommand: boolean; hasCommit: boolean; tags: string[]; push: PushTarget | null };
  /** While it commits: the ref that is to move, and the word by which the reflog will show the commit. */
  committing?: { ref: string; action: string } | null;
  /** Set once all but the push is done. */
  isDone?: boolean;
  isPushed?: boolean;
}

/** The file is lines of JSON. The first has this and the plan, and each later one replaces some of its fields. */
const FORMAT = 2;

// A run writes to the first, and renames it when it is done. So one that is rolled back leaves the last run's in place.
const pathsIn = (root: string): [open: string, closed: string] => [
  join(gitFolderOf(root), 'bump-journal.open'),
  join(gitFolderOf(root), 'bump-journal'),
];

/** A journal that is being kept. */
export interface Recorder {
  journal: Journal;
  note(fields: Partial<Journal>): void;
  /** Adds acts. One on a thing that the run has changed before keeps the first `before`. */
  add(acts: readonly Act[]): void;
  close(): void;
  /** For a run that was rolled back. */
  drop(): void;
}

/** After a run as root, as in Docker, the repository's owner has to be able to read the journal. */
function giveToFolderOwner(path: string): void {
  const { uid, gid } = statSync(dirname(path));
  if (process.getuid?.() === 0) chownSync(path, uid, gid);
}

export function withActs(earlier: readonly Act[], later: readonly Act[]): Act[] {
  const acts = new Map<string, Act>();
  for (const act of [...earlier, ...later]) {
    const key = `${act.kind} ${act.name}`;
    const first = acts.get(key) ?? act;
    acts.set(key, { ...act, before: first.before, isUnplanned: first.isUnplanned || act.isUnplanned });
  }
  return [...acts.values()];
}

/** Starts a journal. It is in memory alone unless it `isStored`, or where git's folder cannot be written. */
export function record(journal: Journal, isStored: boolean): Recorder {
  const { root, ...fields } = journal;
  const [open, closed] = root !== undefined && isStored ? pathsIn(root) : [];
  let path = open;
  const store = (work: (path: string) => void): void => attempt(() => (path === undefined ? undefined : work(path)));
  const note: Recorder['note'] = (more) => {
    Object.assign(journal, more);
    store((it) => appendFileSync(it, `${JSON.stringify(more)}\n`));
  };
  const files = fields.files.map((file) => ({ ...file, realPath: pathFrom(root ?? '', file.realPath) }));
  store((file) => writeFileSync(file, `${JSON.stringify({ format: FORMAT, ...fields, files })}\n`, { mode: 0o600 }));
  store(giveToFolderOwner);
  return {
    journal,
    note,
    add: (acts) => note({ acts: withActs(journal.acts, acts) }),
    close() {
      note({ isDone: true });
      store((it) => {
        renameSync(it, closed ?? it);
        path = closed;
      });
    },
    drop: () => store(discard),
  };
}

const isText = (value: unknown): boolean => typeof value === 'string';
const isFile = ({ realPath, encoding, before, after }: FileChange): boolean =>
  [realPath, encoding, before ?? '', after].every(isText);

const isAct = ({ kind, name, before, after }: Act): boolean => [kind, name, before ?? '', after ?? ''].every(isText);

/** The journal of the last run in a repository, if it has one. One that cannot be understood throws. */
export async function readJournal(root: string): Promise<Journal | undefined> {
  const path = pathsIn(root).find(existsSync);
  if (path === undefined) return undefined;
  // A run may have been killed in the middle of its last line.
  const lines = attempt(() => readFileSync(path, 'utf8').split('\n').slice(0, -1)) ?? [];
  const stored: (Journal & FirstJournal & { format: unknown }) | undefined = attempt(() =>
    Object.assign({}, ...lines.map((line) => JSON.parse(line))),
  );
  if (stored && attempt(() => stored.files.every(isFile))) {
    const files = stored.files.map((file) => ({ ...file, realPath: resolve(root, file.realPath) }));
    if (stored.format === FORMAT && attempt(() => stored.acts.every(isAct) && stored.next.tags.every(isText)))
      return { ...stored, root, files };
    if (stored.format === 1 && attempt(() => stored.refs.every(isText)))
      return (await import('./first-format.ts')).fromFirstFormat(root, { ...stored, files });
  }
  const fault = Number(stored?.format) > FORMAT ? 'was written by a later version of bump' : 'is damaged';
  const message = `the journal of the last run ${fault}, so this bump cannot take that run back. Check \`git status\`. The next release replaces the journal, or you may delete it.`;
  throw new BumpError('unsupported', message, { file: pathFrom(root, path) });
}

/** The older journal goes first. An undo that is stopped in between must not uncover it. */
export function deleteJournal(root: string): void {
  pathsIn(root).reverse().forEach(discard);
}
