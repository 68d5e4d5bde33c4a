import { type Suggestion, strongest } from '../changelog/level.ts';
import { BumpError, quote } from '../error.ts';
import { type Conventional, conventionalOf } from '../git/conventional.ts';
import { searchLog } from '../git/log.ts';
import type { Repository } from '../git/repository.ts';
import { type Change, readSince } from '../git/since.ts';
import { flatMapInTurn, memoize } from '../lists.ts';
import { leadOf } from '../project/agreement.ts';
import { movesOf } from '../project/history/moves.ts';
import { type ChangelogFile, changelogsOf, type Group, type Project } from '../project/project.ts';
import { slice } from '../text/edits.ts';
import { foldersOf, pathFrom } from '../text/paths.ts';
import { lt, lte } from '../version/compare.ts';
import { isPrerelease, isVersion, withoutBuild } from '../version/parts.ts';
import { startOf } from './release.ts';

/** The commits since each group's last release. */

export interface Since {
  changes: Change[];
  conventional: Conventional[];
}

const shallow = (): BumpError =>
  new BumpError(
    'git',
    'this shallow clone hides commits since the last release. Run `git fetch --unshallow --tags`, or name the level.',
  );

/** A label with no count, such as `dev` or `wip`, is never shipped. */
const isInDevelopment = (version: string): boolean =>
  isPrerelease(version) && /-(dev|snapshot)\b|-[^\d+]*(\+|$)/i.test(version);

/** The commit that gave a changelog's release its heading, or the line under that. */
export async function commitOfSection(root: string, { file, log }: ChangelogFile, version: string) {
  const section = log.releases.find(
    ({ versions }) => versions.includes(withoutBuild(version)) || versions.includes(version),
  );
  const lines = section
    ? slice(file.text, section.heading)
        .split(/\r?\n/)
        .map((line) => line.trim())
    : [];
  const line = lines.find((it) => it.includes(withoutBuild(version)));
  const commits = line ? await searchLog(root, [line], [pathFrom(root, file.realPath)], ['--max-count=5']) : [];
  return commits.find(({ diffs }) =>
    [...diffs.values()].some(
      ({ hunks }) =>
        hunks.some(({ added }) => added.includes(line ?? '')) &&
        !hunks.some(({ removed }) => removed.includes(line ?? '')),
    ),
  );
}

/** The commit of a group's last release: its tag if that is an ancestor, else the one that set its version. */
async function baseOf(group: Group, project: Project, { root, isShallow }: Repository): Promise<string | undefined> {
  const current = (await startOf(group, project)).version;
  if (current === null || !isVersion(current)) return undefined;
  const tags = await project.tagsOf(group);
  const ancestors = await tags.ancestors();
  if (ancestors.includes(withoutBuild(current))) return tags.find(current)?.commit;

  const lead = leadOf(group.packages);
  const [changelog] = changelogsOf(group);
  // A declaration that is new in its file may have come with a rename.
  const isKnown = group.moves[0]?.from !== undefined || (group.isMember && group.moves.length > 0);
  const all = isKnown || !lead ? group.moves : ((await movesOf(root, [lead], true))[0] ?? []);
  const moves = all.filter(({ commit }) => commit.id !== '');
  const logged = changelog?.log.releases.slice(0, 3).flatMap(({ versions }) => versions.filter(isVersion)) ?? [];
  const isShipped = (!isInDevelopment(current) || logged.includes(current)) && all[0]?.commit.id !== '';
  const known = [
    ...ancestors,
    ...logged,
    ...moves.map(({ to }) => to).filter((it) => isVersion(it) && !isInDevelopment(it)),
  ];
  const last = isShipped ? current : known.filter((it) => lt(it, current)).sort((a, b) => (lte(a, b) ? 1 : -1))[0];
  if (last === undefined || ancestors.includes(withoutBuild(last))) return last && tags.find(last)?.commit;

  const commit =
    (lead && moves.find(({ to }) => to === last)?.commit) ||
    (changelog && (await commitOfSection(root, changelog, last)));
  if (isShallow && !commit?.parents.length) throw shallow();
  return commit?.id;
}

/** In a subfolder, only the commits that touch it count. Each path is that of the nearest group above it. */
export async function commitsSince(groups: readonly Group[], project: Project): Promise<Map<Group, Since>> {
  const repository = await project.repository();
  if (!repository?.hasHead) return new Map();
  const { root, isShallow } = repository;
  const bases = await flatMapInTurn(groups, async (group) => [await baseOf(group, project, repository)]);
  const homes = new Map(
    project.groups.flatMap((group) => group.packages.map(({ folder }) => [pathFrom(root, folder), group] as const)),
  );
  const isWhole = project.groups.length === 1 && homes.has('');
  const since = await readSince(root, bases, !isWhole);
  const ownerOf = (path: string): Group | undefined =>
    foldersOf(path)
      .map((it) => homes.get(it))
      .find(Boolean);
  const ownersOf = memoize(({ paths }: Change) => new Set(paths.map(ownerOf)));
  return new Map(
    groups.map((group, index) => {
      const all = since(bases[index]);
      if (isShallow && all.some(({ parents }) => parents.length === 0)) throw shallow();
      const changes = isWhole ? all : all.filter((change) => ownersOf(change).has(group));
      return [group, { changes, conventional: conventionalOf(changes) }];
    }),
  );
}

export function suggestFromCommits(commits: readonly Conventional[]): Suggestion | undefined {
  return strongest(
    commits.toReversed().map(({ level, subject }) => ({ level, reason: `of the commit ${quote(subject)}` })),
  );
}
