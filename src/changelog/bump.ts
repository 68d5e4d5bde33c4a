import { BumpError, type Notice } from '../error.ts';
import { applyEdits, type Edit } from '../text/edits.ts';
import { bumpRelease } from '../version/bump.ts';
import { gt } from '../version/compare.ts';
import { invalidVersion, isVersion } from '../version/parts.ts';
import type { Mention } from '../version/scan.ts';
import { applySteps, type Level, type Outcome, type Step, setsVersion } from '../version/steps.ts';
import { restoreCategories } from './edit/scaffold.ts';
import { type TransformOptions, transform } from './edit/transform.ts';
import { candidatesOf, foldCandidates } from './entries/candidates.ts';
import { type Described, entriesFromCommits } from './entries/commits.ts';
import type { Entry } from './entries/entry.ts';
import { mergeEntries } from './entries/merge.ts';
import type { Markup } from './markup.ts';
import { hasEntries, isMarker } from './model/entries.ts';
import { findVersion, newestRelease } from './model/history.ts';
import { type Changelog, readChangelog, readRecent, type Section, wholeOf } from './model/outline.ts';
import type { PendingHabit } from './model/past.ts';
import { checkEditable } from './model/upkeep.ts';
import { notesOfRelease } from './notes.ts';
import { openPending, pendingSection } from './pending.ts';
import { rankOf } from './style/title.ts';

/** Decides what a bump means for a changelog. The command and the remark plugin both come through here. */

export interface ChangelogOptions extends TransformOptions {
  /** Makes a release with no entries an error. */
  requireNotes?: boolean;
  /** Folds the sections of a final release's pre-releases into its own. */
  mergePrereleases?: boolean;
}

/** What a project adds to a changelog's own knowledge. */
export interface ProjectKnowledge {
  /** Whether the pre-release on top was published, so that its section stays. */
  isPublished?: boolean;
  /** The version as the headings spell it. */
  spelled?: string;
  habit?: PendingHabit | undefined;
  /** From fragments. */
  entries?: readonly Entry[];
  commits?: readonly Described[];
}

/** The version that the changelog is at, as written: the one in development, or else the newest release. */
export function loggedVersion(log: Changelog): Mention | undefined {
  const pending = pendingSection(log);
  const { section, written } =
    pending?.state === 'development' ? { section: pending, written: pending.versions[0] } : (newestRelease(log) ?? {});
  return section && written !== undefined
    ? { version: written, start: section.heading.start, end: section.heading.end }
    : undefined;
}

/** Where the steps lead when the changelog is the only target. */
export function nextVersion(
  log: Changelog,
  steps: readonly Step[],
  level: Level | undefined,
  current = loggedVersion(log),
): Outcome {
  const pending = pendingSection(log);
  const offset = pending?.heading.start;
  const written = pending?.state === 'planned' ? pending.versions[0] : undefined;
  const planned =
    written === undefined || setsVersion(steps) || findVersion(log.releases, written) ? undefined : rankOf(written);
  const base = current && isVersion(current.version) ? current.version : undefined;
  if (base === undefined && !setsVersion(steps) && !planned) {
    if (current)
      throw new BumpError(
        'invalid-version',
        `${invalidVersion(current.version).message} Or name the release with --set VERSION.`,
        { offset: current.start },
      );
    throw new BumpError('no-version', 'has no release to count from. Name the first one with --set VERSION.', {
      offset,
    });
  }

  const outcome = applySteps(base ?? '0.0.0', steps, level);
  if (outcome.development && pending && pending.state !== 'development') {
    const message = `this section already holds what is in development, so ${outcome.version} gets no heading. Release it with --patch, --minor or --major, or name a version file too.`;
    throw new BumpError('unclear-changelog', message, { offset });
  }
  if (!planned || !gt(bumpRelease(planned), bumpRelease(outcome.version))) return outcome;
  return { ...outcome, version: bumpRelease(planned) + outcome.version.slice(bumpRelease(outcome.version).length) };
}

/** What a bump makes of a changelog. */
export interface ChangelogResult {
  text: string;
  notes: string;
  /** Whether the release has no entries, not even from its pre-releases. */
  isEmpty: boolean;
  notices: Notice[];
}

/** A final release's own pre-release, if that is on top. */
export function candidateOnTop(log: Changelog, version: string): Section | undefined {
  return candidatesOf(log, version).find((section) => section === log.releases[0]);
}

function withPendingSection(text: string, markup: Markup): string {
  const log = readRecent(text, markup);
  return log.pending.length > 0 ? text : applyEdits(text, openPending(log));
}

const withEmptyCategories = (text: string, markup: Markup, categories: string | undefined): string =>
  categories ? applyEdits(text, restoreCategories(readRecent(text, markup), categories)) : text;

function releaseIn(log: Changelog, version: string): Section {
  const section = findVersion([...log.pending, ...log.releases], version);
  if (section) return section;
  throw new BumpError(
    'unclear-changelog',
    `a heading for ${version} would not read as a release in this style. Write this one by hand.`,
  );
}

/** Reads the top of the result, which also proves that the new heading is one. The history below it is as it was. */
function readBack(before: Changelog, edits: readonly Edit[]): Changelog {
  const cut = before.releases[2]?.heading.start ?? before.text.length;
  const top = applyEdits(
    before.text.slice(0, cut),
    edits.filter(({ end }) => end <= cut),
  );
  return readChangelog(top, before.markup);
}

/** Adds to a release's section the entries from elsewhere, and with `mergePrereleases` folds those into it. */
function withMore(
  log: Changelog,
  version: string,
  { mergePrereleases }: ChangelogOptions,
  { entries = [], commits = [] }: ProjectKnowledge,
): Changelog {
  const find = (it: Changelog): Section => releaseIn(it, version);
  const written = mergeEntries(log, find, entries);
  const folded =
    mergePrereleases && candidatesOf(written, version).length > 0 ? foldCandidates(written, version) : written;
  return mergeEntries(folded, find, entriesFromCommits(folded, find(folded), commits));
}

/** Refuses a changelog that cannot take this version. */
function checkRoom(log: Changelog, version: string): void {
  checkEditable(log);
  const released = findVersion(log.releases, version);
  const message = `${version} is already released. Choose the next version with --patch, --minor, --major or --set.`;
  if (released) throw new BumpError('already-released', message, { offset: released.heading.start });
}

/** The result for a release whose section is in `log`, which may be just the top of the `whole`. */
function resultOf(text: string, log: Changelog, whole: Changelog, version: string): ChangelogResult {
  const section = releaseIn(log, version);
  const isEmpty = ![section, ...candidatesOf(log, version)].some((it) => hasEntries(log, it));
  return { text, notes: notesOfRelease(log, section, whole), isEmpty, notices: [] };
}

/** For a release whose section is written already. Its text stays as it is, unless there is more to go in. */
export function completeRelease(
  recent: Changelog,
  version: string,
  options: ChangelogOptions,
  around: ProjectKnowledge,
): ChangelogResult {
  const log = withMore(wholeOf(recent), version, options, around);
  return resultOf(log.text, log, log, version);
}

/** A first release goes after a tool's marker, such as towncrier's, and what follows that is no part of it. */
function textAfterMarker(log: Changelog): { head: string; tail: string } | undefined {
  const marker =
    log.pending.length + log.releases.length === 0 ? log.blocks.find((block) => isMarker(log.text, block)) : undefined;
  if (!marker || marker === log.blocks.at(-1)) return undefined;
  return {
    head: log.text.slice(0, marker.end),
    tail: log.eol.repeat(2) + log.text.slice(marker.end).replace(/^\s*\n/, ''),
  };
}

/** The options win over what the last tags show. */
function withHabits(options: ChangelogOptions, { habit, spelled }: ProjectKnowledge): TransformOptions {
  const isDropped = habit?.isDropped === true;
  return {
    ...options,
    unreleased: options.unreleased ?? !isDropped,
    keepsLink: isDropped && habit?.keepsLink,
    spelled,
  };
}

export function bumpChangelog(
  recent: Changelog,
  outcome: Outcome,
  options: ChangelogOptions,
  around: ProjectKnowledge = {},
): ChangelogResult {
  const { version, development } = outcome;
  const newest = newestRelease(recent);
  // A backport has its place in old history.
  const log = newest && gt(version, newest.rank) ? recent : wholeOf(recent);
  checkRoom(log, version);
  const marked = textAfterMarker(log);
  if (marked) {
    const first = bumpChangelog(readChangelog(marked.head, log.markup), outcome, options, around);
    return { ...first, text: first.text + marked.tail };
  }
  const takesOver = !around.isPublished && !options.mergePrereleases;
  const source = pendingSection(log, version) ?? (takesOver ? candidateOnTop(log, version) : undefined);
  const edits = transform(log, outcome, source, withHabits(options, around));
  const edited = applyEdits(log.text, edits);
  if (development) return { text: edited, notes: '', isEmpty: false, notices: [] };

  const hasMore = (around.entries?.length ?? 0) + (around.commits?.length ?? 0) + candidatesOf(log, version).length > 0;
  const result = hasMore
    ? completeRelease(readChangelog(edited, log.markup), version, options, around)
    : resultOf(edited, readBack(log, edits), log, version);
  if (source?.state === 'planned' && source.versions[0] !== version)
    result.notices.push({ level: 'note', message: `the planned ${source.versions[0]} is released as ${version}.` });
  const text = options.unreleased ? withPendingSection(result.text, log.markup) : result.text;
  return { ...result, text: withEmptyCategories(text, log.markup, around.habit?.emptyCategories) };
}

/** What to say of a release with no entries. With `requireNotes` that is an error. */
export function noEntries(log: Changelog, version: string, { requireNotes }: ChangelogOptions): Notice {
  const message = `${version} has no entries.`;
  if (!requireNotes) return { level: 'warning', message };
  throw new BumpError('no-notes', `${message} Write one with \`bump add\`.`, {
    offset: pendingSection(log, version)?.heading.start,
  });
}
