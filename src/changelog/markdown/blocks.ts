import type { Span } from '../../text/edits.ts';
import type { Abridger } from './abridge.ts';
import { type Block, type Heading, PLAIN_ITEM, Splitter } from './splitter.ts';
import { frontMatterLength } from './syntax.ts';

export type { Block, Heading };

const LINE = /[^\r\n]*/y;
const LINE_OR_ITEMS = new RegExp(
  `(?:${PLAIN_ITEM.source}[^\\r\\n]*\\r?\\n(?=${PLAIN_ITEM.source})){0,999}${LINE.source}`,
  'y',
);

/** Ways to spare work on a long text. */
export interface Shortcuts {
  abridger?: Abridger;
  /** Lets one block stand for a run of list items. */
  joinsItems?: boolean;
}

/** Splits Markdown into its top-level blocks, in linear time. A property test holds it to remark's reading. */
export function splitBlocks(text: string, { abridger, joinsItems = false }: Shortcuts = {}): Block[] {
  const splitter = new Splitter(text);

  for (let start = frontMatterLength(text); start < text.length; ) {
    const line = joinsItems && !splitter.isRaw ? LINE_OR_ITEMS : LINE;
    line.lastIndex = start;
    line.test(text);
    const end = line.lastIndex;
    splitter.read(start, end);
    const last = splitter.blocks[splitter.blocks.length - 1];
    // Nothing is left open after these two.
    const isLandmark = last?.end === end && (last.kind === 'heading' || last.kind === 'definition');
    start = (isLandmark ? abridger?.skip(last) : undefined) ?? end + (text.startsWith('\r\n', end) ? 2 : 1);
  }
  splitter.close(0);
  return splitter.blocks;
}

/** The text of a heading, without its marks or the white space around it. */
export function titleOf(text: string, { start, end, underline }: Heading): Span {
  const source = text.slice(start, underline ?? end).trimEnd();
  // Anchors may stand on lines of their own above a setext title.
  const opening = (underline === undefined ? /^\s*#+\s*/ : /^(?:<.*>\s*[\r\n]){0,3}\s*/).exec(source)?.[0].length ?? 0;
  let length = source.length;
  while (underline === undefined && source[length - 1] === '#') length--;
  const closed = length < source.length && /[ \t]/.test(source.charAt(length - 1));
  return {
    start: start + opening,
    end: start + Math.max(opening, closed ? source.slice(0, length).trimEnd().length : source.length),
  };
}

/** A code fence or an HTML comment that runs to the end of the text, and so hides whatever comes after it. */
export function unclosedBlock(text: string, blocks: readonly Block[]): Block | undefined {
  const last = blocks.at(-1);
  if (last?.kind !== 'code' && last?.kind !== 'html') return undefined;
  return splitBlocks(`\n${text.slice(last.start)}\n\n# A heading`).at(-1)?.kind === 'heading' ? undefined : last;
}
