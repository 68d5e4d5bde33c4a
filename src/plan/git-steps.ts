import { parseDay } from '../changelog/style/date-format.ts';
import type { Project } from '../decide/project.ts';
import { changelogsOf, declarationsOf } from '../discover/package.ts';
import type { FileChange } from '../disk/write.ts';
import { BumpError, type Notice, note, warning } from '../error.ts';
import { type GitPlan, type GitTag, prepareGit } from '../git/prepare.ts';
import { isOnBranch } from '../git/run.ts';
import { listSome } from '../lists.ts';
import type { TextFile } from '../text/file.ts';
import { pathFrom } from '../text/paths.ts';
import { fill } from '../text/template.ts';
import { withZeros } from '../version/calendar.ts';
import { isPrerelease } from '../version/parts.ts';
import { setsVersion } from '../version/steps.ts';
import { checkNothingPending, editedFor, notesOnMerged, questionFor } from './made.ts';
import { messageOf } from './message.ts';
import { type BumpOptions, optionsFor } from './options.ts';
import type { Release } from './release.ts';

/** Asks the user, and says whether the answer is yes. */
export type Confirm = (question: string) => Promise<boolean>;

/** The git steps of a plan, before and after its files are worked out. */
export interface GitSteps {
  notices: Notice[];
  /** Throws if a file has edits that the commit would take along. */
  checkClean(file: TextFile): void;
  plan(files: readonly FileChange[], tags: readonly GitTag[], notices: Notice[]): Promise<GitPlan>;
}

const FOR_RELEASES = /\d|release|hotfix|stable/i;

/** Warns of a final release on a side branch, unless its name or its last release shows that to be meant. */
async function branchWarnings(root: string, releases: readonly Release[], { head }: Project): Promise<Notice[]> {
  const final = releases.find(({ version }) => !isPrerelease(version));
  const { branch, defaultBranch } = head ?? {};
  if (!final || !branch || !defaultBranch || branch === defaultBranch || FOR_RELEASES.test(branch)) return [];
  const { all, shipped } = final.group.history.tags;
  const last = all.get(shipped[0] ?? '')?.commit;
  if (last !== undefined && !(await isOnBranch(root, last, defaultBranch))) return [];
  return [
    warning(
      `${final.version} is tagged on ${branch}, and not on ${defaultBranch}. If that is a mistake, switch to ${defaultBranch} and release there.`,
    ),
  ];
}

/** Edits that the commit leaves out are refused under `requireClean`, and are otherwise named where a tag is made. */
function checkOtherEdits(paths: readonly string[], { settings }: Project, hasTag: boolean): Notice[] {
  if (paths.length === 0) return [];
  const start = `${listSome([...paths], 5)}: has edits that are not in the release`;
  if (settings.requireClean)
    throw new BumpError('git', `${start}, and "requireClean" forbids that. Commit or stash them first.`);
  return hasTag ? [note(`${start}'s commit or tag.`)] : [];
}

/** The files in which an earlier proposal would have moved the version, relative to the root. */
function versionPathsOf({ groups, members }: Project, root: string): string[] {
  const packages = [...groups.flatMap((group) => group.packages), ...members];
  return [...declarationsOf(packages), ...changelogsOf({ packages })].map(({ file }) => pathFrom(root, file.realPath));
}

const earlierTagsOf = (releases: readonly Release[]): string[] =>
  releases.flatMap(({ group: { history } }) => history.tags.all.get(history.tags.shipped[0] ?? '')?.name ?? []);

/** The uncommitted files that are neither changed by the release nor its changelogs. */
function otherEdits(
  dirty: ReadonlySet<string>,
  changed: readonly FileChange[],
  releases: readonly Release[],
  root: string,
): string[] {
  const changelogs = releases.flatMap(({ group }) => changelogsOf(group).map(({ file }) => file));
  const own = new Set([...changed, ...changelogs].map(({ realPath }) => pathFrom(root, realPath)));
  return [...dirty].filter((path) => !own.has(path));
}

/** A package that is released alone may have a `message` of its own. */
function commitMessage(releases: readonly Release[], project: Project, options: BumpOptions): string {
  const [only] = releases.length === 1 ? releases : [];
  const { message } = only ? optionsFor(only.group.packages[0], project, options) : { ...project.settings, ...options };
  return messageOf(releases, {
    given: message,
    isExact: setsVersion(options.steps ?? []),
    day: parseDay(options.date),
  });
}

/** `release/{version}` → `release/1.3.0` */
function branchName([first]: readonly Release[], { branch }: BumpOptions): string | undefined {
  const version = first && withZeros(first.version, first.group.scheme);
  return branch && fill(branch, { version, name: first?.group.packages[0].name });
}

/** Asks before an earlier bump's tag takes in later commits. Where there is no need to ask, it gives a note. */
async function confirmLateTag(
  release: Release,
  question: string | undefined,
  { yes, dryRun }: BumpOptions,
  confirm: Confirm | undefined,
): Promise<Notice[]> {
  if (question === undefined) return [];
  // With no changelog, nothing says that the release was finished then.
  if (changelogsOf(release.group).length === 0 || yes || dryRun) return [note(question)];
  if (await confirm?.(question)) return [];
  throw new BumpError('unconfirmed', `${question} To tag HEAD all the same, add --yes.`);
}

export async function openGitSteps(
  root: string,
  releases: readonly Release[],
  project: Project,
  options: BumpOptions,
  confirm?: Confirm,
): Promise<GitSteps> {
  const made = releases.filter(({ isMade }) => isMade);
  for (const release of made) checkNothingPending(release);
  const dirty = new Set(project.evidence.uncommitted?.paths);
  const edited = editedFor(releases, project, root);
  for (const path of edited) dirty.delete(path);

  return {
    notices: options.tag ? await branchWarnings(root, releases, project) : [],
    checkClean({ path, realPath }) {
      const message =
        'has uncommitted edits, which the release would take along, so it is not changed. Commit or stash them first.';
      if (dirty.has(pathFrom(root, realPath))) throw new BumpError('git', message, { file: path });
    },
    async plan(changed, tags, notices) {
      const { sign = false, push = false, remote } = options;
      notices.push(...checkOtherEdits(otherEdits(dirty, changed, releases, root), project, tags.length > 0));
      const plan = await prepareGit({
        root,
        changed,
        edited,
        message: commitMessage(releases, project, options),
        tags,
        sign,
        push,
        remote,
        skipsHooks: options.verify === false,
        renewal: options.force
          ? { versionPaths: versionPathsOf(project, root), defaultBranch: project.head?.defaultBranch }
          : undefined,
        earlierTags: earlierTagsOf(releases),
        notices,
        branch: branchName(releases, options),
      });
      // `bump patch --tag` that still has lines to move makes the release now, and tags no earlier one.
      const takesStep = (options.steps ?? []).length > 0 && made.every(({ version, previous }) => version !== previous);
      const isMadeNow = edited.length > 0 || (takesStep && changed.length > 0);
      for (const release of isMadeNow ? [] : made)
        notices.push(...(await confirmLateTag(release, questionFor(release, project, root), options, confirm)));
      notices.push(...made.flatMap((release) => notesOnMerged(release, project, root)));
      return plan;
    },
  };
}
