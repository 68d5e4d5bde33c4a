import { BumpError } from '../../error.ts';
import { compare } from '../../version/compare.ts';
import { isVersion, withoutBuild } from '../../version/parts.ts';
import { meaningOf } from '../../version/spellings.ts';
import { rankOf } from '../style/title.ts';
import type { Changelog, Section } from './outline.ts';

/** Questions about the order of a changelog's releases. */

/** A release, under one of the versions in its heading. */
export interface Ranked {
  section: Section;
  written: string;
  /** The SemVer version by which it is ordered. */
  rank: string;
}

const isYear = (written: string): boolean => /^(19|20)\d\d\./.test(written);

/** Whether a version's numbers alone put it below another's, which spares most of a long history a full parse. */
function hasLowerNumbers(written: string, other: readonly number[]): boolean {
  const match = /^(\d+)\.(\d+)\.(\d+)/.exec(written);
  const difference = (index: number): number => Number(match?.[index + 1]) - (other[index] ?? 0);
  return (difference(0) || difference(1) || difference(2)) < 0;
}

function highest(log: Changelog, accept: (release: Ranked) => boolean): Ranked | undefined {
  const byYear = isYear(log.releases[0]?.versions[0] ?? '');
  let best: Ranked | undefined;
  let numbers: number[] = [];
  for (const section of log.releases) {
    for (const written of section.versions) {
      // Old history that is numbered by year is not ahead of what followed it.
      const rank = hasLowerNumbers(written, numbers) || (isYear(written) && !byYear) ? undefined : rankOf(written);
      if (rank === undefined || (best && compare(rank, best.rank) <= 0) || !accept({ section, written, rank }))
        continue;
      best = { section, written, rank };
      numbers = rank.split('.', 3).map((part) => Number.parseInt(part, 10));
    }
  }
  return best;
}

const newest = new WeakMap<Changelog, Ranked | undefined>();

/** The highest release, since a backport may stand above it. One that is not SemVer counts only on top. */
export function newestRelease(log: Changelog): Ranked | undefined {
  if (!newest.has(log))
    newest.set(
      log,
      highest(log, ({ section, written }) => section === log.releases[0] || isVersion(written)),
    );
  return newest.get(log);
}

/** The release that comes just before `version`. */
export function releaseBefore(log: Changelog, version: string, except?: Section): Ranked | undefined {
  const isBefore = ({ section, rank }: Ranked): boolean => section !== except && compare(rank, version) < 0;
  const top = newestRelease(log);
  return top && isBefore(top) ? top : highest(log, isBefore);
}

/** The first of these sections whose heading is for this version. Build metadata counts only where both have it. */
export function findVersion(sections: readonly Section[], version: string): Section | undefined {
  const [bare, built] = [withoutBuild(version), `${version}+`];
  const same = (written: string): boolean =>
    written === version ||
    written === bare ||
    written.startsWith(built) ||
    (!isVersion(written) && meaningOf(written) === bare);
  return sections.find(({ versions }) => versions.some(same));
}

/** Refuses a file in which a new section could end up out of place: one with hidden history, or the oldest on top. */
export function checkTop(log: Changelog): void {
  const unclosed = log.releases.length === 0 ? log.markup.unclosed?.(log.text, log.blocks) : undefined;
  if (unclosed) {
    const message = 'this code block or comment is never closed, and hides all that follows. Close it.';
    throw new BumpError('unclear-changelog', message, { offset: unclosed.start });
  }
  const fault = faultInOrder(log);
  if (fault) throw fault;
}

export function faultInOrder(log: Changelog): BumpError | undefined {
  const ranks = log.releases.slice(0, 6).flatMap(({ versions }) => rankOf(versions[0] ?? '') ?? []);
  const last = rankOf(log.releases.at(-1)?.versions[0] ?? '');
  const ascending =
    ranks.length > 2 && ranks.every((rank, index) => index === 0 || compare(ranks[index - 1] ?? rank, rank) < 0);
  if (!ascending || log.pending.length > 0 || !last || compare(ranks.at(-1) ?? last, last) > 0) return undefined;
  const message = 'the oldest release comes first. Put the sections in order, the newest first.';
  return new BumpError('unclear-changelog', message, { offset: log.releases[0]?.heading.start });
}
