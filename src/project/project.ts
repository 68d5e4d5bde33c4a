import type { Changelog } from '../changelog/model/outline.ts';
import type { Disk } from '../disk/tree.ts';
import type { FileChange } from '../disk/write.ts';
import type { Ecosystem, Place, Reading } from '../ecosystems/ecosystem.ts';
import type { Notice } from '../error.ts';
import type { Hunk } from '../git/log.ts';
import type { Repository } from '../git/repository.ts';
import type { TextFile } from '../text/file.ts';
import type { Mention } from '../version/scan.ts';
import type { PastMove } from './history/moves.ts';
import type { ReleaseTags } from './history/tags.ts';
import type { Settings } from './settings.ts';

/** How to read a file, whatever its name says. */
export type FileKind = 'changelog' | 'fennel' | 'text';

/** Says which files and packages are meant. */
export interface TargetOptions {
  /** Files and project folders. The default is the project in `cwd`. */
  targets?: readonly string[];
  /** The folder that paths are relative to. The default is the process's own. */
  cwd?: string;
  /** A changelog of any name, which takes the place of the one that discovery would find. */
  file?: string;
  as?: FileKind;
  /** The version that is meant, where a file holds several. */
  from?: string;
  /** Also rewrites a source file's other mentions of its version. */
  everywhere?: boolean;
  /** Globs of files that are to stay as they are. */
  exclude?: readonly string[];
  /** Members of a monorepo by name, each to step from its own version. */
  package?: readonly string[];
  /** The root and every public member, to one version. */
  workspaces?: boolean;
  /** Each package that has changed since its own release. */
  all?: boolean;
  /** The tag's name, with `{version}` in it, and perhaps `{name}` for the package's. */
  tagName?: string;
}

export interface ChangelogFile {
  file: TextFile;
  log: Changelog;
  /** The version that it is at, as written. */
  current: Mention | undefined;
  /** Whether discovery found it, so that the run can do without it. */
  isFound: boolean;
}

/** A file that an ecosystem has read. */
export interface Manifest {
  file: TextFile;
  ecosystem: Ecosystem;
  reading: Reading;
  /** Its declarations, in itself or where it points. */
  declarations: Place[];
  isFound: boolean;
}

export interface Package {
  /** As its manifest has it, or else its folder's name. */
  name: string;
  folder: string;
  /** Whether its files were found, and not named or listed. Only then does history add to them. */
  isFound: boolean;
  isPrivate: boolean;
  manifests: Manifest[];
  places: Place[];
  changelogs: ChangelogFile[];
  /** The folder of its fragments, if it has them turned on. */
  fragments: string | undefined;
  settings: Settings;
  /** The version that its declarations agree on. With `--set`, it may not be SemVer. */
  version?: string | undefined;
}

/** Packages that go in step: to one version, under one tag. A package on its own is a group of one. */
export interface Group {
  /** The first names the group. */
  packages: [Package, ...Package[]];
  /** The version that their files state. */
  version: string | undefined;
  /** Whether it is a member that was chosen by its name, or by `--all`. */
  isMember: boolean;
  /** The commits that moved its version, the newest first, as far as they were read. */
  moves: PastMove[];
  /** What its last release's commit changed in a file. */
  lastHunks?: (file: TextFile) => Hunk[];
  /** The folders with changes since its last release, where its siblings' ranges depend on that. */
  changed?: ReadonlySet<string>;
  /** The files that a release makes or renames, such as a rockspec. */
  makeFiles?: (version: string) => FileChange[];
  /** What the user should hear if its version moves. */
  remarks: Notice[];
}

/** What is there. */
export interface Project {
  disk: Disk;
  /** The real folder of the first target. */
  folder: string;
  settings: Settings;
  groups: Group[];
  /** The members of its workspaces, whether or not they are in a group. */
  members: Package[];
  /** Its repository, if git can open one. */
  repository(): Promise<Repository | undefined>;
  tagsOf(group: Group): Promise<ReleaseTags>;
  /** Whether a file may be changed without having been named: it is not excluded, nor outside the repository. */
  isOpen(realPath: string): boolean;
  /** The real paths of the files that were named or listed. */
  named: ReadonlySet<string>;
  /** The repositories that it may write in, and the files that the command line names. */
  bounds: { roots: string[]; named: ReadonlySet<string> };
  /** The user's name for the tags, which wins over the settings. */
  tagName: string | undefined;
  /** Places in files that were not named, which stay as they are. */
  unnamed: Set<Place>;
}

export const placesOf = ({ packages }: Pick<Group, 'packages'>): Place[] => packages.flatMap(({ places }) => places);

export const declarationsOf = (packages: readonly Package[]): Place[] =>
  packages.flatMap(({ places }) => places.filter(({ role }) => role === 'declaration'));

export const changelogsOf = ({ packages }: Pick<Group, 'packages'>): ChangelogFile[] => [
  ...new Map(packages.flatMap(({ changelogs }) => changelogs.map((it) => [it.file, it]))).values(),
];
