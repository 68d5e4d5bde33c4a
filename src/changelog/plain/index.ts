import { LINE_END } from '../../text/lines.ts';
import { MARKDOWN } from '../markdown/index.ts';
import type { Markup } from '../markup.ts';
import { splitPlain } from './blocks.ts';
import { DIALECTS, type PlainDialect, TEXT } from './dialects.ts';

/** Plain text, AsciiDoc, Org and RDoc: a release is a line at the margin with the shape of the other releases' lines. */

function plainMarkup(dialect: PlainDialect): Markup {
  return {
    // Such a file has no links of its own. Where it writes any, they are Markdown's.
    ...MARKDOWN,
    ending: dialect.ending,
    isOptional: true,
    isPlainText: true,
    allowsUndefinedLabels: false,
    split: (text) => splitPlain(text, dialect),
    unclosed: undefined,
    interrupts: () => true,
    markerOf: (item) => /^[ \t]*(?:(?:[-+*•]|\d+[.)])[ \t]+)?/.exec(item)?.[0],
    heading({ text, blocks }, depth, title) {
      const marked = blocks.map(({ start, end }) => dialect.marks.exec(text.slice(start, end))?.[1]).find(Boolean);
      const mark = marked?.charAt(0);
      if (mark !== undefined) return `${mark.repeat(depth)} ${title}`;
      return /\d/.test(title) || /^unreleased$/i.test(title) ? title : `${title}:`;
    },
    item(text, marker, eol) {
      // Further lines are indented, so that none can be taken for a release or for another entry.
      const indent = marker.replace(/[^\t]/g, ' ') + (marker.trim() === '' ? '  ' : '');
      const lines = text.trim().split(LINE_END);
      return lines.map((line, index) => (line === '' ? '' : (index === 0 ? marker : indent) + line)).join(eol);
    },
    plain: (text) => text,
  };
}

const PLAIN = plainMarkup(TEXT);
const BY_ENDING = new Map(DIALECTS.map((dialect) => [dialect.ending, plainMarkup(dialect)]));

/** Markdown whose releases are bold lines. What is written into it is still Markdown. */
export const BOLD_LINES: Markup = {
  ...PLAIN,
  ending: MARKDOWN.ending,
  interrupts: MARKDOWN.interrupts,
  heading: (_log, _depth, title) => `**${title}**`,
  item: MARKDOWN.item,
  plain: MARKDOWN.plain,
};

export const plainMarkupOf = (name: string): Markup =>
  BY_ENDING.get(/\.\w+$/.exec(name.toLowerCase().replace(/\.asciidoc$/, '.adoc'))?.[0] ?? '') ?? PLAIN;
