import type { Suggestion } from '../changelog/level.ts';
import { BumpError } from '../error.ts';
import type { Survey } from './survey.ts';

/** The tag's name with `{version}` in it: the user's, else that of the changelog's links, else that of git's tags. */
export async function tagNameOf(
  { changelogs, folder }: Survey,
  root: string,
  given: string | undefined,
  current: string | null,
): Promise<string> {
  if (given !== undefined) return given;
  for (const { log } of changelogs) {
    const { tagFromLinks, decodeTag } = await import('../changelog/index.ts');
    const linked = tagFromLinks(log, '{version}');
    if (linked?.includes('{version}')) return decodeTag(linked);
  }
  return (await import('../git/tags.ts')).tagNameFromTags(root, folder, current);
}

/** What `--auto` stands for: the level of the pending entries, or else of the commits since the last tag. */
export async function suggest(
  survey: Survey,
  tagName: string | undefined,
  current: string | null,
): Promise<Suggestion> {
  for (const { log } of survey.changelogs) {
    const { pendingTitles, suggestFromTitles } = await import('../changelog/index.ts');
    const fromEntries = suggestFromTitles(pendingTitles(log));
    if (fromEntries) return fromEntries;
  }
  const root = await (await import('../git/repository.ts')).findRoot(survey.folder);
  if (root !== undefined) {
    const { suggestFromCommits } = await import('../git/commits.ts');
    const fromCommits = await suggestFromCommits(root, survey.folder, await tagNameOf(survey, root, tagName, current));
    if (fromCommits) return fromCommits;
  }
  const commits = root === undefined ? 'no git repository' : 'no feat, fix or breaking commit since the last tag';
  throw new BumpError(
    'no-notes',
    `--auto found no pending changelog entry, and ${commits}. Write an entry with \`bump add\`, or name the level.`,
  );
}
