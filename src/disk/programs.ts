import { delimiter, isAbsolute, join } from 'node:path';
import { memoize } from '../lists.ts';
import { statOf } from './read.ts';

/** What to start for a program's name. Windows would look in the project's folder before PATH, so it gets a full path. */
export const programPath = memoize((name: string): string => {
  if (process.platform !== 'win32') return name;
  const folders = (process.env.PATH ?? '').split(delimiter).map((folder) => folder.replaceAll('"', ''));
  const paths = folders.filter(isAbsolute).map((folder) => join(folder, `${name}.exe`));
  const found = paths.find((path) => statOf(path)?.isFile());
  if (found === undefined) throw Object.assign(new Error(`${name} is not on the PATH`), { code: 'ENOENT' });
  return found;
});
