import { applyEdits, shift } from '../../text/edits.ts';
import type { Block } from '../blocks.ts';
import type { Abridger } from './abridge.ts';
import { addressCuts, type Cut, itemCuts, nestingCuts } from './cuts.ts';
import { frontMatterLength } from './front-matter.ts';
import { parseBlocks } from './remark.ts';
import { blocksOf } from './tree.ts';

/** Has remark read a text piece by piece, as its time grows faster than its input. */

const PIECE = { least: 1500, most: 4000 };
const LINE_END = /\r\n?|\n|$/g;

function moved(block: Block, to: (offset: number) => number): Block {
  const span = { start: to(block.start), end: to(block.end) };
  if (block.kind === 'definition')
    return { ...block, ...span, url: { start: to(block.url.start), end: to(block.url.end) } };
  const underline = block.kind === 'heading' && block.underline;
  return { ...block, ...span, ...(underline && { underline: to(underline) }) };
}

/** A piece's blocks, from its tree with these cuts made. A cut that proves to be in code or HTML is taken back. */
function readPiece(text: string, offset: number, runs: readonly Cut[] = itemCuts(text)): Block[] {
  const cuts = [...runs, ...addressCuts(text), ...nestingCuts(text, runs)].sort((a, b) => a.start - b.start);
  const excerpt = applyEdits(
    text,
    cuts.map((cut) => ({ ...cut, text: cut.stub })),
  );
  let lost = 0;
  const stubs = cuts.map((cut) => {
    const start = cut.start - lost;
    lost += cut.end - cut.start - cut.stub.length;
    return { start, end: start + cut.stub.length, lost, items: cut.items };
  });
  const inText = (at: number): number => offset + at + (stubs.findLast(({ end }) => end <= at)?.lost ?? 0);
  const blocks = blocksOf(parseBlocks(excerpt), excerpt);
  const itemsAt = new Map(stubs.map(({ start, items }) => [start, items]));
  const starts = new Set(blocks.filter(({ kind }) => kind === 'listItem').map(({ start }) => start));
  if (stubs.some(({ start, items }) => items && !starts.has(start))) return readPiece(text, offset, []);
  return blocks.flatMap(
    (block) =>
      itemsAt.get(block.start)?.map((it): Block => ({ kind: 'listItem', ...shift(it, offset) })) ??
      moved(block, inText),
  );
}

/** Whether a block reads the same with nothing before it, and leaves what is before it settled. */
function startsAfresh(text: string, block: Block, before: Block | undefined): boolean {
  if (!before || /\s/.test(text.charAt(block.start))) return false;
  const isSetOff = text.slice(before.end, block.start).replace(/\r\n/g, '\n').length > 1;
  // After indented code, remark is still unwilling to start a list.
  return (
    (isSetOff && before.kind !== 'code') || block.kind === 'definition' || isPlainItem(text, block) || isAtx(block)
  );
}

// remark reads an item that starts with another container by what came before it.
const NESTS = /^\S+[ \t]+(?:>|(?:[-+*]|\d+[.)])(?!\S))/;
const isPlainItem = (text: string, { kind, start }: Block): boolean =>
  kind === 'listItem' && !NESTS.test(text.slice(start, start + 40));

const isAtx = (block: Block): boolean => block.kind === 'heading' && block.underline === undefined;

/** Adds blocks to a list, until the abridger says where reading may go on. Gives that place. */
function addUntilSkip(blocks: Block[], found: readonly Block[], abridger: Abridger | undefined): number | undefined {
  for (const block of found) {
    blocks.push(block);
    const skip = block.kind === 'heading' || block.kind === 'definition' ? abridger?.skip(block) : undefined;
    if (skip !== undefined) return skip;
  }
  return undefined;
}

/** The top-level blocks of Markdown. A property test holds them to those of the whole text's tree. */
export function splitBlocks(text: string, abridger?: Abridger, piece = PIECE): Block[] {
  const blocks: Block[] = [];
  let [start, size, read] = [frontMatterLength(text), piece.least, 0];
  while (start < text.length) {
    LINE_END.lastIndex = Math.min(start + size, text.length);
    LINE_END.test(text);
    const end = LINE_END.lastIndex;
    const found = readPiece(text.slice(start, end), start);
    // What follows the piece may still change its last blocks, so the next one starts with those.
    const settled =
      end === text.length ? found.length : found.findLastIndex((it, at) => startsAfresh(text, it, found[at - 1]));
    if (settled < 0) {
      size = 2 * (end - start);
      continue;
    }
    const skip = addUntilSkip(blocks, found.slice(0, settled), abridger);
    // Pieces grow slowly, so that little is read past the place from which the abridger skips.
    read += end - start;
    size = Math.min(piece.most, Math.max(piece.least, Math.floor(read / 8)));
    start = skip ?? found[settled]?.start ?? end;
  }
  return blocks;
}

/** A code fence or an HTML comment that runs to the end of the text, and so hides whatever comes after it. */
export function unclosedBlock(text: string, blocks: readonly Block[]): Block | undefined {
  const last = blocks.at(-1);
  if (last?.kind !== 'code' && last?.kind !== 'html') return undefined;
  return splitBlocks(`\n${text.slice(last.start)}\n\n# A heading`).at(-1)?.kind === 'heading' ? undefined : last;
}
