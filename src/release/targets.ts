import { realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { type Reader, statOf } from '../disk/read.ts';
import { BumpError, type Notice, quote } from '../error.ts';
import type { Config, FileRule } from '../project/config.ts';
import type { Settings } from '../project/settings.ts';
import { inFile } from '../text/lines.ts';
import { invalidVersion } from '../version/parts.ts';
import { changelogMarkup, findChangelog, findVersionFiles } from './discover.ts';
import type { FileKind, TargetOptions } from './options.ts';

/** A file that a run is about. */
export interface Target {
  /** Absolute. */
  path: string;
  as?: FileKind;
  /** The literal text around its version, from `.bump.json`. */
  pattern?: string;
  /** Found by discovery, so it may turn out to state no version. */
  discovered?: boolean;
}

export interface Targets {
  files: Target[];
  settings: Settings;
  /** The project's real folder: that of the first target. */
  folder: string;
  notices: Notice[];
}

const CONFIG_NAME = '.bump.json';

async function loadConfig(folder: string, reader: Reader): Promise<Config> {
  if (!statOf(join(folder, CONFIG_NAME))) return { settings: {} };
  const file = reader.read(join(folder, CONFIG_NAME));
  const { parseConfig } = await import('../project/config.ts');
  return inFile(file, () => parseConfig(file.text));
}

async function expand({ path, pattern }: FileRule, folder: string, reader: Reader): Promise<Target[]> {
  const glob = async () =>
    (await import('tinyglobby')).globSync(path, {
      cwd: folder,
      expandDirectories: false,
      ignore: ['**/node_modules/**'],
    });
  const paths = statOf(resolve(folder, path))?.isFile() ? [path] : (await glob()).sort();
  if (paths.length === 0) {
    throw new BumpError('config', `${quote(path)} matches no file. Correct it, or take it out.`, {
      file: reader.show(join(folder, CONFIG_NAME)),
    });
  }
  return paths.map((match) => ({ path: resolve(folder, match), pattern }));
}

/** Gives a named file the kind that its name implies, unless it has one. */
function classify(target: Target, reader: Reader): Target {
  const markup = target.as || target.pattern ? undefined : changelogMarkup(basename(target.path));
  if (markup !== 'other') return markup ? { ...target, as: 'changelog' } : target;
  const message =
    'only Markdown changelogs are understood. If it is one, use --as changelog; otherwise edit it by hand.';
  throw new BumpError('unsupported', message, { file: reader.show(target.path) });
}

/** Turns files and folders into the files that they stand for. */
export async function resolveTargets(options: TargetOptions, reader: Reader): Promise<Targets> {
  const names = options.targets?.length ? options.targets : ['.'];
  const notices: Notice[] = [];
  const files: Target[] = [];
  let config: Config | undefined;
  let first: string | undefined;
  for (const name of names) {
    if (name === '') throw new BumpError('usage', 'a target is empty. Name a file or a folder, or "." for this one.');
    const path = resolve(reader.cwd, name);
    const stats = statOf(path);
    if (!stats && /^v?\d+(\.\d+)*([-+.@][^/\\]*|[a-z]\w*)?$/.test(name)) throw invalidVersion(name.replace(/^v/, ''));
    if (!stats?.isDirectory()) {
      files.push(classify({ path, as: options.as }, reader));
      first ??= dirname(reader.read(path).realPath);
      continue;
    }
    const own = await loadConfig(path, reader);
    config ??= own;
    first ??= realpathSync.native(path);
    for (const rule of own.files ?? [])
      files.push(
        ...(await expand(rule, path, reader))
          .map((it) => classify(it, reader))
          .filter((it) => !(options.file && it.as === 'changelog')),
      );
    if (own.files) continue;
    files.push(...findVersionFiles(path, reader).map((it) => ({ path: it, discovered: true })));
    const changelog = options.file === undefined ? findChangelog(path, reader, notices) : undefined;
    if (changelog) files.push({ path: changelog, as: 'changelog', discovered: true });
  }
  if (options.file !== undefined) files.push({ path: resolve(reader.cwd, options.file), as: 'changelog' });
  config ??= await loadConfig(reader.cwd, reader);
  return { files, settings: config.settings, folder: first ?? reader.cwd, notices };
}

/** The changelog that `notes`, `add` and `yank` work on. */
export async function resolveChangelog(file: string | undefined, reader: Reader): Promise<string> {
  if (file !== undefined) return classify({ path: resolve(reader.cwd, file) }, reader).path;
  for (const rule of (await loadConfig(reader.cwd, reader)).files ?? []) {
    const listed = (await expand(rule, reader.cwd, reader)).find(
      ({ path, pattern }) => !pattern && changelogMarkup(basename(path)) === 'markdown',
    );
    if (listed) return listed.path;
  }
  const found = findChangelog(reader.cwd, reader);
  if (found) return found;
  throw new BumpError(
    'not-found',
    'there is no Markdown changelog in this folder. Name one with --file, or start one with `bump init`.',
  );
}
