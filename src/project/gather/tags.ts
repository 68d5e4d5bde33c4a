import { basename } from 'node:path';
import { tagFromLinks } from '../../changelog/edit/links.ts';
import { decodeTag } from '../../changelog/style/urls.ts';
import type { Repository, Tag } from '../../git/repository.ts';
import { groupBy, memoize, unique, usual } from '../../lists.ts';
import { pathFrom } from '../../text/paths.ts';
import { fill } from '../../text/template.ts';
import { descending, gt } from '../../version/compare.ts';
import { decompose, isRelease, isVersion, withoutBuild } from '../../version/parts.ts';
import { isShort, meaningOf } from '../../version/spellings.ts';
import type { ReleaseTags } from '../evidence.ts';
import { leadOf } from '../lead.ts';
import type { Discovery, Package, Seed } from '../project.ts';

/** Tells a group's own tags among all that the repository has. */

interface VersionTag extends Tag {
  prefix: string;
  written: string;
  version: string;
}

// `v1.2.0`, `lamp-1.2.0rc1`, `LAMP_1_2_0` and `v1.2`.
const VERSION_TAG = /^(.*?(?<![\d.]|\d_))(\d+([._])\d+\3\d.*|\d{1,3}\.\d+)$/;
const isBare = (prefix: string): boolean => /^v?$/i.test(prefix);
const stemOf = (prefix: string): string => prefix.replace(/[-_@/]v?$/i, '').toLowerCase();
const lastPart = (name: string): string => name.split('/').at(-1) ?? '';

function readTag(tag: Tag): VersionTag[] {
  const [, prefix = '', written = ''] = VERSION_TAG.exec(tag.name) ?? [];
  const version = meaningOf(written.replace(/^(\d+)_(\d+)_/, '$1.$2.'));
  return isVersion(version) && !/^[\d.]+\.\d+\.\d+\.\d+$/.test(written) ? [{ ...tag, prefix, written, version }] : [];
}

const indexOf = memoize((tags: readonly Tag[]) => {
  const read = tags.flatMap(readTag);
  const full = read.filter(({ written }) => !isShort(written));
  const taken = new Set(full.flatMap(({ prefix, version, commit }) => [prefix + version, prefix + commit]));
  // A tag of two numbers beside one of three only floats after it.
  const all = read.filter(
    (it) => !isShort(it.written) || !(taken.has(it.prefix + it.version) || taken.has(it.prefix + it.commit)),
  );
  return {
    all,
    byPrefix: groupBy(all, ({ prefix }) => prefix),
    byStem: groupBy(all, ({ prefix }) => lastPart(stemOf(prefix))),
  };
});

type Tags = Pick<Repository, 'root' | 'tags' | 'isOnDefault'>;

/** What a package may be called in a tag, the fullest first. Each kind of name keeps its index, even where it is empty. */
function namesOf({ name, names, folder }: Package, { root }: Tags): string[] {
  const [own, path] = [names.includes(name) ? name : '', pathFrom(root, folder)];
  return [own, path, lastPart(own), basename(path)];
}

/** The tags that name a package. Of `@a/core` and `@b/core`, each has only its own. */
function tagsNaming(it: Package, repository: Tags): VersionTag[] {
  const names = unique(namesOf(it, repository).flatMap((name) => name.toLowerCase() || []));
  const near = unique(names.flatMap((name) => indexOf(repository.tags).byStem.get(lastPart(name)) ?? []));
  return near.filter(({ prefix }) => names.includes(stemOf(prefix)) || !/^@/.test(prefix) || !it.name.startsWith('@'));
}

/** How the members' tags are made of their names: which of `namesOf`, and what follows it. */
const habitOf = memoize((members: readonly Package[]) =>
  memoize((repository: Tags) => {
    const habits = members.flatMap((it) => {
      const prefix = tagsNaming(it, repository)[0]?.prefix ?? '\n';
      const index = namesOf(it, repository).findIndex((name) => name.toLowerCase() === stemOf(prefix) && name !== '');
      return index < 0 ? [] : `${index}${prefix.slice(stemOf(prefix).length)}`;
    });
    return usual(habits);
  }),
);

function firstPrefix(it: Package, members: readonly Package[], repository: Tags): string {
  const habit = habitOf(members)(repository);
  if (habit !== undefined) return namesOf(it, repository)[Number(habit[0])] + habit.slice(1);
  return it.name + (it.manifests.find(({ reading }) => reading.tagJoint)?.reading.tagJoint ?? '-v');
}

/** The prefix of a root's tags. Another kind of tag takes over from the bare ones only where it carries their count on. */
function rootPrefix(own: VersionTag[], named: VersionTag[], current: string | undefined): string | undefined {
  const pick = (pool: VersionTag[]): string | undefined => {
    const prefixes = unique(pool.map(({ prefix }) => prefix));
    const only = prefixes.length === 1 && pool.some(({ written }) => !isShort(written)) ? prefixes[0] : undefined;
    return prefixes.find(isBare) ?? pool.find((tag) => named.includes(tag))?.prefix ?? only;
  };
  const [newest, bare] = [own[0], own.find(({ prefix }) => isBare(prefix))];
  const carriesOn =
    newest &&
    bare &&
    gt(newest.version, bare.version) &&
    decompose(newest.version).major <= decompose(bare.version).major + 1 &&
    !newest.prefix.includes('/') &&
    own.filter(({ prefix }) => prefix === newest.prefix).length > 1;
  return pick(own.filter(({ version }) => version === current)) ?? (carriesOn ? newest.prefix : pick(own));
}

/** The prefix that git's tags show, and the tags that are the package's whatever its prefix. */
function findPrefix({ packages, isMember }: Seed, members: readonly Package[], repository: Tags) {
  const [first] = packages;
  const current = leadOf(packages)?.version ?? first.changelogs[0]?.current?.version;
  const { all } = indexOf(repository.tags);
  const named = tagsNaming(first, repository);
  const bare = isMember ? [] : all.filter(({ prefix }) => isBare(prefix));
  if (pathFrom(repository.root, first.folder) === '') {
    const others = members.filter(({ isPrivate }) => !isPrivate);
    const theirs = new Set(others.length > 1 ? others.flatMap((it) => tagsNaming(it, repository)) : []);
    const own = all.filter((tag) => named.includes(tag) || !theirs.has(tag));
    return { prefix: rootPrefix(own, named, current) ?? 'v', more: [...named, ...bare], isOwn: true };
  }
  const atCurrent = [...named, ...bare].find(({ version }) => version === current);
  const prefix =
    (atCurrent ?? named[0] ?? bare[0])?.prefix ?? (isMember ? firstPrefix(first, members, repository) : 'v');
  // In a subfolder, the bare tags are the root's unless one is of this version.
  return { prefix, more: named, isOwn: !isBare(prefix) || atCurrent !== undefined };
}

/** The name that the user or the changelog's links give the tags. */
function toldTemplate([first]: Seed['packages'], given: string | undefined): string | undefined {
  const linked = first.changelogs
    .map(({ log }) => tagFromLinks(log, '{version}'))
    .find((it) => it?.includes('{version}'));
  return given === undefined ? linked && decodeTag(linked) : fill(given, { name: first.name });
}

function fittingOf(template: string, repository: Tags): VersionTag[] {
  const [prefix = '', suffix = ''] = template.split('{version}');
  return (indexOf(repository.tags).byPrefix.get(prefix) ?? []).flatMap((tag) => {
    const version = suffix === '' ? tag.version : tag.written.endsWith(suffix) && tag.written.slice(0, -suffix.length);
    return version && isVersion(version) ? { ...tag, version } : [];
  });
}

function spellingOf(fitting: readonly VersionTag[], isGiven: boolean): ReleaseTags['spelling'] {
  const example = fitting.find(({ version }) => !isRelease(version))?.written;
  const lastMinor = fitting.find(({ version }) => /^\d+\.\d+\.0$/.test(version));
  return {
    example: isGiven || isVersion(example) ? undefined : example,
    hasUnderscores: !isGiven && /^\d+_/.test(fitting[0]?.written ?? ''),
    isShort: isShort(lastMinor?.written ?? ''),
  };
}

/** The name is the user's, else that of the changelog's links, else the ecosystem's rule, else that of git's tags. */
export function tagsOf(seed: Seed, { members, settings }: Discovery, repository: Tags, given?: string): ReleaseTags {
  const [first] = seed.packages;
  const told = toldTemplate(seed.packages, given ?? first.settings.tagName ?? settings.tagName);
  const folder = pathFrom(repository.root, first.folder);
  const isDeclared = leadOf(seed.packages) !== undefined;
  const rule = isDeclared ? undefined : first.manifests.map(({ reading }) => reading.tags?.(folder)).find(Boolean);
  const found = rule?.prefix ? { prefix: rule.prefix, more: [], isOwn: true } : findPrefix(seed, members, repository);
  const template = told ?? `${found.prefix}{version}`;
  const fitting = fittingOf(template, repository);
  const own = [...(found.isOwn || told ? fitting : []), ...found.more].filter(
    (tag) => rule?.owns(tag.name, tag.version) ?? true,
  );
  const byVersion = [...groupBy(own, ({ version }) => withoutBuild(version))].sort(([a], [b]) => descending(a, b));
  // Where no file holds the version, a release branch that left this one has taken it further.
  const isShipped = (tag: Tag): boolean => tag.isAncestor || (!isDeclared && repository.isOnDefault && tag.isRelated);
  return {
    template,
    all: new Map(byVersion.map(([version, tags]) => [version, tags[0] as Tag])),
    shipped: byVersion.filter(([, tags]) => tags.some(isShipped)).map(([version]) => version),
    isNewest: own.some(({ commit }) => commit === repository.tags[0]?.commit),
    spelling: spellingOf(fitting, told !== undefined),
  };
}
