import { join } from 'node:path';
import type { Place } from '../../ecosystems/ecosystem.ts';
import { placeAt, SPELLINGS } from '../../ecosystems/places.ts';
import { linesAt } from '../../git/repository.ts';
import { groupBy } from '../../lists.ts';
import { isWithin } from '../../text/paths.ts';
import { isRelease } from '../../version/parts.ts';
import { barrierOf } from './barriers.ts';
import { movesOf } from './moves.ts';
import { isReleaseSubject, type Study } from './study.ts';
import {
  anchorOf,
  declaredName,
  isLock,
  isNotes,
  isOthers,
  isOwnName,
  isProse,
  valueAfter,
  wholePattern,
} from './text.ts';

/**
 * The declarations of a project that has no manifest: the lines that declared the last release at its tag, having
 * declared the one before, whatever they say now.
 */
export async function findDeclarations({ group, tags, names, project, repository }: Study): Promise<Place[]> {
  const { disk, isOpen } = project;
  const released = await tags.ancestors();
  const last = released.find(isRelease) ?? released[0];
  const tag = last && tags.find(last);
  if (!last || !tag) return [];
  // It may have been tagged with its label still on.
  const pattern = wholePattern([last, `${last}-dev`]);
  const lines = (await linesAt(repository.root, tag.commit, last)).filter(
    ({ path }) =>
      ![isProse, isNotes, isLock, isOthers].some((test) => test(path)) && !path.includes(last) && !path.startsWith('.'),
  );

  const candidates: { place: Place; isOwn: boolean }[] = [];
  for (const [path, rows] of groupBy(lines, (row) => join(repository.root, row.path))) {
    const isMembers = project.members.some(({ folder }) => isWithin(folder, path));
    if (isMembers || !isWithin(group.packages[0].folder, path) || !isOpen(path) || !disk.has(path)) continue;
    for (const file of disk.tolerate(() => [disk.read(path)])) {
      for (const { line } of rows) {
        const before = line.slice(0, Math.max(0, line.search(pattern)));
        const name = declaredName(before);
        const anchor = anchorOf(before);
        const now =
          name === undefined
            ? []
            : [...file.text.matchAll(/^.*(?:version|vsn).*/gim)].filter(([text]) => valueAfter(text, anchor));
        const [match] = now.length === 1 ? now : [];
        const version = match && valueAfter(match[0], anchor);
        if (!match || !version || name === undefined) continue;
        const start = match.index + match[0].indexOf(version);
        const place = placeAt(
          file,
          { version, start, end: start + version.length },
          'declaration',
          'declaration that the last release moved',
          SPELLINGS.usual,
        );
        if (!(await barrierOf(place, project)))
          candidates.push({ place: { ...place, isLearned: true }, isOwn: isOwnName(name, names) });
      }
    }
  }

  const moves = await movesOf(
    repository.root,
    candidates.map(({ place }) => place),
  );
  const known = new Set(released);
  const proven = candidates.filter(({ isOwn }, index) => {
    const own = moves[index] ?? [];
    const at = own.findIndex(({ to }) => to === last || to === `${last}-dev`);
    const [move, earlier] = [own[at], own.slice(at + 1).filter(({ to }) => known.has(to))];
    // One that has gone through other releases since is on a course of its own.
    const hasStrayed = own.slice(1, at).some(({ to }) => isRelease(to) && !known.has(to));
    if (!move || move.from === undefined || hasStrayed || !(known.has(move.from) || earlier.length > 0)) return false;
    return (
      isOwn ||
      move.commit.id === tag.commit ||
      isReleaseSubject(move.commit.subject, last, names) ||
      earlier.filter(({ from }) => from).length > 1
    );
  });
  const version = (proven.find(({ isOwn }) => isOwn) ?? proven[0])?.place.version;
  return proven.map(({ place }) => place).filter((place) => place.version === version);
}
