import type { Described } from '../changelog/entries/commits.ts';
import { BumpError } from '../error.ts';
import { type Conventional, conventionalOf, readMessage } from '../git/conventional.ts';
import { draftsOf, isConventional, isHabit } from '../git/drafts.ts';
import type { Change } from '../git/since.ts';
import { memoize } from '../lists.ts';
import { changelogsOf, type Group, type Project, placesOf } from '../project/project.ts';
import { pathFrom } from '../text/paths.ts';

/** What a group's commits since its last release say. */

/** Where git cannot show them, that is an error. */
export function changesOf({ changes, past }: Group, { repository }: Project): Change[] {
  for (const fault of [repository, past.changes]) if (fault instanceof BumpError) throw fault;
  return changes;
}

const allOf = ({ past }: Group): Change[] => (past.changes instanceof BumpError ? [] : past.changes);

export const conventionalIn = memoize((group: Group): Conventional[] => conventionalOf(group.changes, allOf(group)));

/** The ids of the commits that moved the version, and changed no file but those that hold it. */
function movesIn(group: Group, root: string): Set<string> {
  const own = new Set([...placesOf(group), ...changelogsOf(group)].map(({ file }) => pathFrom(root, file.realPath)));
  const ids = new Set(group.past.moves.map(({ id }) => id));
  const moves = group.changes.filter(({ id, paths }) => ids.has(id) && paths.every((path) => own.has(path)));
  return new Set(moves.map(({ id }) => id));
}

/** What `--from-commits` makes entries of: the Conventional Commits or, in a project that writes none, drafts. */
export function describedIn(group: Group, project: Project): Described[] {
  const changes = changesOf(group, project);
  if (typeof project.repository !== 'string')
    throw new BumpError('git', '--from-commits needs a git repository. Run `git init`, or leave the option out.');
  const drafts = draftsOf(changes, allOf(group), movesIn(group, project.repository));
  if (isHabit(drafts)) return conventionalIn(group);
  return drafts.flatMap((draft): Described[] =>
    isConventional(draft)
      ? readMessage(draft.title).map((it) => ({ ...it, number: draft.number }))
      : [{ description: draft.title, number: draft.number }],
  );
}
