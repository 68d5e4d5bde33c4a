import type { Span } from '../../text/edits.ts';
import type { Block, PlainKind } from '../blocks.ts';

/** Splits reStructuredText into its top-level blocks, in linear time. A test holds its headings to docutils'. */

interface Line extends Span {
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

export function splitRst(source: string): Block[] {
  const blocks: Block[] = [];
  const styles: string[] = [];
  const lineAt = (start: number): Line | undefined => {
    if (start >= source.length) return undefined;
    const pattern = /[^\r\n]*/y;
    pattern.lastIndex = start;
    const whole = pattern.exec(source)?.[0] ?? '';
    const text = whole.trimEnd();
    return { start, end: start + whole.length, text, indent: text.length - text.trimStart().length };
  };
  const after = (line: Line | undefined): Line | undefined =>
    line && lineAt(line.end + (source.startsWith('\r\n', line.end) ? 2 : 1));

  /** Adds a block of this line and those after it that `belong`, and returns its last line. */
  const take = (
    kind: PlainKind,
    first: Line,
    belongs: (line: Line, afterBlank: boolean, last: Line) => boolean,
  ): Line => {
    let [last, afterBlank] = [first, false];
    for (let line = after(first); line; line = after(line)) {
      if (line.text !== '' && !belongs(line, afterBlank, last)) break;
      afterBlank = line.text === '';
      if (!afterBlank) last = line;
    }
    blocks.push({ kind, start: first.start, end: last.end });
    return last;
  };
  const heading = (first: Line, title: Line, underline: Line): Line => {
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

  const read = (line: Line, opensLiteral: boolean): Line => {
    const { text, indent } = line;
    const isDeeper = (other: Line): boolean => other.indent > indent;
    if (BULLET.test(text.trimStart()) && !opensLiteral) return take('listItem', line, isDeeper);
    if (indent > 0) return take('blockquote', line, (other) => other.indent > 0);
    // After `::`, lines that all start with one mark are a literal block too.
    if (opensLiteral && /^[!-/:-@[-`{-~]/.test(text))
      return take('code', line, (other, afterBlank) => !afterBlank && other.text[0] === text[0]);
    const next = after(line);
    if (/^\.\.(\s|$)/.test(text)) {
      const target = next?.indent ? null : TARGET.exec(text);
      const [start = 0, end = 0] = target?.indices?.[3] ?? [];
      const url = { start: line.start + start, end: line.start + end };
      if (!target)
        return take(
          /^\.\. +[\w:.+-]+::(\s|$)|^\.\. +[[|]/.test(text) && !/^\.. +(currentmodule|towncrier)/.test(text)
            ? 'paragraph'
            : 'html',
          line,
          isDeeper,
        );
      blocks.push({ kind: 'definition', start: line.start, end: line.end, label: target[1] ?? target[2] ?? '', url });
      return line;
    }
    if (NO_TITLE.test(text))
      return take('paragraph', line, (other, afterBlank) => (text.startsWith('>>>') ? !afterBlank : isDeeper(other)));
    if (isAdornment(text) && next?.text) {
      const third = after(next);
      if (!isAdornment(next.text) && third?.text === text && covers(text, next.text)) return heading(line, next, third);
      // A broken overline takes its title with it.
      if (text.length >= 4)
        return take(
          'paragraph',
          line,
          (other) => other.start === next.start || (other.start === third?.start && !isAdornment(next.text)),
        );
    } else if (isAdornment(text) && text.length >= 4) return take('thematicBreak', line, () => false);
    if (next && isAdornment(next.text) && covers(next.text, text)) return heading(line, line, next);
    if (ENUMERATOR.test(text) && (!next?.text || next.indent > 0 || isNext(text, next.text)))
      return take('listItem', line, isDeeper);
    return take('paragraph', line, (other, afterBlank, last) =>
      other.indent > 0 ? !afterBlank || last.indent > 0 || last.text.endsWith('::') : !afterBlank && last.indent === 0,
    );
  };

  let opensLiteral = false;
  for (let line = lineAt(0); line; line = after(line)) {
    if (line.text === '') continue;
    const first: Line = line;
    line = read(line, opensLiteral);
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
