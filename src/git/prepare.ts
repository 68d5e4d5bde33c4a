import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createClimber } from '../disk/folders.ts';
import type { FileChange } from '../disk/write.ts';
import { BumpError, type Notice, note, quote } from '../error.ts';
import { listSome, unique } from '../lists.ts';
import { foldersAbove, isSamePath, pathFrom } from '../text/paths.ts';
import { shellWord } from '../text/shell.ts';
import { readRefs } from './refs.ts';
import { checkRemote, type PushTarget, pushTarget, refsOn } from './remote.ts';
import { checkOnlyProposal, checkRenewable, fetchTip, type Renewal } from './renewal.ts';
import { ask, findRoot, git, listed, tryGit } from './run.ts';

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
  /** The commit that this branch is at, if it is made anew. */
  replaces?: string;
  /** Whether git's own hooks are skipped. */
  skipsHooks?: boolean;
}

export const tagsOf = ({ tag, otherTags }: GitPlan): GitTag[] => (tag ? [tag, ...otherTags] : []);

export interface GitRequest extends Pick<GitPlan, 'root' | 'message' | 'sign' | 'branch' | 'skipsHooks'> {
  renewal: Renewal | undefined;
  /** The last releases' tags, which a push may leave behind. */
  earlierTags: readonly string[];
  /** Takes what there is to say. */
  notices: Notice[];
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

/** Refs are kept as files, so `release` and `release/1.2.0` cannot both be there. */
function checkNameIsFree(
  ref: string,
  taken: ReadonlyMap<string, unknown>,
  folders: ReadonlyMap<string, string>,
  option: string,
): void {
  const blocker = folders.get(ref) ?? foldersAbove(ref).find((folder) => taken.has(folder));
  if (blocker === undefined) return;
  const [wanted, other] = [ref, blocker].map((name) => name.replace(/^refs\/\w+\//, ''));
  throw new BumpError('git', `git cannot make ${wanted} while ${other} exists. Choose another name with ${option}.`);
}

/** Gives the commit of the branch, if that is there and may be made anew. */
async function checkNames({ root, branch, renewal }: GitRequest, tags: readonly string[]): Promise<string | undefined> {
  if (tags.length === 0 && branch === undefined) return undefined;
  const taken = await readRefs(root);
  const folders = new Map([...taken.keys()].flatMap((ref) => foldersAbove(ref).map((folder) => [folder, ref])));
  checkTags(tags, taken);
  for (const name of tags) checkNameIsFree(`refs/tags/${name}`, taken, folders, '--tag-name');
  if (branch === undefined) return undefined;
  if (BAD_NAME.test(branch) || /^(HEAD|@|)$/.test(branch))
    throw new BumpError('git', `git does not allow a branch named ${quote(branch)}. Choose another with --branch.`);
  checkNameIsFree(`refs/heads/${branch}`, taken, folders, '--branch');
  if (renewal) await checkRenewable(root, branch, renewal);
  const tip = taken.get(`refs/heads/${branch}`)?.id;
  if (tip === undefined) return undefined;
  if (!renewal)
    throw new BumpError(
      'exists',
      `the branch ${branch} already exists. Choose another name with --branch, or make it anew with --force.`,
    );
  await checkOnlyProposal(root, branch, tip, renewal);
  return tip;
}

/** Where the push goes. A branch that is made anew goes under a lease on what the remote has now. */
async function checkedTarget(request: GitRequest, tags: readonly string[]): Promise<PushTarget> {
  const { root, branch, renewal, earlierTags, notices } = request;
  const target = await pushTarget(root, request.remote, branch);
  const { remote } = target;
  // One that cannot be reached is left for the push to report.
  const refs = await refsOn(root, remote);
  if (!refs) return target;
  const behind = branch === undefined ? earlierTags.filter((name) => !refs.has(`refs/tags/${name}`)) : [];
  if (behind.length > 0)
    notices.push(
      note(
        `${remote} lacks the tag ${listSome(behind)}, which this push does not send. To send it: git push ${[remote, ...behind].map(shellWord).join(' ')}`,
      ),
    );
  const lease = renewal && refs.get(`refs/heads/${branch}`);
  if (!renewal || lease === undefined) {
    await checkRemote(root, target, tags, refs);
    return target;
  }
  await fetchTip(root, remote, `refs/heads/${branch}`, lease);
  await checkOnlyProposal(root, `${branch} on ${remote}`, lease, renewal);
  return { ...target, lease };
}

function checkTags(names: readonly string[], taken: ReadonlyMap<string, unknown>): void {
  const planned = new Set<string>();
  for (const name of names) {
    if (BAD_NAME.test(name))
      throw new BumpError('git', `git does not allow a tag named ${quote(name)}. Choose another with --tag-name.`);
    const hint = `Choose another version. If that tag was never pushed, you may delete it with: git tag -d ${shellWord(name)}`;
    if (taken.has(`refs/tags/${name}`)) throw new BumpError('exists', `the tag ${name} already exists. ${hint}`);
    if (planned.has(name))
      throw new BumpError('git', `two packages would get the tag ${name}. Put {name} in --tag-name.`);
    planned.add(name);
  }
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

/** A conflict may look resolved and not be, until its owner has said so with `git add`. */
async function checkMerged(root: string, paths: readonly string[]): Promise<void> {
  const rows = await listed(root, ['ls-files', '--unmerged', '-z']);
  const file = rows.map((row) => row.slice(row.indexOf('\t') + 1)).find((path) => paths.includes(path));
  if (file !== undefined)
    throw new BumpError('git', 'is in conflict. Resolve that, and run `git add` on it.', { file });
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
  const replaces = await checkNames(request, names);
  const paths = unique([...(await pathsToCommit(root, changed)), ...edited]);
  await checkMerged(root, paths);
  const push = request.push ? await checkedTarget(request, names) : null;
  return {
    root,
    paths,
    message,
    tag: tags[0] ?? null,
    otherTags: tags.slice(1),
    sign,
    push,
    ...(branch !== undefined && { branch }),
    ...(replaces !== undefined && { replaces }),
    ...(request.skipsHooks && { skipsHooks: true }),
  };
}
