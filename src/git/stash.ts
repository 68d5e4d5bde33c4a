import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../error.ts';
import { MAX_FILE_BYTES } from '../limits.ts';
import { git } from './run.ts';
import { type Content, readContents, type State, treeOf, withSpareIndex, writeEntries } from './state.ts';
import { readBlobs } from './trees.ts';

const IDENTITY = ['-c', 'user.name=bump', '-c', 'user.email=bump@localhost'];

/** What an entry of the stash is to hold. Paths are relative to the repository's root. */
export interface Kept {
  /** Files, as they are on disk. */
  paths: string[];
  entries: Map<string, Content>;
  /** The entry stands on the first of these, and keeps them all reachable. */
  commits: string[];
}

/** Makes a new entry in git's stash, and changes nothing else. */
export async function stash(root: string, { paths, entries, commits }: Kept, message: string): Promise<void> {
  const commit = (tree: string, parents: readonly string[]): Promise<string> =>
    git(root, [
      ...IDENTITY,
      'commit-tree',
      '--no-gpg-sign',
      '-m',
      message,
      ...parents.flatMap((id) => ['-p', id]),
      tree,
    ]);
  const [base = await commit(await treeOf(root, null), []), ...others] = commits;
  const treeWith = (contents: ReadonlyMap<string, Content>): Promise<string> =>
    withSpareIndex(async (options) => {
      await git(root, ['read-tree', base], options);
      await writeEntries(root, contents, options);
      return git(root, ['write-tree'], options);
    });
  const staged = await commit(await treeWith(entries), [base, ...others]);
  const onDisk = new Map([...entries, ...(await readContents(root, paths, true))]);
  const entry = await commit(await treeWith(onDisk), [base, staged]);
  await git(root, [...IDENTITY, 'stash', 'store', '--quiet', '-m', message, entry]);
}

/** Of these files, those whose index entry has lines that neither HEAD nor the file has. A commit of the file drops them. */
export async function onlyStaged(root: string, state: State, paths: readonly string[]): Promise<Map<string, Content>> {
  const both = paths.filter((path) => state.staged.has(path) && state.edited.has(path));
  const blobs = await readBlobs(
    root,
    both.flatMap((path) => [`:0:${path}`, `HEAD:${path}`]),
    MAX_FILE_BYTES,
  );
  const linesOf = (bytes: Buffer | undefined): string[] => bytes?.toString('latin1').split(/\r?\n/) ?? [];
  const atRisk = both.filter((path) => {
    const elsewhere = new Set([
      ...linesOf(blobs.get(`HEAD:${path}`)),
      ...linesOf(attempt(() => readFileSync(join(root, path)))),
    ]);
    return linesOf(blobs.get(`:0:${path}`)).some((line) => !elsewhere.has(line));
  });
  return new Map(atRisk.map((path) => [path, state.entries.get(path) ?? null]));
}
