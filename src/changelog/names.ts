import { basename } from 'node:path';

export const RELEASE_NOTES = /^release[-_]?notes(\.\w+)?$/i;

/** The names of a changelog, the likeliest first. */
export const CHANGELOG_NAMES = [
  /^changelog(\.\w+)?$/i,
  /^changes(\.\w+)?$/i,
  /^history(\.\w+)?$/i,
  /^news(\.\w+)?$/i,
  /^releases(\.\w+)?$/i,
  /changelog/i,
  RELEASE_NOTES,
];
const UNDERSTOOD = /\.(md|markdown|mdown|mkdn?|mdx|rst)$|^[^.]+$/i;
export const PLAIN_ENDING = /\.(adoc|asciidoc|org|rdoc|txt)$/i;
const OTHER_MARKUP = /\.(textile|pod|html?)$/i;
const FOLDER_OF_NOTES = /(^|\/)(\.changeset|changelogs?(\.d)?|release[-_]?notes)\//i;

const SOURCE_CODE =
  /\.([cm]?[jt]sx?|pyi?|rb|go|rs|java|kts?|scala|clj[sc]?|[ch](pp|xx|s)?|cc|swift|php|lua|fnl|exs?|erl|dart|hs|ml|p[lm]|sh|ps1|vue|svelte|el|zig|nix)$/;

/** Whether a base name is a changelog's, and whether its markup is understood. A `plain` one is, if it has releases. */
export function changelogKind(name: string): 'understood' | 'plain' | 'other' | undefined {
  // Most names are told by one pattern.
  if (!/change|history|news|release/i.test(name) || !CHANGELOG_NAMES.some((pattern) => pattern.test(name)))
    return undefined;
  if (UNDERSTOOD.test(name)) return 'understood';
  if (RELEASE_NOTES.test(name)) return undefined;
  if (PLAIN_ENDING.test(name)) return 'plain';
  return OTHER_MARKUP.test(name) ? 'other' : undefined;
}

/** Whether a path with slashes is that of a changelog, a fragment or one release's notes. */
export const isNotes = (path: string): boolean =>
  changelogKind(basename(path)) !== undefined ||
  (!SOURCE_CODE.test(path) && (/^(release.?notes|changelog\.md)/i.test(basename(path)) || FOLDER_OF_NOTES.test(path)));

/** Whether a file with a changelog's name is a program, as `make-changelog` may be. */
export const isScript = (text: string): boolean => text.startsWith('#!');
