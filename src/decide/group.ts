import { dirname } from 'node:path';
import { type Discovery, type Package, placesOf, type Selection } from '../discover/package.ts';
import { choosesPackages } from '../discover/request.ts';
import type { Place } from '../ecosystems/ecosystem.ts';
import { partition } from '../lists.ts';
import { slice } from '../text/edits.ts';
import { descending } from '../version/compare.ts';
import { isVersion } from '../version/parts.ts';
import { isShort } from '../version/spellings.ts';
import { settleChangelogs } from './changelogs.ts';
import {
  learnedDeclarations,
  outvotedDeclarations,
  overruledByLerna,
  requireAgreement,
  withoutPlaces,
} from './declarations.ts';
import type { Question } from './history.ts';
import { leadingDeclaration, versionOf } from './lead.ts';
import { noticesOnLines } from './lines/notices.ts';
import { judge, judgeAll, placesOfVerdicts, type Verdict } from './lines/places.ts';
import type { ProjectFacts } from './lines/questions.ts';
import type { Rule } from './lines/rules.ts';
import { namePattern } from './lines/words.ts';
import { membersInStep, versionLine } from './members.ts';
import type { Group, History } from './project.ts';
import { settle } from './settle.ts';

/** Decides one group: which packages it has, its version, its places and its changelogs. */

type Packages = Selection['packages'];

// Enough to know a monorepo by, and few enough for one pattern.
const MAX_NAMED_PACKAGES = 20;

function projectFacts(
  packages: readonly Package[],
  { releases, tags }: History,
  current: string | undefined,
): ProjectFacts {
  const lead = leadingDeclaration(packages);
  // `lamp-v{version}` → `lamp-`
  const nameInTags = tags.template.replace(/v?\{version\}.*/i, '');
  return {
    current: isVersion(current) ? current : undefined,
    releases,
    name: namePattern([...packages.slice(0, MAX_NAMED_PACKAGES).flatMap(({ names }) => names), nameInTags]),
    writesTwoNumbers: lead !== undefined && isShort(slice(lead.file.text, lead)),
  };
}

/** The highest version among packages that have no root to follow. */
function highestVersion(packages: readonly Package[]): string | undefined {
  const versions = packages.flatMap((own) => versionOf(own) ?? []);
  return versions.filter(isVersion).sort(descending)[0] ?? versions[0];
}

/** For the declaration of a member that is not in the group. */
const OF_ANOTHER_PACKAGE: Rule = {
  name: 'apart',
  says: 'belongs to a package that is not in this release',
  effect: 'stays',
  holds: () => true,
};

function verdictsOnMembersApart(
  packages: readonly Package[],
  { members }: Discovery,
  history: History,
  project: ProjectFacts,
): Verdict[] {
  const folders = new Set(packages.map(({ folder }) => folder));
  const lines = members
    .filter(({ folder }) => !folders.has(folder))
    .flatMap((member) => versionLine(member, history) ?? []);
  return lines.map((line) => ({ ...judge(line, project), rule: OF_ANOTHER_PACKAGE }));
}

/** `discovered` has the places that ecosystems point to. Their lines are for their own packages to settle. */
export function decideGroup(
  selection: Selection,
  history: History,
  { discovery, request }: Question,
  discovered: ReadonlySet<Place | undefined>,
): Omit<Group, 'changes'> {
  const { setsVersion = false, isReadOnly } = request;
  const [asked, heirs] = selection.isMember
    ? [selection.packages, []]
    : partition(selection.packages, ({ member }) => !member);
  const roots = withoutPlaces(asked, new Set(asked.flatMap(overruledByLerna)));
  const outvoted = outvotedDeclarations(roots, history, setsVersion);
  const stated = leadingDeclaration(withoutPlaces(roots, outvoted))?.version;
  const { joining, notices: onMembers } = choosesPackages(request)
    ? { joining: heirs, notices: [] }
    : membersInStep(discovery, history, stated, request);

  const otherLines = history.lines.filter(({ pointer }) => !discovered.has(pointer));
  const declared = stated ?? highestVersion(joining);
  const learned =
    declared === undefined ? learnedDeclarations(otherLines, projectFacts(roots, history, undefined)) : [];
  const version = declared ?? learned[0]?.version;
  const project = projectFacts([...roots, ...joining], history, version);

  const settling = { history, project, outvoted, setsVersion };
  const settled = [settle(roots, settling), ...joining.map((member) => settle([member], settling, stated))];
  const mustAgree = !setsVersion && !isReadOnly;
  if (mustAgree)
    for (const [index, { packages }] of settled.entries())
      requireAgreement(packages, index === 0 ? discovery.from : []);

  // Where the tags follow apps/lamp/pubspec.yaml, the changelog beside that is the project's.
  const inner = discovery.inner.filter(
    ({ file }) => learned[0] && dirname(file.realPath) === dirname(learned[0].file.realPath),
  );
  const verdicts = judgeAll(
    otherLines.filter(({ file }) => file.realPath !== inner[0]?.file.realPath),
    project,
  );
  const [first, ...others] = settled.flatMap(({ packages }) => packages) as Packages;
  const taken = [...placesOf({ packages: [first, ...others] }), ...learned];
  const places = [...first.places, ...learned, ...placesOfVerdicts(verdicts, taken, project)];
  const placed = [
    { ...first, places, changelogs: [...first.changelogs, ...inner], version: first.version ?? learned[0]?.version },
    ...others,
  ];
  const logged = placed.map((own) => settleChangelogs(own, own.version ?? version, history));

  const allVerdicts = [...verdicts, ...settled.flatMap(({ verdicts: own }) => own)];
  return {
    ...selection,
    packages: logged.map(({ settled: own }) => own) as Packages,
    version,
    scheme: first.settings.scheme ?? discovery.settings.scheme,
    history,
    remarks: [...settled, ...logged].flatMap(({ notices }) => notices),
    leftovers: [...onMembers, ...noticesOnLines(allVerdicts, project)],
    verdicts: [
      ...allVerdicts,
      ...(choosesPackages(request) ? [] : verdictsOnMembersApart(placed, discovery, history, project)),
    ],
  };
}
