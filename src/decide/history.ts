import { join } from 'node:path';
import { blobAt, pathsChangedSince } from '../commits/trees.ts';
import { changelogsOf, type Discovery, type Package, referencesOf, type Selection } from '../discover/package.ts';
import { choosesPackages, type ProjectRequest } from '../discover/request.ts';
import type { Range, Reading } from '../ecosystems/ecosystem.ts';
import { type Notice, warning } from '../error.ts';
import type { Repository } from '../git/repository.ts';
import { groupBy, memoize } from '../lists.ts';
import type { TextFile } from '../text/file.ts';
import { foldersAbove, pathFrom } from '../text/paths.ts';
import { commitsSinceRelease } from './commits.ts';
import type { Evidence } from './evidence.ts';
import { findMentions, searchedFiles } from './lines/find.ts';
import { linesWithTrails, rangeTrail, type TextAt } from './lines/trails.ts';
import type { History, RangeTrail } from './project.ts';
import { subjectsOf } from './subjects.ts';
import { type TaggedSelection, type Timeline, timelineOf, withTags } from './timeline.ts';

/** Turns the evidence into each group's history. */

/** What its ecosystem makes of a file, if it has one. A template, or a test's broken manifest, is just text. */
export type ReadFile = (file: TextFile) => Reading | undefined;

/** What discovery found, and which of it the options ask for. */
export interface Question {
  discovery: Discovery;
  selections: readonly Selection[];
  request: ProjectRequest;
}

/** Nothing is learned for files that are named or listed. */
export const learnsFromHistory = ({ selections }: Question): boolean =>
  selections.every(({ packages }) => packages[0].isFound);

export const allPackages = ({ roots, members }: Discovery): Package[] => [...roots, ...members];

/** The packages whose places may be a timeline's. */
export const packagesIn = ({ selection }: Timeline, { discovery, request }: Question): Package[] =>
  choosesPackages(request) ? selection.packages : allPackages(discovery);

export function taggedSelections(
  { discovery, selections, request }: Question,
  repository: Repository | undefined,
): TaggedSelection[] {
  const known = repository ?? { root: discovery.folder, tags: [], isOnDefault: false };
  return selections.map((selection) => withTags(selection, discovery, known, request.tagName));
}

function textsIn({ trees, blobs = {} }: Evidence): TextAt {
  // One object for each blob, as what is worked out of a text is kept with it.
  const textOf = memoize((name: string | undefined) =>
    name !== undefined && Object.hasOwn(blobs, name) ? { text: blobs[name] ?? '' } : undefined,
  );
  return (path, commit) => trees && textOf(blobAt(trees, path, commit));
}

/** What the last releases show of the places that ecosystems point to, beyond their versions. */
function placesHistory(
  timeline: Timeline,
  packages: readonly Package[],
  root: string,
  textAt: TextAt,
): Pick<History, 'ranges' | 'precedents' | 'logs'> {
  const atLastTwo = ({ realPath }: TextFile): (string | undefined)[] =>
    timeline.recent.slice(0, 2).map(({ commit }) => textAt(pathFrom(root, realPath), commit)?.text);
  const ranges = new Map<Range, RangeTrail>();
  for (const place of referencesOf(packages)) {
    const trail = place.range && rangeTrail(place, pathFrom(root, place.file.realPath), timeline, textAt);
    if (place.range && trail) ranges.set(place.range, trail);
  }
  const preceded = packages
    .flatMap(({ places }) => places)
    .filter(({ precedent, file }) => precedent?.test(atLastTwo(file)[0] ?? ''));
  return {
    ranges,
    precedents: new Set(preceded.map(({ file }) => file.realPath)),
    logs: new Map(changelogsOf(timeline.selection).map(({ file }) => [file, atLastTwo(file)])),
  };
}

/** One history for each selection. */
export function histories(question: Question, evidence: Evidence, readFile: ReadFile): History[] {
  const { repository, declarationLog, trees, files = [], versionedFiles = [] } = evidence;
  const root = repository?.root ?? '';
  const timelines = taggedSelections(question, repository).map((tagged) => timelineOf(tagged, declarationLog, root));
  const textAt = textsIn(evidence);
  const searched = trees ? searchedFiles(files, allPackages(question.discovery), timelines, root) : [];
  const mentions = groupBy(
    searched.flatMap((file) => findMentions(file, timelines)),
    ({ timeline }) => timeline,
  );
  const foldersChangedSince = memoize(
    (commit: string) =>
      trees &&
      new Set(
        pathsChangedSince(trees, commit)
          .flatMap(foldersAbove)
          .map((folder) => join(root, folder)),
      ),
  );
  return timelines.map((timeline) => {
    const {
      tags,
      moves,
      releases,
      recent: [last],
    } = timeline;
    const own = packagesIn(timeline, question);
    return {
      tags,
      moves,
      releases,
      lines: (mentions.get(timeline) ?? []).flatMap((found) =>
        linesWithTrails(found, textAt, repository?.head, readFile(found.searched.file)),
      ),
      subjects: subjectsOf(timeline, evidence.behindTags ?? [], { own, members: question.discovery.members }),
      versionedFiles,
      changed: last && foldersChangedSince(last.commit),
      changes: question.request.wantsChanges ? commitsSinceRelease(timeline, evidence) : [],
      ...placesHistory(timeline, own, root, textAt),
    };
  });
}

/** Warnings on what history could not show. */
export function gapsIn(question: Question, { repository, trees, lacksOldFiles, oversized = [] }: Evidence): Notice[] {
  const gaps = oversized.map((path) => `${path}: holds the version, but is too large to search, so it stays as it is.`);
  const isIncomplete = repository?.head !== undefined && learnsFromHistory(question) && (!trees || lacksOldFiles);
  if (isIncomplete) gaps.push(`history cannot show where else the version is, as ${causeOfGap(repository)}`);
  return gaps.map(warning);
}

function causeOfGap({ isShallow, isPartial }: Repository): string {
  if (isShallow) return 'this is a shallow clone. Fetch it with `git fetch --unshallow --tags`.';
  if (isPartial)
    return 'this partial clone lacks the files of past releases. Fetch them with `git fetch --refetch --no-filter`.';
  return 'git cannot read some files of past releases. `git fsck` shows which.';
}
