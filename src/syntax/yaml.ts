import { Composer, CST, isMap, isScalar, isSeq, Lexer, Parser } from 'yaml';
import { BumpError } from '../error.ts';
import { checkNesting } from '../limits.ts';
import type { Scalar } from './values.ts';

// The parser takes a hundred times a text's size in memory, so it is shown no more than this at once.
const MAX_PIECE = 200_000;
// No format keeps a version or a range deeper than this.
const DEEPEST = 4;

/** Feeds the parser one token at a time, so that deep nesting is refused before it is built. */
function* tokens(text: string): Generator<CST.Token> {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    // The stack also holds the document and the value being read.
    checkNesting(parser.stack.length - 2, parser.offset);
  }
  yield* parser.end();
}

/** The composer recurses, and would overflow the stack short of the nesting limit. No version lies this deep. */
function prune(token: CST.Token | null | undefined, depth: number): void {
  if (token?.type === 'document') prune(token.value, depth);
  if (!CST.isCollection(token)) return;
  if (depth > 100) token.items = [];
  for (const { key, value } of token.items) for (const child of [key, value]) prune(child, depth + 1);
}

function parse(text: string, shift: number): Scalar[] {
  const documents = [...tokens(text)];
  for (const token of documents) prune(token, 0);
  // The check for repeated keys takes quadratic time. A repeated `version` is found later.
  const [document] = new Composer({ uniqueKeys: false }).compose(documents);
  const [error] = document?.errors ?? [];
  if (error) {
    throw new BumpError('syntax', `is not valid YAML (${error.message}). Fix it and run again.`, {
      offset: error.pos[0] + shift,
    });
  }
  const walk = (node: unknown, path: Scalar['path']): Scalar[] => {
    if (path.length > DEEPEST) return [];
    if (isSeq(node)) return node.items.flatMap((item, index) => walk(item, [...path, index]));
    if (isMap(node))
      return node.items.flatMap(({ key, value }) => (isScalar(key) ? walk(value, [...path, String(key.value)]) : []));
    if (!isScalar(node) || node.value === null || !node.range) return [];
    const [start, end] = node.range;
    const quote = node.type?.startsWith('QUOTE') ? 1 : 0;
    const header = node.type?.startsWith('BLOCK') ? text.indexOf('\n', start) - start : 0;
    return [{ path, value: String(node.value), start: shift + start + quote + header, end: shift + end - quote }];
  };
  return walk(document?.contents, []);
}

/** The values near the top of a YAML text. Of a large one, only the short top-level entries that are `wanted` are read. */
export function yamlScalars(text: string, wanted: RegExp): Scalar[] {
  if (text.length <= MAX_PIECE) return parse(text, 0);
  // For its check of the nesting.
  Array.from(tokens(text.slice(0, MAX_PIECE)));
  const scalars: Scalar[][] = [];
  const next = /[\r\n][^\s#-]/g;
  for (const { 1: key = '', index } of text.matchAll(/^["']?([\w-]+)["']?[ \t]*:/gm)) {
    if (!wanted.test(key)) continue;
    next.lastIndex = index;
    const end = next.exec(text)?.index ?? text.length;
    if (end - index <= MAX_PIECE) scalars.push(parse(text.slice(index, end), index));
  }
  return scalars.flat();
}
