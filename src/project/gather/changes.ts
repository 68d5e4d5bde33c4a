import { BumpError } from '../../error.ts';
import { searchLog } from '../../git/log.ts';
import type { Repository } from '../../git/repository.ts';
import { type Change, readSince } from '../../git/since.ts';
import { flatMapInTurn } from '../../lists.ts';
import { slice } from '../../text/edits.ts';
import { pathFrom } from '../../text/paths.ts';
import { descending, lt } from '../../version/compare.ts';
import { isPrerelease, isVersion, withoutBuild } from '../../version/parts.ts';
import type { PastMove } from '../evidence.ts';
import { leadOf } from '../lead.ts';
import { type ChangelogFile, changelogsOf } from '../project.ts';
import { movesOf } from './moves.ts';
import type { Timeline } from './stops.ts';

/** Finds the commits since each group's last release. */

const SHALLOW =
  'this shallow clone hides commits since the last release. Run `git fetch --unshallow --tags`, or name the level.';

/** A label with no count, such as `dev` or `wip`, is never shipped. */
const isInDevelopment = (version: string): boolean =>
  isPrerelease(version) && /-(dev|snapshot)\b|-[^\d+]*(\+|$)/i.test(version);

/** The commit that gave a changelog's release its heading, or the line under that. */
export async function commitOfSection(root: string, { file, log }: ChangelogFile, version: string) {
  const section = log.releases.find(
    ({ versions }) => versions.includes(withoutBuild(version)) || versions.includes(version),
  );
  const lines = section ? slice(file.text, section.heading).split(/\r?\n/) : [];
  const line = lines.find((it) => it.includes(withoutBuild(version)))?.trim() ?? '';
  const commits = line ? await searchLog(root, [line], [pathFrom(root, file.realPath)], ['--max-count=5']) : [];
  return commits.find(({ diffs }) => {
    const hunks = [...diffs.values()].flatMap((diff) => diff.hunks);
    return hunks.some(({ added }) => added.includes(line)) && !hunks.some(({ removed }) => removed.includes(line));
  });
}

/** The last version that was shipped, by the tags, the moves and the changelog. */
function lastShipped({ seed, tags, releases }: Timeline, moves: readonly PastMove[]): string | undefined {
  const [changelog] = changelogsOf(seed);
  const stated = [leadOf(seed.packages)?.version, changelog?.current?.version].find(isVersion);
  const logged = changelog?.log.releases.slice(0, 3).flatMap(({ versions }) => versions.filter(isVersion)) ?? [];
  // A placeholder, and a declaration that was forgotten, are behind the tags.
  if (stated === undefined || (releases[0] && lt(stated, releases[0]))) return tags.shipped[0] ?? releases[0];
  const isCommitted = moves[0]?.id !== '' || tags.all.has(withoutBuild(stated));
  if (isCommitted && (!isInDevelopment(stated) || logged.includes(stated) || tags.shipped.includes(stated)))
    return stated;
  const known = [
    ...tags.shipped,
    ...logged,
    ...moves.map(({ to }) => to).filter((it) => isVersion(it) && !isInDevelopment(it)),
  ];
  return known.filter((it) => lt(it, stated)).sort(descending)[0];
}

/** A declaration that is new in its file may have come with a rename. */
async function movesAcrossRenames({ seed, moves }: Timeline, root: string): Promise<PastMove[]> {
  const lead = leadOf(seed.packages);
  const isKnown = moves[0]?.from !== undefined || (seed.isMember && moves.length > 0);
  return isKnown || !lead ? moves : ((await movesOf(root, [lead], ['--follow']))[0] ?? []);
}

/** The commit of a group's last release: its tag if that is on this line of history, else the one that set its version. */
async function baseOf(timeline: Timeline, { root, isShallow }: Repository): Promise<string | undefined> {
  const { seed, tags } = timeline;
  const tagOf = (version = '') => tags.all.get(withoutBuild(version));
  const first = lastShipped(timeline, timeline.moves);
  if (tags.shipped.includes(withoutBuild(first ?? ''))) return tagOf(first)?.commit;

  const moves = await movesAcrossRenames(timeline, root);
  const last = lastShipped(timeline, moves);
  if (last === undefined) return undefined;
  const [tag, move] = [tagOf(last), moves.find(({ to, id }) => to === last && id !== '')];
  // A release commit that was cherry-picked back has shipped none of what came before it here.
  if (tag && (tag.isAncestor || (tag.isRelated && tag.subject === move?.subject))) return tag.commit;
  const [changelog] = changelogsOf(seed);
  const section = move || !changelog ? undefined : await commitOfSection(root, changelog, last);
  if (isShallow && !(move?.parent ?? section?.parents[0])) throw new BumpError('git', SHALLOW);
  return (move ?? section)?.id;
}

export async function changesOf(
  timelines: readonly Timeline[],
  repository: Repository,
): Promise<(Change[] | BumpError)[]> {
  try {
    const bases = await flatMapInTurn(timelines, async (timeline) => [await baseOf(timeline, repository)]);
    const all = await readSince(repository.root, bases);
    const isCut = (changes: readonly Change[]): boolean =>
      repository.isShallow && changes.some(({ parents }) => parents.length === 0);
    return all.map((changes) => (isCut(changes) ? new BumpError('git', SHALLOW) : changes));
  } catch (error) {
    if (!(error instanceof BumpError)) throw error;
    return timelines.map(() => error);
  }
}
