import { resolve } from 'node:path';
import { createClimber } from '../disk/folders.ts';
import { BumpError, codeOf } from '../error.ts';
import { nativePath } from '../text/paths.ts';
import { shellWord } from '../text/shell.ts';
import { type Finished, type RunOptions, run } from './process.ts';
import { announce } from './trace.ts';

export type GitOptions = Omit<RunOptions, 'cwd' | 'shell'>;

// These would change what every path means.
const PATHSPEC_SETTINGS = ['LITERAL', 'GLOB', 'NOGLOB', 'ICASE'].map((kind) => `GIT_${kind}_PATHSPECS`);
// What git exports to a hook or an alias. With `GIT_DIR` alone, git takes any folder for the root.
const LOCATIONS = ['GIT_DIR', 'GIT_WORK_TREE', 'GIT_COMMON_DIR', 'GIT_INDEX_FILE'];

/** The repository is the one that the disk shows. Only where there is none do the variables say where it is. */
function environmentAt(folder: string): Record<string, string | undefined> {
  const exported = LOCATIONS.filter((name) => process.env[name]);
  const isOnDisk = exported.length > 0 && createClimber().repositoryOf(folder) !== undefined;
  return Object.fromEntries([
    ...PATHSPEC_SETTINGS.map((name) => [name, undefined]),
    ...exported.map((name) => [name, isOnDisk ? undefined : resolve(process.env[name] ?? '')]),
  ]);
}

/** The one place that starts git. It gets a list of arguments, never a shell. */
export async function tryGit(cwd: string, args: readonly string[], options: GitOptions = {}): Promise<Finished> {
  announce(args);
  try {
    return await run('git', args, { cwd, ...options, env: { ...environmentAt(cwd), ...options.env } });
  } catch (error) {
    const reason =
      codeOf(error) === 'ENOENT' ? 'is not installed, or not on the PATH' : `could not be started (${codeOf(error)})`;
    throw new BumpError('git', `git ${reason}. Install it, or leave out the options that need it.`);
  }
}

/** Git's output as it came. If it fails, the error shows git's own message. @internal */
export async function gitBytes(cwd: string, args: readonly string[], options?: GitOptions): Promise<Buffer> {
  const result = await tryGit(cwd, args, options);
  if (result.ok) return result.bytes;
  // Standard output is data, but for the "nothing to commit" of a command that says no more.
  const said = (result.stderr || (args.includes('commit') ? result.stdout.slice(-10_000) : '')).trimEnd();
  throw new BumpError('git', `git ${args.find((arg) => /^\w[\w-]*$/.test(arg))} failed (${result.ending}):\n${said}\n`);
}

export async function git(cwd: string, args: readonly string[], options?: GitOptions): Promise<string> {
  return (await gitBytes(cwd, args, options)).toString().replace(/\n$/, '');
}

/** Git's output, or `undefined` if it has no answer. */
export async function ask(cwd: string, args: readonly string[]): Promise<string | undefined> {
  const { ok, stdout } = await tryGit(cwd, args);
  return ok ? stdout.replace(/\n$/, '') : undefined;
}

/** A path in which git is to see no pattern. */
export const literal = (path: string): string => `:(literal)${path}`;

/** The rows of an output that `-z` parts. */
export async function listed(cwd: string, args: readonly string[], options?: GitOptions): Promise<string[]> {
  return (await git(cwd, args, options)).split('\0').filter(Boolean);
}

/** Runs a command on some paths, if there are any. They go on standard input, as a command line may not hold them. */
export async function withPaths(cwd: string, args: string[], paths: readonly string[], options?: GitOptions) {
  const input = paths.map((path) => `${literal(path)}\0`).join('');
  // These commands look at every edited file. With this setting git reads a large one in pieces, and not all at once.
  const GIT_CONFIG_PARAMETERS = `${process.env.GIT_CONFIG_PARAMETERS ?? ''} 'core.bigFileThreshold=16m'`.trim();
  const env = { GIT_CONFIG_PARAMETERS, ...options?.env };
  if (input) await git(cwd, [...args, '--pathspec-from-file=-', '--pathspec-file-nul'], { ...options, env, input });
}

/** The root of the work tree that holds a folder, or `undefined` outside one. Git's distrust is an error. */
export async function findRoot(folder: string): Promise<string | undefined> {
  const { ok, stdout, stderr } = await tryGit(folder, ['rev-parse', '--show-toplevel'], { env: { LC_ALL: 'C' } });
  if (ok) return nativePath(stdout.replace(/\n$/, ''));
  if (/not a git repository|must be run in a work tree/.test(stderr)) return undefined;
  const distrusted = /(?:dubious ownership in repository at|unsafe repository \() ?'(.*)'/.exec(stderr)?.[1];
  if (distrusted === undefined) throw new BumpError('git', `git cannot open the repository:\n${stderr.trimEnd()}`);
  const message = [
    `git does not trust the repository at ${distrusted}, because another user owns it (its safe.directory check).`,
    'Run as its owner: in Docker, add --user "$(id -u):$(id -g)".',
    `Or trust it: git config --global --add safe.directory ${shellWord(distrusted)}`,
  ];
  throw new BumpError('git', message.join('\n'));
}

/** The branch that HEAD is on, as `refs/heads/NAME`. */
export function currentBranch(root: string): Promise<string | undefined> {
  return ask(root, ['symbolic-ref', '--quiet', 'HEAD']);
}

export async function isAncestor(root: string, commit: string, of: string): Promise<boolean> {
  return (await tryGit(root, ['merge-base', '--is-ancestor', commit, of])).ok;
}

/** Whether a branch has a commit, here or on a remote. */
export async function isOnBranch(root: string, commit: string, branch: string): Promise<boolean> {
  return Boolean(
    await ask(root, ['for-each-ref', `--contains=${commit}`, `refs/heads/${branch}`, `refs/remotes/*/${branch}`]),
  );
}
