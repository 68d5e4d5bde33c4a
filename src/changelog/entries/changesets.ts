import { BumpError, quote } from '../../error.ts';
import { type Span, spanOf } from '../../text/edits.ts';
import type { Level } from '../../version/steps.ts';
import { levelOf } from '../model/categories.ts';
import { checkCategory } from './categories.ts';
import { checkText } from './merge.ts';

/** A changeset: front matter that gives packages their levels, and then the text of an entry. */

/** A package's line in the front matter. */
export interface Claim extends Span {
  name: string;
  level: Level | 'none';
}

const FRONT_MATTER = /^\s*---[ \t]*(?<data>(?:\r?\n.*)*?)\r?\n---[ \t]*(?:\r?\n|$)/d;
const LINE = /\r?\n(?![ \t]*(?:#.*)?$)(.*)/gm;
const CLAIM = /^\s*(?:"([^"]+)"|'([^']+)'|([^\s"':]+))\s*:\s*(["']?)(major|minor|patch|none)\4\s*(?:#.*)?$/;

export function readChangeset(text: string): { claims: Claim[]; body: string } {
  const match = FRONT_MATTER.exec(text);
  if (!match)
    throw new BumpError('syntax', 'has no front matter between two lines of ---. Add it, or move the file away.', {
      offset: 0,
    });
  const data = spanOf(match, 'data');
  const claims = Array.from(text.slice(data.start, data.end).matchAll(LINE), (line): Claim => {
    const [start, end] = [data.start + line.index, data.start + line.index + line[0].length];
    const [, double, single, bare, , level] = CLAIM.exec(line[1] ?? '') ?? [];
    if (level) return { name: double ?? single ?? bare ?? '', level: level as Level, start, end };
    const message = `${quote(line[1])} gives no package a level. Write it like "lamp": minor, with major, minor, patch or none.`;
    throw new BumpError('syntax', message, { offset: end });
  });
  return { claims, body: text.slice(match[0].length).trim() };
}

/** A new changeset, whose level is the category's. */
export function writeChangeset(name: string, category: string, text: string): string {
  checkText(text);
  checkCategory(category);
  return `---\n${JSON.stringify(name)}: ${levelOf(category) ?? 'patch'}\n---\n\n${text.trim()}\n`;
}
