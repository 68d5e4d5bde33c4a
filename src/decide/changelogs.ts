import { partsOf } from '../changelog/model/entries.ts';
import { faultInOrder, findVersion, newestRelease } from '../changelog/model/history.ts';
import { withLooseEntries } from '../changelog/model/loose.ts';
import { type Changelog, readRecent } from '../changelog/model/outline.ts';
import { pendingHabitOf } from '../changelog/model/past.ts';
import { faultInUpkeep } from '../changelog/model/upkeep.ts';
import type { ChangelogFile, Package } from '../discover/package.ts';
import { attempt, note, warning } from '../error.ts';
import { partition } from '../lists.ts';
import { checkConflicts } from '../text/conflicts.ts';
import { slice } from '../text/edits.ts';
import { type TextFile, whereIs } from '../text/file.ts';
import { inFile } from '../text/lines.ts';
import { gt, lte } from '../version/compare.ts';
import { decompose, isRelease, isVersion } from '../version/parts.ts';
import { gparse } from '../version/scan.ts';
import { unlessIn } from './lines/notices.ts';
import type { History, ReleaseNotice } from './project.ts';
import { RECENT } from './timeline.ts';

/** Says which changelogs a release goes into, and what their past shows. */

// A changelog may be one release behind, as its notes may come after the tag.
const TAGS_BEHIND = 2;
// Without tags, a number may have been skipped too.
const STEPS_BEHIND = 3;

/** The fewest releases that lead from one version to another: 1.2.5 → 1.3.0 → 1.3.1 are two. */
function distance(from: string, to: string): number {
  const [a, b] = [decompose(from), decompose(to)];
  if (a.major !== b.major) return b.major - a.major + b.minor + b.patch;
  return a.minor === b.minor ? b.patch - a.patch : b.minor - a.minor + b.patch;
}

const releasesAfter = (logged: string, tagged: readonly string[]): number =>
  tagged.filter((version) => isRelease(version) && gt(version, logged)).length;

/** Whether several releases lie between the last that was `logged` and the project's version. */
function isLongPast(logged: string, version: string | undefined, { tags }: History): boolean {
  if (version === undefined) return releasesAfter(logged, tags.shipped) >= TAGS_BEHIND;
  if (!isVersion(version) || lte(version, logged)) return false;
  // A whole major version has come and gone, whether or not it has tags.
  if (decompose(version).major >= decompose(logged).major + 2) return true;
  const tagged = [...tags.all.keys()].filter((own) => lte(own, version));
  if (tagged.length > 0) return releasesAfter(logged, tagged) >= TAGS_BEHIND;
  const unreleased = isRelease(version) ? 0 : 1;
  return distance(logged, version) - unreleased >= STEPS_BEHIND;
}

/** For a file that is not understood: the newest tagged release that it names, or else its first version. */
function lastNamedIn({ text }: TextFile, { tags }: History): string | undefined {
  const named = new Set(gparse(text));
  const [first] = named;
  return [...tags.all.keys()].find((version) => named.has(version)) ?? first;
}

/** What the changelogs of one package are held against. */
interface Upkeep {
  version: string | undefined;
  history: History;
  hasFragments: boolean;
}

/** A release says so for the first few that pass a changelog by. After that, only `bump current --list` does. */
function noticeIfGivenUp(
  file: TextFile,
  logged: string | undefined,
  { version, history }: Upkeep,
): ReleaseNotice | undefined {
  if (logged === undefined || !isLongPast(logged, version, history)) return undefined;
  const wayOut = 'Take it up again with `bump add`, or add it to "exclude" in .bump.json.';
  const notice = note(`${file.path}: stops at ${logged}, several releases ago, so it is left as it is. ${wayOut}`);
  const isOldNews = releasesAfter(logged, history.tags.shipped) > RECENT;
  return isOldNews ? { ...notice, isFor: () => false } : unlessIn(file, notice);
}

const hadNoPart = (file: TextFile): ReleaseNotice =>
  note(`${file.path}: had no part in the last release, so it is left as it is.`);

/** Why a changelog that was found is left as it is, if it is. */
function reasonToLeave({ file, log }: ChangelogFile, upkeep: Upkeep): ReleaseNotice | undefined {
  const { history, hasFragments } = upkeep;
  const [, beforeLastRelease] = history.logs.get(file) ?? [];
  const isUntouched = beforeLastRelease === file.text;
  const fault = faultInUpkeep(log) ?? (log.markup.isOptional ? faultInOrder(log) : undefined);
  if (fault) {
    const where = whereIs({ file, start: fault.offset ?? 0 });
    const onFault = unlessIn(file, warning(`${where}: ${fault.message} It is left as it is.`));
    return noticeIfGivenUp(file, lastNamedIn(file, history), upkeep) ?? (isUntouched ? hadNoPart(file) : onFault);
  }
  const hasNews = hasFragments || (log.pending.length > 0 && !isUntouched);
  if (hasNews) return undefined;
  const onIdle = log.markup.isPlainText && isUntouched ? hadNoPart(file) : undefined;
  return noticeIfGivenUp(file, newestRelease(log)?.rank, upkeep) ?? onIdle;
}

const LIST_ITEM = /^\s*[-*+] /;
const unwrapped = (text: string): string => text.replace(/\s+/g, ' ');

function entriesOfRelease(log: Changelog, version: string): { start: number; text: string }[] {
  const section = findVersion(log.releases, version);
  const entries = section ? partsOf(log, section).filter(({ role }) => role === 'entry') : [];
  return entries.map(({ block }) => ({ start: block.start, text: unwrapped(slice(log.text, block)) }));
}

/** Warns of entries that have joined the last release's since its tag, as a merge puts them there. */
function lateEntries({ file, log }: ChangelogFile, { logs, releases: [last = ''], tags }: History): ReleaseNotice[] {
  const [atTag] = logs.get(file) ?? [];
  if (atTag === undefined || !tags.all.has(last)) return [];
  const [entries, taggedText] = [entriesOfRelease(log, last), unwrapped(atTag)];
  const late = entries.find(({ text }) => LIST_ITEM.test(text) && !taggedText.includes(text.trim()));
  if (!late) return [];
  // Notes that were reworded, or written after the tag, are the release's own.
  const tagged = attempt(() => entriesOfRelease(readRecent(atTag, log.markup), last)) ?? [];
  const areIntact = tagged.length > 0 && tagged.every(({ text }) => entries.some((entry) => entry.text === text));
  if (!areIntact) return [];
  const why = `this entry came under ${last} after its tag, so that release does not have it.`;
  return [warning(`${whereIs({ file, start: late.start })}: ${why} Move it to the pending section.`)];
}

/** A planned section that was there at the last release is for a later one. */
function withDeferred(changelog: ChangelogFile, { logs }: History): ChangelogFile {
  const { file, log } = changelog;
  const [then = ''] = logs.get(file) ?? [];
  const old = log.pending.filter(
    ({ state, heading }) => state === 'planned' && then.includes(slice(log.text, heading)),
  );
  return old.length === 0
    ? changelog
    : { ...changelog, log: { ...log, deferred: old.flatMap(({ versions }) => versions) } };
}

function withHabit(changelog: ChangelogFile, { logs, releases, tags }: History): ChangelogFile {
  if (!changelog.isFound) return changelog;
  const texts = logs.get(changelog.file) ?? [];
  const atTags = texts.map((text, index) => (tags.all.has(releases[index] ?? '') ? text : undefined));
  const log = withLooseEntries(changelog.log, texts[0] ?? '');
  return { ...changelog, log, habit: pendingHabitOf(changelog.log, atTags) };
}

function noticeOnUnread({ file, fault }: Package['unread'][number], upkeep: Upkeep): ReleaseNotice {
  const notice = noticeIfGivenUp(file, lastNamedIn(file, upkeep.history), upkeep);
  if (notice) return notice;
  if (fault) throw fault;
  return unlessIn(file, warning(`${file.path}: has no releases that bump can read, so it is left as it is.`));
}

export function settleChangelogs(
  own: Package,
  version: string | undefined,
  history: History,
): { settled: Package; notices: ReleaseNotice[] } {
  const hasFragments = Array.isArray(own.fragments) && own.fragments.some(({ entries }) => entries.length > 0);
  const upkeep = { version, history, hasFragments };
  const onUnread = own.unread.map((unread) => noticeOnUnread(unread, upkeep));
  const judged = own.changelogs.map((changelog) => ({
    changelog,
    reason: changelog.isFound ? reasonToLeave(changelog, upkeep) : undefined,
  }));
  // A conflict in a changelog that was given up is no reason to stop.
  for (const { changelog, reason } of judged)
    if (reason?.level !== 'note') inFile(changelog.file, () => checkConflicts(changelog.file.text));
  const [left, kept] = partition(judged, ({ reason }) => reason);
  const changelogs = kept.map(({ changelog }) => withDeferred(withHabit(changelog, history), history));
  return {
    settled: { ...own, changelogs, leftChangelogs: left.map(({ changelog }) => changelog) },
    notices: [
      ...onUnread,
      ...left.flatMap(({ reason }) => reason ?? []),
      ...changelogs.flatMap((changelog) => lateEntries(changelog, history)),
    ],
  };
}
