import { basename } from 'node:path';
import { formatOf } from '../../ecosystems/formats.ts';
import { escapeRegExp, type Span } from '../../text/edits.ts';
import { changelogKind } from '../changelogs.ts';

/** What a line or a path looks like, with no regard to history. */

/** Longer lines are generated. */
export const MAX_LINE = 500;
export const MAX_PARAGRAPH = 2000;

/** The line that holds an offset, without its end. */
export function lineAround(text: string, offset: number): Span {
  const from = Math.max(0, offset - MAX_PARAGRAPH);
  const above = text.slice(from, offset);
  const start = from + Math.max(above.lastIndexOf('\n'), above.lastIndexOf('\r')) + 1;
  return { start, end: offset + text.slice(offset, offset + MAX_PARAGRAPH).search(/[\r\n]|$/) };
}

/** The last words before a version, by which its place is known in other commits. */
export const anchorOf = (before: string): string =>
  before
    .replace(/\s+|v$/gi, '')
    .replaceAll("'", '"')
    .replace(/\d+/g, '0')
    .slice(-16);

/** The version that follows an anchor in a line, as it is written. */
export function valueAfter(line: string, anchor: string): string | undefined {
  for (const { 0: value, index } of line.length > 10 * MAX_LINE
    ? []
    : line.matchAll(/(?<![\d.])\d+\.\d(?:[\w.+-]*\w)?/g))
    if (anchorOf(line.slice(0, index)) === anchor) return value;
  return undefined;
}

const LABEL = '[-._]?(?:alpha|beta|rc|pre|preview|dev|post|snapshot|next|canary|nightly|wip|[ab]\\d)';

/** Matches these versions where each stands whole. What follows a hyphen may be a platform or a revision. */
export const wholePattern = (texts: readonly string[]): RegExp =>
  new RegExp(
    `(?<![\\da-uw-z]|[\\da-z]v|\\d\\.)(?:${texts
      .toSorted((a, b) => b.length - a.length)
      .map(escapeRegExp)
      .join('|')})(?![\\da-z]|\\.\\d|\\+\\d|${LABEL})`,
    'gi',
  );

const QUOTE = `["'\`]`;
const KEY = '(?<key>[\\w-]*version[\\w-]*|vsn)';
const DECLARATION = new RegExp(
  `(?:(?:#\\s*define\\s+|\\bset\\s*\\(\\s*|\\(def\\w*\\s+)(?<macro>[\\w*-]*version[\\w*-]*)\\s+|<(?<tag>\\w*version)>|${KEY}${QUOTE}?\\]?(?:\\s*:\\s*[\\w&' ]+|\\s+string|\\[\\])?\\s*(?:[:?]?=>?|<-|:|(?<=vsn),)\\s*)@?(?:${QUOTE}(?:[\\w.-]+[ /])?)?v?$`,
  'i',
);
const OF_ANOTHER =
  /since|deprecat|added|changed|removed|min|max|requir|compat|prev|last|old|base|support|api|schema|spec|proto|format|stable|latest/i;

/** Whether the text around a version makes it a remark on the past, which no release moves. */
export const isRemark = (before: string, after = ''): boolean =>
  /^\W{0,3} (and|or) (newer|later|above|higher|up|older|earlier)\b/i.test(after) ||
  /(\b(since|deprecated|(added|new|introduced|removed) in|as of)|version(added|changed))\W{0,9}(\w+\W{1,3}){0,2}v?$/i.test(
    before,
  );

/** The name that a line declares, if the text before a version is a declaration: `lamp_version` in `lamp_version := "`. */
export function declaredName(before: string): string | undefined {
  const { key, macro, tag } = (/version|vsn/i.test(before) && DECLARATION.exec(before.slice(-80))?.groups) || {};
  const name = key ?? macro ?? tag;
  return name === undefined || OF_ANOTHER.test(name) || isRemark(before) ? undefined : name;
}

const plain = (text: string): string =>
  text
    .toLowerCase()
    .replace(/[^a-z\d]+/g, ' ')
    .trim();

/** Tells whether a text has one of these names as a word of its own. `lamp-shade` is not `lamp`, but `lamp-1.2.0` is. */
export function namer(names: readonly string[]): (text: string) => boolean {
  const words = names.map(plain).filter((name) => name.length > 1);
  const pattern = new RegExp(
    `(?<![a-z\\d]|[a-z]-)(?:${words.map((it) => it.replaceAll(' ', '[^a-z\\d]?')).join('|')})(?![a-z\\d]|-(?!v?\\d|version)[a-z])`,
    'i',
  );
  return (text) => words.length > 0 && pattern.test(text);
}

/** Whether a declared name is the project's own version, and not `WICK_VERSION`. */
export const isOwnName = (name: string, names: (text: string) => boolean): boolean =>
  /^((project|package|pkg|app|lib|library|module|plugin|sdk|current|display) ?)?(version|vsn)( ?(name|string|str|number))?$/.test(
    plain(name),
  ) || names(name.replace(/version/i, ' '));

/** Some write 1.2 for 1.2.0. */
export const withPatch = (version = ''): string => version.replace(/^\d+\.\d+$/, '$&.0');

export const isProse = (path: string): boolean =>
  /\.(md|markdown|mdx|rst|adoc|org|html?)$|(?<!CMakeLists)\.txt$|(^|\/)README$/i.test(path);

export const isNotes = (path: string): boolean =>
  changelogKind(basename(path)) !== undefined ||
  /(^|\/)(\.changeset|changelogs?(\.d)?|release[-_]?notes)\//i.test(path);

export const isLock = (path: string): boolean =>
  formatOf(basename(path)).role === 'lock' || /\.lock\b/.test(basename(path));

/** Vendored code, tests, fixtures and examples hold other people's versions. */
export const isOthers = (path: string): boolean =>
  /(^|\/)[._]*(vendor\w*|third[-_]?party|external|deps|node_modules|\w*tests?|testdata|specs?|fixtures?|snapshots?|examples?|samples?|demos?|bench\w*|templates?|yarn)_*\//i.test(
    path,
  ) || /[._-](test|spec)s?\.\w+$|(^|\/)test_[^/]*$|\.(snap|map|svg)$/i.test(path);
