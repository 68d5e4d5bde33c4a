import { jsonScalars } from '../syntax/json.ts';
import { declaredAt, type Scalar, valuesAt, wholeValue } from '../syntax/values.ts';
import { perFile, type TextFile } from '../text/file.ts';
import type { Ecosystem, Place, Reading } from './ecosystem.ts';
import { placeAt, quotedOnly, readingOf } from './places.ts';

const isDependency = ([top]: Scalar['path']): boolean =>
  /dependencies$|^(require|imports$|overrides$|resolutions$|engines$|catalog|packageManager$)/i.test(String(top));

/** The values of a JSON manifest that any ecosystem asks for. */
export const scalarsOf = perFile((file) =>
  jsonScalars(
    file.text,
    (path) =>
      path.length === 1 || isDependency(path) || /^(workspaces|packages?|scripts|napi|commitizen)$/.test(`${path[0]}`),
  ),
);

export function readJson(file: TextFile, ...patterns: string[]): Reading {
  const scalars = scalarsOf(file);
  // Tauri may give the path of a package.json instead.
  const declarations = declaredAt(file.text, scalars, ...patterns).filter(({ version }) => !version.endsWith('.json'));
  return {
    ...quotedOnly(readingOf(file, { declarations, foreign: scalars.filter(({ path }) => isDependency(path)) })),
    name: valuesAt(scalars, 'name')[0],
    isPrivate: valuesAt(scalars, 'private')[0] === 'true',
  };
}

export const jsonAt = (...patterns: string[]): Ecosystem => ({ read: (file) => readJson(file, ...patterns) });

export const json = jsonAt('version');

export const releasePleaseEntries = (file: TextFile, folder: string): Place[] =>
  scalarsOf(file)
    .filter(({ path }) => path[0] === folder)
    .map((scalar) => placeAt(file, wholeValue(file.text, scalar), 'declaration', "release-please's copy"));

export const releasePlease: Ecosystem = { read: (file) => ({ places: releasePleaseEntries(file, '.') }) };
