import type { Suggestion } from '../changelog/level.ts';
import { BumpError, warning } from '../error.ts';
import { byName, flatMapInTurn, listSome, memoize } from '../lists.ts';
import { changelogsOf, type Group, type Project, placesOf } from '../project/project.ts';
import { lt } from '../version/compare.ts';
import { isVersion } from '../version/parts.ts';
import { type Step, setsVersion } from '../version/steps.ts';
import type { Since } from './commits.ts';
import { releaseOf, writtenAhead } from './decide.ts';
import type { BumpOptions } from './options.ts';
import { mustMove } from './ranges.ts';
import { type Release, startOf, suggestFromEntries } from './release.ts';

/** Decides which groups are released, and to what. */

const commitsModule = () => import('./commits.ts');
const sinceOf = memoize(
  async (project: Project): Promise<Map<Group, Since>> =>
    (await project.repository()) ? (await commitsModule()).commitsSince(project.groups, project) : new Map(),
);

/** The level of the pending entries, or else of the commits since the last release. With `fromCommits`, of both. */
export async function suggest(group: Group, project: Project, fromCommits = false): Promise<Suggestion | undefined> {
  const written = await suggestFromEntries(group, project);
  if (written && !fromCommits) return written;
  const commits = (await sinceOf(project)).get(group)?.conventional;
  const committed = commits && (await commitsModule()).suggestFromCommits(commits);
  const rank = (it: Suggestion | undefined): number => ['patch', 'minor', 'major'].indexOf(it?.level ?? '');
  return rank(committed) > rank(written) ? committed : written;
}

async function nothingToRelease(project: Project, option: string): Promise<BumpError> {
  const commits = (await project.repository())
    ? `no ${option === '--auto' ? 'feat, fix or breaking ' : ''}commit since the last release`
    : 'no git repository';
  return new BumpError(
    'no-notes',
    `${option} found no pending changelog entry, and ${commits}. Write an entry with \`bump add\`, or ${option === '--auto' ? 'name the level' : 'use --package'}.`,
  );
}

async function releaseWith(group: Group, project: Project, options: BumpOptions): Promise<Release> {
  const release = await releaseOf(group, project, options, async () => {
    const suggestion = await suggest(group, project, options.fromCommits);
    if (suggestion) return suggestion;
    throw await nothingToRelease(project, '--auto');
  });
  if (!options.fromCommits || release.development) return release;
  if (!(await project.repository()))
    throw new BumpError('git', '--from-commits needs a git repository. Run `git init`, or leave the option out.');
  const message = '--from-commits has no changelog to write to. Start one with `bump init`.';
  if (changelogsOf(group).length === 0 && !group.isMember) release.notices.push({ level: 'warning', message });
  return { ...release, commits: (await sinceOf(project)).get(group)?.conventional ?? [] };
}

async function hasChanged(group: Group, project: Project, options: BumpOptions): Promise<boolean> {
  const { steps = [], tag, fromCommits } = options;
  const start = await startOf(group, project);
  if (await writtenAhead(group, start, project, options)) return true;
  if (steps.length === 0 && tag && isVersion(start.version))
    return !(await project.tagsOf(group)).find(start.version ?? '');
  if (steps.some(({ type }) => type === 'auto')) return (await suggest(group, project, fromCommits)) !== undefined;
  return (
    (await suggestFromEntries(group, project)) !== undefined ||
    ((await sinceOf(project)).get(group)?.changes.length ?? 0) > 0
  );
}

/** Each group that has changed, and with a patch each public one whose range on another has to move. */
async function releaseAll(project: Project, options: BumpOptions): Promise<Release[]> {
  const changed = await flatMapInTurn(project.groups, async (group) =>
    (await hasChanged(group, project, options)) ? [group] : [],
  );
  if (changed.length === 0)
    throw await nothingToRelease(project, options.steps?.some(({ type }) => type === 'auto') ? '--auto' : '--all');
  const releases = await flatMapInTurn(changed, async (group) => [await releaseWith(group, project, options)]);
  const waiting = new Map(
    project.groups
      .filter((it) => !changed.includes(it))
      .flatMap((group) => group.packages.map(({ folder }) => [folder, group])),
  );
  // A dependent goes to a pre-release where the others do.
  const labels = options.steps?.filter(({ type }) => type === 'prerelease' || type === 'label') ?? [];
  for (const { group, previous, version } of releases) {
    for (const { range } of placesOf(group)) {
      const dependent =
        range?.kind === 'normal' && mustMove(range, previous, version) ? waiting.get(range.owner) : undefined;
      if (!dependent) continue;
      for (const { folder } of dependent.packages) waiting.delete(folder);
      const steps: readonly Step[] = labels.length > 0 ? labels : [{ type: 'patch' }];
      const release = await releaseWith(dependent, project, { ...options, steps });
      release.notices.push({
        level: 'note',
        message: `${dependent.packages[0].name} gets ${release.version}, as its range on ${group.packages[0].name} has to move.`,
      });
      releases.push({ ...release, isDependent: true });
    }
  }
  return releases;
}

/** Only `--set` takes a member backwards. */
function withoutThoseAhead(release: Release, { members }: Project): Release {
  const { group, version, previous } = release;
  const [first, ...others] = group.packages;
  const ahead = others.filter(
    (it) => it.version !== previous && isVersion(it.version) && lt(version, it.version ?? '') && members.includes(it),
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
export async function releasesOf(project: Project, options: BumpOptions): Promise<Release[]> {
  const releases = options.all
    ? await releaseAll(project, options)
    : await flatMapInTurn(project.groups, async (group) => [await releaseWith(group, project, options)]);
  const forward = setsVersion(options.steps ?? []) ? releases : releases.map((it) => withoutThoseAhead(it, project));
  return forward.sort((a, b) => byName(a.group.packages[0], b.group.packages[0]));
}
