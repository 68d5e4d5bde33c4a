import { dirname, join } from 'node:path';
import satisfies from 'semver/functions/satisfies.js';
import { groupBy } from '../lists.ts';
import { declaredAt, valuesAt } from '../syntax/values.ts';
import { yamlScalars } from '../syntax/yaml.ts';
import { perFile, type TextFile } from '../text/file.ts';
import type { Ecosystem, Place, Tree } from './ecosystem.ts';
import { readingOf } from './places.ts';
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
  async references(file, tree) {
    const folder = dirname(file.realPath);
    for (const above of tree.above(folder).filter((it) => tree.has(join(it, NAME)))) {
      const [root] = tree.tolerate(() => [tree.read(join(above, NAME))].filter((it) => scalarsOf(it)));
      const folders = root ? await foldersOf(root, tree) : [];
      if (!root || !(above === folder ? folders.length > 0 : folders.includes(folder))) continue;
      return (
        (await rangesByName(root, tree)).get(valuesAt(scalarsOf(file), 'name')[0])?.map(({ place }) => place) ?? []
      );
    }
    return [];
  },
};
