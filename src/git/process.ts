import { childProcess } from '../disk/builtins.ts';
import { programPath } from '../disk/programs.ts';
import { isTerminal } from '../disk/terminal.ts';
import { stopTree } from './stop.ts';

export interface RunOptions {
  cwd: string;
  env?: Record<string, string | undefined>;
  input?: string;
  signal?: AbortSignal;
  /** Runs the command line in the system's shell and lets its output through, on standard error. */
  shell?: boolean;
}

export interface Finished {
  ok: boolean;
  /** How it ended, as in "exit status 1". */
  ending: string;
  stdout: string;
  /** The same, undecoded. @internal */
  bytes: Buffer;
  stderr: string;
}

const LAST_WORDS_MS = 200;

/** Runs a program to its end. An abort stops it and whatever it started. */
export async function run(
  command: string,
  args: readonly string[],
  { cwd, env, input, signal, shell }: RunOptions,
): Promise<Finished> {
  // With no terminal, nothing may wait for a password, and a group of its own shows every child.
  const unattended = !isTerminal(0) && !isTerminal(2);
  const detached = unattended && signal !== undefined && process.platform !== 'win32';
  const child = childProcess().spawn(shell ? command : programPath(command), args, {
    cwd,
    shell,
    detached,
    env: { ...process.env, ...(unattended && { GIT_TERMINAL_PROMPT: '0' }), ...env },
    stdio: shell ? [isTerminal(0) ? 0 : 'ignore', 2, 2] : 'pipe',
  });
  const [stdout, stderr] = [child.stdout, child.stderr].map((stream) => {
    const chunks: Buffer[] = [];
    stream?.on('data', (chunk: Buffer) => chunks.push(chunk));
    return () => Buffer.concat(chunks);
  });
  // A program that ends without reading its input is judged by its status.
  child.stdin?.on('error', () => {}).end(input);

  let stopping: Promise<void> | undefined;
  const stop = (): void => {
    if (child.pid) stopping = stopTree(child.pid);
  };
  signal?.addEventListener('abort', stop);
  return new Promise<Finished>((resolve, reject) => {
    const finish = (status: number | null, killer: string | null): void => {
      const bytes = stdout?.() ?? Buffer.alloc(0);
      resolve({
        ok: status === 0,
        ending: killer ?? `exit status ${status}`,
        bytes,
        get stdout() {
          return bytes.toString();
        },
        stderr: stderr?.().toString() ?? '',
      });
    };
    child.on('error', reject).on('close', finish);
    child.on('exit', (status, killer) => {
      if (signal?.aborted) return finish(status, killer);
      // A hook's background job keeps standard error open, though never git's standard output.
      const letGo = (): unknown => setTimeout(() => setImmediate(() => child.stderr?.destroy()), LAST_WORDS_MS).unref();
      if (child.stdout?.readableEnded) letGo();
      else child.stdout?.on('end', letGo);
    });
  }).finally(() => {
    signal?.removeEventListener('abort', stop);
    return stopping;
  });
}
