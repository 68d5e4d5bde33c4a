import { slice } from '../../text/edits.ts';
import type { TitleLink } from '../markup.ts';
import { ADDRESS, blank, YANKED } from '../style/title.ts';
import { inlinesOf } from './remark.ts';

// The usual title, in which remark would find no more than this does.
const PLAIN = /^(?:\[(v?\d{1,3}\.[a-z\d.+-]+|unreleased)\](?= |$))?[^[\]<]*$/i;

/** The links in a heading's title, as remark reads it. */
export function linksIn(title: string): { masked: string; links: TitleLink[] } {
  const [plain, own] = PLAIN.exec(title) ?? [];
  if (plain !== undefined) return { masked: title, links: own ? [{ start: 0, end: own.length + 2, label: own }] : [] };
  // Every label is taken to be defined, so that a missing definition shows.
  const labels = [...title.matchAll(/\[([^[\]]+)\]/g)]
    .map(([, label = '']) => label)
    .filter((label) => !YANKED.test(label) && !/^\d{4}-\d/.test(label));
  const links: TitleLink[] = [];
  let masked = title;
  for (const inline of inlinesOf(title, labels)) {
    const { node, start, end, contentEnd } = inline;
    const tail = { start: contentEnd + 1, end };
    if (node.type === 'linkReference') {
      masked = blank(masked, tail);
      links.push({
        start,
        end,
        label:
          node.referenceType === 'full' ? title.slice(tail.start + 1, end - 1) : title.slice(start + 1, contentEnd),
      });
    } else if (node.type === 'link' && title[start] === '[' && !/^\d{4}-\d/.test(node.url)) {
      const opening = /^\(\s*<?/.exec(slice(title, tail))?.[0].length ?? 1;
      const length = title.slice(tail.start + opening, end - 1).search(/[\s>]|$/);
      const url = { start: tail.start + opening, end: tail.start + opening + length };
      masked = blank(blank(masked, tail), url, ADDRESS);
      links.push({ start, end, url });
    } else if (node.type === 'html' || node.type === 'image') masked = blank(masked, inline);
  }
  return { masked, links };
}
