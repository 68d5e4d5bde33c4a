import type { FormerFile, Trees } from '../commits/trees.ts';
import { BumpError } from '../error.ts';
import { gitBytes, listed } from './run.ts';

/** Reads what files were at some commits, with no walk through the log. Paths are relative to the repository's root. */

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
  return { commits: [...commits], changes: [...readChanges(rows)] };
}

/** Git gives each commit's id, and then for each file a row and its path, or for a rename both of its paths. */
function readChanges(rows: readonly string[]): Map<string, FormerFile[]> {
  const changes = new Map<string, FormerFile[]>();
  const namesAtHead = new Map<string, string>();
  let index = 0;
  for (let at = 0; at < rows.length; at++) {
    const { mode = '', blob, status } = RAW_ROW.exec(rows[at] ?? '')?.groups ?? {};
    if (status === undefined) {
      index++;
      continue;
    }
    const paths = rows.slice(at + 1, at + (status === 'R' ? 3 : 2));
    at += paths.length;
    const [path = '', newer = path] = paths;
    const name = namesAtHead.get(newer) ?? newer;
    if (status === 'R') namesAtHead.set(path, name);
    changes.set(name, [...(changes.get(name) ?? []), { index, blob: mode.startsWith('100') ? blob : undefined, path }]);
  }
  return changes;
}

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
