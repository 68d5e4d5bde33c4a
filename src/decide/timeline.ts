import { type Discovery, declarationsOf, type Package, type Selection } from '../discover/package.ts';
import type { Place } from '../ecosystems/ecosystem.ts';
import type { Tag } from '../git/repository.ts';
import { firstOfEach, memoize, newestFirst, unique } from '../lists.ts';
import { bumpRelease, versionsAfter } from '../version/bump.ts';
import { descending, lte } from '../version/compare.ts';
import { isPrerelease, isRelease, isVersion, withoutBuild } from '../version/parts.ts';
import { meaningOf } from '../version/spellings.ts';
import type { DeclarationLog } from './evidence.ts';
import { leadingDeclaration, publicPackages } from './lead.ts';
import { isCommitted, movesOf, type PastMove } from './moves.ts';
import type { TaggedRepository } from './tag-names.ts';
import { type ReleaseTags, releaseTags } from './tags.ts';

/** Says which releases a group has made, and at which commits its files are to be looked at. */

/** A final release, and the commit that has its files. */
export interface PastRelease {
  release: string;
  commit: string;
  day: string;
}

/** Lists have the newest first. */
export interface Timeline {
  selection: Selection;
  tags: ReleaseTags;
  moves: PastMove[];
  /** Its final releases, as far as they are known. */
  releases: string[];
  /** Those at which a line's trail is taken. */
  recent: PastRelease[];
  /** The last move, and the last one to a final release. */
  lastMoves: PastMove[];
}

/** What a timeline is made from, before the log is read. */
export interface TaggedSelection extends Pick<Timeline, 'selection' | 'tags'> {
  /** The tagged final releases that lead up to today's files. */
  tagged: string[];
  /** The declarations whose moves may be the group's. */
  followed: Place[];
}

export const RECENT = 5;

function taggedReleases({ packages }: Selection, { all, shipped }: ReleaseTags): string[] {
  const declared = declarationsOf(packages).flatMap(({ version = '' }) =>
    isVersion(version) ? withoutBuild(version) : [],
  );
  const [highest] = declared.sort(descending);
  const finals = [...all.keys()].filter(isRelease);
  if (highest === undefined) return finals.filter((version) => shipped.includes(version));
  // A stray `v9.0.0` counts for nothing against files that agree with their changelog, or that were tagged after it.
  const isLogged = packages[0].changelogs[0]?.current?.version === highest;
  const [own, top] = [all.get(highest), all.get(shipped[0] ?? '')];
  const isTaggedLater = own !== undefined && top !== undefined && own.day > top.day;
  const higher = new Set(isLogged || isTaggedLater ? [] : shipped);
  return finals.filter((version) => lte(version, highest) || higher.has(version));
}

/** There is only one, unless the declarations disagree and no tag tells which is right. */
function declarationsToFollow(
  { packages, isMember }: Selection,
  members: readonly Package[],
  lastTagged: string | undefined,
): Place[] {
  const own = declarationsOf(packages).filter(({ version }) => isVersion(version));
  // A root with no version goes by its members.
  const theirs = own.length > 0 || isMember ? [] : declarationsOf(publicPackages(members));
  const candidates = [leadingDeclaration(packages) ?? [], own].flat();
  const tagged = [...candidates, ...theirs].find(({ version = '' }) => withoutBuild(version) === lastTagged);
  if (tagged) return [tagged];
  const shared = unique(theirs.map(({ version }) => version)).length === 1 ? theirs.slice(0, 1) : [];
  return firstOfEach([...candidates, ...shared], ({ version }) => version);
}

export function withTags(
  selection: Selection,
  discovery: Pick<Discovery, 'members' | 'settings'>,
  repository: TaggedRepository,
  tagName?: string,
): TaggedSelection {
  const tags = releaseTags(selection, discovery, repository, tagName);
  const tagged = taggedReleases(selection, tags);
  return { selection, tags, tagged, followed: declarationsToFollow(selection, discovery.members, tagged[0]) };
}

/** With no declaration to follow, the tags show the moves. */
function movesFromTags({ tagged, tags }: TaggedSelection): PastMove[] {
  return tagged.slice(0, RECENT).map((to, index) => {
    const { commit, parent, day, subject } = tags.all.get(to) as Tag;
    const from = tagged[index + 1];
    return { id: commit, parent, day, subject, from, to, written: { from, to } };
  });
}

const hasPredecessor = ({ from }: PastMove): boolean => from !== undefined;

/** Of declarations that disagree, the one that moved last is the live one. */
function groupMoves(tagged: TaggedSelection, log: DeclarationLog, root: string): PastMove[] {
  const lastDay = (moves: readonly PastMove[]): string => moves.find(hasPredecessor)?.day ?? '';
  const [moves = []] = tagged.followed
    .map((place) => movesOf(place, log, root))
    .sort((a, b) => newestFirst(lastDay(a), lastDay(b)));
  return moves.length > 0 ? moves : movesFromTags(tagged);
}

/** The tagged releases. The commits that moved the declaration stand in for older tags that are missing, and for the newest. */
function releasesInGit(tagged: readonly string[], moves: readonly PastMove[]): string[] {
  const committed = moves.filter(isCommitted);
  if (!committed.some(hasPredecessor)) return [...tagged];
  const passed = committed.flatMap(({ from = '', to }) => [to, from].map(withoutBuild));
  const oldest = tagged.at(-1);
  const standsIn = (version: string): boolean => oldest === undefined || lte(version, oldest) || version === passed[0];
  return unique([...tagged, ...passed.filter(isRelease).filter(standsIn)]).sort(descending);
}

/** The releases that only the changelog knows, from before those that git does. */
function olderLogged({ packages }: Selection, oldest: string | undefined): string[] {
  const logged = packages[0].changelogs.flatMap(({ log }) =>
    log.releases.slice(0, RECENT).flatMap(({ versions }) => versions),
  );
  return logged.map(meaningOf).filter((version) => oldest !== undefined && isRelease(version) && lte(version, oldest));
}

/** The last few releases, and the two around the last minor one, as only they show where `1.2` is written. */
function recentReleases(releases: readonly string[], { all }: ReleaseTags, moves: readonly PastMove[]): PastRelease[] {
  const known = releases.flatMap((release): PastRelease[] => {
    const tag = all.get(release);
    if (tag) return [{ release, commit: tag.commit, day: tag.day }];
    const move = moves.filter(isCommitted).find(({ to }) => withoutBuild(to) === release);
    return move ? [{ release, commit: move.id, day: move.day }] : [];
  });
  const minor = known.findIndex(({ release }) => release.endsWith('.0'));
  return known.filter((_, index) => index < RECENT || index === minor || index === minor + 1);
}

/** With no log, nothing but the tags is known. */
export function timelineOf(tagged: TaggedSelection, log: DeclarationLog | undefined, root: string): Timeline {
  const { selection, tags } = tagged;
  if (!log) return { selection, tags, moves: [], releases: [], recent: [], lastMoves: [] };
  const moves = groupMoves(tagged, log, root);
  const inGit = releasesInGit(tagged.tagged, moves);
  const lastFinal = moves.filter(isCommitted).find(({ to }) => isRelease(to));
  return {
    selection,
    tags,
    moves,
    releases: unique([...inGit, ...olderLogged(selection, inGit.at(-1))]).sort(descending),
    recent: recentReleases(inGit, tags, moves),
    lastMoves: unique([moves[0] ?? [], lastFinal ?? []].flat()).filter(hasPredecessor),
  };
}

/** The numbers of the versions that a group's lines may hold, with no labels. */
export const knownVersions = memoize(({ selection, tags, recent, releases, moves }: Timeline): string[] => {
  const declared = declarationsOf(selection.packages).map(({ version }) => version);
  const all = [
    ...declared,
    moves[0]?.to,
    moves[0]?.from,
    ...recent.map(({ release }) => release),
    ...releases.slice(0, 3),
    // With no declaration, only the tag shows a pre-release that a line may hold.
    ...tags.shipped.slice(0, 1).filter(isPrerelease),
  ];
  return unique(all.flatMap((version = '') => (isVersion(version) ? bumpRelease(version) : [])));
});

/** The versions that may come next, which a line may hold already. */
export const nextVersions = memoize((timeline: Timeline): string[] => {
  const [last] = [...timeline.releases, ...knownVersions(timeline)];
  return last === undefined ? [] : versionsAfter(last);
});

/** The commits that a timeline looks at, each with its day. */
export const commitsToRead = ({ recent, lastMoves }: Timeline): { commit: string; day: string }[] => [
  ...lastMoves.flatMap(({ id, parent, day }) => [id, parent].flatMap((commit) => (commit ? { commit, day } : []))),
  ...recent,
];
