import { type Edit, replace, slice } from '../../text/edits.ts';
import { LINE_END } from '../../text/lines.ts';
import type { Block } from '../blocks.ts';
import { datelineOf } from '../model/dateline.ts';
import { isSentence, type Part, partsOf } from '../model/entries.ts';
import { bodyOf, type Changelog, type Section } from '../model/outline.ts';
import { anchorAbove, blanksBefore, gap, removeBlocks } from './spacing.ts';

/** What belongs to the pending section itself and not to its release: empty categories, fillers and guidance. */
export interface Scaffold {
  /** Where the scaffold that is already in place, straight under the heading, ends. */
  end: number;
  /** The text of the rest, which is to move up there. */
  moved: string;
  /** The edits that take it out of the release. */
  removals: Edit[];
}

// Comments for a formatter or a linter are about the text next to them.
const DIRECTIVE = /^<!--\s*(prettier|markdownlint|dprint|vale|lint|cspell)/;

const isEmptyCategory = (part: Part): boolean => part.role === 'category' && !part.used && !isSentence(part);
const isInEmptyCategory = ({ parent }: Part): boolean => parent !== undefined && !parent.used;

/** Tells the parts that the file's releases do without. One that they have too, such as "None.", is their habit. */
function unlikeReleases(log: Changelog): (part: Part) => boolean {
  const source = (part: Part): string => slice(log.text, part.block).trim();
  const recent = log.releases
    .slice(0, 3)
    .map((section) => partsOf(log, section))
    .filter((parts) => parts.some(({ role }) => role === 'entry'));
  const habits = new Set(
    recent
      .flat()
      .filter(({ role }) => role === 'filler' || role === 'aside')
      .map(source),
  );
  const keepsEmpty = recent.flat().some((part) => isEmptyCategory(part) && !part.parent);
  return (part) => !(keepsEmpty && (isEmptyCategory(part) || isInEmptyCategory(part))) && !habits.has(source(part));
}

/** For a pending heading that stays. Its `definition` stays too, if it stands straight under the heading. */
export function keepScaffold(log: Changelog, section: Section, definition: Block | undefined): Scaffold {
  const parts = partsOf(log, section);
  const isUnlikeReleases = unlikeReleases(log);
  const own = [definition, datelineOf(log, section)?.block];
  const next = log.releases[0] && (anchorAbove(log, log.releases[0]) ?? log.releases[0].heading);
  // A rule that no release ends with parts the pending section from them all.
  const older = log.releases.slice(0, 3);
  const setsOffPending =
    older.length > 2 && !older.some((release) => bodyOf(log, release).some(({ kind }) => kind === 'thematicBreak'));
  let leading = true;
  const staying = parts.filter((part) => {
    const { block, role } = part;
    leading &&= role !== 'entry';
    if (role === 'entry') return false;
    const isComment =
      block.kind === 'html' && role === 'aside' && block !== next && !DIRECTIVE.test(slice(log.text, block));
    // A comment that ends the section marks its end, unless a footer follows.
    const isGuidance = isComment && (leading || (part === parts.at(-1) ? next !== undefined : isInEmptyCategory(part)));
    const stays =
      (block.kind === 'thematicBreak' && part === parts.at(-1) && setsOffPending) ||
      (leading && own.includes(block)) ||
      ((isEmptyCategory(part) || role === 'filler' || isGuidance) && isUnlikeReleases(part));
    leading &&= stays;
    return stays;
  });

  const inPlace = staying.filter((part, position) => part === parts[position]);
  const going = staying.slice(inPlace.length);
  // A filler or an empty subheading in a category that has entries takes a copy of that heading along.
  const moving = new Set(
    going.flatMap((part) => (part.parent?.used && part.role !== 'aside' ? [part.parent, part] : [part])),
  );
  const moved = [...moving].map(({ block, index }, position) => {
    const blanks = blanksBefore(log, position + inPlace.length === 0 ? section.first + 1 : index);
    const source = slice(log.text, block);
    return gap(log, blanks || (/^ {0,3}(#|[-+*] +\S|<!--)/.test(source) ? 0 : 1)) + source;
  });
  const removals = removeBlocks(
    log,
    going.map(({ index }) => index),
  );
  return { end: (inPlace.at(-1)?.block ?? section.heading).end, moved: moved.join(''), removals };
}

/** For a pending heading that goes: its empty categories and fillers go too, if the releases show that they do. */
export function dropScaffold(log: Changelog, section: Section): Edit[] {
  const parts = partsOf(log, section);
  if (log.releases.length < 2 || !parts.some(({ role }) => role === 'entry')) return [];
  const isUnlikeReleases = unlikeReleases(log);
  // Comments are never deleted, and so neither is a heading over one.
  const commented = new Set(parts.filter(({ block }) => block.kind === 'html').map(({ parent }) => parent));
  const unwanted = parts.filter(
    (part) => (part.role === 'filler' || (isEmptyCategory(part) && !commented.has(part))) && isUnlikeReleases(part),
  );
  return removeBlocks(
    log,
    unwanted.map(({ index }) => index),
  );
}

/** Gives the emptied pending section the categories that it had at the last tag, if it now has just some of them. */
export function restoreCategories(log: Changelog, categories: string): Edit[] {
  const [section] = log.pending;
  if (section?.state !== 'unreleased') return [];
  const blocks = bodyOf(log, section);
  if (!blocks.every((block) => categories.includes(slice(log.text, block)))) return [];
  const { end } = section.heading;
  const blanks = blanksBefore(log, (log.releases[0]?.first ?? 0) + 1);
  return [
    replace({ start: end, end: blocks.at(-1)?.end ?? end }, gap(log, blanks) + categories.replace(LINE_END, log.eol)),
  ];
}
