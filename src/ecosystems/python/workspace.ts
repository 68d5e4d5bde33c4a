import { dirname, join, resolve } from 'node:path';
import { satisfies } from '@renovatebot/pep440';
import { groupBy, unique } from '../../lists.ts';
import { lockPackages, tomlScalars } from '../../syntax/toml.ts';
import { isAt, valuesAt, wholeValue } from '../../syntax/values.ts';
import { shift, slice, spanOf } from '../../text/edits.ts';
import { perFile, type TextFile } from '../../text/file.ts';
import { toPep440 } from '../../version/spellings.ts';
import type { Place, Tree } from '../ecosystem.ts';
import { placeAt, SPELLINGS } from '../places.ts';
import { type Dialect, rangeAt } from '../ranges.ts';

/** uv's members, the ranges among them, and the lock files of uv and Poetry. */

const NAME = 'pyproject.toml';
const REQUIREMENT = /^\s*(?<name>[\w.-]+)\s*(?:\[[^\]]*\])?\s*\(?(?<range>[<>=~!][^;)]*[^\s;)])/d;
const LISTS = [
  'project.dependencies.*',
  'project.optional-dependencies.*.*',
  'dependency-groups.*.*',
  'tool.uv.dev-dependencies.*',
];

// A member is taken whatever its label, but PEP 440 still has `<2.0.0` shut out the candidates of 2.0.0.
const RANGES: Dialect = {
  admits: (range, version) => satisfies(toPep440(version) ?? '0', range, { prereleases: true }),
  spelling: SPELLINGS.pythonLock,
};

const normalName = (name = ''): string => name.toLowerCase().replace(/[-_.]+/g, '-');

export const scalarsOf = perFile(({ text }) => tomlScalars(text, /^\[project\]|version|name|workspace|module|where/));

export const foldersOf = perFile((file, tree: Tree) => {
  const at = (key: string): string[] => valuesAt(scalarsOf(file), `tool.uv.workspace.${key}.*`);
  return tree.members(dirname(file.realPath), [...at('members'), ...at('exclude').map((glob) => `!${glob}`)], NAME);
});

function rangesIn(file: TextFile): { name: string; place: Place }[] {
  return scalarsOf(file).flatMap((scalar) => {
    const list = LISTS.find((pattern) => isAt(scalar.path, pattern));
    const match = list ? REQUIREMENT.exec(slice(file.text, scalar)) : null;
    if (!match) return [];
    const facts = {
      owner: dirname(file.realPath),
      kind: list?.startsWith('project') ? 'normal' : 'development',
      isLocal: false,
    } as const;
    return {
      name: normalName(match.groups?.name),
      place: rangeAt(file, shift(spanOf(match, 'range'), scalar.start), RANGES, facts),
    };
  });
}

const workspaceAt = perFile(async (root, tree: Tree) => {
  const folders = new Set(await foldersOf(root, tree));
  const paths = folders.size > 0 ? [root.realPath, ...[...folders].map((folder) => join(folder, NAME))] : [];
  const ranges = paths.flatMap((path) => tree.tolerate(() => rangesIn(tree.read(path))));
  return { folders, ranges: groupBy(ranges, ({ name }) => name) };
});

async function rangesOn(file: TextFile, name: string | undefined, tree: Tree): Promise<Place[]> {
  const folder = dirname(file.realPath);
  for (const path of tree
    .above(folder)
    .map((above) => join(above, NAME))
    .filter(tree.has)) {
    const [root] = tree.tolerate(() =>
      [tree.read(path)].filter((it) => it.text.includes('workspace') && scalarsOf(it)),
    );
    const workspace = root && (await workspaceAt(root, tree));
    if (workspace?.folders.has(folder) || (root === file && workspace?.folders.size))
      return workspace.ranges.get(normalName(name))?.map(({ place }) => place) ?? [];
  }
  return [];
}

/** A lock file's entries for local projects, by their folders. */
const entriesOf = perFile((lock) => {
  const local = lockPackages(lock.text, (table) =>
    /^\s*(source\b.*\b(editable|virtual|directory)\b|type = "directory")/m.test(table),
  );
  return groupBy(local, (entry) => {
    const source = ['editable', 'virtual', 'directory', 'url'].map((key) => entry.get(`source.${key}`)).find(Boolean);
    return source && resolve(dirname(lock.realPath), source.value);
  });
});

export async function referencesTo(
  file: TextFile,
  name: string | undefined,
  tree: Tree,
  opens: (path: string) => boolean,
): Promise<Place[]> {
  const folder = dirname(file.realPath);
  const entriesIn = (path: string, isFirm: boolean): Place[] => {
    const lock = tree.read(path);
    return (entriesOf(lock).get(folder) ?? []).flatMap((entry) => {
      const version = entry.get('version');
      return version
        ? { ...placeAt(lock, wholeValue(lock.text, version), 'lock', 'lock entry', SPELLINGS.pythonLock), isFirm }
        : [];
    });
  };
  const uv = tree
    .above(folder)
    .map((above) => join(above, 'uv.lock'))
    .filter(tree.has)
    .slice(0, 1);
  // A neighbour that depends on it by path has it in its own lock file.
  const parent = dirname(folder);
  const isMember = uv.some((path) => dirname(path) !== folder);
  const beside = !isMember && tree.sees(folder, parent) ? tree.list(parent).folders.map((it) => join(parent, it)) : [];
  const inner = isMember ? [] : tree.list(folder).folders.map((it) => join(folder, it));
  const near = unique([...tree.above(folder).filter((it) => tree.sees(folder, it)), ...beside, ...inner]);
  const others = near
    .flatMap((nearby) => ['poetry.lock', 'uv.lock'].map((lockName) => join(nearby, lockName)))
    .filter((path) => tree.has(path) && !uv.includes(path));
  return [
    ...(await rangesOn(file, name, tree)),
    ...uv.filter(opens).flatMap((path) => entriesIn(path, true)),
    ...others
      .flatMap((path) => tree.tolerate(() => entriesIn(path, false)))
      .filter((place) => opens(place.file.realPath)),
  ];
}
