import { type Suggestion, strongest } from '../changelog/level.ts';
import { plainName } from '../changelog/model/categories.ts';
import { publicPackages } from '../decide/lead.ts';
import type { Group, Project } from '../decide/project.ts';
import { usesChangesets } from '../ecosystems/changesets/folder.ts';
import { BumpError, type Notice, note, quote, warning } from '../error.ts';
import { byName, listSome } from '../lists.ts';
import { lt, lte } from '../version/compare.ts';
import { isPrerelease, isVersion } from '../version/parts.ts';
import { meaningOf } from '../version/spellings.ts';
import { type Step, setsVersion } from '../version/steps.ts';
import { commitTypesOf, conventionalIn, describedIn, releaseAsOf, requireChanges } from './commits.ts';
import { isAuto, isTagged, releaseOf, writtenAhead } from './destination.ts';
import type { BumpOptions } from './options.ts';
import { dependentsOf } from './ranges.ts';
import { type Release, startOf, suggestFromEntries } from './release.ts';

/** Says which groups are released, and to what. */

/** The level of the pending entries, or else of the commits since the last release. With `fromCommits`, of both. */
export function suggest(group: Group, project: Project, fromCommits = false): Suggestion | undefined {
  const found = suggestFromEntries(group);
  const known = Object.values(commitTypesOf(group, project)).map((title) => plainName(title ?? ''));
  const written = found && { ...found, unknown: found.unknown?.filter((title) => !known.includes(plainName(title))) };
  if (written && !fromCommits) return written;
  requireChanges(group, project);
  const committed = conventionalIn(group, project).map(({ level, subject }) => ({
    level,
    reason: `of the commit ${quote(subject)}`,
  }));
  return strongest([...(written ? [written] : []), ...committed.reverse()]);
}

/** The refusal that `--no-empty` turns into a success. */
export class NothingToRelease extends BumpError {}

function nothingToRelease({ repository }: Project, option: string): BumpError {
  const [kind, wayOut] = option === '--auto' ? ['feat, fix or breaking ', 'name the level'] : ['', 'use --package'];
  const commits = repository ? `no ${kind}commit since the last release` : 'no git repository';
  return new NothingToRelease(
    'no-notes',
    `${option} found no pending changelog entry, and ${commits}. Write an entry with \`bump add\`, or ${wayOut}.`,
  );
}

/** Under `--auto`, a commit's `Release-As:` footer chooses the version. */
function withReleaseAs(group: Group, options: BumpOptions): { options: BumpOptions; notices: Notice[] } {
  const { steps = [] } = options;
  const asked = steps.some(isAuto) ? releaseAsOf(group) : undefined;
  if (asked === undefined) return { options, notices: [] };
  const [value, { version: current }] = [meaningOf(asked), startOf(group)];
  if (!isVersion(value) || (isVersion(current) && lte(value, current ?? '')))
    return {
      options,
      notices: [
        warning(`a commit has "Release-As: ${asked}", which is no version after ${current}, so it is passed over.`),
      ],
    };
  return {
    options: { ...options, steps: steps.map((step) => (isAuto(step) ? { type: 'set', value } : step)) },
    notices: [note(`--auto chose ${asked}, because a commit has "Release-As: ${asked}".`)],
  };
}

function notesOnLeftOut(titles: readonly string[]): Notice[] {
  const count = titles.length === 1 ? '1 commit that is' : `${titles.length} commits that are`;
  return titles.length === 0
    ? []
    : [note(`the notes leave out ${count} not conventional: ${listSome(titles.map(quote), 3)}.`)];
}

function releaseWith(group: Group, project: Project, given: BumpOptions): Release {
  const { options, notices } = withReleaseAs(group, given);
  const release = releaseOf(group, options, () => {
    const suggestion = suggest(group, project, options.fromCommits);
    if (suggestion) return suggestion;
    throw nothingToRelease(project, '--auto');
  });
  const { commits = [], leftOut = [] } = options.fromCommits && !release.development ? describedIn(group, project) : {};
  return { ...release, commits, notices: [...notices, ...release.notices, ...notesOnLeftOut(leftOut)] };
}

function hasChanged(group: Group, project: Project, options: BumpOptions): boolean {
  const { steps = [], tag, fromCommits } = options;
  const start = startOf(group);
  if (writtenAhead(group, start, options)) return true;
  if (steps.length === 0 && tag && isVersion(start.version)) return !isTagged(group, start.version ?? '');
  if (isPrerelease(start.version) && steps.every(({ type }) => type === 'release')) return true;
  if (usesChangesets(group.packages[0])) return suggestFromEntries(group) !== undefined;
  if (steps.some(isAuto)) return (suggest(group, project, fromCommits) ?? releaseAsOf(group)) !== undefined;
  return (
    suggestFromEntries(group) !== undefined || requireChanges(group, project).some(({ paths }) => paths.length > 0)
  );
}

/** A patch for a package whose range on another has to move. It goes to a pre-release where the others do. */
function dependentRelease(dependent: Group, cause: Release, project: Project, options: BumpOptions): Release {
  const labels = options.steps?.filter(({ type }) => type === 'prerelease' || type === 'label') ?? [];
  const step: Step = { type: isPrerelease(dependent.version) && !isPrerelease(cause.version) ? 'release' : 'patch' };
  const release = releaseWith(dependent, project, { ...options, steps: labels.length > 0 ? labels : [step] });
  const why = note(
    `${dependent.packages[0].name} gets ${release.version}, as its range on ${cause.group.packages[0].name} has to move.`,
  );
  return { ...release, notices: [...release.notices, why], isDependent: true };
}

/** Each group that has changed, and with a patch each public one whose range on another has to move. */
function releaseAll(project: Project, options: BumpOptions): Release[] {
  const changed = new Set(project.groups.filter((group) => hasChanged(group, project, options)));
  if (changed.size === 0) throw nothingToRelease(project, options.steps?.some(isAuto) ? '--auto' : '--all');
  const releases = [...changed].map((group) => releaseWith(group, project, options));
  const groups = new Map(project.groups.flatMap((group) => group.packages.map(({ folder }) => [folder, group])));
  for (const cause of releases) {
    for (const folder of dependentsOf(cause.group, cause.previous, cause.version)) {
      const dependent = groups.get(folder);
      if (!dependent || changed.has(dependent)) continue;
      changed.add(dependent);
      releases.push(dependentRelease(dependent, cause, project, options));
    }
  }
  return releases;
}

/** Names the public packages whose ranges move, and that are not released themselves. */
function withDependentsNamed(release: Release, { groups, members }: Project): Release {
  const released = new Set(groups.flatMap(({ packages }) => packages.map(({ folder }) => folder)));
  const folders = new Set(dependentsOf(release.group, release.previous, release.version));
  const names = publicPackages(members.filter(({ folder }) => folders.has(folder) && !released.has(folder))).map(
    (pkg) => pkg.name,
  );
  const message = `${listSome(names.sort(), 20)}: needs a release now, as its range on ${release.group.packages[0].name} has moved. Name it with --package, or use --all.`;
  return names.length > 0 ? { ...release, notices: [...release.notices, note(message)] } : release;
}

/** Only `--set` takes a member backwards. */
function withoutThoseAhead(release: Release): Release {
  const { group, version, previous } = release;
  const [first, ...others] = group.packages;
  const ahead = others.filter(
    (pkg) => pkg.member && pkg.version !== previous && isVersion(pkg.version) && lt(version, pkg.version ?? ''),
  );
  if (ahead.length === 0) return release;
  const names = listSome(ahead.map((pkg) => `${pkg.name} ${pkg.version}`));
  const packages: Group['packages'] = [first, ...others.filter((pkg) => !ahead.includes(pkg))];
  const notices = [
    ...release.notices,
    warning(`${names}: is ahead of ${version}, so it stays. Release it with --package.`),
  ];
  return { ...release, group: { ...group, packages }, notices };
}

/** The releases of a run, in the order of their names. */
export function releasesOf(project: Project, options: BumpOptions): Release[] {
  const releases = options.all
    ? releaseAll(project, options)
    : project.groups
        .map((group) => releaseWith(group, project, options))
        .map((release) => (options.package?.length ? withDependentsNamed(release, project) : release));
  const forward = setsVersion(options.steps ?? []) ? releases : releases.map(withoutThoseAhead);
  return forward.sort((a, b) => byName(a.group.packages[0], b.group.packages[0]));
}
