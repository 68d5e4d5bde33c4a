import { type Span, slice } from '../../text/edits.ts';
import type { Block } from '../blocks.ts';
import { bodyOf, type Changelog, type Section } from '../model/outline.ts';
import { swapVersion } from '../style/template.ts';
import { endsOf, hasVersion, versionIn } from '../style/urls.ts';
import type { TagRange } from './links.ts';

/** A line such as `[Full Changelog](…/compare/v1.1.0...main)` at the top or the end of a pending section. */
export interface CompareLine extends Span {
  /** The line for the release. */
  released: string;
  /** The line for the pending section that stays. */
  movedOn: string;
}

export function compareLineOf(log: Changelog, section: Section, { tag }: TagRange): CompareLine | undefined {
  const body = bodyOf(log, section);
  const isContent = ({ kind }: Block): boolean => kind !== 'definition' && kind !== 'html' && kind !== 'thematicBreak';
  for (const block of [body.find(isContent), body.findLast(isContent)]) {
    const line = block?.kind === 'paragraph' ? slice(log.text, block) : '';
    const [, url = ''] = /^[^\r\n]{0,80}?(https?:[^\s)>]+)[^\s]{0,3}\s*$/.exec(line) ?? [];
    const ends = endsOf(url);
    if (!block || !ends || hasVersion(ends.to) || !hasVersion(ends.from)) continue;
    // The words around the address may show its start, or the whole range.
    const reword = (words: string, from: string, to: string): string => {
      const [range, old, next] = [`${ends.from}...${ends.to}`, versionIn(ends.from), versionIn(from)];
      if (words.includes(range)) return words.replace(range, () => `${from}...${to}`);
      return old && next ? swapVersion(words, old, next) : words;
    };
    const between = (from: string, to: string): string =>
      line
        .split(url)
        .map((words) => reword(words, from, to))
        .join(ends.between(from, to));
    return { start: block.start, end: block.end, released: between(ends.from, tag), movedOn: between(tag, ends.to) };
  }
  return undefined;
}
