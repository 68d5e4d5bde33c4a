import { BumpError } from '../../error.ts';
import { checkNesting } from '../../limits.ts';
import type { Span } from '../../text/edits.ts';

/** One form. A string's range and `text` leave out its quotes or colon; a wrapper's `text` is its prefix. */
export interface Form extends Span {
  kind: 'list' | 'sequence' | 'table' | 'wrapper' | 'string' | 'symbol';
  text: string;
  items: Form[];
}

const OPENERS: Record<string, Form['kind']> = { '(': 'list', '[': 'sequence', '{': 'table' };
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };
// A comment, a bracket or quote, a prefix that has a form to wrap, or a word. `~=` is the one word that may hold a `~`.
const TOKEN = /;[^\r\n]*|[()[\]{}"]|(['`,#])(?![\s)\]}]|$)|~=|[^\s()[\]{}"'~;,@`]+|\S/g;

const NO_ITEMS: Form[] = [];

function broken(reason: string, offset: number): BumpError {
  return new BumpError('syntax', `${reason}. Mend it, or use --as text.`, { offset });
}

function endOfString(text: string, start: number): number {
  const stop = /\\[\s\S]|"/g;
  stop.lastIndex = start;
  for (let match = stop.exec(text); match; match = stop.exec(text)) if (match[0] === '"') return match.index;
  throw broken('this string is never closed', start - 1);
}

/** Reads a Fennel source into forms. Nothing is evaluated. */
export function readFennel(text: string): { forms: Form[]; comments: Span[] } {
  const forms: Form[] = [];
  const comments: Span[] = [];
  const open: Form[] = [];
  const finish = (form: Form): void => {
    const parent = open.at(-1);
    (parent?.items ?? forms).push(form);
    if (parent?.kind !== 'wrapper') return;
    open.pop();
    parent.end = form.end;
    finish(parent);
  };
  const atom = (kind: Form['kind'], start: number, end: number): void =>
    finish({ kind, text: text.slice(start, end), items: NO_ITEMS, start, end });

  const tokens = new RegExp(TOKEN);
  tokens.lastIndex = /^#![^\r\n]*/.exec(text)?.[0].length ?? 0;
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const token = match[0];
    const start = match.index;
    const end = tokens.lastIndex;
    const first = token.charAt(0);
    if (first === ';') comments.push({ start, end });
    else if (first in OPENERS || match[1]) {
      checkNesting(open.push({ kind: OPENERS[first] ?? 'wrapper', text: token, items: [], start, end }), start);
    } else if (')]}'.includes(first)) {
      const form = open.pop();
      if (!form || CLOSERS[form.text] !== first) throw broken(`this ${first} closes nothing that is open`, start);
      form.end = end;
      finish(form);
    } else if (first === '"') {
      const close = endOfString(text, end);
      tokens.lastIndex = close + 1;
      atom('string', end, close);
    } else if (first === ':' && token.length > 1) atom('string', start + 1, end);
    else atom('symbol', start, end);
  }
  const unclosed = open.at(-1);
  if (unclosed) throw broken(`this ${unclosed.text} is never closed`, unclosed.start);
  return { forms, comments };
}
