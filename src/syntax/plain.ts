import { BumpError } from '../error.ts';
import { groupBy } from '../lists.ts';
import type { Span } from '../text/edits.ts';
import { describeLines } from '../text/lines.ts';
import { invalidVersion } from '../version/parts.ts';
import { candidates, type Mention, mentions } from '../version/scan.ts';

/** Every whole version in the text that is outside the given ranges. */
export function mentionsOutside(text: string, ranges: readonly Span[]): Mention[] {
  const sorted = ranges.toSorted((a, b) => a.start - b.start);
  let next = 0;
  return [...mentions(text)].filter(({ start }) => {
    while ((sorted[next]?.end ?? Number.POSITIVE_INFINITY) <= start) next++;
    return (sorted[next]?.start ?? Number.POSITIVE_INFINITY) > start;
  });
}

/** The error for a text with no valid version, which names a near miss if there is one. */
export function noVersion(text: string, onlyDependencies: boolean): BumpError {
  const [nearMiss] = onlyDependencies ? [] : candidates(text);
  if (nearMiss) return invalidVersion(nearMiss.version, nearMiss.start);
  if (/^v?\d\S*$/.test(text.trim())) return invalidVersion(text.trim(), text.search(/\S/));
  const what = onlyDependencies ? "only a dependency's version" : 'no version';
  return new BumpError('no-version', `holds ${what}. Write one such as 0.1.0 into it, or leave the file out.`);
}

/** The mentions of the one version that is meant: the only one there is, or the only one among `known`. */
export function chooseVersion<T extends Span & { version?: string }>(
  text: string,
  found: readonly T[],
  known: readonly string[],
): T[] {
  const places = groupBy(found, ({ version = '' }) => version);
  const meant = [...places].filter(([version]) => places.size === 1 || known.includes(version));
  if (meant.length === 1 && meant[0]) return meant[0][1];

  const listed = [...places].slice(0, 10).map(
    ([version, list]) =>
      `${version} (${describeLines(
        text,
        list.map(({ start }) => start),
      )})`,
  );
  if (places.size > 10) listed.push(`and ${places.size - 10} more`);
  const message = `holds several versions: ${listed.join(', ')}. Say which is meant with --from VERSION.`;
  throw new BumpError('ambiguous-version', message, { offset: found[0]?.start });
}
