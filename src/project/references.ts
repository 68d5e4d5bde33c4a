import { basename, dirname, join } from 'node:path';
import type { Place } from '../ecosystems/ecosystem.ts';
import { formatOf } from '../ecosystems/formats.ts';
import { BumpError } from '../error.ts';
import { flatMapInTurn, unique } from '../lists.ts';
import { pathFrom } from '../text/paths.ts';
import { formatFor, readVersionFile, type Target } from './files.ts';
import { findVersionFiles } from './packages.ts';
import type { Manifest, Package, Project } from './project.ts';

/** Adds the places where others name a package: its lock entries and its siblings' ranges. */

const isLock = (path: string): boolean => formatOf(basename(path)).role === 'lock';

/** Named files take only the lock files that are named too, or all if one is, and the user hears of the rest. */
async function ofNamed({ file, ecosystem }: Manifest, project: Project): Promise<Place[]> {
  const { disk, named } = project;
  const left: string[] = [];
  const opens = (path: string): boolean => {
    const isNamed = named.has(disk.realPathOf(path));
    if (!isNamed) left.push(path);
    return isNamed;
  };
  let places = (await ecosystem.references?.(file, disk, opens)) ?? [];
  const isNamed = (place: Place): boolean => named.has(place.file.realPath);
  const takesAll = places.some((place) => isNamed(place) && isLock(place.file.realPath));
  if (takesAll && left.length > 0) places = (await ecosystem.references?.(file, disk, () => true)) ?? [];
  for (const place of places) if (!isNamed(place) && !(takesAll && place.isFirm)) project.unnamed.add(place);
  if (!takesAll && left.length > 0) {
    const names = unique(left).map(disk.show).join(', ');
    disk.warn(
      `${names}: follows ${file.path} but is not named, so it stays as it is. Name it too, or name the folder.`,
    );
  }
  return places.filter((place) => place.role !== 'lock' || !project.unnamed.has(place));
}

async function ofFound({ file, ecosystem, declarations }: Manifest, { disk, isOpen }: Project): Promise<Place[]> {
  const places = ((await ecosystem.references?.(file, disk, isOpen)) ?? []).filter((place) =>
    isOpen(place.file.realPath),
  );
  // What follows a soft declaration is soft too.
  return declarations.some(({ isFirm }) => isFirm)
    ? places
    : places.map((place) => Object.assign(place, { isFirm: false }));
}

/** A member's entry in the release-please manifest above it. */
async function releasePleaseCopies({ folder }: Package, { disk, isOpen }: Project): Promise<Place[]> {
  const paths = disk
    .above(folder)
    .slice(1)
    .map((above) => join(above, '.release-please-manifest.json'));
  return flatMapInTurn(paths.filter(disk.has).filter(isOpen), async (path) => {
    const { releasePleaseEntries } = await import('../ecosystems/json.ts');
    const entries = disk.tolerate(() => releasePleaseEntries(disk.read(path), pathFrom(dirname(path), folder)));
    return entries.map((place): Place => ({ ...place, role: 'lock' }));
  });
}

export async function addReferences(it: Package, project: Project): Promise<void> {
  const kept = new Set(it.places);
  const moving = it.manifests.filter(({ declarations }) => declarations.some((place) => kept.has(place)));
  const found = await flatMapInTurn(moving, (manifest) =>
    manifest.isFound ? ofFound(manifest, project) : ofNamed(manifest, project),
  );
  const copies = it.isFound && moving.length > 0 ? await releasePleaseCopies(it, project) : [];
  it.places = unique([...it.places, ...found, ...copies]);
}

/** A named lock file that no named manifest has taken in: its own entries are those of the manifests beside it. */
export async function placesOfLock(target: Target, { disk }: Project): Promise<Place[]> {
  const lock = disk.read(target.path);
  const entriesFor = async (owner: Target): Promise<Place[]> => {
    const { file, ecosystem } = await readVersionFile(owner, disk);
    const places = (await ecosystem?.references?.(file, disk, (path) => disk.realPathOf(path) === lock.realPath)) ?? [];
    return places.filter((place) => place.file === lock && place.role === 'lock');
  };
  const own = (await formatFor(target).load?.())?.read(lock).places;
  const entries = own ?? (await flatMapInTurn(findVersionFiles(dirname(target.path), disk, false), entriesFor));
  if (entries.length > 0) return entries.map((place) => ({ ...place, role: 'declaration', isFirm: true }));
  throw new BumpError('no-version', 'is a lock file with no entry for the project beside it. Leave the file out.', {
    file: lock.path,
  });
}
