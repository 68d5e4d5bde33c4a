import { basename, dirname, join } from 'node:path';
import { isNotes } from '../../changelog/names.ts';
import { statOf } from '../../disk/read.ts';
import { isRockspec, withFirstRevision } from '../../ecosystems/rockspec.ts';
import { attempt } from '../../error.ts';
import type { Trees } from '../../git/trees.ts';
import { groupBy, unique } from '../../lists.ts';
import { isWithin } from '../../text/paths.ts';
import { isRelease } from '../../version/parts.ts';
import type { Copy } from '../evidence.ts';
import { leadOf } from '../lead.ts';
import { type Sources, textsOf } from './files.ts';
import { DOTTED } from './mentions.ts';
import type { Timeline } from './stops.ts';

/** Finds the files that have the last release's version in their names, with those that they were made from. */
export async function copiesOf(
  timeline: Timeline,
  paths: readonly string[],
  trees: Trees,
  sources: Sources,
): Promise<Copy[]> {
  const { disk, isOpen, repository } = sources;
  const { seed, releases, moves } = timeline;
  const declared = leadOf(seed.packages)?.version;
  const release = moves.find(({ to }) => isRelease(to))?.to ?? releases[0] ?? declared ?? '';
  const isOwn = (path: string): boolean =>
    basename(path).match(DOTTED)?.includes(release) === true &&
    !isNotes(path) &&
    isWithin(seed.packages[0].folder, join(repository.root, path)) &&
    isOpen(join(repository.root, path));
  const all = unique([...trees.changes.keys(), ...paths.filter(isRockspec)])
    .filter(isOwn)
    .sort();
  // Of a release's revisions, the last.
  const found = [...groupBy(all, withFirstRevision).values()].flatMap((own) => own.slice(-1));
  const rows = found.map((path) => {
    const earlier = releases.filter((it) => it !== release).slice(0, 3);
    const isFor = (version: string) => (other: string) =>
      withFirstRevision(other) === withFirstRevision(path).replaceAll(release, version);
    const siblings = disk.list(join(repository.root, dirname(path))).files;
    const kept = siblings.map((name) => path.slice(0, -basename(path).length) + name);
    const gone = [...trees.changes.values()]
      .flat()
      .filter((it) => it.blob && dirname(it.path) === dirname(path) && !kept.includes(it.path));
    const previous = earlier.find((it) => kept.some(isFor(it)) || gone.some((change) => isFor(it)(change.path))) ?? '';
    return {
      path,
      siblings,
      previous,
      kept: kept.findLast(isFor(previous)),
      blob: gone.find((it) => isFor(previous)(it.path))?.blob,
    };
  });
  const texts = await textsOf(
    repository.root,
    rows.flatMap(({ blob }) => blob ?? []),
  );
  return rows.flatMap(({ path, siblings, previous, kept, blob }): Copy[] => {
    const read = (it: string | undefined) =>
      it === undefined ? undefined : attempt(() => disk.read(join(repository.root, it)));
    const [file, text] = [read(path), (read(kept) ?? texts.get(blob ?? ''))?.text];
    const forerunner = text === undefined ? undefined : { release: previous, text, isRenamed: kept === undefined };
    return file ? [{ file, mode: statOf(file.realPath)?.mode, release, siblings, forerunner }] : [];
  });
}
