import { memoize, usual } from '../../lists.ts';
import { slice } from '../../text/edits.ts';
import type { Level } from '../../version/steps.ts';
import { type Habits, habitsOf, hasNoCategories } from '../edit/habits.ts';
import { levelOf } from '../model/categories.ts';
import { partsOf } from '../model/entries.ts';
import type { Changelog, Section } from '../model/outline.ts';
import { findCategory } from './categories.ts';
import type { Entry } from './entry.ts';
import { learnNumbering, numbersIn } from './numbers.ts';

/** What a commit says of a change. An ordinary one has only its description. */
export interface Described {
  description: string;
  number: string | undefined;
  type?: string;
  scope?: string | undefined;
  level?: Level;
  /** The title of its category, where the project has named one. */
  category?: string | undefined;
  /** What it breaks. */
  breaking?: string | undefined;
}

const SCOPE = /^(\*\*|`{1,2}|\[|\(|)([\w@/.-]{1,30})(:\*\*|\*\*:|`{1,2}:|\]:?|\):?|:) /;
const WORDS: Record<string, string> = { feat: 'added', fix: 'fixed', perf: 'performance' };

// The first word of a subject, past a label such as `parser:` or `[parser]`.
const FIRST_WORD =
  /^(?:(?!(?:add|fix|remov|deprecat))[\w./-]+: +|\[(?!fix)[^\]]+\]:? *)?\W?(add|fix|remov|deprecat)(?:e?[ds]?|ing)(?![\w-])/i;
const CATEGORIES: Record<string, string> = { add: 'added', fix: 'fixed', remov: 'removed', deprecat: 'deprecated' };

const comparableWords = (text: string): string =>
  ` ${text
    .toLowerCase()
    .match(/[^\s!-/:-@[-`{-~]+(?:\+\+|#)?/g)
    ?.join(' ')} `;

function categoryOf({ type, level, description, category }: Described): string | undefined {
  if (category !== undefined && (level !== 'major' || levelOf(category) === 'major')) return category;
  if (type !== undefined) return level === 'major' ? 'breaking' : WORDS[type];
  return CATEGORIES[FIRST_WORD.exec(description)?.[1]?.toLowerCase() ?? ''] ?? 'changed';
}

/** How the file's entries start, end and name their scope. */
function styleOf({ samples: all }: Habits) {
  const samples = all.slice(0, 30);
  const bare = samples.map((text) =>
    text.replace(SCOPE, '').replace(REFERENCES, (found) => (found.endsWith('.') ? '.' : '')),
  );
  const scopes = samples
    .map((text) => SCOPE.exec(text))
    .flatMap((match) => (match && !/^breaking$/i.test(match[2] ?? '') ? `${match[1]}\0${match[3]} ` : []));
  return {
    isCapital: usual(bare.map((text) => (/^[a-z]/i.test(text) ? /^[A-Z]/.test(text) : undefined))) ?? true,
    hasStop: usual(bare.map((text) => text.endsWith('.'))) ?? false,
    scopeStyle: scopes.length * 4 >= samples.length ? usual(scopes) : undefined,
  };
}

/** A name such as `iOS`, `parseArgs` or `lamp.c`, and a label such as `parser:`, keep their case. */
function sentenceOf(words: string, isCapital: boolean, hasStop: boolean): string {
  const first = /^\w+[A-Z]|^[\w-]*[\d_./(:]\S|^[\w-]+:/.test(words) ? '' : words.charAt(0);
  const cased = (isCapital ? first.toUpperCase() : first.toLowerCase()) + words.slice(first.length);
  return cased.replace(/(?<!\.)\.$/, '') + (hasStop && !/[!?]$|\.\.$/.test(cased) ? '.' : '');
}

// `(#12)`, `[@ada]` and `:issue:`12``, at an entry's end.
const REFERENCES = /(\s+(\(.*\)|\[.*\]|#\d+|:\w+:`\d+`))+\.?$/;

/** The ways in which an entry may be what a commit says: whole or by its first sentence, with or without its labels. */
function sayingsOf(entry: string): string[] {
  const whole = entry
    .replace(/^\s*([-+*]|\d+[.)])\s+/, '')
    .replace(/\s+/g, ' ')
    .trim();
  const unlabelled = whole.replace(SCOPE, '');
  const texts = [whole, unlabelled, unlabelled.replace(SCOPE, '')];
  return texts
    .flatMap((text) => [text, text.slice(0, 2000).replace(REFERENCES, ''), text.replace(/\. .*/, '')])
    .map(comparableWords);
}

/** Tells a change that a section, or an earlier commit, has told already: in the same words, or by its number. */
function createLedger(log: Changelog, section: Section): (words: string, number: string | undefined) => boolean {
  const said = partsOf(log, section)
    .filter(({ role }) => role === 'entry')
    .map(({ block }) => slice(log.text, block));
  const [seen, numbers] = [new Set(said.flatMap(sayingsOf)), new Set<string | undefined>(said.flatMap(numbersIn))];
  return (words, number) => {
    const key = comparableWords(words);
    const isTold = seen.has(key) || numbers.has(number);
    seen.add(key);
    return isTold;
  };
}

// `Add a dimmer (#12)`
const WITH_REQUEST_NUMBER = /^(.*?)(?: \(#(\d+)\))?\s*$/s;
const withoutControls = (text: string): string => text.replace(/[^ -~\xa0-\uffff]/g, ' ');

/** Entries for the commits that a section does not cover yet, written as the file's own are. */
export function entriesFromCommits(log: Changelog, section: Section, commits: readonly Described[]): Entry[] {
  if (commits.length === 0) return [];
  const habits = habitsOf(log, section);
  const { isCapital, hasStop, scopeStyle } = styleOf(habits);
  const isNumbered = learnNumbering(log, habits) !== undefined;
  const isTold = createLedger(log, section);
  const isKnown = memoize((word: string) => findCategory(habits.categories, word) !== undefined);
  const textOf = ({ scope, breaking = '' }: Described, words: string, isMarked: boolean): string => {
    const hasMore = breaking !== '' && !comparableWords(words).includes(comparableWords(breaking));
    const more = hasMore ? ` ${sentenceOf(withoutControls(breaking), true, hasStop)}` : '';
    const scopeLabel = scope && scopeStyle ? scopeStyle.replace('\0', () => log.markup.plain(scope)) : '';
    return (
      (isMarked ? '**Breaking:** ' : '') +
      scopeLabel +
      log.markup.plain(sentenceOf(words, isCapital, hasStop || hasMore) + more)
    );
  };
  const categoryInFile = (word: string): string | undefined => {
    if (hasNoCategories(habits)) return undefined;
    return isKnown(word) || !/breaking|performance/.test(word) ? word : 'changed';
  };
  return commits.flatMap((commit): Entry[] => {
    const [, words = '', number = commit.number] = WITH_REQUEST_NUMBER.exec(withoutControls(commit.description)) ?? [];
    const word = categoryOf(commit);
    if (word === undefined || isTold(words, number)) return [];
    const reference = number !== undefined && !isNumbered ? ` (#${number})` : '';
    return [
      {
        category: categoryInFile(word),
        isTitle: word === commit.category,
        kind: 'text',
        text: textOf(commit, words, word === 'breaking' && !isKnown(word)) + reference,
        number,
      },
    ];
  });
}
