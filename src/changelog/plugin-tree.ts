import { diffArrays } from 'diff';
import type { Root, RootContent } from 'mdast';
import { attempt } from '../error.ts';
import { slice } from '../text/edits.ts';
import { spanOfNode } from './markdown/remark.ts';

/** Between the tree that earlier plugins left and a text, as the release is a list of edits to a text. */

// Stands for a node that only another plugin knows.
const UNKNOWN = '<!-- bump: a node -->';

const contentOfNode = (node: RootContent): string =>
  JSON.stringify(node, (key, value) => (key === 'position' || key === 'data' ? undefined : value));

/** A tree's text, and each top-level node's part of it. A node that is as it was parsed keeps its source. */
export function textOfTree(tree: Root, source: string, parsed: Root, print: (node: RootContent) => string) {
  const indexes = new Map(parsed.children.map((node, index) => [spanOfNode(node).start, index]));
  const rows = tree.children.map((node) => {
    const index = indexes.get(node.position?.start.offset ?? -1) ?? Number.NaN;
    const old = parsed.children[index];
    const isKept = old !== undefined && contentOfNode(old) === contentOfNode(node);
    return {
      node,
      index,
      isKept,
      part: isKept ? slice(source, spanOfNode(old)) : (attempt(() => print(node).trimEnd()) ?? UNKNOWN),
    };
  });
  const gapBefore = (at: number): string => {
    const [before, own] = [rows[at - 1], rows[at]];
    if (!before || !own) return '';
    const isAsBefore = before.isKept && own.isKept && own.index === before.index + 1;
    if (isAsBefore) return source.slice(spanOfNode(before.node).end, spanOfNode(own.node).start);
    return before.node.type === 'definition' && own.node.type === 'definition' ? '\n' : '\n\n';
  };
  const isSource =
    rows.length === parsed.children.length && rows.every(({ isKept, index }, at) => isKept && index === at);
  const text = isSource ? source : `${rows.map(({ part }, at) => gapBefore(at) + part).join('')}\n`;
  return { text, parts: rows.map(({ part }) => part) };
}

/** A new node has no place in the file. */
const withoutPositions = (node: RootContent): RootContent =>
  JSON.parse(JSON.stringify(node, (key, value) => (key === 'position' ? undefined : value)));

/** Swaps only the top-level nodes that the release changed, so that what earlier plugins did to the others stands. */
export function patchTree(tree: Root, parts: readonly string[], after: string, fresh: Root): void {
  const [old, next] = [[...tree.children], [...fresh.children]];
  const partOf = (node: RootContent): string => slice(after, spanOfNode(node));
  tree.children = diffArrays([...parts], next.map(partOf)).flatMap(({ added, removed, count, value }) => {
    const [kept, made] = [added ? [] : old.splice(0, count), removed ? [] : next.splice(0, count)];
    if (added) return made.filter((node) => partOf(node) !== UNKNOWN).map(withoutPositions);
    return removed ? kept.filter((_, at) => value[at] === UNKNOWN) : kept;
  });
}
