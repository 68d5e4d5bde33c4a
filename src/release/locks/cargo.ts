import { dirname, join, resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import { upwards } from '../../disk/folders.ts';
import { type Reader, statOf, type TextFile } from '../../disk/read.ts';
import { type CargoManifest, cargoLockEntries, cargoManifest, movedRequirement } from '../../rewriters/cargo.ts';
import { replace } from '../../text/edits.ts';
import { inFile } from '../../text/lines.ts';
import { type Follower, holdingOf } from '../holding.ts';
import type { FindFollowers } from './index.ts';

interface Crate extends CargoManifest {
  folder: string;
  file: TextFile;
}

function crateIn(folder: string, reader: Reader): Crate | undefined {
  if (!statOf(join(folder, 'Cargo.toml'))) return undefined;
  const file = reader.read(join(folder, 'Cargo.toml'));
  return { folder, file, ...inFile(file, () => cargoManifest(file.text)) };
}

/** A workspace's crates by folder: its root, its members, and the path dependencies that lie within it. */
function membersOf(root: Crate, reader: Reader): Map<string, Crate> {
  const isWithin = (folder: string, outer: string): boolean => join(folder, '/').startsWith(join(outer, '/'));
  const listed = globSync(
    root.members.map((member) => `${member}/Cargo.toml`),
    { cwd: root.folder, dot: true },
  );
  const queue = new Set([root.folder, ...listed.sort().map((path) => dirname(resolve(root.folder, path)))]);
  const crates = new Map<string, Crate>();
  for (const folder of queue) {
    const named = root.members.some((member) => resolve(root.folder, member) === folder);
    const crate =
      !named && root.excluded.some((path) => isWithin(folder, resolve(root.folder, path)))
        ? undefined
        : crateIn(folder, reader);
    if (!crate) continue;
    crates.set(folder, crate);
    for (const { path } of crate.pathDependencies)
      if (isWithin(resolve(folder, path), root.folder)) queue.add(resolve(folder, path));
  }
  return crates;
}

function workspaceOf(crate: Crate, reader: Reader): { root: Crate; crates: Map<string, Crate> } {
  for (const folder of upwards(crate.folder)) {
    const root = folder === crate.folder ? crate : crateIn(folder, reader);
    const crates = root?.isWorkspace ? membersOf(root, reader) : undefined;
    if (root && crates?.has(crate.folder)) return { root, crates };
  }
  return { root: crate, crates: membersOf(crate, reader) };
}

/** The crates that inherit a moving version, the path dependencies on crates that move, and Cargo.lock. */
export const cargoFollowers: FindFollowers = (manifest, reader, current) => {
  const own = crateIn(dirname(manifest.realPath), reader);
  if (!own) return [];
  const { root, crates } = workspaceOf(own, reader);
  const sharedMoves = own.shared[0]?.version === current;
  const moves = (crate: Crate | undefined): boolean =>
    (crate?.folder === own.folder && own.own.length > 0) || (sharedMoves && crate?.inherits === true);

  const followers = [...crates.values()].flatMap((crate): Follower[] => {
    const { file, folder, pathDependencies } = crate;
    const requirements = pathDependencies.flatMap(({ path, requirement }) =>
      requirement && moves(crates.get(resolve(folder, path))) ? [requirement] : [],
    );
    const change = (version: string) => ({
      edits:
        version === current
          ? []
          : inFile(file, () => requirements.map((it) => replace(it, movedRequirement(it, version)))),
    });
    return requirements.length > 0 ? [{ path: file.realPath, hold: () => ({ file, statements: [], change }) }] : [];
  });

  const lock = join(root.folder, 'Cargo.lock');
  const names = new Set([...crates.values()].filter(moves).flatMap(({ name }) => name ?? []));
  const hold = () => {
    const file = reader.read(lock);
    return holdingOf(
      file,
      inFile(file, () => cargoLockEntries(file.text, names)),
    );
  };
  return statOf(lock) ? [...followers, { path: lock, hold }] : followers;
};
