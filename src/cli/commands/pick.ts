import { cancel, confirm, isCancel, multiselect, note, select, text } from '@clack/prompts';
import { readDrafts, readNotes } from '../../commands/changelog.ts';
import { publicPackages } from '../../decide/lead.ts';
import { type Group, hasOnlyTags, type Project } from '../../decide/project.ts';
import type { TargetOptions } from '../../discover/request.ts';
import { withTurn } from '../../disk/turn.ts';
import { asRefusal, attempt, BumpError, warning } from '../../error.ts';
import { remoteOf } from '../../git/remote.ts';
import { flatMapInTurn } from '../../lists.ts';
import { writtenAhead } from '../../plan/destination.ts';
import { withNotesFile } from '../../plan/notes.ts';
import { openProject } from '../../plan/open.ts';
import type { BumpOptions } from '../../plan/options.ts';
import { type Plan, planAsking } from '../../plan/plan.ts';
import { startOf, suggestFromEntries } from '../../plan/release.ts';
import { suggest } from '../../plan/releases.ts';
import { isVersion, withoutV } from '../../version/parts.ts';
import type { Step } from '../../version/steps.ts';
import { levelsFor, versionsFor } from '../choices.ts';
import { printDiff } from '../diff.ts';
import { editInFile } from '../editor.ts';
import { printable, printResult, report, STDERR, tell } from '../output.ts';
import { askToGoOn } from '../prompts.ts';
import { applyAndTell, enter, printedResult } from './bump.ts';

const output = process.stderr;
const MOST_LINES = 15;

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

const open = (options: TargetOptions, isReadOnly = false): Promise<Project> =>
  openProject({ ...options, isReadOnly, wantsChanges: true });

/** In a monorepo whose packages do not all go in step, the user says which. */
async function choosePackages(): Promise<TargetOptions> {
  const { groups, members } = await open({}, true);
  const moving = new Set(groups[0]?.packages.map(({ folder }) => folder));
  if (publicPackages(members).every(({ folder }) => moving.has(folder))) return {};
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

function showNotes(title: string, notes = ''): boolean {
  const lines = notes.split('\n').filter(Boolean);
  const rest = lines.length > MOST_LINES ? [`and ${lines.length - MOST_LINES} more lines`] : [];
  if (lines.length > 0)
    note(printable([...lines.slice(0, MOST_LINES), ...rest].join('\n')), printable(title), { output });
  return lines.length > 0;
}

/** Shows the pending entries or, with none, offers drafts. Gives the options that take those, or the user's edit of them. */
async function chooseNotes({ groups, repository }: Project, { package: names }: TargetOptions): Promise<BumpOptions> {
  const isBare = !groups.some((group) => suggestFromEntries(group) ?? writtenAhead(group, startOf(group), {}));
  const shown = await flatMapInTurn(groups, async (group) => {
    const [{ name }] = group.packages;
    const choice = names ? { package: [name] } : {};
    const reading = isBare ? readDrafts(choice) : readNotes(choice, 'unreleased');
    const title = `${isBare ? 'Drafts from the commits' : 'Pending'}${names ? ` in ${name}` : ''}`;
    const text = (await reading.catch(passOver))?.notes ?? '';
    return showNotes(title, text) ? [text] : [];
  });
  if (!isBare || shown.length === 0 || typeof repository !== 'string') return {};
  const options = [
    { value: 'use', label: 'Yes' },
    ...(groups.length === 1 ? [{ value: 'edit', label: 'Edit them first' }] : []),
    { value: 'drop', label: 'No' },
  ];
  const choice = await answer(select({ message: 'Nothing is pending. Use these as the notes?', options, output }));
  if (choice !== 'edit') return { fromCommits: choice === 'use' };
  return { fromCommits: false, notes: await editInFile(shown.join('\n'), repository) };
}

async function chooseSteps(project: Project): Promise<Step[]> {
  const [group, second] = project.groups as [Group, ...Group[]];
  const { version } = startOf(group);
  const message = second
    ? 'Step for each package'
    : version === null
      ? 'First version'
      : `Next version after ${version}`;
  const steps = await answer(
    select({ message, options: second ? levelsFor(project) : versionsFor(group, project), output }),
  );
  const validate = (value = ''): string | undefined =>
    isVersion(withoutV(value)) ? undefined : 'Write it like 1.2.3 or 1.2.3-rc.1.';
  return steps ?? [{ type: 'set', value: await answer(text({ message: 'Version', validate, output })) }];
}

function showPlan({ files, notices }: Plan): void {
  const summary = files.map(({ path, summary }) => `${path}: ${summary}`);
  showNotes(files.length === 1 ? '1 file changes' : `${files.length} files change`, summary.join('\n'));
  printDiff(STDERR, files);
  report(notices, true);
}

/** The plan with these git steps, unless they are refused, or bring a warning that the user does not accept. */
async function tryGitSteps(plan: Plan, options: BumpOptions): Promise<Plan | undefined> {
  const whole = await planAsking(options, askToGoOn).catch(asRefusal);
  if (whole instanceof BumpError) return void report([warning(whole.message)], true);
  const said = new Set(plan.notices.map(({ message }) => message));
  const doubts = whole.notices.filter(({ level, message }) => level === 'warning' && !said.has(message));
  return doubts.length === 0 || (await askToGoOn(doubts.map(({ message }) => message).join('\n'))) ? whole : undefined;
}

/** An answer to "Write 1.2.0?" in a repository, with the options that it adds. */
interface Way {
  label: string;
  value: BumpOptions | null;
}

/** The first way is that of the plan that was shown. */
function waysFor(isOnlyATag: boolean, remote: string | undefined): Way[] {
  const withFiles = [
    { label: 'Only write the files', value: {} },
    { label: 'Commit', value: { commit: true } },
    { label: 'Commit and tag', value: { tag: true } },
  ];
  const push = `${isOnlyATag ? 'Tag' : 'Commit, tag'} and push to ${remote}`;
  return [
    ...(isOnlyATag ? [{ label: 'Tag', value: {} }] : withFiles),
    ...(remote ? [{ label: printable(push), value: { tag: true, push: true } }] : []),
    { label: 'Change nothing', value: null },
  ];
}

/** Shows the plan and asks. In a repository the answer may add the git steps, which takes a new plan. */
async function approve(chosen: BumpOptions, { groups, repository, head }: Project): Promise<Plan> {
  const isOnlyATag = groups.every(hasOnlyTags);
  const options = isOnlyATag ? { ...chosen, tag: true } : chosen;
  const plan = await planAsking(options, isOnlyATag ? askToGoOn : undefined);
  showPlan(plan);
  const isSeveral = (options.package?.length ?? 0) > 1;
  const message = printable(`Write ${printedResult(plan, isSeveral).replaceAll('\n', ', ')}?`);
  if (typeof repository !== 'string') {
    if (await answer(confirm({ message, output }))) return plan;
    throw new Cancelled();
  }
  const remote = head?.branch ? await remoteOf(repository, head.branch) : undefined;
  for (;;) {
    const more = await answer(select({ message, options: waysFor(isOnlyATag, remote), output }));
    if (!more) throw new Cancelled();
    const whole = more.commit || more.tag ? await tryGitSteps(plan, { ...options, ...more }) : plan;
    if (whole) return whole;
  }
}

/** Bare `bump` in a terminal: the pending entries, a list of versions, the diff, and a confirmation. Returns the exit status. */
export async function pick(): Promise<number> {
  try {
    report(await withTurn((turn) => enter({ dryRun: true }, turn)), true);
    const chosen = await choosePackages();
    const project = await open(chosen);
    const notes = await chooseNotes(project, chosen);
    const steps = await chooseSteps(withNotesFile(project, notes.notes));
    const plan = await approve({ ...chosen, ...notes, steps }, project);
    await withTurn((turn) => applyAndTell(plan, false, turn));
    printResult(printedResult(plan, project.groups.length > 1));
    if (typeof project.repository === 'string')
      tell([plan.git?.push ? 'It is pushed, so `bump undo` cannot take it back.' : '`bump undo` takes it back.']);
    return 0;
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
    cancel('Nothing was changed.', { output });
    return 1;
  }
}
