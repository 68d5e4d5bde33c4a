import { listMarkerOf, startsWithMark } from '../blocks.ts';
import type { Markup } from '../markup.ts';
import { splitBlocks, unclosedBlock } from './blocks.ts';
import { linksIn } from './links.ts';
import { listItem } from './list-item.ts';

// An escape, a code span or a comment, in which brackets are text; or else a label that no `(` follows.
const REFERENCE =
  /\\.|(?<!`)(`+)(?!`)(?:(?!\n[-+*] )[\s\S]){0,2000}?(?<!`)\1(?!`)|<!--[\s\S]{0,2000}?-->|\[((?:[^[\]\\]|\\.){1,999})\](?!\(|\[[^\]])/g;
// A code span or an address, which stay; or else a mark.
const INLINE_MARK =
  /(?<!`)(`+)(?!`).{1,500}?(?<!`)\1(?!`)|https?:\/\/[\w./#?=%~-]+|([\\`*[\]<~]|&(?=#?\w+;)|\b_+|_+\b)/g;

export const MARKDOWN: Markup = {
  ending: '.md',
  isOptional: false,
  isPlainText: false,
  allowsUndefinedLabels: true,
  split: splitBlocks,
  unclosed: unclosedBlock,
  interrupts: startsWithMark,
  markerOf: listMarkerOf,
  linksIn,
  labelsIn: (source) =>
    /\](?!\()/.test(source) ? Array.from(source.matchAll(REFERENCE), (match) => match[2] ?? '') : [],
  link: (text, url) => (url === undefined ? `[${text}]` : `[${text}](${url})`),
  definition: (label, url) => `[${label}]: ${url}`,
  heading: (_, depth, title) => `${'#'.repeat(Math.min(6, depth))} ${title}`,
  underline: (_, { depth }, title, length, eol) => title + eol + (depth === 1 ? '=' : '-').repeat(length),
  item: listItem,
  plain: (text) => text.replace(INLINE_MARK, (all, _, mark?: string) => (mark ? mark.replace(/./g, '\\$&') : all)),
};
