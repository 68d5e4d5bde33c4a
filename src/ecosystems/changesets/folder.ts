import { basename, dirname, join } from 'node:path';
import type { Entry } from '../../changelog/entries/entry.ts';
import { attempt, type Notice, quote, warning } from '../../error.ts';
import type { Tree } from '../ecosystem.ts';

/** changesets' folder: which of its files are changesets, and what its settings ask for. */

export const CHANGESETS = '.changeset';

export const usesChangesets = ({ fragmentsFolder = '' }: { fragmentsFolder: string | undefined }): boolean =>
  basename(fragmentsFolder) === CHANGESETS;

const NO_CHANGESET = /^(\.|(readme|agents|claude|gemini)\.md$)/i;

/** Each Markdown file but the README and the notes for agents. */
export const changesetPaths = (folder: string, tree: Tree): string[] =>
  tree
    .list(folder)
    .files.filter((name) => /\.md$/i.test(name) && !NO_CHANGESET.test(name))
    .map((name) => join(folder, name));

/** The folders at or above a package's that have a folder of changesets. */
export const changesetHomes = (folder: string, tree: Tree): string[] =>
  tree.above(folder).filter((above) => tree.sees(folder, above) && tree.list(above).folders.includes(CHANGESETS));

/** Whether changesets itself is set up for this folder of changesets. */
export const isSetUp = (folder: string, tree: Tree): boolean => tree.has(join(folder, 'config.json'));

/** Where changesets itself is not set up, a file with no front matter is a fragment like any other. */
export const isPlainFragment = (path: string, tree: Tree): boolean =>
  !isSetUp(dirname(path), tree) && !/^\s*---/.test(tree.read(path).text);

/** The entry of a package that is released only as these siblings are, each given as `wick@1.5.0`. */
export const updateEntry = (siblings: readonly string[]): Entry => ({
  category: 'patch',
  kind: 'item',
  text: ['Updated dependencies', ...siblings.map((sibling) => `- ${sibling}`)].join('\n'),
});

/** The settings that bump does not honour, each with the values that ask for nothing. */
const PLAIN_SETTINGS: Record<string, unknown[]> = {
  fixed: [[]],
  linked: [[]],
  ignore: [[]],
  changelog: ['@changesets/cli/changelog'],
  commit: [false],
  updateInternalDependencies: ['patch'],
  bumpVersionsWithWorkspaceProtocolOnly: [false],
  privatePackages: [false, {}, { version: false }, { version: false, tag: false }, { tag: false, version: false }],
};

/** The keys of config.json that ask for what bump does not do. With no private package, `privatePackages` asks nothing. */
function unheededSettings(text: string, hasPrivate: boolean): string[] {
  const settings: Record<string, unknown> = attempt(() => JSON.parse(text)) ?? {};
  const asks = (key: string): boolean =>
    key in settings && !PLAIN_SETTINGS[key]?.some((plain) => JSON.stringify(plain) === JSON.stringify(settings[key]));
  return Object.keys(PLAIN_SETTINGS).filter((key) => asks(key) && (hasPrivate || key !== 'privatePackages'));
}

/** Warns of what changesets would do differently for this folder. */
export function warningsOnSettings(folder: string, hasPrivate: boolean, tree: Tree): Notice[] {
  const [config, pre] = [join(folder, 'config.json'), join(folder, 'pre.json')];
  const unheeded = unheededSettings(attempt(() => tree.read(config).text) ?? '', hasPrivate).map(quote);
  const notices: Notice[] = [];
  if (unheeded.length > 0)
    notices.push(
      warning(`${tree.show(config)}: bump does not honour ${unheeded.join(', ')}. Check the versions in a dry run.`),
    );
  if (tree.has(pre))
    notices.push(
      warning(`${tree.show(pre)}: bump does not honour this mode. For a pre-release, use --prerelease LABEL.`),
    );
  return notices;
}
