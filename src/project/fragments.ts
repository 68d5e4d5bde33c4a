import { lstatSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Entry } from '../changelog/entries/entry.ts';
import { isNoFragment, readFragment } from '../changelog/entries/fragments.ts';
import { markupOf } from '../changelog/markup.ts';
import { reading, statOf } from '../disk/read.ts';
import type { Disk } from '../disk/tree.ts';
import { BumpError } from '../error.ts';
import { flatMapInTurn } from '../lists.ts';
import type { TextFile } from '../text/file.ts';
import { inFile } from '../text/lines.ts';
import { isWithin } from '../text/paths.ts';
import type { ChangelogFile, Package } from './project.ts';

/** Reads a package's folder of fragments. */

export interface Fragment {
  file: TextFile;
  entries: Entry[];
}

const padded = (name: string): string => name.replace(/\d+/g, (number) => number.padStart(20, '0'));

/** The paths of the fragments within their folder, in the natural order of their names: 8 before 57. */
export function fragmentPaths(
  { folder, fragments, changelogs }: Pick<Package, 'folder' | 'fragments' | 'changelogs'>,
  disk: Disk,
): string[] {
  if (fragments === undefined) return [];
  const refuse = (path: string, message: string): never => {
    throw new BumpError('config', message, { file: disk.show(path) });
  };
  const nearest = disk.above(fragments).find(statOf) ?? fragments;
  if (![folder, disk.cwd].some((it) => isWithin(it, fragments) && isWithin(it, disk.realPathOf(nearest))))
    refuse(
      fragments,
      'is a link that leads out of the project. Make it a folder, or change "fragments" in .bump.json.',
    );
  if (nearest !== fragments) return [];
  if (!lstatSync(disk.realPathOf(fragments)).isDirectory())
    refuse(fragments, 'is not a folder. Change "fragments" in .bump.json.');

  const walk = (prefix: string): string[] =>
    reading(disk.show(join(fragments, prefix)), () =>
      readdirSync(join(fragments, prefix), { withFileTypes: true }),
    ).flatMap((entry) => {
      const path = prefix + entry.name;
      if (entry.isDirectory()) return isNoFragment(`${path}/a`) || entry.name.startsWith('.') ? [] : walk(`${path}/`);
      if (isNoFragment(path) || changelogs.some(({ file }) => file.realPath === join(fragments, path))) return [];
      return entry.isFile()
        ? path
        : refuse(
            join(fragments, path),
            'is a link or a special file, and is not followed. Put its text in a plain file.',
          );
    });
  const keyOf = (path: string): string => `${padded(path.slice(path.lastIndexOf('/') + 1))}\0${path}`;
  return walk('').sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
}

export function readFragments(
  it: Pick<Package, 'folder' | 'fragments' | 'changelogs'>,
  disk: Disk,
): Promise<Fragment[]> {
  const [changelog] = it.changelogs as (ChangelogFile | undefined)[];
  return flatMapInTurn(fragmentPaths(it, disk), async (path) => {
    const file = disk.read(join(it.fragments ?? '', path));
    if (!changelog) {
      disk.warn(
        `${disk.show(it.fragments ?? '')}: has fragments, but there is no changelog for them, so they stay. Start one with \`bump init\`.`,
      );
      return [];
    }
    const markup = /\.(md|markdown|rst)$/i.test(path) ? await markupOf(path) : changelog.log.markup;
    const entries = inFile(file, () => readFragment(path, file.text, markup, changelog.log));
    if (entries.length === 0) disk.warn(`${file.path}: holds no entry, so it stays. Write one in it, or delete it.`);
    return entries.length > 0 ? [{ file, entries }] : [];
  });
}
