import { join } from 'node:path';
import { statOf } from '../disk/read.ts';
import { deletionOf, type FileChange } from '../disk/write.ts';
import { BumpError, type Notice } from '../error.ts';
import { changelogModule } from '../project/changelogs.ts';
import { type ChangelogFile, changelogsOf, type Package, type Project } from '../project/project.ts';
import { encode } from '../text/encoding.ts';
import { inFile } from '../text/lines.ts';
import { lt } from '../version/compare.ts';
import { isVersion, withoutBuild } from '../version/parts.ts';
import { readSpelled } from '../version/spellings.ts';
import { arrowOf, changeOf } from './edits.ts';
import type { BumpOptions } from './options.ts';
import { fragmentsOf, type Release } from './release.ts';

/** Cuts the changelogs of a release, and deletes the fragments that went into them. */

export interface Cut {
  files: FileChange[];
  /** The notes of each package that has a changelog. */
  notes: Map<Package, string>;
}

const FRAGMENT_FOLDERS = [
  'changelog.d',
  'newsfragments',
  'changes',
  'news',
  'changelog',
  'changelogs/unreleased',
  'news.d',
];

/** A folder of fragments that the project has not turned on. */
function hintFor({ folder, fragments }: Package, { disk }: Project): string {
  const hasEntries = (name: string): boolean =>
    disk.list(join(folder, name)).files.some((it) => !/^(\.|_|readme)/i.test(it));
  if (fragments !== undefined && !statOf(fragments)) return ` There is no folder ${disk.show(fragments)} of fragments.`;
  const name = fragments === undefined ? FRAGMENT_FOLDERS.find(hasEntries) : undefined;
  return name ? ` If ${name} holds them, put "fragments": "${name}" in .bump.json.` : '';
}

async function cut(changelog: ChangelogFile, it: Package, release: Release, project: Project, options: BumpOptions) {
  const { bumpChangelog, completeRelease, candidateOnTop } = await changelogModule();
  const { file, log } = changelog;
  const { group, version, development } = release;
  const candidate = readSpelled(candidateOnTop(log, version)?.versions[0] ?? '');
  const isPublished =
    candidate !== undefined &&
    (await project.repository()) &&
    (await project.tagsOf(group)).find(candidate) !== undefined;
  const fragments =
    changelog === it.changelogs[0] && !development && !release.isMade ? await fragmentsOf(project)(it) : [];
  const commits = changelog === changelogsOf(group)[0] ? release.commits : [];
  const around = { isPublished, entries: fragments.flatMap(({ entries }) => entries), commits };
  const isWritten = release.isWritten || (changelog.isFound && it !== group.packages[0]);
  const isThere =
    isWritten &&
    log.releases[0]?.versions.some((written) => withoutBuild(readSpelled(written) ?? '') === withoutBuild(version));
  const result = inFile(file, () => {
    const done = isThere
      ? completeRelease(log, version, options, around)
      : bumpChangelog(log, release, options, around);
    // Refused here, and not at the write, if the file's encoding cannot hold an entry.
    if (file.encoding === 'legacy') encode(done.text, file.encoding);
    return done;
  });
  const deletions = fragments.map((it) => deletionOf(it.file, statOf(it.file.realPath)?.mode, `moved to ${file.path}`));
  return { ...result, files: [...changeOf(file, result.text, arrowOf(release)), ...deletions] };
}

export async function cutChangelogs(
  release: Release,
  project: Project,
  options: BumpOptions,
  notices: Notice[],
): Promise<Cut> {
  const { group, version, development } = release;
  const result: Cut = { files: [], notes: new Map() };
  const seen = new Set<unknown>();
  const empty: [ChangelogFile, Package][] = [];
  for (const it of group.packages) {
    for (const changelog of it.changelogs) {
      const { file, current } = changelog;
      if (seen.size === seen.add(file).size) continue;
      // A member's changelog that comes along unasked does not stop the run.
      const isExtra =
        changelog.isFound &&
        it.folder !== group.packages[0].folder &&
        project.members.includes(it) &&
        !options.workspaces;
      const cutting = cut(changelog, it, release, project, { ...it.settings, ...options });
      const done = await (isExtra ? cutting.catch(project.disk.passOver) : cutting);
      if (!done) continue;
      if (group.version !== undefined && current && isVersion(current.version) && lt(version, current.version))
        done.notices.push({ level: 'warning', message: `${version} comes before its ${current.version}.` });
      result.files.push(...done.files);
      if (!development && !result.notes.has(it)) result.notes.set(it, done.notes);
      if (done.isEmpty) empty.push([changelog, it]);
      notices.push(...done.notices.map((notice) => ({ ...notice, message: `${file.path}: ${notice.message}` })));
    }
    if (it.changelogs.length === 0) await fragmentsOf(project)(it);
  }
  if (options.requireNotes && !development && seen.size === 0 && !release.isDependent)
    throw new BumpError(
      'no-notes',
      'notes are required, but no changelog is among the files. Name one, or start one with `bump init`.',
    );

  // Of packages in step, some have nothing new.
  const isSaid = (it: Package): boolean =>
    !release.isDependent && (!project.members.includes(it) || (empty.length === seen.size && it === empty[0]?.[1]));
  const hasOthers = empty.length < seen.size && group.packages.some((it) => project.members.includes(it));
  for (const [{ file, log }, it] of hasOthers ? [] : empty.filter(([, owner]) => isSaid(owner))) {
    const { noEntries } = await changelogModule();
    const { level, message } = inFile(file, () => noEntries(log, version, options));
    notices.push({ level, message: `${file.path}: ${message}${hintFor(it, project)}` });
  }
  return result;
}
