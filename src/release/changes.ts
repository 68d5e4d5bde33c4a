import type { TextFile } from '../disk/read.ts';
import type { FileChange } from '../disk/write.ts';
import type { Notice } from '../error.ts';
import { applyEdits, type Edit } from '../text/edits.ts';
import { inFile } from '../text/lines.ts';
import { lt } from '../version/compare.ts';
import { isVersion } from '../version/parts.ts';
import type { Outcome } from '../version/steps.ts';
import type { BumpOptions } from './options.ts';
import type { Survey } from './survey.ts';

/** The new content of each file, computed before any is written. */
export interface Changes {
  files: FileChange[];
  notes: string | null;
  notices: Notice[];
}

/** A file's change, or none if its text stays as it is. */
export function changeOf({ path, realPath, encoding, text }: TextFile, after: string): FileChange[] {
  return after === text ? [] : [{ path, realPath, encoding, before: text, after }];
}

export async function computeChanges(
  { holdings, changelogs }: Survey,
  outcome: Outcome,
  options: BumpOptions,
): Promise<Changes> {
  const { version } = outcome;
  const result: Changes = { files: [], notes: null, notices: [] };

  // Two holdings may share a file, and even a place in it.
  const edits = new Map<TextFile, Map<number, Edit>>();
  for (const { file, change } of holdings) {
    const { edits: own, notices = [] } = change(version, options.everywhere ?? false);
    const known = edits.get(file) ?? new Map<number, Edit>();
    for (const edit of own) known.set(edit.start, edit);
    if (known.size > 0) edits.set(file, known);
    result.notices.push(...notices);
  }
  for (const [file, own] of edits) {
    const changes = changeOf(
      file,
      inFile(file, () => applyEdits(file.text, [...own.values()])),
    );
    if (changes.length === 0)
      result.notices.push({ level: 'note', message: `${file.path}: is already right for ${version}.` });
    result.files.push(...changes);
  }

  for (const { file, log, current } of changelogs) {
    const { bumpChangelog } = await import('../changelog/index.ts');
    const { text, notes, notices } = inFile(file, () => bumpChangelog(log, outcome, options));
    if (holdings.length > 0 && current && isVersion(current.version) && lt(version, current.version)) {
      notices.push({ level: 'warning', message: `${version} comes before its ${current.version}.` });
    }
    result.files.push(...changeOf(file, text));
    result.notes ??= outcome.development ? null : notes;
    result.notices.push(...notices.map((it) => ({ ...it, message: `${file.path}: ${it.message}` })));
  }
  return result;
}
