import type { Span } from '../../text/edits.ts';
import type { Block } from '../blocks.ts';
import type { PlainDialect } from './dialects.ts';
import { sectionLines } from './releases.ts';

/** Splits plain text into blocks, line by line. */

interface TextLine extends Span {
  text: string;
  /** Whether it is part of a listing, with the lines that open and close that. */
  isListed: boolean;
}

/** That of a release's line with no marks. */
const RELEASE_DEPTH = 2;
const BULLET = /^\s*([-+*•]|\d+[.)])\s+\S/;
const RULE = /^\s*([-=*_~])\1{2,}\s*$/;
const DEFINITION = /^(\[([^\]]+)\]:\s+)(\S+)\s*$/;

const indentOf = (line: string): number => line.replaceAll('\t', '        ').search(/\S/);

function linesOf(text: string, { listing, closes }: PlainDialect): TextLine[] {
  let opening: string | undefined;
  return Array.from(text.matchAll(/^.*$/gm), ({ 0: line, index: start }) => {
    const wasOpen = opening !== undefined;
    if (opening === undefined) opening = listing.test(line) ? line : undefined;
    else if (closes(line, opening)) opening = undefined;
    return { start, end: start + line.length, text: line, isListed: wasOpen || opening !== undefined };
  });
}

function headingOf({ start, end, text }: TextLine, marks: RegExpExecArray | null): Block {
  const title = { start: start + (marks?.[0].length ?? 0), end: start + text.replace(/( +[=#]+)?\s*$/, '').length };
  return { kind: 'heading', start, end, depth: marks?.[1]?.length ?? RELEASE_DEPTH, title };
}

/** The block that a line starts. Under a release's line that has no marks, `# ` is a bullet, and opens no title. */
function blockOfLine(line: TextLine, isSection: boolean, isInBareRelease: boolean, dialect: PlainDialect): Block {
  const { start, end, text } = line;
  if (line.isListed) return { kind: 'code', start, end };
  if (isInBareRelease && !isSection && text.startsWith('# ')) return { kind: 'listItem', start, end };
  const marks = dialect.marks.exec(text);
  if (marks || isSection) return headingOf(line, marks);
  const [, lead = '', label, url = ''] = DEFINITION.exec(text) ?? [];
  if (label !== undefined)
    return {
      kind: 'definition',
      start,
      end,
      label,
      url: { start: start + lead.length, end: start + lead.length + url.length },
    };
  if (dialect.comment?.test(text)) return { kind: 'html', start, end };
  if (RULE.test(text)) return { kind: 'thematicBreak', start, end };
  return { kind: BULLET.test(text) || /^\s/.test(text) ? 'listItem' : 'paragraph', start, end };
}

/** Whether `next` is more of the block above, which starts with the line `first`. */
function continues(above: Block, first: string, next: Block, line: string, isAdjacent: boolean): boolean {
  if (above.kind === 'code') return next.kind === 'code';
  if (above.kind === 'listItem')
    return next.kind === 'listItem'
      ? indentOf(line) > indentOf(first)
      : isAdjacent && next.kind === 'paragraph' && BULLET.test(first);
  // `Changelog`, with a row of `=` under it.
  return above.kind === 'paragraph' && isAdjacent && /paragraph|thematicBreak/.test(next.kind);
}

export function splitPlain(text: string, dialect: PlainDialect): Block[] {
  const lines = linesOf(text, dialect);
  const isOpen = (line: TextLine): boolean =>
    !line.isListed && !DEFINITION.test(line.text) && !dialect.comment?.test(line.text);
  const sections = sectionLines(lines.map((line) => (isOpen(line) ? line.text : '')));
  const blocks: Block[] = [];
  let first = '';
  let isInBareRelease = false;
  for (const [index, line] of lines.entries()) {
    if (line.text.trim() === '') continue;
    if (sections.has(index)) isInBareRelease = !dialect.marks.test(line.text);
    const [above, next] = [blocks.at(-1), blockOfLine(line, sections.has(index), isInBareRelease, dialect)];
    const isAdjacent = above !== undefined && /^(\r\n?|\n)$/.test(text.slice(above.end, line.start));
    if (above && continues(above, first, next, line.text, isAdjacent)) above.end = line.end;
    else {
      blocks.push(next);
      first = line.text;
    }
  }
  return blocks;
}
