import type { Place, Range } from '../ecosystems/ecosystem.ts';
import type { BumpError } from '../error.ts';
import type { Repository, Tag } from '../git/repository.ts';
import type { Change } from '../git/since.ts';
import type { Span } from '../text/edits.ts';
import type { TextFile } from '../text/file.ts';

/** What git shows, as plain data. Lists of releases have the newest first. */

/** A group's own tags, among all that the repository has. */
export interface ReleaseTags {
  /** Their name, with `{version}` in it. */
  template: string;
  /** By version, the highest first. */
  all: Map<string, Tag>;
  /** The versions that were released on this line of history. */
  shipped: string[];
  /** Whether the repository's newest tag is one of them. */
  isNewest: boolean;
  /** How the tags spell a version: after a pre-release such as `1.2.0rc1`, as `1_2_0`, or as `1.2` for 1.2.0. */
  spelling: { example?: string | undefined; hasUnderscores?: boolean; isShort?: boolean };
}

/** A commit that moved the version. One that is not committed yet has the id ''. */
export interface PastMove {
  id: string;
  parent: string | undefined;
  day: string;
  subject: string;
  /** As SemVer where they can be. There is no `from` where the declaration was new. */
  from: string | undefined;
  to: string;
  /** The two as they were written. */
  written: { from: string | undefined; to: string };
}

/** A final release, and the commit that has its files. */
export interface Stop {
  release: string;
  commit: string;
  day: string;
}

/** How a line writes the version: `1.2.0`, `1, 2, 0`, `10200`, `MINOR 2`. A counter and a date only go with it. */
export type Form = 'dotted' | 'separated' | 'packed' | 'named' | 'counter' | 'date';

/** What a line held at a release. Nothing is `held` where it was not there. */
export interface Mark {
  release: string;
  held?: string | undefined;
  /** The whole line then. */
  text?: string | undefined;
  /** What all lines that begin like it held then. */
  kin?: string[];
  day?: string;
}

/** A line of today's files that holds one of the project's versions, with its trail. */
export interface Line extends Span {
  file: TextFile;
  /** From the repository's root. */
  path: string;
  /** The text on the line around the span, and the line above. */
  before: string;
  after: string;
  above: string;
  form: Form;
  /** What it stands for now: a version, a series such as `1.2`, or a counter's or a date's text. */
  holds: string;
  /** Its text for another version. */
  write(version: string): string;
  trail: Mark[];
  /** What it held just before and after each of the last commits that moved the declaration. */
  shifts: { from: string; to: string; before: string | undefined; after: string | undefined }[];
  /** What all lines that begin like it hold now. */
  kin: string[];
  /** The place that an ecosystem points to here. */
  pointer?: Place | undefined;
  /** Whether its file's ecosystem takes it for a dependency's version. */
  isForeign?: boolean;
  /** Whether a checksum in its file changed with the last release. */
  hasNewChecksum?: boolean;
  /** Whether its file is outside a sparse checkout. */
  isAbsent?: boolean;
}

/** A file that has the last release's version in its name. */
export interface Copy {
  file: TextFile;
  mode: number | undefined;
  release: string;
  /** The names in its folder. */
  siblings: string[];
  /** The file of an earlier release that it was made from. */
  forerunner?: { release: string; text: string; isRenamed: boolean } | undefined;
}

/** One group's history. */
export interface Past {
  tags: ReleaseTags;
  moves: PastMove[];
  /** Its final releases, as far as they are known. */
  releases: string[];
  lines: Line[];
  copies: Copy[];
  /** What each sibling's range said at the last final release, and whether that release had moved it. */
  ranges: Map<Range, { text: string; wasMoved: boolean }>;
  /** The places that expect a line of the last release's as their precedent, and have it. */
  precedents: Set<string>;
  /** Each changelog's text at the last two releases. */
  logs: Map<TextFile, (string | undefined)[]>;
  /** The folders that have changed since the last release, if that is known. */
  changed: ReadonlySet<string> | undefined;
  /** The commits since then, or why they are not known. */
  changes: Change[] | BumpError;
}

/** Where the repository stands. */
export type Head = Pick<Repository, 'head' | 'branch' | 'defaultBranch'>;

export interface Evidence {
  head?: Head | undefined;
  /** The repository's root, or why git cannot open it. */
  repository: string | BumpError | undefined;
  /** One for each seed. */
  pasts: Past[];
  /** Where a package's folder was at earlier releases, by where it is now. Both are relative to the root. */
  formerFolders: Map<string, string[]>;
  /** What could not be looked at, as warnings. */
  gaps: string[];
}
