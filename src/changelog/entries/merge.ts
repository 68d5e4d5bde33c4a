import { BumpError } from '../../error.ts';
import { groupBy, memoize } from '../../lists.ts';
import { applyEdits, type Edit, insert, replace, slice } from '../../text/edits.ts';
import { LINE_END } from '../../text/lines.ts';
import { type Habits, habitsOf, hasNoCategories, markerOf } from '../edit/habits.ts';
import { blanksBefore, gap, gapAbove, removeBlocks, spaceBelow } from '../edit/spacing.ts';
import { KINDS, plainName } from '../model/categories.ts';
import { isMarker, isPointer, type Part, partsOf } from '../model/entries.ts';
import { type Changelog, readLike, type Section } from '../model/outline.ts';
import { openPending, pendingSection } from '../pending.ts';
import { comesBefore, findCategory, titleFor, writeCategory } from './categories.ts';
import type { Entry } from './entry.ts';
import { learnNumbering } from './numbers.ts';
import { nestInSections } from './sections.ts';

/** Merges entries into a section, in the file's own manner. */

/** A section as it stands, and the entries of one category that are to go in. */
interface MergeJob {
  log: Changelog;
  section: Section;
  parts: Part[];
  habits: Habits;
  entries: readonly Entry[];
  /** Whether they go before the category's own. */
  leads: boolean;
}

function textOfEntries({ log, entries, habits }: MergeJob, marker: string, between: number): string {
  const indent = marker.replace(/[^\t]/g, ' ');
  const pieces = entries.map(({ kind, text, blanks }, index) => {
    const own = marker.replace(/\d+/, (number) => String(Number(number) + index + 1));
    const lines = text
      .split(LINE_END)
      .map((line, at) => (kind === 'prose' || line === '' ? line : (at === 0 ? own : indent) + line));
    const isProse = kind === 'prose' || entries[index - 1]?.kind === 'prose';
    return (
      (index === 0 ? '' : gap(log, isProse ? 1 : habits.showsGaps ? between : (blanks ?? between))) +
      (kind === 'text' ? log.markup.item(text, own, log.eol) : lines.join(log.eol))
    );
  });
  return pieces.join('');
}

const isGivingWay = (log: Changelog, part: Part): boolean =>
  part.role === 'filler' &&
  !isPointer(slice(log.text, part.block)) &&
  !log.blocks.some((block) => isMarker(log.text, block)) &&
  !/your contribution/i.test(slice(log.text, part.block));

/** The last of the comments, definitions and date lines that belong straight under a section's heading. */
function lastAttached(log: Changelog, parts: readonly Part[]): Part | undefined {
  const isFooter = ({ block }: Part): boolean => block.kind === 'definition' && log.releases.length === 0;
  const stop = parts.findIndex(
    (part) => part.role !== 'aside' || part.block.kind === 'thematicBreak' || isFooter(part),
  );
  const asides = parts.slice(0, stop < 0 ? undefined : stop);
  const isLast = ({ block }: Part): boolean => block.kind === 'definition' && stop < 0 && log.releases.length === 1;
  // One that leans on the next heading is that heading's.
  return asides.findLast(
    (part) =>
      !isLast(part) &&
      !/^\.\. _.*:$/.test(slice(log.text, part.block)) &&
      (blanksBefore(log, part.index) === 0 || blanksBefore(log, part.index + 1) !== 0),
  );
}

const blanksAfterEntry = (joinsList: boolean, betweenItems: number): number => (joinsList ? betweenItems : 1);

function blanksBeforeFirstEntry({ blanks }: Habits, category: Part | undefined, above: Part | undefined): number {
  if (category) return blanks.afterCategory;
  return above ? 1 : blanks.afterRelease;
}

/** Adds to a category that the section has or, with none, to the entries above its categories. */
function addToCategory(job: MergeJob, category: Part | undefined): Edit[] {
  const { log, section, parts, habits, entries, leads } = job;
  const own = parts.filter(({ parent, role }) => parent === category && (role === 'entry' || role === 'filler'));
  const written = own.filter(({ role }) => role === 'entry');
  const items = written.filter(({ block }) => block.kind === 'listItem');
  const last = items.at(-1) ?? written.at(-1);
  const between = (items[1] ? blanksBefore(log, items[1].index) : undefined) ?? habits.blanks.betweenItems;
  const text = textOfEntries(job, markerOf(log, (last ?? own[0])?.block) ?? habits.marker, between);
  const [filler] = last ? [] : own;
  // "Nothing yet" gives way to the entry. An invitation to contribute does not.
  if (filler && isGivingWay(log, filler)) return [replace(filler.block, text + spaceBelow(log, filler.block.end))];
  if (leads && items[0])
    return [insert(items[0].block.start, text + gap(log, blanksAfterEntry(entries.at(-1)?.kind !== 'prose', between)))];

  const anchor = last ?? category ?? filler ?? lastAttached(log, parts);
  const joinsList = items.length > 0 && entries[0]?.kind !== 'prose';
  const blanks = last ? blanksAfterEntry(joinsList, between) : blanksBeforeFirstEntry(habits, category, anchor);
  const { end } = anchor?.block ?? section.heading;
  return [insert(end, gap(log, blanks) + text + spaceBelow(log, end))];
}

function addCategory(job: MergeJob, title: string): Edit[] {
  const { log, section, parts, habits } = job;
  const heading = writeCategory(log, section, title, habits);
  const group =
    heading + gap(log, habits.blanks.afterCategory) + textOfEntries(job, habits.marker, habits.blanks.betweenItems);
  const fillers = parts.filter((part) => !part.parent && isGivingWay(log, part));
  const removals = removeBlocks(
    log,
    fillers.map(({ index }) => index),
  );
  const next = parts.find(
    (part) => part.role === 'category' && !part.parent && comesBefore(title, part.title, habits),
  )?.block;
  if (next)
    return [
      ...removals,
      insert(next.start, group + gapAbove(log, slice(log.text, next), habits.blanks.beforeCategory)),
    ];

  const content = parts.findLast((part) => part.role !== 'aside' && !fillers.includes(part));
  const attached = lastAttached(log, parts);
  const { end } = (content ?? attached)?.block ?? section.heading;
  const above = content
    ? gapAbove(log, heading, habits.blanks.beforeCategory)
    : gapAbove(log, heading, attached ? 1 : habits.blanks.afterRelease);
  return [insert(end, above + group + spaceBelow(log, fillers.at(-1)?.block.end ?? end)), ...removals];
}

const categoriesIn = (parts: readonly Part[]): Part[] => parts.filter(({ role }) => role === 'category');

/**
 * The changelog with these entries in one section, which `find` finds again after each category. They follow the
 * entries that are there, unless they `lead`.
 */
export function mergeEntries(
  original: Changelog,
  find: (log: Changelog) => Section | undefined,
  all: readonly Entry[],
  leads = false,
): Changelog {
  if (all.length === 0) return original;
  const sectionOf = (log: Changelog): Section => {
    const section = find(log);
    if (section && log.releases.length === original.releases.length) return section;
    throw new BumpError(
      'unclear-changelog',
      'an entry would hide or add a release. Look for a heading or an unclosed code block in it.',
    );
  };
  const habits = habitsOf(original, sectionOf(original));
  const own = categoriesIn(partsOf(original, sectionOf(original)));
  const numbered = learnNumbering(original, habits);
  const titleOf = memoize((key: string): string => {
    const [isTitle, name] = [key.startsWith('#'), key.slice(1)];
    // The section's own "Bug fixes" serves for `fixed`, whatever older releases call it.
    const isKind = KINDS.some((kind) => kind.name.toLowerCase() === name.toLowerCase());
    const known = (isKind ? findCategory(own, name) : undefined) ?? findCategory(habits.categories, name);
    return known?.title ?? (isTitle ? name : titleFor(name, habits));
  });
  const hasBreaks = habits.samples.some((sample) => / {2}\r?\n/.test(sample));
  const entries = nestInSections(original, sectionOf(original).heading.depth, all).map((entry) => {
    const { category, isTitle, kind, number } = entry;
    // Spaces at a line's end are a mistake, unless the file breaks its lines so.
    const keepsSpaces = hasBreaks || kind === 'text' || /```|~~~/.test(entry.text);
    const text = keepsSpaces ? entry.text : entry.text.replace(/(?<![ \t])[ \t]+$/gm, '');
    // A file of plain lists stays one, unless the user asks for a category in so many words.
    const isFlat = category === undefined || (habits.isFlat && !isTitle && entry.kind !== 'text');
    const title = isFlat ? undefined : titleOf((isTitle ? '#' : ' ') + category.trim());
    return {
      ...entry,
      title,
      text: number === undefined || kind === 'prose' ? text : (numbered?.(text, number) ?? (text || `#${number}`)),
    };
  });

  let log = original;
  for (const group of groupBy(entries, ({ title }) => title && plainName(title)).values()) {
    const section = sectionOf(log);
    const job: MergeJob = {
      log,
      section,
      parts: partsOf(log, section),
      habits: habitsOf(log, section),
      entries: group,
      leads,
    };
    const title = group[0]?.title;
    const category =
      title === undefined
        ? undefined
        : categoriesIn(job.parts).find((part) => plainName(part.title) === plainName(title));
    const edits = title === undefined || category ? addToCategory(job, category) : addCategory(job, title);
    log = readLike(log, applyEdits(log.text, edits));
  }
  sectionOf(log);
  return log;
}

/** The changelog with these entries in its pending section, which is opened if need be. */
export function addPending(original: Changelog, entries: readonly Entry[]): Changelog {
  const log =
    original.pending.length > 0 ? original : readLike(original, applyEdits(original.text, openPending(original)));
  if (!pendingSection(log))
    throw new BumpError(
      'unclear-changelog',
      'has no place for a pending section. Write an "Unreleased" heading by hand.',
    );
  return mergeEntries(log, pendingSection, entries);
}

/** Refuses a text that can be no entry. */
export function checkText(text: string): void {
  if (text.trim() === '')
    throw new BumpError('usage', 'the entry is empty. Give its text, as in: bump add fixed "A crash on start."');
  if (text.includes('\0')) throw new BumpError('usage', 'the entry holds a NUL character. Take it out.');
}

/** Refuses to do without a category, unless the file's releases have none. */
export function checkFlat(log: Changelog): void {
  if (hasNoCategories(habitsOf(log, undefined))) return;
  throw new BumpError('usage', 'usage: bump add <category> <text>, as in: bump add fixed "A crash on start."');
}

/** Adds the user's text to the pending section, as one list item. */
export function addEntry(log: Changelog, category: string | undefined, text: string): string {
  checkText(text);
  return addPending(log, [{ category, kind: 'text', text }]).text;
}
