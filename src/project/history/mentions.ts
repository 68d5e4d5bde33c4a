import { dirname, join } from 'node:path';
import { statOf } from '../../disk/read.ts';
import type { Place } from '../../ecosystems/ecosystem.ts';
import { filesWith } from '../../git/repository.ts';
import { groupBy, memoize, unique } from '../../lists.ts';
import { type Span, slice, spanOf } from '../../text/edits.ts';
import type { TextFile } from '../../text/file.ts';
import { foldersOf, pathFrom } from '../../text/paths.ts';
import { isVersion, withoutBuild } from '../../version/parts.ts';
import { readSpelled } from '../../version/spellings.ts';
import { declarationsOf, type Project, placesOf } from '../project.ts';
import { neighbourhood } from './barriers.ts';
import { signsOfParts } from './parts.ts';
import type { Study } from './study.ts';
import { isLock, isNotes, isRemark, lineAround, MAX_LINE, MAX_PARAGRAPH, wholePattern } from './text.ts';

/** A tracked line that holds a group's version or its last release's, and is no place so far. */
export interface Candidate extends Span {
  study: Study;
  file: TextFile;
  /** From the repository's root. */
  path: string;
  written: string;
  version: string;
  /** The line, and the part of it before the version. */
  line: string;
  before: string;
  /** Whether the line, or its entry in a lock file, names the project. */
  isNamed: boolean;
  /** What keeps it from being a place, though the last release moved it. */
  barrier?: 'dependency' | 'checksum' | 'sentence' | undefined;
}

// A larger file is generated.
const MAX_BYTES = 2 * 1024 * 1024;

/** Tells whether a range of a file overlaps a place of any group. */
export function takenBy({ groups }: Project): (file: TextFile, span: Span) => boolean {
  const byFile = groupBy(groups.flatMap(placesOf), ({ file }) => file);
  const sorted = memoize((file: TextFile): Place[] => (byFile.get(file) ?? []).sort((a, b) => a.start - b.start));
  return (file, { start, end }) => {
    const places = sorted(file);
    let [low, high] = [0, places.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((places[middle]?.end ?? 0) <= start) low = middle + 1;
      else high = middle;
    }
    return (places[low]?.start ?? end) < end;
  };
}

/** The spellings of the version, and of the last release. */
function textsOf({ group, current, releases }: Study): string[] {
  const declared = declarationsOf(group.packages.slice(0, 20)).filter(({ version }) => version === current);
  const texts = [
    ...declared.map((it) => slice(it.file.text, it)),
    current,
    current && withoutBuild(current),
    releases[0],
  ];
  return unique(texts).filter((text): text is string => text !== undefined && /^\d+\.\d+(\.\d|$)/.test(text));
}

/** The tracked files that may hold a group's version, whole or in parts, by their paths from the root. */
export async function findFiles(
  studies: readonly Study[],
  project: Project,
  root: string,
): Promise<Map<string, TextFile>> {
  const texts = unique([...studies.flatMap(textsOf), ...studies.slice(0, 1).flatMap(signsOfParts)]);
  const packageFolders = new Set(
    [...project.members, ...studies.flatMap(({ group }) => group.packages)].map(({ folder }) => folder),
  );
  const entries = (await filesWith(root, texts)).flatMap((path): [string, TextFile][] => {
    const absolute = join(root, path);
    // An ecosystem has read the lock files beside its manifests.
    const isRead =
      /^(.*\/)?(package-lock\.json|(Cargo|uv|yarn|bun|poetry|Gemfile)\.lock|pnpm-lock\.yaml)$/.test(path) &&
      packageFolders.has(dirname(absolute));
    if (isRead || isNotes(path) || !project.isOpen(absolute) || (statOf(absolute)?.size ?? MAX_BYTES) >= MAX_BYTES)
      return [];
    try {
      return [[path, project.disk.read(absolute)]];
    } catch {
      return [];
    }
  });
  return new Map(entries);
}

export function findCandidates(
  studies: readonly Study[],
  files: ReadonlyMap<string, TextFile>,
  project: Project,
  root: string,
): Candidate[] {
  const wanted = studies.flatMap((study) => textsOf(study).map((text) => ({ study, text })));
  const byText = groupBy(wanted, ({ text }) => text);
  if (byText.size === 0) return [];
  const pattern = wholePattern([...byText.keys()]);
  const isTaken = takenBy(project);
  const homes = new Map(studies.map((study) => [pathFrom(root, study.group.packages[0].folder), study]));

  return [...files].flatMap(([path, file]) => {
    const home = foldersOf(path)
      .map((folder) => homes.get(folder))
      .find(Boolean);
    return [...file.text.matchAll(pattern)].flatMap((match) => {
      const [written, span] = [match[0], spanOf(match)];
      // A file that has the version in its name is that release's own.
      if (isTaken(file, span) || path.includes(written)) return [];
      const around = lineAround(file.text, span.start);
      if (around.end - around.start >= (/\.(md|rst)$/i.test(path) ? MAX_PARAGRAPH : MAX_LINE)) return [];
      const [line, before] = [slice(file.text, around), file.text.slice(around.start, span.start)];
      if (isRemark(before, file.text.slice(span.end, span.end + 20))) return [];
      const context = isLock(path) ? neighbourhood(file.text, span.start).above.split(/[}]/).at(-1) : line;
      const owners = (byText.get(written) ?? []).map(({ study }) => study);
      // Outside a package's folder, a line is its own only by name.
      const study = home && owners.includes(home) ? home : owners.find(({ names }) => names(context ?? ''));
      const isNamed = study?.names(context ?? '') ?? false;
      if (!study || (isLock(path) && !isNamed)) return [];
      const version = readSpelled(written) ?? (isVersion(study.current) ? (study.current ?? '') : written);
      return {
        ...span,
        study,
        file,
        path,
        written,
        version,
        line,
        before,
        isNamed,
      };
    });
  });
}
