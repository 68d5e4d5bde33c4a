import { isCi, isLock, isProse } from '../../ecosystems/paths.ts';
import { unique } from '../../lists.ts';
import { gt } from '../../version/compare.ts';
import { isPrerelease, isRelease, isVersion, withoutBuild } from '../../version/parts.ts';
import { fits, isShort, numbersOf } from '../../version/spellings.ts';
import type { Line, Mark } from '../evidence.ts';
import { declaredName, isOwnName, isTerse } from '../words.ts';

/** The questions that the rules ask of a line and its trail. */

/** All that a rule sees: a line, and the project that it may belong to. */
export interface Facts extends Omit<Line, 'file' | 'start' | 'end' | 'write' | 'pointer'> {
  /** The line as it is, and the paragraph around it. */
  text: string;
  paragraph: string;
  /** The project's version, if a file states it. */
  current: string | undefined;
  /** Its final releases, the highest first. */
  releases: readonly string[];
  /** Matches its name. */
  name: RegExp;
}

type Trail = Pick<Line, 'trail'>;

/** Whether a line held the release's own version. */
export const isOwn = (mark: Mark | undefined): boolean => mark !== undefined && fits(mark.held, mark.release);

/** The trail, as far back as the line was there. */
export function seenOf({ trail }: Trail): Mark[] {
  const end = trail.findIndex(({ held }) => held === undefined);
  return end < 0 ? trail : trail.slice(0, end);
}

/** Whether a line held a release's version at its tag, in place of an earlier release's. */
export function movedAt({ trail, releases }: Pick<Facts, 'trail' | 'releases'>, index: number): boolean {
  const [mark, before] = [trail[index], trail[index + 1]];
  // `1.2` that came only with 1.2.1 was late for 1.2.0.
  const isNew = !fits(before?.held, mark?.release ?? '') && !fits(mark?.held, before?.release ?? '');
  return isOwn(mark) && isNew && releases.some((release) => fits(before?.held, release));
}

/** Whether a commit that moved the declaration brought a line from a version of the project's to the new one. */
export const wasShifted = ({ shifts, releases }: Pick<Facts, 'shifts' | 'releases'>): boolean =>
  shifts.some(
    ({ from, to, before, after }) =>
      before !== after && fits(after, to) && [from, ...releases].some((it) => fits(before, it)),
  );

/** Whether a line holds the last release or the project's version. Where no file states that, it may be ahead. */
export function isUpToDate({ holds, current, releases: [last], form }: Facts): boolean {
  if ([last, current].some((version) => version !== undefined && fits(holds, version))) return true;
  const isAhead = isVersion(holds) && last !== undefined && gt(holds, last);
  return isAhead && (current === undefined || isPrerelease(holds) || form !== 'dotted');
}

/** Whether a line that followed the last release did so only after its tag. */
export const isLate = ({ holds, trail: [last], releases }: Facts): boolean =>
  last !== undefined &&
  fits(holds, last.release) &&
  !isOwn(last) &&
  releases.some((release) => fits(last.held, release));

/** `1.2.3` → `1.2.0` for a minor release, and `1.0.0` for a major one. */
export function floorOf(version: string, level: 'major' | 'minor'): string {
  const [major, minor] = numbersOf(version);
  return `${major}.${level === 'minor' ? minor : 0}.0`;
}

/** `~> 1.2.0` admits the patches, so it moves at the level at which it has, or if it let the last patch go by. */
function isRangeOf(facts: Facts, level: 'major' | 'minor'): boolean {
  const { trail, holds } = facts;
  const moves = trail.filter((_, index) => movedAt(facts, index));
  const patch = seenOf(facts).find(({ release }) => floorOf(release, 'minor') !== release);
  const isKeptUp = isNamed(facts) && seenOf(facts).some(({ held }) => held !== holds);
  const skipsPatches =
    level === 'minor' && isKeptUp && !facts.before.endsWith('^') && patch !== undefined && !isOwn(patch);
  return (
    isRange(facts) &&
    (skipsPatches || (moves.length > 0 && moves.every(({ release }) => floorOf(release, level) === release)))
  );
}

/** Whether a line has held only the releases of a level, and has caught up after skipping others. */
export function followsLevel(facts: Facts, level: 'major' | 'minor'): boolean {
  const seen = seenOf(facts);
  const floors = seen.map(({ release }) => floorOf(release, level));
  const end = seen.findIndex(({ held }, index) => !fits(held, floors[index] ?? ''));
  const skips = floors
    .slice(0, end < 0 ? undefined : end)
    .filter((it, at) => it !== seen[at]?.release && it !== floors[0]);
  // After another habit, one skip may be a slip.
  const isShown = skips.length > Number(end >= 0) || isRangeOf(facts, level);
  return isShown && [floors[0], facts.current].some((it) => fits(facts.holds, it ?? ''));
}

/** Whether a line has held the release before at each tag and still does, as in "To upgrade from 1.1.0". */
const holdsPrevious = (facts: Facts): boolean =>
  facts.holds === facts.releases[1] &&
  seenOf(facts).every(({ held, release }) => {
    const previous = facts.releases[facts.releases.indexOf(release) + 1];
    return previous === undefined || held === previous;
  });

/** How many releases a line has missed, if it is always mended late and so never held one at its own tag. */
function missedLateBy(facts: Facts): number | undefined {
  const { trail, releases, holds, path } = facts;
  const mended = unique(trail.map(({ held }) => held)).filter((held) => releases.includes(held ?? ''));
  const behind = releases.indexOf(holds);
  const isOurs = isBesideName(facts) && !isRange(facts) && !isLock(path);
  return mended.length > 2 && behind > 0 && behind < 3 && isOurs && !holdsPrevious(facts) ? behind : undefined;
}

/** How many releases a line has missed, if it had followed two in turn until then. */
export function missedBy(facts: Facts): number | undefined {
  const late = missedLateBy(facts);
  if (late !== undefined) return late;
  const index = facts.trail.findIndex((mark) => fits(facts.holds, mark.release) && isOwn(mark));
  const own = facts.trail.findIndex((mark, at) => at >= index && !fits(facts.holds, mark.release));
  if (index < 1 || !isOwn(facts.trail[own]) || !movedAt(facts, own - 1)) return undefined;
  // A range still holds, and two numbers or a tool's version in CI match by chance too often.
  const isSure = isNamed(facts) || isOwnDeclaration(facts) || !(isShort(facts.holds) || isCi(facts.path));
  return isSure && !isRange(facts) ? facts.releases.indexOf(facts.trail[index]?.release ?? '') : undefined;
}

const count = (kin: readonly string[] = [], release = ''): number => kin.filter((held) => fits(held, release)).length;

/** Whether the lines that begin like this one kept the release before its own when that joined them. */
export function isRow({ holds, trail, kin, form }: Facts): boolean {
  const own = trail.findIndex(({ release }) => fits(holds, release));
  const before = trail.find(({ release }, index) => index > own && !fits(holds, release));
  // The oldest row has no release before it, but newer ones have joined it.
  if (own > 0 && !before)
    return form === 'dotted' && count(kin, trail[0]?.release) > count(trail[own]?.kin, trail[0]?.release);
  const then = count(before?.kin, before?.release) || count(trail[own]?.kin, before?.release);
  const isNew = !before?.kin?.includes(holds);
  return form === 'dotted' && before !== undefined && isNew && then > 0 && count(kin, before.release) >= then;
}

/** Whether a list has a row for each of the last three releases, and this is the newest. */
export function isNewestRow({ holds, kin, releases, trail }: Facts): boolean {
  // Two numbers match by chance, as in a list of Python's versions, so each has to have come with its release.
  const hasRow = (mark: Mark): boolean => count(isShort(holds) ? mark.kin : kin, mark.release) > 0;
  return fits(holds, releases[0] ?? '') && trail.slice(0, 3).every(hasRow);
}

/** Whether the line names the project or, where it says little, the one above does. */
export const isNamed = ({ text, above, name }: Facts): boolean => name.test(isTerse(text) ? `${above} ${text}` : text);

/** Whether the project's name stands just before the version, as in `lamp@1.2.0` and `lamp = "1.2.0"`. */
export const isBesideName = ({ text, before, above, name }: Facts): boolean =>
  isTerse(text) ? name.test(above) : new RegExp(`${name.source}\\W{0,5}(?:v|version )?$`, 'i').test(before);

/** Whether the version is a requirement's lower bound, as in `^1.2.0` and `~> 1.2`. */
export const isRange = ({ before }: Facts): boolean => /(\^|~[>=]?|>=|\bfrom: ")\s*v?$/.test(before);

const COMMENT = /^\s*(\/\/|#(?!\s*define)|\/?\*|;|--|\.\.)/;
export const isComment = ({ text }: Facts): boolean => COMMENT.test(text);

/** The name under which a line of code declares a version, if it does. */
export function declaredIn(facts: Facts): string | undefined {
  const { path, before, form, name } = facts;
  if (isProse(path) || isComment(facts)) return undefined;
  return declaredName(form === 'named' ? before.replace(/[_.]?(major|minor|patch|micro|tiny)/i, '') : before, name);
}

/** Whether a line of code declares the project's own version. */
export const isOwnDeclaration = (facts: Facts): boolean =>
  facts.form === 'named'
    ? declaredIn(facts) !== undefined || facts.name.test(facts.before)
    : isOwnName(declaredIn(facts) ?? '', facts.name);

/** Whether a line waits for a final release: it is waiting now, or is no declaration and has never held a label. */
export function waits(facts: Facts): boolean {
  const { holds, current, trail, shifts } = facts;
  if (isPrerelease(current))
    return !fits(holds, current ?? '') || (isRelease(holds) && facts.form === 'dotted' && !isOwnDeclaration(facts));
  const held = [holds, ...trail.map((mark) => mark.held), ...shifts.flatMap(({ before, after }) => [before, after])];
  const wasAhead =
    facts.form !== 'dotted' &&
    shifts.some(({ from, before }) => isPrerelease(from) && fits(before, withoutBuild(from)));
  return !isOwnDeclaration(facts) && !wasAhead && !held.some(isPrerelease);
}
