import { basename, dirname } from 'node:path';
import { isLock } from '../ecosystems/paths.ts';
import { BumpError } from '../error.ts';
import { type Diff, uncommitted } from '../git/log.ts';
import { changedPaths } from '../git/run.ts';
import { commitsAfter } from '../git/since.ts';
import { groupBy, listSome } from '../lists.ts';
import { commitOfSection } from '../project/gather/changes.ts';
import { movesOf } from '../project/gather/moves.ts';
import { leadOf } from '../project/lead.ts';
import { changelogsOf, declarationsOf, placesOf } from '../project/project.ts';
import { slice } from '../text/edits.ts';
import { lineAround } from '../text/lines.ts';
import { isWithin, pathFrom } from '../text/paths.ts';
import { withoutBuild } from '../version/parts.ts';
import { type Release, suggestFromEntries } from './release.ts';

/** A bump that was made in an earlier run, and is now to be tagged. */

/** Whether a diff only puts these versions in the place of others, or changes lines that follow the version. */
function isJustTheBump({ hunks }: Diff, versions: readonly string[], followers: ReadonlySet<string>): boolean {
  const isBumped = (old = '', fresh = ''): boolean => {
    const [before, after] = [old, fresh].map((line) => line.split(/(\d+(?:\.\d[\w.+-]*)?)/));
    const isNew = (token: string): boolean => versions.some((version) => token.includes(version));
    // A line that has the version may have its date too.
    const hasDate = /(19|20)\d\d/.test(fresh) && after?.some(isNew);
    return (
      before?.length === after?.length &&
      (after ?? []).every(
        (token, index) =>
          token === before?.[index] || isNew(token) || (hasDate && !token.includes('.') && token.length < 14),
      )
    );
  };
  return hunks.every(
    ({ removed, added }) =>
      removed.length === added.length &&
      added.every((line, index) => followers.has(line) || isBumped(removed[index], line)),
  );
}

/** The files that hold the uncommitted bumps, relative to the root. */
export async function editedFor(releases: readonly Release[], root: string): Promise<string[]> {
  const dirty = await changedPaths(root, true);
  const logs = new Set(
    releases.flatMap(({ group }) => changelogsOf(group).map(({ file }) => pathFrom(root, file.realPath))),
  );
  const made = releases.filter(({ isMade }) => isMade);
  if (made.length === 0) return dirty.filter((path) => logs.has(path));

  const diffs = await uncommitted(root).catch(() => new Map<string, Diff>());
  const packages = made.flatMap(({ group }) => group.packages);
  const versions = [
    ...made.map(({ version }) => withoutBuild(version)),
    ...declarationsOf(packages).map((it) => slice(it.file.text, it)),
  ];
  const places = groupBy(
    made.flatMap(({ group }) => placesOf(group)),
    ({ file }) => pathFrom(root, file.realPath),
  );
  const shapeOf = (path: string): string => path.replace(/\d+/g, '0');
  const isCopy = (path: string): boolean =>
    /\.rockspec$/.test(path) ||
    [...diffs].some(([other, { status }]) => status === 'deleted' && shapeOf(other) === shapeOf(path));
  const fresh = dirty.filter(
    (path) => !diffs.has(path) && versions.some((it) => basename(path).includes(it)) && isCopy(path),
  );
  return dirty.filter((path) => {
    const diff = diffs.get(path);
    const isOwn =
      places.has(path) ||
      packages.some(({ folder, isFound }) => isFound && (isWithin(folder, `${root}/${path}`) || dirname(path) === '.'));
    if (logs.has(path) || fresh.includes(path)) return true;
    if (diff?.status === 'deleted')
      return (
        fresh.some((it) => shapeOf(it) === shapeOf(path)) ||
        packages.some(({ fragmentsFolder }) => fragmentsFolder && isWithin(fragmentsFolder, `${root}/${path}`))
      );
    const own = (places.get(path) ?? []).filter(
      ({ role }) => role === 'follower' || (role === 'range' && !isLock(path)),
    );
    const followers = new Set(own.map(({ file, start }) => slice(file.text, lineAround(file.text, start)).trim()));
    return diff?.status === 'changed' && isOwn && isJustTheBump(diff, versions, followers);
  });
}

export function checkNothingPending({ group, version }: Release): void {
  if (!suggestFromEntries(group)) return;
  const message = `${version} is already written, and has pending entries above it that its tag would hide. Release them with --auto, or tag its own commit by hand.`;
  throw new BumpError('already-released', message, { file: changelogsOf(group)[0]?.file.path });
}

/** What to ask before HEAD is tagged, if commits have followed the one that brought the version. */
export async function questionFor({ group, version }: Release, root: string): Promise<string | undefined> {
  const lead = leadOf(group.packages);
  const [changelog] = changelogsOf(group);
  const [move] = lead
    ? group.past.moves[0]?.to === version
      ? group.past.moves
      : ((await movesOf(root, [lead]))[0] ?? [])
    : [];
  const commits = [move, changelog && (await commitOfSection(root, changelog, version))].flatMap((it) => it?.id || []);
  const [following = []] = (await Promise.all(commits.map((id) => commitsAfter(root, id)))).sort(
    (a, b) => a.length - b.length,
  );
  if (following.length === 0) return undefined;
  return `${following.length === 1 ? 'a commit has' : `${following.length} commits have`} followed the one that brought ${version}, and its tag would take in: ${listSome(following, 10)}.`;
}
