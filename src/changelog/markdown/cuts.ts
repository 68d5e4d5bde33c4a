import { memoize } from '../../lists.ts';
import { type Span, spanOf } from '../../text/edits.ts';

/** Finds what remark need not read. It is slow, and most of a changelog is list items whose insides bear on nothing. */

export interface Cut extends Span {
  /** What remark reads in its place. */
  stub: string;
  /** The list items that it stands for, provided that remark takes the stub for one. */
  items?: Span[];
}

const EOL = '(?:\\r?\\n)';
// The first line of an item, if it has words.
const ITEM = /^[-+*]( {1,4})(?=\S)(?=[^\r\n]{0,99}[a-z\d])[^\r\n]*/gim;
/** The pattern of a further line of an item whose content starts so many spaces after its marker. */
const furtherLine = memoize(
  (gap: string) => new RegExp(`(?:${EOL}[ \\t]*(?=[\\r\\n])){0,9}${EOL} ${gap}[ \\t]*[^ \\t\\r\\n][^\\r\\n]*`, 'y'),
);
// After this, nothing can go on with the item before it.
const CLOSES = new RegExp(`${EOL}(?:#{1,6} |[-+*] +[a-z]|(?:[ \\t]*${EOL}){1,9}[^ \\t\\r\\n])|\\s{0,9}$`, 'iy');
const BETWEEN_ITEMS = /^\s*$/;
// What lies so deep changes no top-level block.
const DEEP = /(?<=^|[\r\n])(?<kept>(?: {0,4}(?:>|(?:[-+*]|\d{1,9}[.)])[ \t])){40})[^\r\n]+/g;
// The end of a line such as `[1.2.0]: https://…`, with no mark that could open or close a block.
const ADDRESS = /https:(?<=(?:^|[\r\n])\[[\w.+-]{1,99}\]: https:)[\w:/.?=&%#~+@-]+(?=[\r\n]|$)/g;

/** The items with words on their first line, each with the lines that are indented to its content. */
function* itemsIn(text: string): Generator<Span> {
  const first = new RegExp(ITEM);
  for (let match = first.exec(text); match; match = first.exec(text)) {
    const further = furtherLine(match[1] ?? '');
    further.lastIndex = first.lastIndex;
    while (further.test(text)) first.lastIndex = further.lastIndex;
    yield { start: match.index, end: first.lastIndex };
  }
}

/** Each run of list items that nothing after it depends on. */
export function itemCuts(text: string): Cut[] {
  const cuts: Required<Cut>[] = [];
  for (const item of itemsIn(text)) {
    CLOSES.lastIndex = item.end;
    // A pattern's lines also start after U+2028, and Markdown's do not.
    if (!CLOSES.test(text) || /[^\r\n]/.test(text.charAt(item.start - 1))) continue;
    const run = cuts.at(-1);
    if (run && BETWEEN_ITEMS.test(text.slice(run.end, item.start))) {
      run.end = item.end;
      run.items.push(item);
    } else cuts.push({ ...item, stub: '- x', items: [item] });
  }
  return cuts;
}

/** The ends of lines that nest without end, outside these cuts. */
export function nestingCuts(text: string, taken: readonly Cut[]): Cut[] {
  return Array.from(text.matchAll(DEEP), (match): Cut => {
    const { start, end } = spanOf(match);
    return { start: start + (match.groups?.kept?.length ?? 0), end, stub: /[^-* \t]/.test(match[0]) ? 'x' : '' };
  }).filter(({ start }) => !taken.some((cut) => cut.start <= start && start < cut.end));
}

/** The addresses of definitions, of which any letter would do as well. */
export const addressCuts = (text: string): Cut[] =>
  Array.from(text.matchAll(ADDRESS), (match) => ({ ...spanOf(match), stub: 'x' }));
