import type { Block } from '../blocks.ts';
import type { Shortcuts } from '../markup.ts';
import { PLAIN_ITEM, Splitter } from './splitter.ts';
import { frontMatterLength } from './syntax.ts';

const LINE = /[^\r\n]*/y;
const LINE_OR_ITEMS = new RegExp(
  `(?:${PLAIN_ITEM.source}[^\\r\\n]*\\r?\\n(?=${PLAIN_ITEM.source})){0,999}${LINE.source}`,
  'y',
);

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

/** A code fence or an HTML comment that runs to the end of the text, and so hides whatever comes after it. */
export function unclosedBlock(text: string, blocks: readonly Block[]): Block | undefined {
  const last = blocks.at(-1);
  if (last?.kind !== 'code' && last?.kind !== 'html') return undefined;
  return splitBlocks(`\n${text.slice(last.start)}\n\n# A heading`).at(-1)?.kind === 'heading' ? undefined : last;
}
