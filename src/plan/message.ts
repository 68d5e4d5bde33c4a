import { formatDate, ISO_FORMAT } from '../changelog/style/date-format.ts';
import { fill } from '../text/template.ts';
import { withZeros } from '../version/calendar.ts';
import { mannerOf, writeVersion } from '../version/manner.ts';
import { isPrerelease } from '../version/parts.ts';
import type { Release } from './release.ts';

/** What the options say of a release's commit. */
export interface MessageOptions {
  /** From `--message`. */
  given: string | undefined;
  /** Whether `--set` named the version. */
  isExact: boolean;
  day: Date;
}

/** The subject that the last releases of this kind had. It spells the version as they did. */
function learnedSubject(
  { group, development, version, previous }: Release,
  { isExact, day }: MessageOptions,
): { template: string; spelled: string } | undefined {
  const { final, prerelease, development: open } = group.history.subjects;
  const shipped = isPrerelease(version) ? prerelease : final;
  const subject = development ? open : shipped;
  if (!subject) return undefined;
  const spell = (own: string): string =>
    writeVersion(own, mannerOf(subject.written), { previous, isExact, scheme: group.scheme });
  const values = { previous: previous === null ? undefined : spell(previous), date: formatDate(day, ISO_FORMAT) };
  return { template: fill(subject.template, values), spelled: spell(version) };
}

const kindOfReleases = (releases: readonly Release[]): string =>
  releases.every(({ development }) => development) ? 'prerelease' : 'release';

function messageOfOne(release: Release, options: MessageOptions): string {
  const { group, version } = release;
  const [{ name, settings }] = group.packages;
  const learned = options.given === undefined ? learnedSubject(release, options) : undefined;
  // As `npm version` has it.
  const npms = settings.hooks === 'npm' ? '{version}' : undefined;
  const fallback = `${kindOfReleases([release])}: ${group.isMember ? '{name} ' : ''}{version}`;
  return fill(options.given ?? learned?.template ?? npms ?? fallback, {
    name: group.isMember ? name : undefined,
    version: learned?.spelled ?? withZeros(version, group.scheme),
  });
}

/** `release: wick 1.2.0, cord 0.4.1`. A learned subject with one version in it does not fit several. */
function messageOfSeveral(releases: readonly Release[], options: MessageOptions): string {
  const learned = releases[0] && learnedSubject(releases[0], options)?.template;
  const fitting = learned?.includes('{version}') ? undefined : learned;
  const versions = releases.map(({ group, version }) => `${group.packages[0].name} ${version}`);
  return fill(options.given ?? fitting ?? `${kindOfReleases(releases)}: {version}`, { version: versions.join(', ') });
}

/** The commit's message: the user's, else like the last releases', else `release: 1.2.3`. */
export function messageOf(releases: readonly Release[], options: MessageOptions): string {
  const [first, second] = releases;
  return first && !second ? messageOfOne(first, options) : messageOfSeveral(releases, options);
}
