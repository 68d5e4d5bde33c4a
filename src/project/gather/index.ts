import { join } from 'node:path';
import type { Disk } from '../../disk/tree.ts';
import { BumpError } from '../../error.ts';
import { openRepository, type Repository } from '../../git/repository.ts';
import { changedPathsSince } from '../../git/trees.ts';
import { flatMapInTurn, groupBy, memoize, unique } from '../../lists.ts';
import { foldersOf, pathFrom } from '../../text/paths.ts';
import type { Evidence, Past, ReleaseTags } from '../evidence.ts';
import { isOnItsOwn, type Request } from '../options.ts';
import { changelogsOf, type Discovery, type Package, type Seed } from '../project.ts';
import { changesOf } from './changes.ts';
import { copiesOf } from './copies.ts';
import { findFiles, formerFoldersOf, readingOf, readPast, type Sources, type TextAt } from './files.ts';
import { findMentions, linesOf, rangeTrailOf } from './lines.ts';
import { type Timeline, timelinesOf } from './stops.ts';
import { tagsOf } from './tags.ts';

/** Asks git for all that deciding may need, in a fixed number of commands. */

type Opened = Promise<Repository | BumpError | undefined>;

const asFault = (error: unknown): BumpError => {
  if (error instanceof BumpError) return error;
  throw error;
};

/** Opens the repository of a folder once, however often it is asked for. */
export const openRepositoryOf = ({ repositoryOf }: Disk): ((folder: string) => Opened) =>
  memoize(async (folder: string) => {
    const root = repositoryOf(folder);
    return root === undefined && process.env.GIT_DIR === undefined
      ? undefined
      : openRepository(folder, root).catch(asFault);
  });

const blankPast = (tags: ReleaseTags): Past => ({
  tags,
  moves: [],
  releases: [],
  lines: [],
  copies: [],
  ranges: new Map(),
  precedents: new Set(),
  logs: new Map(),
  changed: undefined,
  changes: [],
});

/** What the last releases show of the places that ecosystems point to, beyond their versions. */
function pointersPast(timeline: Timeline, packages: readonly Package[], root: string, textAt: TextAt) {
  const pathOf = ({ file }: { file: { realPath: string } }): string => pathFrom(root, file.realPath);
  const textsOf = (it: Parameters<typeof pathOf>[0]) =>
    timeline.stops.slice(0, 2).map(({ commit }) => textAt(pathOf(it), commit)?.text);
  const ranges = packages.flatMap(({ manifests }) =>
    manifests.flatMap(({ references }) => references.filter((it) => it.range)),
  );
  const expecting = packages.flatMap(({ places }) => places.filter(({ precedent }) => precedent));
  return {
    ranges: new Map(ranges.flatMap((place) => [...rangeTrailOf(place, pathOf(place), timeline, textAt)])),
    precedents: new Set(
      expecting.filter((it) => it.precedent?.test(textsOf(it)[0] ?? '')).map(({ file }) => file.realPath),
    ),
    logs: new Map(changelogsOf(timeline.seed).map((it) => [it.file, textsOf(it)])),
  };
}

/** The trails of each timeline's lines, files and ranges. `packagesOf` says whose places a timeline may have. */
async function trailsOf(
  timelines: readonly Timeline[],
  packagesOf: (it: Timeline) => Package[],
  all: Package[],
  sources: Sources,
) {
  const { root } = sources.repository;
  const { tracked, trees, gaps } = await findFiles(timelines, all, sources);
  const findings = tracked.flatMap((it) => findMentions(it, timelines));
  const pointedBy = (timeline: Timeline) => [
    ...packagesOf(timeline)
      .flatMap(({ manifests }) => manifests.flatMap(({ references }) => references.filter((it) => it.range)))
      .map(({ file }) => ({ file, depth: undefined })),
    ...changelogsOf(timeline.seed).map(({ file }) => ({ file, depth: 2 })),
  ];
  const textAt = await readPast(root, trees, [
    ...findings.map(({ tracked: { path }, timeline }) => ({ path, timeline })),
    ...timelines.flatMap((timeline) =>
      pointedBy(timeline).map(({ file, depth }) => ({ path: pathFrom(root, file.realPath), timeline, depth })),
    ),
  ]);
  const byTimeline = groupBy(findings, ({ timeline }) => timeline);
  const changedSince = memoize(
    (commit: string) =>
      new Set(
        changedPathsSince(trees, commit)
          .flatMap(foldersOf)
          .map((it) => join(root, it)),
      ),
  );
  const pasts = await flatMapInTurn(timelines, async (timeline) => [
    {
      lines: await flatMapInTurn(byTimeline.get(timeline) ?? [], async (it) =>
        linesOf(it, textAt, trees.head, await readingOf(it.tracked)),
      ),
      copies:
        timelines.length > 1
          ? []
          : await copiesOf(
              timeline,
              tracked.map(({ path }) => path),
              trees,
              sources,
            ),
      changed: timeline.stops[0] && changedSince(timeline.stops[0].commit),
      ...pointersPast(timeline, packagesOf(timeline), root, textAt),
    },
  ]);
  const formerFolders = new Map(all.map((it) => [pathFrom(root, it.folder), formerFoldersOf(it, trees, root)]));
  return { pasts, formerFolders, gaps };
}

function gapIn({ isShallow, isPartial }: Repository, fault?: BumpError): string {
  const cause = isShallow
    ? 'this is a shallow clone. Fetch it with `git fetch --unshallow --tags`.'
    : isPartial
      ? 'this partial clone lacks the files of past releases. Fetch them with `git fetch --refetch --no-filter`.'
      : fault?.message.trim();
  return `history cannot show where else the version is, as ${cause}`;
}

export async function gather(
  discovery: Discovery,
  seeds: readonly Seed[],
  request: Request,
  { disk, isOpen, repository: open }: Omit<Sources, 'repository'> & { repository: (folder: string) => Opened },
): Promise<Evidence> {
  const { folder, roots, members } = discovery;
  const opened = await open(folder);
  const repository = opened instanceof BumpError ? undefined : opened;
  const known = repository ?? { root: folder, tags: [], isOnDefault: false };
  const rows = seeds.map((seed) => ({ seed, tags: tagsOf(seed, discovery, known, request.tagName) }));
  const blank: Evidence = {
    head: repository,
    repository: repository?.root ?? (opened as BumpError | undefined),
    pasts: rows.map(({ tags }) => blankPast(tags)),
    formerFolders: new Map(),
    gaps: [],
  };
  // Nothing is learned for files that are named or listed.
  const learns = seeds.every(({ packages }) => packages[0].isFound);
  if (repository?.head === undefined || !(learns || request.wantsChanges)) return blank;

  const timelines = await timelinesOf(rows, members, repository);
  const packagesOf = ({ seed }: Timeline): Package[] => (isOnItsOwn(request) ? seed.packages : [...roots, ...members]);
  const [trails, changes] = await Promise.all([
    learns && !repository.isShallow
      ? trailsOf(timelines, packagesOf, unique([...roots, ...members]), { disk, isOpen, repository }).catch(asFault)
      : undefined,
    request.wantsChanges ? changesOf(timelines, repository) : [],
  ]);
  const found = trails instanceof BumpError ? undefined : trails;
  return {
    ...blank,
    pasts: timelines.map(({ tags, moves, releases }, index) => ({
      ...blankPast(tags),
      moves,
      releases,
      ...found?.pasts[index],
      changes: changes[index] ?? [],
    })),
    formerFolders: found?.formerFolders ?? blank.formerFolders,
    gaps: found?.gaps ?? (learns ? [gapIn(repository, trails as BumpError | undefined)] : []),
  };
}
