import { type Suggestion, strongest } from '../changelog/level.ts';
import { BumpError, note, quote, warning } from '../error.ts';
import { type Conventional, conventionalOf } from '../git/conventional.ts';
import type { Change } from '../git/since.ts';
import { byName, listSome, memoize } from '../lists.ts';
import { changelogsOf, type Group, type Project, placesOf } from '../project/project.ts';
import { lt } from '../version/compare.ts';
import { isVersion } from '../version/parts.ts';
import { type Step, setsVersion } from '../version/steps.ts';
import { isAuto, isTagged, releaseOf, writtenAhead } from './destination.ts';
import type { BumpOptions } from './options.ts';
import { mustMove } from './ranges.ts';
import { type Release, startOf, suggestFromEntries } from './release.ts';

/** Says which groups are released, and to what. */

/** A group's commits since its last release. Where git cannot show them, that is an error. */
export function changesOf({ changes, past }: Group, { repository }: Project): Change[] {
  for (const fault of [repository, past.changes]) if (fault instanceof BumpError) throw fault;
  return changes;
}

const conventionalIn = memoize((group: Group): Conventional[] =>
  conventionalOf(group.changes, group.past.changes instanceof BumpError ? [] : group.past.changes),
);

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
  if (!options.fromCommits || release.development) return release;
  if (!project.repository)
    throw new BumpError('git', '--from-commits needs a git repository. Run `git init`, or leave the option out.');
  changesOf(group, project);
  const isLost = changelogsOf(group).length === 0 && !group.isMember;
  const notices = isLost ? [warning('--from-commits has no changelog to write to. Start one with `bump init`.')] : [];
  return { ...release, commits: conventionalIn(group), notices: [...release.notices, ...notices] };
}

function hasChanged(group: Group, project: Project, options: BumpOptions): boolean {
  const { steps = [], tag, fromCommits } = options;
  const start = startOf(group);
  if (writtenAhead(group, start, options)) return true;
  if (steps.length === 0 && tag && isVersion(start.version)) return !isTagged(group, start.version ?? '');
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
  const steps: readonly Step[] = labels.length > 0 ? labels : [{ type: 'patch' }];
  for (const { group, previous, version } of releases) {
    for (const { range } of placesOf(group)) {
      const dependent =
        range?.kind === 'normal' && mustMove(range, previous, version) ? groups.get(range.owner) : undefined;
      if (!dependent || changed.has(dependent)) continue;
      changed.add(dependent);
      const release = releaseWith(dependent, project, { ...options, steps });
      const why = note(
        `${dependent.packages[0].name} gets ${release.version}, as its range on ${group.packages[0].name} has to move.`,
      );
      releases.push({ ...release, notices: [...release.notices, why], isDependent: true });
    }
  }
  return releases;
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
    : project.groups.map((group) => releaseWith(group, project, options));
  const forward = setsVersion(options.steps ?? []) ? releases : releases.map(withoutThoseAhead);
  return forward.sort((a, b) => byName(a.group.packages[0], b.group.packages[0]));
}
