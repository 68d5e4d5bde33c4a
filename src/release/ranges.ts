import type { Move, Place, Range } from '../ecosystems/ecosystem.ts';
import { BumpError } from '../error.ts';
import { memoize } from '../lists.ts';
import { type Group, type Package, placesOf, usesChangesets } from '../project/project.ts';
import { slice } from '../text/edits.ts';
import { bumpRelease } from '../version/bump.ts';
import { isPrerelease, withoutBuild } from '../version/parts.ts';

/** Says when a sibling's range moves. */

/** A range that did not hold before either is on a published release, unless it can only mean the sibling. */
function mustMove(range: Range, previous: string | null, version: string): boolean {
  return !range.holds(version, previous) && (range.isLocal || (previous !== null && range.holds(previous)));
}

/** Whether a range names one of the pre-releases that a final release ends. */
const isNarrowed = ({ named = '' }: Range, previous: string | null, version: string): boolean =>
  isPrerelease(named) &&
  isPrerelease(previous) &&
  !isPrerelease(version) &&
  bumpRelease(named) === bumpRelease(previous ?? '');

/** The folders of the packages that need a release because their range on this one has to move. */
export function dependentsOf(group: Group, previous: string | null, version: string): string[] {
  return placesOf(group).flatMap(({ range }) =>
    range?.kind === 'normal' && (mustMove(range, previous, version) || isNarrowed(range, previous, version))
      ? (range.heirs ?? range.owner)
      : [],
  );
}

const wasMoved = ({ range }: Place, { past }: Group): boolean =>
  range !== undefined && past.ranges.get(range)?.wasMoved === true;

const hasHabit = memoize((group: Group) =>
  memoize(({ places }: Package) =>
    places.some((place) => place.range && place.range.kind !== 'peer' && wasMoved(place, group)),
  ),
);

/**
 * A range's text after a move. One that still holds moves only for a final release: in step, or where earlier releases moved it. `released`
 * has the folders of the packages in this run.
 */
export function rangeAfter(
  place: Place,
  range: Range,
  move: Move,
  it: Package,
  group: Group,
  released: ReadonlySet<string>,
): string {
  const { previous, version } = move;
  const text = slice(place.file.text, place);
  if (version === previous) return text;
  const isForced = mustMove(range, previous, version);
  if (range.kind === 'peer') {
    const why = isForced
      ? `which ${version} does not meet`
      : wasMoved(place, group) && 'and the last release moved that';
    if (why)
      throw new BumpError(
        'unsupported',
        `has the peer range ${text} on ${it.name}, ${why}. A peer range is yours to change.`,
      );
    return text;
  }
  if (isNarrowed(range, previous, version))
    return place.spell({ ...move, formerRange: group.past.ranges.get(range)?.text });
  if (isPrerelease(version) && !isForced) return text;
  const namesPrevious = previous !== null && range.named === withoutBuild(previous);
  const isInStep = group.packages.length > 1 || !it.isFound;
  if (isForced || (namesPrevious && isInStep)) return place.spell(move);
  // As `changeset version` does.
  if (usesChangesets(it))
    return released.has(range.owner) && range.holds(previous ?? version) ? place.spell(move) : text;
  const isDue =
    !range.waitsForOwner ||
    released.has(range.owner) ||
    (range.isOwnerDue ?? group.past.changed?.has(range.owner) ?? true);
  return isDue && ((namesPrevious && hasHabit(group)(it)) || wasMoved(place, group)) ? place.spell(move) : text;
}
