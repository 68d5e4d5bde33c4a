import { dirname } from 'node:path';
import type { Place } from '../../ecosystems/ecosystem.ts';
import { BumpError, warning } from '../../error.ts';
import { groupBy } from '../../lists.ts';
import { overlaps, slice } from '../../text/edits.ts';
import { pathFrom } from '../../text/paths.ts';
import { descending } from '../../version/compare.ts';
import { isVersion } from '../../version/parts.ts';
import { fits, isShort } from '../../version/spellings.ts';
import type { Evidence, Line, Past } from '../evidence.ts';
import { leadOf, publicOf, versionOf } from '../lead.ts';
import { isOnItsOwn, type Request } from '../options.ts';
import {
  changelogsOf,
  type Discovery,
  type Group,
  type Package,
  type Project,
  placesOf,
  type Seed,
} from '../project.ts';
import { namePattern } from '../words.ts';
import { settleChangelogs } from './changelogs.ts';
import { withChanges } from './changes.ts';
import { joiningOf, severalVersions } from './groups.ts';
import { type Context, type Judged, judgeAll, placeOf } from './places.ts';
import { remarksOn } from './remarks.ts';
import { settle } from './settle.ts';
import { learnedDeclarations, ledOf, outvotedOf, requireAgreement, without } from './version.ts';

/** From packages and evidence to a project. Nothing here reads a file or asks git. */

/** What the groups of one run share. */
interface Run {
  discovery: Discovery;
  request: Request;
  /** The places that discovery found. Their lines are for their own packages to settle. */
  pointed: ReadonlySet<Place | undefined>;
}

function contextOf(packages: readonly Package[], { releases, tags }: Past, current: string | undefined): Context {
  const lead = leadOf(packages);
  const names = [...packages.slice(0, 20).flatMap((it) => it.names), tags.template.replace(/v?\{version\}.*/i, '')];
  return {
    current,
    releases,
    name: namePattern(names),
    isShort: lead !== undefined && isShort(slice(lead.file.text, lead)),
  };
}

/** The highest version among packages that have no root to follow. */
function highestOf(packages: readonly Package[]): string | undefined {
  const versions = packages.flatMap((it) => versionOf(it) ?? []);
  return versions.filter(isVersion).sort(descending)[0] ?? versions[0];
}

/** The places of these lines, but for those that overlap another, and for a row's date. */
function placesAmong(judged: readonly Judged[], taken: readonly Place[], context: Context): Place[] {
  const byFile = groupBy(taken, ({ file }) => file);
  const rows = judged.filter(({ rule }) => rule.effect === 'row').map(({ line }) => line);
  const isOfRow = ({ form, file, start, before }: Line): boolean =>
    form === 'date' && rows.some((row) => row.file === file && row.start - row.before.length === start - before.length);
  return judged.flatMap((it) => {
    const place = isOfRow(it.line) ? undefined : placeOf(it, context);
    const others = byFile.get(it.line.file) ?? [];
    if (!place || others.some((other) => overlaps(other, place) || other.start === place.start)) return [];
    byFile.set(place.file, others).get(place.file)?.push(place);
    return place;
  });
}

function groupOf(seed: Seed, past: Past, { discovery, request, pointed }: Run): Omit<Group, 'changes'> {
  const { sets = false, looks } = request;
  const asked = seed.packages.filter((it) => seed.isMember || !it.member);
  const roots = without(asked, new Set(asked.flatMap(ledOf)));
  const outvoted = outvotedOf(roots, past, sets);
  const stated = leadOf(without(roots, outvoted))?.version;
  const { joining, remarks } = isOnItsOwn(request)
    ? { joining: seed.packages.slice(asked.length), remarks: [] }
    : joiningOf(discovery, past, stated, request);

  const free = past.lines.filter(({ pointer }) => !pointed.has(pointer));
  const blind = contextOf(roots, past, undefined);
  const learned = (stated ?? highestOf(joining)) === undefined ? learnedDeclarations(judgeAll(free, blind), blind) : [];
  const version = stated ?? highestOf(joining) ?? learned[0]?.version;
  const context = contextOf([...roots, ...joining], past, isVersion(version) ? version : undefined);
  const settling = { past, context, outvoted, sets };
  const settled = [settle(roots, settling), ...joining.map((it) => settle([it], settling, stated))];
  for (const [index, { packages }] of sets || looks ? [] : settled.entries())
    requireAgreement(packages, index === 0 ? discovery.from : []);

  const home = learned[0] && dirname(learned[0].file.realPath);
  const inner = discovery.inner.filter(({ file }) => dirname(file.realPath) === home);
  const judged = judgeAll(
    free.filter(({ file }) => file !== inner[0]?.file),
    context,
  );
  const [first, ...others] = settled.flatMap(({ packages }) => packages) as Seed['packages'];
  const found = [
    ...learned,
    ...placesAmong(judged, [...placesOf({ packages: [first, ...others] }), ...learned], context),
  ];
  const placed = [
    {
      ...first,
      places: [...first.places, ...found],
      changelogs: [...first.changelogs, ...inner],
      version: first.version ?? learned[0]?.version,
    },
    ...others,
  ];
  const logged = placed.map((it) => settleChangelogs(it, it.version ?? version, past));
  const lines = [...judged, ...settled.flatMap(({ left }) => left)];
  const holding = lines.filter(
    ({ line, rule }) => /stays|row/.test(rule.effect) && fits(line.holds, version ?? past.releases[0] ?? ''),
  );
  return {
    ...seed,
    packages: logged.map(({ it }) => it) as Seed['packages'],
    version,
    past,
    remarks: [...settled, ...logged].flatMap((it) => it.remarks),
    leftovers: [...remarks, ...remarksOn(lines, context)],
    stays: holding.map(({ line: { file, start, end }, rule }) => ({ file, start, end, why: rule.says })),
  };
}

/** Refuses a group that has nothing to move, unless its tags can stand for its version. */
function requireSubstance(
  group: Group,
  { members, notices, cwd }: Discovery,
  { repository }: Evidence,
  { sets, looks }: Request,
): void {
  if ((looks && members.length > 0) || group.version !== undefined || changelogsOf(group).length > 0) return;
  if (!group.isMember && publicOf(members).length > 1) throw severalVersions(members);
  const [{ folder, isFound }] = group.packages;
  if (repository instanceof BumpError) throw repository;
  if (isFound && ((sets && repository === folder) || group.past.tags.shipped.length > 0)) return;
  const why = [...notices, ...group.remarks].map(({ message }) => `\n${message}`).join('');
  const message = `has no manifest with a version, no VERSION file, no changelog and no release tag. Name the files, or list them in .bump.json.${why}`;
  throw new BumpError('no-version', message, { file: pathFrom(cwd, folder) || '.' });
}

export function decide(discovery: Discovery, seeds: readonly Seed[], evidence: Evidence, request: Request): Project {
  const { roots, failures, from: _, inner: __, ...surroundings } = discovery;
  const { repository, head, gaps } = evidence;
  const all = [...roots, ...discovery.members];
  const pointed = new Set(
    all.flatMap(({ places, manifests }) => [...places, ...manifests.flatMap(({ references }) => references)]),
  );
  const drafts = seeds.map((seed, index) =>
    groupOf(seed, evidence.pasts[index] as Past, { discovery, request, pointed }),
  );
  const groups = withChanges(drafts, discovery.members, evidence);
  for (const group of groups) requireSubstance(group, discovery, evidence, request);
  const unread =
    repository instanceof BumpError && roots[0].isFound ? [`history is not read, as ${repository.message}`] : [];
  const warnings = [...unread, ...failures.map(({ error }) => error.message)].map(warning);
  return {
    ...surroundings,
    groups,
    repository,
    head,
    notices: [...discovery.notices, ...warnings],
    gaps: gaps.map(warning),
  };
}
