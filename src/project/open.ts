import { resolve } from 'node:path';
import { realPathOf } from '../disk/folders.ts';
import { type Disk, openDisk } from '../disk/tree.ts';
import { BumpError } from '../error.ts';
import { memoize } from '../lists.ts';
import { decompose, isVersion, withoutV } from '../version/parts.ts';
import { dropPlaces, leadOf, requireAgreement, settle } from './agreement.ts';
import { formatFor, versionsIn } from './files.ts';
import {
  groupInStep,
  groupsOnTheirOwn,
  highestOf,
  publicOf,
  remarkOnThoseLeft,
  severalVersions,
  yieldToLeader,
} from './groups.ts';
import { type Members, readMember, readMembers } from './members.ts';
import { type Draft, type Reader, readPackages } from './packages.ts';
import { changelogsOf, declarationsOf, type Group, type Package, type Project, type TargetOptions } from './project.ts';
import { addReferences, placesOfLock } from './references.ts';
import { createExclusions, draftTargets } from './targets.ts';
import { dropUnkeptChangelogs } from './upkeep.ts';

/** What the project is opened for. */
export interface Purpose {
  /** Whether every place is wanted, or only the version. */
  learns: boolean;
  /** Whether the version is to be set or checked, so that the files need not agree on it. */
  tolerates: boolean;
  /** Whether a version that is not SemVer may be replaced. */
  sets: boolean;
  /** Whether it is only looked over, so that a package or a monorepo's root need have no version. */
  looks?: boolean;
}

/** History, and with it git, is loaded only in a repository. */
const history = () => import('./history/index.ts');

async function repositoryAt(folder: string, { repositoryOf, warn }: Disk) {
  if (repositoryOf(folder) === undefined && process.env.GIT_DIR === undefined) return undefined;
  return (await history())
    .openRepository(folder, repositoryOf(folder))
    .catch((error: Error) => void warn(`history is not read, as ${error.message}`));
}

/** A soft version that is not SemVer does not stop a run that a changelog can lead. */
function yieldToChangelog(roots: readonly Package[], group: Group): void {
  const lead = leadOf(roots);
  if (!lead || lead.isFirm || isVersion(lead.version) || !changelogsOf(group).some(({ current }) => current)) return;
  const message = `${lead.file.path}: says ${lead.version}, which is not SemVer, so it stays as it is. --set replaces it.`;
  group.remarks.push({ level: 'warning', message });
  for (const root of roots) dropPlaces(root, declarationsOf([root]));
}

/** Those that were named have to agree with each other. Each member has only to agree with itself. */
function setsOf(group: Group, roots: readonly Package[]): Package[][] {
  const named = group.packages.filter((it) => roots.includes(it));
  return [named, ...group.packages.filter((it) => !roots.includes(it)).map((it) => [it])].filter(
    (set) => set.length > 0,
  );
}

function settleGroup(group: Group, roots: readonly Package[]): void {
  const [first = [], ...others] = setsOf(group, roots);
  const version = settle(first, group.remarks);
  for (const set of others) settle(set, group.remarks, version);
  group.version = version ?? highestOf(group.packages);
}

async function addNamedLocks(drafts: readonly Draft[], roots: readonly Package[], project: Project): Promise<void> {
  for (const [index, { targets }] of drafts.entries()) {
    for (const target of targets.filter((it) => formatFor(it).role === 'lock')) {
      const lock = project.disk.read(target.path);
      if (!roots.some(({ places }) => places.some(({ file }) => file === lock)))
        roots[index]?.places.push(...(await placesOfLock(target, project)));
    }
  }
}

/** Refuses a group that has nothing to move, unless its tags can stand for its version. */
async function requireSubstance(
  group: Group,
  members: Members,
  project: Project,
  { sets, looks }: Purpose,
): Promise<void> {
  if ((looks && members.packages.length > 0) || group.version !== undefined || changelogsOf(group).length > 0) return;
  if (!group.isMember && publicOf(members).length > 1) throw severalVersions(members);
  const [{ folder, isFound }] = group.packages;
  const repository = isFound ? await project.repository() : undefined;
  if (
    repository &&
    ((sets && repository.root === folder) || (await (await project.tagsOf(group)).ancestors()).length > 0)
  )
    return;
  const why = [...project.disk.notices, ...group.remarks].map(({ message }) => `\n${message}`).join('');
  const message = `has no manifest with a version, no VERSION file, no changelog and no release tag. Name the files, or list them in .bump.json.${why}`;
  throw new BumpError('no-version', message, { file: project.disk.show(folder) });
}

/** Finds what is there: the packages that the options mean, in their groups, with all their places. */
export async function openProject(options: TargetOptions, purpose: Purpose): Promise<Project> {
  const disk = openDisk(options.cwd ?? process.cwd());
  const from = options.from === undefined ? [] : [withoutV(options.from)];
  from.forEach(decompose);
  const exclusions = createExclusions();
  const drafts = await draftTargets(options, disk, exclusions);
  const { folder = disk.cwd } = drafts[0] ?? {};
  const isOnItsOwn = options.all === true || (options.package?.length ?? 0) > 0;
  if ((isOnItsOwn || options.workspaces) && (drafts.length > 1 || !(drafts[0]?.isFound || drafts[0]?.config.files)))
    throw new BumpError('usage', '--all, --package and --workspaces take one project. Name its folder, or none.');

  const repository = memoize((it: string) => repositoryAt(it, disk));
  // Git is at work while the files are read.
  if (purpose.learns && drafts.some(({ isFound }) => isFound)) void repository(folder);
  const isInRepository = disk.repositoryOf(folder) !== undefined;
  const isOpen = (path: string): boolean =>
    !exclusions.has(path) && (!isInRepository || drafts.length > 1 || disk.sees(folder, path));
  const reader: Reader = { disk, from, sets: purpose.sets, everywhere: options.everywhere ?? false, isOpen };
  const roots = (await readPackages(drafts, reader)) as Group['packages'];
  roots.forEach(yieldToLeader);
  const members = await readMembers(roots, reader, exclusions);
  const tags = memoize(async (group: Group) => (await history()).tagsFor(group, project));
  const project: Project = {
    disk,
    folder,
    settings: (drafts.find(({ isFound, config }) => isFound || config.files) ?? drafts[0])?.config.settings ?? {},
    groups: [],
    members: members.packages,
    repository: () => repository(folder),
    tagsOf: tags,
    isOpen,
    named: new Set(
      drafts.flatMap(({ targets }) => targets.flatMap(({ path, found }) => (found ? [] : disk.read(path).realPath))),
    ),
    bounds: {
      roots: drafts.flatMap((it) => (it.isFound || it.config.files ? (disk.repositoryOf(it.folder) ?? []) : [])),
      named: new Set([...(options.targets ?? []), options.file ?? '.'].map((it) => realPathOf(resolve(disk.cwd, it)))),
    },
    tagName: options.tagName,
    unnamed: new Set(),
  };

  const isUnsure = versionsIn(declarationsOf(roots)).length !== 1 || members.packages.length > 0;
  const past =
    roots.some(({ isFound }) => isFound) && (purpose.learns || isUnsure) && (await project.repository())
      ? await history()
      : undefined;
  if (!isOnItsOwn) await past?.setApart(roots, project, purpose.sets);
  project.groups = isOnItsOwn
    ? groupsOnTheirOwn(roots[0], members, options, project, purpose.looks)
    : [groupInStep(roots, members, options.workspaces ?? false)];
  for (const { error } of members.failures) disk.warn(error.message);

  const referred = new Set<Package>();
  const complete = async (): Promise<void> => {
    for (const group of project.groups) {
      settleGroup(group, roots);
      for (const it of group.packages) if (referred.size < referred.add(it).size) await addReferences(it, project);
    }
  };
  if (!purpose.sets) for (const group of project.groups) yieldToChangelog(group.packages.slice(0, 1), group);
  await complete();
  await addNamedLocks(drafts, roots, project);
  await past?.learn(project, members, {
    complete,
    read: (it) => readMember(it, reader, exclusions),
    learns: purpose.learns,
    takesAll: options.workspaces ?? false,
  });

  for (const group of project.groups) {
    settleGroup(group, roots);
    if (!purpose.tolerates)
      for (const [index, set] of setsOf(group, roots).entries()) requireAgreement(set, index === 0 ? from : []);
    if (!isOnItsOwn) remarkOnThoseLeft(group, members);
    await dropUnkeptChangelogs(group, project);
    await requireSubstance(group, members, project, purpose);
  }
  return project;
}
