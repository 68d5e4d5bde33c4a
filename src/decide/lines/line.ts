import type { Place } from '../../ecosystems/ecosystem.ts';
import type { Span } from '../../text/edits.ts';
import type { TextFile } from '../../text/file.ts';

/** A line that holds one of the project's versions, and what it has held. */

/**
 * How a line writes the version: `1.2.0`, `1, 2, 0`, `10200`, or as one of three `named` parts such as `MINOR 2`. A `part`
 * is such a number on its own. A counter and a date only go with the version.
 */
export type Form = 'dotted' | 'separated' | 'packed' | 'named' | 'part' | 'counter' | 'date';

/** What a line held at a release. Nothing is `held` where it was not there. */
export interface TrailEntry {
  release: string;
  held?: string | undefined;
  /** The whole line then. */
  text?: string | undefined;
  /** What all lines that begin like it held then. */
  alike?: string[];
  day?: string;
}

/** A commit that moved the declaration `from` one version `to` another, and what a line held `before` and `after` it. */
export interface LineAtMove {
  from: string;
  to: string;
  before: string | undefined;
  after: string | undefined;
}

export interface Line extends Span {
  file: TextFile;
  /** From the repository's root. */
  path: string;
  /** The text on the line around the span, and the line above. */
  before: string;
  after: string;
  above: string;
  form: Form;
  /** What it stands for now: a version, a series such as `1.2`, or the text of a part, a counter or a date. */
  holds: string;
  /** Its text for another version. */
  write(version: string): string;
  /** At each of the last releases, the newest first. */
  trail: TrailEntry[];
  atMoves: LineAtMove[];
  /** What all lines that begin like it hold now. */
  alike: string[];
  /** The place that an ecosystem points to here. */
  pointer?: Place | undefined;
  /** Whether its file's ecosystem takes it for a dependency's version. */
  isForeign?: boolean;
  /** Whether a checksum in its file changed with the last release. */
  hasNewChecksum?: boolean;
  /** Whether its file is a page that says that a program made it. */
  isGenerated?: boolean;
  /** Whether its file is outside a sparse checkout. */
  isAbsent?: boolean;
}
