import { dirname, join, resolve } from 'node:path';
import { groupBy } from '../../lists.ts';
import { tomlScalars } from '../../syntax/toml.ts';
import { declaredAt, type Scalar, valuesAt } from '../../syntax/values.ts';
import { perFile, type TextFile } from '../../text/file.ts';
import { isWithin } from '../../text/paths.ts';
import type { Mention } from '../../version/scan.ts';
import type { Tree } from '../ecosystem.ts';
import { foldersWith } from '../nearby.ts';

export interface CrateDependency {
  /** The crate's own name, which a renamed dependency gives as `package`. */
  name: string;
  /** The crate's folder, for a path dependency. */
  target: string | undefined;
  requirement: Scalar | undefined;
  /** Its key, and whether it takes that entry of `workspace.dependencies`, or is one. */
  key: string;
  inherits: boolean;
  isShared: boolean;
  /** The table that it is in, such as `dev-dependencies` or `patch`. */
  table: string;
  user: Crate;
}

/** What a release needs to know of a Cargo.toml. */
export interface Crate {
  file: TextFile;
  folder: string;
  scalars: Scalar[];
  name: string | undefined;
  own: Mention[];
  /** `workspace.package.version`, which members may inherit. */
  shared: Mention[];
  inherits: boolean;
  isWorkspace: boolean;
  dependencies: CrateDependency[];
}

export interface CargoWorkspace {
  root: Crate;
  /** By folder, with the root. */
  crates: Map<string, Crate>;
  /** The members' folders, also of those that cannot be read. */
  folders: string[];
}

const NAME = 'Cargo.toml';
const DEPENDENCY = /^(?:(?:workspace\n|target\n.+\n)?((?:dev[-_]|build[-_])?dependencies)|(patch)\n.+)\n(.+)/;

export const crateOf = perFile((file): Crate => {
  const { text } = file;
  const folder = dirname(file.realPath);
  const scalars = tomlScalars(text, /package|workspace|patch|\bpath\b|^\[.*dependencies\..*\n\s*version/);
  const crate: Crate = {
    file,
    folder,
    scalars,
    name: valuesAt(scalars, 'package.name')[0],
    own: declaredAt(text, scalars, 'package.version'),
    shared: declaredAt(text, scalars, 'workspace.package.version'),
    inherits: valuesAt(scalars, 'package.version.workspace')[0] === 'true',
    isWorkspace: /^[ \t]*\[\s*workspace\s*\]/m.test(text) || scalars.some(({ path }) => path[0] === 'workspace'),
    dependencies: [],
  };
  for (const [key, fields] of groupBy(scalars, ({ path }) => DEPENDENCY.exec(path.join('\n'))?.[0])) {
    const [, table, patch, name] = DEPENDENCY.exec(key ?? '') ?? [];
    if (key === undefined || name === undefined) continue;
    const field = (suffix: string) => fields.find(({ path }) => path.join('\n') === key + suffix);
    const path = field('\npath')?.value;
    crate.dependencies.push({
      name: field('\npackage')?.value ?? name,
      target: path === undefined ? undefined : resolve(folder, path),
      requirement: field('') ?? field('\nversion'),
      key: name,
      inherits: field('\nworkspace')?.value === 'true',
      isShared: key.startsWith('workspace\n'),
      table: table ?? patch ?? '',
      user: crate,
    });
  }
  return crate;
});

function crateIn(folder: string, tree: Tree): Crate | undefined {
  return tree.has(join(folder, NAME)) ? tree.tolerate(() => [crateOf(tree.read(join(folder, NAME)))])[0] : undefined;
}

/** A root's crates: itself, its members, and the path dependencies that lie within it. */
export const workspaceAt = perFile(async (file, tree: Tree): Promise<CargoWorkspace> => {
  const root = crateOf(file);
  const members = valuesAt(root.scalars, 'workspace.members.*');
  const named = new Set(members.map((member) => resolve(root.folder, member)));
  const excluded = valuesAt(root.scalars, 'workspace.exclude.*').map((path) => resolve(root.folder, path));
  const queue = new Set([root.folder, ...(await tree.members(root.folder, members, NAME))]);
  const workspace: CargoWorkspace = { root, crates: new Map(), folders: [] };
  const isMember = (folder: string): boolean =>
    (named.has(folder) || !excluded.some((path) => isWithin(path, folder))) && tree.has(join(folder, NAME));
  const pathDependencies = ({ dependencies }: Crate): string[] =>
    dependencies.flatMap(({ target }) => (target && isWithin(root.folder, target) ? target : []));
  for (const folder of queue) {
    if (!isMember(folder)) continue;
    if (folder !== root.folder) workspace.folders.push(folder);
    const crate = crateIn(folder, tree);
    if (!crate) continue;
    workspace.crates.set(folder, crate);
    for (const target of pathDependencies(crate)) queue.add(target);
  }
  return workspace;
});

export async function workspaceOf(crate: Crate, tree: Tree): Promise<CargoWorkspace> {
  const named = valuesAt(crate.scalars, 'package.workspace').map((path) => resolve(crate.folder, path));
  for (const folder of [...named, ...tree.above(crate.folder)]) {
    const root = crateIn(folder, tree);
    const workspace = root?.isWorkspace ? await workspaceAt(root.file, tree) : undefined;
    if (workspace?.crates.has(crate.folder)) return workspace;
  }
  return workspaceAt(crate.file, tree);
}

/** The crates outside a workspace that depend on one of its own by path, such as a fuzzer or an example. */
export function outsidersOf({ root, crates }: CargoWorkspace, tree: Tree): Crate[] {
  return foldersWith(NAME, root.folder, tree)
    .filter((folder) => !crates.has(folder))
    .flatMap((folder) => {
      try {
        return crateOf(tree.read(join(folder, NAME)));
      } catch {
        // A test's broken manifest depends on nothing.
        return [];
      }
    })
    .filter(({ dependencies }) => dependencies.some(({ target }) => target && crates.has(target)));
}
