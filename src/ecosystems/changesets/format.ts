import { parse } from 'yaml';
import { checkCategory } from '../../changelog/entries/categories.ts';
import { checkText } from '../../changelog/entries/merge.ts';
import { levelOf } from '../../changelog/model/categories.ts';
import { attempt, BumpError, quote } from '../../error.ts';
import { applyEdits, replace, type Span, shift, slice, spanOf } from '../../text/edits.ts';
import { lineEndAt } from '../../text/lines.ts';
import type { Level } from '../../version/steps.ts';

/** A changeset is front matter that gives packages their levels, and then an entry's text. */

export interface Claim {
  name: string;
  level: Level | 'none';
  /** Where it ends in the front matter. */
  end: number;
}

const FRONT_MATTER = /^\s*---[ \t]*(?<data>(?:\r?\n.*)*?)\r?\n---[ \t]*(?:\r?\n|$)/d;
const LINE = /\r?\n(?![ \t]*(?:#.*)?$)(.*)/gm;
// `"wick": minor`
const CLAIM = /^\s*(?:"([^"]+)"|'([^']+)'|([^\s"':{]+))\s*:\s*(["']?)(major|minor|patch|none)\4\s*(?:#.*)?$/;
const LEVEL = /^(major|minor|patch|none)$/;
/** The lines of the front matter, each with its claim if it is a plain one. */
function frontMatterLines(text: string, data: Span): (Span & { text: string; claim: Claim | undefined })[] {
  return Array.from(slice(text, data).matchAll(LINE), (line) => {
    const { start, end } = shift(spanOf(line), data.start);
    const [, double, single, bare, , level] = CLAIM.exec(line[1] ?? '') ?? [];
    const claim = level ? { name: double ?? single ?? bare ?? '', level: level as Level, end } : undefined;
    return { start, end, text: line[1] ?? '', claim };
  });
}

/** Any other YAML mapping, such as `{ "wick": minor }`. */
function claimsInYaml(text: string, data: Span): Claim[] | undefined {
  const mapping: unknown = attempt(() => parse(slice(text, data), { logLevel: 'error' }));
  if (typeof mapping !== 'object' || mapping === null || Array.isArray(mapping)) return undefined;
  const claims = Object.entries(mapping).map(([name, level]) => ({ name, level, end: data.end }));
  return claims.every(({ level }) => typeof level === 'string' && LEVEL.test(level)) ? claims : undefined;
}

export function readChangeset(text: string): { claims: Claim[]; body: string } {
  const match = FRONT_MATTER.exec(text);
  if (!match)
    throw new BumpError('syntax', 'has no front matter between two lines of ---. Add it, or move the file away.', {
      offset: 0,
    });
  const data = spanOf(match, 'data');
  const lines = frontMatterLines(text, data);
  const odd = lines.find(({ claim }) => !claim);
  const claims = odd ? claimsInYaml(text, data) : lines.flatMap(({ claim }) => claim ?? []);
  if (claims) return { claims, body: text.slice(match[0].length).trim() };
  const message = `${quote(odd?.text)} gives no package a level. Write it like "lamp": minor, with major, minor, patch or none.`;
  throw new BumpError('syntax', message, { offset: odd?.end });
}

const writeClaim = (name: string, level: string): string => `${JSON.stringify(name)}: ${level}`;

/** A changeset's text without the claims of these packages. */
export function withoutClaims(text: string, names: ReadonlySet<string>): string {
  const data = spanOf(FRONT_MATTER.exec(text) as RegExpExecArray, 'data');
  const lines = frontMatterLines(text, data);
  if (lines.every(({ claim }) => claim))
    return applyEdits(
      text,
      lines.filter(({ claim }) => names.has(claim?.name ?? '')).map((line) => replace(line, '')),
    );
  const left = readChangeset(text).claims.filter(({ name }) => !names.has(name));
  return applyEdits(text, [
    replace(data, left.map(({ name, level }) => lineEndAt(text, 0) + writeClaim(name, level)).join('')),
  ]);
}

/** A new changeset, whose level is the category's. */
export function writeChangeset(names: readonly string[], category: string, text: string): string {
  checkText(text);
  checkCategory(category);
  const claims = names.map((name) => writeClaim(name, levelOf(category) ?? 'patch'));
  return `---\n${claims.join('\n')}\n---\n\n${text.trim()}\n`;
}
