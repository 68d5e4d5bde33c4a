import type { Log } from '../commits/change.ts';
import type { Commit, Diff } from '../commits/patch.ts';
import type { Trees } from '../commits/trees.ts';
import { BumpError, type ErrorCode } from '../error.ts';
import type { Repository } from '../git/repository.ts';
import type { TextFile } from '../text/file.ts';

/** What git and the disk show, as plain data that survives `JSON.stringify`. Paths are relative to the repository's root. */

/** An error, without its class. */
export interface Failure {
  code: ErrorCode;
  message: string;
}

/** The commits that changed a line like that of a declaration, the newest first. */
export interface DeclarationLog {
  commits: Commit[];
  /** Where those do not explain every version: HEAD's main line with its merges' own edits, and the uncommitted edits. */
  mainLine?: Commit[];
  uncommitted?: Diff[];
  /** Where a declaration seems to be new in its file: that file's commits across its renames. */
  renamed?: { path: string; commits: Commit[] }[];
}

/** A tracked file that may hold a version, as it is today. */
export interface TrackedFile {
  path: string;
  file: TextFile;
  /** Whether it is outside a sparse checkout, so that its text is HEAD's. */
  isAbsent: boolean;
}

/** A file that has the last release's version in its name, such as `lamp-1.2.0-1.rockspec`. */
export interface VersionedFile {
  file: TextFile;
  mode?: number | undefined;
  release: string;
  /** The names in its folder. */
  siblings: string[];
  /** The same file for an earlier release. */
  forerunner?: { release: string; text: string; isRenamed: boolean } | undefined;
}

export interface Uncommitted {
  /** The tracked files that differ from HEAD, and the diffs of those that are small. */
  paths: string[];
  diffs: Diff[];
  untracked: string[];
}

/** A part that is absent was not asked for, or git could not give it. */
export interface Evidence {
  repository?: Repository | undefined;
  /** Why git cannot open the repository. */
  failure?: Failure | undefined;
  declarationLog?: DeclarationLog;
  /** Whether git lacks some of the old files that the log or the trees need. */
  lacksOldFiles?: boolean;
  /** What the files were at the last releases, with the texts of their blobs. */
  trees?: Trees;
  blobs?: Record<string, string>;
  files?: TrackedFile[];
  /** The files that hold a version, and are too large to be read. */
  oversized?: string[];
  versionedFiles?: VersionedFile[];
  /** The commits that added or removed an untagged version, in its declaration or as a changelog's heading. */
  arrivals?: Commit[];
  /** The commits that lead up to the last tags, for their subjects. */
  behindTags?: Commit[];
  /** The commits since the last releases. */
  log?: Log;
  logFailure?: Failure;
  uncommitted?: Uncommitted;
}

export const errorOf = ({ code, message }: Failure): BumpError => new BumpError(code, message);
