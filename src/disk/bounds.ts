import { BumpError } from '../error.ts';
import { isWithin, pathFrom } from '../text/paths.ts';
import { commonFolderOf, realPathOf } from './folders.ts';
import type { FileChange } from './write.ts';

const GIT_FOLDER = /(^|\/)\.git(\/|$)/i;

/**
 * Refuses a write that a link or a path in `.bump.json` leads out of these repositories, or into git's own folder.
 * `named` are the real paths that the command line names, which may lie anywhere.
 */
export function checkBounds(files: readonly FileChange[], roots: readonly string[], named: ReadonlySet<string>): void {
  const own = roots.map(commonFolderOf);
  for (const { path, realPath, before } of roots.length > 0 ? files : []) {
    const real = before === null ? realPathOf(realPath) : realPath;
    const root = roots.find((it) => isWithin(it, real));
    const isGits =
      root !== undefined && (GIT_FOLDER.test(pathFrom(root, real)) || own.some((it) => isWithin(it, real)));
    if (named.has(real) || (root !== undefined && !isGits)) continue;
    const where = isGits ? "in git's own folder" : 'outside the repository';
    const message = `lies ${where}, where bump writes only a file that the command line names. Name it there, or leave it out with --exclude.`;
    throw new BumpError('unsupported', message, { file: path });
  }
}
