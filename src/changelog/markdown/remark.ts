import type { Nodes, Root } from 'mdast';
import type { Construct, State } from 'micromark-util-types';
import remarkParse from 'remark-parse';
import { unified } from 'unified';
import type { Span } from '../../text/edits.ts';

const INLINE_MARKS = '!&*<[\\]_`';

/** Takes the rest of a line for plain text. Inline markup shapes no block, and much of it takes quadratic time. */
const restOfLine: Construct = {
  tokenize(effects, done) {
    const inside: State = (code) => {
      // micromark's codes for line ends are below -2.
      if (code === null || code < -2) {
        effects.exit('data');
        return done(code);
      }
      effects.consume(code);
      return inside;
    };
    effects.enter('data');
    return inside;
  },
};

const full = unified().use(remarkParse);
const blocksOnly = full().data('micromarkExtensions', [
  { text: Object.fromEntries([...INLINE_MARKS].map((mark) => [mark.charCodeAt(0), restOfLine])) },
]);

export const parse = (text: string): Root => full.parse(text);

/** The same tree, but with each paragraph and heading as plain text. */
export const parseBlocks = (text: string): Root => blocksOnly.parse(text);

/** Where a node stands in the text that was parsed. */
export function spanOfNode({ position }: Nodes): Span {
  return { start: position?.start.offset ?? 0, end: position?.end.offset ?? 0 };
}
