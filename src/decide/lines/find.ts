import { type Package, referencesOf } from '../../discover/package.ts';
import type { Place } from '../../ecosystems/ecosystem.ts';
import { isLock } from '../../ecosystems/paths.ts';
import { firstOfEach, groupBy, memoize } from '../../lists.ts';
import { overlaps, type Span, slice } from '../../text/edits.ts';
import { lineAbove, lineAround } from '../../text/lines.ts';
import { nearestIn, pathFrom } from '../../text/paths.ts';
import { hasDevelopmentLabel, isVersion } from '../../version/parts.ts';
import { numbersOf, seriesOf } from '../../version/spellings.ts';
import type { TrackedFile } from '../evidence.ts';
import { knownVersions, nextVersions, type Timeline } from '../timeline.ts';
import { countersIn, DECLARED, dottedAt, heldBy, type LineMention, mentionsIn } from './mentions.ts';
import { isTerse, namePattern, wordsInName } from './words.ts';

/** Finds, in today's files, the mentions that may be of a group's versions. */

/** A file that is searched, with what is known of it. */
export interface SearchedFile extends TrackedFile {
  /** The timeline of the package whose folder holds it. */
  home: Timeline | undefined;
  /** The places that ecosystems point to in it. */
  places: Place[];
}

/** The mentions in one file that may be one group's. */
export interface FileMentions {
  searched: SearchedFile;
  timeline: Timeline;
  mentions: LineMention[];
}

/** The places that get a trail. A lock file is large, so its entries need one only where they disagree. */
function tracedPlaces(own: Package): Place[] {
  const versions = new Set(own.places.map(({ version }) => version));
  const isTraced = ({ role, version }: Place): boolean =>
    role === 'range' || (role === 'lock' && !versions.has(version));
  return [...own.places, ...referencesOf([own]).filter(isTraced)];
}

export const timelinesByFolder = (timelines: readonly Timeline[], root: string): Map<string, Timeline> =>
  new Map(timelines.map((timeline) => [pathFrom(root, timeline.selection.packages[0].folder), timeline]));

/** The tracked files and those that ecosystems point to, in the order of their paths. */
export function searchedFiles(
  tracked: readonly TrackedFile[],
  packages: readonly Package[],
  timelines: readonly Timeline[],
  root: string,
): SearchedFile[] {
  const homes = timelinesByFolder(timelines, root);
  const places = groupBy(packages.flatMap(tracedPlaces), ({ file }) => pathFrom(root, file.realPath));
  const pointed = [...places].map(([path, [first]]) => ({ path, file: (first as Place).file, isAbsent: false }));
  return firstOfEach([...pointed, ...tracked], ({ path }) => path)
    .map((file) => ({ ...file, home: nearestIn(homes, file.path), places: places.get(file.path) ?? [] }))
    .sort((a, b) => (a.path < b.path ? -1 : 1));
}

const ownName = memoize(({ selection }: Timeline): RegExp => namePattern(selection.packages[0].names));
// A lock file's entry for a package in a folder: `"../lamp-js": {`, `file:../lamp` or `link:lamp`.
const LINK = /\.\.\/|\b(file|link|portal|workspace):/;
// The `1.2.0` of `1.2.0-rc.1`, or a series such as `1.2`.
const NUMBERS = /^\d+\.\d+(\.\d+)?/;

/** What a group's lines may hold: its releases, what may come next, and their series. */
const possibleValues = memoize((timeline: Timeline) => {
  const all = [...knownVersions(timeline), ...timeline.releases, ...nextVersions(timeline)];
  return new Set(all.flatMap((version) => [version, seriesOf(version)]));
});

/** The groups that a line may mean, by a word of their names, so that a line is not tried on each of thousands. */
const timelinesByWord = memoize((timelines: readonly Timeline[]) => {
  const rows = timelines.flatMap((timeline) =>
    timeline.selection.packages[0].names.map((name) => ({ timeline, word: wordsInName(name).at(-1) })),
  );
  return groupBy(rows, ({ word }) => word);
});

const mayHold = memoize((timeline: Timeline) => {
  const known = possibleValues(timeline);
  const [major] = numbersOf(nextVersions(timeline)[0] ?? '');
  // A version in development may be any way ahead, as `1.9.0-SNAPSHOT` is of 1.2.0.
  const isAhead = (held: string): boolean =>
    held.startsWith(`${major}.`) && isVersion(held) && hasDevelopmentLabel(held);
  return (held: string): boolean => known.has(NUMBERS.exec(held)?.[0] ?? '') || isAhead(held);
});

/** The line of a span, with the one above if it says too little by itself. */
function wordsAround(text: string, { start }: Span): string {
  const line = lineAround(text, start);
  return isTerse(slice(text, line)) ? `${lineAbove(text, line.start)}\n${slice(text, line)}` : slice(text, line);
}

/** Whose a mention is. Outside a package's folder, and in a lock file, it is a package's only by name. */
function ownerOf(
  { file, path, home }: SearchedFile,
  mention: LineMention,
  timelines: readonly Timeline[],
): Timeline | undefined {
  const held = heldBy(mention, file.text);
  if (mention.form === 'part')
    return home && !isLock(path) && knownVersions(home).some((version) => mention.write(version) === held)
      ? home
      : undefined;
  const isAtHome = home !== undefined && mayHold(home)(held);
  if (isAtHome && !isLock(path)) return home;
  if (!isAtHome && (mention.form !== 'dotted' || !timelines.some((timeline) => timeline !== home))) return undefined;
  const words = wordsAround(file.text, mention);
  if (isAtHome) return ownName(home).test(words) || LINK.test(words) ? home : undefined;
  const named = wordsInName(words).flatMap((word) => timelinesByWord(timelines).get(word) ?? []);
  return named
    .map(({ timeline }) => timeline)
    .find((timeline) => mayHold(timeline)(held) && ownName(timeline).test(words));
}

export function findMentions(searched: SearchedFile, timelines: readonly Timeline[]): FileMentions[] {
  const { file, home, places } = searched;
  const pointed = places
    .filter((place) => !place.range && NUMBERS.test(slice(file.text, place)))
    .map((place) => dottedAt(place, DECLARED));
  const all = mentionsIn(file, home ? [...knownVersions(home), ...nextVersions(home)] : []);
  const free = all.filter((mention) => !places.some((place) => overlaps(place, mention)));
  const byOwner = groupBy(free, (mention) => ownerOf(searched, mention, timelines));
  const atHome = [...pointed, ...(byOwner.get(home) ?? []), ...countersIn(file.text)];
  if (home && (atHome.length > 0 || places.length > 0)) byOwner.set(home, atHome);
  return [...byOwner].flatMap(([timeline, mentions]) => (timeline ? { searched, timeline, mentions } : []));
}
