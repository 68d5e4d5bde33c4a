import type { Place } from '../../ecosystems/ecosystem.ts';
import { BumpError } from '../../error.ts';
import { flatMapInTurn, groupBy } from '../../lists.ts';
import type { Members } from '../members.ts';
import type { Package, Project } from '../project.ts';
import { learnDates } from './dates.ts';
import { findDeclarations } from './declarations.ts';
import { learnFiles } from './files.ts';
import { joinByLastMove, joinByTag, promote } from './in-step.ts';
import { remarkOnLeftovers } from './leftovers.ts';
import { passOverUnchanged } from './lerna.ts';
import { learnNumbers, learnStrayParts } from './lessons.ts';
import { learnLines, logFor } from './lines.ts';
import { findCandidates, findFiles, takenBy } from './mentions.ts';
import { beginStudy, noteChanges, readMoves, type Study, showMoves, takeStock } from './study.ts';

export { openRepository } from '../../git/repository.ts';
export { setApart } from './apart.ts';
export { tagsFor } from './tags.ts';

/** What learning asks of the project that is being opened. */
export interface Opening {
  /** Settles the groups' versions and adds their references, after packages or declarations have joined. */
  complete(): Promise<void>;
  read(folder: string): Promise<Package[]>;
  /** Whether every place is wanted, or only the version. */
  learns: boolean;
  /** Whether every public member is to move, changed or not. */
  takesAll: boolean;
}

/** Adds the places that overlap no other. */
function adopt(places: readonly Place[], { group }: Study, isTaken: ReturnType<typeof takenBy>): void {
  const added: Place[] = [];
  for (const place of places) {
    const overlaps = (it: Place): boolean => it.file === place.file && it.start < place.end && place.start < it.end;
    if (!isTaken(place.file, place) && !added.some(overlaps)) added.push(place);
  }
  group.packages[0].places = [...group.packages[0].places, ...added];
}

async function learnFrom(
  studies: Study[],
  project: Project,
  root: string,
  members: Members,
  opening: Opening,
): Promise<void> {
  for (const study of studies.filter(({ group }) => group.version === undefined)) {
    if (await joinByTag(study, members)) continue;
    const declarations = await promote(await findDeclarations(study), study, members, opening.read);
    study.group.packages[0].places.push(...declarations);
  }
  await opening.complete();
  for (const study of studies) await takeStock(study);
  const isEnough =
    !opening.learns && studies.every(({ group }) => group.version !== undefined || members.packages.length === 0);
  if (isEnough) return;

  // With tags to go by, the search need not wait for the moves.
  const moves = readMoves(studies, root);
  const searching = async () => {
    if (studies.some(({ releases }) => releases.length === 0)) await moves;
    const files = await findFiles(studies, project, root);
    const found = findCandidates(studies, files, project, root);
    return [files, found, await logFor(found, root)] as const;
  };
  const [[files, candidates, commits]] = await Promise.all([searching(), moves.then(() => showMoves(studies, root))]);
  // A bump that is not committed yet has moved its lines like any other.
  const edit = studies.map(({ group }) => group.moves[0]?.commit).find((it) => it?.id === '');
  const learned = await learnLines(candidates, edit ? [edit, ...commits] : commits);
  const lines = new Map<Study, Place[]>();
  for (const [study, own] of groupBy(learned, ([candidate]) => candidate.study))
    lines.set(
      study,
      await promote(
        own.map(([, place]) => place),
        study,
        members,
        opening.read,
      ),
    );
  for (const study of studies) joinByLastMove(study, members);
  await opening.complete();
  for (const study of opening.takesAll ? [] : studies) await passOverUnchanged(study, members);

  for (const learnMore of [
    (study: Study) => lines.get(study) ?? [],
    learnNumbers,
    (study: Study) => (studies.length === 1 ? learnStrayParts(study, [...files.values()], takenBy(project)) : []),
    learnDates,
  ]) {
    const isTaken = takenBy(project);
    for (const study of studies) adopt(await learnMore(study), study, isTaken);
  }
  if (studies[0] && studies.length === 1) await noteChanges(studies[0]);
  for (const study of studies) study.group.makeFiles = learnFiles(study);
  const isTaken = takenBy(project);
  await remarkOnLeftovers(candidates.filter((it) => !isTaken(it.file, it)));
}

/** Adds to the groups what history shows: their moves, more places, and the members that go in step. */
export async function learn(project: Project, members: Members, opening: Opening): Promise<void> {
  const repository = await project.repository();
  if (!repository?.hasHead) return;
  const groups = project.groups.filter(({ packages }) => packages[0].isFound);
  const cannot = (why: string): void => {
    for (const group of groups)
      group.remarks.push({ level: 'warning', message: `history cannot show where else the version is, as ${why}` });
  };
  if (repository.isShallow) return cannot('this is a shallow clone. Fetch it with `git fetch --unshallow --tags`.');
  const studies = await flatMapInTurn(groups, async (group) => [await beginStudy(group, project, repository)]);
  await learnFrom(studies, project, repository.root, members, opening).catch((error: unknown) => {
    if (!(error instanceof BumpError) || error.code !== 'git') throw error;
    cannot(error.message.trim());
  });
}
