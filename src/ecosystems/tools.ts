import { tomlScalars } from '../syntax/toml.ts';
import { declaredAt, type Scalar } from '../syntax/values.ts';
import { perFile, type TextFile } from '../text/file.ts';
import type { Ecosystem, Place } from './ecosystem.ts';
import { placeAt, quotedOnly, readingOf, SPELLINGS } from './places.ts';

/** Small TOML manifests, and the copies of the version that other release tools keep in TOML. */

export function tomlAt(pattern: string): Ecosystem {
  return {
    read: perFile((file) => {
      const scalars = tomlScalars(file.text, /^\s*["']?version/);
      const foreign = scalars.filter(({ path }) => /dep|compat/.test(String(path[0])));
      return quotedOnly(readingOf(file, { declarations: declaredAt(file.text, scalars, pattern), foreign }));
    }),
  };
}

const COPIES = {
  'tool.commitizen.version': 'commitizen',
  'tool.bumpversion.current_version': 'bump-my-version',
  'tool.tbump.version.current': 'tbump',
  'version.current': 'tbump',
};

export function releaseToolCopies(file: TextFile, scalars: readonly Scalar[]): Place[] {
  return Object.entries(COPIES).flatMap(([pattern, tool]) =>
    declaredAt(file.text, scalars, pattern).map((mention) => ({
      ...placeAt(file, mention, 'declaration', `${tool}'s copy`, SPELLINGS.usual),
      isFirm: false,
    })),
  );
}

export const releaseToolToml: Ecosystem = {
  read: perFile((file) => ({ places: releaseToolCopies(file, tomlScalars(file.text, /version/)) })),
};
