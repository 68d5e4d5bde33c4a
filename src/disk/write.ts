import {
  accessSync,
  close,
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsync,
  fsyncSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { BumpError, codeOf } from '../error.ts';
import { type Encoding, encode, encodeInPieces, PIECE_BYTES } from '../text/encoding.ts';
import type { TextFile } from '../text/file.ts';
import { isWithin, pathFrom } from '../text/paths.ts';
import { IN_USE, isBusy, patiently } from './busy.ts';
import { reasonOf } from './read.ts';
import { discard, type Turn } from './turn.ts';

/** One file's part in a plan. */
export interface FileChange {
  /** Relative to the working folder. */
  path: string;
  /** Absolute, with symbolic links followed. */
  realPath: string;
  encoding: Encoding;
  /** `null` for a file that is to be created. */
  before: string | null;
  after: string;
  /** What happens to it and why, as in `1.2.0 -> 1.3.0`. */
  summary?: string;
  /** Set where the summary says why the file changes, as that is not plain to see. */
  hasReason?: true;
  /** Set for a file that is to be deleted, whose `after` is empty. */
  deleted?: true;
  /** The permissions of a file that is created or deleted. */
  mode?: number;
}

export function deletionOf(
  { path, realPath, encoding, text }: TextFile,
  mode: number | undefined,
  summary: string,
): FileChange {
  return { path, realPath, encoding, before: text, after: '', deleted: true, mode, summary };
}

/** A change, and where its content may be staged. */
export interface Write extends FileChange {
  staging: string;
}

export function writesOf(files: readonly FileChange[], turn: Turn): Write[] {
  const stagings = turn.stagingOf(files.map(({ realPath }) => realPath));
  return files.map((file) => ({ ...file, staging: stagings.get(file.realPath) ?? '' }));
}

/** The paths of these files from a folder, but for those that lie outside it. */
export const pathsWithin = (folder: string, files: readonly FileChange[]): string[] =>
  files.filter(({ realPath }) => isWithin(folder, realPath)).map(({ realPath }) => pathFrom(folder, realPath));

/** The change that takes this one back. */
export function inverseOf({ before, after, deleted, ...file }: FileChange): FileChange {
  return { ...file, before: deleted ? null : after, after: before ?? '', ...(before === null && { deleted: true }) };
}

/** Sees a file's content onto the disk, and closes it. */
type Flush = (descriptor: number) => void;

// Past so many files they are flushed side by side, in rounds that keep few of them open.
const FEW = 4;
const ROUND = 100;

const flushNow: Flush = (descriptor) => {
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
};

/** Resolves with the error, if there is one. */
const flushSoon = (descriptor: number): Promise<Error | null> =>
  new Promise((done) => fsync(descriptor, (error) => close(descriptor, (closing) => done(error ?? closing))));

function using(path: string, flags: string, mode: number, flush: Flush, work: (descriptor: number) => void): void {
  const descriptor = patiently(() => openSync(path, flags, mode));
  try {
    work(descriptor);
  } catch (error) {
    closeSync(descriptor);
    throw error;
  }
  flush(descriptor);
}

function overwrite(path: string, bytes: Buffer): void {
  using(path, 'r+', 0, flushNow, (descriptor) => {
    writeFileSync(descriptor, bytes);
    ftruncateSync(descriptor, bytes.length);
  });
}

/** Makes new content ready, and returns the step that puts it in place. That step is atomic wherever it can be. */
function stage({ realPath, staging, encoding, mode }: Write, text: string, flush = flushNow): () => void {
  const stats = statSync(realPath, { throwIfNoEntry: false });
  const inPlace = (): void => {
    discard(staging);
    overwrite(realPath, encode(text, encoding));
  };
  // A rename would slip past the file's own permissions.
  if (stats) accessSync(realPath, constants.W_OK);
  // It would also part a file from its other names, and cannot replace a mount.
  if (stats && (stats.nlink > 1 || stats.dev !== statSync(dirname(realPath)).dev)) return inPlace;

  try {
    if (!stats) mkdirSync(dirname(realPath), { recursive: true });
    using(staging, 'wx', stats ? 0o600 : 0o666, flush, (descriptor) => {
      const own = fstatSync(descriptor);
      if (stats && (own.uid !== stats.uid || own.gid !== stats.gid)) fchownSync(descriptor, stats.uid, stats.gid);
      for (const piece of encodeInPieces(text, encoding)) writeFileSync(descriptor, piece);
      const wanted = stats?.mode ?? mode;
      if (wanted !== undefined) fchmodSync(descriptor, wanted);
    });
  } catch (error) {
    // Only the file itself can keep an owner or a mode that this user may not give.
    if (/^fch(own|mod)$/.test((error as NodeJS.ErrnoException).syscall ?? '')) return inPlace;
    throw error;
  }
  return () => {
    try {
      patiently(() => renameSync(staging, realPath));
    } catch (error) {
      if (codeOf(error) !== 'EBUSY') throw error;
      inPlace();
    }
  };
}

/** Whether the file on disk has exactly this text. */
export function holds({ realPath, encoding }: FileChange, text: string | null): boolean {
  if (text === null || !existsSync(realPath)) return text === null && !existsSync(realPath);
  const descriptor = patiently(() => openSync(realPath, 'r'));
  try {
    let buffer = Buffer.allocUnsafe(PIECE_BYTES);
    for (const piece of encodeInPieces(text, encoding)) {
      if (piece.length > buffer.length) buffer = Buffer.allocUnsafe(piece.length);
      if (!piece.equals(buffer.subarray(0, readSync(descriptor, buffer, 0, piece.length, null)))) return false;
    }
    return readSync(descriptor, buffer) === 0;
  } finally {
    closeSync(descriptor);
  }
}

/** Whether the file on disk is as the change leaves it. */
export const isWritten = (file: FileChange): boolean => holds(file, file.deleted ? null : file.after);

/** Gives files their old content again. Returns what to add to the error: nothing, unless one could not be restored. */
export function restoreFiles(writes: readonly Write[]): string {
  const failed = writes.filter((write) => {
    try {
      if (write.before === null) rmSync(write.realPath, { force: true });
      else if (!holds(write, write.before)) stage(write, write.before)();
      return false;
    } catch {
      // A write that stops at the same place as the one that it undoes has still undone it.
      return !holds(write, write.before);
    } finally {
      discard(write.staging);
    }
  });
  return failed.length === 0
    ? ''
    : ` These could not be restored, so check them: ${failed.map(({ path }) => path).join(', ')}.`;
}

/** Writes every file or none. All are staged before the first is put in place. */
export async function writeFiles(writes: readonly Write[]): Promise<void> {
  const touched: Write[] = [];
  const attempt = <T>(write: Write, step: () => T): T => {
    try {
      return step();
    } catch (error) {
      for (const { staging } of writes) discard(staging);
      const outcome = restoreFiles(touched) || ' No file was changed.';
      if (error instanceof BumpError) throw new BumpError(error.code, error.message + outcome, { file: write.path });
      const message = `cannot be written (${reasonOf(error)}). Check the disk, and the permissions of the file and its folder.`;
      throw new BumpError('write-failed', (isBusy(error) ? IN_USE : message) + outcome, { file: write.path });
    }
  };

  const staged: { write: Write; commit(): void }[] = [];
  for (let from = 0; from < writes.length; from += ROUND) {
    const flushing = new Map<Write, Promise<Error | null>>();
    for (const write of writes.slice(from, from + ROUND)) {
      const flush: Flush = writes.length > FEW ? (it) => flushing.set(write, flushSoon(it)) : flushNow;
      const commit = write.deleted
        ? () => patiently(() => unlinkSync(write.realPath))
        : attempt(write, () => stage(write, write.after, flush));
      staged.push({ write, commit });
    }
    for (const [write, flushed] of flushing) {
      const error = await flushed;
      if (error)
        attempt(write, () => {
          throw error;
        });
    }
  }
  // A file goes only once its text is in its new place.
  staged.sort((a, b) => Number(a.write.deleted ?? false) - Number(b.write.deleted ?? false));
  for (const { write, commit } of staged) {
    attempt(write, () => {
      if (!holds(write, write.before)) throw new BumpError('conflict', 'has changed since it was read. Run again.');
      touched.push(write);
      commit();
    });
  }
}
