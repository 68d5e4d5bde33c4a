import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createClimber } from '../disk/folders.ts';
import type { FileChange } from '../disk/write.ts';
import { BumpError, quote } from '../error.ts';
import { unique } from '../lists.ts';
import { isSamePath, pathFrom } from '../text/paths.ts';
import { shellWord } from '../text/shell.ts';
import { checkRemote, type PushTarget, pushTarget } from './remote.ts';
import { ask, findRoot, git, tryGit } from './run.ts';

export interface GitTag {
  name: string;
  message: string;
}

/** The git steps of a plan, all checked before the first write. */
export interface GitPlan {
  root: string;
  /** The files to commit, relative to the root. Those that git ignores are left out. */
  paths: string[];
  message: string;
  tag: GitTag | null;
  /** The tags after the first, where packages are released each on its own. */
  otherTags: GitTag[];
  sign: boolean;
  push: PushTarget | null;
  /** The new branch that the commit is made on, if there is one. */
  branch?: string;
}

export const tagsOf = ({ tag, otherTags }: GitPlan): GitTag[] => (tag ? [tag, ...otherTags] : []);

export interface GitRequest extends Pick<GitPlan, 'root' | 'message' | 'sign' | 'branch'> {
  changed: readonly FileChange[];
  /** Files of the release that were edited before this run, relative to the root. */
  edited: readonly string[];
  tags: readonly GitTag[];
  push: boolean;
  remote: string | undefined;
}

/** What git is in the middle of, by the files and refs that show it. */
const OPERATIONS: [name: string, wayOut: string, ...signs: string[]][] = [
  ['a rebase', 'git rebase --abort', 'rebase-merge', 'rebase-apply'],
  ['a merge', 'git merge --abort', 'MERGE_HEAD'],
  ['a cherry-pick', 'git cherry-pick --abort', 'CHERRY_PICK_HEAD'],
  ['a revert', 'git revert --abort', 'REVERT_HEAD'],
  ['a cherry-pick or a revert', 'git cherry-pick --quit', 'sequencer'],
  ['a bisection', 'git bisect reset', 'BISECT_LOG'],
];

/** The root of a repository that can take a commit now. */
export async function requireRoot(folder: string): Promise<string> {
  const root = await findRoot(folder);
  if (root === undefined)
    throw new BumpError('git', 'this is not a git repository. Run `git init`, or leave out the git options.');
  const own = await git(root, ['rev-parse', '--absolute-git-dir']);
  // A repository with a reftable keeps these refs in no file.
  const hasRefs = existsSync(join(own, 'reftable'));
  for (const [name, wayOut, ...signs] of OPERATIONS) {
    const [ref = ''] = signs;
    const isRef = hasRefs && ref.endsWith('_HEAD') && (await ask(root, ['rev-parse', '--quiet', '--verify', ref]));
    if (isRef || signs.some((sign) => existsSync(join(own, sign))))
      throw new BumpError('git', `git is in the middle of ${name}. Finish it first, or end it with \`${wayOut}\`.`);
  }
  return root;
}

async function checkIdentity(root: string): Promise<void> {
  const identities = await Promise.all(['AUTHOR', 'COMMITTER'].map((role) => ask(root, ['var', `GIT_${role}_IDENT`])));
  if (!identities.includes(undefined)) return;
  const hint = 'Set one with `git config user.name NAME` and `git config user.email ADDRESS`.';
  throw new BumpError('git', `git has no identity to commit with. ${hint}`);
}

// The rules of git-check-ref-format, which would take a process for each tag.
const BAD_NAME = /^[-/]|[^!-~\x80-\uffff]|[~^:?*[\\]|\.\.|@\{|\/\/|(^|\/)\.|\.lock(\/|$)|[/.]$/;

async function checkTags(root: string, names: readonly string[]): Promise<void> {
  const taken = new Set(names.length > 0 ? (await git(root, ['tag', '--list', '--no-column'])).split('\n') : []);
  const planned = new Set<string>();
  for (const name of names) {
    if (BAD_NAME.test(name))
      throw new BumpError('git', `git does not allow a tag named ${quote(name)}. Choose another with --tag-name.`);
    const hint = `Choose another version, or delete it with: git tag -d ${shellWord(name)}`;
    if (taken.has(name)) throw new BumpError('exists', `the tag ${name} already exists. ${hint}`);
    if (planned.has(name))
      throw new BumpError('git', `two packages would get the tag ${name}. Put {name} in --tag-name.`);
    planned.add(name);
  }
}

async function checkBranch(root: string, name: string): Promise<void> {
  if (BAD_NAME.test(name) || /^(HEAD|@|)$/.test(name))
    throw new BumpError('git', `git does not allow a branch named ${quote(name)}. Choose another with --branch.`);
  if ((await ask(root, ['show-ref', '--verify', `refs/heads/${name}`])) !== undefined)
    throw new BumpError('exists', `the branch ${name} already exists. Choose another name with --branch.`);
}

/** The paths that git can commit: not the ignored ones, nor a deleted one that it never knew. */
async function pathsToCommit(root: string, changed: readonly FileChange[]): Promise<string[]> {
  const files = changed.map(({ realPath, deleted }) => ({ path: pathFrom(root, realPath), deleted }));
  const input = files.map(({ path }) => `./${path}\0`).join('');
  const ignored = new Set((await tryGit(root, ['check-ignore', '-z', '--stdin'], { input })).stdout.split('\0'));
  const known = new Set(files.some(({ deleted }) => deleted) ? (await git(root, ['ls-files', '-z'])).split('\0') : []);
  return files
    .filter(({ path, deleted }) => (deleted ? known.has(path) : !ignored.has(`./${path}`)))
    .map((it) => it.path);
}

export async function prepareGit(request: GitRequest): Promise<GitPlan> {
  const { root, changed, edited, message, tags, sign, branch } = request;
  const { repositoryOf } = createClimber();
  for (const [folder, file] of new Map(changed.map((it) => [dirname(it.realPath), it]))) {
    if (isSamePath(repositoryOf(folder) ?? folder, root) || isSamePath((await findRoot(folder)) ?? folder, root))
      continue;
    throw new BumpError('git', 'is outside the git repository. Bump it in a run of its own.', { file: file.path });
  }
  const names = tags.map(({ name }) => name);
  await checkIdentity(root);
  await checkTags(root, names);
  if (branch !== undefined) await checkBranch(root, branch);
  const paths = unique([...(await pathsToCommit(root, changed)), ...edited]);
  const push = request.push ? await pushTarget(root, request.remote, branch) : null;
  if (push) await checkRemote(root, push, names);
  return {
    root,
    paths,
    message,
    tag: tags[0] ?? null,
    otherTags: tags.slice(1),
    sign,
    push,
    ...(branch !== undefined && { branch }),
  };
}
