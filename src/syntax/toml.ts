import { type AST, ParseError, parseTOML } from 'toml-eslint-parser';
import { BumpError } from '../error.ts';
import { checkNesting } from '../limits.ts';
import type { Span } from '../text/edits.ts';
import type { Scalar } from './values.ts';

// The parser takes a hundred times a text's size in memory, so it is shown no more than this at once.
const MAX_PIECE = 200_000;
const STRING_COMMENT_OR_MARK =
  /"""[\s\S]*?(?:"{3,5}|$)|'''[\s\S]*?(?:'{3,5}|$)|"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|'[^'\n]*'?|#.*|[[\]{}\n]/g;

/** Each header and pair. This also checks the nesting, as the parser has no limit and would fill the heap. */
function* statements(text: string): Generator<Span, void> {
  let [depth, start] = [0, 0];
  for (const { 0: token, index } of text.matchAll(STRING_COMMENT_OR_MARK)) {
    if (token === '[' || token === '{') checkNesting(++depth, index);
    else if (token === ']' || token === '}') depth--;
    else if (token === '\n' && depth <= 0) {
      yield { start, end: index + 1 };
      start = index + 1;
    }
  }
  yield { start, end: text.length };
}

type TomlNode = AST.TOMLTable | AST.TOMLKeyValue | AST.TOMLContentNode;

/** What a node holds, each with its path. */
function childrenOf(node: Exclude<TomlNode, AST.TOMLValue>, path: Scalar['path']): [TomlNode, Scalar['path']][] {
  if (node.type === 'TOMLKeyValue')
    return [[node.value, [...path, ...node.key.keys.map((key) => (key.type === 'TOMLBare' ? key.name : key.value))]]];
  if (node.type === 'TOMLArray') return node.elements.map((element, index) => [element, [...path, index]]);
  return node.body.map((pair) => [pair, node.type === 'TOMLTable' ? node.resolvedKey : path]);
}

function scalarOf(node: AST.TOMLValue, path: Scalar['path'], shift: number): Scalar {
  let quotes = 0;
  if (node.kind === 'string') quotes = node.multiline ? 3 : 1;
  const [start, end] = node.range;
  return { path, value: String(node.value), start: shift + start + quotes, end: shift + end - quotes };
}

/** The values in a piece of TOML that stands `shift` characters into its file. */
function parse(text: string, shift: number): Scalar[] {
  const scalars: Scalar[] = [];
  const walk = (node: TomlNode, path: Scalar['path']): void => {
    if (node.type === 'TOMLValue') scalars.push(scalarOf(node, path, shift));
    else for (const [child, itsPath] of childrenOf(node, path)) walk(child, itsPath);
  };
  try {
    for (const node of parseTOML(text, { tomlVersion: '1.1' }).body[0].body) walk(node, []);
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    const offset = Math.max(0, shift + error.index);
    throw new BumpError('syntax', `is not valid TOML (${error.message}). Fix it and run again.`, { offset });
  }
  return scalars;
}

/**
 * The values of a TOML text, whether its keys are tables, dotted or inline. Of a large one, only the short pairs are read
 * in which `wanted` matches the header or the pair.
 */
export function tomlScalars(text: string, wanted: RegExp): Scalar[] {
  const scalars: Scalar[][] = [];
  let header = '';
  for (const { start, end } of statements(text)) {
    const statement = text.length > MAX_PIECE && end - start <= MAX_PIECE ? text.slice(start, end) : '';
    if (/^\s*\[/.test(statement)) header = statement;
    else if (statement.includes('=') && wanted.test(header + statement))
      scalars.push(parse(header + statement, start - header.length));
  }
  return text.length > MAX_PIECE ? scalars.flat() : parse(text, 0);
}

/** The `[[package]]` tables of a lock file that are `wanted`, each as its values by dotted key. No other is parsed. */
export function lockPackages(text: string, wanted: (table: string) => boolean): Map<string, Scalar>[] {
  const starts = Array.from(text.matchAll(/^[ \t]*\[\[\s*package\s*\]\]/gm), ({ index }) => index);
  return starts.flatMap((start, index) => {
    const table = text.slice(start, starts[index + 1]);
    if (!wanted(table)) return [];
    try {
      const own = tomlScalars(table, /^(name|version|source|url)\b/m).filter(({ path }) => path[0] === 'package');
      return new Map(
        own.map((scalar) => [
          scalar.path.slice(2).join('.'),
          { ...scalar, start: scalar.start + start, end: scalar.end + start },
        ]),
      );
    } catch (error) {
      if (!(error instanceof BumpError)) throw error;
      throw new BumpError(error.code, error.message, { offset: start + (error.offset ?? 0) });
    }
  });
}
