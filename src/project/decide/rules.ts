import { isNotes } from '../../changelog/names.ts';
import { isLock, isOthers, isProse, listsRequirements, pinsTag, usesPublished } from '../../ecosystems/paths.ts';
import { isRelease } from '../../version/parts.ts';
import { fits, isShort, numbersOf } from '../../version/spellings.ts';
import { CHECKSUM } from '../words.ts';
import { isReleaseDate } from './dates.ts';
import {
  declaredIn,
  type Facts,
  followsLevel,
  isBesideName,
  isComment,
  isLate,
  isNamed,
  isOwn,
  isOwnDeclaration,
  isRange,
  isRow,
  isUpToDate,
  missedBy,
  movedAt,
  seenOf,
  wasShifted,
} from './trail.ts';

/** What becomes of each line that holds a version. The first rule that holds decides, and the vetoes come first. */

export interface Rule {
  name: string;
  /** The words that `bump current --list` prints, and the manual lists. */
  says: string;
  /** A line of a `minor` or `major` level moves only at such a release, and beside a `row` a new one is made. */
  effect: 'stays' | 'moves' | 'minor' | 'major' | 'row' | 'counts' | 'dates';
  /** What the user hears of it. `if moved` is a note where the last release did move the line. */
  tell?: 'note' | 'warning' | 'if moved';
  holds(facts: Facts): boolean;
}

// `since 1.2.0`, `added in version 1.2.0`, `since: "1.2.0"`, and `1.2.0 and later`.
const REMARK_BEFORE =
  /(\b(since|deprecated|(added|new|introduced|removed) in|as of|starting (with|from|in))|version(added|changed)|:package-version)\W{0,9}([\w-]+[^\w-]{1,3}){0,2}v?$/i;
const REMARK_AFTER = /^\W{0,3} (and|or) (newer|later|above|higher|up|older|earlier)\b|^\+(?!\w)/i;

const isVersioned = ({ form }: Facts): boolean => form !== 'counter' && form !== 'date';

/** Whether a line has the version both written out and packed, as in "1.2.0 is 10200". */
function explainsPacking({ text }: Facts): boolean {
  const [written] = /\d+\.\d+\.\d+/.exec(text) ?? [];
  const packed = [100, 256, 1000].map((base) => written && numbersOf(written).reduce((sum, part) => sum * base + part));
  return (text.match(/(?<![\w.])(0x[\da-f]+|\d{3,})\b/gi) ?? []).some((number) => packed.includes(Number(number)));
}

const wordsOf = (text: string): string[] => text.replace(/\S*[/\d]\S*/g, '').match(/[a-z]+/gi) ?? [];
const otherVersionsIn = (text: string, own = ''): string =>
  `${text.replaceAll(own, '').match(/(?<= v?)\d{1,3}(\.\d+)+/g)}`;

/** Whether a sentence changed in more than the version, when that last did. */
function wasReworded({ holds, text, trail }: Facts): boolean {
  const [last, before] = holds === trail[0]?.held ? trail : [{ held: holds, text }, ...trail];
  if (last?.text === undefined || before?.text === undefined || last.held === before.held) return false;
  const hasNewWords = wordsOf(last.text).length > 8 && wordsOf(last.text).join() !== wordsOf(before.text).join();
  return hasNewWords || otherVersionsIn(last.text, last.held) !== otherVersionsIn(before.text, before.held);
}

const rose = (before: string | undefined, after: string | undefined): boolean => Number(after) === Number(before) + 1;
const isCurrent = ({ holds, current, releases, form }: Facts): boolean =>
  form === 'dotted' ? holds === (current ?? releases[0]) : fits(holds, current ?? releases[0] ?? '');
const isRequirement = (facts: Facts): boolean =>
  pinsTag(facts.path, facts.text) || ((isRange(facts) || /\w==$/.test(facts.before)) && !movedAt(facts, 1));
/** One move of two numbers under another's name, as of `SWIFT_VERSION = 4.2`, is as likely chance. */
const isAnothers = (facts: Facts): boolean =>
  facts.form === 'dotted' &&
  isShort(facts.holds) &&
  /[a-z]_version\W*$/i.test(facts.before) &&
  !isNamed(facts) &&
  !isOwnDeclaration(facts);
const isOldRockspec = (path: string, holds: string): boolean =>
  fits(/-(\d+\.\d+)-\d+\.rockspec$/.exec(path)?.[1], holds);
const isOurs = ({ path }: Facts): boolean => !isOthers(path) && !isLock(path);

export const RULES: readonly Rule[] = [
  {
    name: 'remark',
    says: 'is a remark on the past',
    effect: 'stays',
    holds: ({ before, after }) => REMARK_BEFORE.test(before) || REMARK_AFTER.test(after),
  },
  {
    name: 'example',
    says: 'is an example of how the version is encoded',
    effect: 'stays',
    holds: (facts) => isComment(facts) && explainsPacking(facts),
  },
  {
    name: 'own-file',
    says: "is in a file that has that release's version in its path",
    effect: 'stays',
    holds: ({ path, holds, form }) => form === 'dotted' && (path.includes(holds) || isOldRockspec(path, holds)),
  },
  {
    name: 'dependency',
    says: 'is a dependency',
    effect: 'stays',
    tell: 'if moved',
    holds: (facts) =>
      facts.isForeign === true || listsRequirements(facts.path) || (isRequirement(facts) && !isNamed(facts)),
  },
  {
    name: 'published',
    says: 'follows the published release',
    effect: 'stays',
    holds: (facts) => usesPublished(facts.path) && isLate(facts),
  },
  {
    name: 'checksum',
    says: 'goes with a checksum',
    effect: 'stays',
    tell: 'if moved',
    holds: (facts) => facts.form === 'dotted' && (facts.hasNewChecksum === true || CHECKSUM.test(facts.paragraph)),
  },
  { name: 'row', says: 'is a row of a list that grows with each release', effect: 'row', holds: isRow },
  { name: 'notes', says: 'is in release notes', effect: 'stays', holds: ({ path }) => isNotes(path) },
  {
    name: 'reworded',
    says: 'is in a sentence that the last release also reworded',
    effect: 'stays',
    tell: 'if moved',
    holds: (facts) => isProse(facts.path) && wasReworded(facts),
  },
  {
    name: 'counter',
    says: 'is a build number that the last release raised by one',
    effect: 'counts',
    holds: ({ form, trail: [last, before], shifts }) =>
      form === 'counter' &&
      (rose(before?.held, last?.held) || shifts.some((it) => isRelease(it.to) && rose(it.before, it.after))),
  },
  {
    name: 'date',
    says: "held each release's date",
    effect: 'dates',
    holds: (facts) => facts.form === 'date' && isReleaseDate(facts),
  },
  {
    name: 'major',
    says: 'held only the major releases',
    effect: 'major',
    holds: (facts) => isVersioned(facts) && !isAnothers(facts) && followsLevel(facts, 'major'),
  },
  {
    name: 'minor',
    says: 'held only the minor releases',
    effect: 'minor',
    holds: (facts) => isVersioned(facts) && !isAnothers(facts) && followsLevel(facts, 'minor'),
  },
  {
    name: 'follows',
    says: "held each release's version",
    effect: 'moves',
    holds: (facts) =>
      isUpToDate(facts) && seenOf(facts).every(isOwn) && seenOf(facts).some((_, index) => movedAt(facts, index)),
  },
  {
    name: 'moved-last',
    says: 'moved with the last release',
    effect: 'moves',
    holds: (facts) => isUpToDate(facts) && (movedAt(facts, 0) || wasShifted(facts)) && !isAnothers(facts),
  },
  {
    name: 'mended',
    says: 'was mended after the last release',
    effect: 'moves',
    holds: (facts) =>
      isLate(facts) && (isNamed(facts) || isOwnDeclaration(facts) || (movedAt(facts, 1) && movedAt(facts, 2))),
  },
  {
    name: 'lags',
    says: 'followed the releases, but missed the last one or two',
    effect: 'moves',
    tell: 'note',
    holds: (facts) => (missedBy(facts) ?? 3) < 3,
  },
  {
    name: 'given-up',
    says: 'followed the releases, but missed the last three or more',
    effect: 'stays',
    tell: 'warning',
    holds: (facts) => missedBy(facts) !== undefined,
  },
  {
    name: 'looks-declared',
    says: 'looks like a declaration of the version, but has not moved with the releases',
    effect: 'stays',
    tell: 'warning',
    holds: (facts) =>
      isOurs(facts) &&
      (isCurrent(facts) || (isOwnDeclaration(facts) && facts.trail.some(isOwn) && !isShort(facts.holds))) &&
      (facts.form === 'dotted' ? declaredIn(facts) !== undefined : isOwnDeclaration(facts)),
  },
  {
    name: 'beside-name',
    says: 'names the project beside its version, but no release has moved it',
    effect: 'stays',
    tell: 'warning',
    holds: (facts) =>
      facts.form === 'dotted' && isOurs(facts) && isCurrent(facts) && isRelease(facts.holds) && isBesideName(facts),
  },
];

/** For a line that no rule holds for. */
export const UNKNOWN: Rule = {
  name: 'unknown',
  says: 'has not moved with the releases',
  effect: 'stays',
  holds: () => true,
};

export const ruleFor = (facts: Facts, rules = RULES): Rule => rules.find(({ holds }) => holds(facts)) ?? UNKNOWN;
