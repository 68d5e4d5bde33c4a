import { partsOf } from '../changelog/model/entries.ts';
import { faultInOrder, findVersion, newestRelease } from '../changelog/model/history.ts';
import { withLooseEntries } from '../changelog/model/loose.ts';
import { type Changelog, readRecent } from '../changelog/model/outline.ts';
import { pendingHabitOf } from '../changelog/model/past.ts';
import { faultInUpkeep } from '../changelog/model/upkeep.ts';
import type { ChangelogFile, Package } from '../discover/package.ts';
import { attempt, note, warning } from '../error.ts';
import { checkConflicts } from '../text/conflicts.ts';
import { slice } from '../text/edits.ts';
import { type TextFile, whereIs } from '../text/file.ts';
import { inFile } from '../text/lines.ts';
import { gt, lte } from '../version/compare.ts';
import { decompose, isRelease, isVersion } from '../version/parts.ts';
import { gparse } from '../version/scan.ts';
import { unlessIn } from './lines/notices.ts';
import type { History, ReleaseNotice } from './project.ts';

/** Says which changelogs a release goes into, and what their past shows. */

/** The fewest releases that lead from one version to another. */
function distance(from: string, to: string): number {
  const [a, b] = [decompose(from), decompose(to)];
  if (a.major !== b.major) return b.major - a.major + b.minor + b.patch;
  return a.minor === b.minor ? b.patch - a.patch : b.minor - a.minor + b.patch;
}

/** Whether several releases have been made since this one. */
function isLongPast(newest: string, version: string | undefined, { tags }: History): boolean {
  if (version !== undefined && (!isVersion(version) || lte(version, newest))) return false;
  // A whole major version has come and gone, whether or not it has tags.
  if (version !== undefined && decompose(version).major >= decompose(newest).major + 2) return true;
  const released = version === undefined ? tags.shipped : [...tags.all.keys()].filter((it) => lte(it, version));
  if (released.length > 0 || version === undefined)
    return released.filter((it) => isRelease(it) && gt(it, newest)).length >= 2;
  return distance(newest, version) - Number(!isRelease(version)) >= 3;
}

const givenUp = (file: TextFile, newest: string): ReleaseNotice =>
  unlessIn(
    file,
    note(
      `${file.path}: stops at ${newest}, several releases ago, so it is left as it is. Take it up again with \`bump add\`, or add it to "exclude" in .bump.json.`,
    ),
  );

/** For a file that is not understood: the last release that it names, if it was given up after that. */
function lastNamedIn({ text }: TextFile, version: string | undefined, history: History): string | undefined {
  const named = new Set(gparse(text));
  const newest = [...history.tags.all.keys()].find((it) => named.has(it)) ?? named.values().next().value;
  return newest !== undefined && isLongPast(newest, version, history) ? newest : undefined;
}

const isPlainText = ({ markup }: Changelog): boolean => markup.isOptional && markup.ending !== '.rst';

/** Why a changelog that was found is left as it is, if it is. */
function reasonToLeave(
  { file, log }: ChangelogFile,
  version: string | undefined,
  history: History,
  hasFragments: boolean,
): ReleaseNotice | undefined {
  const fault = faultInUpkeep(log) ?? (log.markup.isOptional ? faultInOrder(log) : undefined);
  const isIdle = !hasFragments && (log.pending.length === 0 || history.logs.get(file)?.[1] === file.text);
  const newest = fault ? lastNamedIn(file, version, history) : isIdle ? newestRelease(log)?.rank : undefined;
  if (newest !== undefined && isLongPast(newest, version, history)) return givenUp(file, newest);
  if ((fault || (isPlainText(log) && isIdle)) && history.logs.get(file)?.[1] === file.text)
    return note(`${file.path}: had no part in the last release, so it is left as it is.`);
  return (
    fault &&
    unlessIn(file, warning(`${whereIs({ file, start: fault.offset ?? 0 })}: ${fault.message} It is left as it is.`))
  );
}

const entriesIn = (log: Changelog, version: string): { start: number; text: string }[] => {
  const section = findVersion(log.releases, version);
  const entries = section ? partsOf(log, section).filter(({ role }) => role === 'entry') : [];
  return entries.map(({ block }) => ({ start: block.start, text: slice(log.text, block).replace(/\s+/g, ' ') }));
};

/** Warns of entries that have joined the last release's since its tag, as a merge puts them there. */
function lateEntries({ file, log }: ChangelogFile, { logs, releases: [last = ''], tags }: History): ReleaseNotice[] {
  const [then] = logs.get(file) ?? [];
  const now = then === undefined || !tags.all.has(last) ? [] : entriesIn(log, last);
  const plain = then?.replace(/\s+/g, ' ') ?? '';
  const [late] = now.filter(({ text }) => /^\s*[-*+] /.test(text) && !plain.includes(text.trim()));
  const old = (late && attempt(() => entriesIn(readRecent(then ?? '', log.markup), last))) ?? [];
  // Notes that were reworded, or written after the tag, are the release's own.
  if (!late || old.length === 0 || !old.every(({ text }) => now.some((it) => it.text === text))) return [];
  const where = whereIs({ file, start: late.start });
  return [
    warning(
      `${where}: this entry came under ${last} after its tag, so that release does not have it. Move it to the pending section.`,
    ),
  ];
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

export function settleChangelogs(
  it: Package,
  version: string | undefined,
  history: History,
): { settled: Package; notices: ReleaseNotice[] } {
  const unread = it.unread.map(({ file, fault }): ReleaseNotice => {
    const newest = lastNamedIn(file, version, history);
    if (newest !== undefined) return givenUp(file, newest);
    if (fault) throw fault;
    return unlessIn(file, warning(`${file.path}: has no releases that bump can read, so it is left as it is.`));
  });
  const hasFragments = Array.isArray(it.fragments) && it.fragments.some(({ entries }) => entries.length > 0);
  const rows = it.changelogs.map((changelog) => {
    const reason = changelog.isFound ? reasonToLeave(changelog, version, history, hasFragments) : undefined;
    if (reason?.level !== 'note') inFile(changelog.file, () => checkConflicts(changelog.file.text));
    return { changelog, reason };
  });
  const kept = rows
    .filter(({ reason }) => !reason)
    .map(({ changelog }) => withDeferred(withHabit(changelog, history), history));
  const remarks = [
    ...unread,
    ...rows.flatMap(({ reason }) => reason ?? []),
    ...kept.flatMap((changelog) => lateEntries(changelog, history)),
  ];
  const leftChangelogs = rows.filter(({ reason }) => reason).map(({ changelog }) => changelog);
  return { settled: { ...it, changelogs: kept, leftChangelogs }, notices: remarks };
}
