import { type Span, slice } from '../../text/edits.ts';
import type { Block } from '../blocks.ts';
import type { WrittenDate } from '../style/date-reader.ts';
import { blank, readDateSlot, readSlots, wordsOf } from '../style/title.ts';
import type { Section } from './sections.ts';

/** A date on a line of its own under a heading: `_2024-03-22_`, or `Released YYYY-MM-DD.` while it is pending. */
export interface Dateline {
  block: Block;
  /** Where the date or its placeholder stands in the line. */
  slot: Span;
  date: WrittenDate | undefined;
}

// `Released on ?, March ? 2031.`
const PARTLY_KNOWN = /^(\W*(?:released?|published)(?: on| date)?:? )(?=.*(?:\?|\bxx\b))[\w?,./ -]{1,30}\W*$/i;

interface Source {
  text: string;
  blocks: readonly Block[];
}

export function datelineOf({ text, blocks }: Source, section: Section): Dateline | undefined {
  const block = blocks[section.first + 1];
  if (!block || !/paragraph|quote/.test(block.kind) || block.end - block.start > 60) return undefined;
  const line = slice(text, block);
  const { date, placeholder } = readDateSlot(line.replaceAll('_', '*'));
  const [, label] = PARTLY_KNOWN.exec(line) ?? [];
  if (label) return { block, slot: { start: label.length, end: line.replace(/\W*$/, '').length }, date: undefined };
  const slot = date ?? placeholder;
  const words = wordsOf(blank(line, slot));
  if (!slot || !words.every((word) => /^(released?|published|on|date)$/i.test(word))) return undefined;
  // A bare "TBD" stands for the entries.
  return date || words.length > 0 || /unreleased|[-/.]\w/i.test(slice(line, slot)) ? { block, slot, date } : undefined;
}

/** A section's date, in its heading or under it. */
export function dateOf(source: Source, section: Section): WrittenDate | undefined {
  return readSlots(section.masked).date ?? datelineOf(source, section)?.date;
}
