import { BumpError } from '../error.ts';
import type { GitPlan } from './prepare.ts';
import { git, literal, shellWord, tryGit } from './repository.ts';

/** Commits the plan's files and these others, and nothing else that is staged. Says whether there were any. */
export async function commit(
  { root, paths, message, sign }: GitPlan,
  others: readonly string[],
  signal?: AbortSignal,
): Promise<boolean> {
  const all = [...new Set([...paths, ...others])];
  if (all.length === 0) return false;
  // A new changelog has to be known to git first.
  if (paths.length > 0) await git(root, ['add', '--force', '--intent-to-add', ...literal(paths)]);
  await git(
    root,
    [
      'commit',
      '--quiet',
      '--only',
      ...(sign ? ['--gpg-sign'] : []),
      `--message=${message}`,
      '--cleanup=whitespace',
      ...literal(all),
    ],
    { signal },
  );
  return true;
}

export async function makeTag({ root, tag, sign }: GitPlan): Promise<void> {
  // Git would take the notes' headings for comments.
  if (tag)
    await git(root, ['tag', sign ? '--sign' : '--annotate', '--cleanup=verbatim', '--file=-', '--', tag.name], {
      input: tag.message,
    });
}

/** Pushes the branch and the tag, both or neither. */
export async function push({ root, tag, push: target }: GitPlan, signal?: AbortSignal): Promise<void> {
  if (!target) return;
  const args = [
    'push',
    '--atomic',
    '--no-follow-tags',
    '--',
    target.remote,
    `refs/heads/${target.branch}`,
    ...(tag ? [`refs/tags/${tag.name}`] : []),
  ];
  const { ok, stderr } = await tryGit(root, args, { signal });
  if (ok) return;
  const kept = tag ? `The commit and the tag ${tag.name} are` : 'The commit is';
  throw new BumpError(
    'push-failed',
    `git push failed:\n${stderr.trimEnd()}\n${kept} kept. To try again: git ${args.map(shellWord).join(' ')}`,
  );
}
