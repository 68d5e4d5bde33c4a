import { type Suggestion, strongest } from '../changelog/level.ts';
import { BumpError, note, quote, warning } from '../error.ts';
import { byName, listSome } from '../lists.ts';
import { publicOf } from '../project/lead.ts';
import { type Group, type Project, usesChangesets } from '../project/project.ts';
import { lt } from '../version/compare.ts';
import { isPrerelease, isVersion } from '../version/parts.ts';
import { type Step, setsVersion } from '../version/steps.ts';
import { changesOf, conventionalIn, describedIn } from './commits.ts';
import { isAuto, isTagged, releaseOf, writtenAhead } from './destination.ts';
import type { BumpOptions } from './options.ts';
import { dependentsOf } from './ranges.ts';
import { type Release, startOf, suggestFromEntries } from './release.ts';

/** Says which groups are released, and to what. */

/** The level of the pending entries, or else of the commits since the last release. With `fromCommits`, of both. */
export function suggest(group: Group, project: Project, fromCommits = false): Suggestion | undefined {
  const written = suggestFromEntries(group);
  if (written && !fromCommits) return written;
  changesOf(group, project);
  const committed = conventionalIn(group).map(({ level, subject }) => ({
    level,
    reason: `of the commit ${quote(subject)}`,
  }));
  return strongest([...(written ? [written] : []), ...committed.reverse()]);
}

function nothingToRelease({ repository }: Project, option: string): BumpError {
  const [kind, wayOut] = option === '--auto' ? ['feat, fix or breaking ', 'name the level'] : ['', 'use --package'];
  const commits = repository ? `no ${kind}commit since the last release` : 'no git repository';
  return new BumpError(
    'no-notes',
    `${option} found no pending changelog entry, and ${commits}. Write an entry with \`bump add\`, or ${wayOut}.`,
  );
}

function releaseWith(group: Group, project: Project, options: BumpOptions): Release {
  const release = releaseOf(group, options, () => {
    const suggestion = suggest(group, project, options.fromCommits);
    if (suggestion) return suggestion;
    throw nothingToRelease(project, '--auto');
  });
  return options.fromCommits && !release.development ? { ...release, commits: describedIn(group, project) } : release;
}

function hasChanged(group: Group, project: Project, options: BumpOptions): boolean {
  const { steps = [], tag, fromCommits } = options;
  const start = startOf(group);
  if (writtenAhead(group, start, options)) return true;
  if (steps.length === 0 && tag && isVersion(start.version)) return !isTagged(group, start.version ?? '');
  if (isPrerelease(start.version) && steps.every(({ type }) => type === 'release')) return true;
  if (usesChangesets(group.packages[0])) return suggestFromEntries(group) !== undefined;
  if (steps.some(isAuto)) return suggest(group, project, fromCommits) !== undefined;
  return suggestFromEntries(group) !== undefined || changesOf(group, project).some(({ paths }) => paths.length > 0);
}

/** Each group that has changed, and with a patch each public one whose range on another has to move. */
function releaseAll(project: Project, options: BumpOptions): Release[] {
  const changed = new Set(project.groups.filter((group) => hasChanged(group, project, options)));
  if (changed.size === 0) throw nothingToRelease(project, options.steps?.some(isAuto) ? '--auto' : '--all');
  const releases = [...changed].map((group) => releaseWith(group, project, options));
  const groups = new Map(project.groups.flatMap((group) => group.packages.map(({ folder }) => [folder, group])));
  // A dependent goes to a pre-release where the others do.
  const labels = options.steps?.filter(({ type }) => type === 'prerelease' || type === 'label') ?? [];
  for (const { group, previous, version } of releases) {
    for (const folder of dependentsOf(group, previous, version)) {
      const dependent = groups.get(folder);
      if (!dependent || changed.has(dependent)) continue;
      changed.add(dependent);
      const step: Step = { type: isPrerelease(dependent.version) && !isPrerelease(version) ? 'release' : 'patch' };
      const release = releaseWith(dependent, project, { ...options, steps: labels.length > 0 ? labels : [step] });
      const why = note(
        `${dependent.packages[0].name} gets ${release.version}, as its range on ${group.packages[0].name} has to move.`,
      );
      releases.push({ ...release, notices: [...release.notices, why], isDependent: true });
    }
  }
  return releases;
}

/** Names the public packages whose ranges move, and that are not released themselves. */
function withDependentsNamed(release: Release, { groups, members }: Project): Release {
  const released = new Set(groups.flatMap(({ packages }) => packages.map(({ folder }) => folder)));
  const folders = new Set(dependentsOf(release.group, release.previous, release.version));
  const names = publicOf(members.filter(({ folder }) => folders.has(folder) && !released.has(folder))).map(
    (it) => it.name,
  );
  const message = `${listSome(names.sort(), 20)}: needs a release now, as its range on ${release.group.packages[0].name} has moved. Name it with --package, or use --all.`;
  return names.length > 0 ? { ...release, notices: [...release.notices, note(message)] } : release;
}

/** Only `--set` takes a member backwards. */
function withoutThoseAhead(release: Release): Release {
  const { group, version, previous } = release;
  const [first, ...others] = group.packages;
  const ahead = others.filter(
    (it) => it.member && it.version !== previous && isVersion(it.version) && lt(version, it.version ?? ''),
  );
  if (ahead.length === 0) return release;
  const names = listSome(ahead.map((it) => `${it.name} ${it.version}`));
  const packages: Group['packages'] = [first, ...others.filter((it) => !ahead.includes(it))];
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
