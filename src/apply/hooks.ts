import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BumpError } from '../error.ts';
import { run } from '../git/process.ts';
import type { GitOptions } from '../git/run.ts';
import { withScratch } from '../git/state.ts';
import type { Hook } from '../plan/hooks.ts';
import type { Work } from './finish.ts';

/** Runs the project's hooks and the `--exec` command. Nothing else starts a program that a project's file names. */

export interface CommandOptions extends GitOptions {
  /** Hears of each hook before it runs. */
  announce?: ((hook: Hook) => void) | undefined;
}

export const hooksAt = ({ hooks = [] }: Work, when: Hook['when']): Hook[] => hooks.filter((hook) => hook.when === when);

/** Whether anything runs between the edit and the commit. */
export const hasCommand = (work: Work): boolean => work.exec !== null || hooksAt(work, 'edited').length > 0;

/** Gives how a command ended, if it failed. */
export function runInShell(
  { command, cwd, env }: Omit<Hook, 'when'>,
  work: Work,
  options: GitOptions,
): Promise<string | undefined> {
  return withScratch(async (folder) => {
    const notesFile = join(folder, 'notes.md');
    writeFileSync(notesFile, work.notes ?? '');
    const release = {
      BUMP_VERSION: work.version ?? '',
      BUMP_PREVIOUS: work.previous ?? '',
      BUMP_TAG: work.git?.tag?.name ?? '',
      BUMP_NOTES_FILE: notesFile,
    };
    const { ok, ending } = await run(command, [], {
      cwd,
      signal: options.signal,
      shell: true,
      env: { ...options.env, ...env, ...release },
    });
    return ok ? undefined : ending;
  });
}

/** `outcome` says what a failure leaves. */
export async function runHooks(
  when: Hook['when'],
  work: Work,
  options: CommandOptions,
  outcome: string,
): Promise<void> {
  for (const hook of hooksAt(work, when)) {
    options.announce?.(hook);
    const ending = await runInShell(hook, work, options);
    if (ending !== undefined) throw new BumpError('exec-failed', `the ${when} hook failed (${ending}). ${outcome}`);
  }
}
