import { type PastSection, withPastSections } from '../changelog/init.ts';
import type { Markup } from '../changelog/markup.ts';
import { readChangelog } from '../changelog/model/outline.ts';
import { pendingNotes } from '../changelog/notes.ts';
import type { Change } from '../commits/change.ts';
import { draftsOf } from '../commits/drafts.ts';
import { SHALLOW } from '../decide/last-release.ts';
import type { Group, Project } from '../decide/project.ts';
import { BumpError } from '../error.ts';
import type { Tag } from '../git/repository.ts';
import { readSince } from '../git/since.ts';
import { groupBy } from '../lists.ts';
import { commitTypesOf, describeEach, draftFrom, NEEDS_GIT } from '../plan/commits.ts';
import { pathFrom } from '../text/paths.ts';
import { withZeros } from '../version/calendar.ts';
import { isRelease } from '../version/parts.ts';

/** `bump init --from-commits`: a section for each past release. */

/** Gives each commit to the oldest tag that has it, or to none. Each commit is visited once. */
function commitsByTag(commits: readonly Change[], oldestFirst: readonly Tag[]): Map<Tag | undefined, Change[]> {
  const byId = new Map(commits.map((commit) => [commit.id, commit]));
  const owners = new Map<string, Tag>();
  for (const tag of oldestFirst) {
    const queue = [tag.commit];
    for (const id of queue) {
      if (owners.has(id)) continue;
      owners.set(id, tag);
      queue.push(...(byId.get(id)?.parents ?? []));
    }
  }
  return groupBy(commits, ({ id }) => owners.get(id));
}

/** A new changelog's text, with the notes that the commits give. A pre-release's are its final release's. */
export async function withHistory(
  text: string,
  markup: Markup,
  project: Project,
  address: string | undefined,
): Promise<string> {
  const { repository: root, evidence } = project;
  if (typeof root !== 'string') throw root ?? new BumpError('git', NEEDS_GIT);
  if (evidence.repository?.isShallow) throw new BumpError('git', SHALLOW);
  const [group] = project.groups as [Group];
  const { all, shipped } = group.history.tags;
  const releases = shipped
    .filter(isRelease)
    .map((version) => ({ version, tag: all.get(version) as Tag }))
    .filter(({ tag }) => tag.isAncestor);
  const { commits } = project.head?.head === undefined ? { commits: [] } : await readSince(root, [undefined]);
  const byTag = commitsByTag(commits, releases.map(({ tag }) => tag).reverse());
  const folder = pathFrom(root, group.packages[0].folder);
  const isOwn = ({ paths }: Change): boolean => folder === '' || paths.some((path) => path.startsWith(`${folder}/`));
  const blank = readChangelog(text, markup);
  const notesAt = (tag: Tag | undefined): string => {
    const changes = byTag.get(tag) ?? [];
    const [own, types] = [changes.filter(isOwn), commitTypesOf(group, project)];
    const { commits: drafted, leftOut } = draftFrom(own, changes, new Set(), types);
    // No note could name what is left out of a long history, so nothing is.
    return pendingNotes(
      [],
      leftOut.length > 0 ? describeEach(draftsOf(own, changes, new Set()), types) : drafted,
      blank,
    );
  };
  const sections = releases.map(
    ({ version, tag }): PastSection => ({
      version: withZeros(version, group.scheme),
      tag: tag.name,
      day: tag.day,
      notes: notesAt(tag),
    }),
  );
  return withPastSections(blank, notesAt(undefined), sections, address);
}
