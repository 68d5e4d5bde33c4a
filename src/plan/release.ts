import { nextVersion } from '../changelog/bump.ts';
import type { Described } from '../changelog/entries/commits.ts';
import type { Entry } from '../changelog/entries/entry.ts';
import { pendingTitles, type Suggestion, suggestFromTitles } from '../changelog/level.ts';
import { levelOf } from '../changelog/model/categories.ts';
import { parseDay } from '../changelog/style/date-format.ts';
import { rankOf } from '../changelog/style/title.ts';
import { leadingDeclaration } from '../decide/lead.ts';
import type { Group } from '../decide/project.ts';
import { type ChangelogFile, changelogsOf, type Fragment, type Package } from '../discover/package.ts';
import { BumpError, type Notice } from '../error.ts';
import { slice } from '../text/edits.ts';
import { inFile } from '../text/lines.ts';
import { bumpRelease } from '../version/bump.ts';
import { type Calendar, nextNumbers } from '../version/calendar.ts';
import { gt, gte } from '../version/compare.ts';
import { decompose, isPrerelease, isVersion, looksInDevelopment, withoutBuild } from '../version/parts.ts';
import { hasZeros } from '../version/spellings.ts';
import { applySteps, type Level, type Outcome, type Step, setsVersion } from '../version/steps.ts';

/** Where one group goes. */
export interface Release extends Outcome {
  group: Group;
  /** `null` before a first release. */
  previous: string | null;
  /** Whether its section is in the changelog already. */
  isWritten: boolean;
  /** Whether the bump was made before, so that only its commit and its tag are left. */
  isMade: boolean;
  /** Those since the last release, for `--from-commits`. */
  commits: Described[];
  notices: Notice[];
  /** Where only tags hold the notes: the entries of a final release's pre-releases. */
  carried?: Entry[];
  /** Whether it is released only because a sibling is. */
  isDependent?: boolean;
}

/** The version that a group's steps start from. */
export interface Start {
  version: string | null;
  /** The changelog, if it is that which says so. It leads only when no file does, nor a later tag. */
  changelog?: ChangelogFile | undefined;
  /** The release's day as `YYYY-MM-DD`, for a calendar version. The default is today. */
  date?: string | undefined;
}

export function startOf(group: Group): Start {
  if (group.version !== undefined) return { version: group.version };
  const [changelog] = changelogsOf(group);
  const logged = changelog?.current?.version;
  const [tagged] = group.packages[0].isFound ? group.history.tags.shipped : [];
  // A release that is not SemVer, such as 2031.02.19, is not passed over for an older one that is.
  const rank = logged === undefined ? undefined : rankOf(logged);
  const isTaggedLater = tagged !== undefined && (rank === undefined || (isVersion(logged) ? gt : gte)(tagged, rank));
  return isTaggedLater ? { version: tagged } : { version: logged ?? null, changelog };
}

export function fragmentsOf({ fragments }: Pick<Package, 'fragments'>): Fragment[] {
  if (fragments instanceof BumpError) throw fragments;
  return fragments;
}

/** A group's pending entries and fragments, each as the titles of its categories. */
export function pendingIn(group: Group): string[][] {
  const entries = group.packages.flatMap(fragmentsOf).flatMap((it) => it.entries);
  const named = entries.map(({ category, type }) =>
    [category ?? [], type && levelOf(type) && !levelOf(category ?? '') ? type : []].flat(),
  );
  return [...changelogsOf(group).flatMap(({ log }) => pendingTitles(log)), ...named];
}

/** What they call for, if there are any. */
export function suggestFromEntries(group: Group): Suggestion | undefined {
  const named = pendingIn(group);
  const suggestion = suggestFromTitles(named);
  const isNamed = named.some(([category]) => category === suggestion?.level);
  return suggestion && isNamed ? { ...suggestion, reason: 'a fragment names that level', isNamed } : suggestion;
}

/** An app keeps its build number, and has it raised if the last release did that. */
export function withBuild(
  outcome: Outcome,
  previous: string,
  steps: readonly Step[],
  { packages, history }: Group,
): Outcome {
  const countIn = (version: string | undefined): number => Number(/\+(\d+)$/.exec(version ?? '')?.[1]);
  const last = history.moves.find(({ to }) => !isPrerelease(to));
  const [mark, before] = history.lines.find(({ holds }) => holds === previous)?.trail ?? [];
  const isRaised = countIn(last?.to) === countIn(last?.from) + 1 || countIn(mark?.held) === countIn(before?.held) + 1;
  const isKept = isRaised || packages[0].manifests.some(({ reading }) => reading.keepsBuild);
  if (!isKept || Number.isNaN(countIn(previous)) || steps.some(({ type }) => type === 'build' || type === 'set'))
    return outcome;
  const bare = withoutBuild(outcome.version);
  const raises = isRaised && !outcome.development && bare !== withoutBuild(previous);
  return { ...outcome, version: `${bare}+${raises ? countIn(previous) + 1 : decompose(previous).build}` };
}

/** `--dev` opens development under the ecosystem's own label, where the project has used that. */
function inOwnWords(steps: readonly Step[], { packages, history }: Group): Step[] {
  const label = packages.flatMap(({ manifests }) => manifests).find(({ reading }) => reading.developmentLabel)
    ?.reading.developmentLabel;
  const last = history.moves.flatMap(({ to, from }) => [to, from]).find((it = '') => looksInDevelopment(it));
  const value = label !== undefined && last?.endsWith(`-${label}`) ? label : 'dev';
  return steps.map((step) => (step.type === 'label' && step.value === 'dev' ? { ...step, value } : step));
}

/** From `2.0.0-SNAPSHOT`, the next alpha is the one after those that have tags. */
function afterTagged(outcome: Outcome, { history }: Group): Outcome {
  const stem = outcome.version.replace(/\d+$/, '');
  const counts = [...history.tags.all.keys()]
    .filter((version) => version.startsWith(stem))
    .map((version) => Number(version.slice(stem.length)));
  const highest = Math.max(0, ...counts.filter(Number.isInteger));
  return highest === 0 ? outcome : { ...outcome, version: stem + (highest + 1) };
}

/** The version that a group stands at, as it is written, if no step can start from that. */
export function unreadableVersion(group: Group): string | undefined {
  const { packages, history, scheme, version } = group;
  if (!packages[0].isFound) return undefined;
  const lead = leadingDeclaration(packages);
  const logged = changelogsOf(group)[0]?.log.releases[0]?.versions[0];
  const written = lead ? [slice(lead.file.text, lead)] : [logged, history.tags.manner.recent[0]];
  const dated = scheme === undefined ? written.find((own = '') => hasZeros(own)) : undefined;
  return dated ?? (version === undefined ? history.tags.unreadable : undefined);
}

export const notSemver = (written: string): BumpError =>
  new BumpError(
    'invalid-version',
    `the newest release, ${written}, is not SemVer, so no step can start from it. Name the next with --set VERSION. For calendar versions, set "scheme" in .bump.json.`,
  );

/** Under a scheme, the numbers come from the release's day, and the steps give the rest. */
function byCalendar(
  outcome: Outcome,
  start: string,
  steps: readonly Step[],
  level: Level | undefined,
  calendar: Calendar,
): Outcome {
  if (setsVersion(steps) || outcome.version === start) return outcome;
  const numbers = bumpRelease(outcome.version);
  const named = steps
    .map(({ type }) => type)
    .findLast((type) => type === 'major' || type === 'minor' || type === 'patch');
  const raised = numbers === bumpRelease(start) ? undefined : (named ?? level ?? 'patch');
  return { ...outcome, version: nextNumbers(start, raised, calendar) + outcome.version.slice(numbers.length) };
}

function stepsFrom(
  group: Group,
  { version, changelog }: Start,
  steps: readonly Step[],
  level: Level | undefined,
): Outcome {
  if (changelog) return inFile(changelog.file, () => nextVersion(changelog.log, steps, level, changelog.current));
  // With `--set`, the steps before it need no version to start from.
  const start = isVersion(version) || !setsVersion(steps) ? (version ?? '') : '0.0.0';
  const outcome = applySteps(start, inOwnWords(steps, group), level);
  const counts = steps.at(-1)?.type === 'prerelease' && looksInDevelopment(start);
  return withBuild(counts ? afterTagged(outcome, group) : outcome, start, steps, group);
}

/** Where the steps lead. `suggestion` is what an `auto` step stands for. */
export function outcomeOf(group: Group, start: Start, given: readonly Step[], suggestion?: Suggestion): Outcome {
  const { version, date } = start;
  const level = suggestion?.level;
  const leavesZero = suggestion?.isNamed && level === 'major' && version?.startsWith('0.');
  const steps = given.flatMap((step): Step[] =>
    leavesZero && step.type === 'auto' ? [{ type: 'major' }, { type: 'release' }] : [step],
  );
  const unreadable = setsVersion(steps) ? undefined : unreadableVersion(group);
  if (unreadable !== undefined) throw notSemver(unreadable);
  const outcome = stepsFrom(group, start, steps, level);
  const { scheme } = group;
  return scheme === undefined || version === null
    ? outcome
    : byCalendar(outcome, version, steps, level, { scheme, day: parseDay(date) });
}
