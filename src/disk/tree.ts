import { readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Tree } from '../ecosystems/ecosystem.ts';
import { BumpError, type Notice } from '../error.ts';
import { memoize, unique } from '../lists.ts';
import { isWithin } from '../text/paths.ts';
import { repositoryAbove, upwards } from './folders.ts';
import { createReader, type Reader, reading, statOf } from './read.ts';

/** What one run sees of the disk, with the notices that came of looking. Each thing is read once. */
export interface Disk extends Tree, Reader {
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
  const paths = globSync(globs, { cwd, expandDirectories: false, ignore: ['**/node_modules/**'] });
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
  const entriesOf = (folder: string) =>
    statOf(folder)?.isDirectory()
      ? reading(reader.show(folder), () => readdirSync(folder, { withFileTypes: true }))
      : [];
  const list = memoize((folder: string) => {
    const entries = tolerate(() => entriesOf(folder));
    const files = entries.filter(
      (it) => it.isFile() || (it.isSymbolicLink() && statOf(join(folder, it.name))?.isFile()),
    );
    const folders = entries.filter((it) => it.isDirectory());
    return { files: files.map(({ name }) => name).sort(), folders: folders.map(({ name }) => name).sort() };
  });
  const repositoryOf = memoize(repositoryAbove);
  const has = memoize((path: string): boolean => statOf(path)?.isFile() === true);
  const sees = (folder: string, path: string): boolean => {
    const root = repositoryOf(folder);
    return root === undefined
      ? isWithin(folder, path) || (isWithin(reader.cwd, folder) && isWithin(reader.cwd, path))
      : isWithin(root, path);
  };

  const members: Tree['members'] = async (root, globs, name) => {
    const patterns = globs.map((it) => `${it.replace(/\/+$/, '')}/${name}`);
    const isPlain = !patterns.some((it) => /[*?[{!(]/.test(it));
    const paths = isPlain ? patterns.map((it) => resolve(root, it)).filter(has) : await glob(root, patterns);
    const folders = paths.flatMap((path) => {
      const real = realpathSync.native(path);
      if (sees(root, real)) return basename(real) === basename(path) ? dirname(real) : [];
      warn(`${reader.show(path)}: is a member outside the repository, so it stays as it is.`);
      return [];
    });
    return unique(folders).filter((folder) => folder !== root);
  };

  const above = memoize((folder: string): string[] => [...upwards(folder)]);
  return {
    ...reader,
    notices,
    warn,
    passOver,
    realPathOf: (path) => realpathSync.native(path),
    glob,
    has,
    list,
    above: (folder) => [...above(folder)],
    topOf: (folder) => repositoryOf(folder) ?? folder,
    sees,
    members,
    tolerate,
  };
}
