import { MAX_NESTING } from '../../limits.ts';
import type { Span } from '../../text/edits.ts';
import { type Definition, takeDefinitions } from './definitions.ts';
import {
  atxDepth,
  expandTabs,
  fenceEnd,
  frontMatterLength,
  htmlEnd,
  isRule,
  isUnderline,
  markerLength,
} from './syntax.ts';

export interface Heading extends Span {
  kind: 'heading';
  depth: number;
  /** Where the underline's line starts, in a setext heading. */
  underline?: number;
}

/** A block at the top level, from the start of its first line to the end of its last. Each list item is one. */
export type Block = Heading | Definition | (Span & { kind: 'item' | 'quote' | 'paragraph' | 'code' | 'html' | 'rule' });

/** In the stack of containers; a list item is there as the indentation of its content. */
const QUOTE = 0;
/** An empty item that a blank line has followed, which no further line can join. */
const FINISHED = Number.POSITIVE_INFINITY;

function skipSpaces(line: string, from: number): number {
  let index = from;
  while (line.charCodeAt(index) === 32) index++;
  return Math.min(index, line.length);
}

/** Follows CommonMark's containers, fences and HTML blocks just far enough to tell where top-level blocks lie. */
class Splitter {
  readonly blocks: Block[] = [];
  private readonly text: string;
  private readonly containers: number[] = [];
  private inParagraph = false;
  /** The open paragraph, if it is in a container and may be all definitions. */
  private bracketed = '';
  private inEmptyItem = false;
  private inIndentedCode = false;
  /** Whether this line cuts into running text, where only some markers start a list. remark counts code as such. */
  private interrupts = false;
  /** Inside a fence or an HTML block: the line that ends it. */
  private closer: RegExp | undefined;
  private start = 0;
  private end = 0;

  constructor(text: string) {
    this.text = text;
  }

  read(line: string, start: number, end: number): void {
    const { containers } = this;
    [this.start, this.end] = [start, end];
    let column = 0;
    let first = skipSpaces(line, 0);
    const blank = first === line.length;
    let depth = 0;
    for (; depth < containers.length; depth++) {
      const indent = containers[depth] ?? QUOTE;
      if (indent === QUOTE) {
        if (first - column > 3 || line[first] !== '>') break;
        column = first + (line[first + 1] === ' ' ? 2 : 1);
        first = skipSpaces(line, column);
      } else if (first < line.length) {
        if (first - column < indent) break;
        column += indent;
      } else if (this.inEmptyItem) containers[containers.length - 1] = FINISHED;
    }
    this.inEmptyItem = false;
    this.interrupts = depth === containers.length && (this.inParagraph || this.inIndentedCode);
    this.inIndentedCode &&= first === line.length && depth === containers.length;

    if (this.closer && depth === containers.length) {
      if (this.closer.test(line.slice(column))) this.closer = undefined;
    } else this.readMarks(line, column, depth);
    const last = this.blocks.at(-1);
    if (last && !blank) last.end = end;
  }

  /** Reads what starts at `column`, inside the first `depth` containers. */
  private readMarks(line: string, column: number, depth: number): void {
    const first = skipSpaces(line, column);
    const rest = line.slice(first);
    const interrupting = this.inParagraph && depth === this.containers.length;
    if (rest === '') this.close(depth);
    else if (first - column > 3) {
      this.inIndentedCode = !this.inParagraph && depth === this.containers.length;
      if (!this.inParagraph) this.open('code', depth);
      else if (this.bracketed) this.bracketed += `\n${rest}`;
    } else if (interrupting && isUnderline(rest) && this.underline(rest)) return;
    else if (isRule(rest)) this.open('rule', depth);
    else {
      const marker = rest[0] === '>' ? 1 : markerLength(rest, this.interrupts);
      // What lies deeper than the limit is read as text, which changes no top-level block.
      if (marker === 0 || depth >= MAX_NESTING) this.readLeaf(rest, depth);
      else this.readMarks(line, first + this.openContainer(rest, marker, first - column, depth), depth + 1);
    }
  }

  /** Opens a quote or a list item, and returns where in `rest` its content starts. */
  private openContainer(rest: string, marker: number, indent: number, depth: number): number {
    const spaces = skipSpaces(rest, marker) - marker;
    const isQuote = rest[0] === '>';
    this.open(isQuote ? 'quote' : 'item', depth);
    this.inEmptyItem = !isQuote && marker + spaces === rest.length;
    const width = marker + (isQuote ? Math.min(spaces, 1) : this.inEmptyItem || spaces > 4 ? 1 : spaces);
    this.containers.push(isQuote ? QUOTE : indent + width);
    return width;
  }

  private readLeaf(rest: string, depth: number): void {
    const level = atxDepth(rest);
    const closer = rest[0] === '<' ? htmlEnd(rest, this.inParagraph) : fenceEnd(rest);
    if (level > 0) {
      this.close(depth);
      if (depth === 0) this.blocks.push({ kind: 'heading', depth: level, start: this.start, end: this.end });
    } else if (closer) {
      this.open(rest[0] === '<' ? 'html' : 'code', depth);
      if (rest[0] !== '<' || !closer.test(rest)) this.closer = closer;
    } else if (this.inParagraph && depth < this.containers.length && rest[0] === '<' && htmlEnd(rest, false)) {
      // remark lets a lone tag start a block inside the containers that its line has lazily left.
      this.close(this.containers.length);
      this.closer = htmlEnd(rest, false);
    } else if (!this.inParagraph) {
      this.open('paragraph', depth);
      this.inParagraph = true;
      this.bracketed = depth > 0 && rest[0] === '[' ? rest : '';
    } else if (this.bracketed) this.bracketed += `\n${rest}`;
  }

  /** Turns the open paragraph into a heading, unless it is all definitions. */
  private underline(rest: string): boolean {
    const nested = this.bracketed;
    this.close(this.containers.length);
    const last = this.blocks.at(-1);
    if (this.containers.length > 0)
      return takeDefinitions(nested, { start: 0, end: nested.length }, () => {}) !== undefined;
    if (last?.kind !== 'paragraph') return false;
    this.blocks.pop();
    this.blocks.push({
      kind: 'heading',
      depth: rest[0] === '=' ? 1 : 2,
      start: last.start,
      end: this.end,
      underline: this.start,
    });
    return true;
  }

  private open(kind: Exclude<Block['kind'], 'heading' | 'definition'>, depth: number): void {
    this.close(depth);
    if (depth === 0) this.blocks.push({ kind, start: this.start, end: this.end });
  }

  /** Ends the open leaf and all containers past `depth`. */
  close(depth: number): void {
    const paragraph = this.inParagraph && this.containers.length === 0 ? this.blocks.pop() : undefined;
    this.containers.length = depth;
    this.inParagraph = false;
    this.closer = undefined;
    if (!paragraph) return;
    const start = takeDefinitions(this.text, paragraph, (definition) => this.blocks.push(definition));
    if (start !== undefined) this.blocks.push({ ...paragraph, start });
  }
}

/** Splits Markdown into its top-level blocks, in linear time. A property test holds it to remark's reading. */
export function splitBlocks(text: string): Block[] {
  const splitter = new Splitter(text);
  const lineEnd = /[\r\n]/g;
  let afterEmptyLine = false;
  for (let start = frontMatterLength(text); start < text.length; ) {
    lineEnd.lastIndex = start;
    const end = lineEnd.test(text) ? lineEnd.lastIndex - 1 : text.length;
    const line = text.slice(start, end);
    if (line !== '' || !afterEmptyLine) splitter.read(line.includes('\t') ? expandTabs(line) : line, start, end);
    afterEmptyLine = line === '';
    start = end + (text.startsWith('\r\n', end) ? 2 : 1);
  }
  splitter.close(0);
  return splitter.blocks;
}

/** The text of a heading, without its marks or the white space around it. */
export function titleOf(text: string, { start, end, underline }: Heading): Span {
  const source = text.slice(start, underline ?? end).trimEnd();
  // Anchors may stand on lines of their own above a setext title.
  const opening = (underline === undefined ? /^\s*#+\s*/ : /^(?:<.*>\s*[\r\n]){0,3}\s*/).exec(source)?.[0].length ?? 0;
  let length = source.length;
  while (underline === undefined && source[length - 1] === '#') length--;
  const closed = length < source.length && /[ \t]/.test(source.charAt(length - 1));
  return {
    start: start + opening,
    end: start + Math.max(opening, closed ? source.slice(0, length).trimEnd().length : source.length),
  };
}

/** A code fence or an HTML comment that runs to the end of the text, and so hides whatever comes after it. */
export function unclosedBlock(text: string, blocks: readonly Block[]): Block | undefined {
  const last = blocks.at(-1);
  if (last?.kind !== 'code' && last?.kind !== 'html') return undefined;
  return splitBlocks(`\n${text.slice(last.start)}\n\n# A heading`).at(-1)?.kind === 'heading' ? undefined : last;
}
