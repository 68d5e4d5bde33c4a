import { dirname, join } from 'node:path';
import type { Place } from '../../ecosystems/ecosystem.ts';
import { searchLog } from '../../git/log.ts';
import { flatMapInTurn, listSome, memoize, unique } from '../../lists.ts';
import type { Span } from '../../text/edits.ts';
import { type TextFile, whereIs } from '../../text/file.ts';
import { pathFrom } from '../../text/paths.ts';
import { lt } from '../../version/compare.ts';
import { isRelease, isVersion } from '../../version/parts.ts';
import type { Group, Project } from '../project.ts';
import { barrierOf } from './barriers.ts';
import { counterIn } from './counters.ts';
import type { PastMove } from './moves.ts';
import { type Lesson, numbersOf, type Pair, pairsIn } from './numbers.ts';
import { formsIn, lookalikesIn, namedPartsIn, withNext } from './parts.ts';
import { diffsUnder, type Study } from './study.ts';
import { isLock, isNotes, isOthers, isProse, withPatch } from './text.ts';

/** Learns the numbers that past releases changed beside the version: its parts, and counters. */

const memberFolders = memoize((project: Project) => new Set(project.members.map(({ folder }) => folder)));
const ownFolders = memoize((group: Group) => new Set(group.packages.map(({ folder }) => folder)));

/** Whether a path lies with the group, and not in a member that is released on its own. */
function isOwn(path: string, { group, project }: Study): boolean {
  const isHome = (folder: string): boolean => ownFolders(group).has(folder) || memberFolders(project).has(folder);
  return ownFolders(group).has(project.disk.above(dirname(path)).find(isHome) ?? '');
}

async function learnFromMove(
  study: Study,
  move: PastMove,
  froms: readonly string[],
  counts: boolean,
): Promise<Place[]> {
  const { project, repository } = study;
  const places: Place[] = [];
  const [to, before] = [numbersOf(move.to), froms.map(numbersOf)];
  // Most lines just hold the whole version, and are for the rule on lines.
  const isPlain = ({ old, fresh }: Pair): boolean =>
    isRelease(move.from) &&
    isRelease(move.to) &&
    !fresh.includes(`${move.to}.0`) &&
    old.replaceAll(move.from ?? '', move.to) === fresh;
  for (const [path, { status, hunks }] of diffsUnder(move.commit, study)) {
    const absolute = join(repository.root, path);
    if (status !== 'changed' || isNotes(path) || isLock(path) || /\.html?$/.test(path)) continue;
    const read = () =>
      isOwn(absolute, study) && project.disk.has(absolute)
        ? project.disk.tolerate(() => [project.disk.read(absolute)])[0]
        : undefined;
    const lesson: Lesson = { study, move, froms: before, to, path, read };
    for (const pair of hunks.flatMap(pairsIn).filter((it) => !isPlain(it))) {
      const found = [...namedPartsIn(pair, lesson), ...formsIn(pair, lesson)];
      for (const place of found.length === 0 && counts ? counterIn(pair, lesson) : found)
        if (!(await barrierOf(place, project))) places.push(place);
    }
  }
  return places;
}

export function learnNumbers(study: Study): Promise<Place[]> {
  const { group, releases } = study;
  const last = group.moves.find(({ to }) => isRelease(to));
  const moves = group.moves
    .map((it) => ({ ...it, to: withPatch(it.to) }))
    .filter(({ to, from }) => isVersion(to) && from !== undefined);
  return flatMapInTurn(moves, (move) => {
    const froms = [withPatch(move.from), ...releases.filter((it) => lt(it, move.to)).slice(0, 1)].filter(isVersion);
    return learnFromMove(study, move, froms, move.commit === last?.commit);
  });
}

/** The parts that have followed the releases in commits of their own. Any that have not get a warning. */
export async function learnStrayParts(
  study: Study,
  files: readonly TextFile[],
  isTaken: (file: TextFile, span: Span) => boolean,
): Promise<Place[]> {
  const {
    group,
    project,
    repository: { root },
    releases: [to, from],
    current,
  } = study;
  const pathOf = (file: TextFile): string => pathFrom(root, file.realPath);
  const strays = files
    .filter((file) => ![isProse, isOthers, isLock].some((test) => test(pathOf(file))) && isOwn(file.realPath, study))
    .flatMap((file) =>
      lookalikesIn(file, pathOf(file), study).flatMap((it) => (isTaken(file, it) ? [] : { ...it, file })),
    );
  const [names, paths] = [unique(strays.map(({ name }) => name)), unique(strays.map(({ file }) => pathOf(file)))];
  const commits = to && from ? await searchLog(root, names, paths, ['--max-count=6']) : [];
  const places = await flatMapInTurn(commits, (commit) =>
    learnFromMove(study, { commit, from, to: to ?? '', written: { from, to: to ?? '' } }, withNext(from ?? ''), false),
  );
  const left = await flatMapInTurn(strays, async (it) =>
    places.some(({ file }) => file === it.file) || (await barrierOf(it, project)) ? [] : [whereIs(it)],
  );
  const message = `${listSome(left, 10)}: looks like ${current} in parts, and stays as it is. Change it by hand, and the next release will follow. To hear no more of it, add it to "exclude" in .bump.json.`;
  if (left.length > 0) group.remarks.push({ level: 'warning', message });
  return places;
}
