import { dirname } from 'node:path';
import { createClimber } from '../disk/folders.ts';
import { reasonOf } from '../disk/read.ts';
import { type Turn, withTurn } from '../disk/turn.ts';
import { writeFiles, writesOf } from '../disk/write.ts';
import { BumpError } from '../error.ts';
import { type GitPlan, tagsOf } from '../git/prepare.ts';
import { push } from '../git/remote.ts';
import { headOf, unfinishedIn } from '../git/snapshot.ts';
import type { Plan } from '../release/plan.ts';
import { endOf, finish, type Work } from './finish.ts';
import { type Journal, type Recorder, record } from './journal.ts';
import { takeBack } from './take-back.ts';
import { checkLastRun, isLastRunOpen } from './unfinished.ts';

export interface ApplyOptions {
  /** Aborting takes back what has been done, unless the push has begun. */
  signal?: AbortSignal;
}

export interface Applied {
  /** False if no commit was asked for, or nothing had to change. */
  committed: boolean;
}

type Optional<T, K extends keyof T> = Omit<T, K> & Partial<Pick<T, K>>;

/** What `applyPlan` takes: a plan from `planBump`, or one that was built by hand. */
export type PlanToApply = Optional<Omit<Plan, 'git'>, 'packages' | 'dryRun'> & {
  git: Optional<GitPlan, 'otherTags'> | null;
};

const interrupted = (): BumpError => new BumpError('interrupted', 'interrupted.');

function rootOf({ git, exec, cwd, files }: Work): string | undefined {
  const { repositoryOf } = createClimber();
  const folders = [...(exec === null ? [] : [cwd]), ...files.map(({ realPath }) => dirname(realPath))];
  return git?.root ?? folders.map(repositoryOf).find(Boolean);
}

/** Notes how things stand before the first write. A run that needs nothing of git goes on without it. */
async function journalFor({ files, exec, git, version }: Work, root: string | undefined): Promise<Journal> {
  const journal: Journal = { root, version, files, refs: [] };
  if (root === undefined) return journal;
  try {
    const [head, unfinished] = await Promise.all([headOf(root), git || exec !== null ? unfinishedIn(root) : undefined]);
    if (head.branch === null && head.commit === null) return journal;
    const subject = git?.message.trim().split('\n')[0] ?? '';
    const steps = git && {
      subject,
      tags: tagsOf(git).map(({ name }) => name),
      branch: git.branch ?? null,
      push: git.push,
    };
    return { ...journal, head, unfinished, git: steps ?? undefined };
  } catch (error) {
    if (git) throw error;
    return journal;
  }
}

async function rollBack(error: BumpError, { journal, drop }: Recorder, turn: Turn): Promise<never> {
  const { isWhole, remarks } = await takeBack(journal, turn);
  if (isWhole) drop();
  const outcome = [...(isWhole ? ['Everything is as it was.'] : []), ...remarks].join(' ');
  throw new BumpError(error.code, `${error.message}${error.message.endsWith('\n') ? '' : ' '}${outcome}`);
}

/** Does the work in this turn: all of it or, but for a failed push, none. */
export async function carryOut(work: Work, turn: Turn, signal?: AbortSignal): Promise<Applied> {
  const { files, git, exec, version } = work;
  if (files.length === 0 && !git && exec === null) return { committed: false };
  const checkpoint = async (): Promise<void> => {
    // A signal that came during a write is heard only after the event loop has polled, which takes two turns.
    for (let round = 0; round < 2; round++) await new Promise((done) => setImmediate(done));
    if (signal?.aborted) throw interrupted();
  };
  const root = rootOf(work);
  await turn.take([...files.map(({ realPath }) => dirname(realPath)), ...(root === undefined ? [] : [root])]);
  // A run that another has started is in that one's journal, and a new entry must not hide an unfinished release.
  const isStored = root !== undefined && !turn.isShared(root) && (version !== null || !isLastRunOpen(root));
  const journal = await journalFor(work, root);
  if (signal?.aborted) throw interrupted();
  const recorder = record(journal, isStored);
  await writeFiles(writesOf(files, turn)).catch((error: unknown) => {
    recorder.drop();
    throw error;
  });

  const options = { signal, env: turn.env };
  const committed = await checkpoint()
    .then(() => finish(work, recorder, options, checkpoint))
    .then(async (isCommitted) => {
      recorder.close(await endOf(journal));
      return isCommitted;
    })
    .catch((caught: unknown) => {
      const error = caught instanceof BumpError ? caught : new BumpError('internal', `${reasonOf(caught)}.`);
      return rollBack(signal?.aborted ? interrupted() : error, recorder, turn);
    });
  if (git?.push) {
    await push(git.root, git.push, journal.git?.tags ?? [], options);
    recorder.note({ isPushed: true });
  }
  return { committed };
}

/**
 * Carries out a plan: all of it or, but for a failed push, none. It is refused if a file has changed since. The plan of
 * a dry run changes nothing.
 */
export async function applyPlan(plan: PlanToApply, options: ApplyOptions = {}): Promise<Applied> {
  if (!Array.isArray(plan?.files)) throw new BumpError('usage', 'applyPlan takes a plan. Await planBump for one.');
  if (plan.dryRun) return { committed: false };
  const work: Work = { ...plan, git: plan.git && { otherTags: [], ...plan.git } };
  return withTurn(async (turn) => {
    const root = rootOf(work);
    await turn.take(root === undefined ? [] : [root]);
    await checkLastRun(root, Boolean(work.git?.push), turn);
    return carryOut(work, turn, options.signal);
  });
}
