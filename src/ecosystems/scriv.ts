import type { FragmentRules } from './fragment-rules.ts';

/** scriv's settings, which are alike in TOML and INI. Its categories are headings inside a fragment. */

const SECTION = /^\[(?:tool[.:])?scriv\][ \t]*((?:\r?\n(?!\[).*)*)/m;

export function scrivRules(text: string): FragmentRules | undefined {
  const section = SECTION.exec(text)?.[1];
  if (section === undefined) return undefined;
  const setting = (key: string): string | undefined =>
    new RegExp(`^\\s*${key}\\s*[=:]\\s*["']?([^"'\\s#]+)`, 'm').exec(section)?.[1];
  return {
    tool: 'scriv',
    folder: setting('fragment_directory') ?? 'changelog.d',
    types: new Map(),
    sections: new Map(),
    ignored: [setting('skip_fragments') ?? 'README.*'],
  };
}
