import { usual } from '../../lists.ts';
import { slice } from '../../text/edits.ts';
import type { Level } from '../../version/steps.ts';
import { habitsOf } from '../edit/habits.ts';
import { partsOf } from '../model/entries.ts';
import type { Changelog, Section } from '../model/outline.ts';
import { findCategory } from './categories.ts';
import type { Entry } from './entry.ts';
import { hasNumber, learnNumbering } from './numbers.ts';

/** What a commit says of a change. */
export interface Described {
  type: string;
  scope: string | undefined;
  description: string;
  number: string | undefined;
  level: Level;
}

const SCOPE = /^(\*\*|`{1,2}|\[|\(|)([\w@/.-]{1,30})(:\*\*|\*\*:|`{1,2}:|\]:?|\):?|:) /;
const WORDS: Record<string, string> = { feat: 'added', fix: 'fixed', perf: 'performance' };

const wordsOf = (text: string): string =>
  ` ${text
    .toLowerCase()
    .match(/[^\s!-/:-@[-`{-~]+/g)
    ?.join(' ')} `;

/** Entries for the commits that a section does not cover yet, written as the file's own are. */
export function entriesFromCommits(log: Changelog, section: Section, commits: readonly Described[]): Entry[] {
  if (commits.length === 0) return [];
  const habits = habitsOf(log, section);
  const samples = habits.samples.slice(0, 30);
  const bare = samples.map((text) => text.replace(SCOPE, '').replace(/(\s+(\(.*\)|\[.*\]|#\d+|:\w+:`\d+`))+$/, ''));
  const isCapital = usual(bare.map((text) => (/^[a-z]/i.test(text) ? /^[A-Z]/.test(text) : undefined))) ?? true;
  const hasStop = usual(bare.map((text) => text.endsWith('.'))) ?? false;
  const scopes = samples
    .map((text) => SCOPE.exec(text))
    .flatMap((match) => (match && !/^breaking$/i.test(match[2] ?? '') ? `${match[1]}\0${match[3]} ` : []));
  const scopeStyle = scopes.length * 4 >= samples.length ? usual(scopes) : undefined;
  const isNumbered = learnNumbering(log, habits) !== undefined;

  const said = partsOf(log, section)
    .filter(({ role }) => role === 'entry')
    .map(({ block }) => slice(log.text, block));
  const saidWords = said.map(wordsOf);
  return commits.flatMap(({ type, scope, description, number: fromPrefix, level }): Entry[] => {
    const [, words = '', number = fromPrefix] =
      /^(.*?)(?: \(#(\d+)\))?\s*$/s.exec(description.replace(/[^ -~\xa0-\uffff]/g, ' ')) ?? [];
    const isCovered =
      saidWords.some((it) => it.includes(wordsOf(words))) ||
      (number !== undefined && said.some((it) => hasNumber(it, number)));
    const word = level === 'major' ? 'breaking' : WORDS[type];
    if (isCovered || word === undefined) return [];
    saidWords.push(wordsOf(words));

    const isKnown = findCategory(habits.categories, word) !== undefined;
    // A name such as `iOS` or `parseArgs` keeps its case.
    const cased = words.replace(
      /^[a-z][a-z]*(?![\w./(])/i,
      (first) => (isCapital ? first.charAt(0).toUpperCase() : first.charAt(0).toLowerCase()) + first.slice(1),
    );
    const kept = /^\w+[A-Z]/.test(words) ? words : cased;
    const sentence =
      log.markup.plain(kept.replace(/(?<!\.)\.$/, '')) + (hasStop && !/[!?]$|\.\.$/.test(kept) ? '.' : '');
    const label =
      (word === 'breaking' && !isKnown ? '**Breaking:** ' : '') +
      (scope && scopeStyle ? scopeStyle.replace('\0', () => log.markup.plain(scope)) : '');
    const text = label + sentence + (number !== undefined && !isNumbered ? ` (#${number})` : '');
    const category = habits.isFlat ? undefined : isKnown || word === 'added' || word === 'fixed' ? word : 'changed';
    return [{ category, kind: 'text', text, number }];
  });
}
