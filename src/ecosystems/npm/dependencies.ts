import { join } from 'node:path';
import { attempt } from '../../error.ts';
import { groupBy } from '../../lists.ts';
import { jsonScalars } from '../../syntax/json.ts';
import { type Scalar, valuesAt } from '../../syntax/values.ts';
import type { TextFile } from '../../text/file.ts';
import { CHANGESETS, changesetPaths, isSetUp } from '../changesets/folder.ts';
import type { Place, Range, Tree } from '../ecosystem.ts';
import { scalarsOf } from '../json.ts';
import { NPM_RANGES, type RangeFacts, rangeAt } from '../ranges.ts';
import { type Dependency, isFetchedBy, type Use } from './locks.ts';

/** The ranges that a workspace's packages have on each other. */

const KINDS = new Map<unknown, Range['kind']>([
  ['dependencies', 'normal'],
  ['optionalDependencies', 'normal'],
  ['devDependencies', 'development'],
  ['peerDependencies', 'peer'],
]);
// `^1.2.0`, `workspace:~1.2` and `workspace:wick@1.2.0`.
const NUMBERED = /^((?:workspace:|npm:)?(?:(@?[^@\s]+)@)?)(?=[\d^~<>=v][^:/#]*$).*\d/;
const CLAIMED = /[^\s"']+(?=["']?: *["']?(?:major|minor|patch))/g;
const FLOATING = /^workspace:([\^~])$/;

/** `workspace:^` never changes, but is published as a caret on the sibling's version of the day. */
function floatingAt(file: TextFile, { end, value }: Scalar, facts: RangeFacts): Place {
  const operator = value.slice(-1);
  const holds: Range['holds'] = (version, published) => !published || NPM_RANGES.admits(operator + published, version);
  const range = { ...facts, isLocal: true, named: undefined, holds };
  return { file, start: end - 1, end, role: 'range', why: "sibling's range", range, spell: () => operator };
}

function dependencyAt(file: TextFile, scalar: Scalar, use: Use, facts: Omit<RangeFacts, 'isLocal'>): Dependency[] {
  const { value, start, end } = scalar;
  if (FLOATING.test(value) && facts.kind === 'normal')
    return [{ ...use, floats: true, place: floatingAt(file, scalar, { ...facts, isLocal: true }) }];
  const [, protocol, alias] = NUMBERED.exec(value) ?? [];
  const isLocal = protocol?.startsWith('workspace:') === true;
  // An alias to the registry never means the sibling.
  if (protocol === undefined || (alias && !isLocal)) return [];
  const place = rangeAt(file, { start: start + protocol.length, end }, NPM_RANGES, { ...facts, isLocal });
  return [{ ...use, name: alias ?? use.name, place }];
}

const catalogOf = (value: string): string => value.slice('catalog:'.length) || 'default';

/** A file's entries of catalogs and overrides, each with a path that starts at `catalog`, `catalogs` or `overrides`. */
interface SharedRanges {
  file: TextFile;
  entries: Scalar[];
}

/** Bun's catalogs and pnpm's overrides in the root's package.json, which may stand under `workspaces` and `pnpm`. */
function sharedInManifest(root: string, tree: Tree): SharedRanges[] {
  const path = join(root, 'package.json');
  return (tree.has(path) ? tree.tolerate(() => [tree.read(path)]) : []).flatMap((file) => {
    const isShared = (keys: Scalar['path']): boolean =>
      /^((workspaces\n)?catalogs?|pnpm\noverrides)\n/.test(keys.join('\n'));
    const scalars = /"(catalogs?|overrides)"/.test(file.text)
      ? (attempt(() => jsonScalars(file.text, isShared)) ?? [])
      : [];
    return {
      file,
      entries: scalars.map((scalar) => ({
        ...scalar,
        path: scalar.path.slice(/^catalog/.test(`${scalar.path[0]}`) ? 0 : 1),
      })),
    };
  });
}

/** A range that the lock file resolves from the registry is left out. */
export function dependenciesIn(
  root: string,
  folders: readonly string[],
  tables: readonly SharedRanges[],
  tree: Tree,
): Dependency[] {
  const manifests = folders
    .filter((folder) => tree.has(join(folder, 'package.json')))
    .flatMap((folder) =>
      tree.tolerate(() =>
        [tree.read(join(folder, 'package.json'))].map((file) => ({ folder, file, scalars: scalarsOf(file) })),
      ),
    );
  const names = new Set(manifests.flatMap(({ scalars }) => valuesAt(scalars, 'name')));
  const uses = manifests.flatMap(({ folder, file, scalars }) =>
    scalars.flatMap((scalar) => {
      const [field, name] = scalar.path.map(String) as [string, string];
      const kind = KINDS.get(field);
      const mayBeSibling = names.has(name) || scalar.value.startsWith('workspace:');
      return kind && mayBeSibling ? { file, scalar, kind, use: { name, field, folder } } : [];
    }),
  );
  const isFetched = ({ use, scalar }: (typeof uses)[number]): boolean =>
    !scalar.value.startsWith('workspace:') && attempt(() => isFetchedBy(root, use, scalar.value, tree)) === true;
  const waitsForOwner = isSetUp(join(root, CHANGESETS), tree);
  const pending = waitsForOwner ? changesetPaths(join(root, CHANGESETS), tree) : [];
  const words = new Set(pending.flatMap((path) => attempt(() => tree.read(path).text.match(CLAIMED)) ?? []));
  const isDue = (file: TextFile) =>
    pending.length > 0 ? valuesAt(scalarsOf(file), 'name').some((it) => words.has(it)) : undefined;
  const direct = uses
    .filter((it) => !isFetched(it))
    .flatMap(({ file, scalar, kind, use }) =>
      dependencyAt(file, scalar, use, { owner: use.folder, kind, waitsForOwner, isOwnerDue: isDue(file) }),
    );

  const users = groupBy(
    uses.filter(({ scalar }) => scalar.value.startsWith('catalog:')),
    ({ scalar, use }) => `${catalogOf(scalar.value)} ${use.name}`,
  );
  const sharedAt = (file: TextFile, scalar: Scalar): Dependency[] => {
    const [name = '', catalog = 'default'] = scalar.path.slice(1).map(String).reverse();
    if (scalar.path[0] === 'overrides') {
      const use: Use = { name, field: 'overrides', folder: root, table: 'overrides' };
      return scalar.value.startsWith('workspace:')
        ? dependencyAt(file, scalar, use, { owner: root, kind: 'development' })
        : [];
    }
    const own = users.get(`${catalog} ${name}`) ?? [];
    const heirs = own.filter(({ kind }) => kind === 'normal').map(({ use }) => use.folder);
    const use: Use = { name, field: catalog, folder: root, table: 'catalogs' };
    return own.some(isFetched) ? [] : dependencyAt(file, scalar, use, { owner: root, heirs, kind: 'normal' });
  };
  const shared = [...tables, ...sharedInManifest(root, tree)].flatMap(({ file, entries }) =>
    entries.flatMap((scalar) => sharedAt(file, scalar)),
  );
  return [...direct, ...shared];
}
