import { type Commit, commitsByPath, type Diff } from '../commits/patch.ts';
import type { Place } from '../ecosystems/ecosystem.ts';
import { memoize } from '../lists.ts';
import { slice } from '../text/edits.ts';
import { lineAround } from '../text/lines.ts';
import { pathFrom } from '../text/paths.ts';
import { meaningOf } from '../version/spellings.ts';
import type { DeclarationLog } from './evidence.ts';
import { DECLARED } from './lines/mentions.ts';
import { anchorOf } from './lines/trace.ts';

/** Finds, among the commits of a log, those that moved a declaration. */

/** A commit that moved the version. One that is not committed yet has the id ''. */
export interface PastMove {
  id: string;
  parent: string | undefined;
  day: string;
  subject: string;
  /** As SemVer where they can be. There is no `from` where the declaration was new. */
  from: string | undefined;
  to: string;
  /** The two as they were written. */
  written: { from: string | undefined; to: string };
}

const MAX_LINE_LENGTH = 5000;

export const textBefore = ({ file, start }: Place): string =>
  file.text.slice(lineAround(file.text, start).start, start);

/** The versions that follow an anchor such as `"version":"` in these lines, as they are written. */
const valuesAfter = (anchor: string, lines: readonly string[]): string[] =>
  lines
    .filter((line) => line.length <= MAX_LINE_LENGTH)
    .flatMap(
      (line) => [...line.matchAll(DECLARED)].find(({ index }) => anchorOf(line.slice(0, index)) === anchor)?.[0] ?? [],
    );

/** Whether a diff brought a value, and if so what that replaced. A line that is only moved or restyled keeps its value. */
function arrivalIn({ hunks }: Diff, anchor: string, value: string): { replaced: string | undefined } | undefined {
  const hunk = hunks.find(({ added }) => valuesAfter(anchor, added).includes(value));
  if (!hunk || hunks.some(({ removed }) => valuesAfter(anchor, removed).includes(value))) return undefined;
  return { replaced: valuesAfter(anchor, hunk.removed)[valuesAfter(anchor, hunk.added).indexOf(value)] };
}

/** Follows a declaration back through its file's commits: each move ends where the one after it started. */
export function movesThrough(commits: readonly Commit[], place: Place): PastMove[] {
  const anchor = anchorOf(textBefore(place));
  const moves: PastMove[] = [];
  let [to] = valuesAfter(anchor, [slice(place.file.text, lineAround(place.file.text, place.start))]);
  for (const commit of commits) {
    const {
      id,
      parents,
      day,
      subject,
      diffs: [diff],
    } = commit;
    const arrival = diff && to !== undefined ? arrivalIn(diff, anchor, to) : undefined;
    if (!arrival || to === undefined) continue;
    const from = arrival.replaced;
    // A dependency with the same number may have been added to the file later.
    if (from === undefined && diff?.status === 'changed' && commit !== commits.at(-1)) continue;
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

const asCommit = memoize((diffs: Diff[]): Commit[] => [{ id: '', parents: [], day: '', subject: '', diffs }]);

/** A declaration's moves, the newest first. */
export function movesOf(place: Place, { commits, mainLine, uncommitted }: DeclarationLog, root: string): PastMove[] {
  const commitsIn = (log: readonly Commit[]): Commit[] =>
    commitsByPath(log).get(pathFrom(root, place.file.realPath)) ?? [];
  const edit = uncommitted ? commitsIn(asCommit(uncommitted)) : [];
  const usualMoves = movesThrough([...edit, ...commitsIn(commits)], place);
  if (!mainLine || usualMoves.some(isCommitted)) return usualMoves;
  // The version may have come from a merge's own edit.
  const mainLineMoves = movesThrough([...edit, ...commitsIn(mainLine)], place);
  return mainLineMoves.some(isCommitted) ? mainLineMoves : usualMoves;
}

export const isCommitted = ({ id }: PastMove): boolean => id !== '';
