import type { Suggestion } from '../changelog/level.ts';
import type { Notice } from '../error.ts';
import type { Conventional } from '../git/conventional.ts';
import { memoize } from '../lists.ts';
import { changelogModule } from '../project/changelogs.ts';
import type { Fragment } from '../project/fragments.ts';
import { type ChangelogFile, changelogsOf, type Group, type Package, type Project } from '../project/project.ts';
import { inFile } from '../text/lines.ts';
import { gt } from '../version/compare.ts';
import { decompose, isPrerelease, isVersion, withoutBuild } from '../version/parts.ts';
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
  commits: Conventional[];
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

export const tagsIfAny = async (group: Group, project: Project) =>
  (await project.repository()) ? project.tagsOf(group) : undefined;

export async function startOf(group: Group, project: Project): Promise<Start> {
  if (group.version !== undefined) return { version: group.version };
  const [changelog] = changelogsOf(group);
  const logged = changelog?.current?.version;
  const [tagged] = (group.packages[0].isFound && (await (await tagsIfAny(group, project))?.ancestors())) || [];
  const isTaggedLater = tagged !== undefined && (logged === undefined || !isVersion(logged) || gt(tagged, logged));
  return isTaggedLater ? { version: tagged } : { version: logged ?? null, changelog };
}

export const fragmentsOf = memoize((project: Project) =>
  memoize(
    async (it: Package): Promise<Fragment[]> =>
      it.fragments === undefined ? [] : (await import('../project/fragments.ts')).readFragments(it, project.disk),
  ),
);

/** What a group's pending entries and fragments call for, if it has any. */
export async function suggestFromEntries(group: Group, project: Project): Promise<Suggestion | undefined> {
  const logs = changelogsOf(group);
  if (logs.length === 0) return undefined;
  const { pendingTitles, suggestFromTitles } = await changelogModule();
  const fragments = (await Promise.all(group.packages.map(fragmentsOf(project)))).flat();
  const named = fragments.flatMap(({ entries }) =>
    entries.map(({ category }) => (category === undefined ? [] : [category])),
  );
  return suggestFromTitles([...logs.flatMap(({ log }) => pendingTitles(log)), ...named]);
}

/** An app keeps its build number, and has it raised if the last release did that. */
export function withBuild(
  outcome: Outcome,
  previous: string,
  steps: readonly Step[],
  { packages, moves }: Group,
): Outcome {
  const countIn = (version: string | undefined): number => Number(/\+(\d+)$/.exec(version ?? '')?.[1]);
  const last = moves.find(({ to }) => !isPrerelease(to));
  const isRaised = countIn(last?.to) === countIn(last?.from) + 1;
  const isKept = isRaised || packages[0].manifests.some(({ reading }) => reading.keepsBuild);
  if (!isKept || Number.isNaN(countIn(previous)) || steps.some(({ type }) => type === 'build' || type === 'set'))
    return outcome;
  const bare = withoutBuild(outcome.version);
  const raises = isRaised && !outcome.development && bare !== withoutBuild(previous);
  return { ...outcome, version: `${bare}+${raises ? countIn(previous) + 1 : decompose(previous).build}` };
}

/** Where the steps lead. `level` is what an `auto` step stands for. */
export async function outcomeOf(
  group: Group,
  { version, changelog }: Start,
  steps: readonly Step[],
  level?: Level,
): Promise<Outcome> {
  if (!changelog) {
    // With `--set`, the steps before it need no version to start from.
    const start = isVersion(version) || !setsVersion(steps) ? (version ?? '') : '0.0.0';
    return withBuild(applySteps(start, steps, level), start, steps, group);
  }
  const { nextVersion } = await changelogModule();
  return inFile(changelog.file, () => nextVersion(changelog.log, steps, level));
}
