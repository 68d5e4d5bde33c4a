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

/** What a project is opened for, beside those. */
export interface ProjectRequest extends TargetOptions {
  /** Whether the version is to be set, so that the files need not agree on it, nor need it be SemVer. */
  setsVersion?: boolean;
  /** Whether it is only looked over, so that the files need not agree, and a package or a root need have no version. */
  isReadOnly?: boolean;
  /** Whether only its changelog is wanted, so that it need have no version at all. */
  needsNoVersion?: boolean;
  /** Whether its version files are passed over, so that one that cannot be read does not keep anyone from the changelog. */
  skipsVersionFiles?: boolean;
  /** Whether the commits since the last release are wanted. */
  wantsChanges?: boolean;
  /** Whether they are wanted if `.bump.json` has `fromCommits`. */
  mayWantChanges?: boolean;
  /** Whether all that a release would learn is wanted, though none is made. */
  wantsHabits?: boolean;
  /** Whether the run commits, or tags too, so that a bump that was made before it matters. */
  commit?: boolean;
  tag?: boolean;
}

export const choosesPackages = ({ all, package: names = [] }: TargetOptions): boolean =>
  all === true || names.length > 0;
