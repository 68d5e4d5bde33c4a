import { type Span, spanOf } from '../../text/edits.ts';
import { isVersion } from '../../version/parts.ts';
import { findDate, type WrittenDate } from './date-reader.ts';
import { inEnglish } from './translations.ts';

/** What the words of a heading say: its version, its date, and whether it is still to be released. */

/** Stands in for each character of a title that a reader does not see, such as a link's address. */
export const HIDDEN = '\ue000';
/** The same for an inline link's address, which is a slot. */
export const ADDRESS = '\ue001';
export const YANKED = /[\s-]*\\?[[(*_]*\byanked\b(?:\]\ue000\ue001+\ue000)?[\\\])*_]*/i;

// A date in round or square brackets straight after a bracketed version is meant as a date, not as a link.
const UNSEEN =
  /(?<=\])(?!.(?:\d{4}-\d|yanked))(?:\((?:[^()]|\([^()]*\))*\)|\[[^[\]]*\])|<!--.*?-->|<\/?[a-z][^<>]*>|\{[#:][^{}]*\}|https?:\/\/[^\s)]+|(?<=`)__?(?!\w)/gi;
// SemVer and its neighbours: 1.0, 2.1.1.9000, 4.14.0rc1, 3.0.0.beta2, 2.0.0@RC-1. A date after a hyphen is no label.
const VERSION = /(?<![\d.])(?:(?<![a-z])v)?(\d+(?:\.\d+)+(?:(?!-\d{4}-\d\d-)[-+.@]?[a-z\d]+(?![a-z\d]))*)/gi;
const JOINER = /^[\]\s\ue000]*(?:[,/&+]|,? ?and)[[\s]*$/;
const DOTTED_DATE = /^(?:(?:19|20)\d\d\.\d\d?\.\d\d?|\d\d?\.\d\d?\.(?:19|20)\d\d)$/;
const SHORT_DATE = /^[0-3]\d\.[0-3]?\d\.\d\d$/;
const WILDCARD = /^v?(?:[\dx*?]+\.)+[xyz*?]+(?![a-z\d])/i;

const PENDING =
  /\b(?:(?:as[- ])?yet[- ])?(?:un-?released|unpublished|not[- ](?:yet[- ])?released(?: yet)?|to be (?:released|announced|determined)|(?:in|under)[- ]development|development version|(?:work )?in[- ]progress|tb[acd]|unknown (?:release )?date|(?:release )?date unknown)\b|未发布|未發布|未リリース|non publié|unveröffentlicht/i;
const PENDING_WORD =
  /^(?:v?next|upcoming|pending|master|main|head|trunk|tip|edge|git|dev|devel|develop|development|wip|future|planned|draft|nightly|snapshot|staged|staging|current|latest|soon|release_?date|date|unversioned|untagged|x\.[xy]\.[xz])$/i;
// Beside a version, these words mark the newest release.
const SAYS_NEWEST = /^\W*(latest|current)\b/i;
const FILLER_WORD = /^(?:the|in|on|for|up|coming|new|release|version|changes?|branch|major|minor|patch|v)$/i;
const DATE_PART =
  '(?:[\\dx?_]{1,4}|y{2,4}|m{1,4}|dd?|tbd|month|day|year|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6})';
const DATE_LIKE = new RegExp(`(?<![a-z\\d?])${DATE_PART}(?:[-/., ]{1,2}${DATE_PART}){0,2}(?![a-z\\d?])`, 'gi');
const UNKNOWN_PART = /\?\?|^\?$|xx|[-/.][x?]$|__|yy|mm|\bdd\b|tbd|^month \w|[-/.]00\b/i;

/** Hides addresses, labels and tags at a glance, for headings that are only listed and never rewritten. */
export function maskUnseen(title: string): string {
  return /\][[(]|[<{:`]/.test(title) ? title.replace(UNSEEN, (match) => HIDDEN.repeat(match.length)) : title;
}

export function blank(text: string, span: Span | undefined, filler = HIDDEN): string {
  return span ? text.slice(0, span.start) + filler.repeat(span.end - span.start) + text.slice(span.end) : text;
}

/** A version in a title. The span takes in its `v`, and `written` does not. */
export interface WrittenVersion extends Span {
  written: string;
  /** The version at which a range such as `1.1.0 → 1.2.0` starts. */
  since?: WrittenVersion;
}

function joinsAsRange(masked: string, from: WrittenVersion, to: Span): boolean {
  if (from.since) return false;
  const between = masked.slice(from.end, to.start);
  return (
    /^\W{0,3}(?:->|=>|→|\bto\b)\W{0,3}$/.test(between) ||
    (/^ and /.test(between) && /\bbetween\b/i.test(masked.slice(0, from.start)))
  );
}

/** The `02.03.31` of `1.2.0, 02.03.31`. */
const isShortDateAfter = (version: WrittenVersion, { written }: WrittenVersion): boolean =>
  SHORT_DATE.test(written) && written.split('.')[0] !== version.written.split('.')[0];

const numbersInTitle = (masked: string): WrittenVersion[] =>
  Array.from(masked.matchAll(VERSION), (match) => ({ ...spanOf(match), written: match[1] ?? '' }));

/** The title's version, and then any that are listed with it, as in `1.2.0 and 1.1.5`. */
export function findVersions(masked: string): WrittenVersion[] {
  const found: WrittenVersion[] = [];
  let dateLike: WrittenVersion | undefined;

  for (const version of numbersInTitle(masked)) {
    const last = found[found.length - 1];
    if (DOTTED_DATE.test(version.written)) dateLike ??= version;
    else if (!last) found.push(version);
    else if (isShortDateAfter(last, version)) break;
    else if (found.length === 1 && joinsAsRange(masked, last, version)) found[0] = { ...version, since: last };
    else if (JOINER.test(masked.slice(last.end, version.start))) found.push(version);
    else break;
  }
  // With no other, a number such as 2024.10.15 is a version by the calendar.
  return found.length === 0 && dateLike ? [dateLike] : found;
}

/** The nearest SemVer version, by which old history is ordered: `1.0` → `1.0.0`, `4.7.0rc1` → `4.7.0-rc1`. */
export function rankOf(written: string): string | undefined {
  if (isVersion(written)) return written;
  const [, major, minor, patch = 0, rest = ''] = /^(\d+)\.(\d+)(?:\.(\d+))?(?:\.\d+)*(.*)/.exec(written) ?? [];
  const label = /^[.-]?(post|p|pl|patch)\d/i.test(rest) ? '' : rest.replace(/[^a-z\d]/gi, '');
  const rank = `${Number(major)}.${Number(minor)}.${Number(patch)}${label && `-${label}`}`;
  return isVersion(rank) ? rank : undefined;
}

/** Whether a title says "Unreleased" and no more. */
export const saysUnreleased = (masked: string): boolean => /^\W*unreleased\W*$/i.test(masked);

/** The words of a title, without punctuation. */
export function wordsOf(masked: string): string[] {
  return masked.match(/[^\s!-/:-@[-`{-~\u2010-\u2027·«»（）【】［］，：\ue000\ue001]+(?:[._][a-z]+)*/gi) ?? [];
}

/** Whether the words say no more than "the next release", as `master` and `Upcoming changes` do. */
function onlyPendingWords(masked: string): boolean {
  const words = wordsOf(masked).filter((word) => !/^[^\w\u00c0-\u1fff\u3040-\ud7ff]+$/.test(word));
  return (
    words.some((word) => PENDING_WORD.test(word)) &&
    words.every((word) => PENDING_WORD.test(word) || FILLER_WORD.test(word))
  );
}

/** The words before a title's version, if they say that it is still to come: `Upcoming` of `Upcoming 1.3.0`. */
export function pendingPrefixOf(masked: string): string | undefined {
  const prefix = masked.slice(0, findVersions(masked)[0]?.start ?? 0);
  return onlyPendingWords(prefix) && !SAYS_NEWEST.test(prefix) ? prefix : undefined;
}

/** What stands where the date will: `???`, `2024-xx-xx`, `TBD`, `(unreleased)`. Versions are to be blanked. */
function findPlaceholder(masked: string): Span | undefined {
  // Compiling the patterns below costs more than the rest of a usual run's reading.
  if (/^[\d\s()[\]./\ue000-]*$/.test(masked) && !/[-/.]00\b/.test(masked)) return undefined;
  if (saysUnreleased(masked)) return { start: masked.search(/u/i), end: masked.search(/u/i) + 'unreleased'.length };
  const match =
    [...masked.matchAll(DATE_LIKE)].find(([text]) => UNKNOWN_PART.test(text)) ??
    PENDING.exec(masked.replaceAll('_', ' '));
  if (match) return spanOf(match);
  const from = masked.lastIndexOf(HIDDEN) + 1;
  const words = onlyPendingWords(masked.slice(from)) && /[a-z](?:.*[a-z])?/i.exec(masked.slice(from));
  return words && !/^(latest|current)$/i.test(words[0])
    ? { start: from + words.index, end: from + words.index + words[0].length }
    : undefined;
}

/** Whether a title with no version of its own heads the changes that are still to be released. */
export function isPendingTitle(masked: string): boolean {
  if (/^\W*(change ?log|unreleased)\W*$/i.test(masked)) return saysUnreleased(masked);
  if (wordsOf(masked).length > 8 || /^\W*(how|about)\b/i.test(masked)) return false;
  if (PENDING.test(masked.replaceAll('_', ' ')) || onlyPendingWords(masked)) return true;
  if (inEnglish(wordsOf(masked).join(' ').toLowerCase()) === 'Unreleased') return true;
  if (/\bsince (?:the )?(?:last|latest|v?\d)/i.test(masked)) return true;
  const placeholder = findPlaceholder(masked);
  const rest = blank(masked, placeholder).replace(/^\W+/, '');
  return WILDCARD.test(rest) || (placeholder !== undefined && (wordsOf(rest).length === 0 || onlyPendingWords(rest)));
}

/** The date in a text that holds no version, or what stands in its place. */
export function readDateSlot(masked: string): { date?: WrittenDate; placeholder?: Span } {
  const placeholder = findPlaceholder(masked);
  return { placeholder, date: findDate(blank(masked, placeholder)) };
}

/** The slots of a title. */
export function readSlots(masked: string): { version?: WrittenVersion; date?: WrittenDate; placeholder?: Span } {
  const versions = findVersions(masked);
  return {
    version: versions[0],
    ...readDateSlot(versions.reduce((text, span) => blank(blank(text, span), span.since), masked)),
  };
}
