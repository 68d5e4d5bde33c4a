import type { Root, RootContent } from 'mdast';
import type { Span } from '../../text/edits.ts';
import type { Block, PlainKind } from '../blocks.ts';
import { spanOfNode } from './remark.ts';

/** From mdast to the blocks that the model shares with reStructuredText. */

const BEFORE_ADDRESS = /^\s*\[(?:[^\]\\]|\\[\s\S])*\]:\s*/;
const ADDRESS = /^<((?:[^>\\]|\\.)*)>|^[^ \t\r\n]*/;

const lineStart = (text: string, at: number): number => {
  while (at > 0 && !'\r\n'.includes(text.charAt(at - 1))) at--;
  return at;
};

/**
 * A node's whole lines between its neighbours, without blank ones at either end. remark starts a setext heading at any
 * definitions above it, and ends an item with an open fence inside the next one.
 */
function wholeLinesOf(text: string, node: RootContent, from: number, next: RootContent | undefined): Span {
  const span = spanOfNode(node);
  if (node.type === 'listItem' && next) span.end = Math.min(span.end, spanOfNode(next).start);
  const start = Math.max(from, span.start);
  const source = text.slice(start, span.end);
  const first = start + source.search(/[^ \t\r\n]|$/);
  let end = span.end;
  while (end > first && ' \t\r\n'.includes(text.charAt(end - 1))) end--;
  while (end < text.length && !'\r\n'.includes(text.charAt(end))) end++;
  return { start: lineStart(text, first), end };
}

function blockOfNode(text: string, node: RootContent, span: Span): Block {
  if (node.type === 'heading') {
    const last = lineStart(text, span.end);
    return { kind: 'heading', depth: node.depth, ...span, ...(last > span.start && { underline: last }) };
  }
  if (node.type !== 'definition') return { kind: node.type as PlainKind, ...span };
  const source = text.slice(span.start, span.end);
  const opening = BEFORE_ADDRESS.exec(source)?.[0] ?? '';
  const [bare = '', enclosed] = ADDRESS.exec(source.slice(opening.length)) ?? [];
  const start = span.start + opening.length + Number(enclosed !== undefined);
  const label = opening.trim().slice(1, -2);
  return { kind: 'definition', ...span, label, url: { start, end: start + (enclosed ?? bare).length } };
}

/** The top-level nodes of a text's tree, with each list item as one. */
export function blocksOf(tree: Root, text: string): Block[] {
  let from = 0;
  return tree.children
    .flatMap((node): RootContent[] => (node.type === 'list' ? node.children : [node]))
    .map((node, index, nodes) => {
      const span = wholeLinesOf(text, node, from, nodes[index + 1]);
      from = span.end;
      return blockOfNode(text, node, span);
    });
}
