import type { Hunk } from '../../git/log.ts';
import { groupBy, memoize } from '../../lists.ts';
import type { TextFile } from '../../text/file.ts';
import { decompose } from '../../version/parts.ts';
import type { PastMove } from './moves.ts';
import type { Study } from './study.ts';
import { MAX_LINE } from './text.ts';

/** Lines that differ only in their numbers. */

export type Numbers = [major: number, minor: number, patch: number];

const NUMBER = /0x[\da-f]+|\d+/gi;

export const numbersOf = (version: string): Numbers => {
  const { major, minor, patch } = decompose(version);
  return [major, minor, patch];
};
export const skeletonOf = (line: string): string => line.trim().replace(NUMBER, '0');
export const tokensOf = (line: string): RegExpExecArray[] => [...line.matchAll(NUMBER)];

export const linesBySkeleton = memoize((file: TextFile) => {
  const lines = [...file.text.matchAll(/^.*/gm)].map((match, index, all) => ({
    text: match[0],
    start: match.index,
    above: all[index - 1]?.[0] ?? '',
  }));
  return groupBy(
    lines.filter(({ text }) => text.length < MAX_LINE && /\d/.test(text)),
    ({ text }) => skeletonOf(text),
  );
});

/** A line that a commit changed only in its numbers. */
export interface Pair {
  old: string;
  fresh: string;
  above: string;
}

export function pairsIn({ removed, added, above }: Hunk): Pair[] {
  const olds = groupBy(removed.length > 200 ? [] : removed, skeletonOf);
  return added.flatMap((fresh, index) => {
    const old = fresh.length < MAX_LINE ? olds.get(skeletonOf(fresh))?.shift() : undefined;
    return old === undefined || old === fresh ? [] : { old, fresh, above: added[index - 1] ?? above };
  });
}

/** The line of today's file that a pair left, if there is no doubt which. */
export function lineFor(file: TextFile, { fresh, above }: Pair): { text: string; start: number } | undefined {
  const alike = linesBySkeleton(file).get(skeletonOf(fresh)) ?? [];
  const below = alike.filter((line) => skeletonOf(line.above) === skeletonOf(above));
  const isTelling = /[a-z]{3}/i.test(fresh.replace(/<\/?\w+>/g, ''));
  return [...(isTelling ? [alike, alike.filter(({ text }) => text.trim() === fresh)] : []), below].find(
    (lines) => lines.length === 1,
  )?.[0];
}

/** One file in one move. */
export interface Lesson {
  study: Study;
  move: PastMove;
  /** The numbers that the move may have left, and those that it reached. */
  froms: Numbers[];
  to: Numbers;
  path: string;
  read(): TextFile | undefined;
}
