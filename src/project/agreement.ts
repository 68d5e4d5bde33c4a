import { basename } from 'node:path';
import type { Place } from '../ecosystems/ecosystem.ts';
import { FORMATS, formatOf } from '../ecosystems/formats.ts';
import { BumpError, type Notice } from '../error.ts';
import { groupBy, usual } from '../lists.ts';
import { whereIs } from '../text/file.ts';
import { inFile } from '../text/lines.ts';
import { compare } from '../version/compare.ts';
import { invalidVersion, isVersion } from '../version/parts.ts';
import { isTemplate } from '../version/spellings.ts';
import { declarationsOf, type Package } from './project.ts';

/** Settles which version a package's places state. */

const statesVersion = ({ role }: Place): boolean => role === 'declaration' || role === 'lock';

/** The firm places that state a version, one for each file and version. */
export function firmStatements(packages: readonly Package[]): Place[] {
  const firm = packages.flatMap(({ places }) => places.filter((place) => place.isFirm && statesVersion(place)));
  const seen = new Set<string>();
  return firm.filter(({ version, file }) => seen.size < seen.add(`${version} ${file.realPath}`).size);
}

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

/** Takes places out of a package, and with a declaration its file's followers. */
export function dropPlaces(it: Package, dropped: readonly Place[]): void {
  const kept = it.places.filter((place) => !dropped.includes(place));
  const hasLostAll = ({ file }: Place): boolean =>
    dropped.some((place) => place.file === file && place.role === 'declaration') &&
    !kept.some((place) => place.file === file && place.role === 'declaration');
  it.places = kept.filter((place) => place.role !== 'follower' || place.isLearned || !hasLostAll(place));
}

/**
 * Leaves out the soft places that disagree, with a warning each, and gives the packages their version. With `vouched`,
 * a package that has this version anywhere is at it.
 */
export function settle(packages: readonly Package[], remarks: Notice[], vouched?: string): string | undefined {
  const isVouched = declarationsOf(packages).some((place) => place.version === vouched);
  const version = isVouched ? vouched : leadOf(packages)?.version;
  const accepted = new Set([version, ...(isVouched ? [] : firmStatements(packages).map((place) => place.version))]);
  for (const it of packages) {
    const odd = it.places.filter(
      (place) => statesVersion(place) && !accepted.has(place.version) && !(place.isFirm && place.role === 'lock'),
    );
    const told = groupBy(
      odd.filter(({ version = '' }) => !isTemplate(version)),
      ({ file }) => file,
    );
    for (const place of [...told.values()].flatMap((own) => own.slice(0, 1))) {
      const message = `${whereIs(place)}: says ${place.version}, which is not taken for the project's version, so it stays as it is.`;
      remarks.push({ level: 'warning', message });
    }
    if (odd.length > 0) dropPlaces(it, odd);
    it.version = leadOf([it])?.version;
  }
  return version;
}

/** Refuses firm places that disagree with each other or with `--from`, and a version that is not SemVer. */
export function requireAgreement(packages: readonly Package[], from: readonly string[]): void {
  const lead = leadOf(packages);
  if (!lead) return;
  const statements = firmStatements(packages);
  const rows = [
    ...(statements.length > 0 ? statements : [lead]).map((it) => ({
      who: () => whereIs(it),
      version: it.version ?? '',
    })),
    ...from.map((version) => ({ who: () => '--from', version })),
  ];
  if (rows.some(({ version }) => version !== rows[0]?.version)) throw disagreement(rows);
  inFile(lead.file, () => {
    if (!isVersion(lead.version)) throw invalidVersion(lead.version, lead.start);
  });
}

function disagreement(rows: readonly { who(): string; version: string }[]): BumpError {
  const width = rows.reduce((most, { version }) => Math.max(most, version.length), 0);
  const table = rows.map(({ who, version }) => `  ${version.padEnd(width)}  ${who()}\n`).join('');
  const hint = 'Bring them in line with --set VERSION, or name only the files that belong together.';
  return new BumpError('versions-disagree', `the files disagree on the current version:\n${table}${hint}`);
}
