import type { ReleaseTags } from '../decide/tags.ts';
import { fill } from '../text/template.ts';
import { type Occasion, writeVersion } from '../version/manner.ts';
import type { Release } from './release.ts';

/** Names a release's tags. */

/** A version's tag, spelled as the earlier ones are. */
export function tagNameOf(
  { template, manner }: Pick<ReleaseTags, 'template' | 'manner'>,
  version: string,
  occasion?: Occasion,
): string {
  return fill(template, { version: writeVersion(version, manner, occasion) });
}

/** The tags that a release goes by. A package that never had any, and has gone in step with another, shares that one's. */
function tagsFor(release: Release, all: readonly Release[]): ReleaseTags {
  const { group, version, previous } = release;
  const isInStep = (other: Release): boolean =>
    !other.group.isMember &&
    other.version === version &&
    other.previous === previous &&
    other.group.history.tags.all.has(previous ?? '');
  const leader = group.history.tags.all.size === 0 ? all.find(isInStep) : undefined;
  return (leader ?? release).group.history.tags;
}

/** The name of a release's tag, and then those of the packages in step that have a tag each. */
export function tagNamesOf(
  release: Release,
  all: readonly Release[],
  isExact: boolean,
): [{ name: string }, ...{ name: string; folder: string }[]] {
  const { group, version, previous } = release;
  const tags = tagsFor(release, all);
  const nameLike = (template: string): string =>
    tagNameOf({ ...tags, template }, version, { previous, isExact, scheme: group.scheme });
  const folders = new Set(group.packages.map(({ folder }) => folder));
  const beside = tags.beside.filter(({ folder }) => folders.has(folder));
  return [
    { name: nameLike(tags.template) },
    ...beside.map(({ folder, template }) => ({ folder, name: nameLike(template) })),
  ];
}
