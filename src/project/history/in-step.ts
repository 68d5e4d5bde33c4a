import { basename, dirname } from 'node:path';
import type { Place } from '../../ecosystems/ecosystem.ts';
import { formatOf } from '../../ecosystems/formats.ts';
import { flatMapInTurn, memoize } from '../../lists.ts';
import { slice } from '../../text/edits.ts';
import { pathFrom } from '../../text/paths.ts';
import { leadOf } from '../agreement.ts';
import { publicOf } from '../groups.ts';
import type { Members } from '../members.ts';
import { declarationsOf, type Package } from '../project.ts';
import type { Study } from './study.ts';
import { lineAround } from './text.ts';

/** Learns which packages go in step with the root. */

const keyOf = ({ file, start }: Place): string => `${start} ${file.realPath}`;
const byDeclaration = memoize(
  ({ packages }: Members) => new Map(packages.flatMap((it) => declarationsOf([it]).map((place) => [keyOf(place), it]))),
);

// A member that is released on its own takes no other along.
const takesOthers = ({ group, project }: Study): boolean => !group.isMember && project.groups.length === 1;

function join(packages: readonly Package[], study: Study): void {
  const present = new Set(study.group.packages.map(({ folder }) => folder));
  for (const it of takesOthers(study) ? packages : [])
    if (present.size < present.add(it.folder).size) study.group.packages.push(it);
}

const publicAt = (version: string | undefined, members: Members): Package[] =>
  publicOf(members).filter((it) => leadOf([it])?.version === version);

/** Under a root with no version, the members that the repository's newest tag is for. Says whether there are any. */
export async function joinByTag(study: Study, members: Members): Promise<boolean> {
  const { tags, repository } = study;
  const [version] = members.packages.length > 1 && takesOthers(study) ? await tags.ancestors() : [];
  const tagged = version && tags.find(version)?.commit === repository.tags[0]?.commit ? publicAt(version, members) : [];
  if (tagged.length > 1) join(tagged, study);
  return tagged.length > 1;
}

/** A learned line that is a manifest's declaration brings its package into step. Returns the other places. */
export async function promote(
  places: readonly Place[],
  study: Study,
  members: Members,
  read: (folder: string) => Promise<Package[]>,
): Promise<Place[]> {
  const joining: Package[] = [];
  const others = await flatMapInTurn(places, async (place) => {
    const folder = dirname(place.file.realPath);
    const isManifest =
      formatOf(basename(place.file.path)).role === 'manifest' && folder !== study.group.packages[0].folder;
    const isOwn = (it: Package): boolean => declarationsOf([it]).some((own) => keyOf(own) === keyOf(place));
    const owner =
      byDeclaration(members).get(keyOf(place)) ??
      (isManifest ? (await read(folder).catch(() => [])).find(isOwn) : undefined);
    if (owner) joining.push(owner);
    return owner ? [] : [place];
  });
  join(joining, study);
  return others;
}

/** The members that the last move brought to this version, from whichever, and then those that are new since. */
export function joinByLastMove(study: Study, members: Members): void {
  const { group, repository, current } = study;
  if (!takesOthers(study)) return;
  const diffs = group.moves[0]?.commit.diffs;
  const hasMoved = (it: Package): boolean => {
    const lead = leadOf([it]);
    if (!lead || lead.version !== current) return false;
    const line = slice(lead.file.text, lineAround(lead.file.text, lead.start)).trim();
    const diff = diffs?.get(pathFrom(repository.root, lead.file.realPath));
    return (
      diff?.status === 'changed' && diff.hunks.some(({ added, removed }) => added.includes(line) && removed.length > 0)
    );
  };
  join(members.packages.filter(hasMoved), study);
  const isLearned = (it: Package): boolean => members.inStep.has(it) && !members.inStep.get(it) && !it.isPrivate;
  if (group.packages.some(isLearned)) join(publicAt(current, members), study);
}
