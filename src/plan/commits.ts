import type { Described } from '../changelog/entries/commits.ts';
import type { Change } from '../commits/change.ts';
import {
  type CommitTypes,
  type Conventional,
  conventionalOf,
  readMessage,
  releaseAsIn,
} from '../commits/conventional.ts';
import { type Draft, draftsOf, isConventional, isHabit } from '../commits/drafts.ts';
import type { Group, Project } from '../decide/project.ts';
import { changelogsOf, placesOf } from '../discover/package.ts';
import { BumpError } from '../error.ts';
import { pathFrom } from '../text/paths.ts';

/** What a group's commits since its last release say. */

/** Where git cannot show them, that is an error. */
export function requireChanges({ changes, history }: Group, { repository }: Project): Change[] {
  for (const fault of [repository, history.changes]) if (fault instanceof BumpError) throw fault;
  return changes;
}

const allOf = ({ history }: Group): Change[] => (history.changes instanceof BumpError ? [] : history.changes);

export const commitTypesOf = ({ packages }: Group, { settings }: Project): CommitTypes => ({
  ...settings.commitTypes,
  ...packages[0].settings.commitTypes,
});

export const conventionalIn = (group: Group, project: Project): Conventional[] =>
  conventionalOf(group.changes, allOf(group), commitTypesOf(group, project));

export const releaseAsOf = (group: Group): string | undefined => releaseAsIn(group.changes, allOf(group));

/** The ids of the commits that moved the version, and changed no file but those that hold it. */
function movesIn(group: Group, root: string): Set<string> {
  const own = new Set([...placesOf(group), ...changelogsOf(group)].map(({ file }) => pathFrom(root, file.realPath)));
  const ids = new Set(group.history.moves.map(({ id }) => id));
  const moves = group.changes.filter(({ id, paths }) => ids.has(id) && paths.every((path) => own.has(path)));
  return new Set(moves.map(({ id }) => id));
}

/** What is made of some commits, and the titles of the ordinary ones that are left out beside conventional ones. */
export interface Drafted {
  commits: Described[];
  leftOut: string[];
}

/** The Conventional Commits among a package's `changes` or, in a project that writes none, drafts. */
export function draftFrom(
  changes: readonly Change[],
  all: readonly Change[],
  moves: ReadonlySet<string>,
  types: CommitTypes,
): Drafted {
  const drafts = draftsOf(changes, all, moves);
  if (isHabit(drafts, types)) {
    const ordinary = drafts.filter(
      (draft) => !isConventional(draft, types) && conventionalOf(draft.commits, all, types).length === 0,
    );
    return { commits: conventionalOf(changes, all, types), leftOut: ordinary.map(({ title }) => title) };
  }
  return { commits: describeEach(drafts, types), leftOut: [] };
}

/** Takes every draft, as a Conventional Commit if it is one. */
export function describeEach(drafts: readonly Draft[], types: CommitTypes): Described[] {
  return drafts.flatMap((draft): Described[] =>
    isConventional(draft, types)
      ? readMessage(draft.title, types).map((it) => ({ ...it, number: draft.number }))
      : [{ description: draft.title, number: draft.number }],
  );
}

export const NEEDS_GIT = '--from-commits needs a git repository. Run `git init`, or leave the option out.';

/** What `--from-commits` makes entries of. */
export function describedIn(group: Group, project: Project): Drafted {
  const changes = requireChanges(group, project);
  if (typeof project.repository !== 'string') throw new BumpError('git', NEEDS_GIT);
  return draftFrom(changes, allOf(group), movesIn(group, project.repository), commitTypesOf(group, project));
}
