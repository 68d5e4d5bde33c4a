import { join } from 'node:path';
import { attempt } from '../../error.ts';
import type { Tree } from '../ecosystem.ts';

/** changesets' folder: which of its files are changesets, and what its settings ask for. */

const NO_CHANGESET = /^(\.|(readme|agents|claude|gemini)\.md$)/i;

/** Each Markdown file but the README and the notes for agents. */
export const changesetPaths = (folder: string, tree: Tree): string[] =>
  tree
    .list(folder)
    .files.filter((name) => /\.md$/i.test(name) && !NO_CHANGESET.test(name))
    .map((name) => join(folder, name));

/** Whether changesets itself is set up for this folder of changesets. */
export const isSetUp = (folder: string, tree: Tree): boolean => tree.has(join(folder, 'config.json'));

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
export function unheededSettings(text: string, hasPrivate: boolean): string[] {
  const settings: Record<string, unknown> = attempt(() => JSON.parse(text)) ?? {};
  const asks = (key: string): boolean =>
    key in settings && !PLAIN_SETTINGS[key]?.some((plain) => JSON.stringify(plain) === JSON.stringify(settings[key]));
  return Object.keys(PLAIN_SETTINGS).filter((key) => asks(key) && (hasPrivate || key !== 'privatePackages'));
}
