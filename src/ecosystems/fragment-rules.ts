import { attempt } from '../error.ts';

/** What another tool's settings say a fragment is. */
export interface FragmentRules {
  tool: 'towncrier' | 'scriv';
  /** Relative to the package's folder. */
  folder: string;
  /** By the word in a fragment's name, in their order. One that `showsText` lists more than its number. */
  types: Map<string, { title: string; showsText: boolean }>;
  /** Their titles, by their folders. */
  sections: Map<string, string>;
  /** Patterns for the names of the files that are never published or deleted. */
  ignored: string[];
}

/** Whether a name fits a pattern such as `*.txt`, in any case. */
export function isIgnored({ ignored }: FragmentRules, name: string): boolean {
  const sourceOf = (pattern: string): string =>
    pattern
      .replace(/[.+^${}()|\\]/g, '\\$&')
      .replaceAll('*', '.*')
      .replaceAll('?', '.')
      .replaceAll('[!', '[^');
  return ignored.some((pattern) => attempt(() => new RegExp(`^${sourceOf(pattern)}$`, 'i').test(name)));
}
