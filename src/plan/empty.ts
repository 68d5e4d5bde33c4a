import type { Project } from '../decide/project.ts';
import { type Notice, note } from '../error.ts';
import { withZeros } from '../version/calendar.ts';
import { isPrerelease } from '../version/parts.ts';
import { requireChanges } from './commits.ts';
import { isTagged } from './destination.ts';
import type { BumpOptions } from './options.ts';
import type { Plan } from './plan.ts';
import { type Release, startOf, suggestFromEntries } from './release.ts';

/** For `--no-empty`: a run that has nothing to release. */

/** Whether a release has its tag already, or has neither an entry nor a commit. */
export function isEmptyRelease(release: Release, project: Project): boolean {
  const { group, version, previous, development, isMade, isWritten, isDependent } = release;
  if (version === previous && isTagged(group, version)) return true;
  // Opening development, and releasing a candidate as it is, need nothing new.
  const needsNews =
    !development &&
    !isMade &&
    !isWritten &&
    !isDependent &&
    previous !== null &&
    !(isPrerelease(previous) && isTagged(group, previous) && !isPrerelease(version));
  return needsNews && !suggestFromEntries(group) && requireChanges(group, project).length === 0;
}

export function emptyPlan({ cwd, groups: [group] }: Project, options: BumpOptions, notices: Notice[]): Plan {
  const current = (group && startOf(group).version) ?? '0.0.0';
  const version = withZeros(current, group?.scheme);
  return {
    cwd,
    released: false,
    previous: version,
    version,
    prerelease: isPrerelease(current),
    packages: [],
    files: [],
    notes: null,
    notices: [...notices, note('there is nothing to release.')],
    exec: null,
    git: null,
    dryRun: options.dryRun ?? false,
  };
}
