import { basename } from 'node:path';
import type { Place } from '../ecosystems/ecosystem.ts';
import { FORMATS, formatOf } from '../ecosystems/formats.ts';
import { usual } from '../lists.ts';
import { compare } from '../version/compare.ts';
import { isVersion } from '../version/parts.ts';
import { isTemplate } from '../version/spellings.ts';
import { declarationsOf, type Package } from './project.ts';

/** The declaration that has the say: a firm one, else one that a manifest points to, else one of the commonest version. */
export function leadOf(packages: readonly Package[]): Place | undefined {
  const declarations = declarationsOf(packages);
  const firm = declarations.find(({ isFirm }) => isFirm);
  if (firm) return firm;
  const rank = ({ file, isFirm }: Place): number =>
    isFirm === false ? FORMATS.length : FORMATS.indexOf(formatOf(basename(file.path)));
  const valid = declarations.filter(({ version }) => isVersion(version));
  const soft = valid.length > 0 ? valid : declarations.filter(({ version = '' }) => !isTemplate(version));
  const pointed = soft.find(({ isPointedTo }) => isPointedTo);
  // Of two files of one kind, the one that is behind has likely been given up.
  const ranked = soft.toSorted(
    (a, b) => rank(a) - rank(b) || (valid.length > 0 ? compare(b.version ?? '', a.version ?? '') : 0),
  );
  const version = usual(ranked.map((place) => place.version));
  return pointed ?? ranked.find((place) => place.version === version);
}

export const versionOf = (it: Package): string | undefined => leadOf([it])?.version;

/** The packages that are published, and have a version of their own. */
export const publicOf = (packages: readonly Package[]): Package[] =>
  packages.filter((it) => !it.isPrivate && versionOf(it) !== undefined);
