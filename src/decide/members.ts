import { changelogsOf, type Discovery, declarationsOf, type Package } from '../discover/package.ts';
import type { ProjectRequest } from '../discover/request.ts';
import { BumpError, type Notice, note, warning } from '../error.ts';
import { byName, groupBy, listSome, partition, unique, usual } from '../lists.ts';
import { lineOfPlace } from './declarations.ts';
import { leadingDeclaration, publicPackages, versionOf } from './lead.ts';
import type { Line } from './lines/line.ts';
import { heldOwnRelease, movedWithDeclaration } from './lines/questions.ts';
import type { History } from './project.ts';

/** Says which members of a workspace go in step with the root. */

/** What the rules see of the workspace. */
interface WorkspaceFacts {
  /** The version that the root states, if it does. */
  stated: string | undefined;
  /** That, or else the version of the members that the last release moved. */
  shared: string | undefined;
  history: History;
  movedLast: ReadonlySet<Package>;
  /** Whether the last release shows that published members go together by habit, and not only by configuration. */
  goTogether: boolean;
  /** Whether the root has no version, and all public members are at one that nothing else explains. */
  areAllAtOne: boolean;
  /** From `--workspaces`. */
  takesAll: boolean;
}

const isPublic = (member: Package): boolean => publicPackages([member]).length > 0;
const declares = (member: Package, version: string | undefined): boolean =>
  declarationsOf([member]).some((place) => place.version === version);

export function versionLine(member: Package, history: History): Line | undefined {
  const lead = leadingDeclaration([member]);
  return lead && lineOfPlace(history, lead);
}

/** Whether a member's version stood still at the last release, so that the others only came up to it. */
function stoodStill(member: Package, history: History): boolean {
  const [last, before] = versionLine(member, history)?.trail ?? [];
  return before?.held !== undefined && before.held === last?.held;
}

function movedWithLastRelease(member: Package, history: History): boolean {
  const line = versionLine(member, history);
  if (!line) return false;
  const [last, before] = line.trail;
  const movedAtTag = heldOwnRelease(last) && before?.held !== undefined && before.held !== last?.held;
  return movedAtTag || movedWithDeclaration({ ...line, releases: history.releases });
}

/** Whether a member has changed, and has taken the shared version at two releases or more. */
const joinsWhenChanged = (member: Package, history: History): boolean =>
  history.changed?.has(member.folder) === true &&
  (versionLine(member, history)?.trail.filter(heldOwnRelease).length ?? 0) > 1;

const isNewAtSharedVersion = (
  member: Package,
  { shared, history }: Pick<WorkspaceFacts, 'shared' | 'history'>,
): boolean => isPublic(member) && versionOf(member) === shared && !stoodStill(member, history);

/** A member goes in step if any of these holds. */
const JOINS: readonly { name: string; holds(member: Package, workspace: WorkspaceFacts): boolean }[] = [
  { name: 'asked', holds: (member, { takesAll }) => takesAll && isPublic(member) },
  // Cargo's `version.workspace = true`
  { name: 'inherits', holds: ({ member }, { stated }) => stated !== undefined && member?.inStep === true },
  // src-tauri/Cargo.toml at the version of package.json
  {
    name: 'equal',
    holds: (own, { stated }) => stated !== undefined && own.member?.inStep === 'if equal' && declares(own, stated),
  },
  // Any public package under lerna's fixed mode
  {
    name: 'fixed',
    holds: (own, { stated }) => stated !== undefined && own.member?.inStep === 'if changed' && isPublic(own),
  },
  // 1.1.0 at v1.1.0, and 1.2.0 at v1.2.0
  {
    name: 'moved-last',
    holds: (member, { movedLast, shared }) => movedLast.has(member) && versionOf(member) === shared,
  },
  // Added since v1.2.0, at 1.2.0 like the others
  { name: 'new', holds: (member, workspace) => workspace.goTogether && isNewAtSharedVersion(member, workspace) },
  // A first release of packages that are all at 0.1.0
  { name: 'all-at-one', holds: (member, { areAllAtOne }) => areAllAtOne && isPublic(member) },
];

function workspaceFacts(
  members: readonly Package[],
  history: History,
  stated: string | undefined,
  takesAll: boolean,
): WorkspaceFacts {
  // If the newest tag is one member's own, the tags for all of them are a thing of the past.
  const hasSharedTags = stated !== undefined || history.tags.isNewest;
  const moved = hasSharedTags ? members.filter((member) => movedWithLastRelease(member, history)) : [];
  const shared = stated ?? usual(moved.map(versionOf)) ?? history.tags.shipped[0];
  const following = moved.filter((member) => versionOf(member) === shared);
  const areSeveralNew =
    hasSharedTags &&
    stated === undefined &&
    members.filter((member) => isNewAtSharedVersion(member, { shared, history })).length > 1;
  const goTogether = areSeveralNew || following.some(({ isPrivate, member }) => !isPrivate && !member?.inStep);
  const areAllAtOne =
    stated === undefined &&
    following.length === 0 &&
    !goTogether &&
    unique(publicPackages(members).map(versionOf)).length === 1;
  return { stated, shared, history, movedLast: new Set(moved), goTogether, areAllAtOne, takesAll };
}

/** The members that have changed, and all that depend on one of those. */
function changedWithDependents(members: readonly Package[], changed: ReadonlySet<string>): Set<Package> {
  const needs = members.flatMap((member) =>
    member.manifests.flatMap(({ reading }) => reading.needs ?? []).map((name) => ({ name, member })),
  );
  const dependents = groupBy(needs, ({ name }) => name);
  const due = new Set(members.filter(({ folder }) => changed.has(folder)));
  for (const { name } of due) for (const { member } of dependents.get(name) ?? []) due.add(member);
  return due;
}

/** lerna passes over the members that have not changed. Some that have fallen behind show that the project lets it. */
function passedOver(
  joining: readonly Package[],
  members: readonly Package[],
  { stated, history: { changed }, takesAll }: WorkspaceFacts,
): Package[] {
  const fixed = joining.filter(({ member }) => member?.inStep === 'if changed');
  const behind = fixed.filter((member) => versionOf(member) !== stated);
  if (takesAll || !changed || behind.length === 0) return [];
  const due = changedWithDependents(members, changed);
  return fixed.some((member) => due.has(member)) ? fixed.filter((member) => !due.has(member)) : behind;
}

const listManifests = (packages: readonly Package[]): string =>
  listSome(packages.map((member) => leadingDeclaration([member])?.file.path ?? member.name));

function noteOnUnchanged({ size }: ReadonlySet<Package>): Notice[] {
  if (size === 0) return [];
  return [
    note(`${size} of the packages have not changed since the last release, and stay. --workspaces moves them too.`),
  ];
}

/** What to say of the public members that stay, though they may belong to a release from this version. */
function noticesOnApart(apart: readonly Package[], shared: string | undefined, history: History): Notice[] {
  const mayBeInStep = (member: Package): boolean => declares(member, shared) && !stoodStill(member, history);
  const [doubtful, others] = partition(publicPackages(apart), mayBeInStep);
  const due = others.filter((member) => joinsWhenChanged(member, history));
  const wayOut = '--workspaces moves every public member.';
  const notices: Notice[] = [];
  if (due.length > 0)
    notices.push(
      note(`${listManifests(due)}: has changed, and has shared some releases' versions, but stays. ${wayOut}`),
    );
  if (doubtful.length > 0)
    notices.push(warning(`${listManifests(doubtful)}: at ${shared} too, but not known to go in step. ${wayOut}`));
  return notices;
}

/** The members that join the roots, which state this version. */
export function membersInStep(
  { roots, members, failures }: Discovery,
  history: History,
  stated: string | undefined,
  { workspaces = false }: ProjectRequest,
): { joining: Package[]; notices: Notice[] } {
  const needsAll = workspaces || (stated === undefined && changelogsOf({ packages: roots }).length === 0);
  const failure = failures.find(({ inStep }) => needsAll || inStep === 'if changed');
  if (failure) throw failure.error;

  const workspace = workspaceFacts(members, history, stated, workspaces);
  const [chosen, apart] = partition(members, (member) => JOINS.some(({ holds }) => holds(member, workspace)));
  const unchanged = new Set(passedOver(chosen, members, workspace));
  const joining = chosen.filter((member) => !unchanged.has(member));
  const shared = stated ?? usual(joining.map(versionOf));
  return { joining, notices: [...noteOnUnchanged(unchanged), ...noticesOnApart(apart, shared, history)] };
}

/** The error for a root that has nothing to say which of its members' versions is the project's. */
export class SeveralVersions extends BumpError {}

export function severalVersions(members: readonly Package[]): BumpError {
  const published = publicPackages(members).toSorted(byName);
  const width = published.reduce((most, { name }) => Math.max(most, name.length), 0);
  const table = published.map((member) => `  ${member.name.padEnd(width)}  ${versionOf(member)}\n`).join('');
  const hint =
    'Choose with --package NAME, release each that has changed with --all, or bring them to one version with --workspaces.';
  return new SeveralVersions('versions-disagree', `the packages are at several versions:\n${table}${hint}`);
}
