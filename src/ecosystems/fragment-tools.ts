import { join } from 'node:path';
import { attempt } from '../error.ts';
import type { Tree } from './ecosystem.ts';

/** Where towncrier, scriv and changesets keep their fragments. */

const SETTINGS = ['pyproject.toml', 'towncrier.toml', 'setup.cfg', 'tox.ini', 'changelog.d/scriv.ini'];
const SECTION = /^\[(?:tool[.:])?(towncrier|scriv)\][ \t]*((?:\r?\n(?!\[).*)*)/gm;

function folderIn(tool: string | undefined, section: string): string {
  const setting = (key: string) => new RegExp(`^\\s*${key}\\s*[=:]\\s*["']?([^"'\\s#]+)`, 'm').exec(section)?.[1];
  if (tool === 'scriv') return setting('fragment_directory') ?? 'changelog.d';
  const home = [setting('package_dir'), setting('package')?.replaceAll('.', '/')].filter(Boolean);
  return setting('directory') ?? [...(setting('package') ? home : []), 'newsfragments'].join('/');
}

/** The folders that a package's settings name, relative to its own. */
export function fragmentFoldersOf(folder: string, tree: Tree): string[] {
  const { files, folders } = tree.list(folder);
  const present = SETTINGS.filter((it) => files.includes(it) || folders.includes(it.split('/')[0] ?? ''));
  return present.flatMap((name) => {
    const text = attempt(() => tree.read(join(folder, name)).text) ?? '';
    return Array.from(text.matchAll(SECTION), ([, tool, section = '']) => folderIn(tool, section));
  });
}

/** As changesets does, this takes each Markdown file but the README. */
export const changesetPaths = (folder: string, tree: Tree): string[] =>
  tree
    .list(folder)
    .files.filter((name) => /^(?!\.|readme\.md$).*\.md$/i.test(name))
    .map((name) => join(folder, name));
