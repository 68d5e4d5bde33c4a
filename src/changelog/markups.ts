import { slice } from '../text/edits.ts';
import { LINE_END } from '../text/lines.ts';
import { MARKDOWN } from './markdown/index.ts';
import type { Markup } from './markup.ts';
import { PLAIN_ENDING } from './names.ts';
import { BOLD_LINES, plainMarkupOf } from './plain/index.ts';
import { RST } from './rst/index.ts';

/** Says which markup a changelog is in. */

const MARKDOWN_ENDING = /\.(md|markdown|mdown|mkdn?|mdx)$/i;
// `## 1.2.0`, or `## Unreleased`
const MARKED_RELEASE = /^ {0,3}#{1,6} .*(\d\.\d|unreleased)/im;
// `== 1.2.0`
const ASCIIDOC_RELEASE = /^=+ .*\d\.\d/m;
// `1.2.0`, with a row of `-` under it
const UNDERLINED_RELEASE = /^[^\s].{0,200}(?:\r\n?|\n)([-=~^+*#"'])\1{2,}[ \t]*$/gm;
// `1.2.0`, between two rows of `=`. Markdown would take the upper row for the underline of the entry above.
const OVERLINED_RELEASE = /^(={3,})[ \t]*(?:\r\n?|\n).{0,200}\d\.\d.{0,200}(?:\r\n?|\n)\1[ \t]*$/m;
const NAMES_A_RELEASE = /\d\.\d|unreleased/i;
// `.. _1.2.0: https://…`, ``code`` and :issue:`12`
const ONLY_IN_RST = /^\.\. |``\w|:\w+:`|`_\B/m;

/** The releases that a text underlines. An entry with a rule under it is no release. */
function underlinedIn(text: string): { title: string; underline: string }[] {
  return Array.from(text.matchAll(UNDERLINED_RELEASE), ([lines]) => lines.split(LINE_END))
    .map(([title = '', underline = '']) => ({ title: title.trimEnd(), underline: underline.trimEnd() }))
    .filter(({ title }) => NAMES_A_RELEASE.test(title) && !/^[-*+] /.test(title));
}

/** AsciiDoc's older titles are underlined to within two characters. Any other row of `-` opens a listing. */
const hasTwoLineTitles = (text: string): boolean =>
  !ASCIIDOC_RELEASE.test(text) &&
  underlinedIn(text).some(({ title, underline }) => Math.abs(title.length - underline.length) <= 2);

const hasReleases = (markup: Markup, text: string): boolean =>
  markup.split(text).some((block) => block.kind === 'heading' && /\d\.\d/.test(slice(text, block)));

/** Whether `# Needs wick 3.1` is an entry: the first release is a line with no marks, and such lines are the most. */
function usesMarkAsBullet(name: string, text: string): boolean {
  const bare = plainMarkupOf(name)
    .split(text)
    .filter((block) => block.kind === 'heading' && /^[^#].*\d\.\d/.test(slice(text, block)));
  const marked = [...text.matchAll(new RegExp(MARKED_RELEASE, 'gim'))];
  return bare.length > marked.length && (bare[0]?.start ?? 0) < (marked[0]?.index ?? 0);
}

/** By the file's ending alone. */
export function markupByName(name: string): Markup {
  if (/\.rst$/i.test(name)) return RST;
  return PLAIN_ENDING.test(name) ? plainMarkupOf(name) : MARKDOWN;
}

/** For a file such as NEWS or CHANGES.txt, whose name says little. */
function markupOfText(name: string, text: string): Markup {
  if (MARKED_RELEASE.test(text) && !usesMarkAsBullet(name, text)) return MARKDOWN;
  if (OVERLINED_RELEASE.test(text)) return RST;
  const underlined = underlinedIn(text);
  if (underlined.length > 0) {
    const isRst = underlined.some(({ underline }) => !/^[-=]/.test(underline)) || ONLY_IN_RST.test(text);
    return isRst ? RST : MARKDOWN;
  }
  return hasReleases(plainMarkupOf(name), text) ? plainMarkupOf(name) : markupByName(name);
}

/** A file that is really Markdown or reStructuredText is read as that, whatever its ending. */
export function markupOf(name: string, text: string): Markup {
  const named = markupByName(name);
  if (/\.(adoc|asciidoc)$/i.test(name)) return hasTwoLineTitles(text) ? RST : named;
  if (named === RST || /\.org$/i.test(name)) return named;
  if (!MARKDOWN_ENDING.test(name)) return markupOfText(name, text);
  const hasHeadings = MARKED_RELEASE.test(text) || underlinedIn(text).length > 0;
  return !hasHeadings && hasReleases(BOLD_LINES, text) ? BOLD_LINES : MARKDOWN;
}
