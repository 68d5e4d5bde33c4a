import { BumpError } from '../error.ts';
import { byName, groupBy, listSome, unique } from '../lists.ts';
import { gt } from '../version/compare.ts';
import { isVersion } from '../version/parts.ts';
import { dropPlaces, leadOf } from './agreement.ts';
import { hasVersion, type Members, packageNamed } from './members.ts';
import { declarationsOf, type Group, type Package, type Project, type TargetOptions } from './project.ts';

/** Says which packages go in step. */

const versionOf = (it: Package): string | undefined => leadOf([it])?.version;
const isAt = (it: Package, version: string | undefined): boolean =>
  declarationsOf([it]).some((place) => place.version === version);
export const publicOf = ({ packages }: Pick<Members, 'packages'>): Package[] =>
  packages.filter((it) => !it.isPrivate && hasVersion(it));

const groupOf = (packages: Group['packages'], isMember: boolean): Group => ({
  packages,
  isMember,
  version: undefined,
  moves: [],
  remarks: [],
});

/** The highest version among packages that have no root to follow. */
export function highestOf(packages: readonly Package[]): string | undefined {
  const versions = packages.flatMap((it) => it.version ?? versionOf(it) ?? []);
  return (
    versions
      .filter(isVersion)
      .reduce<string | undefined>((best, it) => (best && gt(best, it) ? best : it), undefined) ?? versions[0]
  );
}

/** A private manifest has no say against lerna.json. */
export function yieldToLeader(root: Package): void {
  const version = root.manifests.find(({ reading }) => reading.leads)?.declarations[0]?.version;
  const odd = root.manifests.filter(({ reading }) => reading.isPrivate).flatMap(({ declarations }) => declarations);
  if (version !== undefined)
    dropPlaces(
      root,
      odd.filter((place) => place.version !== version),
    );
}

/** The members that the configuration has go in step. A private one has to inherit, or to be at the root's version. */
function configured(members: Members, version: string | undefined): Package[] {
  return members.packages.filter((it) => {
    const inStep = members.inStep.get(it);
    return (
      inStep === true ||
      (inStep === 'if equal' && isAt(it, version)) ||
      (inStep === 'if changed' && !it.isPrivate && hasVersion(it))
    );
  });
}

/** The one group of `bump STEPS` and of `--workspaces`. History may add to it. */
export function groupInStep(roots: Group['packages'], members: Members, workspaces: boolean): Group {
  const version = leadOf(roots)?.version;
  const open = publicOf(members);
  const sharesOne = version === undefined && unique(open.map(versionOf)).length === 1;
  const needsAll = workspaces || (version === undefined && roots.every(({ changelogs }) => changelogs.length === 0));
  const failure = members.failures.find(({ inStep }) => needsAll || inStep === 'if changed');
  if (failure) throw failure.error;
  const joining = version === undefined ? [] : configured(members, version);
  return groupOf([...roots, ...unique([...joining, ...(workspaces || sharesOne ? open : [])])], false);
}

/** The groups of `--package` and `--all`: each package on its own, but for those that inherit the root's version. */
export function groupsOnTheirOwn(
  root: Package,
  members: Members,
  { all, package: names = [] }: TargetOptions,
  project: Project,
  looks = false,
): Group[] {
  const heirs = members.packages.filter((it) => members.inStep.get(it) === true);
  const groupFor = (it: Package): Group => (it === root ? groupOf([root, ...heirs], false) : groupOf([it], true));
  if (all) {
    if (members.failures[0]) throw members.failures[0].error;
    const own = publicOf(members).filter((it) => !heirs.includes(it));
    const withRoot = own.length === 0 || (hasVersion(root) && (!root.isPrivate || heirs.length > 0));
    const chosen = withRoot ? [root, ...own] : own;
    for (const [name, twins] of groupBy(chosen, (it) => it.name)) packageNamed(name, twins, members, project.disk.show);
    return chosen.map(groupFor);
  }
  const chosen = unique(
    names.map((name) => packageNamed(name, [root, ...members.packages], members, project.disk.show)),
  );
  const heir = chosen.find((it) => heirs.includes(it) && !hasVersion(it));
  if (heir && !looks)
    throw new BumpError(
      'no-version',
      `${heir.name} takes its version from its workspace. Leave out --package to move them together.`,
    );
  return chosen.map(groupFor);
}

/** The error for a root that has nothing to say which of its members' versions is the project's. */
export function severalVersions(members: Members): BumpError {
  const open = publicOf(members).toSorted(byName);
  const width = open.reduce((most, { name }) => Math.max(most, name.length), 0);
  const table = open.map((it) => `  ${it.name.padEnd(width)}  ${versionOf(it)}\n`).join('');
  const hint =
    'Choose with --package NAME, release each that has changed with --all, or bring them to one version with --workspaces.';
  return new BumpError('versions-disagree', `the packages are at several versions:\n${table}${hint}`);
}

/** Tells of the members at the root's version that stay behind. */
export function remarkOnThoseLeft(group: Group, members: Members): void {
  const moving = new Set(group.packages);
  const left = publicOf(members).filter(
    (it) => !moving.has(it) && members.inStep.get(it) !== 'if changed' && isAt(it, group.version),
  );
  if (left.length === 0) return;
  const message = `${listSome(left.map((it) => leadOf([it])?.file.path ?? it.name))}: at ${group.version} too, but not known to go in step. --workspaces moves every public member.`;
  group.remarks.push({ level: 'warning', message });
}
