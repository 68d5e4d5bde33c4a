import { join } from 'node:path';
import { blobAt, type Trees } from '../commits/trees.ts';
import type { Evidence, TrackedFile } from '../decide/evidence.ts';
import { allPackages, packagesIn, type Question } from '../decide/history.ts';
import { type FileMentions, findMentions, searchedFiles, timelinesByFolder } from '../decide/lines/find.ts';
import { MAX_LINE } from '../decide/lines/trace.ts';
import { commitsToRead, knownVersions, type Timeline } from '../decide/timeline.ts';
import { changelogsOf, referencesOf } from '../discover/package.ts';
import { statOf } from '../disk/read.ts';
import type { Disk } from '../disk/tree.ts';
import { attempt } from '../error.ts';
import { filesWith, type Repository } from '../git/repository.ts';
import { readTrees } from '../git/trees.ts';
import { groupBy, newestFirst, unique } from '../lists.ts';
import { slice } from '../text/edits.ts';
import type { TextFile } from '../text/file.ts';
import { lineAround } from '../text/lines.ts';
import { nearestIn, pathFrom } from '../text/paths.ts';
import { withZeros } from '../version/calendar.ts';
import { numbersOf } from '../version/spellings.ts';
import { MAX_BYTES, readTexts } from './texts.ts';
import { gatherVersionedFiles } from './versioned-files.ts';

/** Chooses the files whose lines may have a trail, and reads them as they are and as they were. */

/** What gathering may look at. */
export interface Sources {
  disk: Disk;
  isOpen(realPath: string): boolean;
  repository: Repository;
}

const NO_TEXT = /\.(png|jpe?g|gif|ico|webp|pdf|zip|[tx]?gz|jar|woff2?|ttf|otf|mp[34]|so|dll|exe|bin|wasm|svg|map)$/i;
const SIGNS_OF_PARTS = ['VERSION_MINOR', 'MINOR_VERSION', 'version_minor', 'VersionMinor'];

/** What a file that holds the version is likely to have in it: `1.2.0`, `10200` or `VERSION_MINOR`. */
function textsToFind(timelines: readonly Timeline[]): string[] {
  const versions = unique(timelines.flatMap(knownVersions));
  const packed = versions
    .slice(0, 2)
    .map((version) => String(numbersOf(version).reduce((sum, part) => sum * 100 + part)));
  const dated = timelines.flatMap((timeline) =>
    knownVersions(timeline).map((version) => withZeros(version, timeline.selection.packages[0].settings.scheme)),
  );
  return [...unique([...versions, ...dated]), ...packed.filter(({ length }) => length > 4), ...SIGNS_OF_PARTS];
}

/** Whether the last release, or the last minor one, changed a file. That finds a version in any form and encoding. */
function changedWithRelease(trees: Trees, path: string, { recent, lastMoves }: Timeline): boolean {
  const minor = recent.findIndex(({ release }) => release.endsWith('.0'));
  const pairs = [0, minor].map((index) => [recent[index]?.commit, recent[index + 1]?.commit]);
  return [...pairs, ...lastMoves.map(({ id, parent }) => [id, parent])].some((commits) => {
    const [after, before] = commits.map((commit) => blobAt(trees, path, commit));
    return after && before && after !== before;
  });
}

async function readTracked(
  paths: readonly string[],
  { disk, repository: { root, isSparse } }: Sources,
): Promise<TrackedFile[]> {
  const absent = isSparse ? paths.filter((path) => !statOf(join(root, path))) : [];
  const atHead = await readTexts(
    root,
    absent.map((path) => `HEAD:${path}`),
  );
  return paths.flatMap((path): TrackedFile[] => {
    const [realPath, text] = [join(root, path), atHead.get(`HEAD:${path}`)];
    if (text !== undefined)
      return [{ path, file: { path: disk.show(realPath), realPath, encoding: 'utf-8', text }, isAbsent: true }];
    const file = isOversized(realPath) ? undefined : attempt(() => disk.read(realPath));
    // A link's target is tracked under its own name.
    return file && pathFrom(root, file.realPath) === path ? [{ path, file, isAbsent: false }] : [];
  });
}

const isOversized = (realPath: string): boolean => (statOf(realPath)?.size ?? 0) > MAX_BYTES;

/** The past of a minified file would take long to read, and show nothing. */
const canBeTraced = ({ searched: { file, places }, mentions }: FileMentions): boolean =>
  places.length > 0 || mentions.some(({ start }) => slice(file.text, lineAround(file.text, start)).length < MAX_LINE);

/** The blobs of a timeline's mentions and ranges at all of its commits, and of its changelogs at the last two releases. */
function blobsToRead(
  timeline: Timeline,
  mentions: readonly FileMentions[],
  question: Question,
  trees: Trees,
  root: string,
): string[] {
  const pathOf = ({ file }: { file: TextFile }): string => pathFrom(root, file.realPath);
  const blobsOf = (paths: readonly string[], commits: readonly (string | undefined)[]): string[] =>
    unique(paths).flatMap((path) => commits.flatMap((commit) => blobAt(trees, path, commit) ?? []));
  const ranges = referencesOf(packagesIn(timeline, question)).filter(({ range }) => range);
  const all = [trees.commits[0], ...commitsToRead(timeline).map(({ commit }) => commit)];
  const lastTwo = timeline.recent.slice(0, 2).map(({ commit }) => commit);
  return [
    ...blobsOf([...mentions.filter(canBeTraced).map(({ searched }) => searched.path), ...ranges.map(pathOf)], all),
    ...blobsOf(changelogsOf(timeline.selection).map(pathOf), lastTwo),
  ];
}

export async function gatherFiles(
  timelines: readonly Timeline[],
  question: Question,
  sources: Sources,
): Promise<Evidence> {
  const { isOpen, repository } = sources;
  const { root, head = '' } = repository;
  const commits = timelines.flatMap(commitsToRead).sort((a, b) => newestFirst(a.day, b.day));
  const [matches, trees] = await Promise.all([
    filesWith(repository, textsToFind(timelines), MAX_BYTES),
    readTrees(root, unique([head, ...commits.map(({ commit }) => commit)])),
  ]);
  const homes = timelinesByFolder(timelines, root);
  const changed = trees.changes
    .map(([path]) => path)
    .filter((path) => {
      const home = nearestIn(homes, path);
      return home && !NO_TEXT.test(path) && changedWithRelease(trees, path, home);
    });
  // Changelogs and the lock files that an ecosystem reads have their own ways of being edited.
  const packages = allPackages(question.discovery);
  const known = new Set(
    [...packages.flatMap((own) => [...own.changelogs, ...own.unread]), ...referencesOf(packages)].map(
      ({ file }) => file.realPath,
    ),
  );
  const isWanted = (path: string): boolean => isOpen(join(root, path)) && !known.has(join(root, path));
  const candidates = await readTracked(unique([...matches, ...changed]).filter(isWanted), sources);

  const mentions = searchedFiles(candidates, packages, timelines, root).flatMap((file) =>
    findMentions(file, timelines),
  );
  const byTimeline = groupBy(mentions, ({ timeline }) => timeline);
  const mentioning = new Set(mentions.map(({ searched }) => searched.path));
  const [only] = timelines.length === 1 ? timelines : [];
  const [blobs, versionedFiles] = await Promise.all([
    readTexts(
      root,
      timelines.flatMap((timeline) => blobsToRead(timeline, byTimeline.get(timeline) ?? [], question, trees, root)),
    ),
    only ? gatherVersionedFiles(only, candidates, trees, sources) : [],
  ]);
  return {
    trees,
    blobs: Object.fromEntries(blobs),
    files: candidates.filter(({ path }) => mentioning.has(path)),
    oversized: matches.filter((path) => isWanted(path) && isOversized(join(root, path))),
    versionedFiles,
  };
}
