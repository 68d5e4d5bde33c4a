import { dirname, relative } from 'node:path';
import { withSlashes } from '../disk/folders.ts';
import type { TextFile } from '../disk/read.ts';
import { BumpError, quote } from '../error.ts';
import { ask, changedPaths, findRoot, remoteOf, shellWord, tryGit } from './repository.ts';

/** The git steps of a plan, all checked before the first write. */
export interface GitPlan {
  root: string;
  /** The files to commit, relative to the root. Those that git ignores are left out. */
  paths: string[];
  message: string;
  tag: { name: string; message: string } | null;
  sign: boolean;
  push: { remote: string; branch: string } | null;
}

export interface GitRequest extends Pick<GitPlan, 'root' | 'message' | 'tag' | 'sign'> {
  changed: readonly Pick<TextFile, 'path' | 'realPath'>[];
  /** The files that must have no uncommitted edits. */
  versionFiles: readonly TextFile[];
  push: boolean;
}

export async function requireRoot(folder: string): Promise<string> {
  const root = await findRoot(folder);
  if (root === undefined)
    throw new BumpError('git', 'this is not a git repository. Run `git init`, or leave out the git options.');
  return root;
}

async function checkIdentity(root: string): Promise<void> {
  for (const role of ['AUTHOR', 'COMMITTER']) {
    if ((await ask(root, ['var', `GIT_${role}_IDENT`])) !== undefined) continue;
    throw new BumpError(
      'git',
      'git has no identity to commit with. Set one with `git config user.name NAME` and `git config user.email ADDRESS`.',
    );
  }
}

async function checkTag(root: string, name: string): Promise<void> {
  if (name.startsWith('-') || (await ask(root, ['check-ref-format', `refs/tags/${name}`])) === undefined) {
    throw new BumpError('git', `git does not allow a tag named ${quote(name)}. Choose another with --tag-name.`);
  }
  if ((await ask(root, ['rev-parse', '--quiet', '--verify', `refs/tags/${name}`])) !== undefined) {
    throw new BumpError(
      'exists',
      `the tag ${name} already exists. Choose another version, or delete it with: git tag -d ${shellWord(name)}`,
    );
  }
}

async function pushTarget(root: string): Promise<NonNullable<GitPlan['push']>> {
  const branch = (await ask(root, ['symbolic-ref', '--quiet', 'HEAD']))?.replace(/^refs\/heads\//, '');
  if (branch === undefined)
    throw new BumpError(
      'git',
      'git is on no branch (a detached HEAD), so there is none to push. Run `git switch BRANCH` first.',
    );
  const remote = await remoteOf(root, branch);
  if (remote === undefined)
    throw new BumpError('git', `git has no remote to push ${branch} to. Add one with \`git remote add origin URL\`.`);
  return { remote, branch };
}

export async function prepareGit({
  root,
  changed,
  versionFiles,
  message,
  tag,
  sign,
  push,
}: GitRequest): Promise<GitPlan> {
  const inRepository = ({ realPath }: Pick<TextFile, 'realPath'>): string => withSlashes(relative(root, realPath));
  for (const [folder, file] of new Map(changed.map((it) => [dirname(it.realPath), it]))) {
    if (folder === root || (await findRoot(folder)) === root) continue;
    throw new BumpError('git', `is outside the git repository at ${root}. Bump it in a run of its own.`, {
      file: file.path,
    });
  }
  await checkIdentity(root);
  if (tag) await checkTag(root, tag.name);
  const dirty = new Set(await changedPaths(root));
  const edited = versionFiles.find((file) => dirty.has(inRepository(file)));
  if (edited)
    throw new BumpError(
      'git',
      'has uncommitted edits, which the release would take along. Commit or stash them first.',
      { file: edited.path },
    );

  const paths = changed.map(inRepository);
  const { stdout } = await tryGit(root, ['check-ignore', '-z', '--stdin'], {
    input: paths.map((path) => `./${path}\0`).join(''),
  });
  const ignored = new Set(stdout.split('\0'));
  return {
    root,
    paths: paths.filter((path) => !ignored.has(`./${path}`)),
    message,
    tag,
    sign,
    push: push ? await pushTarget(root) : null,
  };
}
