import { join } from 'node:path';
import { partsOf } from '../changelog/model/entries.ts';
import { findVersion } from '../changelog/model/history.ts';
import { readRecent } from '../changelog/model/outline.ts';
import { isNotes } from '../changelog/names.ts';
import { leadingDeclaration, publicPackages } from '../decide/lead.ts';
import { heldOwnRelease } from '../decide/lines/questions.ts';
import type { Group, Project } from '../decide/project.ts';
import { type ChangelogFile, changelogsOf, type Package } from '../discover/package.ts';
import { usesChangesets } from '../ecosystems/changesets/folder.ts';
import { isCi, isDocs, isTest } from '../ecosystems/paths.ts';
import { attempt, BumpError, quote } from '../error.ts';
import { readTexts } from '../gather/texts.ts';
import { ask, listed } from '../git/run.ts';
import { untrackedPaths } from '../git/state.ts';
import { groupBy, listSome } from '../lists.ts';
import { startOf } from '../plan/release.ts';
import { tagNameOf } from '../plan/tags.ts';
import { slice } from '../text/edits.ts';
import type { TextFile } from '../text/file.ts';
import { lineAt } from '../text/lines.ts';
import { nearestIn, pathFrom } from '../text/paths.ts';
import { withoutBuild } from '../version/parts.ts';
import { hasNumbersOf, meaningOf } from '../version/spellings.ts';

/** What CI may ask beside a plain check: that a tag is right, and that a change has its entry. */

/** A fault, with its place. */
export interface Finding {
  file: string;
  line: number;
  rule: string;
  message: string;
}

const findingAt = (rule: string, message: string, file?: TextFile, start = 0): Finding => ({
  file: file?.path ?? '.',
  line: lineAt(file?.text ?? '', start),
  rule,
  message,
});

function requireRepository({ repository }: Project, option: string): string {
  if (typeof repository === 'string') return repository;
  throw repository ?? new BumpError('git', `check ${option} needs a git repository. Run it in one.`);
}

/** The declarations that an earlier release moved, and that this one's tag has left behind. They have lost their say to it. */
function forgottenIn({ history, version: stated }: Group, version: string): Finding[] {
  if (history.releases[0] !== version) return [];
  const forgotten = history.lines.filter(({ pointer, holds, trail }) => {
    const hasFollowed = stated === undefined ? trail.some(heldOwnRelease) : heldOwnRelease(trail[1]);
    return pointer?.role === 'declaration' && hasFollowed && !hasNumbersOf(holds, version);
  });
  return forgotten.map(({ file, start, holds }) =>
    findingAt('wrong-tag', `says ${holds}, but the tag is for ${version}`, file, start),
  );
}

function tagFaultsOf(group: Group, head: string | undefined): Finding[] {
  const onHead = [...group.history.tags.all].find(([, { commit }]) => commit === head)?.[0];
  const isOnlyInTags = group.version === undefined && changelogsOf(group).length === 0;
  const version = (isOnlyInTags ? onHead : undefined) ?? startOf(group).version ?? '';
  const [lead, [changelog]] = [leadingDeclaration(group.packages), changelogsOf(group)];
  const faults: Finding[] = [];
  const tag = group.history.tags.all.get(withoutBuild(version));
  if (!tag || tag.commit !== head) {
    const name =
      tag?.name ?? (version && tagNameOf(group.history.tags, version, { previous: version, scheme: group.scheme }));
    const message = `HEAD does not have the tag ${name || 'of a release'}${tag ? ', which is on another commit' : ''}`;
    faults.push(
      findingAt('wrong-tag', message, lead?.file ?? changelog?.file, lead?.start ?? changelog?.current?.start),
    );
  }
  const isLogged = ({ log }: ChangelogFile): boolean =>
    log.releases.some(({ versions }) =>
      versions.some((logged) => withoutBuild(meaningOf(logged)) === withoutBuild(version)),
    );
  if (changelog && version && !isLogged(changelog))
    faults.push(findingAt('wrong-tag', `has no release ${version}`, changelog.file));
  return faults.length > 0 ? faults : forgottenIn(group, version);
}

/** Of packages that are released each on its own, those whose tags HEAD has are checked, and one has to be. */
export function tagFaults(project: Project, isAnyEnough: boolean): Finding[] {
  requireRepository(project, '--tag');
  const head = project.head?.head;
  const isTagged = ({ history }: Group): boolean =>
    [...history.tags.all.values()].some(({ commit }) => commit === head);
  const tagged = isAnyEnough ? project.groups.filter(isTagged) : [];
  return (tagged.length > 0 ? tagged : project.groups).flatMap((group) => tagFaultsOf(group, head));
}

/** Whether a changelog has a release, or an entry for one that is still to come, that an older text lacks. */
function hasGained({ log }: ChangelogFile, older: string, released: ReadonlySet<string>): boolean {
  const [top] = log.releases;
  const version = top?.versions[0] ?? '';
  const before = attempt(() => readRecent(older, log.markup))?.releases ?? [];
  if (top && !findVersion(before, version)) return true;
  const open = [...log.pending, ...(top && released.size > 0 && !released.has(meaningOf(version)) ? [top] : [])];
  const lines = new Set(older.split(/\r?\n/));
  const entries = open.flatMap((section) => partsOf(log, section).filter(({ role }) => role === 'entry'));
  return entries.some(({ block }) =>
    slice(log.text, block)
      .split(/\r?\n/)
      .some((line) => !lines.has(line)),
  );
}

async function changesSince(root: string, ref: string): Promise<{ base: string; paths: string[]; fresh: string[] }> {
  const base = ref.startsWith('-') ? undefined : await ask(root, ['merge-base', ref, 'HEAD']);
  if (base === undefined)
    throw new BumpError(
      'git',
      `git finds no commit that HEAD shares with ${quote(ref)}. Fetch that, with its history.`,
    );
  const [paths, fresh] = await Promise.all([
    listed(root, ['diff', '--name-only', '--no-renames', '-z', base, '--']),
    untrackedPaths(root),
  ]);
  return { base, paths, fresh };
}

/** The packages whose files have changed since their merge base with `ref`, and that have nothing to say of it. */
export async function entryFaults(project: Project, ref: string): Promise<Finding[]> {
  const root = requireRepository(project, '--since');
  const { base, paths, fresh } = await changesSince(root, ref);
  const { groups, members } = project;
  const asked = groups.some(({ isMember }) => isMember) ? [] : members;
  const homes = new Map<string, Package | undefined>([
    ...members.map((pkg) => [pathFrom(root, pkg.folder), asked.length > 0 ? pkg : undefined] as const),
    // A member in step that has no changelog writes in the root's.
    ...groups.flatMap(({ packages }) =>
      packages.map(
        (pkg) => [pathFrom(root, pkg.folder), pkg.changelogs[0] || usesChangesets(pkg) ? pkg : packages[0]] as const,
      ),
    ),
  ]);
  const needing = paths.filter((path) => ![isTest, isCi, isDocs, isNotes].some((test) => test(path)));
  const byOwner = groupBy(needing, (path) => nearestIn(homes, path));
  const nameOf = ({ file }: ChangelogFile): string => `${base}:${pathFrom(root, file.realPath)}`;
  const older = await readTexts(
    root,
    [...byOwner.keys()].flatMap((pkg) => pkg?.changelogs.map(nameOf) ?? []),
  );
  const touched = new Set([...paths, ...fresh].map((path) => join(root, path)));
  const released = new Set(groups.flatMap(({ history }) => [...history.tags.all.keys()]));
  return [...byOwner].flatMap(([pkg, own]) => {
    const [changelog] = pkg?.changelogs ?? [];
    const hasFragment = Array.isArray(pkg?.fragments) && pkg.fragments.some(({ file }) => touched.has(file.realPath));
    // A package with changesets gets its changelog with its first release.
    if (pkg && !changelog && !hasFragment && usesChangesets(pkg) && publicPackages([pkg]).length > 0)
      return findingAt(
        'no-entry',
        `has no changeset for the changes since ${ref} to ${listSome(own, 3)}. Write one with \`bump add\``,
        leadingDeclaration([pkg])?.file,
      );
    if (
      !changelog ||
      hasFragment ||
      hasGained(changelog, older.get(nameOf(changelog)) ?? '', pkg?.member ? new Set() : released)
    )
      return [];
    const message = `has no new entry for the changes since ${ref} to ${listSome(own, 3)}. Write one with \`bump add\``;
    return findingAt('no-entry', message, changelog.file, changelog.log.pending[0]?.heading.start);
  });
}
