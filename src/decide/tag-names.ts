import { basename } from 'node:path';
import type { Package } from '../discover/package.ts';
import type { Repository, Tag } from '../git/repository.ts';
import { groupBy, memoize, unique, usual } from '../lists.ts';
import { pathFrom } from '../text/paths.ts';
import { withDots } from '../version/manner.ts';
import { isVersion } from '../version/parts.ts';
import { isShort, meaningOf } from '../version/spellings.ts';

/** Reads a tag's name: its prefix, its version, and the package that it may be named after. */

export interface VersionTag extends Tag {
  /** `lamp-v` and `1_2_0`, of `lamp-v1_2_0`. */
  prefix: string;
  written: string;
  version: string;
}

/** What reading tags needs of a repository. */
export type TaggedRepository = Pick<Repository, 'root' | 'tags' | 'isOnDefault'>;

// `v1.2.0`, `lamp-1.2.0rc1`, `LAMP_1_2_0` and `v1.2`.
const VERSION_TAG = /^(.*?(?<![\d.]|\d_))(\d+([._])\d+\3\d.*|\d{1,3}\.\d+)$/;
// `1.2.0.4`
const FOUR_NUMBERS = /^[\d.]+\.\d+\.\d+\.[1-9]\d*$/;

/** Whether a prefix names nothing, as in `v1.2.0` and `1.2.0`. */
export const isBare = (prefix: string): boolean => /^v?$/i.test(prefix);
/** `@kit/Lamp@` → `@kit/lamp` */
const nameInPrefix = (prefix: string): string => prefix.replace(/[-_@/]v?$/i, '').toLowerCase();
/** `@kit/lamp` → `lamp` */
const lastPart = (name: string): string => name.slice(name.lastIndexOf('/') + 1);

export function readTag(tag: Tag): VersionTag | undefined {
  const [, prefix = '', written = ''] = VERSION_TAG.exec(tag.name) ?? [];
  const version = meaningOf(withDots(written));
  return isVersion(version) && !FOUR_NUMBERS.test(written) ? { ...tag, prefix, written, version } : undefined;
}

/** The tags that have a version, the newest first. */
export const versionTags = memoize((tags: readonly Tag[]) => {
  const read = tags.flatMap((tag) => readTag(tag) ?? []);
  const keysOf = ({ prefix, version, commit }: VersionTag): string[] => [prefix + version, prefix + commit];
  const taken = new Set(read.filter(({ written }) => !isShort(written)).flatMap(keysOf));
  // `v1.2` beside `v1.2.0` or `v1.2.3` is no release. It only floats after the newest patch.
  const all = read.filter((tag) => !isShort(tag.written) || !keysOf(tag).some((key) => taken.has(key)));
  return {
    all,
    byPrefix: groupBy(all, ({ prefix }) => prefix),
    byName: groupBy(all, ({ prefix }) => lastPart(nameInPrefix(prefix))),
  };
});

/** What a package may be called in a tag: `@kit/lamp`, `packages/lamp-js`, `lamp` and `lamp-js`. Some may be empty. */
function namesInTags({ name, names, folder }: Package, root: string): string[] {
  const [own, path] = [names.includes(name) ? name : '', pathFrom(root, folder)];
  return [own, path, lastPart(own), basename(path)];
}

/** The tags that name a package. Of `@a/core` and `@b/core`, each has only its own. */
export function tagsNaming(own: Package, { root, tags }: TaggedRepository): VersionTag[] {
  const names = unique(
    namesInTags(own, root)
      .filter(Boolean)
      .map((name) => name.toLowerCase()),
  );
  const similar = unique(names.flatMap((name) => versionTags(tags).byName.get(lastPart(name)) ?? []));
  const isOfOtherScope = ({ prefix }: VersionTag): boolean =>
    prefix.startsWith('@') && own.name.startsWith('@') && !names.includes(nameInPrefix(prefix));
  return similar.filter((tag) => !isOfOtherScope(tag));
}

/** How most members' tags are made: which of `namesInTags` they start with, and what joins that to the version. */
const membersHabit = memoize((members: readonly Package[]) =>
  memoize((repository: TaggedRepository): { kind: number; joint: string } | undefined => {
    const habits = members.flatMap((member) => {
      const [newest] = tagsNaming(member, repository);
      if (!newest) return [];
      const name = nameInPrefix(newest.prefix);
      const kind = namesInTags(member, repository.root).findIndex((own) => own.toLowerCase() === name);
      return kind < 0 ? [] : { kind, joint: newest.prefix.slice(name.length) };
    });
    const keyOf = ({ kind, joint }: (typeof habits)[number]): string => kind + joint;
    const commonest = usual(habits.map(keyOf));
    return habits.find((habit) => keyOf(habit) === commonest);
  }),
);

/** The prefix of a member's first tag: like its siblings', or else as its ecosystem has it, such as npm's `lamp@`. */
export function firstPrefix(member: Package, members: readonly Package[], repository: TaggedRepository): string {
  const habit = membersHabit(members)(repository);
  if (habit) return namesInTags(member, repository.root)[habit.kind] + habit.joint;
  return member.name + (member.manifests.map(({ reading }) => reading.tagJoint).find(Boolean) ?? '-v');
}
