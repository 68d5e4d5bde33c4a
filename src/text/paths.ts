import path from 'node:path';

/** Every comparison of paths is made here, as git prints `/` on Windows too, and case does not count there. */

type System = Pick<typeof path, 'isAbsolute' | 'relative' | 'resolve' | 'sep'>;

/** The way from a folder to a path as git, lock files and patches spell it. It is empty for the folder itself. @internal */
export function pathFrom(folder: string, to: string, system: System = path): string {
  // Nearly every path lies plainly under its folder, and thousands may be asked about.
  const rest = system.sep === '/' && to.startsWith(`${folder}/`) ? to.slice(folder.length + 1) : '';
  if (rest !== '' && !/(^|\/)\.{0,2}(\/|$)/.test(rest)) return rest;
  return system.relative(folder, to).replaceAll(system.sep, '/');
}

/** @internal */
export function isSamePath(a: string, b: string, system: System = path): boolean {
  return pathFrom(a, b, system) === '';
}

/** Whether a path is this folder or lies in it. @internal */
export function isWithin(folder: string, inner: string, system: System = path): boolean {
  const way = pathFrom(folder, inner, system);
  return way !== '..' && !way.startsWith('../') && !system.isAbsolute(way);
}

/** An absolute path that git has printed, as the system spells it. @internal */
export function nativePath(printed: string, system: System = path): string {
  return system.resolve(printed);
}

/** The folders that hold a path with slashes, the nearest first: `a/b/c` → `a/b`, `a` and the empty one. */
export function foldersAbove(slashed: string): string[] {
  const parts = slashed.split('/');
  return parts.map((_, index) => parts.slice(0, parts.length - 1 - index).join('/'));
}

/** What a map has for the nearest folder above a path. */
export function nearestIn<T>(byFolder: ReadonlyMap<string, T>, slashed: string): T | undefined {
  const folder = foldersAbove(slashed).find((above) => byFolder.has(above));
  return folder === undefined ? undefined : byFolder.get(folder);
}
