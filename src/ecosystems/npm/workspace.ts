import { join } from 'node:path';
import { groupBy, unique } from '../../lists.ts';
import { valuesAt } from '../../syntax/values.ts';
import { perFile, type TextFile } from '../../text/file.ts';
import type { Tree } from '../ecosystem.ts';
import { scalarsOf } from '../json.ts';
import type { Dependency } from './locks.ts';

export interface Workspace {
  root: string;
  /** The members' folders. */
  folders: Set<string>;
  /** The ranges on a package of this name. */
  dependenciesOn(name: string): Dependency[];
}

async function settingsIn(path: string, tree: Tree) {
  if (!tree.has(path)) return undefined;
  const { settingsOf } = await import('./pnpm.ts');
  return tree.tolerate(() => [{ file: tree.read(path), ...settingsOf(tree.read(path)) }])[0];
}

function globsOf(root: string, pnpm: readonly string[], tree: Tree): string[] {
  const json = (name: string) =>
    tree.has(join(root, name)) ? tree.tolerate(() => scalarsOf(tree.read(join(root, name)))) : [];
  const [manifest, lerna] = [json('package.json'), json('lerna.json')];
  const globs = ['workspaces.*', 'workspaces.packages.*'].flatMap((pattern) => valuesAt(manifest, pattern));
  globs.push(...pnpm, ...valuesAt(lerna, 'packages.*'));
  if (lerna.length > 0 && globs.length === 0) globs.push('packages/*');
  // napi publishes a package for each platform.
  return manifest.some(({ path }) => path[0] === 'napi') ? [...globs, 'npm/*'] : globs;
}

const workspaceFor = perFile(async (_: TextFile, root: string, tree: Tree): Promise<Workspace> => {
  const pnpm = await settingsIn(join(root, 'pnpm-workspace.yaml'), tree);
  const folders = new Set(await tree.members(root, globsOf(root, pnpm?.globs ?? [], tree), 'package.json'));
  // A package on its own has no use for semver's ranges, which take time to load.
  const { dependenciesIn } = folders.size > 0 ? await import('./dependencies.ts') : {};
  const yarn = folders.size > 0 ? await settingsIn(join(root, '.yarnrc.yml'), tree) : undefined;
  const tables = [pnpm ?? [], yarn ?? []].flat();
  let byName: Map<string, Dependency[]> | undefined;
  const dependenciesOn = (name: string): Dependency[] => {
    byName ??= groupBy(dependenciesIn?.(root, unique([root, ...folders]), tables, tree) ?? [], (it) => it.name);
    return byName.get(name) ?? [];
  };
  return { root, folders, dependenciesOn };
});

/** The workspace whose root is this folder. It may have no members. */
export async function workspaceAt(root: string, tree: Tree): Promise<Workspace | undefined> {
  const paths = ['package.json', 'pnpm-workspace.yaml', 'lerna.json'].map((name) => join(root, name));
  const [file] = tree.tolerate(() => paths.filter(tree.has).slice(0, 1).map(tree.read));
  return file && workspaceFor(file, root, tree);
}

/** The workspace that a package is a member of, or else its own. */
export async function workspaceOf(folder: string, tree: Tree): Promise<Workspace | undefined> {
  for (const above of tree.above(folder).slice(1)) {
    const workspace = await workspaceAt(above, tree);
    if (workspace?.folders.has(folder)) return workspace;
  }
  return workspaceAt(folder, tree);
}
