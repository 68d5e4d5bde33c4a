import { basename, dirname, join } from 'node:path';
import { entriesOfChangeset } from '../changelog/entries/fragments.ts';
import { statOf } from '../disk/read.ts';
import type { Disk } from '../disk/tree.ts';
import {
  changesetPaths,
  isPlainFragment,
  usesChangesets,
  warningsOnSettings,
} from '../ecosystems/changesets/folder.ts';
import { readChangeset, withoutClaims } from '../ecosystems/changesets/format.ts';
import { BumpError, faultOr } from '../error.ts';
import { groupBy, memoize } from '../lists.ts';
import { checkConflicts } from '../text/conflicts.ts';
import { perFile } from '../text/file.ts';
import { lineAt } from '../text/lines.ts';
import { openChangelog } from './changelogs.ts';
import { readFragments } from './fragments.ts';
import { type Fragment, type Package, unknownPackage } from './package.ts';

/** Gives each package its part of the root's folder of changesets. */

const changesetOf = perFile(({ text }) => {
  checkConflicts(text);
  return readChangeset(text);
});

/** The plain fragments among the changesets, which are those of the package whose folder holds them. */
function plainFragmentsOf(home: Package, disk: Disk): Fragment[] {
  const { folder, fragmentsFolder = '' } = home;
  const paths = changesetPaths(fragmentsFolder, disk).filter((path) => isPlainFragment(path, disk));
  return folder === dirname(fragmentsFolder) || !home.isFound
    ? readFragments(
        home,
        disk,
        paths.map((path) => basename(path)),
      )
    : [];
}

/** The changesets in a folder by the packages that they name. `names` are all that there are, if those are known. */
function readAll(folder: string, names: ReadonlySet<string> | undefined, disk: Disk): Map<string, Fragment[]> {
  const rows = changesetPaths(folder, disk)
    .filter((path) => !isPlainFragment(path, disk))
    .flatMap((path) => {
      const file = disk.read(path);
      const { claims, body } = changesetOf(file);
      const stray = claims.find(({ name }) => names?.has(name) === false);
      if (stray)
        throw unknownPackage(stray.name, [...(names ?? [])], { file: file.path, line: lineAt(file.text, stray.end) });
      const fragment = {
        file,
        mode: statOf(file.realPath)?.mode,
        claims,
        without: (released: ReadonlySet<string>) => withoutClaims(file.text, released),
      };
      const own = claims.map(({ name, level }) => ({
        name,
        fragment: { ...fragment, entries: level === 'none' ? [] : entriesOfChangeset(body, level) },
      }));
      return own.length > 0 ? own : { name: '', fragment: { ...fragment, entries: [] } };
    });
  return new Map([...groupBy(rows, ({ name }) => name)].map(([name, own]) => [name, own.map((it) => it.fragment)]));
}

/** A package that has changesets and no changelog gets one, as their text would be lost otherwise. */
function withFirstChangelog(pkg: Package, disk: Disk): Package {
  const realPath = join(pkg.folder, 'CHANGELOG.md');
  const hasEntries = Array.isArray(pkg.fragments) && pkg.fragments.some(({ entries }) => entries.length > 0);
  if (!hasEntries || pkg.changelogs.length > 0 || !pkg.isFound || statOf(realPath)) return pkg;
  const file = { path: disk.show(realPath), realPath, encoding: 'utf-8', text: `# ${pkg.name}\n` } as const;
  return { ...pkg, changelogs: [{ ...openChangelog(file, true), isNew: true }] };
}

/** A changeset that cannot be read stops only what needs it. One that names no package goes with any release. */
export function withChangesets(packages: readonly Package[], disk: Disk): Package[] {
  const hasPrivate = packages.some((pkg) => pkg.member && pkg.isPrivate && pkg.places.length > 0);
  const read = memoize((folder: string) => {
    const isWhole = packages.some((pkg) => pkg.isFound && pkg.folder === dirname(folder));
    const names = isWhole ? new Set(packages.map(({ name }) => name)) : undefined;
    return faultOr(() => ({
      byName: readAll(folder, names, disk),
      fragmentRemarks: warningsOnSettings(folder, hasPrivate, disk),
    }));
  });
  return packages.map((pkg) => {
    if (!usesChangesets(pkg)) return pkg;
    const all = read(pkg.fragmentsFolder ?? '');
    if (all instanceof BumpError) return { ...pkg, fragments: all };
    const plain = faultOr(() => plainFragmentsOf(pkg, disk));
    if (plain instanceof BumpError) return { ...pkg, fragments: plain };
    const fragments = [...[pkg.name, ''].flatMap((name) => all.byName.get(name) ?? []), ...plain];
    return withFirstChangelog({ ...pkg, fragments, fragmentRemarks: all.fragmentRemarks }, disk);
  });
}
