import type { Level } from '../../version/steps.ts';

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
  return KINDS.find(({ pattern }) => pattern.test(name));
}

/** The level that entries under this heading call for. It is wider than `kindOf`: "Breaking fixes" is major. */
export function levelOf(title: string): Level {
  const name = plainName(title);
  if (/(?<!non[- ]?|no )\bbreaking\b|^removed\b/.test(name)) return 'major';
  return kindOf(title)?.level ?? (/^(?:added|changed|deprecated|new)\b|\bfeatures\b/.test(name) ? 'minor' : 'patch');
}
