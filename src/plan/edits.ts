import { basename } from 'node:path';
import type { Project } from '../decide/project.ts';
import type { Package } from '../discover/package.ts';
import type { FileChange } from '../disk/write.ts';
import type { Move, Place } from '../ecosystems/ecosystem.ts';
import { takesOnlySemver } from '../ecosystems/paths.ts';
import { BumpError, faultOr, type Notice, warning } from '../error.ts';
import { groupBy, memoize, unique } from '../lists.ts';
import { checkConflicts } from '../text/conflicts.ts';
import { applyEdits, replace, slice } from '../text/edits.ts';
import { type TextFile, whereIs } from '../text/file.ts';
import { describeLines, inFile, lineAt } from '../text/lines.ts';
import { withZeros } from '../version/calendar.ts';
import { lt } from '../version/compare.ts';
import { isVersion } from '../version/parts.ts';
import { rangeAfter } from './ranges.ts';
import type { Release } from './release.ts';

/** Turns the releases' places into the new content of their files. */

/** A place, and what it comes to hold. */
export interface Rewrite {
  place: Place;
  text: string;
  release: Release;
  /** Why it stays as it is, if it was to change. */
  failure?: BumpError | undefined;
}

/** A file's change, or none if its text stays as it is. */
export function changeOf({ path, realPath, encoding, text }: TextFile, after: string, summary: string): FileChange[] {
  return after === text ? [] : [{ path, realPath, encoding, before: text, after, summary }];
}

export const arrowOf = ({
  previous,
  version,
  group: { scheme },
}: Pick<Release, 'previous' | 'version' | 'group'>): string =>
  [previous ?? [], version]
    .flat()
    .map((own) => withZeros(own, scheme))
    .join(' -> ');

/** What the releases of one run share. */
export interface SharedByReleases {
  notices: Notice[];
  /** The folders of their packages. */
  released: ReadonlySet<string>;
  unnamed: Project['unnamed'];
  /** Throws if a file that is to change has edits that a commit would take along. */
  checkClean(file: TextFile): void;
}

type Circumstances = SharedByReleases & Pick<Move, 'day' | 'tag' | 'isTagSure' | 'example' | 'isExact'>;

/** A calendar version gets its zeros, but where the place has gone without them. */
function byScheme(place: Place, text: string, scheme: string | undefined): string {
  const old = slice(place.file.text, place);
  const keepsNone =
    scheme === undefined || withZeros(old, scheme) !== old || takesOnlySemver(basename(place.file.realPath));
  return keepsNone || place.version === undefined ? text : withZeros(text, scheme);
}

function rewritesIn(
  pkg: Package,
  release: Release,
  { unnamed, notices, released, checkClean, ...known }: Circumstances,
): Rewrite[] {
  const { group, version, development } = release;
  const hasOthers = group.packages.length > 1 || pkg.changelogs.length > 0 || pkg.places.some(({ isFirm }) => isFirm);
  const wanted = (place: Place): string => {
    const old = slice(place.file.text, place);
    if (place.precedent && !group.history.precedents.has(place.file.realPath)) return old;
    const text = place.range
      ? rangeAfter(place, place.range, move, pkg, group, released)
      : byScheme(place, place.spell(move), group.scheme);
    if (text !== old && unnamed.has(place))
      throw new BumpError(
        'unsupported',
        `follows ${pkg.name} but is not named, so it stays at ${old}. Name it too, or name the folder.`,
      );
    if (text !== old) checkConflicts(place.file.text);
    return text;
  };
  const failures = new Map<Place, BumpError>();
  /** Keeps a place's text, with a warning, unless the run cannot do without its change. */
  const keep = (place: Place, error: BumpError, isNeeded: boolean): string => {
    const { file, start, role } = place;
    const placed =
      error.file === undefined
        ? new BumpError(error.code, error.message, { file: file.path, line: lineAt(file.text, error.offset ?? start) })
        : error;
    if (isNeeded || error.code === 'syntax' || (role === 'declaration' && !hasOthers)) throw placed;
    failures.set(place, placed);
    if (!notices.some(({ message }) => message === placed.message)) notices.push(warning(placed.message));
    return slice(file.text, place);
  };
  const textOf = memoize((place: Place): string => {
    const { file, role } = place;
    const isFirm = place.isFirm === true && !unnamed.has(place);
    const text = faultOr(() => wanted(place));
    if (text instanceof BumpError) return keep(place, text, isFirm);
    const isInCommit = text !== slice(file.text, place) || (place.isFirm && role !== 'range');
    const dirty = isInCommit ? faultOr(() => checkClean(file)) : undefined;
    // A release with its declaration left behind would be wrong.
    return dirty instanceof BumpError ? keep(place, dirty, isFirm || role === 'declaration') : text;
  });
  const move: Move = { ...known, previous: pkg.version ?? release.previous, version, development, textOf };

  for (const { file, reading } of pkg.manifests) {
    const objection = version === release.previous && !release.isMade ? undefined : reading.objection?.(move);
    if (objection && !pkg.places.some(({ isFirm }) => isFirm))
      throw new BumpError('unsupported', objection, { file: file.path });
    if (objection) notices.push({ level: 'warning', message: `${file.path}: ${objection}` });
  }
  const [lead] = pkg.places;
  if (
    lead &&
    pkg !== group.packages[0] &&
    isVersion(pkg.version) &&
    lt(version, pkg.version ?? '') &&
    pkg.version !== release.previous
  )
    notices.push({ level: 'warning', message: `${whereIs(lead)}: goes back from ${pkg.version} to ${version}.` });
  return pkg.places.map((place) => ({ place, text: textOf(place), release, failure: failures.get(place) }));
}

export function rewritesOf(release: Release, circumstances: Circumstances): Rewrite[] {
  return release.group.packages.flatMap((pkg) => rewritesIn(pkg, release, circumstances));
}

/** What to say of a file's other mentions of the version that it leaves. */
function notesOnOtherMentions(file: TextFile, rewrites: readonly Rewrite[]): Notice[] {
  const starts = new Set(rewrites.map(({ place }) => place.start));
  return rewrites.flatMap(({ place, release }) => {
    const left =
      place.version === release.version
        ? []
        : (place.mentions ?? []).map(({ start }) => start).filter((start) => !starts.has(start));
    const message = `${file.path}: ${place.version} is also on ${describeLines(file.text, left)} and stays there. --everywhere changes it too.`;
    return left.length > 0 ? { level: 'note', message } : [];
  });
}

/** `1.2.0 -> 1.3.0`, and why the file changes where that is not plain to see. */
function summaryOf(
  { place, release, text }: Rewrite,
  changing: readonly Rewrite[],
): { summary: string; hasReason: boolean } {
  // A line that holds the series, or only some releases, comes to hold less than the version.
  const version = place.isLearned && place.version && /^\d+\.\d/.test(text) ? text : release.version;
  // Or it would read as the file's own version.
  const range =
    place.role === 'range' && release.group.packages.length === 1
      ? [`its range on ${release.group.packages[0].name}`]
      : [];
  const learned = changing.filter((other) => other.place.isLearned).map((other) => other.place.why);
  const why = unique([...range, ...learned])
    .slice(0, 2)
    .join('; ');
  return {
    summary:
      arrowOf({ previous: place.version ?? release.previous, version, group: release.group }) + (why && ` (${why})`),
    hasReason: why !== '',
  };
}

export function fileChangesOf(all: readonly Rewrite[], notices: Notice[]): FileChange[] {
  return [...groupBy(all, ({ place }) => place.file)].flatMap(([file, rewrites]) => {
    // Two manifests may point to one place.
    const changing = rewrites.filter(({ place, text }) => text !== slice(file.text, place));
    const edits = new Map(changing.toReversed().map(({ place, text }) => [place.start, replace(place, text)]));
    const own = rewrites.find(({ place }) => place.role === 'declaration');
    notices.push(...notesOnOtherMentions(file, rewrites));
    if (changing.length === 0 && own?.place.version === own?.release.version && own && !own.release.isMade)
      notices.push({ level: 'note', message: `${file.path}: is already right for ${own.release.version}.` });
    const first =
      changing.find(({ place }) => place.role === 'declaration') ??
      changing.find(({ place }) => place.version) ??
      changing[0];
    if (!first) return [];
    const { summary, hasReason } = summaryOf(first, changing);
    const after = inFile(file, () => applyEdits(file.text, [...edits.values()]));
    return changeOf(file, after, summary).map((change): FileChange => (hasReason ? { ...change, hasReason } : change));
  });
}
