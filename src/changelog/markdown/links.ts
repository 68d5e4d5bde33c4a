import type { Nodes } from 'mdast';
import { type Span, shift, slice } from '../../text/edits.ts';
import type { TitleLink } from '../markup.ts';
import { ADDRESS, blank, YANKED } from '../style/title.ts';
import { parse, spanOfNode } from './remark.ts';

// The usual title, in which remark would find no more than this does.
const PLAIN = /^(?:\[(v?\d{1,3}\.[a-z\d.+-]+|unreleased)\](?= |$))?[^[\]<]*$/i;

/** Each node of a title, with its place and the end of its last child, read as if these labels were defined. */
function inlinesOf(title: string, labels: readonly string[]): (Span & { node: Nodes; contentEnd: number })[] {
  const [heading] = parse([`# ${title}`, ...labels.map((label) => `[${label}]: x`)].join('\n\n')).children;
  const flatten = (node: Nodes): ReturnType<typeof inlinesOf> => {
    const children: Nodes[] = 'children' in node ? node.children : [];
    const [span, last] = [shift(spanOfNode(node), -2), children.at(-1)];
    return [
      { ...span, node, contentEnd: last ? spanOfNode(last).end - 2 : span.start + 1 },
      ...children.flatMap(flatten),
    ];
  };
  return heading ? flatten(heading).slice(1) : [];
}

/** Where the address is in `(<https://example.org> "Title")`, which is the `tail` of an inline link. */
function addressIn(title: string, tail: Span): Span {
  const start = tail.start + (/^\(\s*<?/.exec(slice(title, tail))?.[0].length ?? 1);
  return { start, end: start + title.slice(start, tail.end - 1).search(/[\s>]|$/) };
}

// `[1.2.0](2031-03-02)` has a date, and no address.
const isInlineLink = (title: string, node: Nodes, start: number): boolean =>
  node.type === 'link' && title[start] === '[' && !/^\d{4}-\d/.test(node.url);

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
    } else if (isInlineLink(title, node, start)) {
      const url = addressIn(title, tail);
      masked = blank(blank(masked, tail), url, ADDRESS);
      links.push({ start, end, url });
    } else if (node.type === 'html' || node.type === 'image') masked = blank(masked, inline);
  }
  return { masked, links };
}
