import { readFileSync } from 'node:fs';
import { codeOf } from '../error.ts';

/** The fields of Linux's status line for a process, from its state on. */
export function statusOf(pid: number | string): string[] | undefined {
  try {
    return readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ');
  } catch {
    return undefined;
  }
}

/** When a live process started, which tells it from a later one with its id. Empty where the system does not say. */
export function startTimeOf(pid: number): string | undefined {
  const fields = process.platform === 'linux' ? statusOf(pid) : undefined;
  // A killed process is listed until its parent has collected it.
  if (fields) return fields[0] === 'Z' ? undefined : fields[19];
  try {
    process.kill(pid, 0);
    return '';
  } catch (error) {
    return codeOf(error) === 'EPERM' ? '' : undefined;
  }
}
