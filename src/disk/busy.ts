import { codeOf } from '../error.ts';

/** On Windows an editor, an indexer or a virus scanner may hold a file open, which keeps others from it. */

const TRIES = 40;
const PAUSE_MS = 50;

export const sleep = (ms: number): unknown => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

/** Whether an error may only mean that. A read-only file gives EPERM too, but to other calls. */
export function isBusy(error: unknown): boolean {
  const { syscall } = error as NodeJS.ErrnoException;
  const isRefused = /^(EPERM|EACCES)$/.test(codeOf(error) ?? '') && /^(rename|unlink)$/.test(syscall ?? '');
  return process.platform === 'win32' && (codeOf(error) === 'EBUSY' || isRefused);
}

/** Tries some work on a file again, for two seconds, while another program holds it. */
export function patiently<T>(work: () => T): T {
  for (let tries = 1; ; tries++) {
    try {
      return work();
    } catch (error) {
      if (tries === TRIES || !isBusy(error)) throw error;
      sleep(PAUSE_MS);
    }
  }
}

export const IN_USE = 'is in use by another program. Close it there, and run again.';
