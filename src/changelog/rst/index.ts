import { spanOf } from '../../text/edits.ts';
import { LINE_END } from '../../text/lines.ts';
import { listMarkerOf, startsWithMark } from '../blocks.ts';
import type { Markup, TitleLink } from '../markup.ts';
import { ADDRESS, blank } from '../style/title.ts';
import { splitRst, widthOf } from './blocks.ts';

// `text <address>`_, `text <label_>`_, `label`_ and label_.
const LINK =
  /`(?<text>[^`<]{1,500}?)(?<tail>\s*<(?<url>[^<>`\s]{1,2000})>)?`(?<marks>__?)(?!\w)|(?<![\w.`+-])(?<word>[a-z\d][a-z\d.+-]{0,99})_(?!\w)/dgi;
const MARKS = '=-~^"\'+#*';

function linksIn(title: string): ReturnType<Markup['linksIn']> {
  const links: TitleLink[] = [];
  let masked = title;
  for (const match of title.matchAll(LINK)) {
    const { text, url, word, marks } = match.groups ?? {};
    const span = spanOf(match);
    const isInline = url !== undefined && !url.endsWith('_');
    masked = blank(masked, { start: word ? span.end - 1 : spanOf(match, 'text').end, end: span.end });
    if (isInline) masked = blank(masked, spanOf(match, 'url'), ADDRESS);
    if (isInline) links.push({ ...span, url: spanOf(match, 'url') });
    else if (marks !== '__' || url) links.push({ ...span, label: url?.slice(0, -1) ?? text ?? word });
  }
  return { masked, links };
}

export const RST: Markup = {
  ending: '.rst',
  isOptional: true,
  isPlainText: false,
  allowsUndefinedLabels: false,
  split: splitRst,
  interrupts: startsWithMark,
  markerOf: listMarkerOf,
  linksIn,
  labelsIn: (source) =>
    source.includes('_')
      ? Array.from(
          source.matchAll(LINK),
          ({ groups }) => groups?.url?.slice(0, -1) ?? groups?.text ?? groups?.word ?? '',
        )
      : [],
  link: (text, url) => (url === undefined ? `\`${text}\`_` : `\`${text} <${url}>\`__`),
  definition: (label, url) => `.. _${label}: ${url}`,

  heading({ text, eol, blocks }, depth, title) {
    const headings = blocks.filter((block) => block.kind === 'heading');
    const model = headings.find((it) => it.depth === depth);
    if (model) return RST.underline(text, model, title, 0, eol);
    // Levels are given by the order in which adornments first appear, so a new level needs one that is unused.
    const used = headings.map(({ underline = 0 }) => text[underline]);
    const mark = [...MARKS.slice(headings.length > 0 ? 1 : 0)].find((it) => !used.includes(it)) ?? '.';
    return title + eol + mark.repeat(widthOf(title));
  },

  underline(text, { start, underline = 0, title: old }, title, length, eol) {
    const above = text.slice(start, old?.start);
    const inset = /[ \t]*$/.exec(above)?.[0] ?? '';
    const line = text.charAt(underline).repeat(Math.max(length, widthOf(title) + 2 * inset.length));
    return (above === '' ? '' : line + eol + inset) + title + eol + line;
  },

  item(text, marker, eol) {
    const indent = marker.replace(/[^\t]/g, ' ');
    // A directive, a comment or an adornment would be no text.
    const escaped = (line: string): string =>
      /^\s*(\.\.(\s|$)|([!-/:-@[-`{-~])\3+\s*$)/.test(line) ? `\\${line.trimStart()}` : line;
    const lines = text.trim().split(LINE_END).map(escaped);
    return lines.map((line, index) => (line === '' ? '' : (index === 0 ? marker : indent) + line)).join(eol);
  },

  plain: (text) =>
    text.replace(
      /`([^`\s](?:[^`]{0,500}[^`\s])?)`|https?:\/\/[\w./#?=%~-]+|([\\`*|]|_(?![a-z\d])|(?<=:):$)/gi,
      (all, code?: string, mark?: string) => (code ? `\`\`${code}\`\`` : mark ? `\\${mark}` : all),
    ),
};
