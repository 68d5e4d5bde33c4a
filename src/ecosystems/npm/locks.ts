import { dirname, join } from 'node:path';
import { groupBy, partition, unique } from '../../lists.ts';
import { jsonScalars } from '../../syntax/json.ts';
import { keyedLines } from '../../syntax/outline.ts';
import { type Scalar, wholeValue } from '../../syntax/values.ts';
import { slice } from '../../text/edits.ts';
import { perFile, type TextFile } from '../../text/file.ts';
import { pathFrom } from '../../text/paths.ts';
import type { Move, Place, Tree } from '../ecosystem.ts';
import { copyOf, followerAt, placeAt } from '../places.ts';

/** A package's name in a field of a sibling's package.json, or in a catalog or the overrides. */
export interface Use {
  name: string;
  field: string;
  folder: string;
  /** In a catalog, the `field` is that catalog's name. */
  table?: 'catalogs' | 'overrides';
}

export interface Dependency extends Use {
  place: Place;
  /** Whether it has no number, as `workspace:^`. */
  floats?: boolean;
}

/** What a lock file says of the package in `folder`, on which its siblings have these dependencies. */
export type LockReader = (lock: TextFile, folder: string, dependencies: readonly Dependency[]) => Place[];

const keyOf = (...path: unknown[]): string => path.join('\n');
const folderIn = (lock: TextFile, folder: string): string => pathFrom(dirname(lock.realPath), folder);
const copies = (lock: TextFile, place: Place, scalars: readonly Scalar[] = []): Place[] =>
  scalars.flatMap((it) => copyOf(place, lock, it));

function keyInIndex([top, entry, ...rest]: unknown[], folders: ReadonlyMap<unknown, string>): unknown {
  if (entry === undefined) return top;
  if (top === 'catalog') return keyOf('catalogs', 'default', entry);
  if (top === 'catalogs') return keyOf(top, entry, ...rest);
  return keyOf(top === 'dependencies' ? folders.get(entry) : entry, ...rest);
}

/** The local packages' values in package-lock.json or bun.lock, by their folders and keys. */
const jsonIndex = perFile(({ text }) => {
  const isLocal = ([top, entry]: Scalar['path']): boolean =>
    top === 'packages' || top === 'workspaces'
      ? !String(entry).includes('node_modules/')
      : /^(version|catalogs?)$/.test(`${top}`);
  // Lock files of version 2 say it all again by name, where a local package's `version` comes first and is its folder.
  const folders = new Map<unknown, string>();
  const scalars = jsonScalars(text, (path, value) => {
    const [top, name, key] = path;
    if (top !== 'dependencies') return isLocal(path) && typeof path.at(-1) === 'string';
    if (key === 'version' && String(value).startsWith('file:')) folders.set(name, String(value).slice('file:'.length));
    return key === 'requires' && folders.has(name);
  });
  return groupBy(scalars, ({ path: [top, entry, ...rest] }) => keyInIndex([top, entry, ...rest], folders));
});

function jsonLock(isFirm: boolean): LockReader {
  return (lock, folder, dependencies) => {
    const index = jsonIndex(lock);
    const key = folderIn(lock, folder);
    const own = [...(key === '' ? (index.get('version') ?? []) : []), ...(index.get(keyOf(key, 'version')) ?? [])];
    return [
      ...own.map((scalar) => ({ ...placeAt(lock, wholeValue(lock.text, scalar), 'lock', 'lock entry'), isFirm })),
      ...dependencies.flatMap(({ name, field, folder: user, place, table }) =>
        [field, 'requires'].flatMap((lockField) =>
          copies(lock, place, index.get(keyOf(table ?? folderIn(lock, user), lockField, name))),
        ),
      ),
    ];
  };
}

const pnpmIndex = perFile(({ text }) =>
  groupBy(
    keyedLines(text, ([top]) => /^(importers|catalogs|overrides)$/.test(`${top}`)),
    ({ path }) => keyOf(...path),
  ),
);

const importerOf = (lock: TextFile, folder: string): string => keyOf('importers', folderIn(lock, folder) || '.');

const pnpmLock: LockReader = (lock, _, dependencies) =>
  dependencies.flatMap(({ name, field, folder, place, table }) => {
    const at = (...path: string[]): Scalar[] => pnpmIndex(lock).get(keyOf(...path)) ?? [];
    if (table === 'overrides') {
      // Each importer's specifier is the override's text.
      const overridden = [...pnpmIndex(lock).values()]
        .flat()
        .filter(({ path }) => path[0] === 'importers' && path[3] === name && path[4] === 'specifier');
      return copies(lock, place, [...at(table, name), ...overridden]);
    }
    const home = table ?? importerOf(lock, folder);
    // Lock files before version 6 list the specifiers apart.
    const specifiers = [...at(home, field, name, 'specifier'), ...at(home, 'specifiers', name)];
    // For a linked package, pnpm 12 repeats the range where earlier ones have the version.
    const [repeats, versions] = partition(
      table ? at(home, field, name, 'version') : [],
      ({ value }) => value === specifiers[0]?.value,
    );
    return [
      ...copies(lock, place, [...specifiers, ...repeats]),
      ...versions.map((scalar) => followerAt(lock, scalar, 'lock entry', ({ version }) => version)),
    ];
  });

/** The lines of the entries whose keys name a workspace, by that one's folder. Classic Yarn has none. */
const yarnIndex = perFile(({ text }) => {
  const lines = text.includes('@workspace:') ? keyedLines(text, ([key]) => String(key).includes('@workspace:')) : [];
  const entries = [...groupBy(lines, ({ path }) => path[0]).values()];
  const folderOf = (entry: Scalar[]) =>
    entry.find(({ path }) => path[1] === 'resolution')?.value.split('@workspace:')[1];
  return new Map(entries.map((entry) => [folderOf(entry), entry]));
});

/** What the packages from a registry depend on, as `name@range`. */
const yarnWants = perFile(({ text }) => {
  const wants = new Set<string>();
  for (const [, resolution = '', table = ''] of text.matchAll(
    /^ {2}resolution: (.*)\r?\n {2}dependencies:((?:\r?\n {4}.*)*)/gm,
  ))
    for (const [, name, range] of resolution.includes('@workspace:')
      ? []
      : table.matchAll(/"?([^\s"]+)"?: "?([^"\r\n]*)/g))
      wants.add(`${name}@${range}`);
  return wants;
});

const yarnLock: LockReader = (lock, folder, dependencies) => {
  const entryOf = (member: string) => yarnIndex(lock).get(folderIn(lock, member) || '.') ?? [];
  const places = dependencies.flatMap(({ name, field, folder: user, place }) => {
    const table = field === 'peerDependencies' ? field : 'dependencies';
    return copies(
      lock,
      place,
      entryOf(user).filter(({ path }) => path[1] === table && path[2] === name),
    );
  });
  const [head] = entryOf(folder);
  if (!head) return places;
  // The key lists each range that leads to the workspace, once and in order.
  const key = String(head.path[0]);
  const spell = (move: Move): string => {
    const descriptors = key.split(', ').flatMap((descriptor) => {
      const [, name = '', range] = /^(.+?@(?:npm:|workspace:)?)(.*)$/.exec(descriptor) ?? [];
      const users = dependencies.filter(
        ({ place }) =>
          place.range?.kind !== 'peer' &&
          place.range?.isLocal === name.endsWith('workspace:') &&
          slice(place.file.text, place) === range,
      );
      const moved = users.map(({ place }) => name + move.textOf(place));
      // A package from the registry may ask for the same range.
      return users.length > 0 && !yarnWants(lock).has(descriptor) ? moved : [descriptor, ...moved];
    });
    return unique(descriptors).sort().join(', ');
  };
  return [...places, followerAt(lock, { start: head.keyStart, end: head.keyStart + key.length }, 'lock entry', spell)];
};

/** The `name@range` of each package that Yarn fetches. */
const yarnFetched = perFile(({ text }) => {
  const keys = (text.match(/^[^\s#].*(?=:\r?$)/gm) ?? []).filter((key) => !key.includes('@workspace:'));
  return new Set(keys.flatMap((key) => key.replaceAll('"', '').replaceAll('@npm:', '@').split(', ')));
});

/** Whether a workspace's lock file resolves a range from the registry. npm's does so only if the range does not hold. */
export function isFetchedBy(root: string, { name, field, folder }: Use, range: string, tree: Tree): boolean {
  const [pnpm, yarn] = ['pnpm-lock.yaml', 'yarn.lock'].map((lockName) =>
    tree.has(join(root, lockName)) ? tree.read(join(root, lockName)) : undefined,
  );
  if (!pnpm) return yarn !== undefined && yarnFetched(yarn).has(`${name}@${range}`);
  const key = keyOf(importerOf(pnpm, folder), field, name);
  return /^\d/.test((pnpmIndex(pnpm).get(keyOf(key, 'version')) ?? pnpmIndex(pnpm).get(key))?.[0]?.value ?? '');
}

/** By the lock file's name. `ranges` marks those that hold no version of a member, only the ranges on it. */
export const LOCKS = new Map<string, { read: LockReader; ranges?: boolean }>([
  ['package-lock.json', { read: jsonLock(true) }],
  ['npm-shrinkwrap.json', { read: jsonLock(true) }],
  ['bun.lock', { read: jsonLock(false) }],
  ['pnpm-lock.yaml', { read: pnpmLock, ranges: true }],
  ['yarn.lock', { read: yarnLock, ranges: true }],
]);
