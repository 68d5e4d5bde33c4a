import type { Commit } from '../commits/patch.ts';
import type { Package } from '../discover/package.ts';
import type { Tag } from '../git/repository.ts';
import { groupBy, memoize } from '../lists.ts';
import { isRelease, isVersion, looksInDevelopment, withoutBuild } from '../version/parts.ts';
import { meaningOf } from '../version/spellings.ts';
import { isCommitted } from './moves.ts';
import type { ReleaseTags } from './tags.ts';
import { RECENT, type Timeline } from './timeline.ts';

/** Learns the subject of a release's commit from the last ones. */

export interface Subject {
  /** With `{version}`, `{previous}` and `{date}` in it. */
  template: string;
  /** The version as the subjects that have this template wrote it, the newest first. */
  written: string[];
}

/** The usual subject for each kind of version. */
export type Subjects = Record<'final' | 'prerelease' | 'development', Subject | undefined>;

// They belong to that one commit: copied, they would keep CI from publishing, or name the wrong pull request.
const SKIPS_CI = /\s*\[(?:skip[ -](?:ci|actions)|(?:ci|actions)[ -]skip|no[ -]ci)\]/gi;
const REQUEST_NUMBER = /\s*\([#!]\d+\)/g;
// `1.2`, `1.2.0rc1` and `1.2.0-rc.1+7`
const MAY_BE_VERSION = /(?<![\d.])\d+(?:\.\d+)+(?:[-+.]?[a-z\d]+)*/gi;
const ISO_DATE = /(?<![\d.-])20\d\d-\d\d-\d\d(?!\d)/g;
// What stands between the names in `chore(wick): cord@1.2.0, plug-v0.4.1`.
const BETWEEN_NAMES = /[-@]v?\d+\.\d\S*|[\s,:;()[\]`'"]+/;
const ABOUT_A_RELEASE = /\b(release|version|bump)/i;
const ABOUT_A_REPAIR = /\b(fix|workflow|script)/i;

const isMerge = (subject: string): boolean => subject.startsWith('Merge ');
/** `Bump version`, but not `Fix the release workflow`. */
const saysRelease = (subject: string): boolean => ABOUT_A_RELEASE.test(subject) && !ABOUT_A_REPAIR.test(subject);

/** The tags of the last final releases, or of the last pre-releases. */
export const lastTags = ({ all, shipped }: ReleaseTags, isFinal: boolean): { version: string; tag: Tag }[] =>
  shipped
    .filter((version) => isRelease(version) === isFinal)
    .slice(0, RECENT)
    .map((version) => ({ version, tag: all.get(version) as Tag }));

const means = (written: string, version: string | undefined): boolean =>
  version !== undefined && withoutBuild(meaningOf(written)) === withoutBuild(version);
const writtenIn = (subject: string, version: string): string | undefined =>
  subject.match(MAY_BE_VERSION)?.find((written) => means(written, version));

function readSubject(whole: string, version: string, previous: string | undefined): Subject {
  const template = whole
    .replace(SKIPS_CI, '')
    .replace(REQUEST_NUMBER, '')
    .replace(ISO_DATE, '{date}')
    .trim()
    .replace(MAY_BE_VERSION, (written) => {
      if (means(written, version)) return '{version}';
      return means(written, previous) ? '{previous}' : written;
    });
  const written = writtenIn(whole, version);
  return { template, written: written === undefined ? [] : [written] };
}

const byId = memoize((commits: readonly Commit[]) => new Map(commits.map((commit) => [commit.id, commit])));

/** The subjects of a tag's commit and of those just before it, the nearest first, as far as the next tag. */
function subjectsBehind(tag: Tag, commits: readonly Commit[], tagged: ReadonlySet<string>): string[] {
  const reached = new Set([tag.commit]);
  for (const id of reached)
    for (const parent of byId(commits).get(id)?.parents.toReversed() ?? [])
      if (!tagged.has(parent)) reached.add(parent);
  const subjects = [...reached].flatMap((id) => byId(commits).get(id)?.subject ?? []);
  return [tag.subject, ...subjects].filter((subject) => !isMerge(subject));
}

/** Whether a subject may be used again. With no declaration, a tag may lie on any commit, so that must say what it is. */
function isReusable({ template }: Subject, hasDeclaration: boolean): boolean {
  if (template === '' || isMerge(template) || /\d\.\d/.test(template)) return false;
  if (template.includes('{version}')) return true;
  return hasDeclaration ? !ABOUT_A_REPAIR.test(template) : saysRelease(template);
}

/** That of the last two if they agree, and else the commonest, if two had it. */
function usualSubject(subjects: readonly (Subject | undefined)[], hasDeclaration: boolean): Subject | undefined {
  const reusable = subjects.flatMap((subject) => (subject && isReusable(subject, hasDeclaration) ? subject : []));
  const byTemplate = groupBy(reusable, ({ template }) => template);
  const [last, before] = subjects;
  const agreed = last && last.template === before?.template ? byTemplate.get(last.template) : undefined;
  const [first, ...others] = agreed ?? [...byTemplate.values()].sort((a, b) => b.length - a.length)[0] ?? [];
  return first && others.length > 0
    ? { ...first, written: [first, ...others].flatMap(({ written }) => written) }
    : undefined;
}

/** The members' names in a subject. Each of 2,000 members asks this of the one that released them all. */
const namesIn = memoize((members: readonly Package[]) => {
  const names = new Set(members.map(({ name }) => name));
  return memoize((subject: string) => subject.split(BETWEEN_NAMES).filter((word) => names.has(word)));
});

/** `own` are the packages that the release may move, and `members` all that the workspace has. */
export function subjectsOf(
  { selection, tags, moves }: Timeline,
  commits: readonly Commit[],
  { own, members }: Record<'own' | 'members', readonly Package[]>,
): Subjects {
  const ownNames = new Set(own.map(({ name }) => name));
  // `release: wick 1.2.0, cord 1.2.0` would be false of wick alone.
  const readIfOwn = (subject: string, version: string, previous: string | undefined): Subject | undefined =>
    namesIn(members)(subject).every((name) => ownNames.has(name)) ? readSubject(subject, version, previous) : undefined;
  const hasDeclaration = selection.packages.some(({ manifests }) => manifests.length > 0);
  const committed = moves.filter((move) => isCommitted(move) && isVersion(move.to));
  const tagged = new Set([...tags.all.values()].map(({ commit }) => commit));
  const subjectOfTag = ({ version, tag }: { version: string; tag: Tag }): Subject | undefined => {
    const behind = subjectsBehind(tag, commits, tagged);
    const move = committed.find(({ to }) => withoutBuild(to) === version);
    const subject =
      behind.find((text) => writtenIn(text, version) !== undefined) ??
      (move && !isMerge(move.subject) ? move.subject : behind.find(saysRelease));
    return subject === undefined
      ? undefined
      : readIfOwn(subject, version, move?.from ?? tags.shipped[tags.shipped.indexOf(version) + 1]);
  };
  const ofMoves = (isAlike: (version: string) => boolean): Subject | undefined =>
    usualSubject(
      committed
        .filter(({ to }) => isAlike(to))
        .slice(0, RECENT)
        .map(({ subject, to, from }) => readIfOwn(subject, to, from)),
      hasDeclaration,
    );
  const ofReleases = (isFinal: boolean): Subject | undefined =>
    usualSubject(lastTags(tags, isFinal).map(subjectOfTag), hasDeclaration) ??
    ofMoves((version) => isRelease(version) === isFinal && !looksInDevelopment(version));
  const final = ofReleases(true);
  return { final, prerelease: ofReleases(false) ?? final, development: ofMoves(looksInDevelopment) };
}
