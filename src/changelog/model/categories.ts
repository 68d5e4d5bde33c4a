import type { Level } from '../../version/steps.ts';
import { inEnglish } from '../style/translations.ts';

/** A kind of change, and the headings that mean it. */
export interface Kind {
  name: string;
  pattern: RegExp;
  level: Level;
}

/** In Keep a Changelog's order, with breaking changes first. */
export const KINDS: readonly Kind[] = [
  {
    name: 'Breaking',
    pattern: /^(?:breaking|(?:backwards?[- ])?incompatib\w+)(?: api)?(?: changes?)?$/,
    level: 'major',
  },
  { name: 'Added', pattern: /^(?:add(?:ed|itions?)?|new|(?:new )?features?|feat|enhancements?)$/, level: 'minor' },
  { name: 'Changed', pattern: /^change[ds]?$/, level: 'minor' },
  { name: 'Deprecated', pattern: /^deprecat(?:ed?|ions?)$/, level: 'minor' },
  { name: 'Removed', pattern: /^remov(?:ed?|als?)$/, level: 'major' },
  { name: 'Fixed', pattern: /^(?:(?:bug[- ]?)?fix(?:e[ds])?|bugs)$/, level: 'patch' },
  { name: 'Security', pattern: /^security(?: fix(?:es)?)?$/, level: 'patch' },
];

/** A category's name without emoji, emphasis or a colon, in lower case. */
export function plainName(title: string): string {
  const name = title
    .slice(0, 200)
    .replace(/:[a-z_]+:|<[^<>]*>/g, '')
    .toLowerCase();
  return /[a-z\d\u00c0-\u1fff\u3040-\ud7ff](?:.*[a-z\d\u00c0-\u1fff\u3040-\ud7ff])?/.exec(name)?.[0] ?? '';
}

export function kindOf(title: string): Kind | undefined {
  const name = plainName(title);
  const known = KINDS.find(({ pattern }) => pattern.test(name));
  if (known) return known;
  // A heading may be in two languages, as "Added/Adicionado" is.
  const english = name
    .split(/\s*[/(]\s*/)
    .map(inEnglish)
    .find(Boolean);
  return KINDS.find((kind) => kind.name === english);
}

/** The level that a category is called by: `minor`, or changesets' "Minor Changes". */
export const namedLevelOf = (title: string): Level | undefined =>
  /^(major|minor|patch)(?: changes)?$/.exec(plainName(title))?.[1] as Level | undefined;

const OF_NO_WEIGHT =
  /fix|bug|secur|doc|misc|intern|other|chore|perf|depend|refactor|test|build|\bci\b|maint|infra|trivial|non.?breaking|patch/;

/** The level that entries under this heading call for, if it is known. Wider than `kindOf`: "Breaking fixes" is major. */
export function levelOf(title: string): Level | undefined {
  const name = plainName(title);
  const named = namedLevelOf(name);
  if (named) return named;
  if (/(?<!non[- ]?|no )\bbreaking\b|^removed\b|\bincompatible\b|\bremovals\b|^major changes/.test(name))
    return 'major';
  const isMinor = /^(?:added|changed|deprecated|new|minor changes)\b|\bfeatures\b/.test(name);
  return kindOf(title)?.level ?? (isMinor ? 'minor' : OF_NO_WEIGHT.test(name) ? 'patch' : undefined);
}
