import { unique } from '../lists.ts';
import { slice } from '../text/edits.ts';
import type { Level } from '../version/steps.ts';
import { kindOf, levelOf } from './model/categories.ts';
import { type Part, partsOf } from './model/entries.ts';
import type { Changelog } from './model/outline.ts';
import { pendingSection } from './pending.ts';

/** The level that some changes call for, and why. */
export interface Suggestion {
  level: Level;
  reason: string;
  /** The categories that counted as a patch only because they are not known. */
  unknown?: string[];
  /** Whether a fragment names the level, so that a major one leaves 0.x too. */
  isNamed?: boolean;
}

/** The most far-reaching of some suggestions; among equals, the first. */
export function strongest(suggestions: readonly Suggestion[]): Suggestion | undefined {
  const at = (wanted: Level) => suggestions.find(({ level }) => level === wanted);
  return at('major') ?? at('minor') ?? at('patch');
}

// Common Changelog's `- **Cord (breaking):** use a new plug`
const BREAKING_SUBSYSTEM = /^\s*[-+*]\s+\*\*[^*\r\n]{1,60}\(breaking\):?\*\*/i;

/** The headings above an entry, and the label with which it starts, as in `- **Breaking:** …` or `* Enhancements`. */
function categoriesOf(log: Changelog, entry: Part): string[] {
  const start = slice(log.text, entry.block).slice(0, 200);
  const label = /^\s*(?:[-+*]\s+)?\W{0,8}([a-z][a-z ]{1,30})(?:[*_]*[:\]]|\*\*|[\r\n])/i.exec(start)?.[1] ?? '';
  const kind = kindOf(label);
  // Under a heading, only a warning overrides it.
  const titles = kind && (!entry.parent || kind.name === 'Breaking') ? [label] : [];
  if (BREAKING_SUBSYSTEM.test(start)) titles.unshift('Breaking');
  for (let above = entry.parent; above; above = above.parent) titles.push(above.title);
  return titles;
}

/** What entries call for, if there are any. Each is given as the titles of the categories that it is in. */
export function suggestFromTitles(entries: readonly string[][]): Suggestion | undefined {
  const suggestions = unique(entries.flat()).map((title) => ({
    level: levelOf(title) ?? 'patch',
    reason: `the changelog has entries under ${JSON.stringify(title.trim())}`,
  }));
  const unknown = unique(entries.flatMap((titles) => (titles.some(levelOf) ? [] : titles.slice(-1))));
  const best = strongest(suggestions) ?? { level: 'patch', reason: 'the changelog has entries in no category' };
  return entries.length > 0 ? { ...best, unknown } : undefined;
}

/** The pending entries, each as the titles of its categories. */
export function pendingTitles(log: Changelog): string[][] {
  const section = pendingSection(log);
  const entries = section ? partsOf(log, section).filter(({ role }) => role === 'entry') : [];
  return entries.map((entry) => categoriesOf(log, entry));
}
