import type { Span } from '../../text/edits.ts';
import { leadingDefinition, spanOfNode } from './remark.ts';

/** `[label]: url`, from the start of its first line to the end of its last. */
export interface Definition extends Span {
  kind: 'definition';
  label: string;
  /** The address as written, without angle brackets. */
  url: Span;
}

const LABEL = /[ \t]*\[((?:[^[\]\\]|\\[\s\S]){1,999})\]:/y;
// The usual one-line form, unless a title may follow. Footers hold thousands, so it is not worth a parse.
const PLAIN_REST =
  /[ \t]*(?:([!#-'*-;=?-[\]-~]+)|<([^\s<>\\]+)>)(?:[ \t]+"[^"\\\r\n]*")?[ \t]*(?![^\r\n]|(?:\r\n?|\n)[ \t]*["'(])/dy;
const DESTINATION = /\s*(?:<((?:[^<>\\]|\\.)*)>|(\S+))/dy;
// What remark is shown of any other form.
const WINDOW = /^(?:[^\r\n]*(?:\r\n?|\n|$)){1,20}/;
const WINDOW_LENGTH = 8192;

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/** Labels match without regard to case or to the amount of white space. */
export function normalizeLabel(label: string): string {
  return label
    .replace(/[\t\n\r ]+/g, ' ')
    .trim()
    .toLowerCase()
    .toUpperCase();
}

/** The definition at the start of a paragraph, if one stands there. */
export function definitionAt(text: string, paragraph: Span): Definition | undefined {
  const { start } = paragraph;
  const label = matchAt(LABEL, text, start)?.[1];
  const colon = LABEL.lastIndex;
  if (!label?.trim() || colon > paragraph.end) return undefined;

  let rest = /[\r\n]/.test(label) ? null : matchAt(PLAIN_REST, text, colon);
  let end = PLAIN_REST.lastIndex;
  if (!rest) {
    const bracket = text.indexOf('[', start);
    const node = leadingDefinition(
      WINDOW.exec(text.slice(bracket, Math.min(paragraph.end, bracket + WINDOW_LENGTH)))?.[0] ?? '',
    );
    if (!node) return undefined;
    end = bracket + spanOfNode(node).end;
    end += matchAt(/[^\r\n]*/y, text, end)?.[0].length ?? 0;
    rest = matchAt(DESTINATION, text, colon);
  }
  const [urlStart, urlEnd] = rest?.indices?.[1] ?? rest?.indices?.[2] ?? [end, end];
  return { kind: 'definition', start, end, label, url: { start: urlStart, end: urlEnd } };
}
