import { join } from 'node:path';
import { groupBy, unique } from '../../lists.ts';
import { lockPackages } from '../../syntax/toml.ts';
import { valuesAt, wholeValue } from '../../syntax/values.ts';
import { type Span, spanOf } from '../../text/edits.ts';
import { perFile } from '../../text/file.ts';
import type { Ecosystem, Place, Tree } from '../ecosystem.ts';
import { placeAt, quotedOnly, readingOf } from '../places.ts';
import { type Dialect, NPM_RANGES, rangeAt } from '../ranges.ts';
import { type Crate, crateOf, outsidersOf, workspaceAt, workspaceOf } from './workspace.ts';

// A number with no operator is a caret.
const BARE = /(^|,)\s*(?=\d[^*,]*(?:,|$))/g;
const RANGES: Dialect = { admits: (range, version) => NPM_RANGES.admits(range.replace(BARE, '$1^'), version) };

/** Where a Cargo.lock states the version of each local crate, by its name. */
const lockEntriesOf = perFile(({ text }) => {
  // Where two crates share a name, their dependents name the version too.
  const named = groupBy(text.matchAll(/"[\w-]+ (?<version>\d[^\s"]*)"/dg), ([id]) => id);
  const entries = lockPackages(text, (table) => !/^\s*source\s*=/m.test(table)).flatMap((entry) => {
    const [name, version] = [entry.get('name')?.value, entry.get('version')];
    const others = named.get(`"${name} ${version?.value}"`)?.map((match) => spanOf(match, 'version')) ?? [];
    return version ? [version, ...others].map((span: Span) => ({ name, span })) : [];
  });
  return groupBy(entries, ({ name }) => name);
});

/** A workspace's lock files, and the requirements on each of its crates by that one's folder. */
const usesOf = perFile(async (file, tree: Tree) => {
  const workspace = await workspaceAt(file, tree);
  const outsiders = outsidersOf(workspace, tree);
  const dependencies = [...workspace.crates.values(), ...outsiders].flatMap((crate) => crate.dependencies);
  // A patch turns a dependency on the registry into one on a folder.
  const patched = new Map(
    workspace.root.dependencies.filter(({ table }) => table === 'patch').map((it) => [it.name, it.target]),
  );
  const lockOf = ({ folder }: Crate) =>
    tree
      .above(folder)
      .map((it) => join(it, 'Cargo.lock'))
      .find(tree.has) ?? [];
  return {
    heirs: groupBy(
      dependencies.filter(({ inherits, table }) => inherits && !table.startsWith('dev')),
      ({ key }) => key,
    ),
    otherLocks: unique(outsiders.flatMap(lockOf)),
    requirements: groupBy(
      dependencies,
      ({ name, target, user }) => target ?? (workspace.crates.has(user.folder) ? patched.get(name) : undefined),
    ),
  };
});

/** Whether the version that members inherit is the one that moves with this manifest. */
const sharesItsVersion = ({ own, shared }: Crate): boolean =>
  shared.length > 0 && (own[0] ?? shared[0])?.version === shared[0]?.version;

/** `publish = false`, or an empty list of registries. */
const forbidsPublishing = ({ scalars, file }: Crate, table: string): boolean =>
  valuesAt(scalars, `${table}.publish`)[0] === 'false' || /^publish\s*=\s*\[\s*\]/m.test(file.text);

export const cargo: Ecosystem = {
  read(file) {
    const crate = crateOf(file);
    const { own, shared, inherits, name, scalars, dependencies } = crate;
    const pinned = new Set(dependencies.filter(({ target }) => target).map(({ requirement }) => requirement));
    const foreign = scalars.filter(
      (scalar) => /dependencies|^patch|rust-version/.test(scalar.path.join()) && !pinned.has(scalar),
    );
    return {
      ...quotedOnly(readingOf(file, { declarations: own.length > 0 ? own : shared, echoes: shared, foreign })),
      name,
      inherits,
      isPrivate: forbidsPublishing(
        crate,
        valuesAt(scalars, 'package.publish.workspace')[0] === 'true' ? 'workspace.package' : 'package',
      ),
    };
  },

  async members(file, tree) {
    const { root, crates, folders } = await workspaceAt(file, tree);
    return folders.map((folder) => ({
      folder,
      isPrivate:
        forbidsPublishing(root, 'workspace.package') &&
        valuesAt(crates.get(folder)?.scalars ?? [], 'package.publish.workspace')[0] === 'true',
      inStep: sharesItsVersion(root) && crates.get(folder)?.inherits === true,
    }));
  },

  async references(file, tree, opens) {
    const crate = crateOf(file);
    const { root, crates } = await workspaceOf(crate, tree);
    const heirs = sharesItsVersion(crate) ? [...crates.values()].filter(({ inherits }) => inherits) : [];
    const moving = crate.own.length > 0 ? [crate, ...heirs] : heirs;
    const { otherLocks, requirements, heirs: users } = await usesOf(root.file, tree);

    const ranges = moving
      .flatMap(({ folder }) => requirements.get(folder) ?? [])
      .flatMap(({ requirement, table, user, target, key, isShared }): Place[] => {
        const kind = table.startsWith('dev') ? 'development' : 'normal';
        const heirs = isShared ? (users.get(key) ?? []).map((it) => it.user.folder) : undefined;
        const facts = { owner: user.folder, heirs, kind, isLocal: target !== undefined } as const;
        if (!requirement || !/\d/.test(requirement.value)) return [];
        return [
          {
            ...rangeAt(user.file, requirement, RANGES, facts),
            isFirm: facts.isLocal && crates.has(user.folder),
          },
        ];
      });
    const entriesIn = (path: string, isFirm: boolean): Place[] => {
      if (moving.length === 0 || !tree.has(path) || !opens(path)) return [];
      const lock = tree.read(path);
      const entries = moving.flatMap(({ name }) => lockEntriesOf(lock).get(name) ?? []);
      return entries.map(({ span }) => ({
        ...placeAt(lock, wholeValue(lock.text, span), 'lock', 'lock entry'),
        isFirm,
      }));
    };
    const own = join(root.folder, 'Cargo.lock');
    const others = otherLocks
      .filter((path) => path !== own)
      .flatMap((path) => tree.tolerate(() => entriesIn(path, false)));
    return [...ranges, ...entriesIn(own, true), ...others];
  },
};
