import { join } from 'node:path';
import { gitFolderOf } from '../disk/folders.ts';
import { discard } from '../disk/turn.ts';
import { ask, git } from './run.ts';
import { treeOf } from './snapshot.ts';

const IDENTITY = ['-c', 'user.name=bump', '-c', 'user.email=bump@localhost'];

/**
 * Keeps these files as they are now in a new entry of git's stash, and changes nothing else. The entry stands on the
 * first of the `commits`, and keeps them all reachable.
 */
export async function stash(
  root: string,
  paths: readonly string[],
  commits: readonly string[],
  message: string,
): Promise<void> {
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
  const env = { GIT_INDEX_FILE: join(gitFolderOf(root), `bump-index-${process.pid}`) };
  try {
    await git(root, ['read-tree', base], { env });
    const input = paths.map((path) => `${path}\0`).join('');
    await git(root, ['update-index', '--add', '--replace', '-z', '--stdin'], { env, input });
    const staged = await commit((await ask(root, ['write-tree'])) ?? (await treeOf(root, base)), [base, ...others]);
    const entry = await commit(await git(root, ['write-tree'], { env }), [base, staged]);
    await git(root, [...IDENTITY, 'stash', 'store', '--quiet', '-m', message, entry]);
  } finally {
    discard(env.GIT_INDEX_FILE);
  }
}
