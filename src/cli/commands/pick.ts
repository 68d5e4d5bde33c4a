import { cancel, confirm, isCancel, select, text } from '@clack/prompts';
import { BumpError } from '../../error.ts';
import { agreedVersion } from '../../release/agreement.ts';
import { outcomeOf, planBump } from '../../release/plan.ts';
import { suggest } from '../../release/suggest.ts';
import { type Survey, survey } from '../../release/survey.ts';
import { isVersion, withoutV } from '../../version/parts.ts';
import type { Step } from '../../version/steps.ts';
import { printDiff } from '../diff.ts';
import { printResult, report, STDERR } from '../output.ts';
import { carryOut } from './bump.ts';

interface Choice {
  label: string;
  hint: string;
  /** `null` asks for a version. */
  value: Step[] | null;
}

/** For a step that does not apply here, such as a label where "Unreleased" is on top. */
function passOver(error: unknown): undefined {
  if (error instanceof BumpError) return undefined;
  throw error;
}

/** The next versions, the suggested one first. */
async function choicesFor(found: Survey, current: string | null): Promise<Choice[]> {
  const suggestion = await suggest(found, found.settings.tagName, current).catch(passOver);
  const label = /-([a-z]+)\.\d+/i.exec(current ?? '')?.[1] ?? 'rc';
  const release: Step = { type: 'release' };
  const candidates: [string, Step[]][] = [
    [`suggested, because ${suggestion?.reason}`, [{ type: 'auto' }]],
    ['release', [release]],
    ...(['patch', 'minor', 'major'] as const).map((type): [string, Step[]] => [type, [{ type }, release]]),
    ['pre-release', [{ type: 'prerelease', value: label }]],
    ['open development', [{ type: 'label', value: 'dev' }]],
  ];
  if (current === null)
    candidates.splice(
      2,
      5,
      ...['0.1.0', '1.0.0'].map((value): [string, Step[]] => ['first release', [{ type: 'set', value }]]),
    );

  const choices: Choice[] = [];
  for (const [hint, steps] of candidates) {
    const version = (await outcomeOf(found, current, steps, suggestion?.level).catch(passOver))?.version;
    if (version && version !== current && !choices.some((it) => it.label === version))
      choices.push({ label: version, hint, value: steps });
  }
  return [...choices, { label: 'another', hint: 'type a version', value: null }];
}

/** Bare `bump` in a terminal: a list of versions, the diff, and a confirmation. Returns the exit status. */
export async function pick(): Promise<number> {
  const output = process.stderr;
  const cancelled = (): number => {
    cancel('Nothing was changed.', { output });
    return 1;
  };
  const found = await survey({});
  const current = agreedVersion(found, undefined) ?? null;
  const message = current === null ? 'First version' : `Next version after ${current}`;
  let steps = await select({ message, options: await choicesFor(found, current), output });
  if (isCancel(steps)) return cancelled();
  if (steps === null) {
    const validate = (value = ''): string | undefined =>
      isVersion(withoutV(value)) ? undefined : 'Write it like 1.2.3 or 1.2.3-rc.1.';
    const value = await text({ message: 'Version', validate, output });
    if (isCancel(value)) return cancelled();
    steps = [{ type: 'set', value }];
  }

  const plan = await planBump({ steps });
  printDiff(STDERR, plan.files);
  report(plan.notices, true);
  if ((await confirm({ message: `Write ${plan.version}?`, output })) !== true) return cancelled();
  await carryOut(plan, false);
  printResult(plan.version);
  return 0;
}
