import type { Group } from '../decide/project.ts';
import { type Package, placesOf } from '../discover/package.ts';
import { usesChangesets } from '../ecosystems/changesets/folder.ts';
import type { Move, Place, Range } from '../ecosystems/ecosystem.ts';
import { BumpError } from '../error.ts';
import { memoize } from '../lists.ts';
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

const wasMoved = ({ range }: Place, { history }: Group): boolean =>
  range !== undefined && history.ranges.get(range)?.wasMoved === true;

const hasHabit = memoize((group: Group) =>
  memoize(({ places }: Package) =>
    places.some((place) => place.range && place.range.kind !== 'peer' && wasMoved(place, group)),
  ),
);

/** A peer range on its own is never changed, as it is a promise to others. This says if it should be. */
function checkPeerRange(place: Place, isForced: boolean, { name }: Package, { version }: Move, group: Group): void {
  if (!isForced && !wasMoved(place, group)) return;
  const why = isForced ? `which ${version} does not meet` : 'and the last release moved that';
  throw new BumpError(
    'unsupported',
    `has the peer range ${slice(place.file.text, place)} on ${name}, ${why}. A peer range is yours to change.`,
  );
}

/** Whether a range that still holds moves at a final release: in step, as changesets has it, or as earlier releases did. */
function followsAnyway(
  place: Place,
  range: Range,
  { previous, version }: Move,
  own: Package,
  group: Group,
  released: ReadonlySet<string>,
): boolean {
  const namesPrevious = previous !== null && range.named === withoutBuild(previous);
  const isInStep = group.packages.length > 1 || !own.isFound;
  if (namesPrevious && isInStep) return true;
  if (usesChangesets(own)) return released.has(range.owner) && range.holds(previous ?? version);
  const isOwnerDue = released.has(range.owner) || (range.isOwnerDue ?? group.history.changed?.has(range.owner) ?? true);
  const isHabit = (namesPrevious && hasHabit(group)(own)) || wasMoved(place, group);
  return isHabit && (isOwnerDue || !range.waitsForOwner);
}

/** A range's text after a move. `released` has the folders of the packages in this run. */
export function rangeAfter(
  place: Place,
  range: Range,
  move: Move,
  own: Package,
  group: Group,
  released: ReadonlySet<string>,
): string {
  const { previous, version } = move;
  const text = slice(place.file.text, place);
  if (version === previous) return text;
  const isForced = mustMove(range, previous, version);
  if (range.kind === 'peer') {
    // The manifest needs the new version anyway.
    const needed = own.places.find((other) => other.file === place.file && other.range?.kind === 'normal');
    if (needed && move.textOf(needed) !== slice(place.file.text, needed)) return place.spell(move);
    checkPeerRange(place, isForced, own, move, group);
    return text;
  }
  if (isNarrowed(range, previous, version))
    return place.spell({ ...move, formerRange: group.history.ranges.get(range)?.text });
  const moves = isForced || (!isPrerelease(version) && followsAnyway(place, range, move, own, group, released));
  return moves ? place.spell(move) : text;
}
