import type { Place } from '../../ecosystems/ecosystem.ts';
import { type Commit, searchLog, touching, UNCOMMITTED, uncommitted } from '../../git/log.ts';
import { unique } from '../../lists.ts';
import { slice } from '../../text/edits.ts';
import { lineAround } from '../../text/lines.ts';
import { pathFrom } from '../../text/paths.ts';
import { meaningOf } from '../../version/spellings.ts';
import type { PastMove } from '../evidence.ts';
import { anchorOf } from './trails.ts';

/** Finds the commits that moved a declaration. */

type Declaration = Pick<Place, 'file' | 'start' | 'end'>;

// Enough for five releases with their rounds of development, where other lines of the file look alike.
const COMMITS = 30;
const VALUE = /(?<![\d.])\d+\.\d(?:[\w.+-]*\w)?/g;

const textBefore = ({ file, start }: Declaration): string => file.text.slice(lineAround(file.text, start).start, start);

/** The versions that follow an anchor in these lines, as they are written. */
const valuesAfter = (anchor: string, lines: readonly string[]): string[] =>
  lines.flatMap((line) => {
    const matches = line.length > 5000 ? [] : [...line.matchAll(VALUE)];
    return matches.find(({ index }) => anchorOf(line.slice(0, index)) === anchor)?.[0] ?? [];
  });

/** What a value replaced in a commit: nothing if it was new, and `null` if the commit did not bring it. */
function replacedIn(commit: Commit, path: string, anchor: string, value: string): string | undefined | null {
  const hunks = (commit.diffs.get(path) ?? [...commit.diffs.values()][0])?.hunks ?? [];
  const hunk = hunks.find(({ added }) => valuesAfter(anchor, added).includes(value));
  // A line that is only moved or restyled keeps its value.
  if (!hunk || hunks.some(({ removed }) => valuesAfter(anchor, removed).includes(value))) return null;
  return valuesAfter(anchor, hunk.removed)[valuesAfter(anchor, hunk.added).indexOf(value)];
}

/** Follows one declaration back through these commits: each move starts where the one after it came from. */
function follow(place: Declaration, path: string, commits: readonly Commit[]): PastMove[] {
  const anchor = anchorOf(textBefore(place));
  const moves: PastMove[] = [];
  let [to] = valuesAfter(anchor, [slice(place.file.text, lineAround(place.file.text, place.start))]);
  for (const commit of commits) {
    if (to === undefined) break;
    const from = replacedIn(commit, path, anchor, to);
    // A dependency of the same number may have come in later.
    const isOthers = from === undefined && commit.diffs.get(path)?.status === 'changed' && commit !== commits.at(-1);
    if (from === null || isOthers) continue;
    const { id, parents, day, subject } = commit;
    moves.push({
      id,
      parent: parents[0],
      day,
      subject,
      from: from && meaningOf(from),
      to: meaningOf(to),
      written: { from, to },
    });
    to = from;
  }
  return moves;
}

/** The moves of each declaration, the newest first. `flags` narrow the log. */
export async function movesOf(
  root: string,
  places: readonly Declaration[],
  flags: string[] = [],
): Promise<PastMove[][]> {
  const paths = places.map(({ file }) => pathFrom(root, file.realPath));
  // A link may lead out of the repository.
  if (paths.some((path) => path.startsWith('../'))) return places.map(() => []);
  // The last word before each version, which spares git the commits that only touch dependencies.
  const words = unique(places.map((it) => /[a-z]\w*(?=[^a-z]*$)/i.exec(textBefore(it).replace(/v$/, ''))?.[0] ?? '.'));
  const search = async (...more: string[]) => {
    const commits = await searchLog(root, words, unique(paths), [
      `--max-count=${COMMITS * places.length}`,
      ...flags,
      ...more,
    ]);
    return flags.includes('--follow') ? (): Commit[] => commits : touching(commits);
  };
  const commitsOf = await search();
  const moves = places.map((place, index) => follow(place, paths[index] ?? '', commitsOf(paths[index] ?? '')));
  if (moves.every((list) => list.length > 0)) return moves;

  // The version is not committed, or came from a merge's own edit.
  const [diffs, mainLineOf] = await Promise.all([uncommitted(root, unique(paths)), search('-m', '--first-parent')]);
  const edit: Commit = { ...UNCOMMITTED, diffs };
  return places.map((place, index) => {
    const path = paths[index] ?? '';
    const tries = [commitsOf(path), mainLineOf(path)].map((it) =>
      follow(place, path, diffs.has(path) ? [edit, ...it] : it),
    );
    return tries.find((list) => list.some(({ id }) => id !== '')) ?? tries[0] ?? [];
  });
}
