import { changedSince } from '../../git/log.ts';
import { foldersOf, pathFrom } from '../../text/paths.ts';
import type { Members } from '../members.ts';
import type { Group, Package } from '../project.ts';
import type { Study } from './study.ts';

/**
 * lerna moves only the members that have changed and those that depend on them, unless it is told to move all. Members
 * that have fallen behind show that it is not.
 */
export async function passOverUnchanged({ group, tags, repository }: Study, members: Members): Promise<void> {
  const fixed = group.packages.filter((it) => members.inStep.get(it) === 'if changed');
  const tag = tags.find(group.version ?? '');
  if (!tag || fixed.every(({ version }) => version === group.version)) return;
  const folders = new Set((await changedSince(repository.root, tag.commit)).flatMap(foldersOf));
  const changed = new Set<Package>(
    members.packages.filter(({ folder }) => folders.has(pathFrom(repository.root, folder))),
  );
  for (const { name } of changed)
    for (const it of members.packages)
      if (it.manifests.some(({ reading }) => reading.needs?.includes(name))) changed.add(it);
  if (!fixed.some((it) => changed.has(it))) return;
  const unchanged = new Set(fixed.filter((it) => !changed.has(it)));
  group.packages = group.packages.filter((it) => !unchanged.has(it)) as Group['packages'];
  const message = `${unchanged.size} of lerna's packages have not changed since ${tag.name}, and stay. --workspaces moves them too.`;
  if (unchanged.size > 0) group.remarks.push({ level: 'note', message });
}
