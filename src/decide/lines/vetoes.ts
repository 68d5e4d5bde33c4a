import { isLock, isProse, listsRequirements, pinsTag } from '../../ecosystems/paths.ts';
import { seriesInRockspecName } from '../../ecosystems/rockspec.ts';
import { escapeRegExp } from '../../text/edits.ts';
import { lt } from '../../version/compare.ts';
import { isRelease } from '../../version/parts.ts';
import { hasNumbersOf, meaningOf } from '../../version/spellings.ts';
import { DOTTED } from './mentions.ts';
import { PACKINGS, pack } from './packing.ts';
import {
  heldOwnRelease,
  isBesideName,
  isOwnDeclaration,
  isRange,
  type LineFacts,
  movedAt,
  movedWithDeclaration,
  namesProject,
  trailSinceAdded,
} from './questions.ts';
import { MAX_LINE } from './trace.ts';
import { checksumsIn } from './words.ts';

/** The questions behind the rules that keep a line as it is. */

// `since 1.2.0`, `prior to 1.2.0`, `added in version 1.2.0`, `Upgrading to 1.2.0`, `since: "1.2.0"` and `:package-version '(lamp . "1.2.0")`.
const REMARK_BEFORE =
  /(\b(since|deprecated|(added|new|introduced|removed|fixed) in|in version|as of|prior to|until|before|after|starting (with|from|in)|(upgrading|migrating) to)|version(added|changed)|:package-version)\W{0,9}([\w-]+[^\w-]{1,4}){0,2}v?$/i;
// `1.2.0 and later`, `1.2.0 introduced a dimmer` and `1.2.0+`.
const REMARK_AFTER =
  /^\W{0,3} \W?((and|or) (newer|later|above|higher|up|older|earlier)|onwards?|introduce[sd]|added|removed)\b|^\+(?!\w)/i;
// An indented `version="1.2.0",` among the arguments of `deprecated(`.
const VERSION_ARGUMENT = /^\s+\w*version\s*[=:]\s*["']$/i;
const ABOUT_THE_PAST = /deprecat\w*\s*\(/i;
// The `-web.2` of a side build.
const COUNTED_LABEL = /^-[a-z]+\.\d+\b/i;

const THREE_NUMBERS = /\d+\.\d+\.\d+/;
// `10200` and `0x010200`.
const LONG_NUMBER = /(?<![\w.])(0x[\da-f]+|\d{3,})\b/gi;

export const isRemark = ({ before, after, paragraph }: LineFacts): boolean =>
  REMARK_BEFORE.test(before) ||
  REMARK_AFTER.test(after) ||
  (VERSION_ARGUMENT.test(before) && ABOUT_THE_PAST.test(paragraph));

/** Whether a line has the version both written out and packed, as in "1.2.0 is 10200". */
export function explainsPacking({ text }: LineFacts): boolean {
  const [version] = THREE_NUMBERS.exec(text) ?? [];
  if (version === undefined) return false;
  const packed = PACKINGS.filter(({ factor }) => factor === 1).map((packing) => pack(version, packing));
  return (text.match(LONG_NUMBER) ?? []).some((number) => packed.includes(Number(number)));
}

/** `docs/1.2.0/index.md`, or `lamp-1.2-1.rockspec` for 1.2.0. Not `docs/11.2.0` or `lua5.1`. */
export function isInItsOwnFile({ path, holds, form }: LineFacts): boolean {
  const asWord = new RegExp(`(?<![\\d.a-uw-z])${escapeRegExp(holds)}(?!\\d)`, 'i');
  return (
    (form === 'dotted' || form === 'packed') && (asWord.test(path) || hasNumbersOf(seriesInRockspecName(path), holds))
  );
}

/** `wick = "^1.2.0"`, `wick==1.2.0` or `uses: kit/wick@v1.2.0`, unless it has moved with two releases in a row. */
const looksLikeRequirement = (facts: LineFacts): boolean =>
  pinsTag(facts.path, facts.text) || ((isRange(facts) || /\w==$/.test(facts.before)) && !movedAt(facts, 1));

/**
 * A pin that moved at the tag cannot have waited for a registry. It is on the project by its name, or on a sibling by
 * the words that it shares with that one's declaration: `[kit/wick "1.2.0"]` and `(defproject kit/wick "1.2.0"`.
 */
const isPinOnOwnPackage = (facts: LineFacts): boolean =>
  movedAt(facts, 0) && (namesProject(facts) || (facts.isLikeMoving === true && movedAt(facts, 1)));

export function isDependency(facts: LineFacts): boolean {
  const isListed = facts.isForeign === true || listsRequirements(facts.path);
  if (isListed) return isLock(facts.path) || !isPinOnOwnPackage(facts);
  // `from: "1.2.0",` on a line of its own, below the project's address.
  const isNamedNearby = facts.isLikeMoving === true && facts.name.test(facts.paragraph);
  return looksLikeRequirement(facts) && !namesProject(facts) && !isNamedNearby;
}

/** A package that is fetched cannot be locked before it is published. So only the project's own entry has a release at its tag. */
export function isFetchedEntry(facts: LineFacts): boolean {
  const {
    path,
    trail: [last],
    holds,
    current,
    isDeclaration,
  } = facts;
  const wasOwn = last?.held === last?.release || movedWithDeclaration(facts);
  return isLock(path) && !isDeclaration && !(wasOwn || (facts.isInManifest && holds !== current));
}

/** `engine: ">= 1.2.0"`, which was there at v1.1.0 already. */
export function isChance(facts: LineFacts): boolean {
  const { holds, trail, after, form } = facts;
  if (form !== 'dotted' || facts.isInManifest || isOwnDeclaration(facts)) return false;
  const isSideBuild = COUNTED_LABEL.test(after) && !trailSinceAdded(facts).every(heldOwnRelease);
  const wasThereEarly =
    isRelease(meaningOf(holds)) &&
    trail.some(({ release, alike }) => alike?.includes(holds) && lt(release, meaningOf(holds)));
  return isSideBuild || (wasThereEarly && !isBesideName(facts) && !movedWithDeclaration(facts));
}

/** `image: lamp:1.2.0@sha256:9f86d0…`, or a `sha256` in its paragraph, or one in its file that changed with the last release. */
export function hasChecksum(facts: LineFacts): boolean {
  const { form, paragraph, hasNewChecksum, trail } = facts;
  // A hash that stayed on the line while the version moved is not of that version.
  const lineBefore = movedAt(facts, 0) ? (trail[1]?.text ?? '') : '';
  const checksums = checksumsIn(paragraph).filter((checksum) => !lineBefore.includes(checksum));
  return form === 'dotted' && (hasNewChecksum === true || checksums.length > 0);
}

// A sentence of up to this many words is too short to tell a rewording from a change of format.
const FEW_WORDS = 8;
const plainWords = (text: string): string[] => text.replace(/\S*[/\d]\S*/g, '').match(/[a-z]+/gi) ?? [];
const otherVersionsIn = (text: string, own = ''): string =>
  String(text.replaceAll(own, '').match(/(?<= v?)\d{1,3}(\.\d+)+/g));

/** Whether a sentence changed in more than the version when that last did: `Lamp 1.2.0 uses Wick 3.2`, once `Wick 3.1`. */
export function wasReworded({ holds, text, trail }: LineFacts): boolean {
  const [last, before] = holds === trail[0]?.held ? trail : [{ held: holds, text }, ...trail];
  if (last?.text === undefined || before?.text === undefined || last.held === before.held) return false;
  const words = plainWords(last.text);
  const hasNewWords = words.length > FEW_WORDS && words.join() !== plainWords(before.text).join();
  return hasNewWords || otherVersionsIn(last.text, last.held) !== otherVersionsIn(before.text, before.held);
}

/** Whether a sentence sets its version against another release: `1.2.1 is 1.2.0 with a fix for the hum`. */
export function comparesReleases({ path, text, holds, releases }: LineFacts): boolean {
  const isSentence = isProse(path) && plainWords(text).length > FEW_WORDS;
  const others = (text.match(DOTTED) ?? []).filter((version) => version !== holds);
  return isSentence && others.some((version) => releases.includes(version));
}

// Code is seldom written so wide, though a row of badges may be.
const MAX_CODE_LINE = 500;

export const isTooLong = ({ path, text, isInManifest }: LineFacts): boolean =>
  !isInManifest && text.length >= (isProse(path) ? MAX_LINE : MAX_CODE_LINE);
