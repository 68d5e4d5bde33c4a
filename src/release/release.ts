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
import { readSpelled } from '../version/spellings.ts';
import { applySteps, type Level, type Outcome, type Step, setsVersion } from '../version/steps.ts';
import type { BumpOptions } from './options.ts';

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

const tagsIfAny = async (group: Group, project: Project) =>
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
function withBuild(outcome: Outcome, previous: string, steps: readonly Step[], { packages, moves }: Group): Outcome {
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

/** The release on top of a group's changelog. */
function topOf(group: Group): string | undefined {
  const written = changelogsOf(group)[0]?.log.releases[0]?.versions[0];
  return written && readSpelled(written);
}

/** The release whose notes were written first, and the version that it is ahead of. It has no tag. */
export async function writtenAhead(
  group: Group,
  start: Start,
  project: Project,
  { commit }: BumpOptions,
): Promise<{ version: string; from: string } | undefined> {
  const top = topOf(group);
  if (
    top === undefined ||
    (start.changelog
      ? !commit || !group.packages[0].isFound
      : !isVersion(start.version) || !gt(top, start.version ?? ''))
  )
    return undefined;
  const tags = await tagsIfAny(group, project);
  if (tags?.find(top)) return undefined;
  if (!start.changelog) return { version: top, from: start.version ?? '' };
  // With no file to be ahead of, the tags show it, if the release before it has one.
  const below = start.changelog.log.releases[1]?.versions[0] ?? '';
  const isAhead = start.version === top && tags?.find(below) && !(await suggestFromEntries(group, project));
  return isAhead ? { version: top, from: below } : undefined;
}

/** Decides where a group goes. `suggest` says what `--auto` stands for, and is asked only if that matters. */
export async function releaseOf(
  group: Group,
  project: Project,
  options: BumpOptions,
  suggest: () => Promise<Suggestion>,
): Promise<Release> {
  const { steps = [] } = options;
  const start = await startOf(group, project);
  const ahead = await writtenAhead(group, start, project, options);
  const base = { group, previous: start.version, commits: [], notices: [] as Notice[] };
  const say = (level: Notice['level'], message: string): number => base.notices.push({ level, message });
  const path = changelogsOf(group)[0]?.file.path;

  if (ahead) {
    const isAuto = steps.some(({ type }) => type === 'auto');
    const led = steps.every(({ type }) => type === 'auto')
      ? ahead
      : isAuto
        ? undefined
        : await outcomeOf(group, { version: ahead.from }, steps);
    if (led && withoutBuild(led.version) === withoutBuild(ahead.version)) {
      const outcome = withBuild({ version: led.version, development: false }, ahead.from, steps, group);
      if (!start.changelog)
        say('note', `${path}: has ${ahead.version} written already, so the files are brought to it.`);
      return {
        ...base,
        ...outcome,
        previous: ahead.from,
        isWritten: true,
        isMade: start.changelog !== undefined && options.tag === true,
      };
    }
    say(
      'warning',
      `${path}: has a section for ${ahead.version}, which has no tag and which these steps do not lead to.`,
    );
  }

  const suggestion = steps.some(({ type }) => type === 'auto') ? await suggest() : undefined;
  const outcome = await outcomeOf(group, start, steps, suggestion?.level);
  const { version } = outcome;
  if (suggestion) say('note', `--auto chose ${version}: a ${suggestion.level} change, because ${suggestion.reason}.`);
  for (const title of suggestion?.level === 'major' ? [] : (suggestion?.unknown ?? []))
    say(
      'warning',
      `${JSON.stringify(title.trim())} is not a known category, and counted as a patch. If it is more, name the level.`,
    );

  const isOnTop = topOf(group) !== undefined && withoutBuild(topOf(group) ?? '') === withoutBuild(version);
  const isSame = version === start.version;
  const mayBeWritten = isOnTop && (isSame ? options.tag === true : !start.changelog);
  const isUntagged = (mayBeWritten || (isSame && options.tag)) && !(await tagsIfAny(group, project))?.find(version);
  const isWritten = mayBeWritten && isUntagged === true;
  const isMade = isSame && isUntagged === true && !outcome.development && (isWritten || path === undefined);
  if (
    options.tag &&
    steps.length === 0 &&
    isPrerelease(start.version) &&
    topOf(group) === start.version &&
    !(await tagsIfAny(group, project))?.find(start.version ?? '')
  )
    say(
      'warning',
      `${start.version} has no tag, and ${version} is released. To tag the pre-release itself, use --set ${start.version} --tag.`,
    );
  if (
    setsVersion(steps) &&
    !version.includes('+') &&
    /\+\d+$/.test(start.version ?? '') &&
    group.packages[0].manifests.some(({ reading }) => reading.keepsBuild)
  )
    say('warning', `${version} drops the app's build number. To keep one, add --build NUMBER.`);
  return { ...base, ...outcome, isWritten, isMade };
}
