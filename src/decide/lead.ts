import { basename } from 'node:path';
import { declarationsOf, type Package } from '../discover/package.ts';
import type { Place } from '../ecosystems/ecosystem.ts';
import { FORMATS, formatOf } from '../ecosystems/formats.ts';
import { usual } from '../lists.ts';
import { descending } from '../version/compare.ts';
import { isVersion } from '../version/parts.ts';
import { isTemplate } from '../version/spellings.ts';

/** Says which of a package's declarations gives its version, with no regard to history. */

/** Soft declarations that are SemVer or, if none is, all that a build does not fill in. */
function usable(declarations: readonly Place[]): Place[] {
  const valid = declarations.filter(({ version }) => isVersion(version));
  return valid.length > 0 ? valid : declarations.filter(({ version = '' }) => !isTemplate(version));
}

/** A release tool's copy, such as `[tool.commitizen] version`, comes after every kind of file. */
const formatRank = ({ file, isFirm }: Place): number =>
  isFirm === false ? FORMATS.length : FORMATS.indexOf(formatOf(basename(file.path)));

function withCommonestVersion(declarations: readonly Place[]): Place | undefined {
  // Of two podspecs at 1.2.0 and 0.9.0, the one that is behind has likely been given up.
  const highestFirst = ({ version: a = '' }: Place, { version: b = '' }: Place): number =>
    isVersion(a) ? descending(a, b) : 0;
  const ranked = declarations.toSorted((a, b) => formatRank(a) - formatRank(b) || highestFirst(a, b));
  const version = usual(ranked.map((place) => place.version));
  return ranked.find((place) => place.version === version);
}

/** The first row that finds a declaration decides. */
const LEADS: readonly { name: string; find(declarations: readonly Place[]): Place | undefined }[] = [
  // `"version": "1.2.0"` in package.json
  { name: 'firm', find: (declarations) => declarations.find(({ isFirm }) => isFirm) },
  // `VERSION = "1.2.0"` in the lib/lamp/version.rb that a gemspec loads
  { name: 'pointed-to', find: (declarations) => usable(declarations).find(({ isPointedTo }) => isPointedTo) },
  // `s.version = '1.2.0'` in a podspec
  { name: 'commonest', find: (declarations) => withCommonestVersion(usable(declarations)) },
];

export function leadingDeclaration(packages: readonly Package[]): Place | undefined {
  const declarations = declarationsOf(packages);
  for (const { find } of LEADS) {
    const lead = find(declarations);
    if (lead) return lead;
  }
  return undefined;
}

export const versionOf = (own: Package): string | undefined => leadingDeclaration([own])?.version;

/** The packages that are published, and have a version of their own. */
export const publicPackages = (packages: readonly Package[]): Package[] =>
  packages.filter((own) => !own.isPrivate && versionOf(own) !== undefined);
