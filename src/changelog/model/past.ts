import { attempt } from '../../error.ts';
import { slice } from '../../text/edits.ts';
import { partsOf } from './entries.ts';
import { type Changelog, readRecent } from './outline.ts';

/** What a changelog's texts at the last release tags show of its pending heading. */
export interface PendingHabit {
  /** Whether each of the last two tags had no such heading. */
  isDropped: boolean;
  /** Whether the last tag still had its link's definition. */
  keepsLink: boolean;
  /** The empty categories that the last tag had under it, as they were written. */
  emptyCategories: string | undefined;
}

// `## [1.2.0] - 2030-05-15`
const MARKED_RELEASE = /^#+ \[?v?\d+\.\d+\.\d+\]? - \d{4}-\d\d-\d\d$/m;

/** An older text as far as its first release, which spares reading its history again. */
function topOf(older: string, { text, releases, markup }: Changelog): Changelog | undefined {
  const sources = releases.slice(0, 3).map(({ heading }) => slice(text, heading));
  const ends = [...sources, MARKED_RELEASE.exec(older)?.[0] ?? []].flat().flatMap((source) => {
    const start = older.indexOf(source);
    return start < 0 ? [] : start + source.length;
  });
  return attempt(() => readRecent(older.slice(0, Math.min(older.length, ...ends)), markup));
}

function emptyCategoriesOf(log: Changelog | undefined): string | undefined {
  const parts = log?.pending[0] ? partsOf(log, log.pending[0]) : [];
  const categories = parts.filter(({ role }) => role === 'category');
  const [first, last] = [categories[0], categories.at(-1)];
  const isBare = parts.every(({ role }) => role === 'category');
  return log && first && last && isBare ? log.text.slice(first.block.start, last.block.end) : undefined;
}

/** `atTags` are its texts at the last two release tags. */
export function pendingHabitOf(log: Changelog, atTags: readonly (string | undefined)[]): PendingHabit {
  const topAt = (index: number): Changelog | undefined => {
    const text = atTags[index];
    return text === undefined || log.pending.length === 0 ? undefined : topOf(text, log);
  };
  const last = topAt(0);
  const hasNone = (older: Changelog | undefined): boolean =>
    older !== undefined && older.releases.length > 0 && !older.pending.some(({ state }) => state === 'unreleased');
  const keepsLink = /^(\[|\.\. _)unreleased\]?: /im.test(atTags[0] ?? '');
  return { keepsLink, isDropped: hasNone(last) && hasNone(topAt(1)), emptyCategories: emptyCategoriesOf(last) };
}
