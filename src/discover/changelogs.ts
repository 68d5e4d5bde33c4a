import { basename, join } from 'node:path';
import { loggedVersion } from '../changelog/bump.ts';
import { markupByName, markupOf } from '../changelog/markups.ts';
import { readRecent } from '../changelog/model/outline.ts';
import { faultInUpkeep, releaseThatIsNoHeading } from '../changelog/model/upkeep.ts';
import { CHANGELOG_NAMES, changelogKind, isScript, RELEASE_NOTES } from '../changelog/names.ts';
import { rankOf } from '../changelog/style/title.ts';
import type { Disk } from '../disk/tree.ts';
import { isOthers } from '../ecosystems/paths.ts';
import { attempt, BumpError } from '../error.ts';
import { groupBy } from '../lists.ts';
import { perFile, type TextFile } from '../text/file.ts';
import { gt, gte } from '../version/compare.ts';
import { meaningOf } from '../version/spellings.ts';
import type { ChangelogFile, Package } from './package.ts';

/** Finds a package's changelog by its name, and opens it. */

const recentLogOf = perFile((file) => readRecent(file.text, markupOf(basename(file.path), file.text)));
const hasSections = ({ log }: ChangelogFile): boolean => log.pending.length + log.releases.length > 0;

/** In one that was found, `1.2` is a spelling of 1.2.0. */
export function openChangelog(file: TextFile, isFound: boolean): ChangelogFile {
  const log = recentLogOf(file);
  const written = loggedVersion(log);
  const current = written && isFound ? { ...written, version: meaningOf(written.version) } : written;
  return { file, log, current, isFound };
}

/** Whether a file with a changelog's name is none: release notes with no release in them are just text. */
export const isJustText = (changelog: ChangelogFile): boolean =>
  RELEASE_NOTES.test(basename(changelog.file.path)) && !hasSections(changelog);

/** A script is no changelog. Nor is a file such as `changelog-notes` that has no section, whatever it is. */
function mayBeChangelog(path: string, disk: Disk): boolean {
  const name = basename(path);
  const isLoose = !CHANGELOG_NAMES.some((pattern) => pattern.source.startsWith('^') && pattern.test(name));
  const file = isLoose || !name.includes('.') ? attempt(() => disk.read(path)) : undefined;
  if (!file || changelogKind(name) === 'other') return true;
  return !isScript(file.text) && (!isLoose || (attempt(() => hasSections(openChangelog(file, true))) ?? true));
}

/** The paths in a folder that may be a changelog's, the likeliest first. If it `isChoice`, two alike are an error. */
export function* changelogPaths(folder: string, disk: Disk, isChoice = true): Generator<string, void> {
  const names = disk.list(folder).files.filter((name) => !name.startsWith('.') && changelogKind(name));
  if (names.length === 0) return;
  const byPattern = groupBy(names, (name) => CHANGELOG_NAMES.find((pattern) => pattern.test(name)));
  for (const pattern of CHANGELOG_NAMES) {
    const fitting = (byPattern.get(pattern) ?? []).filter((name) => mayBeChangelog(join(folder, name), disk));
    const understood = fitting.filter((name) => changelogKind(name) === 'understood');
    const readable = [...understood, ...fitting.filter((name) => changelogKind(name) === 'plain')];
    // Of several, Markdown comes before reStructuredText, and that before a name with no ending.
    const ranks = [/\.(?!rst$)[^.]+$/i, /\./, /./].map((it) => understood.filter((name) => it.test(name)));
    const [first, second] = ranks.find((it) => it[0]) ?? fitting.slice(0, 1);
    if (second && isChoice) {
      const message = `both ${first} and ${second} could be the changelog. Choose with --file.`;
      throw new BumpError('unclear-changelog', message, { file: disk.show(folder) });
    }
    if (first && !second) yield join(folder, first);
    // These count only if the first cannot be edited.
    yield* (second ? [] : readable).filter((name) => name !== first).map((name) => join(folder, name));
  }
}

/** A package's folder, and those under docs. */
function homesOf(folder: string, disk: Disk): string[] {
  const docs = disk.list(folder).folders.filter((name) => /^docs?$/i.test(name));
  return [folder, ...docs.flatMap((name) => [join(folder, name), join(folder, name, 'source')])];
}

/** Plain text yields to Markdown or reStructuredText that is as far on, and reStructuredText to Markdown that is further. */
function liveOf(changelog: ChangelogFile, home: string, disk: Disk, isOpen: (path: string) => boolean): ChangelogFile {
  const rank = ({ current }: ChangelogFile): string => rankOf(current?.version ?? '') ?? '0.0.0';
  const isPlain = changelogKind(basename(changelog.file.path)) === 'plain' || changelog.log.markup.ending === '.txt';
  const paths = isPlain || changelog.log.markup.isOptional ? [...changelogPaths(home, disk, false)].filter(isOpen) : [];
  const others = paths
    .filter((path) => changelogKind(basename(path)) === 'understood')
    .flatMap((path) => attempt(() => openChangelog(disk.read(path), true)) ?? [])
    .filter(({ log }) => (isPlain ? log.markup.ending !== '.txt' : !log.markup.isOptional));
  return others.find((other) => (isPlain ? gte : gt)(rank(other), rank(changelog))) ?? changelog;
}

type Found = Pick<Package, 'changelogs' | 'unread'>;

/** Opens a file with a changelog's name. Only in the package's own Markdown is a fault more than a warning. */
function tryChangelog(path: string, isAtHome: boolean, disk: Disk): Found {
  const kind = changelogKind(basename(path));
  const readable = kind === 'plain' ? disk.tolerate(() => [openChangelog(disk.read(path), true)]) : undefined;
  if (readable && (readable.length === 0 || readable.some(hasSections))) return { changelogs: readable, unread: [] };
  if (kind !== 'understood')
    return { changelogs: [], unread: isAtHome ? disk.tolerate(() => [{ file: disk.read(path) }]) : [] };
  if (!isAtHome || markupByName(path).isOptional || RELEASE_NOTES.test(basename(path)))
    return { changelogs: disk.tolerate(() => [openChangelog(disk.read(path), true)]), unread: [] };
  const file = disk.read(path);
  try {
    return { changelogs: [openChangelog(file, true)], unread: [] };
  } catch (fault) {
    if (!(fault instanceof BumpError)) throw fault;
    if (!markupOf(basename(path), file.text).isOptional) return { changelogs: [], unread: [{ file, fault }] };
    return { changelogs: disk.tolerate(() => [openChangelog(file, true)]), unread: [] };
  }
}

function* candidatesIn(folder: string, disk: Disk): Generator<{ home: string; path: string }, void> {
  for (const home of homesOf(folder, disk))
    for (const path of changelogPaths(home, disk, home === folder)) yield { home, path };
}

/** A package's changelog, in its folder or under docs. */
export function findChangelog(folder: string, disk: Disk, isOpen: (path: string) => boolean): Found {
  const found: Found = { changelogs: [], unread: [] };
  const isEditable = ({ log }: ChangelogFile): boolean => !faultInUpkeep(log);
  for (const { home, path } of candidatesIn(folder, disk)) {
    if (!isOpen(path)) return { ...found, changelogs: [] };
    const isHome = home === folder;
    const { changelogs, unread } = tryChangelog(path, isHome, disk);
    const [changelog] = changelogs;
    const hasReleases = changelog !== undefined && hasSections(changelog);
    if (hasReleases && isEditable(changelog)) return { ...found, changelogs: [liveOf(changelog, home, disk, isOpen)] };
    // The first that cannot be edited is kept to be spoken of, while the search goes on for one that can.
    if (found.changelogs.length > 0) continue;
    found.unread.push(...unread);
    // A RELEASES.md with no release in it is about something else.
    found.changelogs = changelogs.filter((it) => hasReleases || (isHome && isKept(it, path)));
    if (unread[0]?.fault || found.changelogs.some(isEditable)) break;
  }
  return found;
}

/** Whether a file with no section is a changelog: by its name, or as it has releases that are no headings. */
const isKept = (changelog: ChangelogFile, path: string): boolean =>
  /change|news|history/i.test(basename(path)) &&
  (/change/i.test(basename(path)) || releaseThatIsNoHeading(changelog.log) !== undefined);

/** The changelogs up to two folders down, if they are few enough for one to be the project's. */
export function innerChangelogs(folder: string, disk: Disk, isOpen: (path: string) => boolean): ChangelogFile[] {
  const under = (parent: string): string[] =>
    disk
      .list(parent)
      .folders.flatMap((name) => (name.startsWith('.') || isOthers(`${name}/`) ? [] : join(parent, name)));
  const folders = under(folder).flatMap((it) => [it, ...under(it)]);
  const paths = folders.flatMap((it) => [...changelogPaths(it, disk, false)].slice(0, 1)).filter(isOpen);
  const understood = paths.length > 10 ? [] : paths.filter((path) => changelogKind(basename(path)) === 'understood');
  return understood.flatMap((path) => attempt(() => openChangelog(disk.read(path), true)) ?? []).filter(hasSections);
}
