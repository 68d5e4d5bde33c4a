import { realpathSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { changelogKind } from '../changelog/names.ts';
import { statOf } from '../disk/read.ts';
import type { Disk } from '../disk/tree.ts';
import { CHANGESETS } from '../ecosystems/changesets/folder.ts';
import { formatOf } from '../ecosystems/formats.ts';
import { BumpError, quote } from '../error.ts';
import { flatMapInTurn } from '../lists.ts';
import { perFile } from '../text/file.ts';
import { isWithin, pathFrom } from '../text/paths.ts';
import { invalidVersion } from '../version/parts.ts';
import type { Config, FileRule } from './config.ts';
import type { Exclusions } from './exclusions.ts';
import type { Target } from './files.ts';
import { findVersionFiles, type UnreadPackage } from './packages.ts';
import type { TargetOptions } from './request.ts';

/** Turns the command's files and folders, and `.bump.json`, into drafts of packages. */

const CONFIG_NAME = '.bump.json';
const readConfig = perFile((file, parse: (text: string) => Config) => parse(file.text));

async function loadConfig(folder: string, disk: Disk): Promise<Config> {
  const path = join(folder, CONFIG_NAME);
  return disk.has(path) ? readConfig(disk.read(path), (await import('./config.ts')).parseConfig) : { settings: {} };
}

/** Gives a named file the kind that its name implies, unless it has one. */
export function classify(target: Target, disk: Disk): Target {
  const kind = target.as || target.pattern ? undefined : changelogKind(basename(target.path));
  if (kind !== 'other') return kind ? { ...target, as: 'changelog' } : target;
  const message =
    'a changelog in this markup is not understood. If it is Markdown or plain text, use --as changelog; otherwise edit it by hand.';
  throw new BumpError('unsupported', message, { file: disk.show(target.path) });
}

async function expand({ path, pattern }: FileRule, folder: string, disk: Disk): Promise<Target[]> {
  const paths = disk.has(resolve(folder, path)) ? [resolve(folder, path)] : await disk.glob(folder, [path]);
  if (paths.length > 0) return paths.map((match) => classify({ path: match, pattern }, disk));
  const file = disk.show(join(folder, CONFIG_NAME));
  throw new BumpError('config', `${quote(path)} matches no file. Correct it, or take it out.`, { file });
}

/** A package's folder of fragments: as its own `.bump.json` says, or that of its monorepo if it has such a folder. */
async function fragmentsFolderOf(folder: string, disk: Disk): Promise<string | undefined> {
  const configured = disk
    .above(folder)
    .filter((above) => disk.has(above + sep + CONFIG_NAME) && disk.sees(folder, above));
  for (const above of configured) {
    const { fragments } =
      (await (above === folder ? loadConfig(above, disk) : loadConfig(above, disk).catch(() => undefined))) ?? {};
    if (fragments !== undefined) return resolve(basename(fragments) === CHANGESETS ? above : folder, fragments);
  }
  return undefined;
}

/** With `deep`, sources under src are looked at too. */
export async function draftFolder(
  folder: string,
  disk: Disk,
  exclusions: Exclusions,
  deep: boolean,
): Promise<UnreadPackage> {
  // The listing answers most of the questions that follow.
  disk.list(folder);
  const config = await loadConfig(folder, disk);
  await exclusions.add(folder, config.exclude);
  const rules = [...(config.files ?? []), ...(config.include ?? [])];
  const listed = (await flatMapInTurn(rules, (rule) => expand(rule, folder, disk))).filter(
    ({ path }) => !exclusions.has(path),
  );
  const whole = new Set(listed.filter(({ pattern }) => pattern === undefined).map(({ path }) => path));
  const found = config.files ? [] : findVersionFiles(folder, disk, deep).filter(({ path }) => !whole.has(path));
  const isFound = config.files === undefined;
  return {
    folder,
    targets: [...found, ...listed],
    isFound,
    findsChangelog: isFound,
    fragmentsFolder: await fragmentsFolderOf(folder, disk),
    config,
  };
}

/** The folder itself if it is a project, and otherwise the nearest one above it in the repository that is. */
export function nearestProject(disk: Disk): string {
  const isProject = (folder: string): boolean =>
    disk.has(join(folder, CONFIG_NAME)) ||
    disk.list(folder).files.some((name) => changelogKind(name) !== undefined) ||
    findVersionFiles(folder, disk, false).some(
      ({ path }) =>
        !formatOf(basename(path)).isCommon ||
        /^.*\bversion\b.*\d\.\d+\.\d/im.test(disk.read(path).text.replace(/cmake_minimum.*/i, '')),
    );
  const top = disk.topOf(disk.cwd);
  if (top === disk.cwd || findVersionFiles(disk.cwd, disk, true).some(({ path }) => dirname(path) !== disk.cwd))
    return disk.cwd;
  const folder = disk.above(disk.cwd).find(isProject) ?? top;
  if (folder !== disk.cwd)
    disk.notices.push({ level: 'note', message: `this folder is no project, so ${disk.show(folder)} is taken.` });
  return folder;
}

/** cmd and PowerShell leave `*.fnl` to the program. No name there has such a mark. */
async function expandPattern(word: string, disk: Disk): Promise<string[]> {
  if (process.platform !== 'win32' || !/[*?]/.test(word)) return [word];
  const glob = pathFrom(disk.cwd, resolve(disk.cwd, word)).replace(/[()[\]{}!+@]/g, '\\$&');
  const paths = await disk.glob(disk.cwd, [glob]);
  return paths.length > 0 ? paths : [word];
}

async function namedPaths({ targets = [], file }: TargetOptions, disk: Disk): Promise<string[]> {
  if (targets.length === 0) return [file === undefined ? nearestProject(disk) : '.'];
  return flatMapInTurn(targets, (word) => expandPattern(word, disk));
}

/** A draft for each folder, and one for the files that are named. */
export async function draftTargets(
  options: TargetOptions,
  disk: Disk,
  exclusions: Exclusions,
): Promise<UnreadPackage[]> {
  await exclusions.add(disk.cwd, options.exclude);
  const drafts: UnreadPackage[] = [];
  let named: UnreadPackage | undefined;
  const name = async (target: Target): Promise<void> => {
    const { realPath } = disk.read(target.path);
    if (!named) {
      const config = await loadConfig(disk.cwd, disk);
      const fragments = config.fragments === undefined ? undefined : resolve(disk.cwd, config.fragments);
      const isOwn = isWithin(disk.cwd, realPath) && /^((docs?|src)\/.*)?[^/]*$/.test(pathFrom(disk.cwd, realPath));
      named = {
        folder: dirname(realPath),
        targets: [],
        isFound: false,
        findsChangelog: false,
        fragmentsFolder: isOwn ? fragments : undefined,
        config,
      };
      drafts.push(named);
    }
    named.targets.push(target);
  };
  for (const word of await namedPaths(options, disk)) {
    if (word === '') throw new BumpError('usage', 'a target is empty. Name a file or a folder, or "." for this one.');
    const path = resolve(disk.cwd, word);
    const stats = statOf(path);
    if (!stats && /^v?\d+(\.\d+)*([-+.@][^/\\]*|[a-z]\w*)?$/.test(word)) throw invalidVersion(word.replace(/^v/, ''));
    if (stats?.isDirectory()) drafts.push(await draftFolder(realpathSync.native(path), disk, exclusions, true));
    else await name(classify({ path, as: options.as }, disk));
  }
  if (options.file === undefined) return drafts;
  const chosen: Target = { path: resolve(disk.cwd, options.file), as: 'changelog' };
  return drafts.map((draft, index) => ({
    ...draft,
    findsChangelog: false,
    targets: [
      ...draft.targets.filter(({ as }) => draft === named || as !== 'changelog'),
      ...(index === 0 ? [chosen] : []),
    ],
  }));
}
