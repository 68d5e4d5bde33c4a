import { type Edit, replace, slice } from '../text/edits.ts';
import { isSentence, type Part, partsOf } from './entries.ts';
import type { Block } from './markdown/blocks.ts';
import type { Definition } from './markdown/definitions.ts';
import type { Changelog, Section } from './outline.ts';
import { blanksBefore, gap } from './spacing.ts';

/** What belongs to the pending section itself and not to its release: empty categories, fillers and guidance. */
export interface Scaffold {
  /** Where the scaffold that is already in place, straight under the heading, ends. */
  end: number;
  /** The text of the rest, which is to move up there. */
  moved: string;
  /** The edits that take it out of the release. */
  removals: Edit[];
}

const isEmptyCategory = (part: Part): boolean => part.role === 'category' && !part.used && !isSentence(part);

/** Removes blocks, each run of them with the gap on one side. */
export function removeBlocks({ blocks }: Changelog, indices: readonly number[]): Edit[] {
  const edits: Edit[] = [];
  let runStart = 0;
  for (const [position, index] of indices.entries()) {
    if (indices[position - 1] !== index - 1) runStart = index;
    const [before, first, last, after] = [runStart - 1, runStart, index, index + 1].map((at) => blocks[at]);
    if (indices[position + 1] === index + 1 || !first || !last) continue;
    // The first of a list leaves the gap before it to the second.
    const takesGapAfter = after && (!before || (first.kind === after.kind && first.kind !== 'heading'));
    edits.push(
      replace(
        takesGapAfter ? { start: first.start, end: after.start } : { start: before?.end ?? 0, end: last.end },
        '',
      ),
    );
  }
  return edits;
}

/** `definition` is the pending section's own, which stays with it if it stands straight under the heading. */
export function scaffoldOf(log: Changelog, section: Section, definition: Definition | undefined): Scaffold {
  const parts = partsOf(log, section);
  const source = (block: Block): string => slice(log.text, block).trim();
  // What the last release has too, such as "None." under a heading, is the habit of its releases.
  const last = log.releases[0] ? partsOf(log, log.releases[0]) : [];
  const habits = new Set(
    last.filter(({ role }) => role === 'filler' || role === 'aside').map(({ block }) => source(block)),
  );
  const keepsEmpty =
    last.some((part) => isEmptyCategory(part) && part.parent === undefined) &&
    last.some(({ role }) => role === 'entry');

  let leading = true;
  const stays = parts.map((part) => {
    const { block, role, parent } = part;
    const isGuidance =
      block.kind === 'html' &&
      role === 'aside' &&
      (leading || (parent !== undefined && !parent.used && part !== parts.at(-1)));
    const inEmpty = keepsEmpty && (isEmptyCategory(part) || (parent !== undefined && !parent.used));
    const result =
      (leading && block === definition) ||
      (!inEmpty && !habits.has(source(block)) && (isEmptyCategory(part) || role === 'filler' || isGuidance));
    leading &&= result;
    return result;
  });

  const inPlace = stays.includes(false) ? stays.indexOf(false) : stays.length;
  const indices = new Map(parts.map((part, index) => [part, section.first + 1 + index]));
  const going = parts.filter((_, index) => index > inPlace && stays[index]);
  // A filler or an empty subheading in a category that has entries takes a copy of that heading along.
  const copied = new Set(going.flatMap((part) => (part.parent?.used ? [part.parent, part] : [part])));
  const moved = [...copied].map((part, position) => {
    const index = position === 0 && inPlace === 0 ? section.first + 1 : (indices.get(part) ?? 0);
    return (
      gap(log, blanksBefore(log, index) || (part.block.kind === 'item' || source(part.block).startsWith('#') ? 0 : 1)) +
      slice(log.text, part.block)
    );
  });
  return {
    end: (parts[inPlace - 1]?.block ?? section.heading).end,
    moved: moved.join(''),
    removals: removeBlocks(
      log,
      going.map((part) => indices.get(part) ?? 0),
    ),
  };
}
