import { usual } from '../../lists.ts';
import { type Edit, replace, slice } from '../../text/edits.ts';
import { LINE_END } from '../../text/lines.ts';
import type { Block } from '../blocks.ts';
import type { Changelog, Section } from '../model/outline.ts';
import { swapVersion } from '../style/template.ts';
import { namesVersion } from '../style/urls.ts';

/** Learns what a file puts between its blocks: blank lines, rules and anchors. */

/** The number of blank lines between `blocks[index]` and the block before it. */
export function blanksBefore({ text, blocks }: Pick<Changelog, 'text' | 'blocks'>, index: number): number | undefined {
  const [before, block] = [blocks[index - 1], blocks[index]];
  return before && block ? (text.slice(before.end, block.start).match(LINE_END)?.length ?? 1) - 1 : undefined;
}

/** A line end and so many blank lines. */
export function gap({ eol }: Changelog, blanks: number | undefined): string {
  return eol.repeat((blanks ?? 1) + 1);
}

/** The gap above a heading: so many blank lines, or one if it cannot do without. */
export function gapAbove(log: Changelog, heading: string, blanks: number): string {
  return gap(log, log.markup.interrupts(heading) ? blanks : blanks || 1);
}

/** The anchor that stands just above a release's heading and names its version. */
export function anchorAbove(log: Changelog, section: Section): Block | undefined {
  const block = log.blocks[section.first - 1];
  const source = block ? slice(log.text, block) : '';
  return /^(<(a |div |!--)[^\r\n]*>|\.\. _[^\r\n]*:)\s*$/.test(source) &&
    namesVersion(source, section.versions[0] ?? '\n')
    ? block
    : undefined;
}

/** The new release's anchor and the gap after it, if the nearest release has one. */
export function newAnchor(log: Changelog, version: string): string {
  const [model] = log.releases;
  const anchor = model && anchorAbove(log, model);
  return anchor ? swapVersion(log.text.slice(anchor.start, model.heading.start), model.versions[0] ?? '', version) : '';
}

/** What goes between the end of one section and the anchor or heading of the next. */
export function sectionBreak(log: Changelog, heading: string): string {
  // The top release is no guide when it follows the file's introduction.
  const below = log.releases.slice(log.pending.length > 0 ? 0 : 1, 4);
  const starts = below.map((section) => section.first - (anchorAbove(log, section) ? 1 : 0));
  const [first] = starts;
  if (first !== undefined && starts.slice(0, 2).every((index) => log.blocks[index - 1]?.kind === 'thematicBreak')) {
    const rule = log.text.slice(log.blocks[first - 1]?.start, log.blocks[first]?.start);
    return gap(log, blanksBefore(log, first - 1) || 1) + rule;
  }
  const blanks = usual(starts.map((index) => blanksBefore(log, index))) ?? 1;
  return gapAbove(log, heading, blanks);
}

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

/** A line end, if the block after `offset` would otherwise be read as part of the text that is put there. */
export function spaceBelow(log: Changelog, offset: number): string {
  const index = log.blocks.findIndex(({ start }) => start > offset);
  const next = log.blocks[index];
  const standsAlone = !next || log.markup.interrupts(log.text.slice(next.start, next.start + 16));
  return standsAlone || blanksBefore(log, index) !== 0 ? '' : log.eol;
}
