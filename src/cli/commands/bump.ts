import { dirname, resolve } from 'node:path';
import { carryOut } from '../../apply/apply.ts';
import { checkLastRun } from '../../apply/unfinished.ts';
import { isNotes } from '../../changelog/names.ts';
import { createClimber, realPathOf } from '../../disk/folders.ts';
import { statOf } from '../../disk/read.ts';
import { isTerminal } from '../../disk/terminal.ts';
import { type Turn, withTurn } from '../../disk/turn.ts';
import { BumpError, type Notice, quote } from '../../error.ts';
import { flatMapInTurn, unique } from '../../lists.ts';
import type { Hook } from '../../plan/hooks.ts';
import { type BumpOptions, refuseWarnings } from '../../plan/options.ts';
import { type Plan, planAsking } from '../../plan/plan.ts';
import type { Invocation } from '../invocation.ts';
import { printJson, printResult, report, STDERR, STDOUT, tell } from '../output.ts';
import { endProgress, withProgress } from '../progress.ts';
import { abortOnSignal } from '../signals.ts';
import { refuseZeros } from '../split.ts';
import { firstLines, linesOnFiles } from '../summary.ts';
import { FAMILIAR, optionNegatedBy, optionSpelledAs } from '../vocabulary.ts';

const tagsOf = ({ git }: Plan): string[] => (git?.tag ? [git.tag, ...git.otherTags].map(({ name }) => name) : []);

/** Waits for the repositories of a run, unless it only reads, and refuses one that has an unfinished run. */
export async function enter({ targets = [], dryRun, push = false }: BumpOptions, turn: Turn): Promise<Notice[]> {
  const { repositoryOf } = createClimber();
  const folders = (targets.length > 0 ? targets : ['.']).map((it) => realPathOf(resolve(it)));
  const roots = unique(folders.flatMap((path) => repositoryOf(statOf(path)?.isFile() ? dirname(path) : path) ?? []));
  if (!dryRun) await turn.take(roots);
  return flatMapInTurn(roots, (root) => checkLastRun(root, push, turn));
}

export async function applyAndTell(plan: Plan, quiet: boolean | undefined, turn: Turn): Promise<void> {
  const { files, git } = plan;
  const announce = ({ when, command }: Hook): void => tell(quiet ? [] : [`${when}: ${command}`]);
  const { committed, notices = [] } = await withProgress(
    // A command or a passphrase prompt needs the terminal for itself.
    plan.exec === null && !plan.hooks && !git ? 'Writing the files' : '',
    () => carryOut(plan, turn, abortOnSignal(), announce),
  );
  report(notices, quiet);
  if (quiet) return;
  tell([
    ...linesOnFiles(files),
    ...(git?.branch ? [`switched to the new branch: ${git.branch}`] : []),
    ...(git && committed ? [`committed: ${git.message.split('\n')[0]}`] : []),
    ...firstLines(
      tagsOf(plan).map((name) => `tagged: ${name}`),
      'tags',
    ),
    ...(git?.push
      ? [`pushed: ${git.push.branch} to ${git.push.remote}${git.push.ref ? ` as ${git.push.ref}` : ''}`]
      : []),
  ]);
}

/** The new version or, for packages that are released each on its own, a line for each. */
export function printedResult(
  { version, packages }: Pick<Plan, 'version'> & { packages: readonly { name: string; version: string }[] },
  isSeveral: boolean,
): string {
  return isSeveral ? packages.map((it) => `${it.name} ${it.version}`).join('\n') : version;
}

/** What a dry run leaves undone, and why the files that history showed are in its patch. */
function dryNotes(plan: Plan): Notice[] {
  const { exec, git, files, hooks = [], notes } = plan;
  const commits = git !== null && (git.paths.length > 0 || exec !== null);
  const skipped = [
    exec !== null && 'run the command',
    git &&
      commits &&
      `commit ${quote(git.message.split('\n')[0])}${git.branch ? ` on the new branch ${git.branch}` : ''}`,
    git?.tag && `tag ${tagsOf(plan).join(', ')}`,
    git?.push && 'push',
  ].filter(Boolean);
  const list = [skipped.slice(0, -1).join(', '), skipped.at(-1)].filter(Boolean).join(' and ');
  const learned = files.filter(({ hasReason }) => hasReason).map(({ path, summary }) => `${path}: ${summary}`);
  const named = hooks.map(({ when, command }) => `the ${when} hook would run: ${command}`);
  // With no changelog in the patch, nothing else shows them.
  const shown = notes && !files.some(({ path }) => isNotes(path)) ? [`the notes would be:\n${notes.trimEnd()}`] : [];
  return [...learned, ...shown, ...named, ...(list ? [`a real run would also ${list}.`] : [])].map((message) => ({
    level: 'note',
    message,
  }));
}

async function askUser(question: string): Promise<boolean> {
  endProgress();
  return isTerminal(0) && isTerminal(STDERR) && (await import('../prompts.ts')).askToGoOn(question);
}

/** A label that is another tool's option is asked about in a terminal, and warned of elsewhere. */
async function checkLabels({ labels, options }: Invocation): Promise<Notice[]> {
  for (const word of labels) {
    const meant = optionSpelledAs(word);
    if (meant)
      throw new BumpError(
        'usage',
        `there is no option --${word}. Did you mean --${meant}? For a label, write --label ${word}.`,
      );
    const negated = optionNegatedBy(word);
    if (negated)
      throw new BumpError(
        'usage',
        `there is no option --${word}. Leave out --${negated} to do without it. For a label, write --label ${word}.`,
      );
  }
  const messages = labels.flatMap((word) => {
    const hint = FAMILIAR.get(word);
    return hint === undefined
      ? []
      : `--${word} is a label here, and goes into the version. ${hint} For the label, write --label ${word}.`;
  });
  const notices = messages.map((message): Notice => ({ level: 'warning', message }));
  if (options.strict) refuseWarnings(notices);
  if (messages.length === 0 || options.dryRun || options.yes || !isTerminal(0) || !isTerminal(STDERR)) return notices;
  for (const message of messages)
    if (!(await askUser(message))) throw new BumpError('unconfirmed', 'nothing was changed.');
  return [];
}

/** `bump FILE...`, `bump DIR` and `bump STEPS`. */
export async function bumpFiles(invocation: Invocation): Promise<void> {
  const { words, steps, options } = invocation;
  const { dryRun = false, json, quiet } = options;
  const warnings = await checkLabels(invocation);
  // `npm version 1.3.0` sets the version, and a level is a word there.
  const levels = words.filter((word) => /^(major|minor|patch)$/.test(word) && !statOf(word));
  const step = words.find((word) => /^(release|auto|prerelease)$/.test(word) && !statOf(word));
  if (step) throw new BumpError('not-found', `there is no such file. For the step, write --${step}.`, { file: step });
  const all = [...levels.map((type) => ({ type: type as 'major' })), ...steps];
  report(warnings, quiet);
  const request = { ...options, targets: words.filter((word) => !levels.includes(word)), steps: all };
  const plan = await withTurn(async (turn) => {
    const left = await enter(request, turn);
    if (options.strict) refuseWarnings(left);
    const planned = await withProgress(options.notes === '-' ? '' : 'Reading the project and its history', () =>
      planAsking(request, askUser).catch((error: unknown) => {
        if (error instanceof BumpError && error.code === 'invalid-version') refuseZeros(steps);
        throw error;
      }),
    );
    report([...left, ...planned.notices, ...(dryRun ? dryNotes(planned) : [])], quiet);
    if (!dryRun) await applyAndTell(planned, quiet, turn);
    return planned;
  });
  const { previous, version, prerelease, files, notes, git, packages, released = true } = plan;

  if (json)
    printJson({
      previous,
      version,
      prerelease,
      files: files.map(({ path }) => path),
      notes,
      tag: git?.tag?.name ?? null,
      dryRun,
      packages,
      released,
      ...(git?.branch && { branch: git.branch }),
    });
  else if (dryRun) (await import('../diff.ts')).printDiff(STDOUT, files);
  else if (released) printResult(printedResult(plan, options.all === true || (options.package?.length ?? 0) > 1));
}
