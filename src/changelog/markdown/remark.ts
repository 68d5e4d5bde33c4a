import type { Nodes, Root } from 'mdast';
import remarkParse from 'remark-parse';
import { unified } from 'unified';
import type { Span } from '../../text/edits.ts';

// Inline markup shapes no block, and a long run of it takes remark quadratic time.
const INLINE = `attention autolink characterEscape characterReference codeText hardBreakEscape htmlText labelEnd
  labelStartImage labelStartLink`.split(/\s+/);

const full = unified().use(remarkParse);
const blocksOnly = full().data('micromarkExtensions', [{ disable: { null: INLINE } }]);

export const parse = (text: string): Root => full.parse(text);

/** The same tree, but with each paragraph and heading as plain text. */
export const parseBlocks = (text: string): Root => blocksOnly.parse(text);

/** Where a node stands in the text that was parsed. */
export function spanOfNode({ position }: Nodes): Span {
  return { start: position?.start.offset ?? 0, end: position?.end.offset ?? 0 };
}
