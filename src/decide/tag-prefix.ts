import type { Package, Selection } from '../discover/package.ts';
import { unique } from '../lists.ts';
import { isSamePath } from '../text/paths.ts';
import { descending, gt, lte } from '../version/compare.ts';
import { decompose, isRelease, isVersion } from '../version/parts.ts';
import { isShort } from '../version/spellings.ts';
import { leadingDeclaration, versionOf } from './lead.ts';
import { firstPrefix, isBare, type TaggedRepository, tagsNaming, type VersionTag, versionTags } from './tag-names.ts';

/** Finds what comes before the version in a group's tags: `v`, `lamp-` or nothing. */

/** The prefix that git's tags show. */
export interface FoundPrefix {
  prefix: string;
  /** Whether the tags with that prefix are this package's. `v1.2.0` may be the root's, and not a subfolder's. */
  isOwn: boolean;
  /** The tags that are the package's whatever its prefix is today. */
  others: VersionTag[];
}

// So many tags are a habit, and no mistake.
export const SEVERAL_TAGS = 4;

/** Among some tags: the bare prefix, else one that names the package, else the only one that there is. */
function likeliestPrefix(tags: readonly VersionTag[], naming: readonly VersionTag[]): string | undefined {
  const prefixes = unique(tags.map(({ prefix }) => prefix));
  // `manual-4.0` alone is no release.
  const only = prefixes.length === 1 && tags.some(({ written }) => !isShort(written)) ? prefixes[0] : undefined;
  return prefixes.find(isBare) ?? tags.find((tag) => naming.includes(tag))?.prefix ?? only;
}

/**
 * A prefix that has taken over from the bare one, or from the package's name, and carries its count on: `v1.1.0`,
 * `release-1.2.0`, `release-1.3.0`.
 */
function succeedingPrefix(tags: readonly VersionTag[], naming: readonly VersionTag[]): string | undefined {
  const [newest] = tags;
  const former = tags.find(({ prefix }) => isBare(prefix)) ?? naming[0];
  if (!newest || !former || newest.prefix.includes('/') || lte(newest.version, former.version)) return undefined;
  const isAlike = ({ prefix }: VersionTag): boolean => prefix === newest.prefix;
  // `wick-v7.0.0` after `v1.2.0` is another thing's, unless `wick` is the project's name or all its last tags are such.
  const isNext = decompose(newest.version).major <= decompose(former.version).major + 1;
  const isOurs = tags.filter(isAlike).length > 1 && (isNext || naming.includes(newest));
  const isHabit = tags.slice(0, tags.indexOf(former)).filter(isAlike).length >= SEVERAL_TAGS;
  return isOurs || isHabit ? newest.prefix : undefined;
}

/** The prefix of the last two releases, where a stray tag has followed them or a newer pre-release has another. */
function prefixOfLastTwo(tags: readonly VersionTag[]): string | undefined {
  const [last, before] = tags
    .filter(({ version, isAncestor }) => isAncestor && isRelease(version))
    .sort((a, b) => descending(a.version, b.version));
  return last && before && last.prefix === before.prefix && isBare(last.prefix) ? last.prefix : undefined;
}

/** The tags that are members' own. A root is released under the name of its one published member, or of the one heir that has tags. */
function tagsOfMembers(members: readonly Package[], repository: TaggedRepository): Set<VersionTag> {
  const published = members.filter(({ isPrivate }) => !isPrivate);
  const [first, second] = published.filter((member) => tagsNaming(member, repository).length > 0);
  const areRoots = published.length < 2 || (first !== undefined && !second && versionOf(first) === undefined);
  return new Set(areRoots ? [] : published.flatMap((member) => tagsNaming(member, repository)));
}

const bareTags = ({ tags }: TaggedRepository): VersionTag[] =>
  versionTags(tags).all.filter(({ prefix }) => isBare(prefix));

/** The version that a group's files state, in a declaration or else in a changelog. */
const statedVersion = ({ packages }: Selection): string | undefined =>
  leadingDeclaration(packages)?.version ?? packages[0].changelogs[0]?.current?.version;

/** The tags for the stated version, unless only a changelog states that, and was given up several tags ago. */
function tagsOfStated(selection: Selection, tags: readonly VersionTag[]): VersionTag[] {
  const stated = statedVersion(selection) ?? '';
  if (!isVersion(stated)) return [];
  const later = tags.filter(({ version, isAncestor }) => isAncestor && gt(version, stated));
  const isStale = !leadingDeclaration(selection.packages) && later.length >= SEVERAL_TAGS;
  return isStale ? [] : tags.filter(({ version }) => version === stated);
}

/** At the top of the repository, any tag that is no member's may be the group's. */
function prefixAtTop(selection: Selection, members: readonly Package[], repository: TaggedRepository): FoundPrefix {
  const naming = tagsNaming(selection.packages[0], repository);
  const theirs = tagsOfMembers(members, repository);
  const own = versionTags(repository.tags).all.filter((tag) => naming.includes(tag) || !theirs.has(tag));
  const prefix =
    likeliestPrefix(tagsOfStated(selection, own), naming) ??
    succeedingPrefix(own, naming) ??
    prefixOfLastTwo(own) ??
    likeliestPrefix(own, naming) ??
    'v';
  return { prefix, others: [...naming, ...(selection.isMember ? [] : bareTags(repository))], isOwn: true };
}

/** In a subfolder, a tag has to name the package. `v1.2.0` is its own only if it is no member, and is at 1.2.0. */
function prefixInFolder(selection: Selection, members: readonly Package[], repository: TaggedRepository): FoundPrefix {
  const [first] = selection.packages;
  const naming = tagsNaming(first, repository);
  const candidates = [...naming, ...(selection.isMember ? [] : bareTags(repository))];
  const stated = statedVersion(selection);
  const ofStated = candidates.find(({ version }) => version === stated);
  const prefix =
    (ofStated ?? candidates[0])?.prefix ?? (selection.isMember ? firstPrefix(first, members, repository) : 'v');
  return { prefix, others: naming, isOwn: !isBare(prefix) || ofStated !== undefined };
}

export function findPrefix(
  selection: Selection,
  members: readonly Package[],
  repository: TaggedRepository,
): FoundPrefix {
  const isAtTop = isSamePath(repository.root, selection.packages[0].folder);
  return (isAtTop ? prefixAtTop : prefixInFolder)(selection, members, repository);
}
