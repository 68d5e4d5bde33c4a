import { BumpError, quote } from '../error.ts';
import { applyEdits, type Edit, insert, replace, slice } from '../text/edits.ts';
import { LINE_END } from '../text/lines.ts';
import { likelyMeant } from '../text/typos.ts';
import { frame } from './edit/frame.ts';
import { type Habits, habitsOf, markerOf } from './edit/habits.ts';
import { listItem } from './edit/list-item.ts';
import { blanksBefore, gap, gapAbove, removeBlocks, spaceBelow } from './edit/spacing.ts';
import { KINDS, kindOf, plainName } from './model/categories.ts';
import { type Part, partsOf } from './model/entries.ts';
import { type Changelog, readChangelog, type Section } from './model/outline.ts';
import { openPending, pendingSection } from './pending.ts';
import { translate } from './style/translations.ts';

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
    return slice(log.text, known.block).trimEnd().replace(LINE_END, log.eol);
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
  const titles = categories.map((part) => plainName(part.title));
  const translated = translate(kindOf(name)?.name ?? '', titles);
  const spelled =
    translated ??
    (/^(add|change|deprecate|remove|fix)$/i.test(name) || name.toUpperCase() === name
      ? (kindOf(name)?.name ?? name)
      : name);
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

function addToCategory(log: Changelog, category: Part, parts: Part[], text: string, habits: Habits): Edit[] {
  const own = parts.filter(({ parent, role }) => parent === category && (role === 'entry' || role === 'filler'));
  const entries = own.filter(({ role }) => role === 'entry');
  const items = entries.filter(({ block }) => block.kind === 'item');
  const last = items.at(-1) ?? entries.at(-1);
  const marker = markerOf(log, (last ?? own[0])?.block)?.replace(/\d+/, (number) => String(Number(number) + 1));
  const item = listItem(text, marker ?? habits.marker, log.eol);
  const [filler] = last ? [] : own;
  // "Nothing yet" gives way to the entry. An invitation to contribute does not.
  if (filler && !/your contribution/i.test(slice(log.text, filler.block))) {
    return [replace(filler.block, item + spaceBelow(log, filler.block.end))];
  }
  const between = items[1] ? blanksBefore(log, items[1].index) : habits.blanks.betweenItems;
  const blanks = !last ? habits.blanks.afterCategory : items.length > 0 ? between : 1;
  const { end } = (last ?? category).block;
  return [insert(end, gap(log, blanks) + item + spaceBelow(log, end))];
}

/** The last of the comments, definitions and date lines that belong straight under a section's heading. */
function lastAttached(log: Changelog, parts: readonly Part[]): Part | undefined {
  const isFooter = ({ block }: Part): boolean => block.kind === 'definition' && log.releases.length === 0;
  const stop = parts.findIndex((part) => part.role !== 'aside' || part.block.kind === 'rule' || isFooter(part));
  const asides = parts.slice(0, stop < 0 ? undefined : stop);
  // One that leans on the next heading is that heading's.
  return asides.findLast(({ index }) => blanksBefore(log, index) === 0 || blanksBefore(log, index + 1) !== 0);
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
  const fillers = parts.filter(({ role, parent }) => role === 'filler' && !parent);
  const removals = removeBlocks(
    log,
    fillers.map(({ index }) => index),
  );
  const next = parts.find(
    (part) => part.role === 'category' && !part.parent && orderOf(part.title) > orderOf(name),
  )?.block;
  if (next)
    return [
      ...removals,
      insert(next.start, group + gapAbove(log, slice(log.text, next), habits.blanks.beforeCategory)),
    ];

  const content = parts.findLast((part) => part.role !== 'aside' && !fillers.includes(part));
  const attached = lastAttached(log, parts);
  const { end } = (content ?? attached)?.block ?? section.heading;
  const blanks = content ? habits.blanks.beforeCategory : attached ? 1 : habits.blanks.afterRelease;
  return [
    insert(end, gapAbove(log, heading, blanks) + group + spaceBelow(log, fillers.at(-1)?.block.end ?? end)),
    ...removals,
  ];
}

/** Adds an entry to the pending section, creating the section or the category if need be. */
export function addEntry(original: Changelog, name: string, text: string): string {
  const log = original.pending.length > 0 ? original : readChangelog(applyEdits(original.text, openPending(original)));
  const section = pendingSection(log);
  if (!section)
    throw new BumpError(
      'unclear-changelog',
      'has no place for a pending section. Write an "Unreleased" heading by hand.',
    );
  const parts = partsOf(log, section);
  const habits = habitsOf(log, section);
  const category = findCategory(
    parts.filter(({ role }) => role === 'category'),
    name.trim(),
  );
  return applyEdits(
    log.text,
    category
      ? addToCategory(log, category, parts, text, habits)
      : addCategory(log, section, name.trim(), parts, text, habits),
  );
}
