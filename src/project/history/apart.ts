import { isAncestor } from '../../git/run.ts';
import { unique } from '../../lists.ts';
import { whereIs } from '../../text/file.ts';
import { gt } from '../../version/compare.ts';
import { isRelease, isVersion } from '../../version/parts.ts';
import { dropPlaces, leadOf } from '../agreement.ts';
import { versionsIn } from '../files.ts';
import { declarationsOf, type Group, type Project } from '../project.ts';
import { movesOf, type PastMove } from './moves.ts';
import { tagsFor } from './tags.ts';

const hasMoved = (moves: readonly PastMove[] = []): boolean =>
  moves.some(({ from, commit }) => from !== undefined && commit.id !== '');

/**
 * Takes out the manifests that have a version of their own and have never moved with a release, such as a private
 * root or a binding's crate. One that was merely forgotten stays in, for `--set` to mend.
 */
export async function setApart(roots: Group['packages'], project: Project, sets: boolean): Promise<void> {
  const repository = await project.repository();
  const found = roots.filter(({ isFound }) => isFound);
  const declarations = declarationsOf(found).filter(({ file }) => !project.named.has(file.realPath));
  const lead = leadOf(roots);
  if (!repository?.hasHead || repository.isShallow || !lead || declarations.length === 0) return;
  const tags = await tagsFor({ packages: roots, isMember: false }, project);
  const isAgreed = versionsIn(declarationsOf(roots)).length === 1;
  const passed = (version = ''): string[] =>
    tags.versions.filter((it) => isRelease(it) && isVersion(version) && gt(it, version));
  const isIdleRoot = roots[0].isPrivate && project.members.length > 0 && !tags.find(lead.version ?? '');
  const isPassedBy = passed(lead.version).length > 1 && !tags.find(lead.version ?? '');
  if (isAgreed && !isIdleRoot && !isPassedBy) return;

  const moves = await movesOf(repository.root, declarations).catch(() => []);
  const released = await tags.ancestors();
  const leader = [
    declarations.findIndex(
      ({ version }, index) => version === released[0] && (hasMoved(moves[index]) || released.length > 1),
    ),
    declarations.findIndex((place, index) => place === lead && hasMoved(moves[index])),
    moves.findIndex(hasMoved),
  ].find((index) => index >= 0);
  const history = leader === undefined ? released : unique([...(moves[leader] ?? []).map(({ to }) => to), ...released]);
  const version = leader === undefined ? released[0] : declarations[leader]?.version;

  for (const [index, place] of declarations.entries()) {
    const own = moves[index] ?? [];
    if (version === undefined || place.version === version || own.length === 0) continue;
    // Two packages may have passed through the same numbers, each in its own time.
    const isAlong = ({ to, commit }: PastMove): boolean =>
      history.slice(0, 4).includes(to) ||
      moves[leader ?? -1]?.some((it) => it.commit.id === commit.id && it.to === to) === true;
    const hasFollowed = own.some((move) => move.from !== undefined && isAlong(move));
    const isForgotten = hasFollowed || (!hasMoved(own) && history[1] === place.version) || own[0]?.commit.id === '';
    if (isForgotten) {
      // History vouches for a soft one.
      for (const it of sets && hasFollowed ? [place, declarations[leader ?? index] ?? place] : []) it.isFirm = true;
      continue;
    }
    if (leader === undefined) {
      // The tags are all that speaks against it, so it must have been there for two of them.
      const tag = tags.find(released[1] ?? '');
      const isPassed = isIdleRoot || passed(place.version).includes(released[1] ?? '');
      if (
        hasMoved(own) ||
        !tag ||
        !isPassed ||
        !(await isAncestor(repository.root, own[0]?.commit.id ?? '', tag.commit))
      )
        continue;
    }
    for (const root of found) dropPlaces(root, [place]);
    const message = `${whereIs(place)}: has a version of its own, ${place.version}, that has never moved with a release, so it stays.`;
    project.disk.notices.push({ level: 'note', message });
  }
}
