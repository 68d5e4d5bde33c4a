import { groupBy, partition } from '../../lists.ts';
import type { Changelog } from '../model/outline.ts';
import type { Entry } from './entry.ts';

/** A section, as towncrier has them, is a category whose entries stand under headings one level further down. */
export function nestInSections(log: Changelog, depth: number, entries: readonly Entry[]): Entry[] {
  const [plain, sectioned] = partition(entries, ({ section }) => section === undefined);
  const nested = [...groupBy(sectioned, ({ section }) => section)].flatMap(([section, own]) =>
    [...groupBy(own, ({ category }) => category)].flatMap(([title, listed]): Entry[] => {
      const headings =
        title === undefined ? [] : [{ kind: 'prose', text: log.markup.heading(log, depth + 2, title) } as const];
      return [...headings, ...listed].map((entry) => ({ ...entry, category: section, isTitle: true }));
    }),
  );
  return [...plain, ...nested];
}
