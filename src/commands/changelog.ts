import { basename, dirname, resolve } from 'node:path';
import { addPending } from '../changelog/entries/merge.ts';
import { findVersion } from '../changelog/model/history.ts';
import { wholeOf } from '../changelog/model/outline.ts';
import { changelogKind } from '../changelog/names.ts';
import { notesOfRelease, pendingNotes, sectionNamed } from '../changelog/notes.ts';
import { pendingSection } from '../changelog/pending.ts';
import { yank } from '../changelog/yank.ts';
import type { Group, Project } from '../decide/project.ts';
import { changelogPaths, openChangelog } from '../discover/changelogs.ts';
import { readFragments } from '../discover/fragments.ts';
import { type ChangelogFile, changelogsOf, type Package } from '../discover/package.ts';
import type { TargetOptions } from '../discover/request.ts';
import { checkBounds } from '../disk/bounds.ts';
import { realPathOf } from '../disk/folders.ts';
import { type Disk, openDisk } from '../disk/tree.ts';
import type { FileChange } from '../disk/write.ts';
import { usesChangesets } from '../ecosystems/changesets/folder.ts';
import { BumpError, type Notice } from '../error.ts';
import { tagNotes } from '../git/tag-notes.ts';
import { describedIn } from '../plan/commits.ts';
import { changeOf } from '../plan/edits.ts';
import { openProject } from '../plan/open.ts';
import { fragmentsOf } from '../plan/release.ts';
import { checkConflicts } from '../text/conflicts.ts';
import { inFile } from '../text/lines.ts';
import { isWithin } from '../text/paths.ts';
import { withoutV } from '../version/parts.ts';
import { meaningOf } from '../version/spellings.ts';

/** The work on a changelog between releases. */

export type ChangelogChoice = Pick<TargetOptions, 'file' | 'package' | 'cwd'>;

/** The decided package that a command means, with its changelog. Old history may be left out of that. */
interface ChangelogHome extends Package {
  changelogs: [ChangelogFile];
}

export interface ChangelogWork {
  files: FileChange[];
  notices: Notice[];
}

export const oneChangelog = (): BumpError =>
  new BumpError('usage', 'this command works on one changelog. Give --package once.');

/** The package that a release would be made for. A manifest that cannot be read keeps no one from the changelog. */
export async function openChosen({ package: names = [], file, cwd }: ChangelogChoice): Promise<Project> {
  if (names.length > 1) throw oneChangelog();
  const request = { package: names, file, cwd, setsVersion: true, isReadOnly: true, needsNoVersion: true };
  return openProject(request).catch((error: unknown) => {
    if (names.length > 0) throw error;
    return openProject({ ...request, skipsVersionFiles: true });
  });
}

export const openPackage = async (choice: ChangelogChoice): Promise<Package> =>
  ((await openChosen(choice)).groups[0] as Group).packages[0];

/** Whether a package's pending entries are changesets. */
export function hasChangesets(own: Package, { file }: ChangelogChoice): boolean {
  if (file !== undefined || !usesChangesets(own)) return false;
  if (own.version !== undefined) return true;
  throw new BumpError('usage', 'a changeset is for a package. Name one with --package NAME.');
}

/** A file that a release would pass over, as it has no section yet, can be given its first. */
function blankChangelog({ folder }: Package, disk: Disk): ChangelogFile {
  const path = [...changelogPaths(folder, disk)].find((it) => changelogKind(basename(it)) === 'understood');
  if (path !== undefined) return openChangelog(disk.read(path), false);
  throw new BumpError(
    'not-found',
    'there is no changelog in this folder that bump can read. Name one with --file, or start one with `bump init`.',
  );
}

export function withChangelog(own: Package, choice: ChangelogChoice, disk: Disk): ChangelogHome {
  for (const { fault } of own.unread) if (fault) throw fault;
  const changelog = own.changelogs[0] ?? own.leftChangelogs?.[0] ?? blankChangelog(own, disk);
  const home = dirname(changelog.file.realPath);
  // The project's fragments are not for another changelog that --file names.
  const isOwn = choice.file === undefined || isWithin(home, own.folder) || /^docs?$/.test(basename(home));

  return { ...own, fragmentsFolder: isOwn ? own.fragmentsFolder : undefined, changelogs: [changelog] };
}

export function workOf(files: FileChange[], { file }: ChangelogChoice, disk: Disk): ChangelogWork {
  const root = disk.repositoryOf(disk.cwd);
  checkBounds(files, root === undefined ? [] : [root], new Set([realPathOf(resolve(disk.cwd, file ?? '.'))]));
  return { files, notices: disk.notices };
}

type Notes = { version: string | null; notes: string };

/** The pending notes with the drafts from commits in them, which need no changelog. */
export async function readDrafts(choice: ChangelogChoice): Promise<Notes> {
  if ((choice.package?.length ?? 0) > 1) throw oneChangelog();
  const project = await openProject({ ...choice, setsVersion: true, isReadOnly: true, wantsChanges: true });
  const [group] = project.groups as [Group];
  const [changelog] = changelogsOf(group);
  const entries = fragmentsOf(group.packages[0]).flatMap((it) => it.entries);
  const { commits } = describedIn(group, project);
  if (!changelog) return { version: null, notes: pendingNotes(entries, commits) };
  const { file, log } = changelog;
  return {
    version: pendingSection(log)?.versions[0] ?? null,
    notes: inFile(file, () => pendingNotes(entries, commits, wholeOf(log))),
  };
}

/** With no changelog, a release's notes are those in its tag. */
async function notesInTag({ groups, repository }: Project, name: string | undefined): Promise<Notes | undefined> {
  const [
    {
      packages: [own],
      history: { tags },
    },
  ] = groups as [Group];
  const hasChangelog = own.changelogs.length + own.unread.length + (own.leftChangelogs?.length ?? 0) > 0;
  const version = name === undefined ? tags.shipped[0] : meaningOf(withoutV(name));
  const tag = tags.all.get(version ?? '');
  if (hasChangelog || !tag || typeof repository !== 'string') return undefined;
  return { version: version ?? null, notes: await tagNotes(repository, tag.name) };
}

export async function readNotes(choice: ChangelogChoice, name: string | undefined): Promise<Notes> {
  const isPending = name?.toLowerCase() === 'unreleased';
  const project = await openChosen(choice);
  const tagged = await notesInTag(project, name);
  if (tagged) return tagged;
  const [own, disk] = [(project.groups[0] as Group).packages[0], openDisk(choice.cwd ?? process.cwd())];
  if (isPending && hasChangesets(own, choice)) {
    const entries = fragmentsOf(own).flatMap((it) => it.entries);
    return { version: null, notes: pendingNotes(entries, [], own.changelogs[0]?.log) };
  }
  const home = withChangelog(own, choice, disk);
  const [{ file, log: recent }] = home.changelogs;
  const isOnTop =
    name === undefined || isPending || findVersion(recent.releases.slice(0, 1), withoutV(name)) !== undefined;
  const written = isOnTop ? recent : inFile(file, () => wholeOf(recent));
  const entries = isPending ? readFragments(home, disk).flatMap((it) => it.entries) : [];
  return inFile(file, () => {
    const log = isPending && home.fragmentsFolder !== undefined ? addPending(written, entries) : written;
    const section = sectionNamed(log, name);
    return { version: section.versions[0] ?? null, notes: notesOfRelease(log, section) };
  });
}

export const creationOf = (realPath: string, after: string, summary: string, disk: Disk): FileChange[] => [
  { path: disk.show(realPath), realPath, encoding: 'utf-8', before: null, after, summary },
];

export async function planYank(choice: ChangelogChoice, version: string): Promise<ChangelogWork> {
  const disk = openDisk(process.cwd());
  const [{ file, log }] = withChangelog(await openPackage(choice), choice, disk).changelogs;
  const files = inFile(file, () => {
    checkConflicts(file.text);
    return changeOf(file, yank(wholeOf(log), version), `yanked ${version}`);
  });
  if (files.length > 0) return workOf(files, choice, disk);
  return { files, notices: [{ level: 'note', message: `${version} is already yanked.` }] };
}
