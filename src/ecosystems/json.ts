import { dirname, join } from 'node:path';
import { jsonScalars } from '../syntax/json.ts';
import { declaredAt, type Scalar, valuesAt, wholeValue } from '../syntax/values.ts';
import { perFile, type TextFile } from '../text/file.ts';
import { pathFrom } from '../text/paths.ts';
import type { Ecosystem, Place, Reading, Tree } from './ecosystem.ts';
import { placeAt, quotedOnly, readingOf } from './places.ts';

const isUnderDependencies = ([top]: Scalar['path']): boolean =>
  /dependencies$|^(require|imports$|overrides$|resolutions$|engines$|catalog|packageManager$)/i.test(String(top));

/** The values of a JSON manifest that any ecosystem asks for. */
export const scalarsOf = perFile((file) =>
  jsonScalars(
    file.text,
    (path) =>
      path.length === 1 ||
      isUnderDependencies(path) ||
      /^(workspaces?|packages?|scripts|napi|commitizen)$/.test(`${path[0]}`),
  ),
);

const PLATFORM = /(^|[-/])(darwin|linux|win32|windows|android|freebsd|wasm32)(-|$)/;

/** Whether a dependency is this package's own build for one platform, as `@lamp/darwin-arm64` is. */
function isOwnBuild([field, key]: Scalar['path'], name = ''): boolean {
  const stem = name.replace(/^@/, '').split('/');
  return field === 'optionalDependencies' && PLATFORM.test(`${key}`) && stem.some((it) => it && `${key}`.includes(it));
}

export function readJson(file: TextFile, ...patterns: string[]): Reading {
  const scalars = scalarsOf(file);
  // Tauri may give the path of a package.json instead.
  const declarations = declaredAt(file.text, scalars, ...patterns).filter(({ version }) => !version.endsWith('.json'));
  const [name] = valuesAt(scalars, 'name');
  const foreign = scalars.filter(({ path }) => isUnderDependencies(path) && !isOwnBuild(path, name));
  return {
    ...quotedOnly(readingOf(file, { declarations, foreign })),
    name,
    isPrivate: valuesAt(scalars, 'private')[0] === 'true',
  };
}

export const jsonAt = (...patterns: string[]): Ecosystem => ({ read: (file) => readJson(file, ...patterns) });

export const json = jsonAt('version');

const releasePleaseEntries = (file: TextFile, folder: string): Place[] =>
  scalarsOf(file)
    .filter(({ path }) => path[0] === folder)
    .map((scalar) => placeAt(file, wholeValue(file.text, scalar), 'declaration', "release-please's copy"));

export const releasePlease: Ecosystem = { read: (file) => ({ places: releasePleaseEntries(file, '.') }) };

/** A member's entries in the release-please manifests above it. */
export function releasePleaseCopies(folder: string, tree: Tree): Place[] {
  const paths = tree
    .above(folder)
    .slice(1)
    .map((above) => join(above, '.release-please-manifest.json'));
  const entries = paths
    .filter(tree.has)
    .flatMap((path) => tree.tolerate(() => releasePleaseEntries(tree.read(path), pathFrom(dirname(path), folder))));
  return entries.map((place): Place => ({ ...place, role: 'lock' }));
}
