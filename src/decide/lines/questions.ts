import { isCi, isLock, isProse } from '../../ecosystems/paths.ts';
import { memoize, unique } from '../../lists.ts';
import { gt } from '../../version/compare.ts';
import { hasDevelopmentLabel, isPrerelease, isRelease, isVersion } from '../../version/parts.ts';
import { hasNumbersOf, isShort, numbersOf } from '../../version/spellings.ts';
import type { Level } from '../../version/steps.ts';
import type { Line, TrailEntry } from './line.ts';
import { declaredName, isOwnName, isTerse } from './words.ts';

/** The questions that the rules ask of a line and its trail. */

/** What the rules know of the project that a line may belong to. */
export interface ProjectFacts {
  /** Its version, if a file states it. */
  current: string | undefined;
  /** Its final releases, the highest first. */
  releases: readonly string[];
  /** Matches its name. */
  name: RegExp;
  /** Whether it writes 1.2 for 1.2.0. */
  writesTwoNumbers: boolean;
}

/** All that a rule sees. */
export interface LineFacts extends Omit<Line, 'file' | 'start' | 'end' | 'pointer'>, ProjectFacts {
  /** The line as it is, and the paragraph around it. */
  text: string;
  paragraph: string;
  /** Whether it has been taken for the project's declaration, whatever its words. */
  isDeclaration?: boolean;
  /** Whether its file's ecosystem reads it as that file's version. */
  isInManifest?: boolean;
  /** Whether another mention of the same version moves: on the same line, or after the same words. */
  isBesideMoving?: boolean;
  isLikeMoving?: boolean;
}

type SkippingLevel = Exclude<Level, 'patch'>;

// The `^` of `^1.2.0`, `~> ` of `~> 1.2`, and Swift's `from: "`.
const LOWER_BOUND = /(\^|~[>=]?|>=|\bfrom: ")\s*v?$/;
const COMMENT = /^\s*(\/\/|#(?!\s*define)|\/?\*|;|--|\.\.)/;
// The `_MINOR` of `LAMP_VERSION_MINOR`.
const PART_NAME = /[_.]?(major|minor|patch|micro|tiny)/i;

export const withoutPartName = (text: string): string => text.replace(PART_NAME, '');

/** Whether a line held the release's own version at its tag. */
export const heldOwnRelease = (entry: TrailEntry | undefined): boolean =>
  entry !== undefined && hasNumbersOf(entry.held, entry.release);

const isSomeRelease = (held: string | undefined, releases: readonly string[]): boolean =>
  releases.some((release) => hasNumbersOf(held, release));

/** The trail, as far back as the line was there. */
export function trailSinceAdded({ trail }: Pick<Line, 'trail'>): TrailEntry[] {
  const end = trail.findIndex(({ held }) => held === undefined);
  return end < 0 ? trail : trail.slice(0, end);
}

const countOf = (held: string | undefined, { alike = [] }: TrailEntry): number =>
  alike.filter((other) => other === held).length;

/** Whether a line held a release's version at its tag, in place of an earlier release's. 0 is the last release. */
export function movedAt({ trail, releases }: Pick<LineFacts, 'trail' | 'releases'>, index: number): boolean {
  const [entry, before] = [trail[index], trail[index + 1]];
  if (!entry || !before || !heldOwnRelease(entry)) return false;
  // `1.2` that came only with 1.2.1 was late for 1.2.0.
  const isNew = !hasNumbersOf(before.held, entry.release) && !hasNumbersOf(entry.held, before.release);
  // If all lines like it that held the old version still do, it was added beside them.
  const wasAdded = countOf(before.held, before) > 0 && countOf(before.held, entry) >= countOf(before.held, before);
  return isNew && !wasAdded && isSomeRelease(before.held, releases);
}

/** Whether a commit that moved the declaration brought a line from a version of the project's to the new one. */
export const movedWithDeclaration = ({ atMoves, releases }: Pick<LineFacts, 'atMoves' | 'releases'>): boolean =>
  atMoves.some(
    ({ from, to, before, after }) =>
      before !== after && hasNumbersOf(after, to) && isSomeRelease(before, [from, ...releases]),
  );

/** Whether a line holds the last release or the project's version. Where no file states that, it may be ahead. */
export function isUpToDate({ holds, current, releases: [last], form }: LineFacts): boolean {
  if (hasNumbersOf(holds, last ?? '') || hasNumbersOf(holds, current ?? '')) return true;
  const isAhead = isVersion(holds) && last !== undefined && gt(holds, last);
  return isAhead && (current === undefined || isPrerelease(holds) || form !== 'dotted');
}

/** Whether a line got the last release only after its tag. */
export const caughtUpLate = ({ holds, trail: [last], releases }: LineFacts): boolean =>
  last !== undefined &&
  hasNumbersOf(holds, last.release) &&
  !heldOwnRelease(last) &&
  isSomeRelease(last.held, releases);

/** Whether a line that once held a release has gone ahead of the last one, to a version in development. */
export const wentAheadLate = ({ holds, trail, releases: [last = ''] }: LineFacts): boolean =>
  isVersion(holds) && hasDevelopmentLabel(holds) && trail.some(heldOwnRelease) && gt(holds, last);

/** `1.2.3` → `1.2.0` for the minor level, and `1.0.0` for the major one. */
export function firstOfLevel(version: string, level: SkippingLevel): string {
  const [major, minor] = numbersOf(version);
  return `${major}.${level === 'minor' ? minor : 0}.0`;
}

/** `lamp ~> 1.2.0` admits the patches, so it moves at the level at which it has, or if it let the last patch go by. */
function isRangeOfLevel(facts: LineFacts, level: SkippingLevel): boolean {
  const { trail, holds, before } = facts;
  if (!isRange(facts)) return false;
  const isOfLevel = ({ release }: TrailEntry): boolean => firstOfLevel(release, level) === release;
  const moves = trail.filter((_, index) => movedAt(facts, index));
  const lastPatch = trailSinceAdded(facts).find((entry) => !isOfLevel(entry));
  // Until a patch has gone by, nothing shows that a range of three numbers skips them.
  const isUntried = level === 'minor' && lastPatch === undefined && !isShort(holds);
  if (moves.length > 0 && moves.every(isOfLevel)) return !isUntried;
  const isKeptUp = namesProject(facts) && trailSinceAdded(facts).some(({ held }) => held !== holds);
  return (
    level === 'minor' && isKeptUp && !before.endsWith('^') && lastPatch !== undefined && !heldOwnRelease(lastPatch)
  );
}

/** Whether a line has held only the releases of a level: 1.1.0 at v1.1.0 and at v1.1.1, and then 1.2.0 at v1.2.0. */
export function followsLevel(facts: LineFacts, level: SkippingLevel): boolean {
  const trail = trailSinceAdded(facts);
  const expected = ({ release }: TrailEntry): string => firstOfLevel(release, level);
  const latest = trail[0] && expected(trail[0]);
  if (!hasNumbersOf(facts.holds, latest ?? '') && !hasNumbersOf(facts.holds, facts.current ?? '')) return false;
  const end = trail.findIndex((entry) => !hasNumbersOf(entry.held, expected(entry)));
  const hadAnotherHabit = end >= 0;
  // A skip shows the habit only if the line has caught up since.
  const skips = (hadAnotherHabit ? trail.slice(0, end) : trail).filter(
    (entry) => ![entry.release, latest].includes(expected(entry)),
  );
  // A line that once moved with every release may just have been forgotten once, so it must skip twice.
  const skipsNeeded = hadAnotherHabit ? 2 : 1;
  return skips.length >= skipsNeeded || isRangeOfLevel(facts, level);
}

/** Whether a line has held the release before at each tag and still does, as in "To upgrade from 1.1.0". */
function holdsPrevious(facts: LineFacts): boolean {
  const { holds, releases } = facts;
  const heldPrevious = ({ held, release }: TrailEntry): boolean =>
    held === (releases[releases.indexOf(release) + 1] ?? held);
  return holds === releases[1] && trailSinceAdded(facts).every(heldPrevious);
}

/** How many releases a line has missed, if it is always updated late and so never held one at its own tag. */
function missedByLateLine(facts: LineFacts): number | undefined {
  const { trail, releases, holds, path } = facts;
  const everHeld = unique(trail.map(({ held = '' }) => held)).filter((held) => releases.includes(held));
  const missed = releases.indexOf(holds);
  const isOurs = isBesideName(facts) && !isRange(facts) && !isLock(path);
  return everHeld.length > 2 && (missed === 1 || missed === 2) && isOurs && !holdsPrevious(facts) ? missed : undefined;
}

/** How many releases a line has missed, if it had followed two in turn until then. */
export function releasesMissed(facts: LineFacts): number | undefined {
  const { trail, holds, releases, path } = facts;
  const late = missedByLateLine(facts);
  if (late !== undefined) return late;
  const isOfHeld = ({ release }: TrailEntry): boolean => hasNumbersOf(holds, release);
  const lastKeptUp = trail.findIndex((entry) => isOfHeld(entry) && heldOwnRelease(entry));
  // A series such as `1.2` is that of several releases, so the one before them all shows whether it moved.
  const before = trail.findIndex((entry, index) => index > lastKeptUp && !isOfHeld(entry));
  if (lastKeptUp < 1 || !heldOwnRelease(trail[before]) || !movedAt(facts, before - 1)) return undefined;
  // A range still holds, and `swift: 5.1` or a tool's version in CI matches by chance too often.
  const mayBeChance = (isShort(holds) || isCi(path)) && !namesProject(facts) && !isOwnDeclaration(facts);
  return mayBeChance || isRange(facts) ? undefined : releases.indexOf(trail[lastKeptUp]?.release ?? '');
}

/** Whether the line names the project or, where it says little, the one above does. */
export const namesProject = ({ text, above, name }: LineFacts): boolean =>
  name.test(isTerse(text) ? `${above} ${text}` : text);

const besideName = memoize((name: RegExp) => new RegExp(`${name.source}\\W{0,5}(?:v|version )?$`, 'i'));

/** Whether the project's name stands just before the version, as in `lamp@1.2.0` and `lamp = "1.2.0"`. */
export const isBesideName = ({ text, before, above, name }: LineFacts): boolean =>
  isTerse(text) ? name.test(above) : besideName(name).test(before);

export const isRange = ({ before }: LineFacts): boolean => LOWER_BOUND.test(before);

export const isComment = ({ text }: LineFacts): boolean => COMMENT.test(text);

/** The name under which a line of code declares a version, if it does. */
export function declaredIn(facts: LineFacts): string | undefined {
  const { path, before, form, name } = facts;
  if (isProse(path) || isComment(facts)) return undefined;
  return declaredName(form === 'named' ? withoutPartName(before) : before, name);
}

/** Whether a line of code declares the project's own version: `LAMP_VERSION = "1.2.0"`, and not `WICK_VERSION`. */
export function isOwnDeclaration(facts: LineFacts): boolean {
  if (facts.isDeclaration) return true;
  if (facts.form === 'named') return declaredIn(facts) !== undefined || facts.name.test(facts.before);
  return isOwnName(declaredIn(facts) ?? '', facts.name);
}

/** Whether a line holds the project's version or, if no file states one, the last release. */
export function holdsCurrent({ holds, current, releases, form }: LineFacts): boolean {
  const version = current ?? releases[0] ?? '';
  return form === 'dotted' ? holds === version : hasNumbersOf(holds, version);
}

/** Whether a line was not there at the last release, or was first there at that. */
export function isNewLine(facts: LineFacts): boolean {
  const seen = trailSinceAdded(facts);
  return facts.trail.length > seen.length && seen.length <= 1 && seen.every(heldOwnRelease);
}

/** Whether a number under a part's name was that part at each tag, and changed with it: `PATCH=0`, then `PATCH=1`. */
export function followsPart(facts: LineFacts): boolean {
  const { form, holds, write, current, releases } = facts;
  const seen = trailSinceAdded(facts);
  const isUpToDate = [current, releases[0]].some((version) => version !== undefined && write(version) === holds);
  // `PATCH 0` has had no reason to change before the first patch, so the `MINOR` beside it must show the habit.
  const hasChanged = unique(seen.map(({ held }) => held)).length > 1 || facts.isLikeMoving === true;
  // One small number is easily the same twice, unless its name shows whose it is.
  const tagsNeeded = facts.name.test(facts.before) ? 2 : 3;
  return (
    form === 'part' &&
    isUpToDate &&
    hasChanged &&
    seen.length >= tagsNeeded &&
    seen.every(({ held, release }) => held === write(release))
  );
}

/** Whether a line skips pre-releases: it is skipping one now, or is no declaration and has never held a label. */
export function waitsForFinal(facts: LineFacts): boolean {
  const { holds, current = '', trail, atMoves, form } = facts;
  if (isPrerelease(current)) {
    const lacksLabel = form === 'dotted' && isRelease(holds) && !isOwnDeclaration(facts);
    return lacksLabel || !hasNumbersOf(holds, current);
  }
  const everHeld = [
    holds,
    ...trail.map(({ held }) => held),
    ...atMoves.flatMap(({ before, after }) => [before, after]),
  ];
  // `#define LAMP_MINOR 3` can hold no label, but it went ahead with 1.3.0-dev.
  const wentAhead =
    form !== 'dotted' && atMoves.some(({ from, before }) => isPrerelease(from) && hasNumbersOf(before, from));
  return !isOwnDeclaration(facts) && !wentAhead && !everHeld.some(isPrerelease);
}
