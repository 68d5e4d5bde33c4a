import type { Suggestion } from '../changelog/level.ts';
import { NEAREST } from '../changelog/model/outline.ts';
import type { Group } from '../decide/project.ts';
import { changelogsOf } from '../discover/package.ts';
import { type Notice, note, warning } from '../error.ts';
import { bumpRelease } from '../version/bump.ts';
import { withZeros } from '../version/calendar.ts';
import { gt, lt, lte } from '../version/compare.ts';
import { isPrerelease, isRelease, isVersion, withoutBuild } from '../version/parts.ts';
import { meaningOf } from '../version/spellings.ts';
import { type Outcome, type Step, setsVersion } from '../version/steps.ts';
import type { BumpOptions } from './options.ts';
import { outcomeOf, type Release, type Start, startOf, suggestFromEntries, withBuild } from './release.ts';

/** Says where one group goes: to notes that were written first, to a bump that was made, or where the steps lead. */

export const isAuto = ({ type }: Step): boolean => type === 'auto';
export const isTagged = ({ history }: Group, version: string): boolean => history.tags.all.has(withoutBuild(version));

/** The version of a release in a group's changelog, counted from the top. */
function loggedAt(group: Group, index: number): string | undefined {
  const version = meaningOf(changelogsOf(group)[0]?.log.releases[index]?.versions[0] ?? '');
  return isVersion(version) ? version : undefined;
}

/** The first release below the changelog's newest, past the pre-releases that have no tag. */
function lastLoggedRelease(group: Group): string | undefined {
  const older = changelogsOf(group)[0]?.log.releases.slice(1, NEAREST) ?? [];
  return older
    .map(({ versions }) => meaningOf(versions[0] ?? ''))
    .find((version) => isRelease(version) || isTagged(group, version));
}

/**
 * The tagged release that `top`, the changelog's newest, follows. With the headings 1.3.0 and 1.2.0 and the tags
 * v1.2.0 and v1.2.1, that is 1.2.1. There is none if 1.2.0 has no tag, as the project then does not tag each release.
 */
function taggedBefore(group: Group, top: string): string | undefined {
  const [lastTagged] = group.history.tags.shipped;
  const isAboveTags = lastTagged !== undefined && lt(lastTagged, top);
  const logged = isAboveTags ? lastLoggedRelease(group) : loggedAt(group, 1);
  if (logged === undefined || !isTagged(group, logged)) return undefined;
  return isAboveTags && lte(logged, lastTagged) ? lastTagged : logged;
}

/** The release whose notes were written first, and the version that it is ahead of. It has no tag. */
export function writtenAhead(
  group: Group,
  start: Start,
  { commit }: BumpOptions,
): { version: string; from: string } | undefined {
  const top = loggedAt(group, 0);
  if (top === undefined || isTagged(group, top)) return undefined;
  const from = start.version ?? '';
  if (!start.changelog) return isVersion(from) && gt(top, from) ? { version: top, from } : undefined;
  // With no file to be ahead of, the tags show it.
  const tagged = commit && group.packages[0].isFound && from === top ? taggedBefore(group, top) : undefined;
  return tagged === undefined || suggestFromEntries(group) ? undefined : { version: top, from: tagged };
}

/** The outcome, if the steps lead to the release that is written. */
function reach(
  group: Group,
  ahead: { version: string; from: string },
  steps: readonly Step[],
  date: string | undefined,
): Outcome | undefined {
  if (steps.some(isAuto) && !steps.every(isAuto)) return undefined;
  const { version } = steps.every(isAuto) ? ahead : outcomeOf(group, { version: ahead.from, date }, steps);
  const isThere = withoutBuild(version) === withoutBuild(ahead.version);
  return isThere ? withBuild({ version, development: false }, ahead.from, steps, group) : undefined;
}

function remarksOnLevel({ level, reason, unknown = [] }: Suggestion, chosen: string): Notice[] {
  const caveat = level === 'major' && /(^| )0\./.test(chosen) ? ', and before 1.0.0 that raises the minor number' : '';
  const doubts = (level === 'major' ? [] : unknown).map((title) =>
    warning(
      `${JSON.stringify(title.trim())} is not a known category, and counted as a patch. If it is more, name the level.`,
    ),
  );
  return [note(`--auto chose ${chosen}, because ${reason}${caveat}.`), ...doubts];
}

/** What the user may not expect of these steps. */
function surprises(
  group: Group,
  { steps = [], tag }: BumpOptions,
  from: string,
  { version: to, development }: Outcome,
): Notice[] {
  const { all, shipped } = group.history.tags;
  const [last, sets] = [shipped.find(isRelease), setsVersion(steps)];
  const isStep = group.packages[0].isFound && !sets && to !== from;
  const keepsLabel = steps.length > 0 && steps.every(({ type }) => /major|minor|patch|build/.test(type));
  const keepsBuild = group.packages[0].manifests.some(({ reading }) => reading.keepsBuild);
  const rows: [holds: unknown, message: string][] = [
    [
      tag && steps.length === 0 && isPrerelease(from) && loggedAt(group, 0) === from && !isTagged(group, from),
      `${from} has no tag, and ${to} is released. To tag the pre-release itself, use --set ${from} --tag.`,
    ],
    [
      sets && !to.includes('+') && /\+\d+$/.test(from) && keepsBuild,
      `${to} drops the app's build number. To keep one, add --build NUMBER.`,
    ],
    [
      development &&
        steps.every(({ type }) => type === 'label') &&
        isPrerelease(from) &&
        isTagged(group, from) &&
        bumpRelease(to) !== bumpRelease(from),
      `${to} skips ${isVersion(from) ? bumpRelease(from) : from}, which has only had pre-releases. To go on working towards that, use --set.`,
    ],
    [
      tag && development && keepsLabel,
      `${to} keeps its label, so it is in development and gets no tag. To release it, add --release.`,
    ],
    [
      isStep && last !== undefined && lte(to, last),
      `${to} is not above ${last}, the last release that has a tag. To name the version, use --set.`,
    ],
    [
      isStep && isTagged(group, to) && !shipped.includes(withoutBuild(to)),
      `${to} is tagged already, as ${all.get(withoutBuild(to))?.name}, on a branch that was not merged. Merge that, or choose another version.`,
    ],
    [
      isStep && isPrerelease(to) && !development && isTagged(group, bumpRelease(to)) && !(last && lte(to, last)),
      `${to} is a candidate for ${bumpRelease(to)}, which is tagged already on a branch that was not merged. Raise a number first.`,
    ],
  ];
  const notices = rows.filter(([holds]) => holds).map(([, message]) => warning(message));
  return tag && development && !keepsLabel
    ? [...notices, note(`${to} is in development, so it gets no tag.`)]
    : notices;
}

/** The release whose notes were written first, if the steps lead to it. */
function writtenRelease(
  group: Group,
  start: Start,
  ahead: { version: string; from: string },
  { steps = [], tag = false }: BumpOptions,
): Release | undefined {
  const reached = reach(group, ahead, steps, start.date);
  if (!reached) return undefined;
  const path = changelogsOf(group)[0]?.file.path;
  const notices = start.changelog
    ? []
    : [note(`${path}: has ${ahead.version} written already, so the files are brought to it.`)];
  return {
    ...reached,
    group,
    previous: ahead.from,
    commits: [],
    notices,
    isWritten: true,
    isMade: start.changelog !== undefined && tag,
  };
}

/** `suggest` says what `--auto` stands for, and is asked only if that matters. */
export function releaseOf(group: Group, options: BumpOptions, suggest: () => Suggestion): Release {
  const { steps = [], tag = false } = options;
  const start = { ...startOf(group), date: options.date };
  const path = changelogsOf(group)[0]?.file.path;
  const ahead = writtenAhead(group, start, options);
  const written = ahead && writtenRelease(group, start, ahead, options);
  if (written) return written;
  const suggestion = steps.some(isAuto) ? suggest() : undefined;
  const outcome = outcomeOf(group, start, steps, suggestion);
  const { version, development } = outcome;
  const notices = [
    ...(ahead
      ? [warning(`${path}: has a section for ${ahead.version}, which has no tag and which these steps do not lead to.`)]
      : []),
    ...(suggestion
      ? remarksOnLevel(
          suggestion,
          (group.isMember ? `${group.packages[0].name} ` : '') + withZeros(version, group.scheme),
        )
      : []),
    ...surprises(group, options, start.version ?? '', outcome),
  ];
  const isSame = version === start.version;
  const isUntagged = !isTagged(group, version);
  const isWritten =
    isUntagged && withoutBuild(loggedAt(group, 0) ?? '') === withoutBuild(version) && (isSame ? tag : !start.changelog);
  const isMade = isSame && tag && isUntagged && !development && (isWritten || path === undefined);
  return { ...outcome, group, previous: start.version, commits: [], notices, isWritten, isMade };
}
