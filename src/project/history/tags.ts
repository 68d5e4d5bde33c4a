import { basename } from 'node:path';
import type { Repository, Tag } from '../../git/repository.ts';
import { groupBy, memoize, unique, usual } from '../../lists.ts';
import { isSamePath, pathFrom } from '../../text/paths.ts';
import { compare, gt } from '../../version/compare.ts';
import { decompose, isRelease, isVersion, withoutBuild } from '../../version/parts.ts';
import { readSpelled, spellLike } from '../../version/spellings.ts';
import { leadOf } from '../agreement.ts';
import { changelogModule } from '../changelogs.ts';
import { changelogsOf, type Group, type Package, type Project } from '../project.ts';

/** A group's own tags, among all that the repository has. */
export interface ReleaseTags {
  /** Their name, with `{version}` in it. */
  template: string;
  nameOf(version: string): string;
  find(version: string): Tag | undefined;
  /** The versions that have a tag, the highest first. */
  versions: string[];
  /** Those whose tags are among HEAD's ancestors. */
  ancestors(): Promise<string[]>;
  /** A pre-release as a tag spells it, where that is not SemVer. */
  example: string | undefined;
}

interface VersionTag extends Tag {
  prefix: string;
  written: string;
  version: string;
}

function readTag(tag: Tag): VersionTag[] {
  const [, prefix = '', written = ''] = /^(.*?(?<![\d.]|\d_))(\d+([._])\d+\3\d.*)$/.exec(tag.name) ?? [];
  const version = readSpelled(written.replace(/^(\d+)_(\d+)_/, '$1.$2.'));
  return version === undefined ? [] : [{ ...tag, prefix, written, version }];
}

const indexOf = memoize((repository: Repository) => {
  const all = repository.tags.flatMap(readTag);
  return {
    all,
    byPrefix: groupBy(all, ({ prefix }) => prefix),
    byStem: groupBy(all, ({ prefix }) => stemOf(prefix).split('/').at(-1)),
  };
});

const isBare = (prefix: string): boolean => /^v?$/i.test(prefix);
const stemOf = (prefix: string): string => prefix.replace(/[-_@/]v?$/i, '').toLowerCase();

/** What a package may be called in a tag, the fullest first. Each kind of name keeps its index, even where it is empty. */
const namesOf = (it: Package, root: string): string[] => [
  it.name,
  pathFrom(root, it.folder),
  it.name.split('/').at(-1) ?? '',
  basename(it.folder),
];

/** The tags that name a package. Of `@a/core` and `@b/core`, each has only its own. */
function tagsNaming(it: Package, repository: Repository): VersionTag[] {
  const names = unique(namesOf(it, repository.root))
    .filter(Boolean)
    .map((name) => name.toLowerCase());
  const near = unique(names.flatMap((name) => indexOf(repository).byStem.get(name.split('/').at(-1)) ?? []));
  return near.filter(({ prefix }) => names.includes(stemOf(prefix)) || !/^@/.test(prefix) || !it.name.startsWith('@'));
}

/** How the other members' tags are made of their names: which of `namesOf`, and what follows it. */
const siblingsHabit = memoize(async (project: Project) => {
  const repository = await project.repository();
  if (!repository) return undefined;
  const habits = project.members.flatMap((it) => {
    const [tag] = tagsNaming(it, repository);
    const index = namesOf(it, repository.root).findIndex((name) => tag && name.toLowerCase() === stemOf(tag.prefix));
    return tag && index >= 0 ? `${index}${tag.prefix.slice(stemOf(tag.prefix).length)}` : [];
  });
  return usual(habits);
});

async function memberPrefix(it: Package, root: string, project: Project): Promise<string> {
  const habit = await siblingsHabit(project);
  if (habit !== undefined) return namesOf(it, root)[Number(habit[0])] + habit.slice(1);
  return it.name + (it.manifests.some(({ file }) => basename(file.path) === 'package.json') ? '@' : '-v');
}

/** The prefix of a root's tags. Another kind of tag takes over from the bare ones only where it carries their count on. */
function rootPrefix(
  all: VersionTag[],
  named: VersionTag[],
  current: string | undefined,
  isMembers: (tag: VersionTag) => boolean,
): string | undefined {
  const pick = (pool: VersionTag[]): string | undefined => {
    const prefixes = unique(pool.map(({ prefix }) => prefix));
    return (
      prefixes.find(isBare) ??
      pool.find((tag) => named.includes(tag))?.prefix ??
      (prefixes.length === 1 ? prefixes[0] : undefined)
    );
  };
  const own = all.filter((tag) => named.includes(tag) || !isMembers(tag));
  const [newest, bare] = [own[0], own.find(({ prefix }) => isBare(prefix))];
  const carriesOn =
    newest &&
    bare &&
    gt(newest.version, bare.version) &&
    decompose(newest.version).major <= decompose(bare.version).major + 1 &&
    !newest.prefix.includes('/');
  const isFamily = own.filter(({ prefix }) => prefix === newest?.prefix).length > 1;
  return pick(own.filter(({ version }) => version === current)) ?? (carriesOn && isFamily ? newest.prefix : pick(own));
}

async function templateFromLinks(group: Pick<Group, 'packages'>): Promise<string | undefined> {
  for (const { log } of changelogsOf({ packages: [group.packages[0]] })) {
    const { tagFromLinks, decodeTag } = await changelogModule();
    const linked = tagFromLinks(log, '{version}');
    if (linked?.includes('{version}')) return decodeTag(linked);
  }
  return undefined;
}

/** The name is the user's, else that of the changelog's links, else that of git's tags. */
export async function tagsFor(group: Pick<Group, 'packages' | 'isMember'>, project: Project): Promise<ReleaseTags> {
  const [first] = group.packages;
  const repository = await project.repository();
  const root = repository?.root ?? project.folder;
  const current = leadOf(group.packages)?.version ?? first.changelogs[0]?.current?.version;
  const isRoot = isSamePath(first.folder, root);
  const { all, byPrefix } = repository ? indexOf(repository) : { all: [], byPrefix: new Map<string, VersionTag[]>() };
  const named = repository ? tagsNaming(first, repository) : [];
  const bare = group.isMember ? [] : all.filter(({ prefix }) => isBare(prefix));

  const others = isRoot && repository ? project.members.filter((it) => !it.isPrivate) : [];
  const members = new Set(others.length > 1 && repository ? others.flatMap((it) => tagsNaming(it, repository)) : []);
  const atCurrent = (pool: VersionTag[]) => pool.find(({ version }) => version === current);
  const found = isRoot
    ? rootPrefix(all, named, current, (tag) => members.has(tag))
    : (atCurrent(named) ?? atCurrent(bare) ?? named[0] ?? bare[0])?.prefix;
  const given = (group.isMember ? first.settings.tagName : undefined) ?? project.settings.tagName;
  const told = (project.tagName ?? given)?.replaceAll('{name}', () => first.name) ?? (await templateFromLinks(group));
  const template = told ?? `${found ?? (group.isMember ? await memberPrefix(first, root, project) : 'v')}{version}`;

  const [prefix = '', suffix = ''] = template.split('{version}');
  const fitting = (byPrefix.get(prefix) ?? []).flatMap((tag) => {
    const version = suffix === '' ? tag.version : tag.written.endsWith(suffix) && tag.written.slice(0, -suffix.length);
    return version && isVersion(version) ? { ...tag, version } : [];
  });
  // In a subfolder, the bare tags are the root's unless one is of this version.
  const isOwn = isRoot || told !== undefined || !isBare(prefix) || atCurrent(fitting) !== undefined;
  const own = [...(isOwn ? fitting : []), ...named, ...(isRoot ? bare : [])];
  const byVersion = groupBy(own, ({ version }) => withoutBuild(version));
  const versions = [...byVersion.keys()].sort((a, b) => compare(b, a));
  const example = fitting.find(({ version }) => !isRelease(version))?.written;
  const isUnderscored = told === undefined && /^\d+_/.test(fitting[0]?.written ?? '');
  return {
    template,
    versions,
    example: example !== undefined && !isVersion(example) ? example : undefined,
    nameOf: (version) =>
      template.replaceAll(
        '{version}',
        isUnderscored ? version.replaceAll('.', '_') : told ? version : spellLike(version, example),
      ),
    find: (version) => byVersion.get(withoutBuild(version))?.[0],
    async ancestors() {
      const merged = versions.length > 0 ? await repository?.ancestorTags() : undefined;
      return versions.filter((version) => byVersion.get(version)?.some(({ name }) => merged?.has(name)));
    },
  };
}
