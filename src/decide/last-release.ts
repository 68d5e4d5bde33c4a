import { type Commit, commitsByPath } from '../commits/patch.ts';
import { type ChangelogFile, changelogsOf } from '../discover/package.ts';
import { BumpError } from '../error.ts';
import type { Repository, Tag } from '../git/repository.ts';
import { slice } from '../text/edits.ts';
import { pathFrom } from '../text/paths.ts';
import { descending, lt } from '../version/compare.ts';
import { isVersion, looksInDevelopment, withoutBuild } from '../version/parts.ts';
import type { Evidence } from './evidence.ts';
import { leadingDeclaration } from './lead.ts';
import { isCommitted, movesThrough, type PastMove } from './moves.ts';
import type { Timeline } from './timeline.ts';

/** Finds the commit at which a group's last release was made, so that the commits since can be counted. */

export const SHALLOW =
  'this shallow clone hides commits since the last release. Run `git fetch --unshallow --tags`, or name the level.';

/** The line of a changelog's heading that has a released version. */
export function headingLine({ file, log }: ChangelogFile, version: string): string | undefined {
  const bare = withoutBuild(version);
  const section = log.releases.find(({ versions }) => versions.includes(bare) || versions.includes(version));
  return (
    section &&
    slice(file.text, section.heading)
      .split(/\r?\n/)
      .find((line) => line.includes(bare))
      ?.trim()
  );
}

/** The commit that gave a changelog's release its heading. */
export function commitOfHeading(
  changelog: ChangelogFile,
  version: string,
  { arrivals = [] }: Evidence,
  root: string,
): Commit | undefined {
  const line = headingLine(changelog, version) ?? '\n';
  return commitsByPath(arrivals)
    .get(pathFrom(root, changelog.file.realPath))
    ?.find(({ diffs }) => {
      const hunks = diffs.flatMap((diff) => diff.hunks);
      return hunks.some(({ added }) => added.includes(line)) && !hunks.some(({ removed }) => removed.includes(line));
    });
}

/** The last version that was shipped, by the tags, the moves and the changelog. */
export function lastShipped({ selection, tags, releases }: Timeline, moves: readonly PastMove[]): string | undefined {
  const [changelog] = changelogsOf(selection);
  const stated = [leadingDeclaration(selection.packages)?.version, changelog?.current?.version].find(isVersion);
  // A placeholder such as 0.0.0, and a declaration that was forgotten, are behind the tags.
  if (stated === undefined || (releases[0] && lt(stated, releases[0]))) return tags.shipped[0] ?? releases[0];
  const logged = changelog?.log.releases.slice(0, 3).flatMap(({ versions }) => versions.filter(isVersion)) ?? [];
  const shipped = [...tags.shipped, ...logged];
  const isInGit = moves[0]?.id !== '' || tags.all.has(withoutBuild(stated));
  if (isInGit && (!looksInDevelopment(stated) || shipped.includes(stated))) return stated;
  const passed = moves.map(({ to }) => to).filter((version) => isVersion(version) && !looksInDevelopment(version));
  return [...shipped, ...passed].filter((version) => lt(version, stated)).sort(descending)[0];
}

/** The last release's tag, if it is on this line of history. Nothing more need be asked then. */
export function shippedTag(timeline: Timeline): Tag | undefined {
  const version = withoutBuild(lastShipped(timeline, timeline.moves) ?? '');
  return timeline.tags.shipped.includes(version) ? timeline.tags.all.get(version) : undefined;
}

/** The group's moves, across the renames of its manifest where those were looked for. */
export function movesAcrossRenames(
  { selection, moves }: Timeline,
  { declarationLog }: Evidence,
  root: string,
): PastMove[] {
  const lead = leadingDeclaration(selection.packages);
  const renamed = lead && declarationLog?.renamed?.find(({ path }) => path === pathFrom(root, lead.file.realPath));
  const edit = moves.filter((move) => !isCommitted(move));
  return lead && renamed && edit.length === 0 ? movesThrough(renamed.commits, lead) : moves;
}

/** The commit of the last release: its tag's, else the one that set its version. There is none before a first release. */
export function lastReleaseCommit(
  timeline: Timeline,
  evidence: Evidence,
  { root, isShallow }: Repository,
): string | undefined | BumpError {
  const shipped = shippedTag(timeline);
  if (shipped) return shipped.commit;
  const moves = movesAcrossRenames(timeline, evidence, root);
  const last = lastShipped(timeline, moves);
  if (last === undefined) return undefined;
  const tag = timeline.tags.all.get(withoutBuild(last));
  const move = moves.filter(isCommitted).find(({ to }) => to === last);
  // A release commit that was cherry-picked back has shipped none of what came before it here.
  const wasPicked = tag?.isRelated && tag.subject === move?.subject;
  if (tag && (tag.isAncestor || wasPicked)) return tag.commit;
  const [changelog] = changelogsOf(timeline.selection);
  const heading = move || !changelog ? undefined : commitOfHeading(changelog, last, evidence, root);
  // The oldest commit of a shallow clone seems to have brought everything.
  if (isShallow && !(move?.parent ?? heading?.parents[0])) return new BumpError('git', SHALLOW);
  return (move ?? heading)?.id;
}
