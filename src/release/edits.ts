import type { FileChange } from '../disk/write.ts';
import type { Move, Place } from '../ecosystems/ecosystem.ts';
import { BumpError, type Notice } from '../error.ts';
import { groupBy, memoize, unique } from '../lists.ts';
import type { Package, Project } from '../project/project.ts';
import { checkConflicts } from '../text/conflicts.ts';
import { applyEdits, replace, slice } from '../text/edits.ts';
import { type TextFile, whereIs } from '../text/file.ts';
import { describeLines, inFile, lineAt } from '../text/lines.ts';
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
}

/** A file's change, or none if its text stays as it is. */
export function changeOf({ path, realPath, encoding, text }: TextFile, after: string, summary: string): FileChange[] {
  return after === text ? [] : [{ path, realPath, encoding, before: text, after, summary }];
}

export const arrowOf = ({ previous, version }: Pick<Release, 'previous' | 'version'>): string =>
  previous === null ? version : `${previous} -> ${version}`;

/** What the releases of one run share. */
export interface Run {
  notices: Notice[];
  /** The folders of their packages. */
  released: ReadonlySet<string>;
  unnamed: Project['unnamed'];
  /** Throws if a file that is to change has edits that a commit would take along. */
  checkClean(file: TextFile): void;
}

type Circumstances = Run & Pick<Move, 'day' | 'tag' | 'example' | 'isExact'>;

function rewritesIn(
  it: Package,
  release: Release,
  { unnamed, notices, released, checkClean, ...known }: Circumstances,
): Rewrite[] {
  const { group, version, development } = release;
  const hasOthers = group.packages.length > 1 || it.changelogs.length > 0 || it.places.some(({ isFirm }) => isFirm);
  const wanted = (place: Place): string => {
    const old = slice(place.file.text, place);
    if (place.precedent && !group.past.precedents.has(place.file.realPath)) return old;
    const text = place.range ? rangeAfter(place, place.range, move, it, group, released) : place.spell(move);
    if (text !== old && unnamed.has(place))
      throw new BumpError(
        'unsupported',
        `follows ${it.name} but is not named, so it stays at ${old}. Name it too, or name the folder.`,
      );
    if (text !== old) checkConflicts(place.file.text);
    return text;
  };
  const textOf = memoize((place: Place): string => {
    const { file, start, role } = place;
    const old = slice(file.text, place);
    let isFirm = place.isFirm && !unnamed.has(place);
    try {
      const text = wanted(place);
      // A release with its declaration left behind would be wrong.
      isFirm ||= role === 'declaration';
      if (text !== old || (place.isFirm && role !== 'range')) checkClean(file);
      return text;
    } catch (error) {
      if (!(error instanceof BumpError)) throw error;
      const placed =
        error.file === undefined
          ? new BumpError(error.code, error.message, {
              file: file.path,
              line: lineAt(file.text, error.offset ?? start),
            })
          : error;
      if (isFirm || error.code === 'syntax' || (role === 'declaration' && !hasOthers)) throw placed;
      if (!notices.some(({ message }) => message === placed.message))
        notices.push({ level: 'warning', message: placed.message });
      return old;
    }
  });
  const move: Move = { ...known, previous: it.version ?? release.previous, version, development, textOf };

  for (const { file, reading } of it.manifests) {
    const objection = version === release.previous && !release.isMade ? undefined : reading.objection?.(move);
    if (objection && !it.places.some(({ isFirm }) => isFirm))
      throw new BumpError('unsupported', objection, { file: file.path });
    if (objection) notices.push({ level: 'warning', message: `${file.path}: ${objection}` });
  }
  const [lead] = it.places;
  if (
    lead &&
    it !== group.packages[0] &&
    isVersion(it.version) &&
    lt(version, it.version ?? '') &&
    it.version !== release.previous
  )
    notices.push({ level: 'warning', message: `${whereIs(lead)}: goes back from ${it.version} to ${version}.` });
  return it.places.map((place) => ({ place, text: textOf(place), release }));
}

export function rewritesOf(release: Release, circumstances: Circumstances): Rewrite[] {
  return release.group.packages.flatMap((it) => rewritesIn(it, release, circumstances));
}

/** What to say of a file's other mentions of the version that it leaves. */
function remarksOn(file: TextFile, rewrites: readonly Rewrite[]): Notice[] {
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

export function changesOf(all: readonly Rewrite[], notices: Notice[]): FileChange[] {
  return [...groupBy(all, ({ place }) => place.file)].flatMap(([file, rewrites]) => {
    // Two manifests may point to one place.
    const changing = rewrites.filter(({ place, text }) => text !== slice(file.text, place));
    const edits = new Map(changing.toReversed().map(({ place, text }) => [place.start, replace(place, text)]));
    const own = rewrites.find(({ place }) => place.role === 'declaration');
    notices.push(...remarksOn(file, rewrites));
    if (changing.length === 0 && own?.place.version === own?.release.version && own && !own.release.isMade)
      notices.push({ level: 'note', message: `${file.path}: is already right for ${own.release.version}.` });
    const first =
      changing.find(({ place }) => place.role === 'declaration') ??
      changing.find(({ place }) => place.version) ??
      changing[0];
    if (!first) return [];
    const { place, release } = first;
    const previous = place.version ?? release.previous;
    // A line that holds the series, or only some releases, comes to hold less than the version.
    const version = place.isLearned && place.version && /^\d+\.\d/.test(first.text) ? first.text : release.version;
    // Or it would read as the file's own version.
    const isRange = first.place.role === 'range' && first.release.group.packages.length === 1;
    const range = isRange ? [`its range on ${first.release.group.packages[0].name}`] : [];
    const why = unique([...range, ...changing.flatMap(({ place }) => (place.isLearned ? place.why : []))])
      .slice(0, 2)
      .join('; ');
    const after = inFile(file, () => applyEdits(file.text, [...edits.values()]));
    return changeOf(file, after, arrowOf({ previous, version }) + (why && ` (${why})`));
  });
}
