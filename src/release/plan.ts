import type { Entry } from '../changelog/entries/entry.ts';
import { checkBounds } from '../disk/bounds.ts';
import type { FileChange } from '../disk/write.ts';
import { type Notice, note, warning } from '../error.ts';
import { type GitPlan, type GitTag, requireRoot } from '../git/prepare.ts';
import { byName } from '../lists.ts';
import { openProject } from '../project/open.ts';
import { changelogsOf, declarationsOf, type Group, type Package, type Project } from '../project/project.ts';
import { slice } from '../text/edits.ts';
import { pathFrom } from '../text/paths.ts';
import { isPrerelease, isVersion } from '../version/parts.ts';
import { readSpelled } from '../version/spellings.ts';
import { setsVersion } from '../version/steps.ts';
import { type Cut, cutChangelogs } from './changelogs.ts';
import { changesetChangesOf, fragmentRemarksOn, updatesOf } from './changesets.ts';
import { copyFor } from './copies.ts';
import { isAuto } from './destination.ts';
import { changesOf, type Rewrite, type Run, rewritesOf } from './edits.ts';
import { type Confirm, openGitSteps } from './git-steps.ts';
import { type BumpOptions, optionsFor, refuseWarnings, settleOptions } from './options.ts';
import type { Release } from './release.ts';
import { releasesOf } from './releases.ts';
import { tagNameOf } from './tags.ts';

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
  git: GitPlan | null;
  dryRun: boolean;
}

/** All that one release comes to. */
interface Part extends Cut {
  release: Release;
  rewrites: Rewrite[];
  tag: GitTag | undefined;
  text: string | null;
}

/** A pre-release as the project has spelled one, where that is not SemVer. */
function exampleOf({ packages, past }: Group): string | undefined {
  const written = [
    ...declarationsOf(packages).map((it) => slice(it.file.text, it)),
    ...past.moves.map((it) => it.written.to),
  ];
  const last = written.find((it) => isPrerelease(readSpelled(it)));
  return last === undefined ? past.tags.spelling.example : isVersion(last) ? undefined : last;
}

/** The first package's notes or, if only others have any, each one's under its name. */
function notesOf({ group }: Release, notes: Cut['notes']): string | null {
  const own = notes.get(group.packages[0]);
  const others = [...notes].filter(([, text]) => text !== '');
  if (own || others.length === 0) return own ?? (notes.size > 0 ? '' : null);
  return others.map(([{ name }, text]) => (others.length > 1 ? `## ${name}\n\n${text}` : text)).join('\n');
}

function remarksOn({ group, previous, version, isMade }: Release, options: BumpOptions): Notice[] {
  const manifests = options.exec === undefined && !isMade ? group.packages.flatMap((it) => it.manifests) : [];
  const scripts = manifests.filter(({ reading }) => reading.scripts?.length).slice(0, 3);
  const remarks = version === previous ? [] : [...group.remarks, ...group.leftovers];
  return [
    ...remarks.filter(({ isFor }) => isFor?.(version) ?? true).map(({ level, message }) => ({ level, message })),
    ...scripts.map(({ file, reading }) =>
      note(
        `${file.path}: npm's ${reading.scripts?.join(', ')} script is not run. To run a command before the commit, use --exec.`,
      ),
    ),
  ];
}

function partOf(
  release: Release,
  project: Project,
  options: BumpOptions,
  run: Run,
  updates: (it: Package) => Entry[],
): Part {
  const { group, version, development } = release;
  const makesTag = options.tag === true && !development;
  const isExact = setsVersion(options.steps ?? []);
  const name = tagNameOf(group.past.tags, version, isExact);
  const day = options.date === undefined ? new Date() : new Date(`${options.date}T12:00`);
  run.notices.push(...release.notices, ...remarksOn(release, options));

  const rewrites = rewritesOf(release, { ...run, day, tag: name, example: exampleOf(group), isExact });
  const cut = cutChangelogs(
    release,
    (it) => {
      const own = optionsFor(it, project, options);
      return { ...own, tagName: makesTag || own.tagName !== undefined ? group.past.tags.template : undefined };
    },
    updates,
  );
  const copies = group.past.copies.flatMap((copy) => copyFor(copy, version, run.notices));
  run.notices.push(...cut.notices);
  if (!makesTag && declarationsOf(group.packages).length + changelogsOf(group).length === 0)
    run.notices.push(
      warning(
        `only the tags hold the version, so ${rewrites.length > 0 ? 'no declaration' : 'nothing'} was written for ${version}. Add --tag.`,
      ),
    );
  const text = notesOf(release, cut.notes);
  const tag = makesTag ? { name, message: text ? `${name}\n\n${text}` : `${name}\n` } : undefined;
  return { ...cut, files: [...copies, ...cut.files], release, rewrites, text, tag };
}

function packagesOf({ release, notes, tag }: Part, { cwd }: Project): PackagePlan[] {
  const { group, previous, version } = release;
  // A root with no version of its own only holds its members.
  const [first, ...others] = group.packages;
  const own = first.version === undefined && others.some((it) => it.version !== undefined) ? others : group.packages;
  return own.map((it) => ({
    name: it.name,
    folder: pathFrom(cwd, it.folder) || '.',
    previous: it.version ?? previous,
    version,
    tag: tag?.name ?? null,
    notes: notes.get(it) ?? null,
  }));
}

/** The plan of these releases, but for its git steps. `checkClean` throws for a file that a commit must not take along. */
function planOf(releases: readonly Release[], project: Project, options: BumpOptions, checkClean: Run['checkClean']) {
  const released = new Set(releases.flatMap(({ group }) => group.packages.map(({ folder }) => folder)));
  const run: Run = { notices: [...project.notices, ...project.gaps], released, unnamed: project.unnamed, checkClean };
  const updates = updatesOf(releases);
  const parts = releases.map((release) => partOf(release, project, options, run, updates));
  run.notices.push(...fragmentRemarksOn(releases));
  const files = [
    ...changesOf(
      parts.flatMap(({ rewrites }) => rewrites),
      run.notices,
    ),
    ...parts.flatMap((part) => part.files),
    ...changesetChangesOf(releases),
  ];
  const { release, text } = parts[0] as Part;
  const plan: Omit<Plan, 'git'> = {
    cwd: project.cwd,
    previous: release.previous,
    version: release.version,
    prerelease: isPrerelease(release.version),
    packages: parts.flatMap((part) => packagesOf(part, project)).sort(byName),
    files,
    notes: text,
    notices: run.notices,
    exec: options.exec ?? null,
    dryRun: options.dryRun ?? false,
  };
  return { plan, tags: parts.flatMap(({ tag }) => tag ?? []) };
}

/** `planBump`, for a caller that can ask the user. */
export async function planAsking(given: BumpOptions, confirm?: Confirm): Promise<Plan> {
  const { options, notices: first } = settleOptions(given);
  const { steps = [], all, fromCommits } = options;
  const project = await openProject({
    ...options,
    sets: setsVersion(steps),
    wantsChanges: all || fromCommits || steps.some(isAuto),
  });
  const root = options.commit ? await requireRoot(project.folder) : undefined;
  const releases = releasesOf(project, options);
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
