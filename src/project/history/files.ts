import { basename, dirname, join } from 'node:path';
import { statOf } from '../../disk/read.ts';
import { deletionOf, type FileChange } from '../../disk/write.ts';
import { escapeRegExp } from '../../text/edits.ts';
import { lt } from '../../version/compare.ts';
import { isRelease } from '../../version/parts.ts';
import type { Group } from '../project.ts';
import { CHECKSUM } from './barriers.ts';
import { diffsUnder, type Study } from './study.ts';
import { isNotes, wholePattern } from './text.ts';

/** Learns the files that carry the version in their names, which each release copies or renames. */

const REVISION = /(?<=\d)-\d+(?=\.rockspec$)/;

/** The last release's file, made over for the next. A line that its forerunner had too is not about the version. */
function madeOver(
  text: string,
  forerunner: ReadonlySet<string>,
  last: string,
  next: string,
  isRockspec: boolean,
): string {
  const underscored = (version: string): string => version.replaceAll('.', '_');
  return text.replace(/.+/g, (line) => {
    const revised = isRockspec
      ? line
          .replace(/^(.*\brevision\s*=\s*["']?|.*rockspec_revision\s*=\s*["']?)\d+/, '$11')
          .replace(new RegExp(`(?<=${escapeRegExp(last)}-)\\d+(?=["'])`), '1')
      : line;
    return forerunner.has(line.trim())
      ? revised
      : revised.replace(wholePattern([last]), next).replace(wholePattern([underscored(last)]), underscored(next));
  });
}

export function learnFiles(study: Study): Group['makeFiles'] {
  const { group, project, repository, releases } = study;
  const { disk } = project;
  const move = group.moves.find(({ to }) => isRelease(to));
  const last = move?.to ?? '';
  const diffs = move ? diffsUnder(move.commit, study).filter(([, { status }]) => status !== 'changed') : [];
  const makers = diffs.flatMap(([path, { status }]) => {
    const [folder, name] = [dirname(join(repository.root, path)), basename(path)];
    const isOwn = project.isOpen(join(folder, name));
    if (status !== 'added' || !wholePattern([last]).test(name) || isNotes(path) || !isOwn) return [];
    const isRockspec = name.endsWith('.rockspec');
    const namesFor = (version: string) => (other: string) =>
      other.replace(REVISION, '') === name.replace(REVISION, '').replace(last, version);
    const latest = (version: string) =>
      disk
        .list(folder)
        .files.filter(namesFor(version))
        .sort((a, b) => a.length - b.length || (a < b ? -1 : 1))
        .at(-1);
    const read = (it: string | undefined) =>
      it === undefined ? undefined : disk.tolerate(() => [disk.read(join(folder, it))])[0];
    const file = read(latest(last));

    const older = [move?.from ?? '', ...releases].filter((it) => isRelease(it) && lt(it, last));
    const renamed = diffs.find(
      ([other, diff]) =>
        diff.status === 'deleted' &&
        dirname(other) === dirname(path) &&
        older.some((it) => namesFor(it)(basename(other))),
    );
    const previous = older.find((it) => (renamed ? namesFor(it)(basename(renamed[0])) : latest(it)));
    const lines =
      renamed?.[1].hunks.flatMap(({ removed }) => removed) ?? read(previous && latest(previous))?.text.split('\n');
    if (!file || !lines || previous === undefined) return [];
    const forerunner = new Set(lines.map((line) => line.trim()));
    // Only a rockspec may differ from its forerunner in more than the version.
    const isCopy = madeOver(file.text, forerunner, last, previous, false)
      .split('\n')
      .every((line) => line.trim() === '' || forerunner.has(line.trim()));
    if (CHECKSUM.test(file.text) || !(isRockspec || isCopy)) {
      if (isRockspec)
        group.remarks.push({
          level: 'warning',
          message: `${file.path}: holds a checksum, so the new release's is not made. Write it after publishing.`,
        });
      return [];
    }

    return (version: string): FileChange[] => {
      const realPath = join(folder, name.replace(REVISION, '-1').replace(last, version));
      if (!isRelease(version) || disk.list(folder).files.some(namesFor(version))) return [];
      const { encoding, text } = file;
      const mode = statOf(file.realPath)?.mode;
      const fresh = {
        path: disk.show(realPath),
        realPath,
        encoding,
        before: null,
        after: madeOver(text, forerunner, last, version, isRockspec),
        mode,
        summary: `made from ${name} (as the last release did)`,
      };
      return renamed ? [fresh, deletionOf(file, mode, 'renamed')] : [fresh];
    };
  });
  return (next) => makers.flatMap((make) => make(next));
}
