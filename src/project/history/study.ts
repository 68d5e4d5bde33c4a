import { basename, join } from 'node:path';
import { type Commit, changedSince, type Diff, showCommits, UNCOMMITTED, uncommitted } from '../../git/log.ts';
import type { Repository } from '../../git/repository.ts';
import { groupBy, memoize, unique } from '../../lists.ts';
import { foldersOf, pathFrom } from '../../text/paths.ts';
import { lt, lte } from '../../version/compare.ts';
import { decompose, isRelease, isVersion } from '../../version/parts.ts';
import { leadOf } from '../agreement.ts';
import { changelogsOf, type Group, type Project } from '../project.ts';
import { movesOf, type PastMove } from './moves.ts';
import type { ReleaseTags } from './tags.ts';
import { isOthers, namer, withPatch } from './text.ts';

/** What learning knows of one group. */
export interface Study {
  project: Project;
  repository: Repository;
  group: Group;
  tags: ReleaseTags;
  /** Whether a text names the project. */
  names(text: string): boolean;
  /** The version that it is at, by its files or else by its tags or its changelog. */
  current: string | undefined;
  /** Its final releases up to that one, the highest first. */
  releases: string[];
}

// How far back the last minor release is looked for, as only that shows where `1.2` is written.
const MOST_MOVES = 8;
const RELEASE_WORDS =
  /^(v|chore|ci|build|docs?|readme|changelog|bump\w*|releas\w*|versions?|prep\w*|publish|updat\w*|set|tag|to|for|the|and|new|number)$/i;

/** Whether a subject names a version, and says no more than that it is released. */
export function isReleaseSubject(subject: string, version: string, names: Study['names']): boolean {
  const words = subject.replace(version, ' ').match(/[a-z][\w-]*/gi) ?? [];
  return subject.includes(version) && words.every((word) => RELEASE_WORDS.test(word) || names(word));
}

/** The last committed move to a final release. */
const lastRelease = ({ moves }: Group): PastMove | undefined =>
  moves.find(({ to, commit }) => isRelease(to) && commit.id !== '');

export async function beginStudy(group: Group, project: Project, repository: Repository): Promise<Study> {
  const tags = await project.tagsOf(group);
  const own = group.packages
    .slice(0, 20)
    .flatMap(({ name, manifests }) => [name, ...manifests.flatMap(({ reading }) => reading.name ?? [])]);
  const inTags = tags.template.replace(/v?\{version\}.*/i, '');
  const names = namer(
    unique([...own, ...own.map((name) => name.split('/').at(-1) ?? ''), basename(group.packages[0].folder), inTags]),
  );
  return { project, repository, group, tags, names, current: undefined, releases: [] };
}

/** Notes the version and the releases, from the files, the tags, the changelog and the moves that are known so far. */
export async function takeStock(study: Study): Promise<void> {
  const { group, tags } = study;
  const logged = changelogsOf({ packages: [group.packages[0]] }).flatMap(({ log }) =>
    log.releases.slice(0, 5).flatMap(({ versions }) => versions),
  );
  const tagged = group.version === undefined ? await tags.ancestors() : tags.versions;
  const current = group.version ?? tagged[0] ?? logged.find(isVersion);
  const known = tagged.length > 0 ? tagged : [...logged, ...group.moves.flatMap(({ from, to }) => [to, from ?? ''])];
  study.current = current;
  study.releases = unique(known.filter((it) => isRelease(it) && (!isVersion(current) || lte(it, current ?? '')))).sort(
    (a, b) => (lt(a, b) ? 1 : -1),
  );
}

/** With no declaration to follow, the tags show the moves. */
function movesFromTags({ tags, releases }: Study): PastMove[] {
  return releases.slice(0, MOST_MOVES).flatMap((to, index) => {
    const id = tags.find(to)?.commit;
    const from = releases[index + 1];
    return id ? { commit: { ...UNCOMMITTED, id, diffs: new Map() }, from, to, written: { from, to } } : [];
  });
}

/** The moves that learning looks into: back to the last that raised more than the patch, and at least to a release. */
function recent(moves: readonly PastMove[], isMember: boolean): PastMove[] {
  const minorOf = (version: string | undefined) => version?.split('.', 2).join();
  const release = moves.findIndex(({ to, commit }) => isRelease(withPatch(to)) && commit.id !== '');
  const minor = moves.findIndex(({ to }, index) => index >= release && isRelease(to) && decompose(to).patch === 0);
  const last = moves.findIndex(({ from, to }, index) => index >= minor && minorOf(from) !== minorOf(to));
  return moves.slice(0, Math.max(release + 2, isMember || minor < 0 ? 0 : Math.min(last + 1, MOST_MOVES)));
}

/** Gives each group its moves, the recent ones with all that their commits changed. */
export async function readMoves(studies: readonly Study[], root: string): Promise<void> {
  const leads = studies.flatMap((study) => {
    const lead = leadOf(study.group.packages.slice(0, 1)) ?? leadOf(study.group.packages);
    return lead ? { study, lead } : [];
  });
  const found = await movesOf(
    root,
    leads.map(({ lead }) => lead),
  );
  for (const [index, { study }] of leads.entries()) study.group.moves = found[index] ?? [];
  for (const study of studies) {
    if (study.group.version === undefined) study.group.moves = movesFromTags(study);
    await takeStock(study);
  }
}

export async function showMoves(studies: readonly Study[], root: string): Promise<void> {
  const ids = studies.flatMap(({ group }) =>
    (group.version === undefined ? group.moves : recent(group.moves, group.isMember)).map(({ commit }) => commit.id),
  );
  const shown = new Map((await showCommits(root, unique(ids).filter(Boolean))).map((commit) => [commit.id, commit]));
  if (ids.includes('')) shown.set('', { ...UNCOMMITTED, diffs: await uncommitted(root) });
  for (const { group } of studies) {
    for (const move of group.moves) move.commit = shown.get(move.commit.id) ?? move.commit;
    const last = lastRelease(group);
    if (last?.from !== undefined)
      group.lastHunks = (file) => last.commit.diffs.get(pathFrom(root, file.realPath))?.hunks ?? [];
  }
}

/** With changesets, a range that still holds moves only in a dependent that is due for a release itself. */
export async function noteChanges({ group, project, repository: { root } }: Study): Promise<void> {
  if (!project.disk.has(join(root, '.changeset/config.json'))) return;
  const commit = lastRelease(group)?.commit.id;
  if (!commit || group.packages.length > 1 || !group.packages[0].places.some(({ range }) => range)) return;
  const paths = (await changedSince(root, commit)).filter((path) => !isOthers(path));
  group.changed = new Set(paths.flatMap(foldersOf).map((folder) => join(root, folder)));
}

const byFolder = memoize(({ diffs }: Commit) => {
  const rows = [...diffs].flatMap((entry) => foldersOf(entry[0]).map((folder) => ({ folder, entry })));
  return groupBy(rows, ({ folder }) => folder);
});

/** A commit's changes in the group's own folder. One commit may have released thousands of packages. */
export function diffsUnder(commit: Commit, { group, repository }: Study): [string, Diff][] {
  const folder = pathFrom(repository.root, group.packages[0].folder);
  return folder === '' ? [...commit.diffs] : (byFolder(commit).get(folder) ?? []).map(({ entry }) => entry);
}
