import { BumpError, codeOf } from '../error.ts';
import { nativePath } from '../text/paths.ts';
import { shellWord } from '../text/shell.ts';
import { type Finished, type RunOptions, run } from './process.ts';
import { announce } from './trace.ts';

export type GitOptions = Omit<RunOptions, 'cwd' | 'shell'>;

// These would change what every path means.
const PLAIN_PATHS = Object.fromEntries(
  ['LITERAL', 'GLOB', 'NOGLOB', 'ICASE'].map((kind) => [`GIT_${kind}_PATHSPECS`, undefined]),
);

/** Runs git in a folder. It gets a list of arguments, never a shell. */
export async function tryGit(cwd: string, args: readonly string[], options: GitOptions = {}): Promise<Finished> {
  announce(args);
  try {
    return await run('git', args, { cwd, ...options, env: { ...PLAIN_PATHS, ...options.env } });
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
  const said = (result.stdout.slice(-10_000) + result.stderr).trimEnd();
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
  if (input) await git(cwd, [...args, '--pathspec-from-file=-', '--pathspec-file-nul'], { ...options, input });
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

/** The tracked files that differ from HEAD, staged or not, relative to the root. */
export async function changedPaths(root: string, withUntracked = false): Promise<string[]> {
  const args = [
    'status',
    '--porcelain',
    '-z',
    `--untracked-files=${withUntracked ? 'all' : 'no'}`,
    '--no-renames',
    '--ignore-submodules=all',
  ];
  return (await listed(root, args, { env: { GIT_OPTIONAL_LOCKS: '0' } })).map((line) => line.slice(3));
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
