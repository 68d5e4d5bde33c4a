import { basename, join } from 'node:path';
import type { Disk } from '../disk/tree.ts';
import type { Place } from '../ecosystems/ecosystem.ts';
import { FENNEL, FORMATS, formatOf } from '../ecosystems/formats.ts';
import { nicknameIn } from '../ecosystems/names.ts';
import { withOwnNumbers } from '../ecosystems/places.ts';
import { attempt } from '../error.ts';
import { flatMapInTurn, unique } from '../lists.ts';
import { isVersion } from '../version/parts.ts';
import { findChangelog, isJustText, openChangelog } from './changelogs.ts';
import type { Config } from './config.ts';
import { formatFor, placesIn, readVersionFile, type Target, type VersionFile, versionsIn } from './files.ts';
import type { ChangelogFile, Manifest, Package } from './package.ts';

/** Turns files into packages. */

/** A package before its files are read. */
export interface UnreadPackage {
  folder: string;
  targets: Target[];
  isFound: boolean;
  /** Whether its changelog is still to be found. */
  findsChangelog: boolean;
  fragmentsFolder: string | undefined;
  config: Config;
}

export interface PackageReader {
  disk: Disk;
  /** From `--from`. */
  from: string[];
  sets: boolean;
  everywhere: boolean;
  isOpen(path: string): boolean;
}

const NESTED = FORMATS.filter(({ nested }) => nested);

/** The files in a folder that may state its version. With `deep`, also those under src. */
export function findVersionFiles(folder: string, disk: Disk, deep: boolean): Target[] {
  const own = disk.list(folder).files.flatMap((name): Target[] => {
    const format = formatOf(name);
    // A hidden file counts only where a format asks for its dot.
    const isHidden = name.startsWith('.') && name !== '.fenneldoc' && formatOf(`x${name}`) === format;
    return format.found && !isHidden ? [{ path: join(folder, name), found: format.found }] : [];
  });
  const under = (path: string, descends: boolean): Target[] => {
    const { files, folders } = disk.list(join(folder, path));
    const found = files.flatMap((name): Target[] => {
      const format = NESTED.find((nested) => nested.files.test(name) && nested.nested?.test(`${path}/${name}`));
      return format && !name.startsWith('.')
        ? [{ path: join(folder, path, name), found: format === FENNEL ? 'firm' : 'soft' }]
        : [];
    });
    const inner = descends ? folders.filter((name) => !/^(\.|node_modules$|vendor$)/.test(name)) : [];
    return [...found, ...inner.flatMap((name) => under(`${path}/${name}`, true))];
  };
  const bundles = disk.list(folder).folders.filter((name) => name.includes('.', 1));
  return deep
    ? [...own, ...['src', 'fnl'].flatMap((it) => under(it, true)), ...bundles.flatMap((it) => under(it, false))]
    : own;
}

function changelogsIn(
  { folder, targets, findsChangelog }: UnreadPackage,
  { disk, isOpen }: PackageReader,
): Pick<Package, 'changelogs' | 'unread'> {
  const named = targets.filter(({ as }) => as === 'changelog').map(({ path }) => openChangelog(disk.read(path), false));
  const { changelogs = [], unread = [] } = findsChangelog ? findChangelog(folder, disk, isOpen) : {};
  return { changelogs: [...named.filter((it) => !isJustText(it)), ...changelogs], unread };
}

function versionFilesIn(
  draft: UnreadPackage,
  changelogs: readonly ChangelogFile[],
  { disk, isOpen }: PackageReader,
): Promise<VersionFile[]> {
  const logs = new Set(changelogs.map(({ file }) => file.realPath));
  return flatMapInTurn(draft.targets, async (target) => {
    const reading = async (): Promise<VersionFile[]> => {
      // A lock file is read for the manifest that it follows.
      if (logs.has(disk.read(target.path).realPath) || formatFor(target).role === 'lock') return [];
      const versionFile = await readVersionFile(target, disk);
      // An excluded manifest still says which members there are.
      return [target.found && !isOpen(target.path) ? { ...versionFile, candidates: [] } : versionFile];
    };
    if (target.found && !isOpen(target.path)) return reading().catch(() => []);
    return target.found === 'soft' ? ((await reading().catch(disk.passOver)) ?? []) : reading();
  });
}

/** Says which of the files have to agree: not the soft ones, nor a build file that differs from the manifests. */
function firmness(files: readonly VersionFile[]): (it: VersionFile) => boolean {
  const ownVersions = (versionFile: VersionFile): string[] =>
    versionsIn(versionFile.candidates.filter(({ isFirm }) => isFirm !== false || !versionFile.target.found));
  const isBuild = ({ target, format }: VersionFile): boolean => target.found !== undefined && format.role === 'build';
  const isSure = (versionFile: VersionFile): boolean => versionFile.target.found !== 'soft' && !isBuild(versionFile);
  const sure = new Set(files.filter(isSure).flatMap(ownVersions));
  return (versionFile) => {
    const [version = '', other] = ownVersions(versionFile);
    return (
      isSure(versionFile) || (isBuild(versionFile) && (sure.has(version) || (sure.size === 0 && other === undefined)))
    );
  };
}

/** Leaves out the Fennel sources whose versions are not SemVer. */
function withoutOtherVersions(files: readonly VersionFile[], disk: Disk): VersionFile[] {
  return files.filter(({ target, format, candidates, file }) => {
    const versions = versionsIn(candidates);
    if (!target.found || format !== FENNEL || versions.length === 0 || versions.some(isVersion)) return true;
    disk.warn(`${file.path}: says ${versions[0]}, which is not taken for the project's version, so it stays as it is.`);
    return false;
  });
}

/** Reads packages whose files vouch for each other's version. */
export async function readPackages(drafts: readonly UnreadPackage[], reader: PackageReader): Promise<Package[]> {
  const { disk, from, sets, everywhere, isOpen } = reader;
  const parts = await flatMapInTurn(drafts, async (draft) => {
    const { changelogs, unread } = changelogsIn(draft, reader);
    return [
      { draft, changelogs, unread, files: withoutOtherVersions(await versionFilesIn(draft, changelogs, reader), disk) },
    ];
  });
  const all = parts.flatMap(({ files }) => files);
  const isFirm = firmness(all);
  const fromFiles = all
    .filter(isFirm)
    .map(({ candidates }) => versionsIn(candidates))
    .filter((versions) => versions.length === 1);
  const fromChangelogs = parts.flatMap(({ changelogs }) => changelogs.flatMap(({ current }) => current?.version ?? []));
  const known = unique([from, fromFiles.flat(), fromChangelogs].find((versions) => versions.length > 0) ?? []);
  const hasVersion = all.some(({ candidates }) => candidates.length > 0);

  return parts.map(({ draft, changelogs, unread, files }): Package => {
    const taken = new Map<string, Place>();
    const manifests = files.flatMap((versionFile): Manifest[] => {
      const { target, file, reading, candidates, isPlain } = versionFile;
      const ecosystem = ecosystemOf(versionFile);
      // A named member that takes its version from a named workspace is there for its ranges.
      const isFound = target.found !== undefined;
      const isExcused = isFound || (hasVersion && reading.inherits === true);
      // Two declarations are a fault of the file's, which only the user can settle.
      const choice = { known: isPlain ? known : from, isFirm: isFirm(versionFile), sets, everywhere };
      const own = candidates.length === 0 && isExcused ? [] : placesIn(versionFile, choice, disk);
      const pointed = pointersOf(versionFile, disk).filter((place) => isOpen(place.file.realPath));
      const shared = [...withoutOverridden(own, pointed), ...pointed].map((place) => firstAt(place, taken));
      const declarations = shared.filter(({ role }) => role === 'declaration');
      return ecosystem ? [{ file, ecosystem, reading, declarations, references: [], isFound }] : [];
    });
    const { folder, isFound, fragmentsFolder, config } = draft;
    return {
      ...identityOf(manifests, folder, disk),
      folder,
      isFound,
      manifests,
      places: [...taken.values()],
      changelogs,
      unread,
      fragmentsFolder,
      fragments: [],
      hint: '',
      fragmentRemarks: [],
      settings: config.settings,
    };
  });
}

/** What a package's manifests call it, and whether it is published. */
function identityOf(manifests: Manifest[], folder: string, disk: Disk): Pick<Package, 'name' | 'names' | 'isPrivate'> {
  const named = manifests.filter(({ reading }) => reading.name);
  const telling = manifests.filter(({ reading, declarations }) => declarations.length > 0 || reading.inherits);
  const names = named.flatMap(({ reading: { name = '' } }) => [name, name.split('/').at(-1) ?? '']);
  const nicknames = manifests.flatMap(({ file }) => nicknameIn(file) ?? []);
  // The user chose the name of the clone's folder.
  const isTop = folder === (disk.repositoryOf(folder) ?? disk.cwd);
  return {
    name: (named.find((it) => telling.includes(it)) ?? named[0])?.reading.name ?? basename(folder),
    names: unique([...names, ...nicknames, ...(isTop ? titleIn(folder, names, disk) : [basename(folder)])]),
    isPrivate:
      telling.some(({ reading }) => reading.isPrivate) && telling.every(({ reading }) => reading.isPrivate !== false),
  };
}

/** `-Drevision=1.2.0` in maven.config leaves the POM's own 0.0.0 with no say. */
function withoutOverridden(own: Place[], pointed: readonly Place[]): Place[] {
  const winner = pointed.find(({ overrides, role }) => overrides && role === 'declaration');
  const isOverridden = winner && own.some(({ role, version }) => role === 'declaration' && version !== winner.version);
  return isOverridden ? own.filter(({ isFirm, role }) => role === 'follower' && isFirm === false) : own;
}

/** Two manifests may point to one place. */
function firstAt(place: Place, taken: Map<string, Place>): Place {
  const key = `${place.start} ${place.file.realPath}`;
  if (!taken.has(key)) taken.set(key, place);
  return taken.get(key) ?? place;
}

const ecosystemOf = ({ target, ecosystem }: VersionFile) => (target.as ? undefined : ecosystem);

/** A file that the user named stands alone. */
const pointersOf = ({ target, file, ecosystem }: VersionFile, disk: Disk): Place[] =>
  target.found ? (ecosystem?.pointers?.(file, disk) ?? []).map(withOwnNumbers) : [];

/** Where no manifest names the project, its README's title may. */
function titleIn(folder: string, names: readonly string[], disk: Disk): string[] {
  const readme = names.length > 0 ? undefined : disk.list(folder).files.find((name) => /^readme(\.|$)/i.test(name));
  const text = readme && attempt(() => disk.read(join(folder, readme)).text.slice(0, 1000));
  return /^(?:# +|(?=.*\r?\n===))([\w.-]+)\s*$/m.exec(text || '')?.slice(1) ?? [];
}
