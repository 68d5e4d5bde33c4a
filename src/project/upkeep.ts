import { checkConflicts } from '../text/conflicts.ts';
import { whereIs } from '../text/file.ts';
import { inFile } from '../text/lines.ts';
import { gt, lte } from '../version/compare.ts';
import { decompose, isRelease, isVersion } from '../version/parts.ts';
import { changelogModule } from './changelogs.ts';
import type { ChangelogFile, Group, Project } from './project.ts';

/** Leaves out the changelogs of a project that a new heading would not suit. */

/** The fewest releases that lead from one version to another. */
function distance(from: string, to: string): number {
  const [a, b] = [decompose(from), decompose(to)];
  if (a.major !== b.major) return b.major - a.major + b.minor + b.patch;
  return a.minor === b.minor ? b.patch - a.patch : b.minor - a.minor + b.patch;
}

/** The release that a changelog with no pending section stopped at, if several have been made since. */
async function stoppedAt(
  { log }: ChangelogFile,
  version: string | undefined,
  group: Group,
  project: Project,
): Promise<string | undefined> {
  const newest = log.pending.length === 0 ? (await changelogModule()).newestRelease(log)?.rank : undefined;
  if (newest === undefined || (version !== undefined && (!isVersion(version) || lte(version, newest))))
    return undefined;
  const tags = await project.tagsOf(group);
  const released = version === undefined ? await tags.ancestors() : tags.versions.filter((it) => lte(it, version));
  const missed = released.filter((it) => isRelease(it) && gt(it, newest));
  const isBehind =
    released.length > 0 || version === undefined
      ? missed.length >= 2
      : distance(newest, version) - Number(!isRelease(version)) >= 3;
  return isBehind ? newest : undefined;
}

async function faultIn(
  changelog: ChangelogFile,
  version: string | undefined,
  group: Group,
  project: Project,
): Promise<string | undefined> {
  const { file, log, isFound } = changelog;
  inFile(file, () => checkConflicts(file.text));
  const { faultInOrder, faultInUpkeep } = await changelogModule();
  const fault = isFound
    ? (faultInUpkeep(log) ?? (/\.rst$/i.test(file.path) ? faultInOrder(log) : undefined))
    : undefined;
  if (fault) return `${whereIs({ file, start: fault.offset ?? 0 })}: ${fault.message} It is left as it is.`;
  const last = isFound ? await stoppedAt(changelog, version, group, project) : undefined;
  return (
    last &&
    `${file.path}: stops at ${last}, several releases ago, so it is left as it is. Take it up again with \`bump add\`, or add it to "exclude" in .bump.json.`
  );
}

export async function dropUnkeptChangelogs(group: Group, project: Project): Promise<void> {
  for (const it of group.packages) {
    for (const changelog of it.changelogs) {
      const message = await faultIn(changelog, it.version ?? group.version, group, project);
      if (message === undefined) continue;
      it.changelogs = it.changelogs.filter((other) => other !== changelog);
      group.remarks.push({ level: 'warning', message });
    }
  }
}
