import { dirname, join } from 'node:path';
import { groupBy, unique } from '../../lists.ts';
import { valuesAt } from '../../syntax/values.ts';
import { perFile, type TextFile } from '../../text/file.ts';
import type { Place, Tree } from '../ecosystem.ts';
import { scalarsOf } from '../json.ts';
import type { rangeAt as RangeAt } from '../ranges.ts';

/** A sibling's range, and the field of its package.json that holds it. */
export interface Dependency {
  name: string;
  field: string;
  folder: string;
  place: Place;
}

export interface Workspace {
  root: string;
  /** The members' folders. */
  folders: Set<string>;
  /** The ranges on a package of this name. */
  dependenciesOn(name: string): Dependency[];
}

const KINDS = new Map([
  ['dependencies', 'normal'],
  ['optionalDependencies', 'normal'],
  ['devDependencies', 'development'],
  ['peerDependencies', 'peer'],
] as const);

async function globsOf(root: string, tree: Tree): Promise<string[]> {
  const json = (name: string) =>
    tree.has(join(root, name)) ? tree.tolerate(() => scalarsOf(tree.read(join(root, name)))) : [];
  const [manifest, lerna] = [json('package.json'), json('lerna.json')];
  const globs = ['workspaces.*', 'workspaces.packages.*'].flatMap((pattern) => valuesAt(manifest, pattern));
  const pnpm = join(root, 'pnpm-workspace.yaml');
  if (tree.has(pnpm)) {
    const { yamlScalars } = await import('../../syntax/yaml.ts');
    globs.push(
      ...tree.tolerate(() =>
        valuesAt(perFile(({ text }) => yamlScalars(text, /^packages$/))(tree.read(pnpm)), 'packages.*'),
      ),
    );
  }
  globs.push(...valuesAt(lerna, 'packages.*'));
  if (lerna.length > 0 && globs.length === 0) globs.push('packages/*');
  // napi publishes a package for each platform.
  return manifest.some(({ path }) => path[0] === 'napi') ? [...globs, 'npm/*'] : globs;
}

function dependenciesIn(file: TextFile, rangeAt: typeof RangeAt, waitsForOwner: boolean): Dependency[] {
  const folder = dirname(file.realPath);
  return scalarsOf(file).flatMap(({ path: [field, key], value, start, end }) => {
    const kind = KINDS.get(field as 'dependencies');
    const [, protocol, alias] = /^((?:workspace:|npm:)?(?:(@?[^@\s]+)@)?)(?=[\d^~<>=v][^:/#]*$).*\d/.exec(value) ?? [];
    if (!kind || protocol === undefined) return [];
    const facts = { owner: folder, kind, isLocal: protocol.startsWith('workspace:'), waitsForOwner };
    const place = rangeAt(file, { start: start + protocol.length, end }, { bare: '' }, facts);
    // An alias to the registry never means the sibling.
    return alias && !facts.isLocal ? [] : { name: alias ?? String(key), field: String(field), folder, place };
  });
}

const workspaceFor = perFile(async (_: TextFile, root: string, tree: Tree): Promise<Workspace> => {
  const folders = new Set(await tree.members(root, await globsOf(root, tree), 'package.json'));
  // A package on its own has no use for semver's ranges, which take time to load.
  const ranges = folders.size > 0 ? await import('../ranges.ts') : undefined;
  let byName: Map<string, Dependency[]> | undefined;
  const dependenciesOn = (name: string): Dependency[] => {
    const paths = () =>
      unique([root, ...folders])
        .map((folder) => join(folder, 'package.json'))
        .filter(tree.has);
    byName ??= groupBy(
      ranges
        ? paths().flatMap((path) =>
            tree.tolerate(() =>
              dependenciesIn(tree.read(path), ranges.rangeAt, tree.has(join(root, '.changeset/config.json'))),
            ),
          )
        : [],
      (it) => it.name,
    );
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
