import type { PastMove } from '../project/evidence.ts';
import { fill } from '../text/template.ts';
import { hasDevelopmentLabel, isVersion, withoutBuild } from '../version/parts.ts';
import type { Release } from './release.ts';

// They belong to that one commit: copied, they would keep CI from publishing, or name the wrong pull request.
const SKIPS_CI = /\s*\[(?:skip[ -](?:ci|actions)|(?:ci|actions)[ -]skip|no[ -]ci)\]/gi;
const REQUEST_NUMBER = /\s*\([#!]\d+\)/g;

function templateOf({ subject: whole, written, to }: PastMove): string {
  const subject = whole.replace(SKIPS_CI, '').replace(REQUEST_NUMBER, '').trim();
  const own = [written.to, to, withoutBuild(to)].find((it) => subject.includes(it)) ?? '\n';
  return subject.replaceAll(own, '{version}').replaceAll(written.from ?? '\n', '{previous}');
}

/** The subject on which the last two moves of this kind agree. */
function learnedSubject({ group, development, previous }: Release): string | undefined {
  const isAlike = ({ to, id }: PastMove): boolean =>
    id !== '' && isVersion(to) && (hasDevelopmentLabel(to) || /-\D+$/.test(to)) === development;
  const [last, before] = group.past.moves.filter(isAlike).slice(0, 2).map(templateOf);
  // A tag may lie on any commit, so that must name the version.
  const isTelling =
    last &&
    !/^Merge |\d\.\d/.test(last) &&
    (group.packages.some(({ manifests }) => manifests.length > 0) || last.includes('{version}'));
  return isTelling && last === before ? fill(last, { previous: previous ?? undefined }) : undefined;
}

/** The commit's message: the user's, else like the last releases', else `release: 1.2.3`. */
export function messageOf(releases: readonly Release[], given: string | undefined): string {
  const [first, second] = releases;
  const named = ({ group, version }: Release): string => `${group.packages[0].name} ${version}`;
  const fallback = `${releases.every(({ development }) => development) ? 'prerelease' : 'release'}: {version}`;
  const learned = first && learnedSubject(first);
  const template =
    given ??
    (second && learned?.includes('{version}') ? undefined : learned) ??
    (first?.group.isMember && !second ? fallback.replace('{', '{name} {') : fallback);
  return fill(template, {
    name: first?.group.isMember && !second ? first.group.packages[0].name : undefined,
    version: second ? releases.map(named).join(', ') : first?.version,
  });
}
