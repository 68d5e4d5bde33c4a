import { appendFileSync, chownSync, existsSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { gitFolderOf } from '../disk/folders.ts';
import { discard } from '../disk/turn.ts';
import type { FileChange } from '../disk/write.ts';
import { attempt, BumpError } from '../error.ts';
import type { PushTarget } from '../git/remote.ts';
import type { Head, Unfinished } from '../git/snapshot.ts';
import { pathFrom } from '../text/paths.ts';

/** What a run is to do and how far it has come: all that a rollback, `bump undo` and the next run need to know. */
export interface Journal {
  /** The repository's root. It is not stored, so a copy of the repository undoes its own files. */
  root: string | undefined;
  /** The new version, or `null` for a run that only edits the changelog. */
  version: string | null;
  files: FileChange[];
  /** Where HEAD was, if git could say. */
  head?: Head;
  /** The tracked files that differed from it. Only a run that starts a command or a hook notes them. */
  unfinished?: Unfinished[];
  /** The git steps that are planned. */
  git?: { subject: string; tags: string[]; branch: string | null; push: PushTarget | null };
  /** The tags and the branch that it has made, or is just making. */
  refs: string[];
  /** Set once all but the push is done: HEAD, and a digest of each file that the run left changed. */
  end?: { head: Head | undefined; digests: [path: string, digest: string][] };
  isPushed?: boolean;
}

/** The file is lines of JSON. The first has this and the plan, and each later one replaces some of its fields. */
const FORMAT = 1;

// A run writes to the first, and renames it when it is done. So one that is rolled back leaves the last run's in place.
const pathsIn = (root: string): [open: string, closed: string] => [
  join(gitFolderOf(root), 'bump-journal.open'),
  join(gitFolderOf(root), 'bump-journal'),
];

/** A journal that is being kept. */
export interface Recorder {
  journal: Journal;
  note(fields: Partial<Journal>): void;
  close(end: Journal['end']): void;
  /** For a run that was rolled back. */
  drop(): void;
}

/** After a run as root, as in Docker, the repository's owner has to be able to read the journal. */
function giveToFolderOwner(path: string): void {
  const { uid, gid } = statSync(dirname(path));
  if (process.getuid?.() === 0) chownSync(path, uid, gid);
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
  store((it) => writeFileSync(it, `${JSON.stringify({ format: FORMAT, ...fields, files })}\n`, { mode: 0o600 }));
  store(giveToFolderOwner);
  return {
    journal,
    note,
    close(end) {
      note({ end });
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

/** The journal of the last run in a repository, if it has one. One that cannot be understood throws. */
export function readJournal(root: string): Journal | undefined {
  const path = pathsIn(root).find(existsSync);
  if (path === undefined) return undefined;
  // A run may have been killed in the middle of its last line.
  const lines = attempt(() => readFileSync(path, 'utf8').split('\n').slice(0, -1)) ?? [];
  const stored: (Journal & { format: unknown }) | undefined = attempt(() =>
    Object.assign({}, ...lines.map((line) => JSON.parse(line))),
  );
  if (stored?.format === FORMAT && attempt(() => stored.files.every(isFile) && stored.refs.every(isText)))
    return { ...stored, root, files: stored.files.map((it) => ({ ...it, realPath: resolve(root, it.realPath) })) };
  const fault = Number(stored?.format) > FORMAT ? 'was written by a later version of bump' : 'is damaged';
  const message = `the journal of the last run ${fault}, so this bump cannot take that run back. Check \`git status\`. The next release replaces the journal, or you may delete it.`;
  throw new BumpError('unsupported', message, { file: pathFrom(root, path) });
}

export function deleteJournal(root: string): void {
  pathsIn(root).forEach(discard);
}
