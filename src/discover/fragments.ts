import { lstatSync, readdirSync } from 'node:fs';
import { basename, join, posix, resolve } from 'node:path';
import type { Entry } from '../changelog/entries/entry.ts';
import { isNoFragment, readFragment } from '../changelog/entries/fragments.ts';
import type { Markup } from '../changelog/markup.ts';
import { markupByName } from '../changelog/markups.ts';
import type { Changelog } from '../changelog/model/outline.ts';
import { reading, statOf } from '../disk/read.ts';
import type { Disk } from '../disk/tree.ts';
import { CHANGESETS, changesetHomes, changesetPaths, usesChangesets } from '../ecosystems/changesets/folder.ts';
import { changiePending } from '../ecosystems/changie.ts';
import { type FragmentRules, isIgnored } from '../ecosystems/fragment-rules.ts';
import { BumpError, type Notice, warning } from '../error.ts';
import { inFile } from '../text/lines.ts';
import { isWithin, pathFrom } from '../text/paths.ts';
import { fragmentRulesIn } from './fragment-rules.ts';
import type { Fragment, Package } from './package.ts';

/** Reads a package's folder of fragments. */

type FragmentsOwner = Pick<Package, 'folder' | 'fragmentsFolder' | 'fragmentRules' | 'changelogs'>;

const padded = (name: string): string => name.replace(/\d+/g, (number) => number.padStart(20, '0'));

/** The paths of the fragments within their folder, in the natural order of their names: 8 before 57. */
export function fragmentPaths(
  { folder, fragmentsFolder: fragments, fragmentRules: rules, changelogs }: FragmentsOwner,
  disk: Disk,
): string[] {
  if (fragments === undefined) return [];
  const refuse = (path: string, message: string): never => {
    throw new BumpError('config', message, { file: disk.show(path) });
  };
  const nearest = disk.above(fragments).find(statOf) ?? fragments;
  if (![folder, disk.cwd].some((home) => isWithin(home, fragments) && isWithin(home, disk.realPathOf(nearest))))
    refuse(
      fragments,
      'is a link that leads out of the project. Make it a folder, or change "fragments" in .bump.json.',
    );
  if (nearest !== fragments) return [];
  if (!lstatSync(disk.realPathOf(fragments)).isDirectory())
    refuse(fragments, 'is not a folder. Change "fragments" in .bump.json.');

  const isPassedOver = (path: string): boolean =>
    (rules !== undefined && isIgnored(rules, basename(path))) ||
    (isNoFragment(path) && !typeOf(path, rules)) ||
    changelogs.some(({ file }) => file.realPath === join(fragments, path));
  const walk = (prefix: string): string[] =>
    reading(disk.show(join(fragments, prefix)), () =>
      readdirSync(join(fragments, prefix), { withFileTypes: true }),
    ).flatMap((entry) => {
      const path = prefix + entry.name;
      if (entry.isDirectory()) return isNoFragment(`${path}/a`) || entry.name.startsWith('.') ? [] : walk(`${path}/`);
      if (isPassedOver(path)) return [];
      return entry.isFile()
        ? path
        : refuse(
            join(fragments, path),
            'is a link or a special file, and is not followed. Put its text in a plain file.',
          );
    });
  const keyOf = (path: string): string => `${padded(path.slice(path.lastIndexOf('/') + 1))}\0${path}`;
  // towncrier lists its types in their order, and in each the fragments that have no issue last.
  const types = [...(rules?.types.keys() ?? [])];
  const rankOf = (path: string): number =>
    types.length === 0 ? 0 : 2 * types.indexOf(typeOf(path, rules) ?? '') + Number(basename(path).startsWith('+'));
  return walk('').sort((a, b) => rankOf(a) - rankOf(b) || (keyOf(a) < keyOf(b) ? -1 : 1));
}

/** The word in a name such as `10.api.md` or `10.api.2.md`, if it is one of the tool's types. */
function typeOf(path: string, rules: FragmentRules | undefined): string | undefined {
  const isLeftover = /~$|\.(bak|orig|rej|sw[op])$|(^|\/)\./.test(path);
  return isLeftover
    ? undefined
    : basename(path)
        .split('.')
        .slice(1)
        .findLast((word) => rules?.types.has(word));
}

/** A fragment's entries, under the titles that the tool's settings give its type and its section. */
function typedEntriesOf(
  path: string,
  text: string,
  markup: Markup,
  log: Changelog,
  rules: FragmentRules | undefined,
): Entry[] {
  const section = rules?.sections.get(posix.dirname(path));
  const name = section === undefined ? path : basename(path);
  const word = typeOf(path, rules);
  const type = rules?.types.get(word ?? '');
  const entries = readFragment(name, text, markup, log, word);
  return entries.map((entry) => {
    const own = { ...entry, section: section || undefined };
    if (!type || entry.isTitle) return own;
    const isBare = !type.showsText && entry.number !== undefined;
    return { ...own, category: type.title, isTitle: true, type: word, ...(isBare && { text: '' }) };
  });
}

export function readFragments(owner: FragmentsOwner, disk: Disk, paths = fragmentPaths(owner, disk)): Fragment[] {
  const {
    fragmentsFolder: folder = '',
    changelogs: [changelog],
  } = owner;
  return paths.flatMap((path) => {
    const file = disk.read(join(folder, path));
    if (!changelog) {
      disk.warn(
        `${disk.show(folder)}: has fragments, but there is no changelog for them, so they stay. Start one with \`bump init\`.`,
      );
      return [];
    }
    const markup = /\.(md|markdown|rst)$/i.test(path) ? markupByName(path) : changelog.log.markup;
    const entries = inFile(file, () => typedEntriesOf(path, file.text, markup, changelog.log, owner.fragmentRules));
    if (entries.length === 0) disk.warn(`${file.path}: holds no entry, so it stays. Write one in it, or delete it.`);
    return entries.length > 0 ? [{ file, mode: statOf(file.realPath)?.mode, entries }] : [];
  });
}

/** Warns of the fragments that another tool would release, where the project has not turned them on. */
function warningsOnPassedOver(
  { folder, fragmentsFolder }: FragmentsOwner,
  all: readonly FragmentRules[],
  disk: Disk,
): Notice[] {
  if (fragmentsFolder !== undefined) return [];
  const changie = changiePending(folder, disk);
  if (changie !== undefined)
    return [
      warning(
        `${disk.show(join(folder, changie))}: has changie's pending entries, which this release leaves out. Run \`changie batch\` and \`changie merge\` first.`,
      ),
    ];
  const changesets = changesetHomes(folder, disk).filter((it) => changesetPaths(join(it, CHANGESETS), disk).length > 0);
  const hasPending = (rules: FragmentRules): boolean =>
    disk.list(join(folder, rules.folder)).files.some((name) => !isNoFragment(name) && !isIgnored(rules, name));
  const others = all.filter(hasPending).map((rules) => rules.folder);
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
function hintFor({ folder, fragmentsFolder, changelogs }: FragmentsOwner, disk: Disk): string {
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
export async function withFragments(own: Package, disk: Disk): Promise<Package> {
  if (usesChangesets(own)) return own;
  const all = own.isFound || own.fragmentsFolder !== undefined ? await fragmentRulesIn(own.folder, disk) : [];
  const it = { ...own, fragmentRules: all.find(({ folder }) => resolve(own.folder, folder) === own.fragmentsFolder) };
  try {
    const fragmentRemarks = it.isFound ? warningsOnPassedOver(it, all, disk) : [];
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
