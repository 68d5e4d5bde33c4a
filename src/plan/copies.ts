import { basename, dirname, join } from 'node:path';
import type { VersionedFile } from '../decide/evidence.ts';
import { CHECKSUM } from '../decide/lines/words.ts';
import { deletionOf, type FileChange } from '../disk/write.ts';
import { isRequirement, isRevision, isRockspec, reviseLine, withFirstRevision } from '../ecosystems/rockspec.ts';
import { type Notice, warning } from '../error.ts';
import { escapeRegExp } from '../text/edits.ts';
import { mannerOf, writeVersion } from '../version/manner.ts';
import { isRelease } from '../version/parts.ts';

/** Makes the next release's file from one that has the last release's version in its name. */

/** A text with another version. A line that its forerunner had too is not about the version. */
function madeOver(text: string, kept: ReadonlySet<string>, last: string, next: string): string {
  const swap = (line: string, mark: string): string =>
    line.replace(
      new RegExp(`(?<!\\d\\.?)${escapeRegExp(last.replaceAll('.', mark))}(?!\\.?\\d)`, 'g'),
      next.replaceAll('.', mark),
    );
  return text.replace(/.+/g, (line) =>
    kept.has(line.trim()) || isRequirement(line) ? line : swap(swap(line, '.'), '_'),
  );
}

export function copyFor(
  { file, mode, release, siblings, forerunner }: VersionedFile,
  next: string,
  notices: Notice[],
): FileChange[] {
  const version = writeVersion(next, mannerOf([release, forerunner?.release ?? release]));
  const old = basename(file.realPath);
  const isRevised = isRevision(old);
  const name = (isRevised ? withFirstRevision(old) : old).replace(release, version);
  if (!isRelease(next) || siblings.some((it) => withFirstRevision(it) === withFirstRevision(name))) return [];
  const kept = new Set(forerunner?.text.split('\n').map((line) => line.trim()));
  const lines = madeOver(file.text, kept, release, forerunner?.release ?? release).split('\n');
  // Only a rockspec may differ from its forerunner in more than the version.
  if (!isRockspec(old) && !(forerunner && lines.every((line) => line.trim() === '' || kept.has(line.trim()))))
    return [];
  if (CHECKSUM.test(file.text)) {
    notices.push(
      warning(`${file.path}: holds a checksum, so the new release's is not made. Write it after publishing.`),
    );
    return [];
  }
  const text = isRevised ? file.text.replace(/.+/g, (line) => reviseLine(line, release)) : file.text;
  const fresh: FileChange = {
    path: file.path.slice(0, -old.length) + name,
    realPath: join(dirname(file.realPath), name),
    encoding: file.encoding,
    before: null,
    after: madeOver(text, kept, release, version),
    mode,
    summary: `made from ${old} (as the last release did)`,
    hasReason: true,
  };
  return forerunner?.isRenamed ? [fresh, deletionOf(file, mode, 'renamed')] : [fresh];
}
