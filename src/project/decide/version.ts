import { basename } from 'node:path';
import type { Place } from '../../ecosystems/ecosystem.ts';
import { formatOf } from '../../ecosystems/formats.ts';
import { isLock, isOthers } from '../../ecosystems/paths.ts';
import { BumpError } from '../../error.ts';
import { groupBy, memoize } from '../../lists.ts';
import { slice } from '../../text/edits.ts';
import { whereIs } from '../../text/file.ts';
import { inFile } from '../../text/lines.ts';
import { lt } from '../../version/compare.ts';
import { invalidVersion, isPrerelease, isVersion } from '../../version/parts.ts';
import { fits, isShort, meaningOf } from '../../version/spellings.ts';
import type { Line, Past } from '../evidence.ts';
import { leadOf } from '../lead.ts';
import { changelogsOf, declarationsOf, type Package } from '../project.ts';
import { type Context, type Judged, placeOf } from './places.ts';
import { declaredIn, isOwn, isOwnDeclaration, seenOf } from './trail.ts';

/** One package has one version: the one that the evidence best supports. */

const PLACEHOLDER = /^0\.0\.0(?![\d.])/;

const linesByFile = memoize(({ lines }: Past) => {
  const files = [...groupBy(lines, ({ file }) => file)];
  return new Map(files.map(([file, own]) => [file, new Map(own.map((line) => [line.start, line]))]));
});

/** The line of a place that an ecosystem points to, if it has a trail. */
export const lineOf = (past: Past, { file, start }: Place): Line | undefined => linesByFile(past).get(file)?.get(start);

export const statesVersion = ({ role }: Place): boolean => role === 'declaration' || role === 'lock';

/** The packages without these places. */
export const without = (packages: readonly Package[], dropped: ReadonlySet<Place>): Package[] =>
  packages.map((it) => ({ ...it, places: it.places.filter((place) => !dropped.has(place)) }));

/** Whether a place held the last release at its tag, or holds it now. */
export function isFollowing(place: Place, past: Past): boolean {
  const line = lineOf(past, place);
  return isOwn(line?.trail[0]) || fits(line?.holds ?? place.version, past.releases[0] ?? '');
}

/** Whether a declaration that has not kept up with the tags loses to them, with no other to speak for it. */
function isOutvoted(place: Place, past: Past, packages: readonly Package[]): boolean {
  const { version = '' } = place;
  const line = lineOf(past, place);
  const [last] = past.releases;
  if (last === undefined || !line || !isVersion(version)) return false;
  if (PLACEHOLDER.test(version)) return true;
  const stood = seenOf(line).filter(({ held }) => held === line.holds);
  const isLogged = changelogsOf({ packages }).some(({ current }) => current?.version === version);
  const isBehind = lt(version, last) && (line.trail.some(isOwn) || stood.length > 1);
  return !isLogged && stood.length > 0 && (isBehind || (packages[0]?.isPrivate === true && stood.length > 1));
}

/** The declarations whose trails show that they do not state the version. */
function staleOf(packages: readonly Package[], past: Past): Place[] {
  const declarations = declarationsOf(packages).filter((place) => lineOf(past, place) || isFollowing(place, past));
  const following = declarations.filter((place) => isFollowing(place, past));
  if (following.length === 0) return declarations.every((it) => isOutvoted(it, past, packages)) ? declarations : [];
  // One may wait for a final release, or hold only the series.
  const isWaiting = ({ version = '' }: Place): boolean =>
    following.some(
      (other) =>
        other.version !== version &&
        !isPrerelease(version) &&
        (isPrerelease(other.version) || other.version === past.releases[0]) &&
        isVersion(version) &&
        lt(version, other.version ?? version),
    );
  const live = new Set(following.filter((place) => !isWaiting(place)).map(({ version }) => version));
  const hasTrail = (place: Place): boolean =>
    (lineOf(past, place)?.trail.length ?? 0) > 1 || PLACEHOLDER.test(place.version ?? '');
  return declarations.filter((place) => !live.has(place.version) && hasTrail(place));
}

/** A soft declaration that is no sure sign does not lead against a changelog. */
function yieldingOf(packages: readonly Package[]): Place[] {
  const lead = leadOf(packages);
  const logged = changelogsOf({ packages })[0]?.current?.version;
  if (!lead || lead.isFirm || logged === undefined || logged === lead.version) return [];
  const isBehind = isVersion(lead.version) && isVersion(logged) && lt(lead.version ?? '', logged);
  const isWeak = isShort(slice(lead.file.text, lead)) || formatOf(basename(lead.file.path)).isWeak;
  return !isVersion(lead.version) || (isBehind && isWeak) ? declarationsOf(packages) : [];
}

/** The declarations of a group's first packages that have no say in its version. */
export function outvotedOf(packages: readonly Package[], past: Past, sets: boolean): Set<Place> {
  const stale = new Set(packages[0]?.isFound ? staleOf(packages, past) : []);
  return new Set([...stale, ...(sets ? [] : yieldingOf(without(packages, stale)))]);
}

/** A private manifest has no say against lerna.json. */
export function ledOf({ manifests }: Package): Place[] {
  const version = manifests.find(({ reading }) => reading.leads)?.declarations[0]?.version;
  const own = manifests.filter(({ reading }) => reading.isPrivate).flatMap(({ declarations }) => declarations);
  return version === undefined ? [] : own.filter((place) => place.version !== version);
}

/** In a project with no manifest of its own: the lines of code, or of a manifest in a subfolder, that the tags follow. */
export function learnedDeclarations(judged: readonly Judged[], context: Context): Place[] {
  const isDeclared = ({ line, facts, rule }: Judged): boolean =>
    /^(follows|moved-last)$/.test(rule.name) &&
    line.form === 'dotted' &&
    (line.pointer !== undefined || declaredIn(facts) !== undefined) &&
    ![isOthers, isLock].some((test) => test(line.path)) &&
    !line.path.startsWith('.');
  const rank = ({ line, facts }: Judged): number =>
    Number(line.pointer !== undefined || isOwnDeclaration(facts)) + Number(isVersion(line.holds));
  const declared = judged.filter(isDeclared).sort((a, b) => rank(b) - rank(a));
  const holds = declared[0]?.line.holds;
  // Two numbers alone may be just the series.
  if (holds === undefined || (isShort(holds) && meaningOf(holds) !== context.releases[0])) return [];
  return declared
    .filter(({ line }) => line.holds === holds)
    .flatMap(
      (it) =>
        placeOf({ ...it, facts: { ...it.facts, before: 'version=' } }, { ...context, isShort: isShort(holds) }) ?? [],
    )
    .map((place) => ({ ...place, role: 'declaration', version: meaningOf(holds) }));
}

/** The firm places that state a version, one for each file and version. */
export function firmStatements(packages: readonly Package[]): Place[] {
  const firm = packages.flatMap(({ places }) => places.filter((place) => place.isFirm && statesVersion(place)));
  return [...groupBy(firm, ({ version, file }) => `${version} ${file.realPath}`).values()].flatMap((own) =>
    own.slice(0, 1),
  );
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
  if (rows.some(({ version }) => version !== rows[0]?.version)) {
    const width = rows.reduce((most, { version }) => Math.max(most, version.length), 0);
    const table = rows.map(({ who, version }) => `  ${version.padEnd(width)}  ${who()}\n`).join('');
    const hint = 'Bring them in line with --set VERSION, or name only the files that belong together.';
    throw new BumpError('versions-disagree', `the files disagree on the current version:\n${table}${hint}`);
  }
  inFile(lead.file, () => {
    if (!isVersion(lead.version)) throw invalidVersion(lead.version, lead.start);
  });
}
