import { BumpError, type Notice, note } from '../error.ts';
import { type GitPlan, tagsOf } from '../git/prepare.ts';
import { commit, makeSignedTag, signsTags, storeTags, syncIndex } from '../git/publish.ts';
import { moveHead, moveRefs } from '../git/refs.ts';
import { git } from '../git/run.ts';
import { onlyStaged, stash } from '../git/stash.ts';
import { pathsBetween, type State } from '../git/state.ts';
import { listSome, unique } from '../lists.ts';
import type { Plan } from '../plan/plan.ts';
import { type CommandOptions, hasCommand, runHooks, runInShell } from './hooks.ts';
import type { Act, Recorder } from './journal.ts';
import { actsBetween, filesChanged, type Snapshot, takeSnapshot } from './watch.ts';

/** What follows the write: the user's command, the branch, the commit and the tags. */

/** A plan, as far as carrying it out depends on it. */
export type Work = Pick<Plan, 'cwd' | 'files' | 'exec' | 'git' | 'hooks'> &
  Partial<Pick<Plan, 'previous' | 'notes'>> & { version: string | null };

/** A run that is under way. */
export interface Underway {
  work: Work;
  recorder: Recorder;
  options: CommandOptions;
  /** How the repository stood when it was last looked at. There is none where nothing but the write is planned. */
  snapshot: Snapshot | undefined;
  notices: Notice[];
  /** Throws if the run has been aborted. */
  checkpoint(): Promise<void>;
}

/** Notes what has happened since the last snapshot. Gives the files that changed. */
export async function noteChanges(run: Underway): Promise<string[]> {
  const { snapshot: before, recorder, work } = run;
  const { root } = recorder.journal;
  if (!before || root === undefined) return [];
  const after = await takeSnapshot(root);
  recorder.add(await actsBetween(root, before, after, work.files));
  run.snapshot = after;
  return filesChanged(before, after);
}

/** Runs the `edited` hooks and then the `--exec` command. Gives the tracked files that they changed. */
async function runCommands(underway: Underway): Promise<string[]> {
  const { work, options, snapshot } = underway;
  await runHooks('edited', work, options, 'Fix it and run again.');
  const ending =
    work.exec === null ? undefined : await runInShell({ command: work.exec, cwd: work.cwd }, work, options);
  if (ending !== undefined)
    throw new BumpError('exec-failed', `the --exec command failed (${ending}). Fix it and run again.`);
  const changed = await noteChanges(underway);
  if (work.git && underway.snapshot?.branch !== snapshot?.branch)
    throw new BumpError(
      'exec-failed',
      'a hook or the --exec command switched to another branch. Switch before the release.',
    );
  return changed;
}

async function makeBranch(
  { root, replaces }: GitPlan,
  name: string,
  before: Snapshot,
  { recorder, options }: Underway,
): Promise<Snapshot> {
  const branch = `refs/heads/${name}`;
  const reason = `bump: moving to ${name}`;
  recorder.add([
    { kind: 'ref', name: branch, before: replaces ?? null, after: before.commit },
    { kind: 'ref', name: 'HEAD', before: before.branch ?? before.commit, after: branch },
  ]);
  if (before.commit)
    await moveRefs(root, [{ name: branch, from: replaces ?? null, to: before.commit }], reason, { env: options.env });
  await moveHead(root, branch, reason, { env: options.env });
  return { ...before, branch };
}

async function keepOnlyStaged(
  root: string,
  paths: readonly string[],
  state: State,
  { notices }: Underway,
): Promise<void> {
  const entries = await onlyStaged(root, state, paths);
  if (entries.size === 0) return;
  await stash(
    root,
    { paths: [], entries, commits: state.commit ? [state.commit] : [] },
    'bump: staged before the release',
  );
  notices.push(
    note(
      `${listSome([...entries.keys()])}: had staged lines that the file no longer has. They are kept in git's stash.`,
    ),
  );
}

async function makeCommit(
  plan: GitPlan,
  others: readonly string[],
  before: Snapshot,
  run: Underway,
): Promise<Snapshot> {
  const { root } = plan;
  const { recorder, options, work } = run;
  const action = `bump ${Math.random().toString(36).slice(2, 10)}`;
  const unchanged = (name: string): Act[] => {
    const [entry = null, content] = [before.entries.get(name), before.contents.get(name)];
    const acts: Act[] = [{ kind: 'entry', name, before: entry, after: entry }];
    return content === undefined ? acts : [...acts, { kind: 'file', name, before: content, after: content }];
  };
  // Files that were edited before the run may be in the commit too.
  const known = new Set(recorder.journal.acts.map(({ name }) => name));
  recorder.add(plan.paths.filter((path) => !known.has(path)).flatMap(unchanged));
  await keepOnlyStaged(root, [...plan.paths, ...others], before, run);
  recorder.note({ committing: { ref: before.branch ?? 'HEAD', action } });
  await commit(plan, others, { ...options, env: { ...options.env, GIT_REFLOG_ACTION: action } });
  const [id = '', parent = null] = (await git(root, ['rev-list', '--parents', '-1', 'HEAD', '--'])).split(' ');
  const committed = await pathsBetween(root, before.commit, id);
  await syncIndex(root, committed);
  const after = await takeSnapshot(root);
  const acts = await actsBetween(root, before, after, work.files, unique([...plan.paths, ...committed]));
  // If a hook has made no commit of its own, the ref holds just what was planned.
  const isPlanned = parent === before.commit;
  recorder.add(acts.map((act) => (act.kind === 'ref' && isPlanned ? { ...act, isUnplanned: false } : act)));
  recorder.note({ committing: null });
  return after;
}

async function makeTags(plan: GitPlan, commit: string, { recorder, options: { env } }: Underway): Promise<void> {
  const { root } = plan;
  const tags = tagsOf(plan);
  const made = (name: string, after: string): Act => ({ kind: 'ref', name, before: null, after });
  if (await signsTags(plan)) {
    recorder.add(tags.map(({ name }) => made(`refs/tags/${name}`, commit)));
    for (const tag of tags) await makeSignedTag(root, tag, { env });
    return;
  }
  const ids = [...(await storeTags(root, commit, tags))];
  recorder.add(ids.map(([name, id]) => made(name, id)));
  await moveRefs(
    root,
    ids.map(([name, to]) => ({ name, from: null, to })),
    'bump: tagged',
    { env },
  );
}

/** Says whether a commit was made. Work on refs gets no signal, so that it is never cut short. */
export async function finish(run: Underway): Promise<boolean> {
  const { git: plan } = run.work;
  const changed = hasCommand(run.work) ? await runCommands(run) : [];
  await run.checkpoint();
  if (!plan || !run.snapshot) return false;
  if (plan.branch) run.snapshot = await makeBranch(plan, plan.branch, run.snapshot, run);
  const commits = plan.paths.length + changed.length > 0;
  if (commits) run.snapshot = await makeCommit(plan, changed, run.snapshot, run);
  await run.checkpoint();
  if (plan.tag) await makeTags(plan, run.snapshot.commit ?? 'HEAD', run);
  return commits;
}
