import { SeveralVersions } from '../decide/members.ts';
import type { Project } from '../decide/project.ts';
import { checkBounds } from '../disk/bounds.ts';
import type { FileChange } from '../disk/write.ts';
import type { Notice } from '../error.ts';
import { type GitPlan, requireRoot } from '../git/prepare.ts';
import { byName, firstOfEach } from '../lists.ts';
import { pathFrom } from '../text/paths.ts';
import { withZeros } from '../version/calendar.ts';
import { lt } from '../version/compare.ts';
import { isPrerelease } from '../version/parts.ts';
import { setsVersion } from '../version/steps.ts';
import { changesetChangesOf, fragmentRemarksOn, updatesOf } from './changesets.ts';
import { isAuto } from './destination.ts';
import { fileChangesOf } from './edits.ts';
import { emptyPlan, isEmptyRelease } from './empty.ts';
import { type Confirm, openGitSteps } from './git-steps.ts';
import { type Hook, hooksOf } from './hooks.ts';
import { withCandidatesNotes, withNotesFile } from './notes.ts';
import { openProject } from './open.ts';
import { type BumpOptions, refuseWarnings, settleOptions, withDefaults } from './options.ts';
import { type PlanningRun, partOf, type ReleasePart } from './parts.ts';
import type { Release } from './release.ts';
import { NothingToRelease, releasesOf } from './releases.ts';

/** One package's part in a plan. */
export interface PackagePlan {
  name: string;
  /** Relative to the working folder. */
  folder: string;
  previous: string | null;
  version: string;
  /** The name of its tag, if one is to be made. Packages in step share one. */
  tag: string | null;
  notes: string | null;
}

/** A bump as plain data. The dry run, the JSON, the prompt and the real run all come from one. */
export interface Plan {
  cwd: string;
  /** It is `false` only where `empty: false` has found nothing to release. `version` is then the current one. */
  released?: boolean;
  /** `null` before a first release. Where packages are released each on its own, these are the first one's. */
  previous: string | null;
  version: string;
  prerelease: boolean;
  /** In the order of their names. */
  packages: PackagePlan[];
  /** Only the files that change. */
  files: FileChange[];
  /** The release notes in the changelog's markup; `null` with no changelog, and for a version in development. */
  notes: string | null;
  notices: Notice[];
  exec: string | null;
  /** The project's hooks that this run starts, if there are any. */
  hooks?: Hook[];
  git: GitPlan | null;
  dryRun: boolean;
}

/** The release before. For a bump that was made in an earlier run, that is not what the files say. */
function releasedBefore({ group, version, previous, isMade }: Release): string | null {
  if (!isMade || previous !== version) return previous;
  const { tags, moves } = group.history;
  return tags.shipped.find((shipped) => lt(shipped, version)) ?? moves.find(({ to }) => to === version)?.from ?? null;
}

function packagesOf({ release, notes, tags }: ReleasePart, { cwd }: Project): PackagePlan[] {
  const { group, version, isMade } = release;
  // A root with no version of its own only holds its members.
  const [first, ...others] = group.packages;
  const own = first.version === undefined && others.some((pkg) => pkg.version !== undefined) ? others : group.packages;
  return own.map((pkg) => {
    const previous = (isMade ? undefined : pkg.version) ?? releasedBefore(release);
    return {
      name: pkg.name,
      folder: pathFrom(cwd, pkg.folder) || '.',
      previous: previous && withZeros(previous, group.scheme),
      version: withZeros(version, group.scheme),
      tag: (tags.find(({ folder }) => folder === pkg.folder) ?? tags[0])?.name ?? null,
      notes: notes.get(pkg) ?? null,
    };
  });
}

/** The plan of these releases, but for its git steps. `checkClean` throws for a file that a commit must not take along. */
function planOf(
  releases: readonly Release[],
  project: Project,
  options: BumpOptions,
  checkClean: PlanningRun['checkClean'],
) {
  const run: PlanningRun = {
    project,
    options,
    releases,
    updates: updatesOf(releases),
    notices: [...project.notices, ...project.gaps],
    released: new Set(releases.flatMap(({ group }) => group.packages.map(({ folder }) => folder))),
    unnamed: project.unnamed,
    checkClean,
  };
  const parts = releases.map((release) => partOf(release, run));
  run.notices.push(...fragmentRemarksOn(releases));
  const files = [
    ...fileChangesOf(
      parts.flatMap(({ rewrites }) => rewrites),
      run.notices,
    ),
    ...parts.flatMap((part) => part.files),
    ...changesetChangesOf(releases, new Set(parts.flatMap(({ taken }) => taken)), run.notices),
  ];
  const { release, text } = parts[0] as ReleasePart;
  const [previous, hooks] = [releasedBefore(release), hooksOf(releases, project, options)];
  const plan: Omit<Plan, 'git'> = {
    cwd: project.cwd,
    released: true,
    previous: previous && withZeros(previous, release.group.scheme),
    version: withZeros(release.version, release.group.scheme),
    prerelease: isPrerelease(release.version),
    packages: parts.flatMap((part) => packagesOf(part, project)).sort(byName),
    files,
    notes: text,
    notices: run.notices,
    exec: options.exec ?? null,
    ...(hooks.length > 0 && { hooks }),
    dryRun: options.dryRun ?? false,
  };
  const tags = parts.flatMap((part) => part.tags.map(({ name, message }) => ({ name, message })));
  // Packages in step share a tag. Two that only have one name by mistake are refused later.
  const isShared =
    releases.some((own) => own.group.history.tags.all.size === 0) &&
    options.tagName === undefined &&
    project.settings.tagName === undefined;
  return { plan, tags: isShared ? firstOfEach(tags, ({ name }) => name) : tags };
}

function openForRelease(options: BumpOptions): Promise<Project> {
  const { steps = [], all, fromCommits, empty } = options;
  return openProject({
    ...options,
    setsVersion: setsVersion(steps),
    wantsChanges: all || fromCommits || empty === false || steps.some(isAuto),
    mayWantChanges: fromCommits === undefined,
  });
}

/** In a monorepo whose packages have versions of their own, `--tag` alone tags those that were bumped. */
async function openPackages(options: BumpOptions): Promise<{ project: Project; options: BumpOptions }> {
  try {
    return { project: await openForRelease(options), options };
  } catch (error) {
    if (!(error instanceof SeveralVersions) || !options.tag || options.steps?.length) throw error;
    const project = await openForRelease({ ...options, all: true });
    const groups = project.groups.filter(
      ({ history }) => history.moves[0]?.from !== undefined || history.tags.shipped.length > 0,
    );
    if (groups.length === 0) throw error;
    return { project: { ...project, groups }, options: { ...options, all: true } };
  }
}

/** There are none where `--no-empty` finds nothing to release. */
function dueReleases(project: Project, options: BumpOptions): Release[] {
  if (options.empty !== false) return releasesOf(project, options);
  try {
    return releasesOf(project, options).filter((release) => !isEmptyRelease(release, project));
  } catch (error) {
    if (error instanceof NothingToRelease) return [];
    throw error;
  }
}

/** `planBump`, for a caller that can ask the user. */
export async function planAsking(given: BumpOptions, confirm?: Confirm): Promise<Plan> {
  const { options: settled, notices: first } = settleOptions(given);
  const opened = await openPackages(settled);
  const project = withNotesFile(opened.project, settled.notes);
  const options = withDefaults(opened.options, project);
  const root = options.commit ? await requireRoot(project.folder) : undefined;
  const releases = await withCandidatesNotes(dueReleases(project, options), project);
  if (releases.length === 0) return emptyPlan(project, options, first);
  const git = root === undefined ? undefined : await openGitSteps(root, releases, project, options, confirm);
  const { plan, tags } = planOf(releases, project, options, git?.checkClean ?? (() => {}));
  checkBounds(plan.files, project.bounds.roots, project.bounds.named);
  const notices = [...first, ...plan.notices, ...(git?.notices ?? [])];
  if (options.strict) refuseWarnings(notices);
  return { ...plan, notices, git: (await git?.plan(plan.files, tags, notices)) ?? null };
}

/** Works out a bump and checks all that can be checked. It reads files and asks git, and changes nothing. */
export function planBump(options: BumpOptions = {}): Promise<Plan> {
  return planAsking(options);
}
