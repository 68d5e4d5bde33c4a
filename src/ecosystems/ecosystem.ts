import type { Span } from '../text/edits.ts';
import type { TextFile } from '../text/file.ts';

/** Where a package is going. */
export interface Move {
  /** `null` before a first release. */
  previous: string | null;
  version: string;
  development: boolean;
  /** The release date. */
  day: Date;
  /** The name of the release's tag, whether or not this run makes it. */
  tag: string;
  /** Whether that name is more than a guess: the run makes the tag, or earlier releases have one. */
  isTagSure: boolean;
  /** One of the project's past pre-releases, if it spells them in a way of its own. */
  example: string | undefined;
  /** Whether `--set` named the version, so that it keeps its three numbers. */
  isExact: boolean;
  /** What a range said at the last final release, if a pre-release has narrowed it since. */
  formerRange?: string | undefined;
  /** What another place of this package comes to hold, for a lock file that repeats it. */
  textOf(place: Place): string;
}

/** What a sibling asks of a package. */
export interface Range {
  /** The sibling's folder. */
  owner: string;
  kind: 'normal' | 'development' | 'peer';
  /** The folders of the packages that need it at run time, where they inherit it from its owner. */
  heirs?: string[] | undefined;
  /** Whether it can only mean the sibling. Any other that does not hold means a published release. */
  isLocal: boolean;
  /** The version that it names, if it has one bound. */
  named: string | undefined;
  /** Whether it follows a habit of earlier releases only once its owner is due for a release too, as with changesets. */
  waitsForOwner?: boolean;
  /** Whether a pending changeset names its owner. With none pending, an owner that has changed is due. */
  isOwnerDue?: boolean | undefined;
  /** `published` is the version that it was last published with, from which `workspace:^` takes its number. */
  holds(version: string, published?: string | null): boolean;
}

/** A range in a file that holds a package's version. */
export interface Place extends Span {
  file: TextFile;
  /**
   * - `declaration`: states the version.
   * - `lock`: repeats it in a lock file.
   * - `range`: a sibling's dependency on the package.
   * - `follower`: moves along and has no say. One with a `version` does so only if that is the package's.
   */
  role: 'declaration' | 'lock' | 'range' | 'follower';
  /** The SemVer version that it stands for, or else its text. */
  version?: string | undefined;
  /** Why it is a place, as in "lock entry". */
  why: string;
  /** A firm place that disagrees or cannot move stops the run. Any other is left alone, with a warning. */
  isFirm?: boolean;
  /** It moves only if its file had a line like this at the last release. */
  precedent?: RegExp;
  /** Whether a manifest in another file names it, as a gemspec names its version.rb. */
  isPointedTo?: boolean;
  /** Whether it is the version that a build uses, whatever the manifest that points to it says. */
  overrides?: boolean;
  /** Whether it is just a version in a text that no ecosystem reads. */
  isPlainText?: boolean;
  /** Whether history showed it. */
  isLearned?: boolean;
  /** Other mentions of the version in its file, which stay unless they are places too. */
  mentions?: Span[];
  range?: Range;
  /** Its text after the move. Throws if it cannot hold the version. */
  spell(move: Move): string;
}

/** The prefix that a package's tags must have, and which tags with it are the package's own. */
export interface TagRule {
  prefix: string;
  owns(name: string, version: string): boolean;
}

/** What one file says by itself. */
export interface Reading {
  places: Place[];
  /** Ranges in which a version is a dependency's. */
  foreign?: Span[];
  /** Where a declaration stands that is not understood. */
  unclear?: number;
  name?: string | undefined;
  isPrivate?: boolean;
  /** Whether it takes its version from a workspace. */
  inherits?: boolean;
  /** Whether the build metadata of its version is an app's build number, which outlasts a release. */
  keepsBuild?: boolean;
  /** Whether its version has the say over a private manifest's. */
  leads?: boolean;
  /** Its ecosystem's own label for a version in development. */
  developmentLabel?: string;
  /** What stands between a member's name and its version in a tag, if not `-v`. */
  tagJoint?: string;
  /** Where the ecosystem rules the tags of a package in this folder. */
  tags?(folder: string): TagRule;
  /** The names of its dependencies. */
  needs?: string[];
  /** The scripts that the ecosystem's own tool would run on a bump. */
  scripts?: { name: string; command: string }[];
  /** Why the package cannot make this move, if it cannot. */
  objection?(move: Move): string | undefined;
}

/** A package of a workspace. */
export interface Member {
  folder: string;
  /**
   * Whether the workspace's configuration has it go in step with the root: always, if it is at the root's version, or
   * as in lerna, which passes over a member that has not changed.
   */
  inStep?: boolean | 'if equal' | 'if changed';
  /** Whether the workspace's configuration keeps it from being published. */
  isPrivate?: boolean | undefined;
}

/** The disk, for reading only. Paths are absolute. */
export interface Tree {
  read(path: string): TextFile;
  /** A path as it is shown to the user. */
  show(path: string): string;
  /** Whether there is a file. */
  has(path: string): boolean;
  /** The names in a folder, in order. One that is not there is empty. */
  list(folder: string): { files: string[]; folders: string[] };
  /** A folder and those above it, up to the root of its repository or of the disk. */
  above(folder: string): readonly string[];
  /** The root of the repository that holds a folder, or else the folder. */
  topOf(folder: string): string;
  /** Whether a path is in the repository of a package's folder or, with none, in that folder or the working one. */
  sees(folder: string, path: string): boolean;
  /** The folders that match these globs and hold a file of this name. One outside the repository is left out. */
  members(root: string, globs: readonly string[], name: string): Promise<string[]>;
  /** Turns a failure into a warning, for files that the run can do without. */
  tolerate<T>(work: () => T[]): T[];
}

/** An ecosystem answers three questions of a file: where is its version, which packages are here, and who names it. */
export interface Ecosystem {
  read(file: TextFile): Reading;
  /** The places in other files that a manifest points to. */
  pointers?(file: TextFile, tree: Tree): Place[];
  /** For a lock file: the version of its one local package, where no manifest says which that is. */
  soleEntry?(lock: TextFile): Place[];
  members?(file: TextFile, tree: Tree): Promise<Member[]>;
  /** Lock entries and siblings' ranges. It asks `opens` before it reads a lock file. */
  references?(file: TextFile, tree: Tree, opens: (path: string) => boolean): Promise<Place[]>;
}
