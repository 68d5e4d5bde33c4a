import { lstatSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { attempt } from '../error.ts';
import { groupBy } from '../lists.ts';
import { type GitOptions, git, listed, literal, withPaths } from './run.ts';

/** How HEAD, the index and the work tree stand. Paths are relative to the repository's root. */

/** A file's mode and blob as the index writes them, `100644 e69de29…`, or `null` where there is no file. */
export type Content = string | null;

/** The index entry of a file that git only knows is to be added. */
export const INTENDED = 'intended';
/** The index entry of a file in conflict. */
export const UNMERGED = 'unmerged';

export interface State {
  /** As `refs/heads/NAME`, or `null` for a detached HEAD. */
  branch: string | null;
  /** `null` before the first commit. */
  commit: string | null;
  entries: Map<string, string>;
  /** The files whose entries differ from HEAD. */
  staged: Set<string>;
  /** The files that differ from their entries. */
  edited: Set<string>;
  /** The files whose edits git is told to overlook, each with the option of `update-index` that says so. */
  overlooked: Map<string, string>;
}

// Git matches each file against each of these, so past this many it is quicker to name none.
const MAX_PATHSPECS = 100;
// With this, git reads a large file in pieces and not all at once.
const IN_PIECES = ['-c', 'core.bigFileThreshold=16m'];
const STATUS = [
  'status',
  '--porcelain=v2',
  '-z',
  '--branch',
  '--no-ahead-behind',
  '--no-renames',
  '--untracked-files=no',
  '--ignore-submodules=all',
];
// `1 .M N... 100644 100644 100644 e69de29 e69de29 src/lamp.c`
const STATUS_ROW = /^1 (?<inIndex>.)(?<inTree>.)(?: \S+){6} (?<path>.*)$/s;
// `H 100644 e69de29 0\tsrc/lamp.c`
const ENTRY_ROW = /^(?<flag>.) (?<content>\d+ \w+) (?<stage>\d)\t(?<path>.*)$/s;

const nulTerminated = (rows: readonly string[]): string => rows.map((row) => `${row}\0`).join('');

async function readEntries(
  root: string,
  pathspecs: readonly string[],
  options?: GitOptions,
): Promise<Pick<State, 'entries' | 'overlooked'>> {
  const [entries, overlooked] = [new Map<string, string>(), new Map<string, string>()];
  for (const row of await listed(root, ['ls-files', '--stage', '-v', '-z', '--', ...pathspecs], options)) {
    const { flag = 'H', content = '', stage, path = '' } = ENTRY_ROW.exec(row)?.groups ?? {};
    entries.set(path, stage === '0' ? content : UNMERGED);
    if (/[hsS]/.test(flag)) overlooked.set(path, flag === 'h' ? '--assume-unchanged' : '--skip-worktree');
  }
  return { entries, overlooked };
}

/** With `paths`, it may leave out all other files. */
export async function readState(root: string, paths: readonly string[] = []): Promise<State> {
  const pathspecs = paths.length > MAX_PATHSPECS ? [] : paths.map(literal);
  const [rows, index] = await Promise.all([
    listed(root, [...IN_PIECES, ...STATUS, '--', ...pathspecs], { env: { GIT_OPTIONAL_LOCKS: '0' } }),
    readEntries(root, pathspecs),
  ]);
  const header = (name: string): string => rows.find((row) => row.startsWith(`# branch.${name} `))?.split(' ')[2] ?? '';
  const state: State = {
    ...index,
    branch: header('head') === '(detached)' ? null : `refs/heads/${header('head')}`,
    commit: header('oid') === '(initial)' ? null : header('oid'),
    staged: new Set(),
    edited: new Set(),
  };
  for (const row of rows) {
    const { inIndex, inTree, path } = STATUS_ROW.exec(row)?.groups ?? {};
    if (path === undefined) continue;
    if (inIndex !== '.') state.staged.add(path);
    if (inTree !== '.') state.edited.add(path);
    if (inTree === 'A') state.entries.set(path, INTENDED);
  }
  return state;
}

/** Does some work with a folder of its own, which goes afterwards. */
export async function withScratch<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'bump-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Does some work with an empty index in place of the repository's. */
export const withSpareIndex = <T>(work: (options: GitOptions) => Promise<T>): Promise<T> =>
  withScratch((folder) => work({ env: { GIT_INDEX_FILE: join(folder, 'index') } }));

function isPresent(root: string, path: string): boolean {
  const stats = attempt(() => lstatSync(join(root, path)));
  return stats !== undefined && (stats.isFile() || stats.isSymbolicLink());
}

/** What these files hold, as git would commit it. With `keeps`, git stores the blobs too. */
export async function readContents(
  root: string,
  paths: readonly string[],
  keeps = false,
): Promise<Map<string, Content>> {
  const present = paths.filter((path) => isPresent(root, path));
  const add = [
    '-c',
    'core.safecrlf=false',
    'update-index',
    '--add',
    '--replace',
    ...(keeps ? [] : ['--info-only']),
    '-z',
    '--stdin',
  ];
  const read = async (options: GitOptions): Promise<State['entries']> => {
    await git(root, [...IN_PIECES, ...add], { ...options, input: nulTerminated(present) });
    return (await readEntries(root, [], options)).entries;
  };
  const contents = present.length > 0 ? await withSpareIndex(read) : undefined;
  return new Map(paths.map((path) => [path, contents?.get(path) ?? null]));
}

/** Whether two contents have the same bytes. Their modes may differ, as not every file system keeps those. */
export const isSameBlob = (a: Content | undefined, b: Content | undefined): boolean =>
  a?.split(' ').at(-1) === b?.split(' ').at(-1);

/** Sets index entries. `null` takes one out. */
export async function writeEntries(
  root: string,
  entries: ReadonlyMap<string, Content>,
  options?: GitOptions,
): Promise<void> {
  const pathsWith = (wanted: Content): string[] => [...entries.keys()].filter((path) => entries.get(path) === wanted);
  const removed = [...pathsWith(null), ...pathsWith(INTENDED)];
  const rows = [...entries].flatMap(([path, entry]) =>
    entry === null || entry === INTENDED ? [] : `${entry}\t${path}`,
  );
  if (removed.length > 0)
    await git(root, ['update-index', '--force-remove', '-z', '--stdin'], { ...options, input: nulTerminated(removed) });
  if (rows.length > 0)
    await git(root, ['update-index', '-z', '--index-info'], { ...options, input: nulTerminated(rows) });
  const intended = pathsWith(INTENDED).filter((path) => isPresent(root, path));
  await withPaths(root, ['add', '--force', '--intent-to-add'], intended, options);
}

/** A new entry has no flags, so this tells git again to overlook these files. */
export async function overlookAgain(root: string, { overlooked }: State, paths: readonly string[]): Promise<void> {
  for (const [option, own] of groupBy(paths, (path) => overlooked.get(path)))
    if (option) await git(root, ['update-index', option, '-z', '--stdin'], { input: nulTerminated(own) });
}

/** Writes files from git's blobs. `null` deletes one. */
export async function writeContents(root: string, contents: ReadonlyMap<string, Content>): Promise<void> {
  for (const [path, content] of contents) if (content === null) rmSync(join(root, path), { force: true });
  if ([...contents.values()].every((content) => content === null)) return;
  await withSpareIndex(async (options) => {
    await writeEntries(root, contents, options);
    await git(root, ['checkout-index', '--all', '--force'], options);
  });
}

/** The tracked files that differ from HEAD: staged, edited, in conflict, or edited where git is told to overlook it. */
export async function uncommittedPaths(root: string): Promise<Set<string>> {
  const { entries, staged, edited, overlooked } = await readState(root);
  const contents = await readContents(
    root,
    [...overlooked.keys()].filter((path) => isPresent(root, path)),
  );
  const hidden = [...contents.keys()].filter((path) => !isSameBlob(contents.get(path), entries.get(path)));
  const unmerged = [...entries.keys()].filter((path) => entries.get(path) === UNMERGED);
  return new Set([...staged, ...edited, ...hidden, ...unmerged]);
}

export const untrackedPaths = (root: string): Promise<string[]> =>
  listed(root, ['ls-files', '--others', '--exclude-standard', '-z']);

/** A commit's tree, or the empty one before the first commit. */
export const treeOf = async (root: string, commit: string | null): Promise<string> =>
  commit === null ? git(root, ['mktree'], { input: '' }) : `${commit}^{tree}`;

/** The entries that a commit has for all of its files. */
export async function entriesAt(root: string, commit: string | null): Promise<Map<string, string>> {
  const rows = commit === null ? [] : await listed(root, ['ls-tree', '-r', '-z', commit, '--']);
  return new Map(
    rows.map((row) => [row.slice(row.indexOf('\t') + 1), row.slice(0, row.indexOf('\t')).replace(/ \w+ /, ' ')]),
  );
}

/** The files that differ between two commits. */
export async function pathsBetween(root: string, from: string | null, to: string | null): Promise<string[]> {
  if (from === to) return [];
  const trees = [await treeOf(root, from), await treeOf(root, to)];
  return listed(root, ['diff-tree', '-r', '--name-only', '--no-renames', '--ignore-submodules', '-z', ...trees, '--']);
}
