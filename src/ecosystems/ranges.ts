import satisfies from 'semver/functions/satisfies.js';
import { BumpError, quote } from '../error.ts';
import type { Span } from '../text/edits.ts';
import type { TextFile } from '../text/file.ts';
import { withoutBuild } from '../version/parts.ts';
import { readSpelled } from '../version/spellings.ts';
import type { Move, Place, Range } from './ecosystem.ts';
import { followerAt, SPELLINGS, type Spelling } from './places.ts';

/** Siblings' ranges. Each ecosystem says what one means, and all are rewritten alike. */

export interface Dialect {
  /** Whether a range, as it is written, admits a SemVer version. */
  admits(range: string, version: string): boolean;
  spelling?: Spelling;
}

/** Deno and Helm read ranges as npm does, but Helm may put commas between the bounds. */
export const NPM_RANGES: Dialect = { admits: (range, version) => satisfies(version, range.replaceAll(',', ' ')) };

// `^1.2.0`, `~> 1.2`, `==1.2.*`, `1.3.0rc1` and Maven's `[1.2.0]`.
const ONE_BOUND =
  /^(\s*(?:[=^~[]|[>=~]=|~>)?\s*v?)(\d+(?:\.\d+){0,2})(?:((?:\.[x*]){1,2})|((?![.\d]*\]?\s*$)[\w.+-]+))?(\]?\s*)$/;

function boundOf(text: string) {
  const [, head = '', numbers, wild = '', label = '', tail = ''] = ONE_BOUND.exec(text) ?? [];
  return numbers === undefined ? undefined : { head, numbers, count: numbers.split('.').length, wild, label, tail };
}

/** A range on a version, with the operator and, if it then holds, the precision of `model`: `~1.2` → `~1.3`. */
function respell(model: string, { admits, spelling = SPELLINGS.semver }: Dialect, move: Move): string | undefined {
  const bound = boundOf(model);
  const version = withoutBuild(move.version);
  const spelled = spelling.write(version, move.example);
  if (!bound || spelled === undefined) return undefined;
  const { head, count, wild, tail } = bound;
  const short = head + version.split('.', count).join('.') + wild + tail;
  return count < 3 && admits(short, version) ? short : head + spelled + tail;
}

// `>=1.2.0,<2.0.0`
const TWO_BOUNDS = /^(\s*>=\s*[\w.+-]+)((?:\s*,\s*|\s+)<.*)$/;

/** Moves the lower of two bounds, if the upper one admits the version. */
function respellLower(text: string, dialect: Dialect, move: Move): string | undefined {
  const [, lower, upper = ''] = TWO_BOUNDS.exec(text) ?? [];
  const moved = lower && respell(lower, dialect, move);
  return moved && dialect.admits(moved + upper, withoutBuild(move.version)) ? moved + upper : undefined;
}

export type RangeFacts = Omit<Range, 'named' | 'holds'>;

export function rangeAt(file: TextFile, { start, end }: Span, dialect: Dialect, facts: RangeFacts): Place {
  const text = file.text.slice(start, end);
  const bound = boundOf(text);
  const range: Range = {
    ...facts,
    named: bound && readSpelled(bound.numbers + '.0'.repeat(3 - bound.count) + bound.label),
    holds: (version) => dialect.admits(text, version),
  };
  const spell = (move: Move): string => {
    const next =
      respell(move.formerRange ?? text, dialect, move) ??
      respell(text, dialect, move) ??
      respellLower(text, dialect, move);
    if (next !== undefined || range.holds(move.version)) return next ?? text;
    throw new BumpError('unsupported', `the requirement ${quote(text)} would shut out ${move.version}. Widen it.`);
  };
  return { file, start, end, role: 'range', why: "sibling's range", range, spell };
}

/** A lock file that has a digest of the version, which only its own tool can fix. */
export function staleLockAt(lock: TextFile, command: string): Place {
  return followerAt(lock, { start: 0, end: 0 }, 'lock file with a digest', ({ version, previous }) => {
    if (version === previous) return '';
    throw new BumpError('unsupported', `has a digest of the old version. Fix it with \`${command}\`.`);
  });
}
