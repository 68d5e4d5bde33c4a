import { join } from 'node:path';
import { attempt } from '../../error.ts';
import { groupBy } from '../../lists.ts';
import { type Scalar, valuesAt } from '../../syntax/values.ts';
import type { TextFile } from '../../text/file.ts';
import type { Place, Range, Tree } from '../ecosystem.ts';
import { changesetPaths } from '../fragment-tools.ts';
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

/** `pnpm` has the entries of the catalogs. A range that the lock file resolves from the registry is left out. */
export function dependenciesIn(
  root: string,
  folders: readonly string[],
  pnpm: { file: TextFile; entries: Scalar[] } | undefined,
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
  const waitsForOwner = tree.has(join(root, '.changeset/config.json'));
  const pending = waitsForOwner ? changesetPaths(join(root, '.changeset'), tree) : [];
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
  const shared = (pnpm?.entries ?? []).flatMap((scalar) => {
    const [name = '', catalog = 'default'] = scalar.path.slice(1).map(String).reverse();
    const own = users.get(`${catalog} ${name}`) ?? [];
    const heirs = own.filter(({ kind }) => kind === 'normal').map(({ use }) => use.folder);
    const use = { name, field: catalog, folder: root, isCatalog: true };
    return pnpm && !own.some(isFetched)
      ? dependencyAt(pnpm.file, scalar, use, { owner: root, heirs, kind: 'normal' })
      : [];
  });
  return [...direct, ...shared];
}
