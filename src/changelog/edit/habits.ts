import { memoize, usual } from '../../lists.ts';
import { slice } from '../../text/edits.ts';
import type { Block } from '../blocks.ts';
import { plainName } from '../model/categories.ts';
import { type Part, partsOf } from '../model/entries.ts';
import { type Changelog, readRecent, type Section } from '../model/outline.ts';
import { blanksBefore } from './spacing.ts';

/** What the nearest sections show of how entries are written. */
export interface Habits {
  categories: Part[];
  /** The categories of each release by their plain names, in their order. */
  orders: string[][];
  /** Whether the releases are plain lists, with no categories. */
  isFlat: boolean;
  /** The texts of the nearest entries. */
  samples: string[];
  marker: string;
  /** Whether the entries that stand side by side all have the same space between them. */
  showsGaps: boolean;
  /** Blank lines after a release's heading, before a category, after it, and between items. */
  blanks: Record<'afterRelease' | 'beforeCategory' | 'afterCategory' | 'betweenItems', number>;
}

export const hasNoCategories = ({ isFlat, categories, samples }: Habits): boolean =>
  isFlat || (categories.length === 0 && samples.length > 0);

/** A list item's marker with the spaces around it. */
export function markerOf(
  { text, markup }: Pick<Changelog, 'text' | 'markup'>,
  block: Block | undefined,
): string | undefined {
  return block?.kind === 'listItem' ? markup.markerOf(slice(text, block)) : undefined;
}

// A category may be used seldom, so entries are learned from more releases than headings are.
const RELEASES = 20;
const readFurther = memoize(({ text, markup }: Changelog) => readRecent(text, markup, RELEASES));

export function habitsOf(log: Changelog, section: Section | undefined): Habits {
  if (!log.abridged) return habitsIn(log, section);
  const further = readFurther(log);
  return habitsIn(
    further,
    [...further.pending, ...further.releases].find(({ first }) => first === section?.first),
  );
}

function habitsIn(log: Changelog, section: Section | undefined): Habits {
  const older = log.releases.slice(0, RELEASES).filter((it) => it !== section);
  const sections = section ? [section, ...older] : [...log.pending, ...older];
  const parts = sections.flatMap((model) => partsOf(log, model).map((part, index) => ({ part, isFirst: index === 0 })));
  const blanks = (test: (part: Part, before: Part | undefined) => boolean, otherwise: number): number => {
    const found = parts.find(({ part, isFirst }, index) => test(part, isFirst ? undefined : parts[index - 1]?.part));
    return (found && blanksBefore(log, found.part.index)) ?? otherwise;
  };
  const afterRelease = blanks((part, before) => !before && part.role !== 'aside', 1);
  const bullet = parts
    .map(({ part }) => markerOf(log, part.block))
    .find((marker) => marker !== undefined && !/\d/.test(marker));
  const listed = older.filter((release) => partsOf(log, release).some(({ role }) => role === 'entry')).slice(0, 5);
  const near = new Set([...(section ? [section] : []), ...listed].flatMap((it) => partsOf(log, it)));
  const items = parts
    .map(({ part }) => part)
    .filter(({ role, block }) => role === 'entry' && block.kind === 'listItem');
  const gaps = items
    .slice(0, 30)
    .map(({ index }) => (log.blocks[index - 1]?.kind === 'listItem' ? blanksBefore(log, index) : undefined));
  return {
    categories: parts.map(({ part }) => part).filter(({ role }) => role === 'category'),
    // Two categories may seldom meet in one release.
    orders: log.releases
      .slice(0, 10 * RELEASES)
      .filter((it) => it !== section)
      .map((release) =>
        partsOf(log, release).flatMap(({ role, title, parent }) =>
          role === 'category' && !parent ? plainName(title) : [],
        ),
      ),
    isFlat: listed.length > 1 && !parts.some(({ part }) => part.role === 'category' && near.has(part)),
    samples: items.slice(0, 100).map(({ block }) =>
      slice(log.text, block)
        .replace(/^\s*\S+\s+/, '')
        .trim(),
    ),
    marker: bullet ?? '- ',
    showsGaps: new Set(gaps.filter((it) => it !== undefined)).size === 1,
    blanks: {
      afterRelease,
      beforeCategory: blanks(
        (part, before) => part.role === 'category' && before?.role === 'entry',
        Math.min(1, (section && blanksBefore(log, section.end)) ?? 1),
      ),
      afterCategory: blanks(
        (part, before) => part.block.kind === 'listItem' && before?.role === 'category',
        afterRelease,
      ),
      betweenItems: usual(gaps) ?? 0,
    },
  };
}
