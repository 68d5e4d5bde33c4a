import { spawn, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished, TestRunner } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BUMP = join(ROOT, 'bin/bump.cjs');

export const IS_WINDOWS = process.platform === 'win32';

/** Skips the running test on Windows, and says why. */
export function needsPosix(what = 'a POSIX shell'): void {
  if (IS_WINDOWS) TestRunner.getCurrentTest()?.context.skip(`it needs ${what}`);
}

export type Files = Record<string, string | Buffer>;

export interface Result {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** A real folder, in which the built command runs apart from the machine's own git settings. */
export interface Project {
  path: string;
  /** A scratch folder beside the project, which is also `$HOME`. */
  home: string;
  env: Record<string, string>;
  bump(...args: string[]): Result;
  /** Runs git, which has to succeed, and gives its output. */
  git(...args: string[]): string;
  /** Runs a line in bash, with `bump` on the PATH. On Windows it skips the test. */
  sh(line: string): Result;
  /** Starts the command without waiting for it. */
  start(
    args: string[],
    env?: Record<string, string>,
  ): { pid: number; done: Promise<Result & { signal: string | null }> };
  read(path: string): string;
  /** Every file but git's own, as text. */
  files(): Record<string, string>;
}

export function project(files: Files = {}): Project {
  if (Object.keys(files).some((name) => /[^ -\uffff]|["*:<>?|]/.test(name)))
    needsPosix('file names that Windows forbids');
  const home = fs.realpathSync.native(fs.mkdtempSync(join(tmpdir(), 'bump-test-')));
  onTestFinished(() => fs.rmSync(home, { recursive: true, force: true }));
  const path = join(home, 'lamp');
  fs.mkdirSync(path);
  fs.mkdirSync(join(home, 'bin'));
  if (!IS_WINDOWS) fs.symlinkSync(BUMP, join(home, 'bin/bump'));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(path, name)), { recursive: true });
    fs.writeFileSync(join(path, name), content);
  }
  const env = {
    PATH: `${join(home, 'bin')}${delimiter}${process.env.PATH}`,
    HOME: home,
    TZ: 'UTC',
    LANG: 'C.UTF-8',
    GIT_CONFIG_NOSYSTEM: '1',
  };
  const run = (command: string, args: string[]): Result => {
    const { status, stdout, stderr } = spawnSync(command, args, {
      cwd: path,
      env,
      encoding: 'utf8',
      input: '',
      maxBuffer: 2 ** 28,
    });
    return { status, stdout, stderr };
  };
  const read = (name: string): string => fs.readFileSync(join(path, name), 'utf8');
  return {
    path,
    home,
    env,
    read,
    bump: (...args) => run(process.execPath, [BUMP, ...args]),
    git(...args) {
      const { status, stdout, stderr } = run('git', args);
      if (status !== 0) throw new Error(stderr);
      return stdout;
    },
    sh(line) {
      needsPosix();
      return run('bash', ['-c', line]);
    },
    start(args, more) {
      const child = spawn(process.execPath, [BUMP, ...args], { cwd: path, env: { ...env, ...more } });
      const output = { stdout: '', stderr: '' };
      for (const name of ['stdout', 'stderr'] as const)
        child[name].on('data', (chunk) => Object.assign(output, { [name]: output[name] + chunk }));
      return {
        pid: child.pid ?? 0,
        done: new Promise((resolve) => child.on('close', (status, signal) => resolve({ status, signal, ...output }))),
      };
    },
    files() {
      const names = fs
        .readdirSync(path, { recursive: true, encoding: 'utf8' })
        .map((name) => name.replaceAll(sep, '/'))
        .filter((name) => !/^\.git(\/|$)/.test(name));
      return Object.fromEntries(
        names.filter((name) => fs.lstatSync(join(path, name)).isFile()).map((name) => [name, read(name)]),
      );
    },
  };
}

/** A project whose files are committed on `main`. */
export function repository(files: Files): Project {
  const it = project(files);
  it.git('init', '--quiet');
  // Written and not asked of git, as each start of it has its price.
  fs.writeFileSync(join(it.path, '.git/HEAD'), 'ref: refs/heads/main\n');
  fs.appendFileSync(join(it.path, '.git/config'), '[user]\n\tname = Test\n\temail = test@example.org\n');
  return commit(it, 'start');
}

/** Whether the machine has a tool. A test that needs a missing one is skipped, and this says why. */
export function has(tool: string): boolean {
  const found = !IS_WINDOWS && spawnSync('sh', ['-c', 'command -v "$0"', tool]).status === 0;
  if (!found)
    process.stderr.write(
      `skipped: the tests that need ${tool}, ${IS_WINDOWS ? 'on POSIX' : 'which is not installed'}\n`,
    );
  return found;
}

/** The files with a version in place of each `§`. */
export function at(version: string, files: Record<string, string>): Record<string, string> {
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [name, text.replaceAll('§', version)]));
}

export function exampleFiles(name: string): Record<string, string> {
  const folder = join(ROOT, 'examples', name);
  const paths = fs
    .readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((it) => fs.statSync(join(folder, it)).isFile());
  return Object.fromEntries(
    paths.map((path) => [path.replaceAll(sep, '/'), fs.readFileSync(join(folder, path), 'utf8')]),
  );
}

/** A project at 1.1.0 with one pending entry. */
export const LAMP = exampleFiles('lamp');

/** Writes these files, with `null` to delete one, and commits all that has changed. */
export function commit(it: Project, subject: string, files: Record<string, string | null> = {}, tag?: string): Project {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(it.path, name)), { recursive: true });
    if (text === null) fs.rmSync(join(it.path, name));
    else fs.writeFileSync(join(it.path, name), text);
  }
  it.git('add', '--all');
  it.git('commit', '--quiet', '--allow-empty', '--message', subject);
  if (tag) it.git('tag', tag);
  return it;
}

/** A repository that has released these versions, each with its tag and with itself in place of each `§`. */
export function released(files: Record<string, string>, versions = ['2.3.0', '2.4.0']): Project {
  const it = repository({ '.gitignore': '' });
  for (const version of versions) commit(it, `Ship ${version}`, at(version, files), `v${version}`);
  return it;
}

/** The files that differ from HEAD, with their text or `null`. */
export function changed(it: Project): Record<string, string | null> {
  const paths = it.git('status', '--porcelain', '-z', '-uall', '--no-renames').split('\0').filter(Boolean);
  return Object.fromEntries(
    paths.map((line) => [line.slice(3), line.slice(0, 2).includes('D') ? null : it.read(line.slice(3))]),
  );
}

/** All that a refused or undone run must leave as it was. */
export const stateOf = (it: Project) => [
  it.files(),
  it.sh('git show-ref --head --heads --tags; git ls-files --stage; git status --porcelain; git symbolic-ref HEAD')
    .stdout,
];

/** A shell line that installs a git hook. */
export const hook = (name: string, body: string): string =>
  `printf '#!/bin/sh\\n${body}\\n' >.git/hooks/${name}; chmod +x .git/hooks/${name}`;

/** A shell line that adds a bare remote with `main` on it. `init --initial-branch` is newer than the oldest git. */
export const HUB =
  'git init -q --bare ../hub && git -C ../hub symbolic-ref HEAD refs/heads/main && git remote add origin ../hub && git push -qu origin main >&2';

/** Skips the running test if git is older than the 2.x that brought what it needs. */
export function needsGit(minor: number, what: string): void {
  const own = Number(/ 2\.(\d+)/.exec(spawnSync('git', ['--version'], { encoding: 'utf8' }).stdout)?.[1]);
  if (own < minor) TestRunner.getCurrentTest()?.context.skip(`it needs git 2.${minor}, for ${what}`);
}
