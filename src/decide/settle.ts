import { declarationsOf, type Package } from '../discover/package.ts';
import type { Move, Place } from '../ecosystems/ecosystem.ts';
import { holdsOnlyNumbers } from '../ecosystems/paths.ts';
import { note, warning } from '../error.ts';
import { firstOfEach, groupBy, unique } from '../lists.ts';
import { slice } from '../text/edits.ts';
import { whereIs } from '../text/file.ts';
import { isFirstVersion, isPrerelease, isVersion } from '../version/parts.ts';
import { isTemplate, shorten } from '../version/spellings.ts';
import {
  firmStatements,
  followsTags,
  isPlaceholder,
  lineOfPlace,
  statesVersion,
  withoutPlaces,
} from './declarations.ts';
import { leadingDeclaration, versionOf } from './lead.ts';
import { dropsZero, judge, placeOfVerdict, type Verdict } from './lines/places.ts';
import { heldOwnRelease, type ProjectFacts, trailSinceAdded } from './lines/questions.ts';
import type { History, ReleaseNotice } from './project.ts';
import { RECENT } from './timeline.ts';

/** Settles the places that ecosystems point to: which state the version, which follow by their trails, and which stay. */

export interface Settling {
  history: History;
  project: ProjectFacts;
  /** The declarations that have no say. */
  outvoted: ReadonlySet<Place>;
  /** Whether `--set` fixes the places that were forgotten. */
  setsVersion: boolean;
}

export interface Settled {
  packages: Package[];
  notices: ReleaseNotice[];
  /** On the places that do not move as their ecosystem says. */
  verdicts: Verdict[];
}

/** A place, what the rules make of its line, and what it becomes. It becomes nothing if it stays. */
interface SettledPlace {
  place: Place;
  verdict: Verdict | undefined;
  disagrees: boolean;
  becomes: Place | undefined;
}

/** A firm lock entry that disagrees is a fault, unless history shows that it was never kept up. */
function stopsRun(place: Place, { history, project }: Settling): boolean {
  if (!place.isFirm || place.role !== 'lock') return false;
  // package-lock.json may have sat out the pre-releases.
  if (isPrerelease(project.current) && place.version === history.releases[0]) return false;
  const hasHistory = (lineOfPlace(history, place)?.trail.length ?? 0) > 1;
  return !hasHistory || followsTags(place, history);
}

/** The places that disagree and do not stop the run. A member that has the group's version anywhere is at that. */
function disagreeingPlaces(
  packages: readonly Package[],
  settling: Settling,
  groupVersion: string | undefined,
): Set<Place> {
  const { outvoted } = settling;
  const voting = withoutPlaces(packages, outvoted);
  const isAtGroupVersion = declarationsOf(voting).some(({ version }) => version === groupVersion);
  // Firm declarations that differ are all kept, so that the run is refused for them.
  const own = [leadingDeclaration(voting), ...firmStatements(voting).filter(({ role }) => role === 'declaration')];
  const accepted = new Set(isAtGroupVersion ? [groupVersion] : own.map((place) => place?.version));
  const statements = packages.flatMap(({ places }) => places.filter(statesVersion));
  return new Set(
    statements.filter((place) => outvoted.has(place) || !(accepted.has(place.version) || stopsRun(place, settling))),
  );
}

/** Whether the trail knows better than the ecosystem: the place is a row of a list, or moves only at some levels. */
function trailOverrules({ rule: { effect } }: Verdict, place: Place): boolean {
  if (effect === 'row') return !place.isFirm || place.isPlainText === true;
  return (effect === 'minor' || effect === 'major') && place.role !== 'declaration';
}

/** A place that agrees moves as its ecosystem says, unless its trail shows a level, a list or a shorter spelling. */
function settleAgreeing(place: Place, verdict: Verdict | undefined, { project }: Settling): Place | undefined {
  if (verdict && trailOverrules(verdict, place)) return placeOfVerdict(verdict, project);
  const { file, start, isFirm } = place;
  // Xcode's `MARKETING_VERSION` takes no label, so it waits for the final release.
  const skipsPrereleases = !isFirm && statesVersion(place) && holdsOnlyNumbers(file.path, file.text, start);
  const isShortened = verdict !== undefined && dropsZero(verdict.line);
  const spell = (move: Move): string => {
    if (skipsPrereleases && isPrerelease(move.version)) return slice(file.text, place);
    return isShortened && !move.isExact ? shorten(place.spell(move)) : place.spell(move);
  };
  return skipsPrereleases || isShortened ? { ...place, spell } : place;
}

/** A place that disagrees moves only by its trail, or under `--set` if it ever followed. */
function settleDisagreeing(
  place: Place,
  verdict: Verdict | undefined,
  { project, setsVersion }: Settling,
): Place | undefined {
  const isFixed = setsVersion && verdict?.line.trail.some(heldOwnRelease);
  return (verdict && placeOfVerdict(verdict, project)) ?? (isFixed ? { ...place, role: 'follower' } : undefined);
}

/** What to say of a place that disagrees and stays. */
function noticeOnStaying({ place, verdict }: SettledPlace, { tags }: History): ReleaseNotice | undefined {
  const { version = '' } = place;
  const isToldOf = verdict?.rule.tell === 'warning' && !verdict.rule.isGuess;
  if (isTemplate(version) || isToldOf) return undefined;
  const trail = verdict?.line.trail ?? [];
  // A podspec at 0.9.0 followed until v0.9.0, however long ago. Any manifest may have started at 1.0.0.
  const fellBehind = place.role === 'declaration' && tags.all.has(version) && !isFirstVersion(version);
  const hasNeverFollowed = trail.length > 1 && !trail.some(heldOwnRelease) && !fellBehind;
  if (!hasNeverFollowed && !isPlaceholder(version)) {
    const why = isVersion(version) ? "which is not taken for the project's version" : 'which is not SemVer';
    const notice = warning(`${whereIs(place)}: says ${slice(place.file.text, place)}, ${why}, so it stays as it is.`);
    // It may have been given the new version by hand.
    return { ...notice, isFor: (next) => next !== version };
  }
  const releasesSeen = verdict && trailSinceAdded(verdict.line).length;
  const isRecent = releasesSeen !== undefined && releasesSeen < 2;
  // A lock file's entry that no release has moved is brought up to date by the next install.
  const isManifest = place.isFirm === true && place.role === 'declaration';
  if (!isManifest && !isRecent) return undefined;
  const why = `has a version of its own, ${version}, that does not move with the releases`;
  // After so many releases, only `bump current --list` says it.
  return { ...note(`${whereIs(place)}: ${why}, so it stays.`), isFor: () => (releasesSeen ?? 0) < RECENT };
}

function settlePlaces(
  packages: readonly Package[],
  settling: Settling,
  groupVersion: string | undefined,
): SettledPlace[][] {
  const disagreeing = disagreeingPlaces(packages, settling, groupVersion);
  return packages.map(({ places }) =>
    places.map((place) => {
      const line = lineOfPlace(settling.history, place);
      const verdict = line && judge(line, settling.project);
      const disagrees = disagreeing.has(place);
      return {
        place,
        verdict,
        disagrees,
        becomes: (disagrees ? settleDisagreeing : settleAgreeing)(place, verdict, settling),
      };
    }),
  );
}

/** Adds the lock entries and the siblings' ranges of the manifests whose declarations move. */
function withMovingReferences(own: Package, settled: readonly SettledPlace[]): Package {
  const moving = new Set(settled.filter(({ disagrees, becomes }) => !disagrees || becomes).map(({ place }) => place));
  const manifests = own.manifests.filter(({ declarations }) => declarations.some((place) => moving.has(place)));
  return { ...own, places: unique([...own.places, ...manifests.flatMap(({ references }) => references)]) };
}

/** A file's followers stay if all of its declarations do, as CITATION.cff's date stays with its version. */
function withSettledPlaces(own: Package, settled: readonly SettledPlace[]): Package {
  const declaring = groupBy(
    settled.filter(({ place }) => place.role === 'declaration'),
    ({ place }) => place.file,
  );
  const isOrphan = ({ role, file }: Place): boolean =>
    role === 'follower' && declaring.get(file)?.every(({ becomes }) => !becomes) === true;
  const places = settled.filter(({ place }) => !isOrphan(place)).flatMap(({ becomes }) => becomes ?? []);
  return { ...own, places, version: versionOf({ ...own, places }) };
}

/** Settles packages that have to agree with each other. */
export function settle(given: readonly Package[], settling: Settling, groupVersion?: string): Settled {
  const declared = settlePlaces(given, settling, groupVersion);
  const referred = given.map((own, index) => withMovingReferences(own, declared[index] ?? []));
  const settled = settlePlaces(referred, settling, groupVersion);
  const all = settled.flat();
  const staying = all.filter(({ disagrees, becomes }) => disagrees && !becomes);
  const verdicts = all
    .filter(({ disagrees, becomes }) => disagrees || !becomes)
    .flatMap(({ verdict }) => verdict ?? []);
  return {
    packages: referred.map((own, index) => withSettledPlaces(own, settled[index] ?? [])),
    notices: firstOfEach(staying, ({ place }) => place.file).flatMap(
      (first) => noticeOnStaying(first, settling.history) ?? [],
    ),
    // A guess that a line looks like a declaration says nothing of one that is known to be.
    verdicts: verdicts.filter(({ rule }) => !rule.isGuess),
  };
}
