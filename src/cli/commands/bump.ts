import { applyPlan } from '../../release/apply.ts';
import { type Plan, planBump } from '../../release/plan.ts';
import type { Invocation } from '../invocation.ts';
import { printJson, printResult, report, STDERR, STDOUT, write } from '../output.ts';
import { abortOnSignal } from '../signals.ts';

/** What was done, a line for each thing. */
function summary({ files, previous, version, git }: Plan, committed: boolean): string[] {
  return [
    ...files.map(({ path }) => `${path}: ${previous === null ? '' : `${previous} -> `}${version}`),
    ...(git && committed ? [`committed: ${git.message.split('\n')[0]}`] : []),
    ...(git?.tag ? [`tagged: ${git.tag.name}`] : []),
    ...(git?.push ? [`pushed: ${git.push.branch} to ${git.push.remote}`] : []),
  ];
}

export async function carryOut(plan: Plan, quiet: boolean | undefined): Promise<void> {
  const { committed } = await applyPlan(plan, { signal: abortOnSignal() });
  if (!quiet)
    write(
      STDERR,
      summary(plan, committed)
        .map((line) => `${line}\n`)
        .join(''),
    );
}

/** `bump FILE...`, `bump DIR` and `bump STEPS`. */
export async function bumpFiles({ words, steps, options }: Invocation): Promise<void> {
  const { dryRun = false, json, quiet } = options;
  const plan = await planBump({ ...options, targets: words, steps });
  const { previous, version, prerelease, files, notes, git, exec } = plan;
  const skipped = dryRun
    ? [
        exec !== null && 'run the command',
        git && 'commit',
        git?.tag && `tag ${git.tag.name}`,
        git?.push && 'push',
      ].filter(Boolean)
    : [];
  report(
    [
      ...plan.notices,
      ...(skipped.length > 0
        ? [{ level: 'note', message: `a real run would also ${skipped.join(', ')}.` } as const]
        : []),
    ],
    quiet,
  );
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
    });
  else if (dryRun) (await import('../diff.ts')).printDiff(STDOUT, files);
  else printResult(version);
}
