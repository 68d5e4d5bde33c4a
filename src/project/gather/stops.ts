import type { Place } from '../../ecosystems/ecosystem.ts';
import type { Repository } from '../../git/repository.ts';
import { newestFirst, unique } from '../../lists.ts';
import { descending, lte } from '../../version/compare.ts';
import { isRelease, isVersion, withoutBuild } from '../../version/parts.ts';
import { meaningOf } from '../../version/spellings.ts';
import type { PastMove, ReleaseTags, Stop } from '../evidence.ts';
import { leadOf, publicOf } from '../lead.ts';
import { declarationsOf, type Package, type Seed } from '../project.ts';
import { movesOf } from './moves.ts';

/** Chooses the commits at which a group's lines are looked at. */

export interface Timeline {
  seed: Seed;
  tags: ReleaseTags;
  moves: PastMove[];
  releases: string[];
  stops: Stop[];
  /** The last move to a final release, and any move since. */
  shifts: PastMove[];
}

const RECENT = 5;

/** The tagged final releases that lead up to today's files. */
function taggedOf({ packages }: Seed, { all, shipped }: ReleaseTags): string[] {
  const declared = declarationsOf(packages).flatMap(({ version = '' }) =>
    isVersion(version) ? withoutBuild(version) : [],
  );
  const [highest] = declared.sort(descending);
  const days = shipped.map((version) => all.get(version)?.day ?? '');
  // A higher tag counts for nothing against files that agree with their changelog, or that were tagged after it.
  const isVouched =
    highest !== undefined &&
    (packages[0].changelogs[0]?.current?.version === highest || (all.get(highest)?.day ?? '') > (days[0] ?? '9'));
  const above = new Set(isVouched ? [] : shipped);
  return [...all.keys()].filter(
    (it) => isRelease(it) && (above.has(it) || (highest !== undefined && lte(it, highest))),
  );
}

/** The declarations whose moves may be the group's. There is only one, unless they disagree and no tag tells which. */
function leadsOf({ packages, isMember }: Seed, members: readonly Package[], last: string | undefined): Place[] {
  const own = declarationsOf(packages).filter(({ version }) => isVersion(version));
  const theirs = own.length > 0 || isMember ? [] : declarationsOf(publicOf(members));
  const lead = leadOf(packages);
  const tagged = [...(lead ? [lead] : []), ...own, ...theirs].find(
    ({ version = '' }) => withoutBuild(version) === last,
  );
  if (tagged) return [tagged];
  const shared = unique(theirs.map(({ version }) => version)).length === 1 ? theirs.slice(0, 1) : [];
  return [
    ...new Map([...shared, ...own.toReversed(), ...(lead ? [lead] : [])].map((it) => [it.version, it])).values(),
  ].reverse();
}

/** With no declaration to follow, the tags show the moves. */
const movesFromTags = (tagged: readonly string[], { all }: ReleaseTags): PastMove[] =>
  tagged.slice(0, RECENT).flatMap((to, index) => {
    const [tag, from] = [all.get(to), tagged[index + 1]];
    return tag
      ? { id: tag.commit, parent: tag.parent, day: tag.day, subject: tag.subject, from, to, written: { from, to } }
      : [];
  });

/** The last few releases, and the two around the last minor one, as only they show where `1.2` is written. */
function stopsOf(releases: readonly string[], { all }: ReleaseTags, moves: readonly PastMove[]): Stop[] {
  const known = releases.flatMap((release): Stop[] => {
    const tag = all.get(release);
    const move = moves.find(({ to, id }) => withoutBuild(to) === release && id !== '');
    const commit = tag?.commit ?? move?.id;
    return commit === undefined ? [] : [{ release, commit, day: (tag ?? move)?.day ?? '' }];
  });
  const minor = known.findIndex(({ release }) => release.endsWith('.0'));
  return known.filter((_, index) => index < RECENT || index === minor || index === minor + 1);
}

function timelineOf(seed: Seed, tags: ReleaseTags, tagged: readonly string[], own: PastMove[] | undefined): Timeline {
  const moves = own ?? movesFromTags(tagged, tags);
  // The commits that moved the declaration stand in for tags that are missing below the first, or altogether.
  const passed = moves.filter(({ id }) => id !== '').flatMap(({ from, to }) => [to, from ?? ''].map(withoutBuild));
  const isPast = (it: string): boolean =>
    isRelease(it) && (tagged[0] === undefined || lte(it, tagged.at(-1) ?? it) || it === passed[0]);
  const standIns = moves.some(({ from, id }) => from !== undefined && id !== '') ? passed.filter(isPast) : [];
  const counted = unique([...tagged, ...standIns]).sort(descending);
  const logged = seed.packages[0].changelogs.flatMap(({ log }) =>
    log.releases.slice(0, RECENT).flatMap((it) => it.versions),
  );
  const older = logged
    .map(meaningOf)
    .filter((it) => isRelease(it) && (counted[0] === undefined || lte(it, counted.at(-1) ?? it)));
  const shifts = unique([moves[0], moves.find(({ to, id }) => isRelease(to) && id !== '')]);
  return {
    seed,
    tags,
    moves,
    releases: counted.length > 0 ? unique([...counted, ...older]).sort(descending) : [],
    stops: stopsOf(counted, tags, moves),
    shifts: shifts.filter((move): move is PastMove => move?.from !== undefined),
  };
}

const newestMove = (moves: readonly PastMove[]): string => moves.find(({ from }) => from !== undefined)?.day ?? '';

/** A timeline for each seed, from one reading of the log. */
export async function timelinesOf(
  rows: readonly { seed: Seed; tags: ReleaseTags }[],
  members: readonly Package[],
  { root }: Repository,
): Promise<Timeline[]> {
  const plans = rows.map(({ seed, tags }) => {
    const tagged = taggedOf(seed, tags);
    return { seed, tags, tagged, leads: leadsOf(seed, members, tagged[0]) };
  });
  // Enough tags spare git the walk to the start of history.
  const [only] = plans.length === 1 ? plans : [];
  const bound = only && only.tagged.length >= RECENT ? only.tags.all.get(only.tagged[2] ?? '')?.commit : undefined;
  const leads = plans.flatMap((it) => it.leads);
  const found = await movesOf(root, leads, bound ? [`^${bound}`] : []);
  const movesBy = new Map(leads.map((lead, index) => [lead, found[index] ?? []]));
  return plans.map(({ seed, tags, tagged, leads: own }) => {
    const [moves] = own
      .map((lead) => movesBy.get(lead) ?? [])
      .sort((a, b) => newestFirst(newestMove(a), newestMove(b)));
    return timelineOf(seed, tags, tagged, moves?.length === 0 && tagged.length > 0 ? undefined : moves);
  });
}
