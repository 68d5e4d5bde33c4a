import { Composer, CST, isMap, isScalar, Lexer, Parser } from 'yaml';
import { BumpError } from '../error.ts';
import { checkNesting } from '../limits.ts';
import { declaredAt, type Rewriter, type Scalar } from './values.ts';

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

function topLevelScalars(text: string): Scalar[] {
  const documents = [...tokens(text)];
  for (const token of documents) prune(token, 0);
  // The check for repeated keys takes quadratic time. A repeated `version` is found later.
  const [document] = new Composer({ uniqueKeys: false }).compose(documents);
  const [error] = document?.errors ?? [];
  if (error) {
    throw new BumpError('syntax', `is not valid YAML (${error.message}). Mend it and run again.`, {
      offset: error.pos[0],
    });
  }
  if (!isMap(document?.contents)) return [];
  return document.contents.items.flatMap(({ key, value }) => {
    if (!isScalar(key) || !isScalar(value) || value.value === null) return [];
    const [start, end] = value.range;
    const quote = value.type?.startsWith('QUOTE') ? 1 : 0;
    const header = value.type?.startsWith('BLOCK') ? text.indexOf('\n', start) - start : 0;
    return [{ path: [String(key.value)], value: String(value.value), start: start + quote + header, end: end - quote }];
  });
}

export const yaml: Rewriter = (text) => {
  const scalars = topLevelScalars(text);
  return { declarations: declaredAt(text, scalars, 'version'), echoes: declaredAt(text, scalars, 'appVersion') };
};
