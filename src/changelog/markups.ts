import { slice } from '../text/edits.ts';
import { MARKDOWN } from './markdown/index.ts';
import type { Markup } from './markup.ts';
import { PLAIN_ENDING } from './names.ts';
import { BOLD_LINES, plainMarkupOf } from './plain/index.ts';
import { RST } from './rst/index.ts';

/** Says which markup a changelog is in. */

const MARKDOWN_ENDING = /\.(md|markdown|mdown|mkdn?|mdx)$/i;
// `## 1.2.0`, or `## Unreleased`
const MARKED_RELEASE = /^ {0,3}#{1,6} .*(\d\.\d|unreleased)/im;
// `1.2.0`, with a row of `-` under it
const UNDERLINED_RELEASE = /^[^\s].{0,200}\r?\n([-=~^+*#"'])\1{2,}[ \t]*$/gm;
const NAMES_A_RELEASE = /\d\.\d|unreleased/i;
// `.. _1.2.0: https://…`, ``code`` and :issue:`12`
const ONLY_IN_RST = /^\.\. |``\w|:\w+:`|`_\B/m;

/** The marks with which a text underlines its releases. An entry with a rule under it is no release. */
const underlinesIn = (text: string): string[] =>
  [...text.matchAll(UNDERLINED_RELEASE)]
    .filter(([line]) => NAMES_A_RELEASE.test(line) && !/^[-*+] /.test(line))
    .map(([, mark = '']) => mark);

const hasReleases = (markup: Markup, text: string): boolean =>
  markup.split(text).some((block) => block.kind === 'heading' && /\d\.\d/.test(slice(text, block)));

/** By the file's ending alone. */
export function markupByName(name: string): Markup {
  if (/\.rst$/i.test(name)) return RST;
  return PLAIN_ENDING.test(name) ? plainMarkupOf(name) : MARKDOWN;
}

/** A file that is really Markdown or reStructuredText is read as that, whatever its ending. */
export function markupOf(name: string, text: string): Markup {
  const named = markupByName(name);
  if (named === RST || /\.(adoc|asciidoc|org)$/i.test(name)) return named;
  if (MARKED_RELEASE.test(text)) return MARKDOWN;
  const isMarkdown = MARKDOWN_ENDING.test(name);
  const underlines = underlinesIn(text);
  if (underlines.length > 0) {
    const isRst = underlines.some((mark) => !'-='.includes(mark)) || ONLY_IN_RST.test(text);
    return isRst && !isMarkdown ? RST : MARKDOWN;
  }
  const plain = isMarkdown ? BOLD_LINES : plainMarkupOf(name);
  return hasReleases(plain, text) ? plain : named;
}
