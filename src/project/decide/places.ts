import { formatDate } from '../../changelog/style/date-format.ts';
import type { Move, Place } from '../../ecosystems/ecosystem.ts';
import { holdsOnlyNumbers } from '../../ecosystems/paths.ts';
import { followerAt } from '../../ecosystems/places.ts';
import { BumpError } from '../../error.ts';
import { slice } from '../../text/edits.ts';
import { paragraphAround } from '../../text/lines.ts';
import { isRelease, isVersion, withoutBuild } from '../../version/parts.ts';
import { isShort, shorten, spellLike } from '../../version/spellings.ts';
import type { Line } from '../evidence.ts';
import { dateFormatOf } from './dates.ts';
import { rowPlaceOf } from './rows.ts';
import { type Rule, ruleFor, UNKNOWN } from './rules.ts';
import { type Facts, floorOf, isOwn, isOwnDeclaration, waits } from './trail.ts';

/** Turns a line and its rule into a place, which knows its text for the next version. */

export type Context = Pick<Facts, 'current' | 'releases' | 'name'> & {
  /** Whether the project writes 1.2 for 1.2.0. */
  isShort: boolean;
};

export interface Judged {
  line: Line;
  facts: Facts;
  rule: Rule;
}

export function judge(line: Line, context: Context): Judged {
  const { file, start, before, after } = line;
  const facts = {
    ...line,
    ...context,
    text: before + slice(file.text, line) + after,
    paragraph: paragraphAround(file.text, start),
  };
  return { line, facts, rule: ruleFor(facts) };
}

/** Judges lines. Where one mention moves, so does a copy on its line that is new there, or was held back as reworded. */
export function judgeAll(lines: readonly Line[], context: Context): Judged[] {
  const judged = lines.map((line) => judge(line, context));
  const keyOf = ({ line }: Judged): string => `${line.start - line.before.length} ${line.holds} ${line.path}`;
  const moving = new Map(judged.filter(({ rule }) => rule.effect === 'moves').map((it) => [keyOf(it), it.rule]));
  const isCopy = ({ rule, line }: Judged): boolean =>
    rule.name === 'reworded' || (rule === UNKNOWN && line.trail[0]?.held === undefined);
  return judged.map((it) => (isCopy(it) ? { ...it, rule: moving.get(keyOf(it)) ?? it.rule } : it));
}

/** Whether a line has two numbers for a minor release, and three for a patch. */
export function dropsZero({ holds, trail }: Pick<Line, 'holds' | 'trail'>): boolean {
  const minor = trail.find(({ release, held }) => release.endsWith('.0') && held !== undefined);
  const isSeries = trail.some(({ release, held = '' }) => isShort(held) && !release.endsWith('.0'));
  return (
    !isSeries && isShort(minor?.held ?? '') && [holds, ...trail.filter(isOwn).map(({ held }) => held)].some(isVersion)
  );
}

/** A version as a dotted line spells it. */
function spellDotted({ line, facts }: Judged, version: string, move: Move, context: Context): string {
  const written = slice(line.file.text, line);
  const hasSeenPatch = line.trail.some(({ release, held }) => held !== undefined && !release.endsWith('.0'));
  const mayGrow = dropsZero(line) || (isShort(written) && context.isShort && !hasSeenPatch && isOwnDeclaration(facts));
  if (isShort(written) && !mayGrow) return version.split('.', 2).join('.');
  const own = written.includes('+') ? version : withoutBuild(version);
  const text =
    line.pointer && !isShort(written)
      ? line.pointer.spell({ ...move, version })
      : spellLike(own, isRelease(written) ? move.example : written);
  return mayGrow && !move.isExact ? shorten(text) : text;
}

function spellerOf(judged: Judged, context: Context): Place['spell'] {
  const { line, facts, rule } = judged;
  const old = slice(line.file.text, line);
  const { effect } = rule;
  if (effect === 'counts')
    return ({ version, previous, development }) =>
      development || version === previous ? old : String(Number(old) + 1).padStart(old.length, '0');
  if (effect === 'dates')
    return ({ version, previous, day }) => {
      const format = dateFormatOf(line);
      if (!isRelease(version) || version === previous) return old;
      if (format) return formatDate(day, format);
      throw new BumpError(
        'ambiguous-date',
        `the date ${old} may have the day or the month first, so it stays as it is.`,
      );
    };
  const isPatient = effect !== 'moves' || waits(facts) || takesNoLabel(line);
  return (move) => {
    if (isPatient && !isRelease(move.version)) return old;
    const version = effect === 'minor' || effect === 'major' ? floorOf(move.version, effect) : move.version;
    return line.form === 'dotted' ? spellDotted(judged, version, move, context) : line.write(version);
  };
}

export const takesNoLabel = ({ file, path, start, form }: Line): boolean =>
  form === 'dotted' && holdsOnlyNumbers(path, file.text, start);

export function placeOf(judged: Judged, context: Context): Place | undefined {
  const { line, rule } = judged;
  if (rule.effect === 'stays' || line.isAbsent) return undefined;
  const place =
    rule.effect === 'row' ? rowPlaceOf(judged.line, judged.facts) : { ...line, spell: spellerOf(judged, context) };
  const version = /counts|dates|row/.test(rule.effect) ? undefined : line.holds;
  return place && { ...followerAt(line.file, place, rule.says, place.spell), version, isLearned: true };
}
