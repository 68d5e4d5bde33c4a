import { BumpError, quote } from '../error.ts';
import { applyEdits, type Edit, insert, replace, slice } from '../text/edits.ts';
import { likelyMeant } from '../text/typos.ts';
import { KINDS, kindOf, plainName } from './categories.ts';
import { type Part, partsOf } from './entries.ts';
import { frame } from './headings.ts';
import { listItem } from './list-item.ts';
import type { Block } from './markdown/blocks.ts';
import { type Changelog, readChangelog, type Section } from './outline.ts';
import { openPending, pendingSection } from './pending.ts';
import { removeBlocks } from './scaffold.ts';
import { blanksBefore, gap } from './spacing.ts';

/** What the nearest sections show of how entries are written. */
interface Habits {
  categories: Part[];
  marker: string;
  /** Blank lines after a release's heading, before a category, after it, and between items. */
  blanks: Record<'afterRelease' | 'beforeCategory' | 'afterCategory' | 'betweenItems', number>;
}

function markerOf({ text }: Changelog, block: Block | undefined): string | undefined {
  const match = block?.kind === 'item' ? /^( {0,3}(?:[-+*]|\d+[.)]))( {1,4}(?=\S)|\t)?/.exec(slice(text, block)) : null;
  return match ? `${match[1]}${match[2] ?? ' '}` : undefined;
}

function habitsOf(log: Changelog, section: Section): Habits {
  const sections = [section, ...log.releases.slice(0, 10)];
  const parts = sections.flatMap((it) =>
    partsOf(log, it).map((part, index) => ({ part, at: it.first + 1 + index, isFirst: index === 0 })),
  );
  const blanks = (test: (part: Part, before: Part | undefined) => boolean, otherwise: number): number => {
    const found = parts.find(({ part, isFirst }, index) => test(part, isFirst ? undefined : parts[index - 1]?.part));
    return (found && blanksBefore(log, found.at)) ?? otherwise;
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

/** The category of that name, or else one of the same kind: "Bug fixes" serves for `fixed`. */
function findCategory(categories: readonly Part[], name: string): Part | undefined {
  const kind = kindOf(name);
  return (
    categories.find(({ title }) => plainName(title) === plainName(name)) ??
    categories.find(({ title }) => kind && kindOf(title) === kind)
  );
}

function writeCategory(log: Changelog, section: Section, name: string, { categories }: Habits): string {
  const known = findCategory(categories, name);
  if (known && (known.block.kind !== 'heading' || known.block.depth >= section.heading.depth))
    return slice(log.text, known.block)
      .trimEnd()
      .replace(/\r\n?|\n/g, log.eol);
  const meant = kindOf(name)
    ? undefined
    : likelyMeant(
        name.toLowerCase(),
        KINDS.map((kind) => kind.name.toLowerCase()),
      );
  if (meant || !/^[^\s\d!-/:-@[-`{-~][^\r\n#<>[\]\\`.]{0,60}$/.test(name) || /^unreleased$/i.test(name)) {
    const hint = meant
      ? `Did you mean ${meant}?`
      : 'Use added, changed, deprecated, removed, fixed, security or a few plain words.';
    throw new BumpError('usage', `${quote(name)} is not a category. ${hint}`);
  }
  const spelled =
    /^(add|change|deprecate|remove|fix)$/i.test(name) || name.toUpperCase() === name
      ? (kindOf(name)?.name ?? name)
      : name;
  const title = spelled.charAt(0).toUpperCase() + spelled.slice(1);
  const model = categories.find((part) => kindOf(part.title));
  const styled = model?.title
    .replace(/[a-z][a-z -]*[a-z]/i, () => title)
    .replace(/[^ -~]+\s*|:\w+:\s*/g, '')
    .trim();
  if (model && styled?.includes(title) && kindOf(name))
    return model.block.kind === 'heading' ? frame(log, model.block, styled) : styled;
  const depth = model?.block.kind === 'heading' ? model.block.depth : 0;
  return `${'#'.repeat(Math.min(6, Math.max(depth, section.heading.depth + 1)))} ${title}`;
}

const orderOf = (title: string): number => {
  const kind = kindOf(title);
  return kind ? KINDS.indexOf(kind) : KINDS.length;
};

/** Keeps the block after `offset` from being read as part of what is put there. */
function spaceBelow(log: Changelog, offset: number): string {
  const index = log.blocks.findIndex(({ start }) => start > offset);
  const next = log.blocks[index];
  const safe = !next || next.kind === 'item' || /^#/.test(slice(log.text, next)) || blanksBefore(log, index) !== 0;
  return safe ? '' : log.eol;
}

function addToCategory(
  log: Changelog,
  section: Section,
  category: Part,
  parts: Part[],
  text: string,
  habits: Habits,
): Edit[] {
  const own = parts.filter(({ parent, role }) => parent === category && role !== 'category' && role !== 'aside');
  const lastItem =
    own.findLast(({ role, block }) => role === 'entry' && block.kind === 'item') ??
    own.findLast(({ role }) => role === 'entry');
  const marker =
    markerOf(log, (lastItem ?? own[0])?.block)?.replace(/\d+/, (number) => String(Number(number) + 1)) ?? habits.marker;
  const item = listItem(text, marker, log.eol);
  const [filler] = own;
  if (!lastItem && filler && !/your contribution/i.test(slice(log.text, filler.block)))
    return [replace(filler.block, item + spaceBelow(log, filler.block.end))];
  const { end, kind } = (lastItem ?? category).block;
  const items = own.filter(({ block }) => block.kind === 'item');
  const between =
    items.length > 1
      ? blanksBefore(log, log.blocks.indexOf(items[1]?.block ?? category.block, section.first))
      : habits.blanks.betweenItems;
  const blanks = !lastItem ? habits.blanks.afterCategory : kind === 'item' ? between : 1;
  return [insert(end, gap(log, blanks) + item + spaceBelow(log, end))];
}

function addCategory(
  log: Changelog,
  section: Section,
  name: string,
  parts: Part[],
  text: string,
  habits: Habits,
): Edit[] {
  const heading = writeCategory(log, section, name, habits);
  const group = heading + gap(log, habits.blanks.afterCategory) + listItem(text, habits.marker, log.eol);
  const fillers = parts.flatMap(({ role, parent }, index) =>
    role === 'filler' && !parent ? [section.first + 1 + index] : [],
  );
  const removals = removeBlocks(log, fillers);
  const next = parts.findIndex(
    (part) => part.role === 'category' && !part.parent && orderOf(part.title) > orderOf(name),
  );
  const following = parts[next]?.block;
  const space = (blanks: number, source: string): string => gap(log, source.startsWith('#') ? blanks : blanks || 1);
  if (following)
    return [
      ...removals,
      insert(following.start, group + space(habits.blanks.beforeCategory, slice(log.text, following))),
    ];

  const content = parts.findLast(({ role, parent }) => role !== 'aside' && (role !== 'filler' || parent));
  // Guidance and the section's own definition stay straight under the heading.
  const attached = parts
    .filter(
      (part, index) =>
        part.role === 'aside' &&
        part.block.kind !== 'rule' &&
        parts.slice(0, index).every(({ role }) => role === 'aside') &&
        blanksBefore(log, section.first + 1 + index) === 0 &&
        index < 3,
    )
    .at(-1);
  const { end } = (content ?? attached)?.block ?? section.heading;
  const blanks = content ? habits.blanks.beforeCategory : attached ? 1 : habits.blanks.afterRelease;
  return [insert(end, space(blanks, heading) + group + spaceBelow(log, end)), ...removals];
}

/** Adds an entry to the pending section, creating the section or the category if need be. */
export function addEntry(original: Changelog, name: string, text: string): string {
  const log = original.pending.length > 0 ? original : readChangelog(applyEdits(original.text, openPending(original)));
  const section = pendingSection(log);
  if (!section) {
    const offset = original.blocks.at(-1)?.start;
    throw new BumpError('unclear-changelog', 'a code block or comment that starts here is never closed. Close it.', {
      offset,
    });
  }
  const parts = partsOf(log, section);
  const habits = habitsOf(log, section);
  const category = findCategory(
    parts.filter(({ role }) => role === 'category'),
    name.trim(),
  );
  return applyEdits(
    log.text,
    category
      ? addToCategory(log, section, category, parts, text, habits)
      : addCategory(log, section, name.trim(), parts, text, habits),
  );
}
