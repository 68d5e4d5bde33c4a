import type { Move, Place, Range } from '../ecosystems/ecosystem.ts';
import { BumpError } from '../error.ts';
import { memoize } from '../lists.ts';
import type { Group, Package } from '../project/project.ts';
import { slice } from '../text/edits.ts';
import { withoutBuild } from '../version/parts.ts';

/** Says when a sibling's range moves. */

/** A range that did not hold before either is on a published release, unless it can only mean the sibling. */
export function mustMove(range: Range, previous: string | null, version: string): boolean {
  return !range.holds(version) && (range.isLocal || (previous !== null && range.holds(previous)));
}

const wasMoved = ({ range }: Place, { past }: Group): boolean =>
  range !== undefined && past.ranges.get(range)?.wasMoved === true;

const hasHabit = memoize((group: Group) =>
  memoize(({ places }: Package) =>
    places.some((place) => place.range && place.range.kind !== 'peer' && wasMoved(place, group)),
  ),
);

/**
 * A range's text after a move. One that still holds moves only in step, or where earlier releases moved it. `released`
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
  const namesPrevious = previous !== null && range.named === withoutBuild(previous);
  const isInStep = group.packages.length > 1 || !it.isFound;
  if (isForced || (namesPrevious && isInStep)) return place.spell(move);
  const isDue = !range.waitsForOwner || released.has(range.owner) || (group.past.changed?.has(range.owner) ?? true);
  return isDue && ((namesPrevious && hasHabit(group)(it)) || wasMoved(place, group)) ? place.spell(move) : text;
}
