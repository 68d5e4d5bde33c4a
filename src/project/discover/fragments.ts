import { lstatSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isNoFragment, readFragment } from '../../changelog/entries/fragments.ts';
import { markupOf } from '../../changelog/markup.ts';
import { reading, statOf } from '../../disk/read.ts';
import type { Disk } from '../../disk/tree.ts';
import { changesetPaths, fragmentFoldersOf } from '../../ecosystems/fragment-tools.ts';
import { BumpError, type Notice, warning } from '../../error.ts';
import { inFile } from '../../text/lines.ts';
import { isWithin, pathFrom } from '../../text/paths.ts';
import { CHANGESETS, type Fragment, type Package, usesChangesets } from '../project.ts';

/** Reads a package's folder of fragments. */

type Home = Pick<Package, 'folder' | 'fragmentsFolder' | 'changelogs'>;

const padded = (name: string): string => name.replace(/\d+/g, (number) => number.padStart(20, '0'));

/** The paths of the fragments within their folder, in the natural order of their names: 8 before 57. */
export function fragmentPaths({ folder, fragmentsFolder: fragments, changelogs }: Home, disk: Disk): string[] {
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

export function readFragments(it: Home, disk: Disk): Fragment[] {
  const {
    fragmentsFolder: folder = '',
    changelogs: [changelog],
  } = it;
  return fragmentPaths(it, disk).flatMap((path) => {
    const file = disk.read(join(folder, path));
    if (!changelog) {
      disk.warn(
        `${disk.show(folder)}: has fragments, but there is no changelog for them, so they stay. Start one with \`bump init\`.`,
      );
      return [];
    }
    const markup = /\.(md|markdown|rst)$/i.test(path) ? markupOf(path) : changelog.log.markup;
    const entries = inFile(file, () => readFragment(path, file.text, markup, changelog.log));
    if (entries.length === 0) disk.warn(`${file.path}: holds no entry, so it stays. Write one in it, or delete it.`);
    return entries.length > 0 ? [{ file, mode: statOf(file.realPath)?.mode, entries }] : [];
  });
}

/** Warns of the fragments that another tool would release, where the project has not turned them on. */
function remarksOn({ folder, fragmentsFolder }: Home, disk: Disk): Notice[] {
  if (fragmentsFolder !== undefined) return [];
  const homes = disk.above(folder).filter((it) => disk.sees(folder, it) && disk.list(it).folders.includes(CHANGESETS));
  const changesets = homes.filter((it) => changesetPaths(join(it, CHANGESETS), disk).length > 0);
  const others = fragmentFoldersOf(folder, disk).filter((it) => !disk.list(join(folder, it)).files.every(isNoFragment));
  const rows = [...changesets.map((home) => [home, CHANGESETS] as const), ...others.map((it) => [folder, it] as const)];
  return rows.map(([home, name]) => {
    const [path, key] = [disk.show(join(home, name)), JSON.stringify(pathFrom(home, join(home, name)))];
    return warning(
      `${path}: has pending changes that this release leaves out. To take them in, put "fragments": ${key} in .bump.json.`,
    );
  });
}

const USUAL_FOLDERS = [
  'changelog.d',
  'newsfragments',
  'changes',
  'news',
  'changelog',
  'changelogs/unreleased',
  'news.d',
];

/** A folder of fragments that the project has not turned on, or one that is missing. */
function hintFor({ folder, fragmentsFolder, changelogs }: Home, disk: Disk): string {
  const hasEntries = (name: string): boolean =>
    disk.list(join(folder, name)).files.some((it) => !/^(\.|_|readme)/i.test(it));
  if (changelogs.length === 0) return '';
  if (fragmentsFolder !== undefined)
    return statOf(fragmentsFolder) ? '' : ` There is no folder ${disk.show(fragmentsFolder)} of fragments.`;
  const name = USUAL_FOLDERS.filter((it) => disk.list(folder).folders.includes(it.split('/')[0] ?? '')).find(
    hasEntries,
  );
  return name ? ` If ${name} holds them, put "fragments": "${name}" in .bump.json.` : '';
}

/** A fragment that cannot be read stops only what needs it. */
export function withFragments(it: Package, disk: Disk): Package {
  if (usesChangesets(it)) return it;
  try {
    const fragmentRemarks = it.isFound ? remarksOn(it, disk) : [];
    return {
      ...it,
      fragments: readFragments(it, disk),
      hint: fragmentRemarks[0] ? '' : hintFor(it, disk),
      fragmentRemarks,
    };
  } catch (error) {
    if (!(error instanceof BumpError)) throw error;
    return { ...it, fragments: error };
  }
}
