import { basename, dirname, join } from 'node:path';
import type { Changelog } from '../changelog/model/outline.ts';
import { createReader, type Reader, type TextFile } from '../disk/read.ts';
import { BumpError, type Notice } from '../error.ts';
import { inFile } from '../text/lines.ts';
import { decompose, isVersion, withoutV } from '../version/parts.ts';
import type { Mention } from '../version/scan.ts';
import { followersOf } from './followers.ts';
import type { Holding } from './holding.ts';
import { formatFor, hold, type Located, locate } from './locate.ts';
import type { TargetOptions } from './options.ts';
import { resolveTargets, type Target, type Targets } from './targets.ts';

export interface ChangelogFile {
  file: TextFile;
  log: Changelog;
  /** The version that it is at, as written. */
  current: Mention | undefined;
}

/** Everything that the targets say of their version. */
export interface Survey extends Omit<Targets, 'files'> {
  cwd: string;
  holdings: Holding[];
  changelogs: ChangelogFile[];
}

async function openChangelog(file: TextFile): Promise<ChangelogFile> {
  const { readRecent, currentVersion } = await import('../changelog/index.ts');
  const log = inFile(file, () => readRecent(file.text));
  return { file, log, current: currentVersion(log) };
}

const versionsOf = ({ candidates }: Located): string[] => [...new Set(candidates.map(({ version }) => version))];

/** Drops what discovery found but is not the project's version: files with none, and build files that differ. */
function sift(located: readonly Located[], notices: Notice[]): Located[] {
  const stating = located.filter((it) => !it.target.discovered || it.candidates.length > 0);
  const isDoubtful = (it: Located): boolean =>
    it.target.discovered === true &&
    (it.format.role === 'build' ||
      (it.format.role === 'source' && !versionsOf(it).some(isVersion) && it.format.load !== undefined));
  const sure = stating.filter((it) => !isDoubtful(it)).flatMap(versionsOf);
  return stating.filter((it) => {
    const [version = '', other] = versionsOf(it);
    if (
      !isDoubtful(it) ||
      sure.includes(version) ||
      (sure.length === 0 && it.format.role === 'build' && other === undefined)
    )
      return true;
    notices.push({
      level: 'warning',
      message: `${it.file.path}: says ${version}, which is not taken for the project's version, so it stays as it is.`,
    });
    return false;
  });
}

/** A named lock file that no named manifest has taken in: its own entries are those of the manifest beside it. */
async function holdLock(target: Target, reader: Reader): Promise<Holding> {
  const { manifest } = formatFor(target);
  const file = reader.read(target.path);
  if (manifest === undefined) return hold(await locate(target, file), []);
  const owner = { path: join(dirname(target.path), manifest) };
  const followers = await followersOf(
    owner,
    hold(await locate(owner, reader.read(owner.path)), []),
    new Set([file.realPath]),
    reader,
    [],
  );
  const holding = followers.find((it) => it.file === file && it.statements.length > 0);
  if (holding) return holding;
  throw new BumpError('no-version', `has no entry for the project in ${manifest}. Leave the file out.`, {
    file: file.path,
  });
}

async function holdAll(
  targets: readonly Target[],
  reader: Reader,
  from: readonly string[],
  fromChangelogs: readonly string[],
  notices: Notice[],
): Promise<Holding[]> {
  const isLock = (target: Target): boolean => target.pattern === undefined && formatFor(target).role === 'lock';
  const all: Located[] = [];
  for (const target of targets.filter((it) => !isLock(it))) all.push(await locate(target, reader.read(target.path)));
  const located = sift(all, notices);
  const fromFiles = located
    .map(versionsOf)
    .filter((versions) => versions.length === 1)
    .flat();
  const known = [from, fromFiles, fromChangelogs].find((versions) => versions.length > 0) ?? [];

  const named = new Set(targets.map(({ path }) => reader.read(path).realPath));
  const holdings: Holding[] = [];
  const isHeld = (file: TextFile): boolean => holdings.some((it) => it.file === file);
  // One with no version comes last, as it may be a workspace member that another has taken in.
  for (const it of [
    ...located.filter(({ candidates }) => candidates.length > 0),
    ...located.filter(({ candidates }) => candidates.length === 0),
  ]) {
    if (it.candidates.length === 0 && (isHeld(it.file) || (holdings.length > 0 && it.reading.inherits))) continue;
    // Two declarations are a fault of the file's, which only the user can settle.
    const holding = hold(it, it.reading.declarations.length > 0 ? from : known);
    holdings.push(holding, ...(await followersOf(it.target, holding, named, reader, notices)));
  }
  for (const target of targets.filter(isLock))
    if (!isHeld(reader.read(target.path))) holdings.push(await holdLock(target, reader));
  return holdings;
}

/** Reads the targets and finds where each states its version. Nothing is judged yet. */
export async function survey(options: TargetOptions): Promise<Survey> {
  const reader = createReader(options.cwd ?? process.cwd());
  const { files, ...project } = await resolveTargets(options, reader);
  const from = options.from === undefined ? [] : [withoutV(options.from)];
  from.forEach(decompose);

  const changelogs: ChangelogFile[] = [];
  for (const { path, discovered } of files.filter(({ as }) => as === 'changelog')) {
    const file = reader.read(path);
    if (changelogs.some((it) => it.file === file)) continue;
    const changelog = await openChangelog(file);
    // A RELEASES.md with no release in it is about something else.
    const isEmpty = changelog.log.pending.length + changelog.log.releases.length === 0;
    if (!(discovered && isEmpty && !/change/i.test(basename(path)))) changelogs.push(changelog);
  }
  const versionFiles = files.filter(
    ({ path, as }) => as !== 'changelog' && !changelogs.some(({ file }) => file === reader.read(path)),
  );
  const holdings = await holdAll(
    versionFiles,
    reader,
    from,
    changelogs.flatMap(({ current }) => current?.version ?? []),
    project.notices,
  );
  if (holdings.length + changelogs.length === 0) {
    const message =
      'has no manifest with a version, no VERSION file and no changelog. Name the files, or list them in .bump.json.';
    throw new BumpError('no-version', message, {
      file: reader.show(project.folder) === '.' ? project.folder : reader.show(project.folder),
    });
  }
  return { ...project, cwd: reader.cwd, holdings, changelogs };
}
