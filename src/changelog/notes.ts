import { BumpError, quote } from '../error.ts';
import { applyEdits, shift, slice } from '../text/edits.ts';
import { withoutV } from '../version/parts.ts';
import { type Block, type Definition, normalizeLabel } from './blocks.ts';
import { removeBlocks } from './edit/spacing.ts';
import { candidatesOf, withCandidates } from './entries/candidates.ts';
import { type Described, entriesFromCommits } from './entries/commits.ts';
import type { Entry } from './entries/entry.ts';
import { addPending } from './entries/merge.ts';
import { hasEntries, partsOf } from './model/entries.ts';
import { findVersion, newestRelease } from './model/history.ts';
import { type Changelog, readChangelog, type Section } from './model/outline.ts';
import { pendingSection } from './pending.ts';

/** The definitions that these blocks refer to, in the order of the file. */
function usedDefinitions(text: string, blocks: readonly Block[], { definitions, markup }: Changelog): Definition[] {
  const used = new Set<Definition | undefined>();
  for (const block of definitions.size > 0 ? blocks : []) {
    if (block.kind === 'definition' || block.kind === 'code') continue;
    for (const label of markup.labelsIn(slice(text, block))) used.add(definitions.get(normalizeLabel(label)));
  }
  return [...used].filter((it) => it !== undefined).sort((a, b) => a.start - b.start);
}

/**
 * A section's text with no heading, followed by just the definitions that it uses. Lines end in LF.
 * `whole` has the definitions, if `log` is only the top of a changelog.
 */
export function notesOf(log: Changelog, section: Section, whole = log): string {
  const parts = partsOf(log, section);
  const from = parts.findIndex(({ block, role }) => role !== 'aside' || block.kind === 'html');
  const kept = parts.slice(from, parts.findLastIndex(({ role }) => role !== 'aside') + 1);
  const [first, last] = [kept[0]?.block, kept.at(-1)?.block];
  if (!first || !last) return '';

  const unwanted = kept.filter(({ block }) => block.kind === 'definition').map(({ index }) => index);
  const removals = removeBlocks(log, unwanted).map((edit) => ({ ...edit, ...shift(edit, -first.start) }));
  const body = applyEdits(log.text.slice(first.start, last.end), removals).trimEnd();
  const used = usedDefinitions(
    log.text,
    kept.map(({ block }) => block),
    whole,
  );
  const footer = used.map((definition) => `${slice(whole.text, definition).trim()}\n`).join('');
  const unify = (text: string): string => (text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text);
  return `${unify(body)}\n${footer && `\n${unify(footer)}`}`;
}

/** A release's notes. A final one with no entries of its own has those of its pre-releases. */
export function notesOfRelease(log: Changelog, section: Section, whole = log): string {
  const [version = ''] = section.versions;
  if (section.state !== 'released' || hasEntries(log, section) || candidatesOf(log, version).length === 0)
    return notesOf(log, section, whole);
  const merged = withCandidates(log, version);
  return notesOf(merged, findVersion(merged.releases, version) ?? section, whole === log ? merged : whole);
}

/** The pending notes with these entries and commits in them. With no changelog, they are as in a new one. */
export function pendingNotes(
  entries: readonly Entry[],
  commits: readonly Described[],
  written = readChangelog('## Unreleased\n'),
): string {
  const opened = addPending(written, entries);
  const log = addPending(opened, entriesFromCommits(opened, sectionNamed(opened, 'unreleased'), commits));
  return notesOf(log, sectionNamed(log, 'unreleased'));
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
