import { type Dirent, readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import type { Tree } from '../ecosystems/ecosystem.ts';
import { BumpError, type Notice } from '../error.ts';
import { memoize, unique } from '../lists.ts';
import { isWithin } from '../text/paths.ts';
import { type Climber, createClimber } from './folders.ts';
import { createReader, type Reader, reading, statOf } from './read.ts';

/** What one run sees of the disk, with the notices that came of looking. Each thing is read once. */
export interface Disk extends Tree, Reader, Climber {
  notices: Notice[];
  warn(message: string): void;
  /** Turns a failure into a warning. */
  passOver(error: unknown): undefined;
  realPathOf(path: string): string;
  /** The files in a folder that match a glob, as absolute paths and in order. */
  glob(folder: string, globs: readonly string[]): Promise<string[]>;
}

async function glob(cwd: string, globs: readonly string[]): Promise<string[]> {
  const { globSync } = await import('tinyglobby');
  const paths = globSync(globs, {
    cwd,
    expandDirectories: false,
    caseSensitiveMatch: process.platform !== 'win32',
    ignore: ['**/node_modules/**'],
  });
  return paths.sort().map((path) => resolve(cwd, path));
}

export function openDisk(cwd: string): Disk {
  const reader = createReader(cwd);
  const notices: Notice[] = [];
  const said = new Set<string>();
  const warn = (message: string): void => {
    if (!said.has(message)) notices.push({ level: 'warning', message });
    said.add(message);
  };
  const passOver = (error: unknown): undefined => {
    if (!(error instanceof BumpError)) throw error;
    warn(error.message);
  };
  const tolerate = <T>(work: () => T[]): T[] => {
    try {
      return work();
    } catch (error) {
      return passOver(error) ?? [];
    }
  };
  const entriesOf = (folder: string): Dirent[] => {
    try {
      return readdirSync(folder, { withFileTypes: true });
    } catch (error) {
      return statOf(folder)?.isDirectory()
        ? reading(reader.show(folder), () => {
            throw error;
          })
        : [];
    }
  };
  // In lower case, as some file systems take no heed of it.
  const listed = new Map<string, Set<string>>();
  const list = memoize((folder: string) => {
    const entries = tolerate(() => entriesOf(folder));
    if (entries.length > 0) listed.set(folder, new Set(entries.map(({ name }) => name.toLowerCase())));
    const files = entries.filter(
      (entry) => entry.isFile() || (entry.isSymbolicLink() && statOf(join(folder, entry.name))?.isFile()),
    );
    const folders = entries.filter((it) => it.isDirectory());
    return { files: files.map(({ name }) => name).sort(), folders: folders.map(({ name }) => name).sort() };
  });
  const { above, repositoryOf } = createClimber();
  const isFile = memoize((path: string): boolean => statOf(path)?.isFile() === true);
  // A monorepo asks after a dozen files in each member, of which its listing rules out most.
  const has = (path: string): boolean => {
    const cut = path.lastIndexOf(sep);
    const name = path.slice(cut + 1).toLowerCase();
    return (!/^[\w.-]+$/.test(name) || listed.get(path.slice(0, cut))?.has(name) !== false) && isFile(path);
  };
  const sees = (folder: string, path: string): boolean => {
    const root = repositoryOf(folder);
    return root === undefined
      ? isWithin(folder, path) || (isWithin(reader.cwd, folder) && isWithin(reader.cwd, path))
      : isWithin(root, path);
  };

  const members: Tree['members'] = async (root, globs, name) => {
    const patterns = globs.map((it) => `${it.replace(/\/+$/, '')}/${name}`);
    // The usual `packages/*` needs no library, which takes longer to load than the folder does to read.
    const isPlain = !patterns.some((it) => /[*?[{!(]/.test(it.replace(/(^|\/)\*\/[\w.]+$/, '')));
    const expand = (path: string): string[] => {
      const base = dirname(dirname(path));
      const names =
        basename(dirname(path)) === '*'
          ? entriesOf(base)
              .map((it) => it.name)
              .sort()
          : undefined;
      return (
        names?.filter((it) => !/^(\.|node_modules$)/.test(it)).map((it) => join(base, it, basename(path))) ?? [path]
      );
    };
    const paths = isPlain
      ? patterns.flatMap((it) => tolerate(() => expand(resolve(root, it)))).filter(has)
      : await glob(root, patterns);
    const folders = paths.flatMap((path) => {
      const real = realpathSync.native(path);
      if (sees(root, real)) return basename(real) === basename(path) ? dirname(real) : [];
      warn(`${reader.show(path)}: is a member outside the repository, so it stays as it is.`);
      return [];
    });
    return unique(folders).filter((folder) => folder !== root);
  };

  return {
    ...reader,
    notices,
    warn,
    passOver,
    realPathOf: (path) => realpathSync.native(path),
    glob,
    has,
    list,
    above,
    repositoryOf,
    topOf: (folder) => repositoryOf(folder) ?? folder,
    sees,
    members,
    tolerate,
  };
}
