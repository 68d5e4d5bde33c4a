import { BumpError, quote } from '../../error.ts';
import { memoize, usual } from '../../lists.ts';
import { checkConflicts } from '../../text/conflicts.ts';
import { slice } from '../../text/edits.ts';
import { likelyMeant } from '../../text/typos.ts';
import { type Block, titleOf } from '../blocks.ts';
import { habitsOf } from '../edit/habits.ts';
import { blanksBefore } from '../edit/spacing.ts';
import { MARKDOWN } from '../markdown/index.ts';
import type { Markup } from '../markup.ts';
import { KINDS, kindOf, namedLevelOf, plainName } from '../model/categories.ts';
import type { Changelog } from '../model/outline.ts';
import { checkCategory, findCategory, isCategoryWord, titleFor } from './categories.ts';
import { type Entry, entryOf } from './entry.ts';
import { checkText } from './merge.ts';

/** Reads a fragment's name and text, and makes those of a new one. Paths have slashes, and start in the folder. */

const ENDING = /\.(md|markdown|rst|txt)$/i;
const NO_ENTRY =
  /^\.|^(readme|contributing|license|index)(\.|$)|^_?template(\.|$)|^_|\.(j2|jinja2?|tmpl|tpl|hbs|ini|cfg|toml|py|sh|[cm]?js)$/i;
// What an editor, a patch or a merge leaves behind.
const LEFTOVER = /~$|\.(bak|orig|rej|sw[op])$|^#.*#$/i;
const DATA = /\.(ya?ml|json)$/i;
// scriv names a fragment by the time, the author and the branch.
const BY_TIME = /^\d{8}_/;

interface Name {
  category?: string | undefined;
  number?: string | undefined;
  /** Where the category stands, or that it is inside. */
  shape: 'folder' | 'suffix' | 'prefix' | 'inside';
  /** A word that stands where a category would, and is none. */
  doubt?: string | undefined;
}

const habitsOfLog = memoize((log: Changelog) => habitsOf(log, undefined));

function readName(path: string, log: Changelog, type?: string): Name {
  const { categories } = habitsOfLog(log);
  const isKnown = (word = ''): boolean =>
    isCategoryWord(word) || (/^[a-z]{3,}$/i.test(word) && findCategory(categories, word) !== undefined);
  const [name = '', folder] = path.replace(ENDING, '').split('/').reverse();
  const number = /^(?:gh-)?(\d{1,7})(?:\.|$)/i.exec(name)?.[1]?.replace(/^0+\B/, '');
  if (type !== undefined) return { category: type, shape: 'suffix', number };
  const dotted = BY_TIME.test(name)
    ? []
    : name
        .split('.')
        .slice(1)
        .filter((word) => /^[a-z]+$/i.test(word));
  const [prefix = ''] = name.split(/[-_.]/);
  const found: [Name['shape'], string | undefined][] = [
    ['folder', folder],
    ['suffix', dotted.findLast(isKnown)],
    // `major-leak.md` is about a leak. A level counts only between dots.
    ['prefix', namedLevelOf(prefix) && !name.startsWith(`${prefix}.`) ? undefined : prefix],
  ];
  const [shape, category] = found.find(([, word]) => isKnown(word)) ?? ['inside'];
  if (category !== undefined)
    return { category, shape, number: shape === 'prefix' ? /^\w+?[-_.](\d{1,7})$/.exec(name)?.[1] : number };
  const typo =
    likelyMeant(
      prefix.toLowerCase(),
      KINDS.map((kind) => kind.name.toLowerCase()),
    ) && prefix;
  return { shape, number, doubt: dotted.at(-1) ?? folder ?? typo };
}

/** Whether a file is a README, a template or a tool's settings. */
export function isNoFragment(path: string): boolean {
  const name = path.split('/').at(-1) ?? '';
  const isTemplate =
    /^[a-z_-]*template\.\w+$/i.test(name) && !isCategoryWord(name.split(/[-_.]/)[0] ?? '') && !path.includes('/');
  return (
    NO_ENTRY.test(name) ||
    LEFTOVER.test(name) ||
    isTemplate ||
    /^(\.|_?templates?\/)/.test(path) ||
    /^(config|settings)\.(ya?ml|json)$/i.test(name)
  );
}

/** A run of blocks with no heading. A list gives an entry for each item, and other text is one, unless it is `prose`. */
function entriesInFragment(
  text: string,
  blocks: Block[],
  base: Pick<Entry, 'category' | 'isTitle' | 'number'>,
  isProse: boolean,
): Entry[] {
  const [first] = blocks;
  if (!first) return [];
  if (first.kind !== 'listItem' && !isProse) {
    // Comments between the blocks are left out.
    const pieces = blocks.map(
      (block, index) =>
        (index === 0 ? '' : '\n'.repeat(Math.min(1, blanksBefore({ text, blocks }, index) ?? 1) + 1)) +
        // A title would give the file a new level.
        (block.kind === 'heading' && block.underline ? entryOf(text, block, undefined).text : slice(text, block)),
    );
    return [{ ...base, kind: 'item', text: pieces.join('').trim() }];
  }
  const entries = blocks.map((block, index) => ({
    ...entryOf(text, block, undefined),
    ...base,
    blanks: index === 0 ? undefined : Math.min(1, blanksBefore({ text, blocks }, index) ?? 0),
  }));
  // A template's bullet may have been left empty.
  return entries.filter((entry) => entry.text !== '');
}

/** All of a changeset's text is one entry, unless it is a list. */
export function entriesOfChangeset(text: string, level: string): Entry[] {
  const entries = entriesInFragment(text, MARKDOWN.split(text), { category: level, isTitle: false }, false);
  return entries.length > 0 ? entries : [{ category: level, kind: 'item', text: 'Other changes.' }];
}

/** `type` is the word in its name that another tool's settings know. */
export function readFragment(path: string, text: string, markup: Markup, log: Changelog, type?: string): Entry[] {
  const refuse = (message: string, offset?: number): never => {
    throw new BumpError('unclear-changelog', message, { offset });
  };
  checkConflicts(text);
  if (DATA.test(path) || /^(---|\+\+\+)\r?\n/.test(text))
    refuse('is data and not text, so it cannot be an entry. Rewrite it, or move it out of the folder.');
  const { category, number, doubt } = readName(path, log, type);
  const isComment = (block: Block): boolean =>
    block.kind === 'html' && /^\s*(<!--((?!-->)[\s\S])*-->\s*$|\.\.(?! _))/.test(slice(text, block));
  const blocks = markup.split(text).filter((block) => !isComment(block));
  const unclosed = blocks.find((block) => block.kind === 'html' && /^\s*<!--(?![\s\S]*-->)/.test(slice(text, block)));
  if (unclosed) refuse('this comment is never closed. Close it.', unclosed.start);
  const headings = blocks.filter((block) => block.kind === 'heading');
  const depth = Math.min(...headings.map((it) => it.depth));
  const titles = headings
    .filter((it) => it.depth === depth)
    .map((heading) => ({ heading, title: slice(text, titleOf(text, heading)) }));
  const { categories } = habitsOfLog(log);
  const isKnown = (title: string): boolean => isCategoryWord(title) || findCategory(categories, title) !== undefined;

  if (titles.length === 0 || (category !== undefined && !titles.some(({ title }) => isKnown(title)))) {
    if (doubt !== undefined && blocks.length > 0)
      refuse(
        `${quote(doubt)} in its name is no category that is known. Rename it, or give it a heading such as "### Fixed".`,
      );
    // towncrier lists the number of an empty fragment.
    if (blocks.length === 0)
      return text.trim() === '' && category !== undefined && number !== undefined
        ? [{ category, kind: 'item', text: '', number }]
        : [];
    return entriesInFragment(text, blocks, { category, number }, false);
  }
  const starts = titles.map(({ heading }) => blocks.indexOf(heading));
  const above = entriesInFragment(text, blocks.slice(0, starts[0]), { category, number }, category === undefined);
  const under = titles.flatMap(({ heading, title }, index) => {
    const body = blocks.slice((starts[index] ?? 0) + 1, starts[index + 1]);
    if (/\d\.\d|^\W*unreleased\W*$/i.test(title) || (body.length === 0 && !isKnown(title)))
      refuse(
        `the heading ${quote(title)} is no category. Write the change as text under one such as "Fixed".`,
        heading.start,
      );
    return entriesInFragment(text, body, { category: title, isTitle: true, number }, body.length > 1);
  });
  return [...above, ...under];
}

/** A file's name from the first words of its text. */
export function slugOf(text: string, id: string): string {
  const words =
    text
      .normalize('NFKD')
      .toLowerCase()
      .match(/[a-z][a-z\d]*/g) ?? [];
  return [...words.slice(0, 5), id].join('-').slice(-60).replace(/^-/, '');
}

/** A category as the other fragments' names spell it: `bugfix` for `fixed`. */
function wordInNames(word: string, names: readonly Name[]): string {
  const kind = kindOf(word);
  const meansTheSame = (other: string): boolean =>
    plainName(other) === plainName(word) || (kind !== undefined && kindOf(other) === kind);
  const known = names.flatMap(({ category }) => category ?? []).find(meansTheSame);
  return known ?? (/^[a-z]+$/i.test(word) ? word : (kind?.name ?? '')).toLowerCase();
}

/** The path and the text of a new fragment, like the `others`. `id` keeps two branches from choosing one name. */
export function newFragment(
  word: string | undefined,
  text: string,
  others: readonly string[],
  log: Changelog,

  id: string,
  isByTime = false,
): { path: string; text: string } {
  checkText(text);
  const habits = habitsOfLog(log);
  const slug = slugOf(text, id);
  const ending = usual(others.map((path) => ENDING.exec(path)?.[0] ?? '')) ?? log.markup.ending;
  const item = log.markup.item(text, habits.marker, '\n');
  const time = new Date().toISOString().replace(/[-:]/g, '').replace('T', '_').slice(0, 15);
  const byTime = `${time}_${slug.replaceAll('-', '_')}${ending || '.md'}`;
  if (word === undefined) return { path: byTime, text: `${item}\n` };
  const title = titleFor(word.trim(), habits);
  if (findCategory(habits.categories, word) === undefined) checkCategory(word.trim());
  const names = others.map((path) => ({ path, ...readName(path, log) }));
  const category = wordInNames(word, names);
  const usualShape = usual(names.map(({ shape }) => shape)) ?? (isByTime ? 'inside' : 'suffix');
  // towncrier takes a `+` to mean that there is no issue.
  const paths = {
    folder: `${category}/${slug}`,
    prefix: `${category}-${slug}`,
    suffix: `${names.some(({ number }) => number) ? '+' : ''}${slug}.${category}`,
  };
  const path = usualShape === 'inside' ? undefined : paths[usualShape] + ending;
  if (path && readName(path, log).category === category && !isNoFragment(path))
    return { path, text: `${item.includes('\n') ? item : item.slice(habits.marker.length)}\n` };
  const heading =
    log.markup.ending === '.rst'
      ? `${title}\n${'-'.repeat(Math.max(4, title.length))}`
      : `### ${title.replace(/^\*\*|:?(\*\*)?:?$/g, '')}`;
  return { path: byTime, text: `${heading}\n\n${item}\n` };
}
