import { basename, join } from 'node:path';
import type { Disk } from '../disk/tree.ts';
import { BumpError } from '../error.ts';
import { perFile, type TextFile } from '../text/file.ts';
import { gt } from '../version/compare.ts';
import { withoutBuild } from '../version/parts.ts';
import { readSpelled } from '../version/spellings.ts';
import type { ChangelogFile } from './project.ts';

/** Finds a package's changelog by its name, and opens it. */

const RELEASE_NOTES = /^release[-_]?notes(\.\w+)?$/i;
/** The names of a changelog, the likeliest first. */
const NAMES = [
  /^changelog(\.\w+)?$/i,
  /^changes(\.\w+)?$/i,
  /^history(\.\w+)?$/i,
  /^news(\.\w+)?$/i,
  /^releases(\.\w+)?$/i,
  /changelog/i,
  RELEASE_NOTES,
];
const UNDERSTOOD = /\.(md|markdown|mdown|mkdn?|mdx|rst)$|^[^.]+$/i;
const OTHER_MARKUP = /\.(adoc|asciidoc|org|rdoc|txt|textile|pod|html?)$/i;

/** Whether a base name is a changelog's, and whether its markup is understood. */
export function changelogKind(name: string): 'understood' | 'other' | undefined {
  // Most names are told by one pattern.
  if (!/change|history|news|release/i.test(name) || !NAMES.some((pattern) => pattern.test(name))) return undefined;
  return UNDERSTOOD.test(name)
    ? 'understood'
    : OTHER_MARKUP.test(name) && !RELEASE_NOTES.test(name)
      ? 'other'
      : undefined;
}

/** The changelog, and with it remark, is loaded only when a run has one. */
export const changelogModule = () => import('../changelog/index.ts');

const readLog = perFile((file: TextFile, read: (text: string) => ChangelogFile['log']) => read(file.text));

export async function openChangelog(file: TextFile, isFound: boolean): Promise<ChangelogFile> {
  const { readRecent, currentVersion, markupOf } = await changelogModule();
  const markup = await markupOf(basename(file.path));
  const log = readLog(file, (text) => readRecent(text, markup));
  return { file, log, current: currentVersion(log), isFound };
}

const hasSections = ({ log }: ChangelogFile): boolean => log.pending.length + log.releases.length > 0;

/** Whether a file with a changelog's name is none: release notes with no release in them are just text. */
export const isJustText = (changelog: ChangelogFile): boolean =>
  RELEASE_NOTES.test(basename(changelog.file.path)) && !hasSections(changelog);

/** The paths in a folder that have a changelog's name, the likeliest first. */
export function* changelogPaths(folder: string, disk: Disk, isChoice = true): Generator<string, void> {
  const names = disk.list(folder).files.filter((name) => !name.startsWith('.') && changelogKind(name));
  const seen = new Set<string>();
  for (const pattern of names.length > 0 ? NAMES : []) {
    const fitting = names.filter((name) => pattern.test(name) && !seen.has(name));
    for (const name of fitting) seen.add(name);
    const understood = fitting.filter((name) => changelogKind(name) === 'understood');
    // Of several, Markdown comes before reStructuredText, and that before a name with no ending.
    const [first, second] =
      [/\.(?!rst$)[^.]+$/i, /\./, /./].map((it) => understood.filter((name) => it.test(name))).find((it) => it[0]) ??
      [];
    if (second && isChoice) {
      const message = `both ${first} and ${second} could be the changelog. Choose with --file.`;
      throw new BumpError('unclear-changelog', message, { file: disk.show(folder) });
    }
    if (first && !second) yield join(folder, first);
    const other = !first && isChoice && fitting.find((name) => changelogKind(name) === 'other');
    if (other)
      disk.warn(`${disk.show(join(folder, other))}: is not Markdown or reStructuredText, so it is left as it is.`);
  }
}

const rankIn = ({ current }: ChangelogFile): string => withoutBuild(readSpelled(current?.version ?? '') ?? '0.0.0');

/** The Markdown changelog that has taken over from one in reStructuredText. */
async function liveBeside(old: ChangelogFile, home: string, disk: Disk, isOpen: (path: string) => boolean) {
  const paths = /\.rst$/i.test(old.file.path) ? [...changelogPaths(home, disk, false)] : [];
  for (const path of paths.filter((it) => !/\.rst$/i.test(it) && isOpen(it))) {
    const other = await (async () => openChangelog(disk.read(path), true))().catch(disk.passOver);
    if (other && hasSections(other) && gt(rankIn(other), rankIn(old))) return other;
  }
  return undefined;
}

/** A package's changelog, in its folder or under docs. One there that cannot be read is only warned of. */
export async function findChangelog(
  folder: string,
  disk: Disk,
  isOpen: (path: string) => boolean,
): Promise<ChangelogFile | undefined> {
  const docs = disk.list(folder).folders.filter((name) => /^docs?$/i.test(name));
  let empty: ChangelogFile | undefined;
  for (const home of [folder, ...docs.flatMap((name) => [join(folder, name), join(folder, name, 'source')])]) {
    for (const path of changelogPaths(home, disk, home === folder)) {
      if (!isOpen(path)) return undefined;
      const isSure = home === folder && !/\.rst$/i.test(path) && !RELEASE_NOTES.test(basename(path));
      const opening = async () => openChangelog(disk.read(path), true);
      const changelog = await (isSure ? opening() : opening().catch(disk.passOver));
      if (changelog && hasSections(changelog)) return (await liveBeside(changelog, home, disk, isOpen)) ?? changelog;
      // A RELEASES.md with no release in it is about something else.
      if (home !== folder || !/change/i.test(basename(path))) continue;
      empty = changelog;
      // It may point to one under docs.
      if (changelog && !(await changelogModule()).faultInUpkeep(changelog.log)) return changelog;
      break;
    }
  }
  return empty;
}
