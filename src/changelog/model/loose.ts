import { slice } from '../../text/edits.ts';
import type { Block } from '../blocks.ts';
import type { Markup } from '../markup.ts';
import { kindOf } from './categories.ts';
import { type Changelog, readRecent } from './outline.ts';

/** Entries that stand right under the title, with no heading of their own, are the pending ones. */

// `- [1.2.0](#120)`, in a table of contents
const LINK_TO_SECTION = /\]\(#|^\W*\[[^\]]*\]\[|<#|^\W*v?\d+\.\d/;

const isCategoryUnder = (depth: number, block: Block): boolean => block.kind === 'heading' && block.depth > depth;

/** The first of the new list items, or of their categories, that lead up to the first release, which has this `depth`. `known` is the text at the last release. */
function firstLooseEntry(text: string, above: readonly Block[], depth: number, known: string): Block | undefined {
  const isNewEntry = (block: Block): boolean => {
    const source = slice(text, block).trim();
    if (isCategoryUnder(depth, block)) return kindOf(source) !== undefined;
    return block.kind === 'listItem' && !LINK_TO_SECTION.test(source) && !known.includes(source);
  };
  const before = above.findLastIndex((block) => !isNewEntry(block));
  const lead = above[before];
  // A list after "The format is based on:" is part of the introduction.
  const first = above[before + 1];
  const isIntroduced = first?.kind === 'listItem' && lead?.kind === 'paragraph' && slice(text, lead).endsWith(':');
  // And one under "## Contents" or "### Notes" is that heading's.
  const isOthers = lead?.kind === 'heading' && lead !== above.find(({ kind }) => kind === 'heading');
  return isIntroduced || isOthers || above.at(-1)?.kind !== 'listItem' ? undefined : first;
}

/** The changelog, with a pending section over its loose entries if it has any. */
export function withLooseEntries(log: Changelog, lastReleased: string): Changelog {
  const [top] = log.releases;
  if (!top || log.pending.length > 0) return log;
  const known = lastReleased.slice(0, lastReleased.indexOf(slice(log.text, top.heading)));
  const first = firstLooseEntry(log.text, log.blocks.slice(0, top.first), top.heading.depth, known);
  if (!first) return log;
  const { start } = first;
  const heading: Block = {
    kind: 'heading',
    start,
    end: start,
    depth: top.heading.depth,
    title: { start, end: start },
    isImplied: true,
  };
  // Each later reading of the text finds the section again, until a real heading stands there.
  const markup: Markup = {
    ...log.markup,
    split: (text, abridger) =>
      log.markup
        .split(text, abridger)
        .flatMap((block) =>
          block.start === start && (block.kind === 'listItem' || isCategoryUnder(top.heading.depth, block))
            ? [heading, block]
            : block,
        ),
  };
  return readRecent(log.text, markup);
}
