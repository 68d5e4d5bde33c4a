import { type Change, commitsSince, type Log } from '../commits/change.ts';
import { formerFiles, type Trees } from '../commits/trees.ts';
import type { Package } from '../discover/package.ts';
import { BumpError } from '../error.ts';
import { memoize } from '../lists.ts';
import { foldersAbove, nearestIn, pathFrom } from '../text/paths.ts';
import { type Evidence, errorOf } from './evidence.ts';
import { lastReleaseCommit, SHALLOW } from './last-release.ts';
import { publicPackages } from './lead.ts';
import type { Group } from './project.ts';
import type { Timeline } from './timeline.ts';

/** Says which commits have come since a group's last release, and whose each is. */

type GroupWithoutCommits = Omit<Group, 'changes'>;

const sinceIn = memoize((log: Log) => memoize((base: string | undefined) => commitsSince(base, log)));

/** All commits since a group's last release, or why they are not known. */
export function commitsSinceRelease(timeline: Timeline, evidence: Evidence): Change[] | BumpError {
  const { repository, log, logFailure } = evidence;
  if (logFailure) return errorOf(logFailure);
  if (!repository || !log) return [];
  const base = lastReleaseCommit(timeline, evidence, repository);
  if (base instanceof BumpError) return base;
  const commits = sinceIn(log)(base);
  const isCutOff = repository.isShallow && commits.some(({ parents }) => parents.length === 0);
  return isCutOff ? new BumpError('git', SHALLOW) : commits;
}

/** The folders that a package has been in at the commits that were looked at. */
function formerFolders({ manifests }: Package, trees: Trees, root: string): string[] {
  const files = manifests.flatMap(({ file }) => formerFiles(trees, pathFrom(root, file.realPath)));
  return files.map(({ path }) => foldersAbove(path)[0] ?? '');
}

/**
 * Gives each group its own commits. A path belongs to the nearest package above it, also where that package lay before
 * it was moved. A root with a version of its own leaves its public members their commits.
 */
export function withOwnCommits(
  groups: readonly GroupWithoutCommits[],
  members: readonly Package[],
  { repository, trees }: Evidence,
): Group[] {
  const root = repository?.root ?? '';
  const apart = groups.every(({ version }) => version === undefined) ? [] : publicPackages(members);
  const owners = [
    ...apart.map((own) => ({ own, group: undefined })),
    ...groups.flatMap((group) => group.packages.map((own) => ({ own, group }))),
  ];
  const formerHomes = owners.flatMap(({ own, group }) =>
    (trees ? formerFolders(own, trees, root) : []).map((folder) => [folder, group] as const),
  );
  const homes = new Map([
    ...formerHomes,
    ...owners.map(({ own, group }) => [pathFrom(root, own.folder), group] as const),
  ]);
  // An empty commit, or a merge, is the root's.
  const groupsOf = memoize(
    ({ paths }: Change) => new Set(paths.length > 0 ? paths.map((path) => nearestIn(homes, path)) : [homes.get('')]),
  );
  return groups.map((group) => {
    const all = group.history.changes;
    return { ...group, changes: all instanceof BumpError ? [] : all.filter((change) => groupsOf(change).has(group)) };
  });
}
