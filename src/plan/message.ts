import { fill } from '../text/template.ts';
import { withZeros } from '../version/calendar.ts';
import { mannerOf, writeVersion } from '../version/manner.ts';
import { isPrerelease } from '../version/parts.ts';
import type { Release } from './release.ts';

/** The subject that the last releases of this kind had. It spells the version as they did. */
function learnedSubject(
  { group, development, version, previous }: Release,
  isExact: boolean,
): { template: string; spelled: string } | undefined {
  const { final, prerelease, development: open } = group.history.subjects;
  const shipped = isPrerelease(version) ? prerelease : final;
  const subject = development ? open : shipped;
  if (!subject) return undefined;
  const spell = (own: string): string =>
    writeVersion(own, mannerOf(subject.written), { previous, isExact, scheme: group.scheme });
  return {
    template: fill(subject.template, { previous: previous === null ? undefined : spell(previous) }),
    spelled: spell(version),
  };
}

/** The commit's message: the user's, else like the last releases', else `release: 1.2.3`. */
export function messageOf(releases: readonly Release[], given: string | undefined, isExact: boolean): string {
  const [first, second] = releases;
  const named = ({ group, version }: Release): string => `${group.packages[0].name} ${version}`;
  const fallback = `${releases.every(({ development }) => development) ? 'prerelease' : 'release'}: {version}`;
  const { template: learned, spelled } = (given === undefined && first && learnedSubject(first, isExact)) || {};
  // As `npm version` has it.
  const npms = first?.group.packages[0].settings.hooks === 'npm' && !second ? '{version}' : undefined;
  const template =
    given ??
    (second && learned?.includes('{version}') ? undefined : learned) ??
    npms ??
    (first?.group.isMember && !second ? fallback.replace('{', '{name} {') : fallback);
  return fill(template, {
    name: first?.group.isMember && !second ? first.group.packages[0].name : undefined,
    version: second
      ? releases.map(named).join(', ')
      : (spelled ?? (first && withZeros(first.version, first.group.scheme))),
  });
}
