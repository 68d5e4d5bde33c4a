import { checkBounds } from '../disk/bounds.ts';
import type { FileChange } from '../disk/write.ts';
import type { Notice } from '../error.ts';
import type { GitPlan, GitTag } from '../git/prepare.ts';
import { byName } from '../lists.ts';
import { openProject } from '../project/open.ts';
import { changelogsOf, declarationsOf, type Package, type Project } from '../project/project.ts';
import { slice } from '../text/edits.ts';
import { fill } from '../text/template.ts';
import { isPrerelease, isVersion } from '../version/parts.ts';
import { readSpelled } from '../version/spellings.ts';
import { setsVersion } from '../version/steps.ts';
import { type Cut, cutChangelogs } from './changelogs.ts';
import { type Circumstances, changesOf, type Rewrite, rewritesOf } from './edits.ts';
import type { Confirm } from './git-steps.ts';
import { type BumpOptions, refuseWarnings, settleOptions } from './options.ts';
import type { Release } from './release.ts';
import { releasesOf } from './releases.ts';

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
function exampleOf({ group }: Release): string | undefined {
  const written = [
    ...declarationsOf(group.packages).map((it) => slice(it.file.text, it)),
    ...group.moves.map((it) => it.written.to),
  ];
  const last = written.find((it) => isPrerelease(readSpelled(it)));
  return last === undefined || isVersion(last) ? undefined : last;
}

/** The first package's notes or, if only others have any, each one's under its name. */
function notesOf({ group }: Release, notes: Cut['notes']): string | null {
  const own = notes.get(group.packages[0]);
  const others = [...notes].filter(([, text]) => text !== '');
  if (own || others.length === 0) return own ?? (notes.size > 0 ? '' : null);
  return others.map(([{ name }, text]) => (others.length > 1 ? `## ${name}\n\n${text}` : text)).join('\n');
}

function remarksOn({ group, previous, version, development, isMade }: Release, options: BumpOptions): Notice[] {
  const scripts =
    options.exec === undefined && !isMade
      ? group.packages.flatMap(({ manifests }) => manifests.filter(({ reading }) => reading.scripts?.length))
      : [];
  const notRun = ({ file, reading }: Package['manifests'][number]): string =>
    `${file.path}: npm's ${reading.scripts?.join(', ')} script is not run. To run a command before the commit, use --exec.`;
  return [
    ...(version === previous ? [] : group.remarks),
    ...scripts.slice(0, 3).map((it): Notice => ({ level: 'note', message: notRun(it) })),
    ...(options.tag && development
      ? [{ level: 'note', message: `${version} is in development, so it gets no tag.` } as const]
      : []),
  ];
}

async function partOf(
  release: Release,
  project: Project,
  options: BumpOptions,
  run: Pick<Circumstances, 'notices' | 'released' | 'checkClean'>,
): Promise<Part> {
  const { notices } = run;
  const { group, version, development } = release;
  const makesTag = options.tag === true && !development;
  const tags =
    makesTag || (group.packages[0].isFound && (await project.repository())) ? await project.tagsOf(group) : undefined;
  const given = (
    group.packages[0].settings.tagName && !project.tagName ? group.packages[0].settings : options
  ).tagName?.replaceAll('{name}', () => group.packages[0].name);
  const name = tags?.nameOf(version) ?? fill(given ?? 'v{version}', { version });
  const day = options.date === undefined ? new Date() : new Date(`${options.date}T12:00`);
  notices.push(...release.notices, ...remarksOn(release, options));

  const example = exampleOf(release) ?? tags?.example;
  const rewrites = rewritesOf(release, { ...run, project, day, tag: name, example });
  const cut = await cutChangelogs(
    release,
    project,
    { ...options, tagName: makesTag ? tags?.template : given },
    notices,
  );
  const text = notesOf(release, cut.notes);
  if (!makesTag && declarationsOf(group.packages).length + changelogsOf(group).length === 0)
    notices.push({
      level: 'warning',
      message: `only the tags hold the version, so ${rewrites.length > 0 ? 'no declaration' : 'nothing'} was written for ${version}. Add --tag.`,
    });
  return {
    ...cut,
    release,
    rewrites,
    text,
    tag: makesTag ? { name, message: text ? `${name}\n\n${text}` : `${name}\n` } : undefined,
  };
}

function packagesOf({ release, notes, tag }: Part, { disk }: Project): PackagePlan[] {
  const { group, previous, version } = release;
  // A root with no version of its own only holds its members.
  const [first, ...others] = group.packages;
  const own = first.version === undefined && others.some((it) => it.version !== undefined) ? others : group.packages;
  return own.map((it) => ({
    name: it.name,
    folder: disk.show(it.folder),
    previous: it.version ?? previous,
    version,
    tag: tag?.name ?? null,
    notes: notes.get(it) ?? null,
  }));
}

/** `planBump`, for a caller that can ask the user. */
export async function planAsking(given: BumpOptions, confirm?: Confirm): Promise<Plan> {
  const { options: settled, notices: first } = await settleOptions(given);
  const sets = setsVersion(settled.steps ?? []);
  const project = await openProject(settled, { learns: true, tolerates: sets, sets });
  const options = { ...project.settings, ...settled };
  const steps = options.commit ? await import('./git-steps.ts') : undefined;
  const root = await steps?.requireRoot(project.folder);
  const releases = await releasesOf(project, options);
  const git = root === undefined ? undefined : await steps?.openGitSteps(root, releases, project, options, confirm);

  const notices: Notice[] = [];
  const parts: Part[] = [];
  const released = new Set(releases.flatMap(({ group }) => group.packages.map(({ folder }) => folder)));
  const run = { notices, released, checkClean: git?.checkClean ?? (() => {}) };
  for (const release of releases) parts.push(await partOf(release, project, options, run));
  const changes = changesOf(
    parts.flatMap(({ rewrites }) => rewrites),
    notices,
  );
  const files = [
    ...changes,
    ...parts.flatMap((part) => [...(part.release.group.makeFiles?.(part.release.version) ?? []), ...part.files]),
  ];
  checkBounds(files, project.bounds.roots, project.bounds.named);
  notices.unshift(...first, ...project.disk.notices);
  if (options.strict) refuseWarnings(notices);
  const { release, text } = parts[0] as Part;
  return {
    cwd: project.disk.cwd,
    previous: release.previous,
    version: release.version,
    prerelease: isPrerelease(release.version),
    packages: parts.flatMap((part) => packagesOf(part, project)).sort(byName),
    files,
    notes: text,
    notices,
    exec: options.exec ?? null,
    git:
      (await git?.plan(
        files,
        parts.flatMap(({ tag }) => tag ?? []),
        notices,
      )) ?? null,
    dryRun: options.dryRun ?? false,
  };
}

/** Works out a bump and checks all that can be checked. It reads files and asks git, and changes nothing. */
export function planBump(options: BumpOptions = {}): Promise<Plan> {
  return planAsking(options);
}
