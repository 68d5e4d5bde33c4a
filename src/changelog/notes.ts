import { BumpError, quote } from '../error.ts';
import { applyEdits, shift, slice } from '../text/edits.ts';
import { withoutV } from '../version/parts.ts';
import { removeBlocks } from './edit/spacing.ts';
import { type Definition, normalizeLabel } from './markdown/definitions.ts';
import { partsOf } from './model/entries.ts';
import { findVersion, newestRelease } from './model/history.ts';
import type { Changelog, Section } from './model/outline.ts';
import { pendingSection } from './pending.ts';

// An escape, a code span or a comment, in which brackets are text; or else a label that no `(` follows.
const REFERENCE =
  /\\.|(?<!`)(`+)(?!`)[\s\S]{0,2000}?(?<!`)\1(?!`)|<!--[\s\S]{0,2000}?-->|\[((?:[^[\]\\]|\\.){1,999})\](?!\(|\[[^\]])/g;

/** A section's Markdown with no heading, followed by just the definitions that it uses. Lines end in LF. */
export function notesOf(log: Changelog, section: Section): string {
  const { definitions } = log;
  const parts = partsOf(log, section);
  const from = parts.findIndex(({ block, role }) => role !== 'aside' || block.kind === 'html');
  const to = parts.findLastIndex(({ role }) => role !== 'aside');
  const kept = parts.slice(from, to + 1).map(({ block }) => block);
  const [first, last] = [kept[0], kept.at(-1)];
  if (!first || !last) return '';

  const used = new Set<Definition>();
  const unwanted: number[] = [];
  for (const [index, block] of kept.entries()) {
    if (block.kind === 'definition') unwanted.push(section.first + 1 + from + index);
    if (block.kind === 'definition' || block.kind === 'code' || definitions.size === 0) continue;
    for (const [, , label] of slice(log.text, block).matchAll(REFERENCE)) {
      const definition = label === undefined ? undefined : definitions.get(normalizeLabel(label));
      if (definition) used.add(definition);
    }
  }
  const removals = removeBlocks(log, unwanted).map((edit) => ({ ...edit, ...shift(edit, -first.start) }));
  const body = applyEdits(log.text.slice(first.start, last.end), removals).trimEnd();
  const footer = [...used]
    .sort((a, b) => a.start - b.start)
    .map((definition) => `\n${slice(log.text, definition).trim()}`);
  return `${body}${used.size > 0 ? '\n' : ''}${footer.join('')}\n`.replace(/\r\n?/g, '\n');
}

/** The section that a user names: a version, `unreleased`, or with no name the newest release. */
export function sectionNamed(log: Changelog, name: string | undefined): Section {
  if (name === undefined) {
    const newest = newestRelease(log);
    if (newest) return newest.section;
    throw new BumpError('not-found', 'has no release yet. For the pending entries, run `bump notes unreleased`.');
  }
  if (name.toLowerCase() === 'unreleased') {
    const pending = pendingSection(log);
    if (pending) return pending;
    throw new BumpError('not-found', 'has no pending section. Start one with `bump add`.');
  }
  const section = findVersion([...log.pending, ...log.releases], withoutV(name));
  if (section) return section;
  const known = log.releases.slice(0, 5).map(({ versions }) => versions[0]);
  throw new BumpError(
    'not-found',
    `has no section for ${quote(name)}.${known.length > 0 ? ` Its latest are ${known.join(', ')}.` : ''}`,
  );
}
