import { type Span, shift } from '../../text/edits.ts';
import type { Block, PlainKind } from '../blocks.ts';

/** Splits reStructuredText into its top-level blocks, in linear time. A test holds its headings to docutils'. */

interface RstLine extends Span {
  /** Without the white space at its end. */
  text: string;
  indent: number;
}

const BULLET = /^[-+*•‣⁃](?:\s|$)/;
const ENUMERATOR = /^(?:\d+|#)[.)]\s/;
const TARGET = /^\.\. +_(?:`([^`]+)`|((?:[^:\\`]|\\.)+)): +(\S+)$/d;
// Field lists, line blocks and interactive sessions, whose first line is never a title.
const NO_TITLE = /^(?::[^:\s][^:]*(?<! ):|\||>>>|__)(?:\s|$)/;
const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\u2600-\u27bf\u{1f300}-\u{1faff}]/gu;

/** The columns that a title takes, which its underline has to reach. */
export const widthOf = (title: string): number => [...title].length + (title.match(WIDE)?.length ?? 0);

/** Whether a line is one mark of punctuation, repeated. */
const isAdornment = (text = ''): boolean => /^[!-/:-@[-`{-~]/.test(text) && text === text.charAt(0).repeat(text.length);

/** A line of four or more is an adornment even where it is too short. */
const covers = (adornment: string, title: string): boolean =>
  adornment.length >= 4 || adornment.length >= widthOf(title);

/** Text that starts with a number is a list only if the line after it counts on. */
const isNext = (item: string, line: string): boolean =>
  ENUMERATOR.test(line) && (line.startsWith('#') || Number.parseInt(line, 10) === Number.parseInt(item, 10) + 1);

/** `.. note::`, a footnote or a substitution, and not a comment or a directive that shows nothing. */
const isShownDirective = (text: string): boolean =>
  /^\.\. +[\w:.+-]+::(\s|$)|^\.\. +[[|]/.test(text) && !/^\.. +(currentmodule|towncrier)/.test(text);

/** An indented line goes on a definition or a literal block, and one at the margin only goes on the first lines. */
function continuesParagraph(line: RstLine, afterBlank: boolean, last: RstLine): boolean {
  if (line.indent > 0) return !afterBlank || last.indent > 0 || last.text.endsWith('::');
  return !afterBlank && last.indent === 0;
}

export function splitRst(source: string): Block[] {
  const blocks: Block[] = [];
  const styles: string[] = [];
  const lineAt = (start: number): RstLine | undefined => {
    if (start >= source.length) return undefined;
    const pattern = /[^\r\n]*/y;
    pattern.lastIndex = start;
    const whole = pattern.exec(source)?.[0] ?? '';
    const text = whole.trimEnd();
    return { start, end: start + whole.length, text, indent: text.length - text.trimStart().length };
  };
  const after = (line: RstLine | undefined): RstLine | undefined =>
    line && lineAt(line.end + (source.startsWith('\r\n', line.end) ? 2 : 1));

  /** Adds a block of this line and those after it that `belong`, and returns its last line. */
  const take = (
    kind: PlainKind,
    first: RstLine,
    belongs: (line: RstLine, afterBlank: boolean, last: RstLine) => boolean,
  ): RstLine => {
    let [last, afterBlank] = [first, false];
    for (let line = after(first); line; line = after(line)) {
      if (line.text !== '' && !belongs(line, afterBlank, last)) break;
      afterBlank = line.text === '';
      if (!afterBlank) last = line;
    }
    blocks.push({ kind, start: first.start, end: last.end });
    return last;
  };
  const heading = (first: RstLine, title: RstLine, underline: RstLine): RstLine => {
    const style = underline.text.charAt(0).repeat(first === title ? 1 : 2);
    if (!styles.includes(style)) styles.push(style);
    const span = { start: title.start + title.indent, end: title.start + title.text.length };
    blocks.push({
      kind: 'heading',
      depth: styles.indexOf(style) + 1,
      start: first.start,
      end: underline.end,
      underline: underline.start,
      title: span,
    });
    return underline;
  };

  const deeperThan =
    ({ indent }: RstLine) =>
    (other: RstLine): boolean =>
      other.indent > indent;
  /** What starts with `..`: a link's target, a directive or a comment. */
  const readExplicit = (line: RstLine): RstLine => {
    const target = after(line)?.indent ? null : TARGET.exec(line.text);
    if (!target) return take(isShownDirective(line.text) ? 'paragraph' : 'html', line, deeperThan(line));
    const [start = 0, end = 0] = target.indices?.[3] ?? [];
    blocks.push({
      kind: 'definition',
      start: line.start,
      end: line.end,
      label: target[1] ?? target[2] ?? '',
      url: shift({ start, end }, line.start),
    });
    return line;
  };
  /** What starts with a line of punctuation: a title's overline, or a rule. */
  const readAdorned = (line: RstLine): RstLine | undefined => {
    const { text } = line;
    const next = after(line);
    if (!next?.text) return text.length >= 4 ? take('thematicBreak', line, () => false) : undefined;
    const third = after(next);
    if (!isAdornment(next.text) && third?.text === text && covers(text, next.text)) return heading(line, next, third);
    // A broken overline takes its title with it.
    const isOfTitle = ({ start }: RstLine): boolean =>
      start === next.start || (start === third?.start && !isAdornment(next.text));
    return text.length >= 4 ? take('paragraph', line, isOfTitle) : undefined;
  };
  /** What starts with words: a title, a numbered item or a paragraph. */
  const readWords = (line: RstLine): RstLine => {
    const next = after(line);
    if (next && isAdornment(next.text) && covers(next.text, line.text)) return heading(line, line, next);
    const isItem = ENUMERATOR.test(line.text) && (!next?.text || next.indent > 0 || isNext(line.text, next.text));
    return isItem ? take('listItem', line, deeperThan(line)) : take('paragraph', line, continuesParagraph);
  };
  /** After `::`, what is indented is a literal block, and so are lines that all start with one mark. */
  const readLiteral = (line: RstLine): RstLine | undefined => {
    if (line.indent > 0) return take('blockquote', line, (other) => other.indent > 0);
    const isQuoted = /^[!-/:-@[-`{-~]/.test(line.text);
    return isQuoted
      ? take('code', line, (other, afterBlank) => !afterBlank && other.text[0] === line.text[0])
      : undefined;
  };
  const read = (line: RstLine): RstLine => {
    const { text, indent } = line;
    if (BULLET.test(text.trimStart())) return take('listItem', line, deeperThan(line));
    if (indent > 0) return take('blockquote', line, (other) => other.indent > 0);
    if (/^\.\.(\s|$)/.test(text)) return readExplicit(line);
    if (text.startsWith('>>>') && NO_TITLE.test(text)) return take('paragraph', line, (_, afterBlank) => !afterBlank);
    if (NO_TITLE.test(text)) return take('paragraph', line, deeperThan(line));
    return (isAdornment(text) ? readAdorned(line) : undefined) ?? readWords(line);
  };

  let opensLiteral = false;
  for (let line = lineAt(0); line; line = after(line)) {
    if (line.text === '') continue;
    const first: RstLine = line;
    line = (opensLiteral ? readLiteral(line) : undefined) ?? read(line);
    opensLiteral =
      blocks.at(-1)?.kind === 'paragraph' &&
      line.indent === 0 &&
      line.text.endsWith('::') &&
      !/^\.\./.test(first.text) &&
      !NO_TITLE.test(first.text) &&
      !isAdornment(first.text);
  }
  return blocks;
}
