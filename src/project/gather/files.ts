import { basename, dirname, join } from 'node:path';
import { statOf } from '../../disk/read.ts';
import type { Disk } from '../../disk/tree.ts';
import type { Place, Reading } from '../../ecosystems/ecosystem.ts';
import { formatOf } from '../../ecosystems/formats.ts';
import { attempt } from '../../error.ts';
import { filesWith, type Repository } from '../../git/repository.ts';
import { blobAt, readBlobs, readTrees, type Trees } from '../../git/trees.ts';
import { groupBy, memoize, newestFirst, unique } from '../../lists.ts';
import { decode } from '../../text/encoding.ts';
import type { TextFile } from '../../text/file.ts';
import { foldersOf, pathFrom } from '../../text/paths.ts';
import { isVersion } from '../../version/parts.ts';
import { numbersOf } from '../../version/spellings.ts';
import { declarationsOf, type Package } from '../project.ts';
import type { Timeline } from './stops.ts';
import type { Text } from './trails.ts';

/** Chooses the files whose lines may have a trail, and reads them as they are and as they were. */

/** What gathering may look at. */
export interface Sources {
  disk: Disk;
  isOpen(realPath: string): boolean;
  repository: Repository;
}

/** A tracked file. */
export interface Tracked {
  file: TextFile;
  /** From the repository's root. */
  path: string;
  /** The timeline of the package whose folder holds it. */
  home: Timeline | undefined;
  /** The places that ecosystems point to in it. */
  pointers: Place[];
  isAbsent: boolean;
}

const MAX_BYTES = 16 * 1024 * 1024;
const NO_TEXT = /\.(png|jpe?g|gif|ico|webp|pdf|zip|[tx]?gz|jar|woff2?|ttf|otf|mp[34]|so|dll|exe|bin|wasm|svg|map)$/i;
const SIGNS_OF_PARTS = ['VERSION_MINOR', 'MINOR_VERSION', 'version_minor', 'VersionMinor'];

/** The versions that a group's lines may hold. */
export const versionsOf = memoize(({ seed, stops, releases, moves }: Timeline): string[] => {
  const declared = declarationsOf(seed.packages).map(({ version }) => version);
  const all = [
    ...declared,
    moves[0]?.to,
    moves[0]?.from,
    ...stops.map(({ release }) => release),
    ...releases.slice(0, 3),
  ];
  return unique(all.flatMap((it) => (isVersion(it) ? numbersOf(it ?? '').join('.') : [])));
});

/** The commits that a timeline looks at, each with its day. */
const commitsOf = ({ stops, shifts }: Timeline): { commit: string; day: string }[] => [
  ...shifts.flatMap(({ id, parent, day }) => [id, parent].flatMap((commit) => (commit ? { commit, day } : []))),
  ...stops,
];

/** Whether the last release, or the last minor one, changed a file. That finds a version in any form and encoding. */
function changedWithRelease(trees: Trees, path: string, { stops, shifts }: Timeline): boolean {
  const minor = stops.findIndex(({ release }) => release.endsWith('.0'));
  const pairs = [0, minor].map((index) => [stops[index]?.commit, stops[index + 1]?.commit]);
  return [...pairs, ...shifts.map(({ id, parent }) => [id, parent])].some(([newer, older]) => {
    const [after, before] = [newer, older].map((commit) => commit && blobAt(trees, path, commit));
    return after && before && after !== before;
  });
}

/** The places that get a trail. A lock file is large, so its entries need one only where they disagree. */
function pointersOf({ places, manifests }: Package): Place[] {
  const versions = new Set(places.map(({ version }) => version));
  const references = manifests.flatMap((manifest) => manifest.references);
  return [
    ...places,
    ...references.filter(({ role, version }) => role === 'range' || (role === 'lock' && !versions.has(version))),
  ];
}

/** What its ecosystem makes of a file. A template, or a test's broken manifest, is just text. */
export async function readingOf({ file, path }: Tracked): Promise<Reading | undefined> {
  const format = formatOf(basename(path));
  const ecosystem = await (format.role === 'lock' ? format.loadForeign : format.load)?.();
  return attempt(() => ecosystem?.read(file));
}

export async function findFiles(timelines: readonly Timeline[], packages: readonly Package[], sources: Sources) {
  const { disk, isOpen, repository } = sources;
  const { root, head = '', isSparse } = repository;
  const commits = timelines.flatMap(commitsOf).sort((a, b) => newestFirst(a.day, b.day));
  const versions = unique(timelines.flatMap(versionsOf));
  const packed = versions.slice(0, 2).map((it) => String(numbersOf(it).reduce((sum, part) => sum * 100 + part)));
  const [matches, trees] = await Promise.all([
    filesWith(repository, [...versions, ...packed.filter(({ length }) => length > 4), ...SIGNS_OF_PARTS]),
    readTrees(root, unique([head, ...commits.map(({ commit }) => commit)])),
  ]);
  const homes = new Map(timelines.map((it) => [pathFrom(root, it.seed.packages[0].folder), it]));
  const homeOf = (path: string) => homes.get(foldersOf(path).find((folder) => homes.has(folder)) ?? '\0');
  const pointers = groupBy(packages.flatMap(pointersOf), ({ file }) => pathFrom(root, file.realPath));
  const references = packages.flatMap(({ manifests }) => manifests.flatMap((it) => it.references));
  const known = new Set(
    [...packages.flatMap((it) => [...it.changelogs, ...it.unread]), ...references].map(({ file }) => file.realPath),
  );
  const changed = [...trees.changes.keys()].filter((path) => {
    const home = homeOf(path);
    return home && !NO_TEXT.test(path) && changedWithRelease(trees, path, home);
  });
  const gaps: string[] = [];
  const absent: string[] = [];
  const read = (path: string): TextFile | undefined => {
    const stats = statOf(join(root, path));
    if (!stats && isSparse) absent.push(path);
    if (stats && stats.size > MAX_BYTES && matches.includes(path))
      gaps.push(`${path}: holds the version, but is too large to search, so it stays as it is.`);
    const file = stats?.isFile() && stats.size <= MAX_BYTES ? attempt(() => disk.read(join(root, path))) : undefined;
    // A link's target is tracked under its own name.
    return file && pathFrom(root, file.realPath) === path ? file : undefined;
  };
  const paths = unique(
    [...matches, ...changed].filter((path) => isOpen(join(root, path)) && !known.has(join(root, path))),
  );
  const files = new Map(paths.map((path) => [path, read(path)]));
  for (const [path, [first]] of pointers) files.set(path, first?.file);
  for (const [name, text] of await textsOf(
    root,
    absent.map((path) => `HEAD:${path}`),
  )) {
    const realPath = join(root, name.slice('HEAD:'.length));
    files.set(name.slice('HEAD:'.length), { path: disk.show(realPath), realPath, encoding: 'utf-8', ...text });
  }
  const tracked = [...files].flatMap(([path, file]): Tracked[] =>
    file
      ? [{ file, path, home: homeOf(path), pointers: pointers.get(path) ?? [], isAbsent: absent.includes(path) }]
      : [],
  );
  return { tracked: tracked.sort((a, b) => (a.path < b.path ? -1 : 1)), trees, gaps };
}

/** The texts of these blobs, where they are text. */
export async function textsOf(root: string, names: readonly string[]): Promise<Map<string, Text>> {
  const blobs = [...(await readBlobs(root, unique(names), MAX_BYTES))];
  return new Map(
    blobs.flatMap(([name, bytes]) => attempt((): [string, Text][] => [[name, { text: decode(bytes).text }]]) ?? []),
  );
}

/** Gives a file's text at a commit, once the blobs that this timeline needs of these paths are read. */
export async function readPast(
  root: string,
  trees: Trees,
  wanted: readonly { path: string; timeline: Timeline; depth?: number }[],
) {
  const names = wanted.flatMap(({ path, timeline, depth }) => {
    const commits =
      depth === undefined ? [...commitsOf(timeline), { commit: trees.head }] : timeline.stops.slice(0, depth);
    return commits.flatMap(({ commit }) => blobAt(trees, path, commit) ?? []);
  });
  const texts = await textsOf(root, names);
  return (path: string, commit: string): Text | undefined => texts.get(blobAt(trees, path, commit) ?? '');
}
export type TextAt = Awaited<ReturnType<typeof readPast>>;

/** The folders that a package has been in at the commits that were looked at, but for today's. */
export function formerFoldersOf({ manifests, folder }: Package, trees: Trees, root: string): string[] {
  const paths = manifests.flatMap(
    ({ file }) => trees.changes.get(pathFrom(root, file.realPath))?.map(({ path }) => path) ?? [],
  );
  return unique(paths.map((path) => dirname(path).replace(/^\.$/, ''))).filter((it) => it !== pathFrom(root, folder));
}
