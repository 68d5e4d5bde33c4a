import type { FileChange } from '../disk/write.ts';
import type { Notice } from '../error.ts';
import { groupBy } from '../lists.ts';

/** Keeps what a large release prints short. The dry run and the JSON still have every file. */

const MOST_ALIKE = 3;
const MOST_FILES = 20;
// A path, a package's name or a version, which is all that notices of one kind differ in.
const PARTICULARS = /^\S+|"[^"]*"|\S*[\d/@]\S*|(?<=\b(?:on|chose) )\S+/g;

/** Of many notices of one kind, the first stands for them all. */
export function withoutRepeats(notices: readonly Notice[]): Notice[] {
  const kinds = groupBy(notices, ({ level, message }) => level + message.replace(PARTICULARS, ''));
  return [...kinds.values()].flatMap((alike) => {
    const [first, ...others] = alike as [Notice, ...Notice[]];
    if (alike.length <= MOST_ALIKE) return alike;
    // No file that a warning is about goes unnamed.
    const names =
      first.level === 'warning' ? `: ${others.map(({ message }) => message.split(/:? /, 1)[0]).join(', ')}` : '';
    return [{ ...first, message: `${first.message} There are ${others.length} more like this${names}.` }];
  });
}

/** A list of lines, whose end is counted if it is long. */
export function firstLines(lines: readonly string[], noun: string): string[] {
  return lines.length <= MOST_FILES
    ? [...lines]
    : [...lines.slice(0, MOST_FILES - 1), `${lines.length - MOST_FILES + 1} more ${noun}`];
}

// Why a line moves, where that is only what a user expects. The dry run says it.
const USUAL_REASON = " (held each release's version)";

export const linesOnFiles = (files: readonly FileChange[]): string[] =>
  firstLines(
    files.map(({ path, summary }) => `${path}: ${summary?.replace(USUAL_REASON, '')}`),
    'files',
  );
