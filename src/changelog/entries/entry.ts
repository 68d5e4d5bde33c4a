import { slice } from '../../text/edits.ts';
import { LINE_END } from '../../text/lines.ts';
import { type Block, listMarkerOf, titleOf } from '../blocks.ts';
import { isSentence, partsOf } from '../model/entries.ts';
import type { Changelog, Section } from '../model/outline.ts';

/** Something to put in a section, from `bump add`, a fragment, a pre-release or a commit. */
export interface Entry {
  /** A word such as `bugfix`, or with `isTitle` the text of a heading. */
  category: string | undefined;
  isTitle?: boolean;
  /** The word in its fragment's name, such as `feature`, where another tool's settings give that a title. */
  type?: string | undefined;
  /** The title of the heading that its category stands under. */
  section?: string | undefined;
  /** An `item` is markup that needs a marker, and `text` has its block marks escaped too. `prose` goes in as it is. */
  kind: 'item' | 'text' | 'prose';
  text: string;
  /** The issue or pull request that it is for. */
  number?: string | undefined;
  /** The blank lines between it and the item before, where the two were written together. */
  blanks?: number | undefined;
}

/** A list item's text, without its marker or the indentation under that. */
function contentOf(text: string, block: Block): string {
  const width = listMarkerOf(slice(text, block))?.length ?? 2;
  const [first = '', ...rest] = slice(text, block).split(LINE_END);
  const indent = new RegExp(`^(?: {0,${width}}(?!\\t)| *\\t)`);
  return [first.slice(width), ...rest.map((line) => line.replace(indent, ''))].join('\n').trim();
}

/** A block as an entry. A heading within a category would end it, so it becomes a bold line. */
export function entryOf(text: string, block: Block, category: string | undefined): Entry {
  const source = block.kind === 'heading' ? `**${slice(text, titleOf(text, block))}**` : slice(text, block).trimEnd();
  const isItem = block.kind === 'listItem' && !/^\s*\d/.test(source);
  return { category, isTitle: true, kind: isItem ? 'item' : 'prose', text: isItem ? contentOf(text, block) : source };
}

/** All that a section says. Its definitions, anchors, rules and date are not part of that. */
export function entriesOf(log: Changelog, section: Section): Entry[] {
  return partsOf(log, section).flatMap((part) => {
    const { block, role } = part;
    let top = part;
    while (top.parent) top = top.parent;
    const isComment = role === 'aside' && block.kind === 'html' && !/^<a |^\.\. _/.test(slice(log.text, block));
    // A heading with nothing under it may be the entry itself.
    const isOwnText = role === 'category' && (part.used ? top !== part : isSentence(part));
    return role === 'entry' || isComment || isOwnText
      ? entryOf(log.text, block, top === part ? undefined : top.title)
      : [];
  });
}
