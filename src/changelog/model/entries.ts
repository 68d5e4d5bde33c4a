import { slice } from '../../text/edits.ts';
import { type Block, titleOf } from '../blocks.ts';
import { kindOf } from './categories.ts';
import { datelineOf } from './dateline.ts';
import { bodyOf, type Changelog, type Section } from './outline.ts';

/** A block of a section's body, with the part that it plays. */
export interface Part {
  block: Block;
  /** Its place among the changelog's blocks. */
  index: number;
  /** A `filler` says that there is nothing yet. An `aside` is a comment, rule, anchor, date line or definition. */
  role: 'category' | 'entry' | 'filler' | 'aside';
  /** A category's title. */
  title: string;
  /** The category that it stands under. */
  parent: Part | undefined;
  /** For a category: whether any entry stands under it. */
  used: boolean;
}

const NOTHING = '(?:there (?:are|is) )?(?:currently )?(?:nothing|none|no (?:\\w+ ){0,2}(?:changes?|entries))';
const SO_FAR =
  'yet|here|new|so far|for now|currently|to report|unreleased|released|changed|merged|at the moment|since [\\w. ]+';
const STAND_IN = 'n/?a|tb[ad]|todo(?: \\(.*)?|empty|placeholder|(?:your|add|put) [\\w ]{1,30} here|[.?]{3}|…';
const FILLER = new RegExp(`^[\\s*_+(-]*(?:(?:${NOTHING}(?: (?:${SO_FAR}))*|${STAND_IN})[\\s.!*_)]*)?$`, 'i');
const ASIDE = /^\s*(?:(?:<!--(?:(?!-->)[\s\S])*-->\s*)+|<a (?:name|id)=[^<>]*>\s*(?:<\/a>)?|\[[^\]]*\]: # .*)\s*$/;
const LABEL = /^(?:\*\*[^*\r\n]+\*\*:?|[^\r\n]+:)\s*$/;
/** A bold or colon-ended line that serves as a category ranks below every heading. */
const LABEL_DEPTH = 7;

/** Whether a sentence only says that the pending entries are in fragments. */
export const isPointer = (source: string): boolean =>
  source.length < 300 &&
  /(?:changelog|news)\.d\b|\b(?:news ?)?fragments\b|towncrier|scriv/i.test(source) &&
  /(?<![a-z])(?:changes|entries|notes)\b/i.test(source) &&
  /\b(?:are|see|found|go|live|edit)\b/i.test(source);

/** The comment after which scriv or towncrier puts a release. */
export const isMarker = (text: string, block: Block): boolean =>
  block.kind === 'html' && /towncrier release notes start|scriv-insert-here/.test(slice(text, block));

function roleOf(text: string, block: Block, next: Block | undefined): Part['role'] {
  const { kind } = block;
  if (kind === 'heading') return 'category';
  if (kind === 'definition' || kind === 'thematicBreak' || (kind !== 'listItem' && ASIDE.test(slice(text, block))))
    return 'aside';
  if (kind === 'html' && text.startsWith('..', block.start)) return 'aside';
  if (kind !== 'listItem' && isPointer(slice(text, block))) return 'filler';
  if (block.end - block.start > 80) return 'entry';
  const source = slice(text, block);
  if (FILLER.test(source)) return 'filler';
  // A bold line with no list under it is a sentence.
  const isLabel =
    kind === 'paragraph' &&
    LABEL.test(source) &&
    (kindOf(source) || (source.startsWith('**') && next?.kind === 'listItem'));
  return isLabel ? 'category' : 'entry';
}

const depthOf = ({ block }: Part): number => (block.kind === 'heading' ? block.depth : LABEL_DEPTH);

/** Of a category and those that it stands under, the nearest that is of a higher level than `depth`. */
const categoryAbove = (depth: number, category: Part | undefined): Part | undefined =>
  category && depthOf(category) >= depth ? categoryAbove(depth, category.parent) : category;

function markUsed(category: Part | undefined): void {
  for (let above = category; above; above = above.parent) above.used = true;
}

const sorted = new WeakMap<Section, Part[]>();

/** Sorts a section's blocks into categories, entries and the rest. */
export function partsOf(log: Changelog, section: Section): Part[] {
  const known = sorted.get(section);
  if (known) return known;
  const dateline = datelineOf(log, section)?.block;
  const marker = section.state === 'released' ? -1 : bodyOf(log, section).findIndex((it) => isMarker(log.text, it));
  const roleAt = (block: Block, position: number, next: Block | undefined): Part['role'] => {
    if (block === dateline) return 'aside';
    // What stands above a tool's marker tells contributors what to do.
    return block.kind === 'paragraph' && position < marker ? 'filler' : roleOf(log.text, block, next);
  };
  let category: Part | undefined;
  const partOf = (block: Block, position: number, body: Block[]): Part => {
    const role = roleAt(block, position, body[position + 1]);
    const part: Part = { block, index: section.first + 1 + position, role, title: '', parent: category, used: false };
    if (role === 'entry') markUsed(category);
    if (role !== 'category') return part;
    const title = slice(log.text, block.kind === 'heading' ? titleOf(log.text, block) : block);
    category = { ...part, title, parent: categoryAbove(depthOf(part), category) };
    return category;
  };
  const parts = bodyOf(log, section).map(partOf);
  sorted.set(section, parts);
  return parts;
}

/** Whether a category heading is itself the entry, as in files that give each change a heading and no list. */
export const isSentence = ({ title }: Part): boolean => title.split(' ', 5).length > 4;

export function hasEntries(log: Changelog, section: Section): boolean {
  return partsOf(log, section).some((part) => part.role === 'entry' || isSentence(part));
}
