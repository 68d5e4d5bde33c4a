import { commitsAfterBump, commitsBesideBump, pathsOfBump } from '../decide/earlier-bump.ts';
import type { Project } from '../decide/project.ts';
import { changelogsOf } from '../discover/package.ts';
import { BumpError, type Notice, note } from '../error.ts';
import { listSome } from '../lists.ts';
import { pathFrom } from '../text/paths.ts';
import { type Release, suggestFromEntries } from './release.ts';

/** A bump that was made in an earlier run, and is now to be tagged. */

/** The uncommitted files that belong in the commit, relative to the root: the changelogs, and a bump that was made. */
export function editedFor(
  releases: readonly Release[],
  { evidence: { uncommitted } }: Project,
  root: string,
): string[] {
  if (!uncommitted || !releases.some(({ isWritten, isMade }) => isWritten || isMade)) return [];
  const logs = releases.flatMap(({ group }) => changelogsOf(group).map(({ file }) => pathFrom(root, file.realPath)));
  const own = new Set([
    ...logs,
    ...pathsOfBump(
      releases.filter(({ isMade }) => isMade),
      uncommitted,
      root,
    ),
  ]);
  return [...uncommitted.paths, ...uncommitted.untracked].filter((path) => own.has(path));
}

export function checkNothingPending({ group, version }: Release): void {
  if (!suggestFromEntries(group)) return;
  const message = `${version} is already written, and has pending entries above it that its tag would hide. Release them with --auto, or tag its own commit by hand.`;
  throw new BumpError('already-released', message, { file: changelogsOf(group)[0]?.file.path });
}

/** What to ask before HEAD is tagged, if commits have followed the one that brought the version. */
export function questionFor({ group, version }: Release, { evidence }: Project, root: string): string | undefined {
  const following = commitsAfterBump(group, version, evidence, root).map(
    ({ id, message }) => `${id.slice(0, 7)} ${message.split('\n', 1)[0]}`,
  );
  if (following.length === 0) return undefined;
  return `${following.length === 1 ? 'a commit has' : `${following.length} commits have`} followed the one that brought ${version}, and its tag would take in: ${listSome(following, 10)}.`;
}

/** Names the commits that are in the tag and not in the notes. */
export function notesOnMerged({ group, version }: Release, { evidence }: Project, root: string): Notice[] {
  const beside = changelogsOf(group).length > 0 ? commitsBesideBump(group, version, evidence, root) : [];
  const named = beside.map(({ id, message }) => `${id.slice(0, 7)} ${message.split('\n', 1)[0]}`);
  return named.length === 0
    ? []
    : [note(`the tag of ${version} takes in what came after its notes were written: ${listSome(named, 10)}.`)];
}
