import { statOf } from '../../disk/read.ts';
import { isTerminal } from '../../disk/terminal.ts';
import { BumpError, type Notice } from '../../error.ts';
import { applyPlan, transact } from '../../release/apply.ts';
import { refuseWarnings } from '../../release/options.ts';
import { type Plan, planAsking } from '../../release/plan.ts';
import type { Invocation } from '../invocation.ts';
import { printJson, printResult, report, STDERR, STDOUT, tell } from '../output.ts';
import { abortOnSignal, noteSignals } from '../signals.ts';
import { FAMILIAR } from '../vocabulary.ts';

const tagsOf = ({ git }: Plan): string[] => (git?.tag ? [git.tag, ...git.otherTags].map(({ name }) => name) : []);

export async function carryOut(plan: Plan, quiet: boolean | undefined): Promise<void> {
  const { files, git, exec } = plan;
  const { committed } = await (git || exec !== null
    ? applyPlan(plan, { signal: abortOnSignal() })
    : transact(files, noteSignals()));
  if (quiet) return;
  tell([
    ...files.map(({ path, summary }) => `${path}: ${summary}`),
    ...(git && committed ? [`committed: ${git.message.split('\n')[0]}`] : []),
    ...tagsOf(plan).map((name) => `tagged: ${name}`),
    ...(git?.push
      ? [`pushed: ${git.push.branch} to ${git.push.remote}${git.push.ref ? ` as ${git.push.ref}` : ''}`]
      : []),
  ]);
}

/** The new version or, for packages that are released each on its own, a line for each. */
export function resultOf(
  { version, packages }: Pick<Plan, 'version'> & { packages: readonly { name: string; version: string }[] },
  isSeveral: boolean,
): string {
  return isSeveral ? packages.map((it) => `${it.name} ${it.version}`).join('\n') : version;
}

/** What a dry run leaves undone, and why the files that history showed are in its patch. */
function dryNotes(plan: Plan): Notice[] {
  const { exec, git, files } = plan;
  const skipped = [
    exec !== null && 'run the command',
    git && 'commit',
    git?.tag && `tag ${tagsOf(plan).join(', ')}`,
    git?.push && 'push',
  ].filter(Boolean);
  const learned = files
    .filter(({ summary }) => summary?.endsWith(')'))
    .map(({ path, summary }) => `${path}: ${summary}`);
  return [...learned, ...(skipped.length > 0 ? [`a real run would also ${skipped.join(', ')}.`] : [])].map(
    (message) => ({ level: 'note', message }),
  );
}

async function ask(question: string): Promise<boolean> {
  return isTerminal(0) && isTerminal(STDERR) && (await import('../prompts.ts')).askToGoOn(question);
}

/** A label that is another tool's option is asked about in a terminal, and warned of elsewhere. */
async function checkLabels({ labels, options }: Invocation): Promise<Notice[]> {
  const messages = labels.flatMap((word) => {
    const hint = FAMILIAR.get(word);
    return hint === undefined
      ? []
      : `--${word} is a label here, and goes into the version. ${hint} For the label, write --label ${word}.`;
  });
  const notices = messages.map((message): Notice => ({ level: 'warning', message }));
  if (options.strict) refuseWarnings(notices);
  if (messages.length === 0 || options.dryRun || options.yes || !isTerminal(0) || !isTerminal(STDERR)) return notices;
  for (const message of messages) if (!(await ask(message))) throw new BumpError('unconfirmed', 'nothing was changed.');
  return [];
}

/** `bump FILE...`, `bump DIR` and `bump STEPS`. */
export async function bumpFiles(invocation: Invocation): Promise<void> {
  const { words, steps, options } = invocation;
  const { dryRun = false, json, quiet } = options;
  const warnings = await checkLabels(invocation);
  // `npm version 1.3.0` sets the version, and a level is a word there.
  const levels = words.filter((word) => /^(major|minor|patch)$/.test(word) && !statOf(word));
  const all = [...levels.map((type) => ({ type: type as 'major' })), ...steps];
  report(warnings, quiet);
  const plan = await planAsking(
    { ...options, targets: words.filter((word) => !levels.includes(word)), steps: all },
    ask,
  );
  const { previous, version, prerelease, files, notes, git, packages } = plan;
  report([...plan.notices, ...(dryRun ? dryNotes(plan) : [])], quiet);
  if (!dryRun) await carryOut(plan, quiet);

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
    });
  else if (dryRun) (await import('../diff.ts')).printDiff(STDOUT, files);
  else printResult(resultOf(plan, options.all === true || (options.package?.length ?? 0) > 1));
}
