import { BumpError, quote } from '../../error.ts';
import { unique } from '../../lists.ts';
import { escapeRegExp, slice } from '../../text/edits.ts';
import { LINE_END } from '../../text/lines.ts';
import { likelyMeant } from '../../text/typos.ts';
import { frame } from '../edit/frame.ts';
import type { Habits } from '../edit/habits.ts';
import { KINDS, kindOf, levelOf, namedLevelOf, plainName } from '../model/categories.ts';
import { isSentence, type Part } from '../model/entries.ts';
import type { Changelog, Section } from '../model/outline.ts';
import { translate } from '../style/translations.ts';

/** Finds a category among the file's own, and writes one that it lacks in their manner. */

/** The words of towncrier and of commits that are no kind of Keep a Changelog's: what each finds, and else is called. */
const OTHERS: [word: RegExp, title: RegExp, name: string][] = [
  [/^(docs?|documentation)$/, /\bdoc/, 'Documentation'],
  [
    /^(misc|miscellaneous|other|internal|trivial|chore|maintenance)$/,
    /\b(misc|other|internal|trivial|maint)/,
    'Miscellaneous',
  ],
  [/^(perf|performance)$/, /\bperf/, 'Performance'],
  [/^(deps|dependenc(y|ies))$/, /\bdependenc/, 'Dependencies'],
  [/^improvements?$/, /\b(improve|enhance)/, 'Improvements'],
];

/** What a level is filed under: as changesets does it, or in a file that has Keep a Changelog's kinds. */
const LEVELS = {
  major: { title: 'Major Changes', kind: 'breaking' },
  minor: { title: 'Minor Changes', kind: 'changed' },
  patch: { title: 'Patch Changes', kind: 'fixed' },
};

const otherFor = (word: string) => OTHERS.find(([pattern]) => pattern.test(plainName(word)));
const stemOf = (word: string): string => plainName(word).replace(/(ed|es|e|s|als?|ions?)$/, '');

/** Whether a word is a category in any changelog. */
export const isCategoryWord = (word: string): boolean =>
  (kindOf(word) ?? otherFor(word) ?? namedLevelOf(word)) !== undefined;

/** The category of that name, or else one that means the same: "Bug fixes" serves for `fixed`. */
export function findCategory(categories: readonly Part[], name: string): Part | undefined {
  const [kind, stem] = [kindOf(name), stemOf(name)];
  const hasStem = (title: string): boolean => stem.length > 2 && ` ${plainName(title)}`.includes(` ${stem}`);
  const level = namedLevelOf(name);
  if (level) return categories.find(({ title }) => namedLevelOf(title) === level);
  const tests: ((title: string) => boolean | undefined)[] = [
    (title) => plainName(title) === plainName(name),
    (title) => hasStem(title) && kindOf(title) === kind,
    (title) => kind && kindOf(title) === kind,
    // "Deprecations and Removals" is for both, but "Internal Changes" is not for `changed`.
    (title) => hasStem(title) && !kindOf(title) && (kind?.name === 'Deprecated' || levelOf(title) === levelOf(name)),
    (title) => otherFor(name)?.[1].test(plainName(title)),
  ];
  for (const test of tests) {
    const found = categories.find(({ title }) => test(title));
    if (found) return found;
  }
  return undefined;
}

/** Refuses a word that is likely a typo, or that would not read as a category. */
export function checkCategory(name: string): void {
  const words = KINDS.map((kind) => kind.name.toLowerCase());
  const meant = kindOf(name) ? undefined : likelyMeant(name.toLowerCase(), words);
  if (!meant && /^[^\s\d!-/:-@[-`{-~][^\r\n#<>[\]\\`.]{0,60}$/.test(name) && !/^unreleased$/i.test(name)) return;
  const hint = meant
    ? `Did you mean ${meant}?`
    : 'Use added, changed, deprecated, removed, fixed, security or a few plain words.';
  throw new BumpError('usage', `${quote(name)} is not a category. ${hint}`);
}

/** The title for a word that the file has no category for: `bugfix` → `Fixed`, in the file's language. */
export function titleFor(name: string, habits: Habits): string {
  const { categories } = habits;
  const known = findCategory(categories, name)?.title;
  if (known !== undefined) return known;
  const level = namedLevelOf(name);
  const hasKinds =
    categories.some(({ title }) => kindOf(title)) && !categories.some(({ title }) => namedLevelOf(title));
  if (level) return hasKinds ? titleFor(LEVELS[level].kind, habits) : LEVELS[level].title;
  checkCategory(name);
  const isShort =
    /^(add|change|deprecate|remove|fix|bugfix|feat|feature|removal|deprecation)$/i.test(name) ||
    name.toUpperCase() === name;
  const translated = translate(
    kindOf(name)?.name ?? '',
    unique(categories.slice(0, 200).map(({ title }) => plainName(title))),
  );
  const spelled =
    translated ??
    (isShort ? kindOf(name)?.name : /^(docs?|perf|deps)$/.test(name) ? otherFor(name)?.[2] : undefined) ??
    name;
  return spelled.charAt(0).toUpperCase() + spelled.slice(1);
}

// The marks of `**Fixed:**`, which are a style and no part of the name.
const LABEL_MARKS = /^\*\*|:?\*\*:?$/g;

export function writeCategory(log: Changelog, section: Section, given: string, { categories }: Habits): string {
  const title = given.replace(LABEL_MARKS, '');
  const fits = ({ block }: Part): boolean => block.kind !== 'heading' || block.depth >= section.heading.depth;
  const styleOf = ({ block }: Part): number => (block.kind === 'heading' ? block.depth : 0);
  // A file's style may have changed, and the newest counts.
  const newest = categories.find((part) => fits(part) && !part.parent && !isSentence(part));
  const alike = categories.filter((part) => newest && styleOf(part) === styleOf(newest));
  const known = alike.find((part) => plainName(part.title) === plainName(title));
  if (known) return slice(log.text, known.block).trimEnd().replace(LINE_END, log.eol);
  const model = alike.find((part) => kindOf(part.title));
  // The model's marks stay, but not its emoji.
  const styled = model?.title
    .replace(/:[a-z_]+:\s*/g, '')
    .replace(new RegExp(escapeRegExp(plainName(model.title)), 'i'), '\0')
    .replace(/[^\0 -~]+\s*/g, '')
    .replace('\0', () => title)
    .trim();
  if (model && styled?.includes(title) && (kindOf(title) || model.block.kind !== 'heading'))
    return model.block.kind === 'heading' ? frame(log, model.block, styled) : styled;
  const depth = newest ? styleOf(newest) : 0;
  return log.markup.heading(log, Math.max(depth, section.heading.depth + 1), title);
}

/** Whether one category goes before another: as in the nearest release that has both, or else as in Keep a Changelog. */
export function comesBefore(a: string, b: string, { orders }: Habits): boolean {
  const [first, second] = [plainName(a), plainName(b)];
  const order = orders.find((names) => names.includes(first) && names.includes(second));
  if (order) return order.indexOf(first) < order.indexOf(second);
  const rank = (title: string): number => {
    const level = namedLevelOf(title);
    const kind = kindOf(level ? LEVELS[level].kind : title);
    return kind ? KINDS.indexOf(kind) : levelOf(title) === 'major' && /breaking/i.test(title) ? 0 : KINDS.length;
  };
  return rank(a) < rank(b);
}
