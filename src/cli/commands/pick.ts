import { cancel, confirm, isCancel, multiselect, note, select, text } from '@clack/prompts';
import { withTurn } from '../../disk/turn.ts';
import { attempt, BumpError } from '../../error.ts';
import { publicOf } from '../../project/lead.ts';
import { openProject } from '../../project/open.ts';
import type { TargetOptions } from '../../project/options.ts';
import { changelogsOf, type Group, type Project } from '../../project/project.ts';
import { readNotes } from '../../release/changelog-file.ts';
import { writtenAhead } from '../../release/destination.ts';
import type { BumpOptions } from '../../release/options.ts';
import { type Plan, planAsking } from '../../release/plan.ts';
import { outcomeOf, startOf, suggestFromEntries } from '../../release/release.ts';
import { suggest } from '../../release/releases.ts';
import { isVersion, withoutV } from '../../version/parts.ts';
import type { Step } from '../../version/steps.ts';
import { printDiff } from '../diff.ts';
import { printable, printResult, report, STDERR } from '../output.ts';
import { askToGoOn } from '../prompts.ts';
import { applyAndTell, enter, resultOf } from './bump.ts';

interface Choice {
  label: string;
  hint?: string;
  /** `null` asks for a version. */
  value: Step[] | null;
}

const output = process.stderr;
const MOST_LINES = 15;
const release: Step = { type: 'release' };
const LEVELS = (['patch', 'minor', 'major'] as const).map((type): [string, Step[]] => [type, [{ type }, release]]);

class Cancelled extends Error {}

async function answer<T>(prompt: Promise<T>): Promise<Exclude<T, symbol>> {
  const value = await prompt;
  if (isCancel(value)) throw new Cancelled();
  return value as Exclude<T, symbol>;
}

/** For a step that does not apply here, such as a label where "Unreleased" is on top. */
function passOver(error: unknown): undefined {
  if (error instanceof BumpError) return undefined;
  throw error;
}

const open = (options: TargetOptions, looks = false): Promise<Project> =>
  openProject({ ...options, looks, wantsChanges: true });

/** In a monorepo whose packages do not all go in step, the user says which. */
async function choosePackages(): Promise<TargetOptions> {
  const { groups, members } = await open({}, true);
  const moving = new Set(groups[0]?.packages.map(({ folder }) => folder));
  if (publicOf(members).every(({ folder }) => moving.has(folder))) return {};
  const project = await open({ all: true });
  const rows = project.groups.map((group) => ({ group, suggestion: attempt(() => suggest(group, project)) }));
  const options = rows.map(({ group: { packages, version }, suggestion }) => ({
    value: packages[0].name,
    label: printable(`${packages[0].name} ${version}`),
    hint: suggestion && `calls for a ${suggestion.level}`,
  }));
  const initialValues = options.filter(({ hint }) => hint).map(({ value }) => value);
  const names = await answer(multiselect({ message: 'Packages to release', options, initialValues, output }));
  const isRoot = names.length === 1 && rows.some(({ group }) => !group.isMember && group.packages[0].name === names[0]);
  return isRoot ? {} : { package: names };
}

async function showPending(group: Group, { package: names }: TargetOptions): Promise<void> {
  const suggestion = suggestFromEntries(group);
  if (!suggestion) return;
  const [{ name }] = group.packages;
  const choice = names ? { package: [name] } : { file: changelogsOf(group)[0]?.file.realPath };
  const lines = (await readNotes(choice, 'unreleased').catch(passOver))?.notes.split('\n').filter(Boolean) ?? [];
  const shown = [
    ...lines.slice(0, MOST_LINES),
    ...(lines.length > MOST_LINES ? [`and ${lines.length - MOST_LINES} more lines`] : []),
  ];
  if (lines.length > 0)
    note(printable(shown.join('\n')), printable(`Pending${names ? ` in ${name}` : ''}: a ${suggestion.level} change`), {
      output,
    });
}

/** One group's next versions, the suggested one first. */
function versionsFor(group: Group, project: Project): Choice[] {
  const start = startOf(group);
  const written = writtenAhead(group, start, {});
  const suggestion = attempt(() => suggest(group, project));
  const label = /-([a-z]+)\.\d+/i.exec(start.version ?? '')?.[1] ?? 'rc';
  const firsts = ['0.1.0', '1.0.0'].map((value): [string, Step[]] => ['first release', [{ type: 'set', value }]]);
  const laters: [string, Step[]][] = [
    ...LEVELS,
    ['pre-release', [{ type: 'prerelease', value: label }]],
    ['open development', [{ type: 'label', value: 'dev' }]],
  ];
  const candidates: [string, Step[]][] = [
    [`suggested, because ${suggestion?.reason}`, [{ type: 'auto' }]],
    ['release', [release]],
    ...(start.version === null ? firsts : laters),
  ];

  const choices: Choice[] = written ? [{ label: written.version, hint: 'its notes are written', value: [] }] : [];
  for (const [hint, steps] of candidates.slice(written ? 2 : 0)) {
    const version = attempt(() => outcomeOf(group, start, steps, suggestion?.level))?.version;
    if (version && version !== start.version && !choices.some((it) => it.label === version))
      choices.push({ label: version, hint: printable(hint), value: steps });
  }
  return [...choices, { label: 'another', hint: 'type a version', value: null }];
}

async function chooseSteps(project: Project): Promise<Step[]> {
  const [group, second] = project.groups as [Group, ...Group[]];
  const suggestions = (second ? project.groups : []).map((it) => attempt(() => suggest(it, project)));
  const levels: Choice[] = [
    ...(suggestions.every(Boolean)
      ? [
          {
            label: 'as suggested',
            hint: suggestions.map((it) => it?.level).join(', '),
            value: [{ type: 'auto' } as const],
          },
        ]
      : []),
    ...LEVELS.map(([label, value]) => ({ label, value })),
  ];
  const { version } = startOf(group);
  const message = second
    ? 'Step for each package'
    : version === null
      ? 'First version'
      : `Next version after ${version}`;
  const steps = await answer(select({ message, options: second ? levels : versionsFor(group, project), output }));
  const validate = (value = ''): string | undefined =>
    isVersion(withoutV(value)) ? undefined : 'Write it like 1.2.3 or 1.2.3-rc.1.';
  return steps ?? [{ type: 'set', value: await answer(text({ message: 'Version', validate, output })) }];
}

/** Shows the plan and asks. In a repository the answer may add the commit and the tag, which takes a new plan. */
async function approve(options: BumpOptions, hasGit: boolean): Promise<Plan> {
  const plan = await planAsking(options);
  printDiff(STDERR, plan.files);
  report(plan.notices, true);
  const isSeveral = (options.package?.length ?? 0) > 1;
  const message = printable(`Write ${resultOf(plan, isSeveral).replaceAll('\n', ', ')}?`);
  if (!(await answer(confirm({ message, output })))) throw new Cancelled();
  const ways: { label: string; value: BumpOptions }[] = [
    { label: 'Only write the files', value: {} },
    { label: 'Commit', value: { commit: true } },
    { label: 'Commit and tag', value: { tag: true } },
  ];
  for (;;) {
    const more: BumpOptions = hasGit ? await answer(select({ message: 'And in git', options: ways, output })) : {};
    try {
      return more.commit || more.tag ? await planAsking({ ...options, ...more }, askToGoOn) : plan;
    } catch (error) {
      if (!(error instanceof BumpError)) throw error;
      report([{ level: 'warning', message: error.message }], true);
    }
  }
}

/** Bare `bump` in a terminal: the pending entries, a list of versions, the diff, and a confirmation. Returns the exit status. */
export async function pick(): Promise<number> {
  try {
    report(await withTurn((turn) => enter({ dryRun: true }, turn)), true);
    const chosen = await choosePackages();
    const project = await open(chosen);
    for (const group of project.groups) await showPending(group, chosen);
    const plan = await approve(
      { ...chosen, steps: await chooseSteps(project) },
      typeof project.repository === 'string',
    );
    await withTurn((turn) => applyAndTell(plan, false, turn));
    printResult(resultOf(plan, project.groups.length > 1));
    return 0;
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
    cancel('Nothing was changed.', { output });
    return 1;
  }
}
