import { applyEdits, replace, type Span, slice, spanOf } from '../../text/edits.ts';
import { parse } from '../../version/scan.ts';
import { swapVersion } from './template.ts';

/** Reads and rewrites the tags in an address. */

/** The two ends of a compare link. */
export interface Ends {
  from: string;
  to: string;
  /** The same address between other ends. */
  between(from: string, to: string): string;
}

const REF = '(?:refs(?:/|%2F)(?:tags|heads)(?:/|%2F))?';
const COMPARE_SHAPES = [
  '/branches/compare/(?<to>[^?#]+?)(?:%0D|\\.\\.)(?<from>[^?#]+)',
  '/compare/(?<to>[^?#]+?)%0D(?<from>[^?#]+)',
  '/compare/(?<from>[^?#]+?)\\.{2,3}(?<to>[^?#]*[^?#/])',
  '[/=](?<from>[^/?#=&]*[^/?#=&.])\\.{2,3}(?<to>[^/?#&.][^/?#&]*)',
  `^(?=.*[?&](?:baseVersion=G[TB]|targetBranch=|from=|id2=)${REF}(?<from>[^&#]+))(?=.*[?&](?:targetVersion=G[TB]|sourceBranch=|to=|id=)${REF}(?<to>[^&#]+))`,
].map((shape) => new RegExp(shape, 'di'));
const TAG_PAGE = new RegExp(
  `(?:/(?:releases/tag|releases|tags?|tree|refs|src(?:/tag)?|commits)/|[?&](?:version=GT|at=|h=))${REF}(?<tag>[^?#&]+)`,
  'i',
);
const MAX_URL_LENGTH = 2000;

export function endsOf(url: string): Ends | undefined {
  for (const shape of url === '' || url.length > MAX_URL_LENGTH ? [] : COMPARE_SHAPES) {
    const match = shape.exec(url);
    if (!match) continue;
    const [from, to] = [spanOf(match, 'from'), spanOf(match, 'to')];
    const put = (span: Span, ref: string) => {
      // Where the address says "branch", a tag needs it to say "tag".
      const mark = hasVersion(ref) ? (/(?:=GB|heads(?:\/|%2F))$/i.exec(url.slice(0, span.start))?.[0] ?? '') : '';
      return replace(
        { start: span.start - mark.length, end: span.end },
        mark.replace('GB', 'GT').replace('heads', 'tags') + ref,
      );
    };
    return {
      from: slice(url, from),
      to: slice(url, to),
      between: (a, b) => applyEdits(url, [put(from, a), put(to, b)]),
    };
  }
  return undefined;
}

/** Whether a ref has a number like `1.0` in it, as tags do and branches mostly do not. */
export function hasVersion(ref: string): boolean {
  return /\d[._]\d+(?![\d.]*\.x)/.test(ref);
}

export const isCommit = (ref: string): boolean => /^[\da-f]{7,40}$/.test(ref);

/** Whether the text holds this very version, and not only a pre-release of it. */
export function namesVersion(text: string, version: string): boolean {
  const marked = swapVersion(text.replace(/%2B/gi, '+'), version, '\0');
  return marked.includes('\0') && !/\0-(?:alpha|beta|rc|pre|dev)/i.test(marked);
}

/** The tag of a release, as its own link shows it. */
export function tagIn(url: string, version: string): string | undefined {
  const ends = endsOf(url);
  const refs = ends ? [ends.to, ends.from] : [TAG_PAGE.exec(url.slice(0, MAX_URL_LENGTH))?.groups?.tag ?? ''];
  const tag = refs.find((ref) => namesVersion(ref, version));
  // What follows the tag in a path is a file in it.
  return tag?.replace(/(\d[._]\d[^/]*)\/.*$/, '$1');
}

/** A tag as it may stand in a Markdown link. */
export function encodeTag(tag: string): string {
  return tag.replace(/[\s()<>#%&"]/g, (char) => `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`);
}

export function decodeTag(tag: string): string {
  return tag.replace(/%[2-7][\da-f]/gi, decodeURIComponent);
}

/** The SemVer version that a ref names, if any. */
export function versionIn(ref: string): string | undefined {
  return parse(decodeTag(ref));
}
