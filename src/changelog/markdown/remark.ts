import type { Nodes } from 'mdast';
import type { Construct } from 'micromark-util-types';
import { remark } from 'remark';
import { type Span, shift } from '../../text/edits.ts';
import { normalizeLabel } from '../blocks.ts';

let definedLabels: readonly string[] = [];

/** Tells the parser of `definedLabels` when it meets a `[`, which costs far less than showing it their definitions. */
const defineLabels: Construct = {
  tokenize(_effects, _ok, nok) {
    this.parser.defined = definedLabels.map(normalizeLabel);
    return nok;
  },
};

// remark's time grows faster than its input, so it is only ever shown one heading at a time.
let parser: ReturnType<typeof remark> | undefined;

/** Where a node stands in the text that was parsed. */
export function spanOfNode({ position }: Nodes): Span {
  return { start: position?.start.offset ?? 0, end: position?.end.offset ?? 0 };
}

/** A node of a heading, with its place in the title and the end of its last child. */
export interface Inline extends Span {
  node: Nodes;
  contentEnd: number;
}

/** Every inline node of a heading's title, read as if these labels were defined. */
export function inlinesOf(title: string, labels: readonly string[]): Inline[] {
  definedLabels = labels;
  parser ??= remark().data('micromarkExtensions', [{ text: { 91: defineLabels } }]);
  const [heading] = parser.parse(`# ${title}`).children;
  const flatten = (node: Nodes): Inline[] => {
    const children: Nodes[] = 'children' in node ? node.children : [];
    const span = shift(spanOfNode(node), -2);
    const last = children.at(-1);
    return [
      { ...span, node, contentEnd: last ? spanOfNode(last).end - 2 : span.start + 1 },
      ...children.flatMap(flatten),
    ];
  };
  return heading ? flatten(heading).slice(1) : [];
}
