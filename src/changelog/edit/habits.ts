import { slice } from '../../text/edits.ts';
import type { Block } from '../markdown/blocks.ts';
import { type Part, partsOf } from '../model/entries.ts';
import type { Changelog, Section } from '../model/outline.ts';
import { blanksBefore } from './spacing.ts';

/** What the nearest sections show of how entries are written. */
export interface Habits {
  categories: Part[];
  marker: string;
  /** Blank lines after a release's heading, before a category, after it, and between items. */
  blanks: Record<'afterRelease' | 'beforeCategory' | 'afterCategory' | 'betweenItems', number>;
}

/** A list item's marker with the spaces around it. */
export function markerOf({ text }: Changelog, block: Block | undefined): string | undefined {
  const match = block?.kind === 'item' ? /^( {0,3}(?:[-+*]|\d+[.)]))( {1,4}(?=\S)|\t)?/.exec(slice(text, block)) : null;
  return match ? `${match[1]}${match[2] ?? ' '}` : undefined;
}

export function habitsOf(log: Changelog, section: Section): Habits {
  const sections = [section, ...log.releases.slice(0, 10)];
  const parts = sections.flatMap((it) => partsOf(log, it).map((part, index) => ({ part, isFirst: index === 0 })));
  const blanks = (test: (part: Part, before: Part | undefined) => boolean, otherwise: number): number => {
    const found = parts.find(({ part, isFirst }, index) => test(part, isFirst ? undefined : parts[index - 1]?.part));
    return (found && blanksBefore(log, found.part.index)) ?? otherwise;
  };
  const afterRelease = blanks((part, before) => !before && part.role !== 'aside', 1);
  const bullet = parts
    .map(({ part }) => markerOf(log, part.block))
    .find((marker) => marker !== undefined && !/\d/.test(marker));
  return {
    categories: parts.map(({ part }) => part).filter(({ role }) => role === 'category'),
    marker: bullet ?? '- ',
    blanks: {
      afterRelease,
      beforeCategory: blanks(
        (part, before) => part.role === 'category' && before?.role === 'entry',
        Math.min(1, blanksBefore(log, section.end) ?? 1),
      ),
      afterCategory: blanks((part, before) => part.block.kind === 'item' && before?.role === 'category', afterRelease),
      betweenItems: blanks((part, before) => part.block.kind === 'item' && before?.block.kind === 'item', 0),
    },
  };
}
