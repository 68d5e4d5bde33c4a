import {
  existsSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { ask, changedPaths, currentBranch, git, tryGit } from './run.ts';

/** A repository as it was before a release touched it. */
export interface Snapshot {
  /** The tracked files whose content has changed since. */
  changed(): Promise<string[]>;
  /** Whether HEAD is still on the branch that it was on. */
  isOnItsBranch(): Promise<boolean>;
  /** Puts back HEAD and its branch, the index and the tracked files. */
  restore(): Promise<void>;
}

function contentOf(path: string): Buffer | undefined {
  return lstatSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path) : undefined;
}

const same = (a: Buffer | undefined, b: Buffer | undefined): boolean => (a && b ? a.equals(b) : a === b);

export async function takeSnapshot(root: string): Promise<Snapshot> {
  const branch = await currentBranch(root);
  const ref = branch ?? 'HEAD';
  const tipOf = () => ask(root, ['rev-parse', '--quiet', '--verify', ref]);
  const head = await tipOf();
  const isOnItsBranch = async (): Promise<boolean> => (await currentBranch(root)) === branch;
  const indexPath = resolve(root, await git(root, ['rev-parse', '--git-path', 'index']));
  const index = existsSync(indexPath) ? { bytes: readFileSync(indexPath), stats: statSync(indexPath) } : undefined;
  // Git can give back a clean file, but only a copy can give back the user's unfinished work.
  const unfinished = new Map((await changedPaths(root)).map((path) => [path, contentOf(join(root, path))]));

  const changed = async (): Promise<string[]> => {
    const paths = new Set([...(await changedPaths(root)), ...unfinished.keys()]);
    return [...paths].filter(
      (path) => !unfinished.has(path) || !same(unfinished.get(path), contentOf(join(root, path))),
    );
  };

  const restoreIndex = (): void => {
    if (!index) return void rmSync(indexPath, { force: true });
    if (same(index.bytes, contentOf(indexPath))) return;
    // This is git's own locking. The old time keeps git from trusting entries that it would have checked.
    const lock = `${indexPath}.lock`;
    writeFileSync(lock, index.bytes, { flag: 'wx', mode: index.stats.mode });
    utimesSync(lock, index.stats.atime, index.stats.mtime);
    renameSync(lock, indexPath);
  };

  const restore = async (): Promise<void> => {
    // A command may have switched to another branch, which is not this run's to move.
    const hasSwitched = !(await isOnItsBranch());
    if (hasSwitched && head) await git(root, ['read-tree', '--reset', '-u', head]);
    if (hasSwitched && branch) await git(root, ['symbolic-ref', 'HEAD', branch]);
    if ((hasSwitched && !branch) || (await tipOf()) !== head)
      await git(root, ['update-ref', '--no-deref', ...(head ? [ref, head] : ['-d', ref])]);
    restoreIndex();
    const paths = await changed();
    const clean = paths.filter((path) => !unfinished.has(path));
    if (clean.length > 0)
      await tryGit(root, ['checkout-index', '--force', '-z', '--stdin'], { input: `${clean.join('\0')}\0` });
    for (const path of paths.filter((it) => unfinished.has(it))) {
      const [file, content] = [join(root, path), unfinished.get(path)];
      if (content) mkdirSync(dirname(file), { recursive: true });
      if (content) writeFileSync(file, content);
      else rmSync(file, { force: true });
    }
  };
  return { changed, isOnItsBranch, restore };
}
