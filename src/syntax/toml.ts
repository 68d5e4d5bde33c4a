import { type AST, ParseError, parseTOML } from 'toml-eslint-parser';
import { BumpError } from '../error.ts';
import { checkNesting } from '../limits.ts';
import { declaredAt, type Rewriter, type Scalar } from './values.ts';

const STRING_COMMENT_OR_BRACKET =
  /"""[\s\S]*?(?:"{3,5}|$)|'''[\s\S]*?(?:'{3,5}|$)|"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|'[^'\n]*'?|#.*|[[\]{}]/g;

/** The parser has no depth limit of its own, and would fill the heap before any later check. */
function checkBrackets(text: string): void {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(STRING_COMMENT_OR_BRACKET)) {
    if (token === '[' || token === '{') checkNesting(++depth, index);
    else if (token === ']' || token === '}') depth--;
  }
}

function parse(text: string): AST.TOMLProgram {
  checkBrackets(text);
  try {
    return parseTOML(text, { tomlVersion: '1.1' });
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    throw new BumpError('syntax', `is not valid TOML (${error.message}). Mend it and run again.`, {
      offset: error.index,
    });
  }
}

/** Every value of a TOML text, whether its keys are tables, dotted or inline. */
export function tomlScalars(text: string): Scalar[] {
  const scalars: Scalar[] = [];
  const walk = (node: AST.TOMLTable | AST.TOMLKeyValue | AST.TOMLContentNode, path: Scalar['path']): void => {
    if (node.type === 'TOMLKeyValue') {
      walk(node.value, [...path, ...node.key.keys.map((key) => (key.type === 'TOMLBare' ? key.name : key.value))]);
    } else if (node.type === 'TOMLArray') {
      for (const [index, element] of node.elements.entries()) walk(element, [...path, index]);
    } else if (node.type === 'TOMLValue') {
      const quotes = node.kind === 'string' ? (node.multiline ? 3 : 1) : 0;
      scalars.push({ path, value: String(node.value), start: node.range[0] + quotes, end: node.range[1] - quotes });
    } else {
      for (const pair of node.body) walk(pair, node.type === 'TOMLTable' ? node.resolvedKey : path);
    }
  };
  for (const node of parse(text).body[0].body) walk(node, []);
  return scalars;
}

/** A rewriter for the first of these paths that a file has. */
export function tomlAt(...patterns: string[]): Rewriter {
  return (text) => ({ declarations: declaredAt(text, tomlScalars(text), ...patterns) });
}

/** The `[[package]]` tables of a lock file, each as its values by dotted key. */
export function lockPackages(scalars: readonly Scalar[]): Map<string, Scalar>[] {
  const packages: Map<string, Scalar>[] = [];
  for (const scalar of scalars) {
    const [table, index, ...key] = scalar.path;
    if (table !== 'package' || typeof index !== 'number') continue;
    packages[index] = (packages[index] ?? new Map<string, Scalar>()).set(key.join('.'), scalar);
  }
  return packages.filter(Boolean);
}
