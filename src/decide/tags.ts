import { tagFromLinks } from '../changelog/edit/links.ts';
import { findVersion } from '../changelog/model/history.ts';
import { rankOf } from '../changelog/style/title.ts';
import { decodeTag } from '../changelog/style/urls.ts';
import type { Discovery, Package, Selection } from '../discover/package.ts';
import type { TagRule } from '../ecosystems/ecosystem.ts';
import type { Tag } from '../git/repository.ts';
import { groupBy, unique } from '../lists.ts';
import { pathFrom } from '../text/paths.ts';
import { fill } from '../text/template.ts';
import { descending, gt } from '../version/compare.ts';
import { type Manner, mannerOf } from '../version/manner.ts';
import { isVersion, withoutBuild } from '../version/parts.ts';
import { leadingDeclaration, publicPackages, versionOf } from './lead.ts';
import { readTag, type TaggedRepository, tagsNaming, type VersionTag, versionTags } from './tag-names.ts';
import { type FoundPrefix, findPrefix, SEVERAL_TAGS } from './tag-prefix.ts';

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
  const [first] = beside;
  // A member has none beside it. Without this, each of 2,000 members would read the versions of all.
  if (!first) return undefined;
  const versions = unique([root, ...publicPackages(members)].flatMap((own) => versionOf(own) ?? []));
  return versions.length === 1 ? first.template : undefined;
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

/** The ecosystem's rule on tags: Go finds the module in the folder `wick` only under `wick/v1.2.0`. */
function ecosystemRule({ packages }: Selection, root: string): TagRule | undefined {
  const [{ manifests, folder }] = packages;
  const rule = manifests.map(({ reading }) => reading.tags?.(pathFrom(root, folder))).find(Boolean);
  // A go.mod beside a package.json says nothing of the tags at the top.
  return rule?.prefix || !leadingDeclaration(packages) ? rule : undefined;
}

/** A group's tags by their versions, the highest first. */
function byVersions(
  tags: readonly VersionTag[],
  isShipped: (tag: Tag) => boolean,
): Pick<ReleaseTags, 'all' | 'shipped'> {
  const rows = [...groupBy(tags, ({ version }) => withoutBuild(version))].sort(([a], [b]) => descending(a, b));
  return {
    all: new Map(rows.map(([version, [newest]]) => [version, newest as Tag])),
    shipped: rows.filter(([, own]) => own.some(isShipped)).map(([version]) => version),
  };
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
  const rule = ecosystemRule(selection, repository.root);
  const found = rule?.prefix
    ? { prefix: rule.prefix, others: [], isOwn: true }
    : findPrefix(selection, members, repository);
  const told = given === undefined ? trustedLinks(first, found, repository) : fill(given, { name: first.name });
  const beside = given === undefined && !selection.isMember ? membersTags(first, members, repository) : [];
  const usual = told ?? `${found.prefix}{version}`;
  const isInUse = tagsMatching(usual, repository).length > 0;
  const template = isInUse ? usual : (templateInStep(beside, members, first) ?? usual);

  const matching = tagsMatching(template, repository);
  const candidates = found.isOwn || told ? [...matching, ...found.others] : found.others;
  const own = rule ? candidates.filter(({ name, version }) => rule.owns(name, version)) : candidates;
  // Where no file holds the version, a release branch that left the default one has taken it further.
  const countsBranches = !leadingDeclaration(selection.packages) && repository.isOnDefault;
  return {
    template,
    ...byVersions(own, ({ isAncestor, isRelated }) => isAncestor || (countsBranches && isRelated)),
    unreadable: unreadableTag(template, own, repository),
    isNewest: own.some(({ commit }) => commit === repository.tags[0]?.commit),
    manner: mannerOfTags(matching, told !== undefined),
    beside: beside.filter((member) => member.template !== template),
  };
}
