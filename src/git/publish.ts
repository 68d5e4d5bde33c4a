import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unique } from '../lists.ts';
import type { GitPlan, GitTag } from './prepare.ts';
import { ask, type GitOptions, git, listed, withPaths } from './run.ts';
import { withScratch } from './state.ts';

/** Makes the commit and the tags. */

/** Commits the plan's files and these others, and nothing else that is staged. */
export async function commit(plan: GitPlan, others: readonly string[], options: GitOptions): Promise<void> {
  const { root, paths, message, sign, skipsHooks } = plan;
  // A new file has to be known to git first.
  const present = paths.filter((path) => existsSync(join(root, path)));
  await withPaths(root, ['add', '--force', '--intent-to-add'], present);
  const flags = ['--quiet', '--only', ...(sign ? ['--gpg-sign'] : []), `--message=${message}`, '--cleanup=whitespace'];
  await withPaths(
    root,
    ['commit', ...flags, ...(skipsHooks ? ['--no-verify'] : [])],
    unique([...paths, ...others]),
    options,
  );
}

/** `git commit --only` gives hooks an index of their own, so what they reformat is missing from the real one. */
export async function syncIndex(root: string, committed: readonly string[]): Promise<void> {
  const staged = new Set(await listed(root, ['diff-index', '--cached', '-z', '--name-only', 'HEAD', '--']));
  await withPaths(
    root,
    ['reset', '--quiet'],
    committed.filter((path) => staged.has(path)),
  );
}

/** Whether the tags are to be signed, by the option or by git's own settings. */
export async function signsTags({ root, sign }: GitPlan): Promise<boolean> {
  if (sign) return true;
  const rows = await ask(root, ['config', '--type=bool', '--get-regexp', '^tag\\.(gpgsign|forcesignannotated)$']);
  // Of several values for one key, the last counts.
  const settings = new Map(rows?.split('\n').map((row) => row.split(' ') as [string, string]));
  return [...settings.values()].includes('true');
}

export async function makeSignedTag(root: string, { name, message }: GitTag, options: GitOptions): Promise<void> {
  // Git would take the notes' headings for comments.
  await git(root, ['tag', '--sign', '--cleanup=verbatim', '--file=-', '--', name], { ...options, input: message });
}

/** Stores a commit's annotated tags with one start of git, however many they are. Gives their ids by their refs. */
export async function storeTags(root: string, commit: string, tags: readonly GitTag[]): Promise<Map<string, string>> {
  const tagger = await git(root, ['var', 'GIT_COMMITTER_IDENT']);
  const ids = await withScratch((folder) => {
    const paths = tags.map(({ name, message }, index) => {
      const path = join(folder, String(index));
      writeFileSync(path, `object ${commit}\ntype commit\ntag ${name}\ntagger ${tagger}\n\n${message}`);
      return `${path}\n`;
    });
    return git(root, ['hash-object', '-t', 'tag', '-w', '--no-filters', '--stdin-paths'], { input: paths.join('') });
  });
  return new Map(ids.split('\n').map((id, index) => [`refs/tags/${tags[index]?.name}`, id]));
}
