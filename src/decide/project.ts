import type { Change } from '../commits/change.ts';
import { changelogsOf, declarationsOf, type Selection, type Surroundings } from '../discover/package.ts';
import type { Range } from '../ecosystems/ecosystem.ts';
import type { BumpError, Notice } from '../error.ts';
import type { Repository } from '../git/repository.ts';
import type { TextFile } from '../text/file.ts';
import type { Evidence, VersionedFile } from './evidence.ts';
import type { Line } from './lines/line.ts';
import type { Verdict } from './lines/places.ts';
import type { Subjects } from './subjects.ts';
import type { Timeline } from './timeline.ts';

/** What deciding gives: packages in groups, with their versions, places and histories. */

/** A notice that may be only for some next versions. */
export interface ReleaseNotice extends Notice {
  isFor?(version: string): boolean;
}

/** What a sibling's range said at the last final release, and whether that release had moved it. */
export interface RangeTrail {
  text: string;
  wasMoved: boolean;
}

/** What the evidence shows of one group's past. Lists have the newest first. */
export interface History extends Pick<Timeline, 'tags' | 'moves' | 'releases'> {
  lines: Line[];
  subjects: Subjects;
  versionedFiles: VersionedFile[];
  ranges: Map<Range, RangeTrail>;
  /** The real paths of the files that had, at the last release, the line that one of their places asks for. */
  precedents: Set<string>;
  /** Each changelog's text at the last two releases. */
  logs: Map<TextFile, (string | undefined)[]>;
  /** The folders that have changed since the last release, if that is known. */
  changed: ReadonlySet<string> | undefined;
  /** All commits since then, or why they are not known. */
  changes: Change[] | BumpError;
}

/** Packages that go in step: to one version, under one tag. A package on its own is a group of one. */
export interface Group extends Selection {
  /** The version that their files state. */
  version: string | undefined;
  /** Its calendar scheme, if it has one. */
  scheme: string | undefined;
  history: History;
  /** Its own commits since its last release, the newest first, if they were asked for. */
  changes: Change[];
  /** What the user should hear of its declarations and changelogs. */
  remarks: ReleaseNotice[];
  /** And of the other lines, if its version moves. */
  leftovers: ReleaseNotice[];
  /** What the rules make of each line that does not simply move as its ecosystem says. */
  verdicts: Verdict[];
}

export interface Project extends Surroundings {
  groups: Group[];
  head: Pick<Repository, 'head' | 'branch' | 'defaultBranch'> | undefined;
  /** The root of its repository, or why git cannot open it. */
  repository: string | BumpError | undefined;
  /** The warning that history is not read at all, which is among the notices too. */
  unreadHistory: Notice | undefined;
  /** Warnings on what history could not show. */
  gaps: Notice[];
  evidence: Evidence;
}

/** Whether no file states a group's version, so that its release is no more than a tag. */
export const hasOnlyTags = (group: Group): boolean =>
  declarationsOf(group.packages).length + changelogsOf(group).length === 0;
