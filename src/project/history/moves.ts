import type { Place } from '../../ecosystems/ecosystem.ts';
import { type Commit, searchLog, touching, UNCOMMITTED, uncommitted } from '../../git/log.ts';
import { unique } from '../../lists.ts';
import { slice } from '../../text/edits.ts';
import { pathFrom } from '../../text/paths.ts';
import { readR, readSpelled } from '../../version/spellings.ts';
import { anchorOf, lineAround, valueAfter } from './text.ts';

/** A commit that moved a version. */
export interface PastMove {
  commit: Commit;
  /** As SemVer where they can be. There is no `from` where the declaration was new. */
  from: string | undefined;
  to: string;
  /** The two as they were written. */
  written: { from: string | undefined; to: string };
}

type Declaration = Pick<Place, 'file' | 'start' | 'end'>;

// Enough for the last minor release and the two last subjects, where other lines of the file look alike.
const COMMITS = 30;

const meaningOf = (written: string): string => readSpelled(written) ?? readR(written) ?? written;
const textBefore = ({ file, start }: Declaration): string => file.text.slice(lineAround(file.text, start).start, start);

/** Follows one declaration back through these commits: each move starts where the one after it came from. */
function follow(place: Declaration, path: string, commits: readonly Commit[]): PastMove[] {
  const anchor = anchorOf(textBefore(place));
  const moves: PastMove[] = [];
  const valuesIn = (lines: readonly string[]): string[] => lines.flatMap((line) => valueAfter(line, anchor) ?? []);
  let to: string | undefined = valueAfter(slice(place.file.text, lineAround(place.file.text, place.start)), anchor);
  for (const commit of commits) {
    if (to === undefined) break;
    const wanted: string = to;
    const hunks = (commit.diffs.get(path) ?? [...commit.diffs.values()][0])?.hunks ?? [];
    const hunk = hunks.find(({ added }) => valuesIn(added).includes(wanted));
    // A line that is only moved or restyled keeps its value.
    if (!hunk || hunks.some(({ removed }) => valuesIn(removed).includes(wanted))) continue;
    const from: string | undefined = valuesIn(hunk.removed)[valuesIn(hunk.added).indexOf(wanted)];
    // A dependency of the same number may have come in later.
    if (from === undefined && commit.diffs.get(path)?.status === 'changed' && commit !== commits.at(-1)) continue;
    moves.push({ commit, from: from && meaningOf(from), to: meaningOf(wanted), written: { from, to: wanted } });
    to = from;
  }
  return moves;
}

/** The moves of each declaration, the newest first. One that is not committed yet has the id ''. */
export async function movesOf(root: string, places: readonly Declaration[], follows = false): Promise<PastMove[][]> {
  const paths = places.map(({ file }) => pathFrom(root, file.realPath));
  // The last word before each version, which spares git the commits that only touch dependencies.
  const words = unique(
    places.map((place) => /[a-z]\w*(?=[^a-z]*$)/i.exec(textBefore(place).replace(/v$/, ''))?.[0] ?? '.'),
  );
  const search = async (...flags: string[]) => {
    const commits = await searchLog(root, words, unique(paths), [`--max-count=${COMMITS * places.length}`, ...flags]);
    return follows ? (): Commit[] => commits : touching(commits);
  };
  const commitsOf = await search(...(follows ? ['--follow'] : []));
  const moves = places.map((place, index) => follow(place, paths[index] ?? '', commitsOf(paths[index] ?? '')));
  if (moves.every((list) => list.length > 0)) return moves;

  // The version is not committed, or came from a merge's own edit.
  const [diffs, mainLineOf] = await Promise.all([uncommitted(root, unique(paths)), search('-m', '--first-parent')]);
  const edit: Commit = { ...UNCOMMITTED, diffs };
  return places.map((place, index) => {
    const path = paths[index] ?? '';
    const tries = [commitsOf(path), mainLineOf(path)].map((commits) =>
      follow(place, path, diffs.has(path) ? [edit, ...commits] : commits),
    );
    return tries.find((list) => list.some(({ commit }) => commit !== edit)) ?? tries[0] ?? [];
  });
}
