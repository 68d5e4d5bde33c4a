import { BumpError } from '../../error.ts';
import { checkNesting } from '../../limits.ts';
import type { Span } from '../../text/edits.ts';

/** One form. A string's range and `text` leave out its quotes or colon; a wrapper's `text` is its prefix. */
export interface FennelForm extends Span {
  kind: 'list' | 'sequence' | 'table' | 'wrapper' | 'string' | 'symbol';
  text: string;
  items: FennelForm[];
}

const OPENERS: Record<string, FennelForm['kind']> = { '(': 'list', '[': 'sequence', '{': 'table' };
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };
// A comment, a bracket or quote, a prefix that has a form to wrap, or a word. `~=` is the one word that may hold a `~`.
const TOKEN = /;[^\r\n]*|[()[\]{}"]|(['`,#])(?![\s)\]}]|$)|~=|[^\s()[\]{}"'~;,@`]+|\S/g;

const STRING_STOP = /\\[\s\S]|"/g;
const FUNCTION = /\((?:fn|lambda|λ|macro)\s/y;
const MARK = /[()[\]{}"]|;[^\r\n]*[\r\n]?/g;
const ANOTHER_FORM = /\s*(?:;.*[\r\n]\s*){0,99}[^\s;]/y;

// Forms take forty times their text's size in memory, so of a larger text only those near a version are kept.
const LARGE_TEXT = 1_000_000;
const NO_ITEMS: FennelForm[] = [];

function broken(reason: string, offset: number): BumpError {
  return new BumpError('syntax', `${reason}. Fix it, or use --as text.`, { offset });
}

function endOfString(text: string, start: number): number {
  STRING_STOP.lastIndex = start;
  for (let match = STRING_STOP.exec(text); match; match = STRING_STOP.exec(text))
    if (match[0] === '"') return match.index;
  throw broken('this string is never closed', start - 1);
}

/** Where the function that is defined at `start` ends, if it is sound and another form follows it. */
function endOfFunction(text: string, start: number): number | undefined {
  FUNCTION.lastIndex = start;
  if (!FUNCTION.test(text)) return undefined;
  const closers = [')'];
  MARK.lastIndex = start + 1;
  while (closers.length > 0) {
    if (!MARK.test(text) || closers.length > 100) return undefined;
    const mark = text.charAt(MARK.lastIndex - 1);
    const closer = CLOSERS[mark];
    if (closer) closers.push(closer);
    else if (mark === '"') MARK.lastIndex = endOfString(text, MARK.lastIndex) + 1;
    else if (mark !== '\n' && mark !== '\r' && closers.pop() !== mark) return undefined;
  }
  ANOTHER_FORM.lastIndex = MARK.lastIndex;
  return ANOTHER_FORM.test(text) ? MARK.lastIndex : undefined;
}

/**
 * Reads a Fennel source into forms. Nothing is evaluated. Most of a source is functions at its top level, and those
 * in which `wanted` matches nothing are only checked, unless one is the module's value.
 */
export function readFennel(text: string, wanted: RegExp): { forms: FennelForm[]; comments: Span[] } {
  const forms: FennelForm[] = [];
  const comments: Span[] = [];
  const open: FennelForm[] = [];
  const isLarge = text.length > LARGE_TEXT;
  let lastOfInterest = -1;
  // Forms go two at a time, which keeps a table's pairs together.
  const prune = (form: FennelForm, siblings: FennelForm[]): void => {
    const isAtom = form.kind === 'string' || form.kind === 'symbol';
    if (isAtom && (wanted.test(form.text) || /\d\.\d+\.\d/.test(form.text))) lastOfInterest = form.start;
    if (lastOfInterest < form.start && form.end - form.start > 200) form.items = NO_ITEMS;
    if (siblings.length > 100 && lastOfInterest < (siblings.at(-3)?.start ?? 0)) siblings.length -= 2;
  };
  const finish = (form: FennelForm): void => {
    const parent = open.at(-1);
    const siblings = parent?.items ?? forms;
    if (isLarge) prune(form, siblings);
    siblings.push(form);
    if (parent?.kind !== 'wrapper') return;
    open.pop();
    parent.end = form.end;
    finish(parent);
  };
  const atom = (kind: FennelForm['kind'], start: number, end: number): void =>
    finish({ kind, text: text.slice(start, end), items: NO_ITEMS, start, end });

  const tokens = new RegExp(TOKEN);
  tokens.lastIndex = /^#![^\r\n]*/.exec(text)?.[0].length ?? 0;
  const close = (bracket: string, { start, end }: Span): void => {
    const form = open.pop();
    if (!form || CLOSERS[form.text] !== bracket) throw broken(`this ${bracket} closes nothing that is open`, start);
    form.end = end;
    finish(form);
  };
  const readToken = ([token, prefix]: RegExpExecArray, { start, end }: Span): void => {
    const first = token.charAt(0);
    if (first === ';') comments.push({ start, end });
    else if (first in OPENERS || prefix)
      checkNesting(open.push({ kind: OPENERS[first] ?? 'wrapper', text: token, items: [], start, end }), start);
    else if (')]}'.includes(first)) close(first, { start, end });
    else if (first === '"') {
      tokens.lastIndex = endOfString(text, end) + 1;
      atom('string', end, tokens.lastIndex - 1);
    } else if (first === ':' && token.length > 1) atom('string', start + 1, end);
    else atom('symbol', start, end);
  };
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const functionEnd = match[0] === '(' && open.length === 0 ? endOfFunction(text, match.index) : undefined;
    if (functionEnd !== undefined && !wanted.test(text.slice(match.index, functionEnd))) tokens.lastIndex = functionEnd;
    else readToken(match, { start: match.index, end: tokens.lastIndex });
  }
  const unclosed = open.at(-1);
  if (unclosed) throw broken(`this ${unclosed.text} is never closed`, unclosed.start);
  return { forms, comments };
}
