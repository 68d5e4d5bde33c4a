import { isNotes } from '../../changelog/names.ts';
import { isBuilt, isLock, isOthers, isProse, isVersionFile, usesPublished } from '../../ecosystems/paths.ts';
import { isFirstVersion, isRelease } from '../../version/parts.ts';
import { isShort } from '../../version/spellings.ts';
import { isReleaseDate } from './dates.ts';
import {
  caughtUpLate,
  declaredIn,
  followsLevel,
  followsPart,
  heldOwnRelease,
  holdsCurrent,
  isBesideName,
  isComment,
  isNewLine,
  isOwnDeclaration,
  isUpToDate,
  type LineFacts,
  movedAt,
  movedWithDeclaration,
  namesProject,
  releasesMissed,
  trailSinceAdded,
  wentAheadLate,
} from './questions.ts';
import { isOlderRow, isRow } from './rows.ts';
import {
  comparesReleases,
  explainsPacking,
  hasChecksum,
  isChance,
  isDependency,
  isFetchedEntry,
  isInItsOwnFile,
  isRemark,
  isTooLong,
  wasReworded,
} from './vetoes.ts';

/** What becomes of each line that holds a version. The first rule that holds decides, and the vetoes come first. */

export interface Rule {
  name: string;
  /** The words that `bump current --list` prints, and the manual lists. */
  says: string;
  /** A line of a `minor` or `major` level moves only at such a release, and beside a `row` a new one is made. */
  effect: 'stays' | 'moves' | 'minor' | 'major' | 'row' | 'counts' | 'dates';
  /** What the user hears of it. */
  tell?: 'note' | 'warning';
  /** What a line that stays is to the audit: `settled` if that needs no word, or an outside `dependency`. */
  audit?: 'settled' | 'dependency' | 'remark' | 'built';
  /** Whether it shows that the line held the last release at its tag, so that the line may be the project's declaration. */
  followsLastRelease?: boolean;
  /** Whether it goes by the line's words alone. */
  isGuess?: boolean;

  holds(facts: LineFacts): boolean;
}

/** Whether the line itself gets a new text. */
export const changesLine = ({ effect }: Rule): boolean => effect !== 'stays' && effect !== 'row';

const isWholeVersion = ({ form }: LineFacts): boolean => form !== 'counter' && form !== 'date' && form !== 'part';
const roseByOne = (before: string | undefined, after: string | undefined): boolean =>
  Number(after) === Number(before) + 1;
const isInOwnFile = ({ path }: LineFacts): boolean => !isOthers(path) && !isLock(path);

/** One move of two numbers under another's name, as of `SWIFT_VERSION = 4.2`, is as likely chance. */
const mayBeAnothers = (facts: LineFacts): boolean =>
  facts.form === 'dotted' &&
  isShort(facts.holds) &&
  /[a-z]_version\W*$/i.test(facts.before) &&
  !namesProject(facts) &&
  !isOwnDeclaration(facts);

const followsOnly =
  (level: 'major' | 'minor') =>
  (facts: LineFacts): boolean =>
    isWholeVersion(facts) && !mayBeAnothers(facts) && followsLevel(facts, level);

/** `VERSION = "1.2.0"` in code. A bare `version` key, which any manifest has, needs the project's name near it. */
function isSurelyOwnDeclaration(facts: LineFacts): boolean {
  const { holds, before, paragraph, name, path, form } = facts;
  if (isVersionFile(path) && form === 'dotted' && !isComment(facts)) return isInOwnFile(facts) && !isShort(holds);
  if (!isOwnDeclaration(facts) || !isInOwnFile(facts) || isBuilt(path) || (form === 'dotted' && isShort(holds)))
    return false;
  const isBareKey = /^\s+["']?version\b|^["']?version["']?\s*:/.test(before) || facts.isInManifest === true;
  return name.test(paragraph) || (!isBareKey && (!isFirstVersion(holds) || name.test(path)));
}

/** `VERSION = "1.1.0"` that was right at v1.1.0 or, where no file states the version, that is some old release. */
function wasOnceOurs(facts: LineFacts): boolean {
  const { holds, releases, trail, current } = facts;
  // Any package may have started at 1.0.0.
  const holdsOldRelease = releases.includes(holds) && !isFirstVersion(holds);
  const hasFollowed = trail.some(heldOwnRelease) || (holdsOldRelease && current === undefined);
  return isOwnDeclaration(facts) && hasFollowed && !isShort(holds);
}

export const RULES: readonly Rule[] = [
  // `@since 1.2.0`
  {
    name: 'remark',
    says: 'is a remark on the past',
    effect: 'stays',
    audit: 'remark',
    holds: (facts) => isRemark(facts) || (comparesReleases(facts) && !(movedAt(facts, 0) && movedAt(facts, 1))),
  },
  {
    // `// 1.2.0 is 10200`
    name: 'example',
    says: 'is an example of how the version is encoded',
    effect: 'stays',
    audit: 'settled',
    holds: (facts) => isComment(facts) && explainsPacking(facts),
  },
  // Any line of docs/1.2.0/install.md
  {
    name: 'own-file',
    says: "is in a file that has that release's version in its path",
    effect: 'stays',
    audit: 'settled',
    holds: isInItsOwnFile,
  },
  // `wick==1.2.0`
  { name: 'dependency', says: 'is a dependency', effect: 'stays', audit: 'dependency', holds: isDependency },
  // `lamp@1.2.0: {}` in pnpm-lock.yaml, which a tool's own dependency brought in
  {
    name: 'fetched',
    says: "is in a lock file, and is not the package's own entry",
    effect: 'stays',
    audit: 'settled',
    holds: isFetchedEntry,
  },
  {
    // `FROM lamp:1.2.0`, which was still 1.1.0 at v1.2.0
    name: 'published',
    says: 'follows the published release',
    effect: 'stays',
    audit: 'settled',
    holds: (facts) => usesPublished(facts.path) && caughtUpLate(facts),
  },
  {
    // `"1.1.0\n"` as a notebook's output, at v1.2.0
    name: 'built',
    says: 'is in a built file that the last release did not build again',
    effect: 'stays',
    audit: 'settled',
    holds: (facts) =>
      isBuilt(facts.path) && isWholeVersion(facts) && !heldOwnRelease(facts.trail[0]) && !movedWithDeclaration(facts),
  },
  {
    // `<span class="version">1.2.0</span>` in a page from Doxygen, whose other text a new number would not bring up to date
    name: 'generated',
    says: 'is in a page that a program generates',
    effect: 'stays',
    audit: 'built',
    holds: ({ isGenerated }) => isGenerated === true,
  },
  // `/*! lamp 1.2.0 */!function(e){…`
  { name: 'long', says: 'is on a line too long to have been written by hand', effect: 'stays', holds: isTooLong },
  // `url "…/lamp-1.2.0.tar.gz"`, above its `sha256`
  { name: 'checksum', says: 'goes with a checksum', effect: 'stays', holds: hasChecksum },
  // `<release version="1.2.0" date="2031-01-15"/>`, above the one for 1.1.0
  {
    name: 'row',
    says: 'is a row of a list that grows with each release',
    effect: 'row',
    audit: 'settled',
    holds: isRow,
  },
  // Any line of docs/release-notes/index.md
  { name: 'notes', says: 'is in release notes', effect: 'stays', audit: 'settled', holds: ({ path }) => isNotes(path) },
  // `- "3.0"` in a list of Ruby's versions
  {
    name: 'chance',
    says: "has a number that is the project's only by chance",
    effect: 'stays',
    audit: 'settled',
    holds: isChance,
  },
  {
    // `Lamp 2.4.0 uses Wick 3.2`, which was `Lamp 2.3.0 uses Wick 3.1`
    name: 'reworded',
    says: 'is in a sentence that the last release also reworded',
    effect: 'stays',
    holds: (facts) => isProse(facts.path) && wasReworded(facts) && !facts.isBesideMoving,
  },
  {
    // `versionCode 41`, which was 40
    name: 'counter',
    says: 'is a build number that the last release raised by one',
    effect: 'counts',
    holds: ({ form, trail: [last, before], atMoves }) =>
      form === 'counter' &&
      (roseByOne(before?.held, last?.held) ||
        atMoves.some((move) => isRelease(move.to) && roseByOne(move.before, move.after))),
  },
  // `.TH LAMP 1 "2031-01-15" "lamp 1.2.0"`
  {
    name: 'date',
    says: "held each release's date",
    effect: 'dates',
    holds: (facts) => facts.form === 'date' && isReleaseDate(facts),
  },
  // `set(LAMP_PATCH_VERSION 1)`
  { name: 'part', says: "held one part of each release's version", effect: 'moves', holds: followsPart },
  // `lamp = "^1.0.0"`, at v1.0.0, v1.1.0 and v1.2.0
  { name: 'major', says: 'held only the major releases', effect: 'major', holds: followsOnly('major') },
  // `pod 'Lamp', '~> 1.2.0'`, at v1.2.0 and v1.2.1
  { name: 'minor', says: 'held only the minor releases', effect: 'minor', holds: followsOnly('minor') },
  {
    // `npm install lamp@1.2.0`, at every tag with that tag's version
    name: 'follows',
    says: "held each release's version",
    effect: 'moves',
    followsLastRelease: true,
    holds(facts) {
      const trail = trailSinceAdded(facts);
      return isUpToDate(facts) && trail.every(heldOwnRelease) && trail.some((_, index) => movedAt(facts, index));
    },
  },
  {
    // `* Lamp 2.3.0 is out.`, below the same news of 2.4.0
    name: 'older-row',
    says: 'is an older row of a list of releases',
    effect: 'stays',
    audit: 'settled',
    holds: isOlderRow,
  },
  {
    // `npm install lamp@1.2.0`, which was forgotten at v1.1.0
    name: 'moved-last',
    says: 'moved with the last release',
    effect: 'moves',
    followsLastRelease: true,
    holds: (facts) => isUpToDate(facts) && (movedAt(facts, 0) || movedWithDeclaration(facts)) && !mayBeAnothers(facts),
  },
  {
    // The same line, which got 1.2.0, or 1.3.0-dev, a commit after v1.2.0
    name: 'fixed-late',
    says: 'was brought up to date after the last release',
    effect: 'moves',
    holds: (facts) =>
      (caughtUpLate(facts) || wentAheadLate(facts)) &&
      (namesProject(facts) || isOwnDeclaration(facts) || (movedAt(facts, 1) && movedAt(facts, 2))),
  },
  {
    // The same line, still at 1.1.0
    name: 'lags',
    says: 'followed the releases, but missed the last one or two',
    effect: 'moves',
    tell: 'note',
    holds: (facts) => (releasesMissed(facts) ?? Number.POSITIVE_INFINITY) <= 2,
  },
  {
    // The same line, still at 0.9.0
    name: 'given-up',
    says: 'followed the releases, but missed the last three or more',
    effect: 'stays',
    tell: 'warning',
    holds: (facts) => releasesMissed(facts) !== undefined,
  },
  {
    // `# See https://example.org/lamp/blob/v1.2.0/doc/flash.md`, below older links that move
    name: 'like-another',
    says: 'is new, and like a line that moves',
    effect: 'moves',
    holds: (facts) =>
      (facts.isBesideMoving === true && facts.trail[0]?.held === undefined) ||
      (facts.isLikeMoving === true && facts.form !== 'part' && isNewLine(facts) && isUpToDate(facts)),
  },
  {
    // `VERSION = "1.2.0"` in a new lib/lamp/version.rb
    name: 'new-declaration',
    says: "is a new declaration of the project's version",
    effect: 'moves',
    followsLastRelease: true,
    holds: (facts) => isNewLine(facts) && holdsCurrent(facts) && isSurelyOwnDeclaration(facts),
  },
  {
    // `WICK_VERSION = "1.2.0"`, or `VERSION = "1.1.0"` that has been so since v1.1.0
    name: 'looks-declared',
    says: 'looks like a declaration of the version, but has not moved with the releases',
    effect: 'stays',
    tell: 'warning',
    isGuess: true,
    holds(facts) {
      const declares =
        facts.form === 'dotted' ? declaredIn(facts) !== undefined : isWholeVersion(facts) && isOwnDeclaration(facts);
      return isInOwnFile(facts) && declares && (holdsCurrent(facts) || wasOnceOurs(facts));
    },
  },
  {
    // `npm install lamp@1.2.0` in a new page
    name: 'beside-name',
    says: 'names the project beside its version, but no release has moved it',
    effect: 'stays',
    tell: 'warning',
    isGuess: true,
    holds: (facts) =>
      facts.form === 'dotted' &&
      isInOwnFile(facts) &&
      holdsCurrent(facts) &&
      isRelease(facts.holds) &&
      isBesideName(facts),
  },
];

/** For a line that no rule holds for. */
export const UNKNOWN: Rule = {
  name: 'unknown',
  says: 'follows the releases by no rule that bump knows',
  effect: 'stays',
  holds: () => true,
};

export const ruleFor = (facts: LineFacts, rules = RULES): Rule => rules.find(({ holds }) => holds(facts)) ?? UNKNOWN;
