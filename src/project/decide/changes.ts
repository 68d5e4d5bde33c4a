import { BumpError } from '../../error.ts';
import type { Change } from '../../git/since.ts';
import { memoize } from '../../lists.ts';
import { foldersOf, pathFrom } from '../../text/paths.ts';
import type { Evidence } from '../evidence.ts';
import { publicOf } from '../lead.ts';
import type { Group, Package } from '../project.ts';

/** Says whose each commit is. */

type Draft = Omit<Group, 'changes'>;

/**
 * Gives each group its own commits. A path is that of the nearest package above it, also where that one lay before it
 * was moved. A root with a version of its own leaves its public members theirs.
 */
export function withChanges(
  groups: readonly Draft[],
  members: readonly Package[],
  { repository, formerFolders }: Evidence,
): Group[] {
  const root = typeof repository === 'string' ? repository : '';
  const apart = groups.every(({ version }) => version === undefined) ? [] : publicOf(members);
  const owners = [
    ...apart.map((it) => ({ it, group: undefined })),
    ...groups.flatMap((group) => group.packages.map((it) => ({ it, group }))),
  ];
  const rows = owners.map(({ it, group }) => ({ folder: pathFrom(root, it.folder), group }));
  const former = rows.flatMap(({ folder, group }) =>
    (formerFolders.get(folder) ?? []).map((old) => ({ folder: old, group })),
  );
  const homes = new Map([...former, ...rows].map(({ folder, group }) => [folder, group]));
  const ownerOf = (path: string): Draft | undefined => homes.get(foldersOf(path).find((it) => homes.has(it)) ?? '\0');
  // An empty commit, or a merge, is the root's.
  const ownersOf = memoize(({ paths }: Change) => new Set(paths.length > 0 ? paths.map(ownerOf) : [homes.get('')]));
  return groups.map((group) => {
    const all = group.past.changes;
    return { ...group, changes: all instanceof BumpError ? [] : all.filter((change) => ownersOf(change).has(group)) };
  });
}
