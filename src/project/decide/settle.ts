import type { Move, Place } from '../../ecosystems/ecosystem.ts';
import { holdsOnlyNumbers } from '../../ecosystems/paths.ts';
import { note, warning } from '../../error.ts';
import { groupBy, unique } from '../../lists.ts';
import { slice } from '../../text/edits.ts';
import { whereIs } from '../../text/file.ts';
import { isPrerelease, isVersion } from '../../version/parts.ts';
import { isTemplate, shorten } from '../../version/spellings.ts';
import type { Past } from '../evidence.ts';
import { leadOf } from '../lead.ts';
import { declarationsOf, type Package, type Remark } from '../project.ts';
import { type Context, dropsZero, type Judged, judge, placeOf } from './places.ts';
import { isOwn, seenOf } from './trail.ts';
import { firmStatements, isFollowing, lineOf, statesVersion, without } from './version.ts';

/** Settles the places that ecosystems point to: which state the version, which follow by their trails, and which stay. */

export interface Settling {
  past: Past;
  context: Context;
  /** The declarations that have no say. */
  outvoted: ReadonlySet<Place>;
  /** Whether `--set` mends the places that were forgotten. */
  sets: boolean;
}

export interface Settled {
  packages: Package[];
  remarks: Remark[];
  /** The lines of the places that stay, as far as the rules have something to tell of them. */
  left: Judged[];
}

/** The references of the manifests that still declare the version. */
function withReferences(it: Package, isKept: (place: Place) => boolean): Package {
  const moving = it.manifests.filter(({ declarations }) => declarations.some(isKept));
  return { ...it, places: unique([...it.places, ...moving.flatMap(({ references }) => references)]) };
}

/** The places that disagree and do not stop the run. With `vouched`, a package that has this version anywhere is at it. */
function oddOf(packages: readonly Package[], { past, outvoted }: Settling, vouched: string | undefined): Set<Place> {
  const voting = without(packages, outvoted);
  const isVouched = declarationsOf(voting).some((place) => place.version === vouched);
  const firm = firmStatements(voting).filter(({ role }) => role === 'declaration' && !isVouched);
  const accepted = new Set([isVouched ? vouched : leadOf(voting)?.version, ...firm.map(({ version }) => version)]);
  const stopsRun = (place: Place): boolean =>
    place.isFirm === true &&
    place.role === 'lock' &&
    ((lineOf(past, place)?.trail.length ?? 0) < 2 || isFollowing(place, past));
  const statements = packages.flatMap(({ places }) => places.filter(statesVersion));
  return new Set(
    statements.filter((place) => outvoted.has(place) || !(accepted.has(place.version) || stopsRun(place))),
  );
}

/** A place that agrees moves as its ecosystem says, unless its trail shows a level, a list or a shorter spelling. */
function refine(place: Place, judged: Judged | undefined, { context }: Settling): Place[] {
  const effect = judged?.rule.effect ?? '';
  const overrules =
    effect === 'row'
      ? !place.isFirm || place.why === 'plain text'
      : /minor|major/.test(effect) && place.role !== 'declaration';
  if (judged && overrules) return [placeOf(judged, context) ?? []].flat();
  const waits =
    !place.isFirm && holdsOnlyNumbers(place.file.path, place.file.text, place.start) && statesVersion(place);
  const isShortened = judged !== undefined && dropsZero(judged.line);
  const spell = (move: Move): string => {
    if (waits && isPrerelease(move.version)) return slice(place.file.text, place);
    return isShortened && !move.isExact ? shorten(place.spell(move)) : place.spell(move);
  };
  return [waits || isShortened ? { ...place, spell } : place];
}

/** A place that disagrees moves only by its trail, or under `--set` if it ever followed. */
function adopt(place: Place, judged: Judged | undefined, { context, sets }: Settling): Place[] {
  const learned = judged && placeOf(judged, context);
  const isMended = sets && judged?.line.trail.some(isOwn);
  return learned ? [learned] : isMended ? [{ ...place, role: 'follower' }] : [];
}

function remarkOn(place: Place, judged: Judged | undefined): Remark[] {
  const { version = '' } = place;
  if (isTemplate(version) || judged?.rule.tell === 'warning') return [];
  const isApart = judged !== undefined && judged.line.trail.length > 1 && !judged.line.trail.some(isOwn);
  if (!isApart && !/^0\.0\.0/.test(version)) {
    const why = isVersion(version) ? "which is not taken for the project's version" : 'which is not SemVer';
    return [warning(`${whereIs(place)}: says ${slice(place.file.text, place)}, ${why}, so it stays as it is.`)];
  }
  const isNews = place.isFirm || (judged !== undefined && seenOf(judged.line).length < 2);
  return isNews
    ? [
        note(
          `${whereIs(place)}: has a version of its own, ${version}, that has never moved with a release, so it stays.`,
        ),
      ]
    : [];
}

/** Settles packages that have to agree with each other. */
export function settle(given: readonly Package[], settling: Settling, vouched?: string): Settled {
  const { past, context } = settling;
  const judgedOf = (place: Place): Judged | undefined => {
    const line = lineOf(past, place);
    return line && judge(line, context);
  };
  const first = oddOf(given, settling, vouched);
  const isKept = (place: Place): boolean => !first.has(place) || adopt(place, judgedOf(place), settling).length > 0;
  const referred = given.map((it) => withReferences(it, (place) => it.places.includes(place) && isKept(place)));
  const odd = oddOf(referred, settling, vouched);
  const rows = referred.map((it) =>
    it.places.map((place) => {
      const judged = judgedOf(place);
      return { place, judged, becomes: (odd.has(place) ? adopt : refine)(place, judged, settling) };
    }),
  );
  const packages = referred.map((it, index): Package => {
    const own = rows[index] ?? [];
    const declaring = groupBy(
      own.filter(({ place }) => place.role === 'declaration'),
      ({ place }) => place.file,
    );
    // A file's followers go with its declarations.
    const isOrphan = ({ role, file }: Place): boolean =>
      role === 'follower' && declaring.get(file)?.every(({ becomes }) => becomes.length === 0) === true;
    const places = own.filter(({ place }) => !isOrphan(place)).flatMap(({ becomes }) => becomes);
    return { ...it, places, version: leadOf([{ ...it, places }])?.version };
  });
  const changed = rows
    .flat()
    .filter(({ place, becomes, judged }) => odd.has(place) || (becomes.length === 0 && judged));
  const staying = changed.filter(({ place, becomes }) => becomes.length === 0 && odd.has(place));
  return {
    packages,
    remarks: [...groupBy(staying, ({ place }) => place.file).values()].flatMap(([row]) =>
      row ? remarkOn(row.place, row.judged) : [],
    ),
    left: changed.flatMap(({ judged }) => (judged && !/looks|beside/.test(judged.rule.name) ? judged : [])),
  };
}
