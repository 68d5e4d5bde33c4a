import { bumpChangelog, candidateOnTop, completeRelease, noEntries } from '../changelog/bump.ts';
import type { Entry } from '../changelog/entries/entry.ts';
import { findVersion } from '../changelog/model/history.ts';
import type { Changelog } from '../changelog/model/outline.ts';
import { pendingNotes } from '../changelog/notes.ts';
import { type ChangelogFile, changelogsOf, type Fragment, type Package } from '../discover/package.ts';
import { deletionOf, type FileChange } from '../disk/write.ts';
import { BumpError, type Notice, warning } from '../error.ts';
import { encode } from '../text/encoding.ts';
import { inFile } from '../text/lines.ts';
import { bumpRelease } from '../version/bump.ts';
import { lt } from '../version/compare.ts';
import { type Manner, mannerOf, writeVersion } from '../version/manner.ts';
import { followsRelease, isPrerelease, isVersion } from '../version/parts.ts';
import { meaningOf } from '../version/spellings.ts';
import { setsVersion } from '../version/steps.ts';
import { isTagged } from './destination.ts';
import { arrowOf, changeOf } from './edits.ts';
import type { BumpOptions } from './options.ts';
import { fragmentsOf, type Release } from './release.ts';

/** Cuts the changelogs of a release, and deletes the fragments that went into them. */

export interface CutChangelogs {
  files: FileChange[];
  /** The notes of each package that has a changelog. */
  notes: Map<Package, string>;
  /** The fragments whose text has gone into a changelog. */
  taken: Fragment[];
  notices: Notice[];
}

interface CutJob {
  changelog: ChangelogFile;
  pkg: Package;
  options: BumpOptions;
  /** Entries for the siblings that have moved on. */
  updates: Entry[];
}

const mannerOfHeadings = ({ releases }: Changelog): Manner =>
  mannerOf(releases.flatMap(({ versions }) => versions.slice(0, 1)));

/** `1.3.0-dev` sorts before `1.3.0-rc.1`, but is the way to go on working towards 1.3.0. */
function comesBefore({ version, development }: Release, logged = ''): boolean {
  if (!isVersion(logged)) return false;
  const goesOn = development && isPrerelease(logged) && bumpRelease(logged) === bumpRelease(version);
  return lt(version, logged) && !goesOn;
}

function cut({ changelog, pkg, options, updates }: CutJob, release: Release) {
  const { file, log, current, isFound } = changelog;
  const { group, version, development } = release;
  const fragments = changelog === pkg.changelogs[0] && !development && !release.isMade ? fragmentsOf(pkg) : [];
  const around = {
    isPublished: isTagged(group, meaningOf(candidateOnTop(log, version)?.versions[0] ?? '')),
    spelled: isFound
      ? writeVersion(version, mannerOfHeadings(log), {
          previous: release.previous,
          isExact: setsVersion(options.steps ?? []),
          scheme: group.scheme,
        })
      : version,
    habit: changelog.habit,
    entries: [...fragments.flatMap(({ entries }) => entries), ...updates],
    commits: changelog === changelogsOf(group)[0] ? release.commits : [],
  };
  const isThere =
    (release.isWritten || (isFound && pkg !== group.packages[0])) && findVersion(log.releases.slice(0, 1), version);
  const result = inFile(file, () => {
    const done = isThere
      ? completeRelease(log, version, options, around)
      : bumpChangelog(log, release, options, around);
    // Refused here, and not at the write, if the file's encoding cannot hold an entry.
    if (file.encoding === 'legacy') encode(done.text, file.encoding);
    return done;
  });
  const top = [current?.version, log.releases[0]?.versions[0]];
  const isBack = !isThere && group.version !== undefined && top.every((logged) => comesBefore(release, logged));
  const notices = [...result.notices, ...(isBack ? [warning(`${version} comes before its ${top[0]}.`)] : [])];
  return {
    ...result,
    taken: fragments,
    notices: notices.map((notice) => ({ ...notice, message: `${file.path}: ${notice.message}` })),
    files: [
      ...changeOf(file, result.text, arrowOf(release)).map((change) =>
        changelog.isNew ? { ...change, before: null } : change,
      ),
      ...fragments
        .filter(({ claims, isKept }) => !claims && !isKept)
        .map((own) => deletionOf(own.file, own.mode, `moved to ${file.path}`)),
    ],
  };
}

/** A member's changelog that comes along unasked does not stop the run. */
function tryToCut(job: CutJob, release: Release): Partial<ReturnType<typeof cut>> {
  const { changelog, pkg, options } = job;
  try {
    return cut(job, release);
  } catch (error) {
    const isExtra = changelog.isFound && pkg.member && pkg !== release.group.packages[0] && !options.workspaces;
    if (!isExtra || !(error instanceof BumpError)) throw error;
    return { notices: [warning(error.message)] };
  }
}

/** With no changelog, the notes are the text of `--notes` as it is, and the entries from tags and commits. */
function notesWithNoChangelog({ group, commits, carried = [] }: Release): string {
  const given = fragmentsOf(group.packages[0])
    .filter(({ isKept }) => isKept)
    .map(({ file }) => `${file.text.trim()}\n`);
  const drafted = commits.length + carried.length > 0 ? [pendingNotes(carried, commits)] : [];
  return [...given, ...drafted].filter((text) => text.trim() !== '').join('\n');
}

/** `optionsOf` gives the options as they hold for a package. */
export function cutChangelogs(
  release: Release,
  optionsOf: (pkg: Package) => BumpOptions,
  updatesOf: (pkg: Package) => Entry[],
): CutChangelogs {
  const { group, version, development, isDependent } = release;
  // `1.2.0+dev` comes after its release, and says nothing of the next.
  const all = (followsRelease(version) ? [] : group.packages).flatMap((pkg) =>
    pkg.changelogs.map(
      (changelog): CutJob => ({ changelog, pkg, options: optionsOf(pkg), updates: isDependent ? updatesOf(pkg) : [] }),
    ),
  );
  const jobs = [...new Map(all.toReversed().map((job) => [job.changelog.file, job])).values()].reverse();
  const unfiled = jobs.length === 0 && !development ? notesWithNoChangelog(release) : '';
  if (optionsOf(group.packages[0]).requireNotes && !development && jobs.length === 0 && unfiled === '' && !isDependent)
    throw new BumpError(
      'no-notes',
      'notes are required, but no changelog is among the files. Name one, or start one with `bump init`.',
    );
  const done = jobs.map((job) => ({ ...job, ...tryToCut(job, release) }));

  // Of packages in step, some have nothing new.
  const empty = done.filter(({ isEmpty }) => isEmpty);
  const isExcused = isDependent || (empty.length < done.length && group.packages.some(({ member }) => member));
  const told = isExcused ? [] : empty.filter(({ pkg }, index) => !pkg.member || index === 0);
  const complaints = told.map(({ changelog: { file, log }, pkg, options }): Notice => {
    const { level, message } = inFile(file, () => noEntries(log, version, options));
    return { level, message: `${file.path}: ${message}${pkg.hint}` };
  });
  const noted = development
    ? []
    : done.toReversed().flatMap(({ pkg, notes }) => (notes === undefined ? [] : [[pkg, notes] as const]));
  if (unfiled !== '') noted.push([group.packages[0], unfiled]);
  return {
    files: done.flatMap(({ files = [] }) => files),
    notes: new Map([...new Map(noted)].reverse()),
    taken: done.flatMap(({ taken = [] }) => taken),
    notices: [...done.flatMap(({ notices = [] }) => notices), ...complaints],
  };
}
