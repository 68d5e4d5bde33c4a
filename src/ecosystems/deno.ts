import { dirname, join } from 'node:path';
import { groupBy } from '../lists.ts';
import { jsonScalars } from '../syntax/json.ts';
import { type Scalar, valuesAt } from '../syntax/values.ts';
import { type Span, shift, slice, spanOf } from '../text/edits.ts';
import { perFile, type TextFile } from '../text/file.ts';
import { pathFrom } from '../text/paths.ts';
import type { Ecosystem, Move, Place, Tree } from './ecosystem.ts';
import { json, scalarsOf } from './json.ts';
import { followerAt } from './places.ts';
import { NPM_RANGES, rangeAt } from './ranges.ts';

const NAMES = ['deno.json', 'deno.jsonc'];
// `jsr:@kit/wick@^1.2.0`, perhaps with a path after it.
const SPECIFIER = /^jsr:\/?(?<name>@[^/@]+\/[^/@]+)@(?<range>[^/]*\d[^/]*)/d;

const manifestIn = (folder: string, tree: Tree): TextFile[] =>
  NAMES.map((name) => join(folder, name))
    .filter(tree.has)
    .slice(0, 1)
    .flatMap((path) => tree.tolerate(() => [tree.read(path)].filter((it) => scalarsOf(it))));

function specifierIn({ text }: TextFile, scalar: Scalar): { name: string | undefined; range: Span }[] {
  const match = SPECIFIER.exec(slice(text, scalar));
  return match ? [{ name: match.groups?.name, range: shift(spanOf(match, 'range'), scalar.start) }] : [];
}

const workspaceAt = perFile(async (root, tree: Tree) => {
  const home = dirname(root.realPath);
  const globs = ['workspace.*', 'workspace.members.*'].flatMap((it) => valuesAt(scalarsOf(root), it));
  const folders = (await Promise.all(NAMES.map((name) => tree.members(home, globs, name)))).flat();
  const imports = (folders.length > 0 ? [home, ...folders] : []).flatMap((owner) =>
    manifestIn(owner, tree).flatMap((file) =>
      scalarsOf(file)
        .filter(({ path }) => path[0] === 'imports')
        .flatMap((scalar) => specifierIn(file, scalar))
        .map(({ name, range }) => ({
          name,
          place: rangeAt(file, range, NPM_RANGES, { owner, kind: 'normal', isLocal: false }),
        })),
    ),
  );
  return { folders, imports: groupBy(imports, ({ name }) => name) };
});

const lockedIn = perFile((lock) =>
  jsonScalars(lock.text, ([top]) => top === 'workspace').flatMap((scalar) =>
    specifierIn(lock, scalar).map((entry) => ({
      ...entry,
      member: scalar.path[1] === 'members' ? scalar.path[2] : '',
    })),
  ),
);

/** deno.lock may have shortened a range, as `^2.0.0` to `2`, and takes the long form too. */
function lockCopies(lock: TextFile, name: string | undefined, ranges: readonly Place[]): Place[] {
  return lockedIn(lock).flatMap((entry) => {
    const place = ranges.find(({ range }) => pathFrom(dirname(lock.realPath), range?.owner ?? '') === entry.member);
    if (entry.name !== name || !place) return [];
    const spell = (move: Move): string =>
      move.textOf(place) === slice(place.file.text, place) ? slice(lock.text, entry.range) : move.textOf(place);
    return followerAt(lock, entry.range, "lock file's copy of a range", spell);
  });
}

export const deno: Ecosystem = {
  read: (file) => ({ ...json.read(file), tagJoint: '@' }),
  members: async (file, tree) => (await workspaceAt(file, tree)).folders.map((folder) => ({ folder })),
  async references(file, tree, opens) {
    const folder = dirname(file.realPath);
    const { name } = json.read(file);
    for (const root of tree.above(folder).flatMap((it) => manifestIn(it, tree))) {
      const { folders, imports } = await workspaceAt(root, tree);
      if (!(root === file ? folders.length > 0 : folders.includes(folder))) continue;
      const ranges = imports.get(name)?.map(({ place }) => place) ?? [];
      const lock = join(dirname(root.realPath), 'deno.lock');
      const isLocked = ranges.length > 0 && tree.has(lock) && opens(lock);
      return [...ranges, ...(isLocked ? tree.tolerate(() => lockCopies(tree.read(lock), name, ranges)) : [])];
    }
    return [];
  },
};
