import type { Suggestion } from '../changelog/level.ts';
import type { Notice } from '../error.ts';
import { changelogsOf, type Group, type Project } from '../project/project.ts';
import { gt } from '../version/compare.ts';
import { isPrerelease, isVersion, withoutBuild } from '../version/parts.ts';
import { readSpelled } from '../version/spellings.ts';
import { type Outcome, type Step, setsVersion } from '../version/steps.ts';
import type { BumpOptions } from './options.ts';
import { outcomeOf, type Release, type Start, startOf, suggestFromEntries, tagsIfAny, withBuild } from './release.ts';

/** Decides where one group goes: to notes that were written first, to a bump that was made, or where the steps lead. */

const note = (message: string): Notice => ({ level: 'note', message });
const warning = (message: string): Notice => ({ level: 'warning', message });
const isAuto = ({ type }: Step): boolean => type === 'auto';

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

/** The outcome, if the steps lead to the release that is written. */
async function reach(
  group: Group,
  ahead: { version: string; from: string },
  steps: readonly Step[],
): Promise<Outcome | undefined> {
  if (steps.some(isAuto) && !steps.every(isAuto)) return undefined;
  const { version } = steps.every(isAuto) ? ahead : await outcomeOf(group, { version: ahead.from }, steps);
  const isThere = withoutBuild(version) === withoutBuild(ahead.version);
  return isThere ? withBuild({ version, development: false }, ahead.from, steps, group) : undefined;
}

function remarksOnLevel({ level, reason, unknown = [] }: Suggestion, chosen: string): Notice[] {
  const doubts = (level === 'major' ? [] : unknown).map((title) =>
    warning(
      `${JSON.stringify(title.trim())} is not a known category, and counted as a patch. If it is more, name the level.`,
    ),
  );
  return [note(`--auto chose ${chosen}: a ${level} change, because ${reason}.`), ...doubts];
}

/** What the user may not expect of these steps. */
async function surprises(
  group: Group,
  project: Project,
  { steps = [], tag }: BumpOptions,
  from: string,
  to: string,
): Promise<Notice[]> {
  const passesCandidate =
    tag &&
    steps.length === 0 &&
    isPrerelease(from) &&
    topOf(group) === from &&
    !(await tagsIfAny(group, project))?.find(from);
  const dropsBuild =
    setsVersion(steps) &&
    !to.includes('+') &&
    /\+\d+$/.test(from) &&
    group.packages[0].manifests.some(({ reading }) => reading.keepsBuild);
  return [
    ...(passesCandidate
      ? [`${from} has no tag, and ${to} is released. To tag the pre-release itself, use --set ${from} --tag.`]
      : []),
    ...(dropsBuild ? [`${to} drops the app's build number. To keep one, add --build NUMBER.`] : []),
  ].map(warning);
}

/** `suggest` says what `--auto` stands for, and is asked only if that matters. */
export async function releaseOf(
  group: Group,
  project: Project,
  options: BumpOptions,
  suggest: () => Promise<Suggestion>,
): Promise<Release> {
  const { steps = [], tag = false } = options;
  const start = await startOf(group, project);
  const path = changelogsOf(group)[0]?.file.path;
  const ahead = await writtenAhead(group, start, project, options);
  const reached = ahead && (await reach(group, ahead, steps));
  if (ahead && reached) {
    const notices = start.changelog
      ? []
      : [note(`${path}: has ${ahead.version} written already, so the files are brought to it.`)];
    const isMade = start.changelog !== undefined && tag;
    return { ...reached, group, previous: ahead.from, commits: [], notices, isWritten: true, isMade };
  }

  const suggestion = steps.some(isAuto) ? await suggest() : undefined;
  const outcome = await outcomeOf(group, start, steps, suggestion?.level);
  const { version, development } = outcome;
  const notices = [
    ...(ahead
      ? [warning(`${path}: has a section for ${ahead.version}, which has no tag and which these steps do not lead to.`)]
      : []),
    ...(suggestion
      ? remarksOnLevel(suggestion, group.isMember ? `${group.packages[0].name} ${version}` : version)
      : []),
    ...(await surprises(group, project, options, start.version ?? '', version)),
  ];
  const isSame = version === start.version;
  const mayBeWritten = withoutBuild(topOf(group) ?? '') === withoutBuild(version) && (isSame ? tag : !start.changelog);
  const isUntagged = (mayBeWritten || (isSame && tag)) && !(await tagsIfAny(group, project))?.find(version);
  const isWritten = mayBeWritten && isUntagged;
  const isMade = isSame && isUntagged && !development && (isWritten || path === undefined);
  return { ...outcome, group, previous: start.version, commits: [], notices, isWritten, isMade };
}
