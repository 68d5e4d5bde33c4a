import { BumpError, note, warning } from '../../error.ts';
import { byName, groupBy, listSome, unique, usual } from '../../lists.ts';
import type { Line, Past } from '../evidence.ts';
import { leadOf, publicOf, versionOf } from '../lead.ts';
import type { Request } from '../options.ts';
import { changelogsOf, type Discovery, declarationsOf, type Package, type Remark } from '../project.ts';
import { isOwn, wasShifted } from './trail.ts';
import { lineOf } from './version.ts';

/** Says which members go in step with the root. */

const isAt = (it: Package, version: string | undefined): boolean =>
  declarationsOf([it]).some((place) => place.version === version);

function trailOf(it: Package, past: Past): Line | undefined {
  const lead = leadOf([it]);
  return lead && lineOf(past, lead);
}

/** Whether a member's version stood still at the last release, so that the others only came up to it. */
const stoodStill = (line: Line | undefined): boolean =>
  line?.trail[1]?.held !== undefined && line.trail[1].held === line.trail[0]?.held;

/** The members that the last release moved, and with them the public ones that are new at their version. */
function byTrail(members: readonly Package[], past: Past, version: string | undefined): Package[] {
  if (version === undefined && !past.tags.isNewest) return [];
  const moved = members.filter((it) => {
    const line = trailOf(it, past);
    const hasMoved = isOwn(line?.trail[0]) && line?.trail[1]?.held !== undefined && !stoodStill(line);
    return line !== undefined && (hasMoved || wasShifted({ ...line, releases: past.releases }));
  });
  const shared = version ?? usual(moved.map(versionOf)) ?? past.tags.shipped[0];
  const following = moved.filter((it) => versionOf(it) === shared);
  const fresh = publicOf(members).filter((it) => versionOf(it) === shared && !stoodStill(trailOf(it, past)));
  const hasHabit =
    following.some(({ isPrivate, member }) => !isPrivate && !member?.inStep) ||
    (version === undefined && fresh.length > 1);
  return [...following, ...(hasHabit ? fresh : [])];
}

/** The members that the configuration has go in step. A private one has to inherit, or to be at the root's version. */
const byConfiguration = (members: readonly Package[], version: string): Package[] =>
  members.filter((it) => {
    const inStep = it.member?.inStep;
    return (
      inStep === true ||
      (inStep === 'if equal' && isAt(it, version)) ||
      (inStep === 'if changed' && publicOf([it]).length > 0)
    );
  });

/** Those that go in step only if they have changed stay, where some that have fallen behind show that to be the habit. */
function unchangedOf(
  joining: readonly Package[],
  members: readonly Package[],
  { changed }: Past,
  version: string | undefined,
): Package[] {
  const fixed = joining.filter(({ member }) => member?.inStep === 'if changed');
  const behind = fixed.filter((it) => versionOf(it) !== version);
  if (!changed || behind.length === 0) return [];
  const needs = members.flatMap((it) =>
    it.manifests.flatMap(({ reading }) => reading.needs ?? []).map((name) => ({ name, it })),
  );
  const dependents = groupBy(needs, ({ name }) => name);
  const due = new Set(members.filter(({ folder }) => changed.has(folder)));
  for (const { name } of due) for (const { it } of dependents.get(name) ?? []) due.add(it);
  return fixed.some((it) => due.has(it)) ? fixed.filter((it) => !due.has(it)) : behind;
}

/** The members that join the roots, which state this version. */
export function joiningOf(
  discovery: Discovery,
  past: Past,
  version: string | undefined,
  { workspaces = false }: Request,
) {
  const { roots, members, failures } = discovery;
  const open = publicOf(members);
  const learned = byTrail(members, past, version);
  const sharesOne = version === undefined && learned.length === 0 && unique(open.map(versionOf)).length === 1;
  const needsAll = workspaces || (version === undefined && changelogsOf({ packages: roots }).length === 0);
  const failure = failures.find(({ inStep }) => needsAll || inStep === 'if changed');
  if (failure) throw failure.error;
  const chosen = new Set([
    ...(version === undefined ? [] : byConfiguration(members, version)),
    ...(workspaces || sharesOne ? open : []),
    ...learned,
  ]);
  const unchanged = new Set(workspaces ? [] : unchangedOf([...chosen], members, past, version));
  const joining = members.filter((it) => chosen.has(it) && !unchanged.has(it));
  const shared = version ?? usual(joining.map(versionOf));
  const left = open.filter((it) => !chosen.has(it) && isAt(it, shared) && !stoodStill(trailOf(it, past)));
  const remarks: Remark[] = [];
  if (unchanged.size > 0)
    remarks.push(
      note(
        `${unchanged.size} of the packages have not changed since the last release, and stay. --workspaces moves them too.`,
      ),
    );
  if (left.length > 0) {
    const paths = listSome(left.map((it) => leadOf([it])?.file.path ?? it.name));
    remarks.push(
      warning(`${paths}: at ${shared} too, but not known to go in step. --workspaces moves every public member.`),
    );
  }
  return { joining, remarks };
}

/** The error for a root that has nothing to say which of its members' versions is the project's. */
export function severalVersions(members: readonly Package[]): BumpError {
  const open = publicOf(members).toSorted(byName);
  const width = open.reduce((most, { name }) => Math.max(most, name.length), 0);
  const table = open.map((it) => `  ${it.name.padEnd(width)}  ${versionOf(it)}\n`).join('');
  const hint =
    'Choose with --package NAME, release each that has changed with --all, or bring them to one version with --workspaces.';
  return new BumpError('versions-disagree', `the packages are at several versions:\n${table}${hint}`);
}
