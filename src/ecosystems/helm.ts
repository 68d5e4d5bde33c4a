import { dirname, join, resolve } from 'node:path';
import { attempt } from '../error.ts';
import { groupBy } from '../lists.ts';
import { declaredAt, valuesAt } from '../syntax/values.ts';
import { yamlScalars } from '../syntax/yaml.ts';
import { perFile } from '../text/file.ts';
import { isSamePath, isWithin, pathFrom } from '../text/paths.ts';
import type { Ecosystem } from './ecosystem.ts';
import { foldersWith } from './nearby.ts';
import { readingOf } from './places.ts';
import { NPM_RANGES, rangeAt, staleLockAt } from './ranges.ts';

const NAME = 'Chart.yaml';
const scalarsOf = perFile(({ text }) => yamlScalars(text, /version$|^(name|dependencies)$/i));

/** The sub-charts that a chart takes from a folder: by `file://`, or from its own charts folder. */
const subChartsOf = perFile((file) => {
  const listed = scalarsOf(file).filter(({ path }) => path[0] === 'dependencies');
  return [...groupBy(listed, ({ path }) => path[1]).values()].flatMap((fields) => {
    const [name, range, repository] = ['name', 'version', 'repository'].map((key) =>
      fields.find(({ path }) => path[2] === key),
    );
    const way = repository?.value ? /^file:\/\/(.*)/.exec(repository.value)?.[1] : `charts/${name?.value}`;
    return way !== undefined && range ? { folder: resolve(dirname(file.realPath), way), range } : [];
  });
});

export const helm: Ecosystem = {
  read: perFile((file) => {
    const scalars = scalarsOf(file);
    const reading = readingOf(file, {
      declarations: declaredAt(file.text, scalars, 'version'),
      echoes: declaredAt(file.text, scalars, 'appVersion'),
      foreign: scalars.filter(({ path }) => path[0] === 'dependencies'),
    });
    return { ...reading, name: valuesAt(scalars, 'name')[0] };
  }),

  async members(file, tree) {
    const root = dirname(file.realPath);
    const own = subChartsOf(file).filter(({ folder }) => isWithin(root, folder));
    const folders = await tree.members(
      root,
      own.map(({ folder }) => pathFrom(root, folder)),
      NAME,
    );
    return folders.map((folder) => ({ folder }));
  },

  async references(file, tree) {
    const folder = dirname(file.realPath);
    return foldersWith(NAME, folder, tree).flatMap((owner) => {
      // A test's broken chart depends on nothing.
      const uses = attempt(() => subChartsOf(tree.read(join(owner, NAME)))) ?? [];
      const facts = { owner, kind: 'normal', isLocal: true } as const;
      const ranges = uses
        .filter((dependency) => isSamePath(dependency.folder, folder) && /\d/.test(dependency.range.value))
        .map(({ range }) => rangeAt(tree.read(join(owner, NAME)), range, NPM_RANGES, facts));
      const lock = join(owner, 'Chart.lock');
      const isLocked = ranges.length > 0 && tree.has(lock);
      return isLocked ? [...ranges, staleLockAt(tree.read(lock), 'helm dependency update')] : ranges;
    });
  },
};
