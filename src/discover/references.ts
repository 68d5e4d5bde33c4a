import { dirname } from 'node:path';
import type { Disk } from '../disk/tree.ts';
import type { Place } from '../ecosystems/ecosystem.ts';
import { releasePleaseCopies } from '../ecosystems/json.ts';
import { isLock } from '../ecosystems/paths.ts';
import { withOwnNumbers } from '../ecosystems/places.ts';
import { BumpError } from '../error.ts';
import { flatMapInTurn, unique } from '../lists.ts';
import { formatFor, readVersionFile, type Target } from './files.ts';
import type { Manifest, Package } from './package.ts';
import { findVersionFiles, type UnreadPackage } from './packages.ts';

/** Finds the places where others name a package: its lock entries and its siblings' ranges. */

export interface Referrer {
  disk: Disk;
  isOpen(realPath: string): boolean;
  /** The real paths of the files that were named or listed. */
  named: ReadonlySet<string>;
  /** Collects the places in other files than those. */
  unnamed: Set<Place>;
}

/** Named files take only the lock files that are named too, or all if one is, and the user hears of the rest. */
async function ofNamed({ file, ecosystem }: Manifest, { disk, named, unnamed }: Referrer): Promise<Place[]> {
  const left: string[] = [];
  const opens = (path: string): boolean => {
    const isOpen = named.has(disk.realPathOf(path));
    if (!isOpen) left.push(path);
    return isOpen;
  };
  const isNamed = (place: Place): boolean => named.has(place.file.realPath);
  const first = (await ecosystem.references?.(file, disk, opens)) ?? [];
  const takesAll = first.some((place) => isNamed(place) && isLock(place.file.realPath));
  const places = takesAll && left.length > 0 ? ((await ecosystem.references?.(file, disk, () => true)) ?? []) : first;
  for (const place of places) if (!isNamed(place) && !(takesAll && place.isFirm)) unnamed.add(place);
  const names = takesAll ? '' : unique(left).map(disk.show).join(', ');
  if (names)
    disk.warn(
      `${names}: follows ${file.path} but is not named, so it stays as it is. Name it too, or name the folder.`,
    );
  return places.filter((place) => place.role !== 'lock' || !unnamed.has(place));
}

async function ofFound({ file, ecosystem, declarations }: Manifest, { disk, isOpen }: Referrer): Promise<Place[]> {
  const own = (await ecosystem.references?.(file, disk, isOpen)) ?? [];
  const places = [...own, ...releasePleaseCopies(dirname(file.realPath), disk)].filter((it) =>
    isOpen(it.file.realPath),
  );
  // What follows a soft declaration is soft too.
  const isFirm = declarations.some((place) => place.isFirm);
  return places.map((place) => withOwnNumbers(isFirm || !place.isFirm ? place : { ...place, isFirm }));
}

export async function withReferences(pkg: Package, referrer: Referrer): Promise<Package> {
  const manifests = await flatMapInTurn(pkg.manifests, async (manifest) => {
    const finding = manifest.declarations.length > 0 && (manifest.isFound ? ofFound : ofNamed)(manifest, referrer);
    return [{ ...manifest, references: (await finding) || [] }];
  });
  return { ...pkg, manifests };
}

/** A named lock file that no named manifest has taken in: its own entries are those of the manifests beside it. */
async function placesOfLock(target: Target, disk: Disk): Promise<Place[]> {
  const lock = disk.read(target.path);
  const entriesFor = async (owner: Target): Promise<Place[]> => {
    const { file, ecosystem } = await readVersionFile(owner, disk);
    const places = (await ecosystem?.references?.(file, disk, (path) => disk.realPathOf(path) === lock.realPath)) ?? [];
    return places.filter((place) => place.file === lock && place.role === 'lock');
  };
  const own = (await formatFor(target).load?.())?.read(lock).places;
  const owned = own ?? (await flatMapInTurn(findVersionFiles(dirname(target.path), disk, false), entriesFor));
  const entries = owned.length > 0 ? owned : ((await formatFor(target).loadForeign?.())?.soleEntry?.(lock) ?? []);
  if (entries.length > 0) return entries.map((place) => ({ ...place, role: 'declaration', isFirm: true }));
  const message = 'is a lock file with no entry for the project beside it. Leave the file out.';
  throw new BumpError('no-version', message, { file: lock.path });
}

export function withNamedLocks(
  roots: readonly Package[],
  drafts: readonly UnreadPackage[],
  disk: Disk,
): Promise<Package[]> {
  const taken = new Set(
    roots.flatMap((pkg) => pkg.manifests.flatMap(({ references }) => references.map(({ file }) => file))),
  );
  return flatMapInTurn(roots.entries(), async ([index, pkg]) => {
    const locks = drafts[index]?.targets.filter((lock) => formatFor(lock).role === 'lock') ?? [];
    const alone = locks.filter(({ path }) => !taken.has(disk.read(path)));
    return [{ ...pkg, places: [...pkg.places, ...(await flatMapInTurn(alone, (lock) => placesOfLock(lock, disk)))] }];
  });
}
