import { claim } from '../disk/claim.ts';
import { reasonOf } from '../disk/read.ts';
import { type FileChange, restoreFiles, type Write, writeFiles } from '../disk/write.ts';
import { BumpError } from '../error.ts';
import type { Finisher } from './finish.ts';
import type { Plan } from './plan.ts';

export interface ApplyOptions {
  /** Aborting takes back what has been done, unless the push has begun. */
  signal?: AbortSignal;
}

export interface Applied {
  /** False if no commit was asked for, or nothing had to change. */
  committed: boolean;
}

/** Writes files, then runs what `prepare` gives. If any of it fails, all of it is taken back. */
export async function transact(
  files: readonly FileChange[],
  signal: Pick<AbortSignal, 'aborted'> | undefined,
  prepare?: () => Promise<Finisher>,
): Promise<Applied> {
  const interrupted = (): BumpError => new BumpError('interrupted', 'interrupted.');
  const checkpoint = async (): Promise<void> => {
    // A signal that came during a write is heard only after the event loop has polled, which takes two turns.
    for (let turn = 0; turn < 2; turn++) await new Promise((done) => setImmediate(done));
    if (signal?.aborted) throw interrupted();
  };
  const claimed = await claim(files);
  try {
    if (prepare || files.length > 100) claimed.hold();
    const writes = files.map((file): Write => ({ ...file, staging: claimed.stagingOf(file.realPath) }));
    const finisher = await prepare?.();
    if (signal?.aborted) throw interrupted();
    await writeFiles(writes);
    try {
      await checkpoint();
      return { committed: (await finisher?.finish(checkpoint)) ?? false };
    } catch (caught) {
      const error = signal?.aborted
        ? interrupted()
        : caught instanceof BumpError
          ? caught
          : new BumpError('internal', `${reasonOf(caught)}.`);
      const outcome = restoreFiles(writes) + ((await finisher?.undo()) ?? '') || ' Everything is as it was.';
      throw new BumpError(error.code, (error.message + outcome).replace(/\n (?=.*$)/, '\n'));
    }
  } finally {
    claimed.release();
  }
}

/**
 * Carries out a plan: all of it or, but for a failed push, none. It is refused if a file has changed since. The plan of
 * a dry run changes nothing.
 */
export async function applyPlan(plan: Plan, options: ApplyOptions = {}): Promise<Applied> {
  if (!Array.isArray(plan?.files)) throw new BumpError('usage', 'applyPlan takes a plan. Await planBump for one.');
  if (plan.dryRun) return { committed: false };
  let finisher: Finisher | undefined;
  const prepare = async (): Promise<Finisher> => {
    finisher = await (await import('./finish.ts')).prepareFinish(plan, options.signal);
    return finisher;
  };
  const applied = await transact(plan.files, options.signal, plan.git || plan.exec !== null ? prepare : undefined);
  await finisher?.push();
  return applied;
}
