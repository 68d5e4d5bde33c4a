import { readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
import { isAbsolute, resolve, sep } from 'node:path';
import { BumpError, codeOf } from '../error.ts';
import { MAX_FILE_BYTES } from '../limits.ts';
import { memoize } from '../lists.ts';
import { decode } from '../text/encoding.ts';
import type { TextFile } from '../text/file.ts';
import { inFile } from '../text/lines.ts';
import { pathFrom } from '../text/paths.ts';
import { IN_USE, isBusy, patiently } from './busy.ts';

/** Reads files for one run. A file with two names is one object. */
export interface Reader {
  cwd: string;
  read(path: string): TextFile;
  /** A path as it is shown to the user. */
  show(path: string): string;
}

/** The system's own words for an error, without its code and call: "permission denied". */
export function reasonOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E\w+: ([^,]+)/.exec(message)?.[1] ?? message;
}

/** A path's status, or `undefined` if nothing can be seen there. @internal */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Turns a system error into one that names the file. */
export function reading<T>(file: string, run: () => T): T {
  try {
    return patiently(run);
  } catch (error) {
    if (error instanceof BumpError) throw error;
    if (isBusy(error)) throw new BumpError('read-failed', IN_USE, { file });
    if (codeOf(error) === 'ENOENT')
      throw new BumpError('not-found', 'there is no such file or folder. Check the path.', { file });
    throw new BumpError('read-failed', `cannot be read (${reasonOf(error)}). Check the path and its permissions.`, {
      file,
    });
  }
}

export function createReader(folder: string): Reader {
  // Files are known by their real paths, and shown from here.
  const cwd = reading(folder, () => realpathSync.native(folder));
  const files = new Map<string, TextFile>();
  const show = (path: string): string => (isAbsolute(path) ? pathFrom(cwd, path) || '.' : path.replaceAll(sep, '/'));
  const read = memoize((name: string): TextFile => {
    const [path, absolute] = [show(name), resolve(cwd, name)];
    return reading(path, () => {
      const stats = statSync(absolute);
      if (!stats.isFile())
        throw new BumpError('read-failed', 'is not a regular file. Name a text file.', { file: path });
      if (stats.size > MAX_FILE_BYTES)
        throw new BumpError('limit', 'is larger than the limit of 64 MiB. Leave it out, or split it.', { file: path });
      const realPath = realpathSync.native(absolute);
      // Some network file systems number no inodes, and Windows' numbers may be too large to be exact.
      const inode = Number.isSafeInteger(stats.ino) ? stats.ino : statSync(absolute, { bigint: true }).ino;
      const identity = inode ? `${stats.dev}:${inode}` : realPath;
      const file = files.get(identity) ?? {
        path,
        realPath,
        ...inFile({ path, text: '' }, () => decode(readFileSync(realPath))),
      };
      files.set(identity, file);
      return file;
    });
  });
  return { cwd, read, show };
}
