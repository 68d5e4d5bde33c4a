import { join } from 'node:path';
import type { Tree } from './ecosystem.ts';

const NOT_OURS = /^(\.|(target|node_modules|vendor)$)/;

/** The folders of a package's repository that hold a file of this name, down to three levels. */
export function foldersWith(name: string, folder: string, tree: Tree): string[] {
  const within = (it: string, depth: number): string[] => {
    const { files, folders } = tree.list(it);
    const inner = depth > 0 ? folders.filter((child) => !NOT_OURS.test(child)) : [];
    return [...(files.includes(name) ? [it] : []), ...inner.flatMap((child) => within(join(it, child), depth - 1))];
  };
  return within(tree.above(folder).findLast((it) => tree.sees(folder, it)) ?? folder, 3);
}
