import { dirname, join } from 'node:path';
import { readChangeset } from '../../changelog/entries/changesets.ts';
import { entriesOfChangeset } from '../../changelog/entries/fragments.ts';
import { statOf } from '../../disk/read.ts';
import type { Disk } from '../../disk/tree.ts';
import { changesetPaths } from '../../ecosystems/fragment-tools.ts';
import { attempt, BumpError, type Notice, warning } from '../../error.ts';
import { groupBy, memoize } from '../../lists.ts';
import { checkConflicts } from '../../text/conflicts.ts';
import { perFile } from '../../text/file.ts';
import { lineAt } from '../../text/lines.ts';
import { type Fragment, type Package, usesChangesets } from '../project.ts';
import { openChangelog } from './changelogs.ts';
import { unknownPackage } from './seeds.ts';

/** Gives each package its part of the root's folder of changesets. */

const changesetOf = perFile(({ text }) => {
  checkConflicts(text);
  return readChangeset(text);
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
  privatePackages: [{ version: true, tag: false }],
};

function remarksOn(folder: string, disk: Disk): Notice[] {
  const [config, pre] = [join(folder, 'config.json'), join(folder, 'pre.json')];
  const settings: Record<string, unknown> = attempt(() => JSON.parse(disk.read(config).text)) ?? {};
  const unheeded = Object.entries(PLAIN_SETTINGS).flatMap(([key, plain]) =>
    key in settings && !plain.some((it) => JSON.stringify(it) === JSON.stringify(settings[key])) ? `"${key}"` : [],
  );
  return [
    unheeded.length > 0 &&
      `${disk.show(config)}: bump does not honour ${unheeded.join(', ')}. Take that out to silence this.`,
    disk.has(pre) && `${disk.show(pre)}: bump does not honour this mode. For a pre-release, use --prerelease LABEL.`,
  ].flatMap((message) => (message ? warning(message) : []));
}

/** The changesets in a folder by the packages that they name. `names` are all that there are, if those are known. */
function readAll(folder: string, names: ReadonlySet<string> | undefined, disk: Disk): Map<string, Fragment[]> {
  const rows = changesetPaths(folder, disk).flatMap((path) => {
    const file = disk.read(path);
    const { claims, body } = changesetOf(file);
    const stray = claims.find(({ name }) => names?.has(name) === false);
    if (stray)
      throw unknownPackage(stray.name, [...(names ?? [])], { file: file.path, line: lineAt(file.text, stray.end) });
    const fragment = { file, mode: statOf(file.realPath)?.mode, claims };
    const own = claims.map(({ name, level }) => ({
      name,
      fragment: { ...fragment, entries: level === 'none' ? [] : entriesOfChangeset(body, level) },
    }));
    return own.length > 0 ? own : { name: '', fragment: { ...fragment, entries: [] } };
  });
  return new Map([...groupBy(rows, ({ name }) => name)].map(([name, own]) => [name, own.map((it) => it.fragment)]));
}

/** A package that has changesets and no changelog gets one, as their text would be lost otherwise. */
function withChangelog(it: Package, disk: Disk): Package {
  const realPath = join(it.folder, 'CHANGELOG.md');
  const hasEntries = Array.isArray(it.fragments) && it.fragments.some(({ entries }) => entries.length > 0);
  if (!hasEntries || it.changelogs.length > 0 || !it.isFound || statOf(realPath)) return it;
  const file = { path: disk.show(realPath), realPath, encoding: 'utf-8', text: `# ${it.name}\n` } as const;
  return { ...it, changelogs: [{ ...openChangelog(file, true), isNew: true }] };
}

/** A changeset that cannot be read stops only what needs it. One that names no package goes with any release. */
export function withChangesets(packages: readonly Package[], disk: Disk): Package[] {
  const read = memoize((folder: string) => {
    const isWhole = packages.some((it) => it.isFound && it.folder === dirname(folder));
    try {
      const byName = readAll(folder, isWhole ? new Set(packages.map(({ name }) => name)) : undefined, disk);
      return { byName, fragmentRemarks: remarksOn(folder, disk) };
    } catch (error) {
      if (error instanceof BumpError) return error;
      throw error;
    }
  });
  return packages.map((it) => {
    if (!usesChangesets(it)) return it;
    const all = read(it.fragmentsFolder ?? '');
    if (all instanceof BumpError) return { ...it, fragments: all };
    const fragments = [it.name, ''].flatMap((name) => all.byName.get(name) ?? []);
    return withChangelog({ ...it, fragments, fragmentRemarks: all.fragmentRemarks }, disk);
  });
}
