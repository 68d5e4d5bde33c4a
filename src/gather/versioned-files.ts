import { basename, dirname, join } from 'node:path';
import { isNotes } from '../changelog/names.ts';
import type { Trees } from '../commits/trees.ts';
import type { TrackedFile, VersionedFile } from '../decide/evidence.ts';
import { leadingDeclaration } from '../decide/lead.ts';
import { DOTTED } from '../decide/lines/mentions.ts';
import type { Timeline } from '../decide/timeline.ts';
import { statOf } from '../disk/read.ts';
import { isRockspec, withFirstRevision, withoutRevision } from '../ecosystems/rockspec.ts';
import { attempt } from '../error.ts';
import { groupBy, unique } from '../lists.ts';
import type { TextFile } from '../text/file.ts';
import { isWithin } from '../text/paths.ts';
import { isRelease } from '../version/parts.ts';
import { meaningOf, shorten } from '../version/spellings.ts';
import type { Sources } from './files.ts';
import { readTexts } from './texts.ts';

/** Reads the files that have the last release's version in their names, with the same files for earlier releases. */

/** Where a file's forerunner is: still beside it, or only in git. */
interface Forerunner {
  release: string;
  path: string;
  blob?: string | undefined;
}

function findForerunner(
  path: string,
  release: string,
  siblings: readonly string[],
  { releases }: Timeline,
  trees: Trees,
): Forerunner | undefined {
  const present = siblings.map((name) => ({ path: path.slice(0, -basename(path).length) + name }));
  const gone = trees.changes.flatMap(([, formerly]) => formerly).filter(({ blob }) => blob);
  const older = releases.filter((other) => other !== meaningOf(release)).slice(0, 3);
  for (const earlier of unique(older.flatMap((version) => [version, shorten(version)]))) {
    const isIt = (other: { path: string }): boolean =>
      withFirstRevision(other.path) === withFirstRevision(path).replaceAll(release, earlier);
    const found = present.findLast(isIt) ?? gone.find(isIt);
    if (found) return { ...found, release: earlier };
  }
  return undefined;
}

export async function gatherVersionedFiles(
  timeline: Timeline,
  tracked: readonly TrackedFile[],
  trees: Trees,
  { disk, isOpen, repository: { root } }: Sources,
): Promise<VersionedFile[]> {
  const { selection, releases, moves } = timeline;
  const release =
    moves.find(({ to }) => isRelease(to))?.to ?? releases[0] ?? leadingDeclaration(selection.packages)?.version ?? '';
  const writtenIn = (path: string): string | undefined =>
    withoutRevision(basename(path))
      .match(DOTTED)
      ?.find((written) => meaningOf(written) === release) ??
    basename(path)
      .match(DOTTED)
      ?.find((written) => written === release);
  const isNamedAfterIt = (path: string): boolean =>
    writtenIn(path) !== undefined &&
    !isNotes(path) &&
    isWithin(selection.packages[0].folder, join(root, path)) &&
    isOpen(join(root, path));
  const paths = unique([...trees.changes.map(([path]) => path), ...tracked.map(({ path }) => path).filter(isRockspec)])
    .filter(isNamedAfterIt)
    .sort();
  // Of `lamp-1.2.0-1.rockspec` and `lamp-1.2.0-2.rockspec`, the last.
  const lastRevisions = [...groupBy(paths, withFirstRevision).values()].flatMap((revisions) => revisions.slice(-1));
  const read = (path: string): TextFile | undefined => attempt(() => disk.read(join(root, path)));
  const found = lastRevisions.map((path) => {
    const siblings = disk.list(join(root, dirname(path))).files;
    const written = writtenIn(path) ?? release;
    return { file: read(path), siblings, written, earlier: findForerunner(path, written, siblings, timeline, trees) };
  });
  const texts = await readTexts(
    root,
    found.flatMap(({ earlier }) => earlier?.blob ?? []),
  );
  return found.flatMap(({ file, siblings, written, earlier }): VersionedFile[] => {
    const text = earlier && (earlier.blob ? texts.get(earlier.blob) : read(earlier.path)?.text);
    const forerunner =
      earlier && text !== undefined
        ? { release: earlier.release, text, isRenamed: earlier.blob !== undefined }
        : undefined;
    return file ? [{ file, mode: statOf(file.realPath)?.mode, release: written, siblings, forerunner }] : [];
  });
}
