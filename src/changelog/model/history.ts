import { BumpError } from '../../error.ts';
import { compare } from '../../version/compare.ts';
import { isVersion } from '../../version/parts.ts';
import { unclosedBlock } from '../markdown/blocks.ts';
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
const withoutBuild = (version: string): string => version.replace(/\+.*/, '');

function highest(log: Changelog, accept: (release: Ranked) => boolean): Ranked | undefined {
  const byYear = isYear(log.releases[0]?.versions[0] ?? '');
  let best: Ranked | undefined;
  for (const section of log.releases) {
    for (const written of section.versions) {
      // Old history that is numbered by year is not ahead of what followed it.
      const rank = byYear || !isYear(written) ? rankOf(written) : undefined;
      if (rank === undefined || (best && compare(rank, best.rank) <= 0)) continue;
      if (accept({ section, written, rank })) best = { section, written, rank };
    }
  }
  return best;
}

/** The highest release, since a backport may stand above it. One that is not SemVer counts only on top. */
export function newestRelease(log: Changelog): Ranked | undefined {
  return highest(log, ({ section, written }) => section === log.releases[0] || isVersion(written));
}

/** The release that comes just before `version`. */
export function releaseBefore(log: Changelog, version: string, except?: Section): Ranked | undefined {
  return highest(log, ({ section, rank }) => section !== except && compare(rank, version) < 0);
}

/** The first of these sections whose heading is for this version. Build metadata counts only where both have it. */
export function findVersion(sections: readonly Section[], version: string): Section | undefined {
  const same = (written: string): boolean =>
    written === version || written === withoutBuild(version) || withoutBuild(written) === version;
  return sections.find(({ versions }) => versions.some(same));
}

/** Refuses a file in which a new section could end up out of place: one with hidden history, or the oldest on top. */
export function checkTop(log: Changelog): void {
  const unclosed = log.releases.length === 0 ? unclosedBlock(log.text, log.blocks) : undefined;
  if (unclosed) {
    const message = 'this code block or comment is never closed, and hides all that follows. Close it.';
    throw new BumpError('unclear-changelog', message, { offset: unclosed.start });
  }
  const ranks = log.releases.slice(0, 6).flatMap(({ versions }) => rankOf(versions[0] ?? '') ?? []);
  const last = rankOf(log.releases.at(-1)?.versions[0] ?? '');
  const ascending =
    ranks.length > 2 && ranks.every((rank, index) => index === 0 || compare(ranks[index - 1] ?? rank, rank) < 0);
  if (ascending && log.pending.length === 0 && last && compare(ranks.at(-1) ?? last, last) <= 0) {
    const offset = log.releases[0]?.heading.start;
    throw new BumpError(
      'unclear-changelog',
      'the oldest release comes first. Put the sections in order, the newest first.',
      { offset },
    );
  }
}
