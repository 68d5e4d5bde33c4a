import { resolve } from 'node:path';
import { realPathOf } from '../disk/folders.ts';
import type { Disk } from '../disk/tree.ts';
import { usesChangesets } from '../ecosystems/changesets/folder.ts';
import { BumpError } from '../error.ts';
import { flatMapInTurn } from '../lists.ts';
import { decompose, withoutV } from '../version/parts.ts';
import { innerChangelogs } from './changelogs.ts';
import { createExclusions } from './exclusions.ts';
import { withFragments } from './fragments.ts';
import { readMembers } from './members.ts';
import type { Discovery, Package } from './package.ts';
import { type PackageReader, readPackages } from './packages.ts';
import { type Referrer, withNamedLocks, withReferences } from './references.ts';
import { choosesPackages, type ProjectRequest } from './request.ts';
import { draftTargets } from './targets.ts';

/**
 * Reads the packages that the options mean, with what their ecosystems point to. `isOpen` tells the files that may be
 * changed without having been named. `announce` hears of the project's folder as soon as that is known.
 */
export async function discover(
  request: ProjectRequest,
  disk: Disk,
  announce: (folder: string) => unknown = () => {},
): Promise<{ discovery: Discovery; isOpen(realPath: string): boolean }> {
  const from = request.from === undefined ? [] : [withoutV(request.from)];
  from.forEach(decompose);
  const exclusions = createExclusions();
  const drafts = (await draftTargets(request, disk, exclusions)).map((draft) =>
    request.skipsVersionFiles ? { ...draft, targets: draft.targets.filter(({ as }) => as === 'changelog') } : draft,
  );
  const projects = drafts.filter(({ isFound, config }) => isFound || config.files);
  const { folder = disk.cwd } = drafts[0] ?? {};
  if ((choosesPackages(request) || request.workspaces) && (drafts.length > 1 || projects.length === 0))
    throw new BumpError('usage', '--all, --package and --workspaces take one project. Name its folder, or none.');
  announce(folder);

  const isBounded = disk.repositoryOf(folder) !== undefined && drafts.length === 1;
  const isOpen = (path: string): boolean => !exclusions.has(path) && (!isBounded || disk.sees(folder, path));
  const sets = request.setsVersion ?? false;
  const reader: PackageReader = { disk, from, sets, everywhere: request.everywhere ?? false, isOpen };
  const read = await readPackages(drafts, reader);
  const { members, failures } = await readMembers(read, reader, exclusions);
  const listed = drafts.flatMap(({ targets }) => targets.filter(({ found }) => !found));
  const named = new Set(listed.map(({ path }) => disk.read(path).realPath));
  const referrer: Referrer = { disk, isOpen, named, unnamed: new Set() };
  const complete = (packages: readonly Package[]): Promise<Package[]> =>
    flatMapInTurn(packages, async (pkg) => [await withFragments(await withReferences(pkg, referrer), disk)]);
  const packages = [...(await withNamedLocks(await complete(read), drafts, disk)), ...(await complete(members))];
  const all = packages.some(usesChangesets)
    ? (await import('./changesets.ts')).withChangesets(packages, disk)
    : packages;
  const onTheLine = [...(request.targets ?? []), request.file ?? '.'].map((it) => realPathOf(resolve(disk.cwd, it)));
  const isBare = isBounded && drafts[0]?.findsChangelog && all.every((pkg) => !pkg.places[0] && !pkg.changelogs[0]);
  const discovery: Discovery = {
    cwd: disk.cwd,
    folder,
    // Files that are named are no release of the project, so they run none of its hooks.
    settings: projects[0]?.config.settings ?? { ...drafts[0]?.config.settings, hooks: undefined },
    roots: all.slice(0, read.length) as Discovery['roots'],
    members: all.slice(read.length),
    failures,
    from,
    inner: isBare ? innerChangelogs(folder, disk, isOpen) : [],
    unnamed: referrer.unnamed,
    bounds: { roots: projects.flatMap((it) => disk.repositoryOf(it.folder) ?? []), named: new Set(onTheLine) },
    notices: [...disk.notices],
  };
  return { discovery, isOpen };
}
