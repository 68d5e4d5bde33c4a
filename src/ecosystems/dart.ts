import { dirname, join, resolve } from 'node:path';
import satisfies from 'semver/functions/satisfies.js';
import { groupBy, memoize } from '../lists.ts';
import { keyedLines } from '../syntax/outline.ts';
import { declaredAt, valuesAt, wholeValue } from '../syntax/values.ts';
import { yamlScalars } from '../syntax/yaml.ts';
import { perFile, type TextFile } from '../text/file.ts';
import type { Ecosystem, Place, Tree } from './ecosystem.ts';
import { foldersWith } from './nearby.ts';
import { placeAt, readingOf } from './places.ts';
import { type Dialect, rangeAt } from './ranges.ts';

const NAME = 'pubspec.yaml';
const scalarsOf = perFile((file) =>
  yamlScalars(file.text, /^(name|version|publish_to|workspace|resolution)$|dependenc/),
);

/** In pub, `^0.0.3` holds up to 0.1.0, and any range admits pre-releases but for those of its upper bound. */
const RANGES: Dialect = {
  admits(range, version) {
    const inNpmTerms = range.replace(/\^(0\.0\.\S+)/, '>=$1 <0.1.0').replace(/<\s*\d+\.\d+\.\d+(?!\S)/, '$&-0');
    return satisfies(version, inNpmTerms, { includePrerelease: true });
  },
};

const foldersOf = perFile((root, tree: Tree) =>
  tree.members(dirname(root.realPath), valuesAt(scalarsOf(root), 'workspace.*'), NAME),
);

function rangesIn(file: TextFile): { name: unknown; place: Place }[] {
  const isRange = ({ path, value }: { path: unknown[]; value: string }): boolean =>
    /^(dev_)?dependencies$/.test(String(path[0])) && (path.length === 2 || path[2] === 'version') && /\d/.test(value);
  return scalarsOf(file)
    .filter(isRange)
    .map((scalar) => ({
      name: scalar.path[1],
      place: rangeAt(file, scalar, RANGES, {
        owner: dirname(file.realPath),
        kind: scalar.path[0] === 'dependencies' ? 'normal' : 'development',
        isLocal: true,
      }),
    }));
}

const rangesByName = perFile(async (root, tree: Tree) => {
  const folders = [dirname(root.realPath), ...(await foldersOf(root, tree))];
  const ranges = folders.flatMap((folder) => tree.tolerate(() => rangesIn(tree.read(join(folder, NAME)))));
  return groupBy(ranges, ({ name }) => name);
});

/** A lock file's entries for the packages that it takes by path, by their folders. */
const lockedByPath = perFile((lock) => {
  const lines = lock.text.includes('source: path') ? keyedLines(lock.text, ([top]) => top === 'packages') : [];
  const entries = [...groupBy(lines, ({ path }) => path[1]).values()].flatMap((entry) => {
    const [folder, version] = ['path', 'version'].map((key) =>
      entry.find(({ path }) => path.at(-1) === key && path.length > 2),
    );
    const isLocal = entry.some(({ path, value }) => path[2] === 'source' && value === 'path');
    return isLocal && folder && version ? [[resolve(dirname(lock.realPath), folder.value), version] as const] : [];
  });
  return new Map(entries);
});

const locksIn = memoize((tree: Tree) =>
  memoize((top: string) => foldersWith('pubspec.lock', top, tree).map((folder) => join(folder, 'pubspec.lock'))),
);

/** The entries of an example's or a neighbour's lock file. One that is behind already is not kept up. */
function lockEntries(file: TextFile, tree: Tree, opens: (path: string) => boolean): Place[] {
  const folder = dirname(file.realPath);
  const [current] = valuesAt(scalarsOf(file), 'version');
  return locksIn(tree)(tree.topOf(folder)).flatMap((path) =>
    tree.tolerate(() => {
      const lock = tree.read(path);
      const entry = lockedByPath(lock).get(folder);
      return entry && entry.value === current && opens(path)
        ? [placeAt(lock, wholeValue(lock.text, entry), 'lock', 'lock entry')]
        : [];
    }),
  );
}

async function rangesOn(file: TextFile, tree: Tree): Promise<Place[]> {
  const folder = dirname(file.realPath);
  for (const above of tree.above(folder).filter((it) => tree.has(join(it, NAME)))) {
    const [root] = tree.tolerate(() => [tree.read(join(above, NAME))].filter((it) => scalarsOf(it)));
    const folders = root ? await foldersOf(root, tree) : [];
    if (!root || !(above === folder ? folders.length > 0 : folders.includes(folder))) continue;
    return (await rangesByName(root, tree)).get(valuesAt(scalarsOf(file), 'name')[0])?.map(({ place }) => place) ?? [];
  }
  return [];
}

export const dart: Ecosystem = {
  read(file) {
    const scalars = scalarsOf(file);
    const foreign = scalars.filter(({ path }) => /dependenc|^environment$/.test(String(path[0])));
    const isPlugin = scalars.some(({ path }) => path[0] === 'flutter' && path[1] === 'plugin');
    return {
      ...readingOf(file, { declarations: declaredAt(file.text, scalars, 'version'), foreign }),
      name: valuesAt(scalars, 'name')[0],
      isPrivate: valuesAt(scalars, 'publish_to')[0] === 'none',
      keepsBuild: valuesAt(scalars, 'dependencies.flutter.sdk').length > 0 && !isPlugin,
    };
  },
  members: async (file, tree) => (await foldersOf(file, tree)).map((folder) => ({ folder })),
  references: async (file, tree, opens) => [...(await rangesOn(file, tree)), ...lockEntries(file, tree, opens)],
};
