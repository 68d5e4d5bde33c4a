import { basename } from 'node:path';
import { changelogsOf, declarationsOf, type Package } from '../discover/package.ts';
import type { Place } from '../ecosystems/ecosystem.ts';
import { formatOf } from '../ecosystems/formats.ts';
import { isLock, isOthers } from '../ecosystems/paths.ts';
import { BumpError } from '../error.ts';
import { firstOfEach, memoize, unique } from '../lists.ts';
import { slice } from '../text/edits.ts';
import { whereIs } from '../text/file.ts';
import { inFile } from '../text/lines.ts';
import { lt } from '../version/compare.ts';
import { invalidVersion, isPrerelease, isRelease, isVersion } from '../version/parts.ts';
import { hasNumbersOf, isShort, meaningOf } from '../version/spellings.ts';
import { leadingDeclaration } from './lead.ts';
import type { Line } from './lines/line.ts';
import { judgeAll, placeOfVerdict, type Verdict } from './lines/places.ts';
import {
  declaredIn,
  heldOwnRelease,
  isOwnDeclaration,
  movedAt,
  type ProjectFacts,
  trailSinceAdded,
} from './lines/questions.ts';
import type { History } from './project.ts';

/** One package has one version. Where its declarations differ, these rules say which have no say. */

// `0.0.0`, and semantic-release's `0.0.0-development`.
const PLACEHOLDER = /^0\.0\.0(?![\d.])/;
export const isPlaceholder = (version = ''): boolean => PLACEHOLDER.test(version);

const linesByPlace = memoize(
  ({ lines }: History) => new Map(lines.map((line) => [`${line.start} ${line.file.realPath}`, line])),
);

/** The line of a place that an ecosystem points to, if it has a trail. */
export const lineOfPlace = (history: History, { file, start }: Place): Line | undefined =>
  linesByPlace(history).get(`${start} ${file.realPath}`);

export const statesVersion = ({ role }: Place): boolean => role === 'declaration' || role === 'lock';

export const withoutPlaces = (packages: readonly Package[], dropped: ReadonlySet<Place>): Package[] =>
  packages.map((own) => ({ ...own, places: own.places.filter((place) => !dropped.has(place)) }));

/** Whether a place held the last release at its tag, or holds it now. */
export function followsTags(place: Place, history: History): boolean {
  const line = lineOfPlace(history, place);
  return heldOwnRelease(line?.trail[0]) || hasNumbersOf(line?.holds ?? place.version, history.releases[0] ?? '');
}

/** What the rules see of a package's declarations. */
interface Ballot {
  packages: readonly Package[];
  history: History;
  declarations: Place[];
}

/** Whether a declaration that follows no tag has stood still through releases that it had no part in. */
function hasStoodStill(place: Place, { packages, history }: Ballot): boolean {
  const { version = '' } = place;
  const [line, [last]] = [lineOfPlace(history, place), history.releases];
  if (last === undefined || !line || !isVersion(version)) return false;
  if (isPlaceholder(version)) return true;
  const standstill = trailSinceAdded(line).filter(({ held }) => held === line.holds).length;
  // One release is enough to show it only for a declaration that used to follow.
  const wasForgotten = standstill > 0 && lt(version, last) && line.trail.some(heldOwnRelease);
  // An app's `versionName` may have followed the tags, while `version` in gradle.properties never moved.
  const hasRival = history.lines.some(
    (other) => other.pointer?.role === 'declaration' && movedAt({ ...other, releases: history.releases }, 0),
  );
  return wasForgotten || (standstill > 1 && (lt(version, last) || packages[0]?.isPrivate === true || hasRival));
}

/** Whether a declaration holds a final release that is below another's pre-release, or below the last release. */
function isWaitingFor(other: Place, { version = '' }: Place, { releases }: History): boolean {
  const isAhead = isPrerelease(other.version) || other.version === releases[0];
  return isAhead && isRelease(version) && lt(version, other.version ?? version);
}

function laggingDeclarations({ declarations, history }: Ballot): Place[] {
  const following = declarations.filter((place) => followsTags(place, history));
  const live = following.filter((place) => !following.some((other) => isWaitingFor(other, place, history)));
  const isKnownToDiffer = (place: Place): boolean => {
    const line = lineOfPlace(history, place);
    return line !== undefined && (line.trail.length > 1 || isPlaceholder(place.version));
  };
  return following.length === 0
    ? []
    : declarations.filter((place) => !live.some(({ version }) => version === place.version) && isKnownToDiffer(place));
}

/** The first rule that finds any declarations decides. They then have no say in the version. */
const OUTVOTED: readonly { name: string; find(ballot: Ballot): Place[] }[] = [
  {
    // `"version": "0.0.0"`, beside the tag v1.2.0 or v0.4.0-next.2.
    name: 'placeholders',
    find({ declarations, history }) {
      const [tagged] = history.tags.shipped;
      const arePlaceholders = declarations.every(({ version }) => isPlaceholder(version));
      return arePlaceholders && tagged !== undefined && !isPlaceholder(tagged) ? declarations : [];
    },
  },
  // jsr.json at 1.1.0, beside package.json and the tag at 1.2.0.
  { name: 'lagging', find: laggingDeclarations },
  {
    // A private package.json that has said 1.0.0 at v2.1.0 and at v2.2.0.
    name: 'standing-still',
    find(ballot) {
      const { declarations, history } = ballot;
      if (declarations.some((place) => followsTags(place, history))) return [];
      const traced = declarations.filter((place) => lineOfPlace(history, place));
      return traced.every((place) => hasStoodStill(place, ballot)) ? traced : [];
    },
  },
];

/**
 * The declarations that yield to a changelog at another version: one that is not SemVer, such as `Version: trunk`, and
 * one that is behind and often forgotten, such as `MARKETING_VERSION = 1.0`.
 */
function yieldingToChangelog(packages: readonly Package[]): Place[] {
  const lead = leadingDeclaration(packages);
  const logged = changelogsOf({ packages })[0]?.current?.version;
  if (!lead || lead.isFirm || logged === undefined || logged === lead.version) return [];
  const { version = '' } = lead;
  const isOftenForgotten = isShort(slice(lead.file.text, lead)) || formatOf(basename(lead.file.path)).isWeak;
  const yields = !isVersion(version) || (isOftenForgotten && isVersion(logged) && lt(version, logged));
  return yields ? declarationsOf(packages) : [];
}

/** The declarations of a group's first packages that have no say in its version. */
export function outvotedDeclarations(packages: readonly Package[], history: History, setsVersion: boolean): Set<Place> {
  const ballot = { packages, history, declarations: packages[0]?.isFound ? declarationsOf(packages) : [] };
  const stale = new Set(OUTVOTED.map(({ find }) => find(ballot)).find((places) => places.length > 0));
  return new Set([...stale, ...(setsVersion ? [] : yieldingToChangelog(withoutPlaces(packages, stale)))]);
}

/** A private root's package.json has no say against lerna.json. */
export function overruledByLerna({ manifests }: Package): Place[] {
  const version = manifests.find(({ reading }) => reading.leads)?.declarations[0]?.version;
  const own = manifests.filter(({ reading }) => reading.isPrivate).flatMap(({ declarations }) => declarations);
  return version === undefined ? [] : own.filter((place) => place.version !== version);
}

/** In a project with no manifest of its own: the lines of code, or of a manifest in a subfolder, that the tags follow. */
export function learnedDeclarations(lines: readonly Line[], project: ProjectFacts): Place[] {
  const declares = ({ line, facts, rule }: Verdict): boolean => {
    const isInOwnCode = !isOthers(line.path) && !isLock(line.path) && !line.path.startsWith('.');
    return (
      rule.followsLastRelease === true &&
      line.form === 'dotted' &&
      isInOwnCode &&
      (line.pointer ?? declaredIn(facts)) !== undefined
    );
  };
  // `VERSION = "1.2.0"` goes before `WICK_VERSION = "1.2.0"`, and that before `WICK_VERSION = "1.2"`.
  const rank = ({ line, facts }: Verdict): number =>
    [line.pointer !== undefined || isOwnDeclaration(facts), isVersion(line.holds)].filter(Boolean).length;
  const declared = judgeAll(lines, project)
    .filter(declares)
    .sort((a, b) => rank(b) - rank(a));
  const holds = declared[0]?.line.holds;
  // Two numbers alone may be just the series.
  if (holds === undefined || (isShort(holds) && meaningOf(holds) !== project.releases[0])) return [];
  return declared
    .filter(({ line }) => line.holds === holds)
    .flatMap(
      (verdict) =>
        placeOfVerdict(
          { ...verdict, facts: { ...verdict.facts, isDeclaration: true } },
          { ...project, writesTwoNumbers: isShort(holds) },
        ) ?? [],
    )
    .map((place) => ({ ...place, role: 'declaration', version: meaningOf(holds) }));
}

/** The firm places that state a version, one for each file and version. */
export function firmStatements(packages: readonly Package[]): Place[] {
  const firm = packages.flatMap(({ places }) => places.filter((place) => place.isFirm && statesVersion(place)));
  return firstOfEach(firm, ({ version, file }) => `${version} ${file.realPath}`);
}

/** Refuses firm places that disagree with each other or with `--from`, and a version that is not SemVer. */
export function requireAgreement(packages: readonly Package[], from: readonly string[]): void {
  const lead = leadingDeclaration(packages);
  if (!lead) return;
  const firm = firmStatements(packages);
  const statements = firm.length > 0 ? firm : [lead];
  const versions = [...statements.map(({ version = '' }) => version), ...from];
  if (unique(versions).length > 1) {
    const width = Math.max(...unique(versions).map(({ length }) => length));
    const sources = [...statements.map(whereIs), '--from'];
    const table = versions.map((version, index) => `  ${version.padEnd(width)}  ${sources[index]}\n`).join('');
    const hint = 'Bring them in line with --set VERSION, or name only the files that belong together.';
    throw new BumpError('versions-disagree', `the files disagree on the current version:\n${table}${hint}`);
  }
  inFile(lead.file, () => {
    if (!isVersion(lead.version)) throw invalidVersion(lead.version, lead.start);
  });
}
