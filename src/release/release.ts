import { nextVersion } from '../changelog/bump.ts';
import type { Described } from '../changelog/entries/commits.ts';
import { pendingTitles, type Suggestion, suggestFromTitles } from '../changelog/level.ts';
import { BumpError, type Notice } from '../error.ts';
import { type ChangelogFile, changelogsOf, type Fragment, type Group, type Package } from '../project/project.ts';
import { inFile } from '../text/lines.ts';
import { gt } from '../version/compare.ts';
import { decompose, isPrerelease, isVersion, withoutBuild } from '../version/parts.ts';
import { applySteps, type Outcome, type Step, setsVersion } from '../version/steps.ts';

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
  /** Whether it is released only because a sibling is. */
  isDependent?: boolean;
}

/** The version that a group's steps start from. */
export interface Start {
  version: string | null;
  /** The changelog, if it is that which says so. It leads only when no file does, nor a later tag. */
  changelog?: ChangelogFile | undefined;
}

export function startOf(group: Group): Start {
  if (group.version !== undefined) return { version: group.version };
  const [changelog] = changelogsOf(group);
  const logged = changelog?.current?.version;
  const [tagged] = group.packages[0].isFound ? group.past.tags.shipped : [];
  const isTaggedLater = tagged !== undefined && (logged === undefined || !isVersion(logged) || gt(tagged, logged));
  return isTaggedLater ? { version: tagged } : { version: logged ?? null, changelog };
}

export function fragmentsOf({ fragments }: Pick<Package, 'fragments'>): Fragment[] {
  if (fragments instanceof BumpError) throw fragments;
  return fragments;
}

/** A group's pending entries and fragments, each as the titles of its categories. */
export function pendingIn(group: Group): string[][] {
  const entries = group.packages.flatMap(fragmentsOf).flatMap((it) => it.entries);
  const named = entries.map(({ category }) => (category === undefined ? [] : [category]));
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
  { packages, past }: Group,
): Outcome {
  const countIn = (version: string | undefined): number => Number(/\+(\d+)$/.exec(version ?? '')?.[1]);
  const last = past.moves.find(({ to }) => !isPrerelease(to));
  const [mark, before] = past.lines.find(({ holds }) => holds === previous)?.trail ?? [];
  const isRaised = countIn(last?.to) === countIn(last?.from) + 1 || countIn(mark?.held) === countIn(before?.held) + 1;
  const isKept = isRaised || packages[0].manifests.some(({ reading }) => reading.keepsBuild);
  if (!isKept || Number.isNaN(countIn(previous)) || steps.some(({ type }) => type === 'build' || type === 'set'))
    return outcome;
  const bare = withoutBuild(outcome.version);
  const raises = isRaised && !outcome.development && bare !== withoutBuild(previous);
  return { ...outcome, version: `${bare}+${raises ? countIn(previous) + 1 : decompose(previous).build}` };
}

/** `--dev` opens development under the ecosystem's own label, where the project has used that. */
function inOwnWords(steps: readonly Step[], { packages, past }: Group): Step[] {
  const label = packages.flatMap(({ manifests }) => manifests).find(({ reading }) => reading.developmentLabel)
    ?.reading.developmentLabel;
  const last = past.moves.flatMap(({ to, from }) => [to, from]).find((it) => /-(dev|snapshot)$/i.test(it ?? ''));
  const value = label !== undefined && last?.endsWith(`-${label}`) ? label : 'dev';
  return steps.map((step) => (step.type === 'label' && step.value === 'dev' ? { ...step, value } : step));
}

/** Where the steps lead. `suggestion` is what an `auto` step stands for. */
export function outcomeOf(
  group: Group,
  { version, changelog }: Start,
  given: readonly Step[],
  suggestion?: Suggestion,
): Outcome {
  const level = suggestion?.level;
  const leavesZero = suggestion?.isNamed && level === 'major' && version?.startsWith('0.');
  const steps = given.flatMap((step): Step[] =>
    leavesZero && step.type === 'auto' ? [{ type: 'major' }, { type: 'release' }] : [step],
  );
  if (changelog) return inFile(changelog.file, () => nextVersion(changelog.log, steps, level, changelog.current));
  // With `--set`, the steps before it need no version to start from.
  const start = isVersion(version) || !setsVersion(steps) ? (version ?? '') : '0.0.0';
  return withBuild(applySteps(start, inOwnWords(steps, group), level), start, steps, group);
}
