import { tagFromLinks } from '../changelog/edit/links.ts';
import { findVersion } from '../changelog/model/history.ts';
import { rankOf } from '../changelog/style/title.ts';
import { decodeTag } from '../changelog/style/urls.ts';
import type { Discovery, Package, Selection } from '../discover/package.ts';
import type { Tag } from '../git/repository.ts';
import { groupBy, unique } from '../lists.ts';
import { isSamePath, pathFrom } from '../text/paths.ts';
import { fill } from '../text/template.ts';
import { descending, gt, lte } from '../version/compare.ts';
import { type Manner, mannerOf } from '../version/manner.ts';
import { decompose, isRelease, isVersion, withoutBuild } from '../version/parts.ts';
import { isShort } from '../version/spellings.ts';
import { leadingDeclaration, publicPackages, versionOf } from './lead.ts';
import {
  firstPrefix,
  isBare,
  readTag,
  type TaggedRepository,
  tagsNaming,
  type VersionTag,
  versionTags,
} from './tag-names.ts';

/** Tells a group's own tags among all that the repository has. */

export interface ReleaseTags {
  /** Their name, with `{version}` in it. */
  template: string;
  /** By version, the highest first. */
  all: Map<string, Tag>;
  /** The versions that were released on this line of history. */
  shipped: string[];
  /** The name of the newest release's tag, if its version is in no spelling that can be read, as `2031.02.19` is. */
  unreadable?: string | undefined;
  /** Whether the repository's newest tag is one of them. */
  isNewest: boolean;
  manner: Manner;
  /** The members that had a tag of their own at their last release, and so get one when they are released in step. */
  beside: { folder: string; template: string }[];
}

/** The prefix that git's tags show. */
interface FoundPrefix {
  prefix: string;
  /** Whether the tags with that prefix are this package's. `v1.2.0` may be the root's, and not a subfolder's. */
  isOwn: boolean;
  /** The tags that are the package's whatever its prefix is today. */
  others: VersionTag[];
}

const SEVERAL_TAGS = 4;

/** Among some tags: the bare prefix, else one that names the package, else the only one that there is. */
function likeliestPrefix(tags: readonly VersionTag[], naming: readonly VersionTag[]): string | undefined {
  const prefixes = unique(tags.map(({ prefix }) => prefix));
  // `manual-4.0` alone is no release.
  const only = prefixes.length === 1 && tags.some(({ written }) => !isShort(written)) ? prefixes[0] : undefined;
  return prefixes.find(isBare) ?? tags.find((tag) => naming.includes(tag))?.prefix ?? only;
}

/** A prefix that has taken over from the bare one and carries its count on: `v1.1.0`, `release-1.2.0`, `release-1.3.0`. */
function succeedingPrefix(tags: readonly VersionTag[], naming: readonly VersionTag[]): string | undefined {
  const [newest, bare] = [tags[0], tags.find(({ prefix }) => isBare(prefix))];
  if (!newest || !bare || newest.prefix.includes('/') || lte(newest.version, bare.version)) return undefined;
  // `wick-v7.0.0` after `v1.2.0` is another thing's, unless `wick` is the project's name or all its last tags are such.
  const isNext = decompose(newest.version).major <= decompose(bare.version).major + 1;
  const sinceBare = tags.slice(0, tags.indexOf(bare)).filter(({ prefix }) => prefix === newest.prefix);
  const count = tags.filter(({ prefix }) => prefix === newest.prefix).length;
  return (count > 1 && (isNext || naming.includes(newest))) || sinceBare.length >= SEVERAL_TAGS
    ? newest.prefix
    : undefined;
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

function findPrefix(
  { packages, isMember }: Selection,
  members: readonly Package[],
  repository: TaggedRepository,
): FoundPrefix {
  const [first] = packages;
  const current = leadingDeclaration(packages)?.version ?? first.changelogs[0]?.current?.version;
  const isCurrent = ({ version }: VersionTag): boolean => version === current;
  const { all } = versionTags(repository.tags);
  const naming = tagsNaming(first, repository);
  const bare = isMember ? [] : all.filter(({ prefix }) => isBare(prefix));
  if (isSamePath(repository.root, first.folder)) {
    const theirs = tagsOfMembers(members, repository);
    const own = all.filter((tag) => naming.includes(tag) || !theirs.has(tag));
    // A changelog that was given up states a version of long ago.
    const isStale =
      isVersion(current) &&
      own.filter(({ version, isAncestor }) => isAncestor && gt(version, current ?? '')).length >= SEVERAL_TAGS;
    const prefix =
      (isStale && !leadingDeclaration(packages) ? undefined : likeliestPrefix(own.filter(isCurrent), naming)) ??
      succeedingPrefix(own, naming) ??
      prefixOfLastTwo(own) ??
      likeliestPrefix(own, naming);
    return { prefix: prefix ?? 'v', others: [...naming, ...bare], isOwn: true };
  }
  const candidates = [...naming, ...bare];
  const tagged = candidates.find(isCurrent);
  const prefix = (tagged ?? candidates[0])?.prefix ?? (isMember ? firstPrefix(first, members, repository) : 'v');
  return { prefix, others: naming, isOwn: !isBare(prefix) || tagged !== undefined };
}

/** The name that a changelog's links give the tags: `…/compare/v1.1.0...v1.2.0` → `v{version}`. */
function linkedTemplate({ changelogs }: Package): string | undefined {
  const linked = changelogs.map(({ log }) => tagFromLinks(log, '{version}')).find((tag) => tag?.includes('{version}'));
  return linked && decodeTag(linked);
}

function tagsMatching(template: string, { tags }: TaggedRepository): VersionTag[] {
  const [prefix = '', suffix = ''] = template.split('{version}');
  const starting = versionTags(tags).byPrefix.get(prefix) ?? [];
  if (suffix === '') return starting;
  const ending = starting.filter(({ written }) => written.endsWith(suffix));
  return ending
    .map((tag) => ({ ...tag, version: tag.written.slice(0, -suffix.length) }))
    .filter(({ version }) => isVersion(version));
}

/** A name that is given or linked has `{version}` for SemVer's dots and labels. */
function mannerOfTags(tags: readonly VersionTag[], isGiven: boolean): Manner {
  const manner = mannerOf(tags.map(({ written }) => written));
  return isGiven ? { ...manner, example: undefined, hasUnderscores: false } : manner;
}

/** The members that have a tag of their own for their version. One that inherits it has the root's. */
function membersTags(root: Package, members: readonly Package[], repository: TaggedRepository): ReleaseTags['beside'] {
  return members.flatMap((member) => {
    const current = versionOf(member) ?? versionOf(root);
    const tag = tagsNaming(member, repository).find(({ version }) => version === current);
    return tag ? { folder: member.folder, template: `${tag.prefix}{version}` } : [];
  });
}

/** Where packages share a version and have no tag in common, the first one's stands for them all. */
function templateInStep(beside: ReleaseTags['beside'], members: readonly Package[], root: Package): string | undefined {
  const versions = unique([root, ...publicPackages(members)].flatMap((own) => versionOf(own) ?? []));
  return versions.length === 1 ? beside[0]?.template : undefined;
}

/** The newest tag of this name, if its version cannot be read and is above all that can. */
function unreadableTag(template: string, own: readonly VersionTag[], { tags }: TaggedRepository): string | undefined {
  const [prefix = ''] = template.split('{version}');
  const newest = tags.find(
    ({ name, isAncestor }) => isAncestor && name.startsWith(prefix) && /^\d+\.\d/.test(name.slice(prefix.length)),
  );
  const rank = newest && !readTag(newest) ? rankOf(newest.name.slice(prefix.length)) : undefined;
  if (!newest || rank === undefined) return undefined;
  const isBelow = ({ version, commit }: VersionTag): boolean => commit !== newest.commit && gt(rank, version);
  return own.filter(({ isAncestor }) => isAncestor).every(isBelow) ? newest.name : undefined;
}

/** The name that the links give, unless git's tags show that the last releases had another. */
function trustedLinks(own: Package, found: FoundPrefix, repository: TaggedRepository): string | undefined {
  const linked = linkedTemplate(own);
  const versionsLike = (template: string): string[] =>
    tagsMatching(template, repository)
      .filter(({ isAncestor }) => isAncestor)
      .map(({ version }) => version)
      .sort(descending);
  const [byLinks] = linked ? versionsLike(linked) : [];
  const later = versionsLike(`${found.prefix}{version}`).filter(
    (version) => found.isOwn && (!byLinks || gt(version, byLinks)),
  );
  const isLogged = own.changelogs.some(({ log }) => findVersion(log.releases, later[0] ?? '\n'));
  // A changelog that was given up has none of them.
  const isOutranked = isLogged || (byLinks !== undefined && later.length >= SEVERAL_TAGS);
  return isOutranked ? undefined : linked;
}

/** The name is the user's, else that of git's newest tags or the ecosystem's rule, else that of the changelog's links. */
export function releaseTags(
  selection: Selection,
  { members, settings }: Pick<Discovery, 'members' | 'settings'>,
  repository: TaggedRepository,
  tagName?: string,
): ReleaseTags {
  const [first] = selection.packages;
  const given = tagName ?? first.settings.tagName ?? settings.tagName;
  const isDeclared = leadingDeclaration(selection.packages) !== undefined;
  // Go finds the module in the folder `wick` only under `wick/v1.2.0`.
  const ruled = first.manifests
    .map(({ reading }) => reading.tags?.(pathFrom(repository.root, first.folder)))
    .find(Boolean);
  const rule = isDeclared && !ruled?.prefix ? undefined : ruled;
  const found = rule?.prefix
    ? { prefix: rule.prefix, others: [], isOwn: true }
    : findPrefix(selection, members, repository);
  const told = given === undefined ? trustedLinks(first, found, repository) : fill(given, { name: first.name });
  const beside = given === undefined && !selection.isMember ? membersTags(first, members, repository) : [];
  const shared = told ?? `${found.prefix}{version}`;
  const template = (tagsMatching(shared, repository).length === 0 && templateInStep(beside, members, first)) || shared;
  const matching = tagsMatching(template, repository);
  const own = [...(found.isOwn || told ? matching : []), ...found.others].filter(
    (tag) => rule?.owns(tag.name, tag.version) ?? true,
  );
  const byVersion = [...groupBy(own, ({ version }) => withoutBuild(version))].sort(([a], [b]) => descending(a, b));
  // Where no file holds the version, a release branch that left the default one has taken it further.
  const isShipped = (tag: Tag): boolean => tag.isAncestor || (!isDeclared && repository.isOnDefault && tag.isRelated);
  return {
    template,
    all: new Map(byVersion.map(([version, tags]) => [version, tags[0] as Tag])),
    shipped: byVersion.filter(([, tags]) => tags.some(isShipped)).map(([version]) => version),
    unreadable: unreadableTag(template, own, repository),
    isNewest: own.some(({ commit }) => commit === repository.tags[0]?.commit),
    manner: mannerOfTags(matching, told !== undefined),
    beside: beside.filter((member) => member.template !== template),
  };
}
