import { basename, join } from 'node:path';
import { type Change, commitsAfter, commitsBeside } from '../commits/change.ts';
import { commitsByPath, type Diff } from '../commits/patch.ts';
import { changelogsOf, declarationsOf, placesOf } from '../discover/package.ts';
import type { Place } from '../ecosystems/ecosystem.ts';
import { isLock } from '../ecosystems/paths.ts';
import { isRockspec } from '../ecosystems/rockspec.ts';
import { groupBy, unique } from '../lists.ts';
import { slice } from '../text/edits.ts';
import { lineAround } from '../text/lines.ts';
import { isWithin, pathFrom } from '../text/paths.ts';
import { withoutBuild } from '../version/parts.ts';
import type { Evidence, Uncommitted } from './evidence.ts';
import { commitOfHeading } from './last-release.ts';
import { leadingDeclaration } from './lead.ts';
import { movesThrough } from './moves.ts';
import type { Group } from './project.ts';

/** A bump that was made before this run, by hand or by `bump`, and that is now to be committed or tagged. */

// Splits a line at each number or version.
const NUMBER_OR_VERSION = /(\d+(?:\.\d[\w.+-]*)?)/;
const YEAR = /(19|20)\d\d/;
// The longest that a date's words may be between its numbers, as in `2 de septiembre de 2031`.
const MAX_DATE_WORDS = 13;

/** Whether a line differs from its old text only in that it has one of these versions, and perhaps a new date. */
function isBumpedLine(old: string, fresh: string, versions: readonly string[]): boolean {
  const [before, after] = [old.split(NUMBER_OR_VERSION), fresh.split(NUMBER_OR_VERSION)];
  const isNewVersion = (piece: string): boolean =>
    versions.some(
      (version) => piece.startsWith(version) && !/^\.?\d/.test(piece.slice(version.length).replace(/^\.0\b/, '')),
    );
  const hasDate = YEAR.test(fresh) && after.some(isNewVersion);
  const mayBeOfDate = (piece: string): boolean => hasDate && !piece.includes('.') && piece.length <= MAX_DATE_WORDS;
  return (
    before.length === after.length &&
    after.every((piece, index) => piece === before[index] || isNewVersion(piece) || mayBeOfDate(piece))
  );
}

/** Whether a diff only puts these versions in the place of others, or changes the lines of places that follow the version. */
function isOnlyTheBump({ hunks }: Diff, versions: readonly string[], places: readonly Place[]): boolean {
  const following = places.filter(({ role, file }) => role === 'follower' || (role === 'range' && !isLock(file.path)));
  const lines = new Set(following.map(({ file, start }) => slice(file.text, lineAround(file.text, start)).trim()));
  return hunks.every(
    ({ removed, added }) =>
      removed.length === added.length &&
      added.every((line, index) => lines.has(line) || isBumpedLine(removed[index] ?? '', line, versions)),
  );
}

const withoutNumbers = (path: string): string => path.replace(/\d+/g, '0');

/** The uncommitted files that make up these groups' bumps, but for their changelogs. */
export function pathsOfBump(
  bumps: readonly { group: Group; version: string }[],
  uncommitted: Uncommitted,
  root: string,
): string[] {
  const { diffs } = uncommitted;
  const paths = [...uncommitted.paths, ...uncommitted.untracked];
  const packages = bumps.flatMap(({ group }) => group.packages);
  const versions = unique([
    ...bumps.map(({ version }) => withoutBuild(version)),
    ...declarationsOf(packages).map((place) => slice(place.file.text, place)),
  ]);
  const places = groupBy(
    bumps.flatMap(({ group }) => placesOf(group)),
    ({ file }) => pathFrom(root, file.realPath),
  );
  const byPath = new Map(diffs.map((diff) => [diff.path, diff]));
  const deleted = new Set(diffs.filter(({ status }) => status === 'deleted').map(({ path }) => withoutNumbers(path)));
  // `lamp-1.3.0-1.rockspec`, or `lamp-1.3.0.spec` in place of `lamp-1.2.0.spec`.
  const isNewVersionedFile = (path: string): boolean =>
    !byPath.has(path) &&
    versions.some((version) => basename(path).includes(version)) &&
    (isRockspec(path) || deleted.has(withoutNumbers(path)));
  const renamed = new Set(paths.filter(isNewVersionedFile).map(withoutNumbers));
  const isFragment = (path: string): boolean =>
    packages.some(({ fragmentsFolder }) => fragmentsFolder && isWithin(fragmentsFolder, join(root, path)));
  const isInPackage = (path: string): boolean =>
    packages.some(({ folder, isFound }) => isFound && (isWithin(folder, join(root, path)) || !path.includes('/')));
  return paths.filter((path) => {
    const diff = byPath.get(path);
    if (!diff) return isNewVersionedFile(path);
    if (diff.status === 'deleted') return renamed.has(withoutNumbers(path)) || isFragment(path);
    return (
      diff.status === 'changed' &&
      (places.has(path) || isInPackage(path)) &&
      isOnlyTheBump(diff, versions, places.get(path) ?? [])
    );
  });
}

/** The commits that brought a version, in its declaration and in its changelog. */
function arrivalsOf(group: Group, version: string, evidence: Evidence, root: string): string[] {
  const { arrivals = [] } = evidence;
  const [lead, [changelog]] = [leadingDeclaration(group.packages), changelogsOf(group)];
  const [move] = lead ? movesThrough(commitsByPath(arrivals).get(pathFrom(root, lead.file.realPath)) ?? [], lead) : [];
  const heading = changelog && commitOfHeading(changelog, version, evidence, root);
  return [move, heading].flatMap((commit) => commit?.id ?? []);
}

/** The commits on the main line since a version arrived in both. */
export function commitsAfterBump(group: Group, version: string, evidence: Evidence, root: string): Change[] {
  const { log } = evidence;
  const lists = arrivalsOf(group, version, evidence, root).flatMap((id) => (log ? [commitsAfter(id, log)] : []));
  return lists.sort((a, b) => a.length - b.length)[0] ?? [];
}

/** The commits that came to the main line while the bump waited on its branch, and that its notes so cannot have. */
export function commitsBesideBump(group: Group, version: string, evidence: Evidence, root: string): Change[] {
  const id = arrivalsOf(group, version, evidence, root).at(-1);
  const beside = id === undefined ? [] : commitsBeside(id, evidence.log?.commits ?? []);
  const isOwn = (path: string): boolean => group.packages.some(({ folder }) => isWithin(folder, join(root, path)));
  return beside.filter(({ paths }) => paths.some(isOwn));
}
