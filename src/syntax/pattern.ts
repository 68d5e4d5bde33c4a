import { BumpError, quote } from '../error.ts';
import { mentions } from '../version/scan.ts';
import type { Declared } from './values.ts';

/** A reader for literal text around a version, as in `image: app:{version}`. */
export function pattern(template: string): (text: string) => Declared {
  const [first = '', ...rest] = template.split('{version}');
  return (text) => {
    const found = [...mentions(text)];
    const declarations = found.flatMap((start, index) => {
      const group = found.slice(index, index + rest.length);
      const follows = rest.every((literal, at) => {
        const [mention, next] = [group[at], group[at + 1]];
        return (
          mention && text.startsWith(literal, mention.end) && (!next || next.start === mention.end + literal.length)
        );
      });
      // A `v` may stand before the number, whether or not the pattern has one.
      const precedes = text.endsWith(first, start.start) || text.endsWith(`${first}v`, start.start);
      return follows && precedes ? group : [];
    });
    if (declarations.length > 0) return { declarations };
    throw new BumpError(
      'config',
      `the pattern ${quote(template)} matches nothing here. It is literal text: correct it in .bump.json.`,
    );
  };
}
