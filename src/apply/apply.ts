import { dirname } from 'node:path';
import { createClimber } from '../disk/folders.ts';
import { reasonOf } from '../disk/read.ts';
import { type Turn, withTurn } from '../disk/turn.ts';
import { isWritten, pathsWithin, restoreFiles, writeFiles, writesOf } from '../disk/write.ts';
import { BumpError, type Notice } from '../error.ts';
import { type GitPlan, tagsOf } from '../git/prepare.ts';
import { push } from '../git/remote.ts';
import { readState, type State } from '../git/state.ts';
import { listSome } from '../lists.ts';
import type { Plan } from '../plan/plan.ts';
import { compareActs } from './compare.ts';
import { finish, noteChanges, type Underway, type Work } from './finish.ts';
import { type CommandOptions, hasCommand, runHooks } from './hooks.ts';
import { type Act, type Journal, record } from './journal.ts';
import { notRestored, takeBack } from './take-back.ts';
import { checkLastRun, isLastRunUnfinished } from './unfinished.ts';
import { type Snapshot, takeSnapshot } from './watch.ts';

export interface ApplyOptions {
  /** Aborting takes back what has been done, unless the push has begun. */
  signal?: AbortSignal;
}

export interface Applied {
  /** False if no commit was asked for, or nothing had to change. */
  committed: boolean;
  /** What the user should hear of, if there is anything. */
  notices?: Notice[];
}

type Optional<T, K extends keyof T> = Omit<T, K> & Partial<Pick<T, K>>;

/** What `applyPlan` takes: a plan from `planBump`, or one that was built by hand. */
export type PlanToApply = Optional<Omit<Plan, 'git'>, 'packages' | 'dryRun'> & {
  git: Optional<GitPlan, 'otherTags'> | null;
};

const interrupted = (): BumpError => new BumpError('interrupted', 'interrupted.');

function rootOf(work: Work): string | undefined {
  const { git, cwd, files } = work;
  const { repositoryOf } = createClimber();
  const folders = [...(hasCommand(work) ? [cwd] : []), ...files.map(({ realPath }) => dirname(realPath))];
  return git?.root ?? folders.map(repositoryOf).find(Boolean);
}

/** What the run relies on, as it stands before the first write: HEAD, its branch, the tags' names and its files' entries. */
function firstActs(root: string, { branch, commit, entries }: State, { files, git }: Work): Act[] {
  const asItIs = (kind: Act['kind'], name: string, value: string | null): Act => ({
    kind,
    name,
    before: value,
    after: value,
  });
  return [
    asItIs('ref', 'HEAD', branch ?? commit),
    ...(branch === null ? [] : [asItIs('ref', branch, commit)]),
    ...(git ? tagsOf(git) : []).map(({ name }) => asItIs('ref', `refs/tags/${name}`, null)),
    ...pathsWithin(root, files).map((path) => asItIs('entry', path, entries.get(path) ?? null)),
  ];
}

/** Notes how things stand before the first write. A run that needs nothing of git goes on without it. */
async function begin(work: Work, root: string | undefined): Promise<{ journal: Journal; snapshot?: Snapshot }> {
  const { files, git, version } = work;
  const tags = (git ? tagsOf(git) : []).map(({ name }) => name);
  const next = { hasCommand: hasCommand(work), hasCommit: git !== null, tags, push: git?.push ?? null };
  const journal: Journal = { root, version, files, acts: [], next };
  if (root === undefined) return { journal };
  try {
    const snapshot = git || hasCommand(work) ? await takeSnapshot(root) : undefined;
    const state = snapshot ?? (await readState(root, pathsWithin(root, files)));
    return { journal: { ...journal, acts: firstActs(root, state, work) }, snapshot };
  } catch (error) {
    if (git) throw error;
    return { journal };
  }
}

async function rollBack(error: BumpError, run: Underway, turn: Turn): Promise<never> {
  const { journal, drop } = run.recorder;
  const { isWhole, remarks } = await noteChanges(run)
    .then(async () => takeBack(journal, await compareActs(journal), turn))
    .catch((failure: unknown) => ({ isWhole: false, remarks: [notRestored(failure)] }));
  if (isWhole) drop();
  // Whatever git's trouble is, the files need not wait for it.
  else restoreFiles(writesOf(journal.files.filter(isWritten), turn));
  const outcome = [...(isWhole ? ['Everything is as it was.'] : []), ...remarks].join(' ');
  throw new BumpError(error.code, `${error.message}${error.message.endsWith('\n') ? '' : ' '}${outcome}`);
}

/** The push and the last hooks. Whatever fails here, the release stays. */
async function publish({ work, recorder, options }: Underway): Promise<void> {
  const { git } = work;
  const { tags } = recorder.journal.next;
  if (git?.push) {
    await push(git.root, git.push, tags, options, git.skipsHooks);
    recorder.note({ isPushed: true });
  }
  await runHooks(
    'tagged',
    work,
    options,
    `The release stays: ${listSome(tags)} is tagged${git?.push ? ' and pushed' : ''}. Fix the command, and run it by hand.`,
  );
}

/** Does the work in this turn: all of it or, but for a failed push, none. */
export async function carryOut(
  work: Work,
  turn: Turn,
  signal?: AbortSignal,
  announce?: CommandOptions['announce'],
): Promise<Applied> {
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
  const isStored =
    root !== undefined && !turn.isShared(root) && (version !== null || !(await isLastRunUnfinished(root)));
  const options = { signal, env: turn.env, announce };
  await runHooks('before', work, options, 'Nothing was changed.');
  const { journal, snapshot } = await begin(work, root);
  if (signal?.aborted) throw interrupted();
  const recorder = record(journal, isStored);
  await writeFiles(writesOf(files, turn)).catch((error: unknown) => {
    recorder.drop();
    throw error;
  });

  const run: Underway = { work, recorder, options, snapshot, notices: [], checkpoint };
  let committed: boolean;
  try {
    await checkpoint();
    committed = await finish(run);
    await checkpoint();
  } catch (caught) {
    const error = caught instanceof BumpError ? caught : new BumpError('internal', `${reasonOf(caught)}.`);
    return rollBack(signal?.aborted ? interrupted() : error, run, turn);
  }
  recorder.close();
  await publish(run);
  return { committed, ...(run.notices.length > 0 && { notices: run.notices }) };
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
