import { MAX_NESTING } from '../../limits.ts';
import type { Block, PlainKind } from '../blocks.ts';
import { plainDefinition, readPlainDefinition, takeDefinitions } from './definitions.ts';
import { atxDepth, expandTabs, fenceEnd, htmlEnd, isRule, isUnderline, markerLength } from './syntax.ts';

/** In the stack of containers; a list item is there as the indentation of its content. */
const QUOTE = 0;
/** An empty item that a blank line has followed, which no further line can join. */
const FINISHED = Number.POSITIVE_INFINITY;

// Nearly every line is one of these, and none depends on the containers that are open.
export const PLAIN_ITEM = /[-+*] (?:[A-Za-z]|[*_`]{1,2}[A-Za-z])/y;
const PLAIN_HEADING = /#{1,6} /y;
const PLAIN_TEXT = / *[A-Za-z[(]/y;
const PLAIN_DEFINITION = new RegExp(plainDefinition('[\\w#][\\w .+-]{0,99}'), 'y');

function skipSpaces(line: string, from: number): number {
  let index = from;
  while (index < line.length && line.charCodeAt(index) === 32) index++;
  return Math.min(index, line.length);
}

/** Follows CommonMark's containers, fences and HTML blocks just far enough to tell where top-level blocks lie. */
export class Splitter {
  readonly blocks: Block[] = [];
  private readonly text: string;
  private readonly containers: number[] = [];
  private leaf: 'paragraph' | 'indented code' | 'empty item' | undefined;
  /** Inside a fence or an HTML block: the line that ends it. */
  private closer: RegExp | undefined;
  /** The open paragraph, if it is in a container and may be all definitions. */
  private bracketed = '';
  /** Whether this line cuts into running text, where only some markers start a list. remark counts code as such. */
  private interrupts = false;
  private afterEmptyLine = false;
  private start = 0;
  private end = 0;

  constructor(text: string) {
    this.text = text;
  }

  /** Whether a fence or an HTML block is open. */
  get isRaw(): boolean {
    return this.closer !== undefined;
  }

  /** Takes the next line. */
  read(start: number, end: number): void {
    const isRepeat = start === end && this.afterEmptyLine;
    this.afterEmptyLine = start === end;
    this.start = start;
    this.end = end;
    if (isRepeat || (!this.closer && this.readPlain())) return;
    const line = this.text.slice(start, end);
    this.readAny(line.includes('\t') ? expandTabs(line) : line);
  }

  private startsWith(pattern: RegExp): boolean {
    pattern.lastIndex = this.start;
    return pattern.test(this.text);
  }

  /** The usual lines, which need no copy and no walk through the containers. */
  private readPlain(): boolean {
    const { start, end, containers, leaf } = this;
    if (start === end) {
      if ((leaf && leaf !== 'paragraph') || containers.includes(QUOTE)) return false;
      this.close(containers.length);
    } else if (this.startsWith(PLAIN_ITEM)) {
      this.open('item', 0);
      containers.push(2);
      this.leaf = 'paragraph';
    } else if (this.startsWith(PLAIN_HEADING)) {
      this.close(0);
      this.blocks.push({ kind: 'heading', depth: PLAIN_HEADING.lastIndex - start - 1, start, end });
    } else if (leaf === 'paragraph' && !this.bracketed && this.startsWith(PLAIN_TEXT)) this.extend();
    else if (!leaf && this.startsWith(PLAIN_DEFINITION)) {
      this.close(0);
      this.blocks.push(readPlainDefinition(this.text, start, end));
    } else return false;
    return true;
  }

  private readAny(line: string): void {
    const { containers } = this;
    let column = 0;
    let first = skipSpaces(line, 0);
    const isBlank = first === line.length;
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
      } else if (this.leaf === 'empty item') containers[containers.length - 1] = FINISHED;
    }

    const isInside = depth === containers.length;
    this.interrupts = isInside && (this.leaf === 'paragraph' || this.leaf === 'indented code');
    if (isInside && this.closer) {
      if (this.closer.test(line.slice(column))) this.closer = undefined;
    } else if (first < line.length) this.readMarks(line, column, depth);
    else if (!isInside || this.leaf !== 'indented code') this.close(depth);
    if (!isBlank) this.extend();
  }

  /** Reads what starts at `column`, inside the first `depth` containers. */
  private readMarks(line: string, column: number, depth: number): void {
    const first = skipSpaces(line, column);
    const rest = line.slice(first);
    const isInside = depth === this.containers.length;
    const inParagraph = this.leaf === 'paragraph';
    if (rest === '' || (first - column < 4 && inParagraph && isInside && isUnderline(rest) && this.underline(rest)))
      return;

    const marker = rest[0] === '>' ? 1 : markerLength(rest, this.interrupts);
    if (first - column > 3) {
      if (this.leaf === 'paragraph') this.readText(rest, depth);
      else {
        this.open('code', depth);
        if (isInside) this.leaf = 'indented code';
      }
    } else if (isRule(rest)) this.open('rule', depth);
    // What lies deeper than the limit is read as text, which changes no top-level block.
    else if (marker === 0 || depth >= MAX_NESTING) this.readLeaf(rest, depth);
    else this.readMarks(line, first + this.openContainer(rest, marker, first - column, depth), depth + 1);
  }

  /** Opens a quote or a list item, and returns where in `rest` its content starts. */
  private openContainer(rest: string, marker: number, indent: number, depth: number): number {
    const spaces = skipSpaces(rest, marker) - marker;
    const isQuote = rest[0] === '>';
    const isEmpty = !isQuote && marker + spaces === rest.length;
    const width = marker + (isQuote ? Math.min(spaces, 1) : isEmpty || spaces > 4 ? 1 : spaces);
    this.open(isQuote ? 'quote' : 'item', depth);
    this.containers.push(isQuote ? QUOTE : indent + width);
    if (isEmpty) this.leaf = 'empty item';
    return width;
  }

  private readLeaf(rest: string, depth: number): void {
    const level = atxDepth(rest);
    const isTag = rest[0] === '<';
    const closer = isTag ? htmlEnd(rest, this.leaf === 'paragraph') : fenceEnd(rest);
    if (level > 0) {
      this.close(depth);
      if (depth === 0) this.blocks.push({ kind: 'heading', depth: level, start: this.start, end: this.end });
    } else if (closer) {
      this.open(isTag ? 'html' : 'code', depth);
      if (!isTag || !closer.test(rest)) this.closer = closer;
    } else if (isTag && depth < this.containers.length && htmlEnd(rest, false)) {
      // remark lets a lone tag start a block inside the containers that its line has lazily left.
      this.close(this.containers.length);
      this.closer = htmlEnd(rest, false);
    } else this.readText(rest, depth);
  }

  private readText(rest: string, depth: number): void {
    if (this.leaf !== 'paragraph') {
      this.open('paragraph', depth);
      this.leaf = 'paragraph';
      if (depth > 0 && rest[0] === '[') this.bracketed = rest;
    } else if (this.bracketed) this.bracketed += `\n${rest}`;
  }

  /** Turns the open paragraph into a heading, unless it is all definitions. */
  private underline(rest: string): boolean {
    const { bracketed, containers, start, end } = this;
    this.close(containers.length);
    if (containers.length > 0) return takeDefinitions(bracketed, { start: 0, end: bracketed.length }, []) !== undefined;
    const last = this.blocks.at(-1);
    if (last?.kind !== 'paragraph') return false;
    this.blocks.splice(-1, 1, {
      kind: 'heading',
      depth: rest[0] === '=' ? 1 : 2,
      start: last.start,
      end,
      underline: start,
    });
    return true;
  }

  private extend(): void {
    const last = this.blocks[this.blocks.length - 1];
    if (last) last.end = this.end;
  }

  private open(kind: PlainKind, depth: number): void {
    this.close(depth);
    if (depth === 0) this.blocks.push({ kind, start: this.start, end: this.end });
  }

  /** Ends the open leaf and all containers past `depth`. */
  close(depth: number): void {
    const paragraph = this.leaf === 'paragraph' && this.containers.length === 0 ? this.blocks.pop() : undefined;
    while (this.containers.length > depth) this.containers.pop();
    this.leaf = undefined;
    this.closer = undefined;
    this.bracketed = '';
    const start = paragraph && takeDefinitions(this.text, paragraph, this.blocks);
    if (paragraph && start !== undefined) this.blocks.push({ kind: 'paragraph', start, end: paragraph.end });
  }
}
