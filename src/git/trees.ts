import { BumpError } from '../error.ts';
import { gitBytes, listed } from './run.ts';

/** Reads what files were at some commits, with no walk through the log. Paths are relative to the repository's root. */

/** What a file was at one of the commits, where that differs from the one before it in the list. */
export interface Former {
  index: number;
  /** `undefined` where it was not there. */
  blob: string | undefined;
  path: string;
}

export interface Trees {
  head: string;
  /** Each commit's place in the list. */
  indexes: Map<string, number>;
  /** By a file's path at the first commit. */
  changes: Map<string, Former[]>;
}

// A partial clone would fetch each old file on its own.
const OFFLINE = { GIT_NO_LAZY_FETCH: '1' };
const RAW_ROW = /^:(?<mode>\d+) \d+ (?<blob>\w+) \w+ (?<status>\w)/;

/** Compares each commit with the next, and follows renames. The nearer they are in time, the less there is to read. */
export async function readTrees(root: string, commits: readonly string[]): Promise<Trees> {
  const input = commits
    .slice(1)
    .map((older, index) => `${commits[index]} ${older}\n`)
    .join('');
  const flags = ['--stdin', '--always', '-r', '-z', '--raw', '--no-abbrev', '-M', '-l400', '--ignore-submodules'];
  const rows = input === '' ? [] : await listed(root, ['diff-tree', ...flags], { input, env: OFFLINE });
  const changes = new Map<string, Former[]>();
  const laterNames = new Map<string, string>();
  for (let [at, index] = [0, 0]; at < rows.length; ) {
    const { mode, blob, status } = RAW_ROW.exec(rows[at++] ?? '')?.groups ?? {};
    if (status === undefined) index++;
    if (status === undefined) continue;
    const path = rows[at++] ?? '';
    const newer = status === 'R' ? (rows[at++] ?? '') : path;
    const name = laterNames.get(newer) ?? newer;
    if (status === 'R') laterNames.set(path, name);
    const former = { index, blob: mode?.startsWith('100') ? blob : undefined, path };
    if (!changes.get(name)?.push(former)) changes.set(name, [former]);
  }
  return { head: commits[0] ?? '', indexes: new Map(commits.map((id, index) => [id, index])), changes };
}

/** A name for the blob that a file had at one of the commits. Two commits have the same where it did not change. */
export function blobAt({ head, indexes, changes }: Trees, path: string, commit: string): string | undefined {
  const index = indexes.get(commit);
  const former = changes.get(path)?.findLast((it) => it.index <= (index ?? 0));
  return former || index === undefined ? former?.blob : `${head}:${path}`;
}

export const changedPathsSince = (trees: Trees, commit: string): string[] =>
  [...trees.changes.keys()].filter((path) => blobAt(trees, path, commit) !== blobAt(trees, path, trees.head));

/** The blobs of these names, but for those that are larger than `most` bytes, and paths that are not there. */
export async function readBlobs(root: string, names: readonly string[], most: number): Promise<Map<string, Buffer>> {
  const asked = names.filter((name) => !/[\r\n]/.test(name));
  const input = asked.map((name) => `${name}\n`).join('');
  const output =
    input === '' ? Buffer.alloc(0) : await gitBytes(root, ['cat-file', '--batch', '--buffer'], { input, env: OFFLINE });
  const blobs = new Map<string, Buffer>();
  let at = 0;
  for (const name of asked) {
    const end = output.indexOf('\n', at);
    const [, kind, size] = / (\w+) (\d+)$/.exec(output.toString('latin1', at, end)) ?? [];
    if (size === undefined && !name.includes(':')) throw new BumpError('git', `git lacks the file ${name}.`);
    at = end + 1 + (size === undefined ? 0 : Number(size) + 1);
    if (kind === 'blob' && Number(size) <= most) blobs.set(name, output.subarray(end + 1, at - 1));
  }
  return blobs;
}
