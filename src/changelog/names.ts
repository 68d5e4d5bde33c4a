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
const OTHER_MARKUP = /\.(adoc|asciidoc|org|rdoc|txt|textile|pod|html?)$/i;
const FOLDER_OF_NOTES = /(^|\/)(\.changeset|changelogs?(\.d)?|release[-_]?notes)\//i;

/** Whether a base name is a changelog's, and whether its markup is understood. */
export function changelogKind(name: string): 'understood' | 'other' | undefined {
  // Most names are told by one pattern.
  if (!/change|history|news|release/i.test(name) || !CHANGELOG_NAMES.some((it) => it.test(name))) return undefined;
  if (UNDERSTOOD.test(name)) return 'understood';
  return OTHER_MARKUP.test(name) && !RELEASE_NOTES.test(name) ? 'other' : undefined;
}

/** Whether a path with slashes is that of a changelog, a fragment or one release's notes. */
export const isNotes = (path: string): boolean =>
  changelogKind(basename(path)) !== undefined ||
  /^(release.?notes|changelog\.md)/i.test(basename(path)) ||
  FOLDER_OF_NOTES.test(path);
