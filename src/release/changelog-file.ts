import { lstatSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { writeChangeset } from '../changelog/entries/changesets.ts';
import { newFragment, slugOf } from '../changelog/entries/fragments.ts';
import { addEntry, addPending, checkFlat } from '../changelog/entries/merge.ts';
import { newChangelog } from '../changelog/init.ts';
import { readChangelog, wholeOf } from '../changelog/model/outline.ts';
import { faultInUpkeep } from '../changelog/model/upkeep.ts';
import { changelogKind } from '../changelog/names.ts';
import { pendingNotes, releaseNotes, sectionNamed } from '../changelog/notes.ts';
import { pendingSection } from '../changelog/pending.ts';
import { yank } from '../changelog/yank.ts';
import { checkBounds } from '../disk/bounds.ts';
import { realPathOf } from '../disk/folders.ts';
import { type Disk, openDisk } from '../disk/tree.ts';
import type { FileChange } from '../disk/write.ts';
import { BumpError, type Notice } from '../error.ts';
import { changelogPaths, findChangelog, openChangelog } from '../project/discover/changelogs.ts';
import { createExclusions } from '../project/discover/exclusions.ts';
import { fragmentPaths, readFragments } from '../project/discover/fragments.ts';
import { discover } from '../project/discover/index.ts';
import { seedsOf } from '../project/discover/seeds.ts';
import { classify, draftFolder, nearestProject } from '../project/discover/targets.ts';
import { versionOf } from '../project/lead.ts';
import { openProject } from '../project/open.ts';
import type { TargetOptions } from '../project/options.ts';
import { type ChangelogFile, changelogsOf, type Group, type Package, usesChangesets } from '../project/project.ts';
import { checkConflicts } from '../text/conflicts.ts';
import { encode } from '../text/encoding.ts';
import { inFile } from '../text/lines.ts';
import { isWithin } from '../text/paths.ts';
import { describedIn } from './commits.ts';
import { changeOf } from './edits.ts';
import { fragmentsOf } from './release.ts';

/** The work on a changelog between releases. */

type Choice = Pick<TargetOptions, 'file' | 'package'>;

/** A changelog with what goes with it. */
interface Home {
  disk: Disk;
  folder: string;
  fragmentsFolder: string | undefined;
  changelogs: [ChangelogFile];
}

export interface Work {
  files: FileChange[];
  notices: Notice[];
}

const oneChangelog = (): BumpError =>
  new BumpError('usage', 'this command works on one changelog. Give --package once.');

async function folderOf({ package: names = [], file }: Choice, disk: Disk): Promise<string> {
  if (names.length > 1) throw oneChangelog();
  if (names.length === 0) return file === undefined ? nearestProject(disk) : disk.cwd;
  const request = { package: names, sets: true, looks: true };
  const { discovery } = await discover(request, openDisk(disk.cwd));
  return seedsOf(discovery, request)[0]?.packages[0].folder ?? disk.cwd;
}

/** The package that is meant, if its pending entries are changesets. */
async function ownerOfChangesets(choice: Choice): Promise<Package | undefined> {
  const disk = openDisk(process.cwd());
  const folder = await folderOf(choice, disk);
  if (choice.file !== undefined || !usesChangesets(await draftFolder(folder, disk, createExclusions(), false)))
    return undefined;
  const [it] = (await discover({ targets: [folder], sets: true, looks: true }, disk)).discovery.roots;
  if (versionOf(it) !== undefined) return it;
  throw new BumpError('usage', 'a changeset is for a package. Name one with --package NAME.');
}

async function openHome(choice: Choice): Promise<Home> {
  const disk = openDisk(process.cwd());
  const folder = await folderOf(choice, disk);
  const { targets, fragmentsFolder } = await draftFolder(folder, disk, createExclusions(), false);
  const path =
    choice.file === undefined
      ? targets.find(({ as }) => as === 'changelog')?.path
      : classify({ path: resolve(disk.cwd, choice.file) }, disk).path;
  const { changelogs: [found] = [], unread = [] } = path === undefined ? findChangelog(folder, disk, () => true) : {};
  for (const { fault } of unread) if (fault) throw fault;
  // One with no section yet can be given its first.
  const chosen = found
    ? undefined
    : (path ?? [...changelogPaths(folder, disk)].find((it) => changelogKind(basename(it)) === 'understood'));
  const changelog = found ?? (chosen ? openChangelog(disk.read(chosen), false) : undefined);
  if (!changelog)
    throw new BumpError(
      'not-found',
      'there is no Markdown or reStructuredText changelog in this folder. Name one with --file, or start one with `bump init`.',
    );
  const isOwn =
    choice.file === undefined ||
    isWithin(dirname(changelog.file.realPath), folder) ||
    /^docs?$/.test(basename(dirname(changelog.file.realPath)));
  const whole = inFile(changelog.file, () => wholeOf(changelog.log));
  return {
    disk,
    folder,
    fragmentsFolder: isOwn ? fragmentsFolder : undefined,
    changelogs: [{ ...changelog, log: whole }],
  };
}

function workOf(files: FileChange[], { file }: Choice, disk: Disk): Work {
  const root = disk.repositoryOf(disk.cwd);
  checkBounds(files, root === undefined ? [] : [root], new Set([realPathOf(resolve(disk.cwd, file ?? '.'))]));
  return { files, notices: disk.notices };
}

type Notes = { version: string | null; notes: string };

/** The pending notes with the drafts from commits in them, which need no changelog. */
export async function readDrafts(choice: Choice): Promise<Notes> {
  if ((choice.package?.length ?? 0) > 1) throw oneChangelog();
  const project = await openProject({ ...choice, sets: true, looks: true, wantsChanges: true });
  const [group] = project.groups as [Group];
  const [changelog] = changelogsOf(group);
  const entries = fragmentsOf(group.packages[0]).flatMap((it) => it.entries);
  const commits = describedIn(group, project);
  if (!changelog) return { version: null, notes: pendingNotes(entries, commits) };
  const { file, log } = changelog;
  return {
    version: pendingSection(log)?.versions[0] ?? null,
    notes: inFile(file, () => pendingNotes(entries, commits, wholeOf(log))),
  };
}

export async function readNotes(choice: Choice, name: string | undefined): Promise<Notes> {
  const isPending = name?.toLowerCase() === 'unreleased';
  const owner = isPending ? await ownerOfChangesets(choice) : undefined;
  if (owner) {
    const entries = fragmentsOf(owner).flatMap((it) => it.entries);
    return { version: null, notes: pendingNotes(entries, [], owner.changelogs[0]?.log) };
  }
  const home = await openHome(choice);
  const [{ file, log: written }] = home.changelogs;
  const entries = isPending ? readFragments(home, home.disk).flatMap((it) => it.entries) : [];
  return inFile(file, () => {
    const log = isPending && home.fragmentsFolder !== undefined ? addPending(written, entries) : written;
    const section = sectionNamed(log, name);
    return { version: section.versions[0] ?? null, notes: releaseNotes(log, section) };
  });
}

/** Keeps two branches from choosing one name for a fragment. */
const freshId = (): string => Math.random().toString(36).slice(2, 8).padEnd(6, 'x').replace(/^\d/, 'x');

const creationOf = (realPath: string, after: string, summary: string, disk: Disk): FileChange[] => [
  { path: disk.show(realPath), realPath, encoding: 'utf-8', before: null, after, summary },
];

export async function planAdd(choice: Choice, category: string | undefined, text: string): Promise<Work> {
  const owner = await ownerOfChangesets(choice);
  if (owner) {
    const [disk, path] = [openDisk(process.cwd()), join(owner.fragmentsFolder ?? '', `${slugOf(text, freshId())}.md`)];
    return workOf(
      creationOf(path, writeChangeset(owner.name, category ?? '', text), 'added an entry', disk),
      choice,
      disk,
    );
  }
  const home = await openHome(choice);
  const { disk, fragmentsFolder: fragments } = home;
  const [{ file, log }] = home.changelogs;
  if (category === undefined) checkFlat(log);
  const files = inFile(file, (): FileChange[] => {
    // Refused here, and not at the write, if the file's encoding cannot hold it.
    encode((category ?? '') + text, file.encoding);
    if (fragments === undefined) {
      checkConflicts(file.text);
      const after = addEntry(log, category, text);
      const fault = faultInUpkeep(readChangelog(after, log.markup)) && faultInUpkeep(log);
      if (fault) throw fault;
      return changeOf(file, after, 'added an entry');
    }
    const fresh = newFragment(category, text, fragmentPaths(home, disk), log, /\.rst$/i.test(file.path), freshId());
    return creationOf(join(fragments, fresh.path), fresh.text, 'added an entry', disk);
  });
  return workOf(files, choice, disk);
}

export async function planYank(choice: Choice, version: string): Promise<Work> {
  const { disk, changelogs } = await openHome(choice);
  const [{ file, log }] = changelogs;
  const files = inFile(file, () => {
    checkConflicts(file.text);
    return changeOf(file, yank(log, version), `yanked ${version}`);
  });
  if (files.length > 0) return workOf(files, choice, disk);
  return { files, notices: [{ level: 'note', message: `${version} is already yanked.` }] };
}

async function remoteAddress(cwd: string): Promise<string | undefined> {
  const [{ ask, findRoot }, { remoteOf, withRealHost }] = await Promise.all([
    import('../git/run.ts'),
    import('../git/remote.ts'),
  ]);
  const root = await findRoot(cwd);
  const remote = root && (await remoteOf(root, undefined));
  const address = root && remote && (await ask(root, ['remote', 'get-url', '--', remote]));
  return address ? withRealHost(address, cwd) : undefined;
}

export async function planInit(choice: Choice): Promise<Work> {
  const disk = openDisk(process.cwd());
  const folder = choice.package ? await folderOf(choice, disk) : disk.cwd;
  const realPath = resolve(
    disk.cwd,
    choice.file ?? changelogPaths(folder, disk).next().value ?? join(folder, 'CHANGELOG.md'),
  );
  const path = disk.show(realPath);
  if (lstatSync(realPath, { throwIfNoEntry: false }))
    throw new BumpError('exists', 'is already there, and is left as it is. Add to it with `bump add`.', { file: path });
  const notices: Notice[] = [];
  const remote = await remoteAddress(disk.cwd).catch((error: Error) => {
    notices.push({ level: 'warning', message: `the changelog gets no link: ${error.message}` });
    return undefined;
  });
  return { files: creationOf(realPath, newChangelog(remote, /\.rst$/i.test(path)), 'created', disk), notices };
}
