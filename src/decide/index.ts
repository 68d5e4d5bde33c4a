import { changelogsOf, referencesOf, type Selection } from '../discover/package.ts';
import { BumpError, warning } from '../error.ts';
import { firstOfEach } from '../lists.ts';
import { pathFrom } from '../text/paths.ts';
import { withOwnCommits } from './commits.ts';
import { type Evidence, errorOf } from './evidence.ts';
import { decideGroup } from './group.ts';
import { allPackages, gapsIn, histories, type Question, type ReadFile } from './history.ts';
import { publicPackages } from './lead.ts';
import { severalVersions } from './members.ts';
import type { Group, Project } from './project.ts';

/** From packages and evidence to a project. Nothing in this folder reads a file or asks git. */

/** Refuses a group that has nothing to move, unless its tags can stand for its version. */
function requireSomethingToMove(
  group: Group,
  { discovery, request }: Question,
  repository: Project['repository'],
): void {
  const { members, notices, cwd } = discovery;
  if (group.version !== undefined || changelogsOf(group).length > 0) return;
  if (request.needsNoVersion || (request.isReadOnly && members.length > 0)) return;
  if (!group.isMember && publicPackages(members).length > 1) throw severalVersions(members);
  if (repository instanceof BumpError) throw repository;
  const [{ folder, isFound }] = group.packages;
  const getsFirstTag = request.setsVersion && repository === folder;
  if (isFound && (getsFirstTag || group.history.tags.shipped.length > 0)) return;
  const why = [...notices, ...group.remarks].map(({ message }) => `\n${message}`).join('');
  const message = `has no manifest with a version, no VERSION file, no changelog and no release tag. Name the files, or list them in .bump.json.${why}`;
  throw new BumpError('no-version', message, { file: pathFrom(cwd, folder) || '.' });
}

export function decide(question: Question, evidence: Evidence, readFile: ReadFile): Project {
  const { discovery, selections } = question;
  const { cwd, folder, settings, members, unnamed, bounds, roots, failures } = discovery;
  const packages = allPackages(discovery);
  const discovered = new Set([...packages.flatMap(({ places }) => places), ...referencesOf(packages)]);
  const decided = histories(question, evidence, readFile).map((history, index) =>
    decideGroup(selections[index] as Selection, history, question, discovered),
  );
  const groups = withOwnCommits(decided, members, evidence);
  const repository = evidence.failure ? errorOf(evidence.failure) : evidence.repository?.root;
  for (const group of groups) requireSomethingToMove(group, question, repository);

  const unreadHistory =
    evidence.failure && roots[0].isFound ? warning(`history is not read, as ${evidence.failure.message}`) : undefined;
  const unreadMembers = failures.map(({ error }) => warning(error.message));
  const notices = firstOfEach(
    [...discovery.notices, ...(unreadHistory ? [unreadHistory] : []), ...unreadMembers],
    ({ message }) => message,
  );
  return {
    cwd,
    folder,
    settings,
    members,
    unnamed,
    bounds,
    notices,
    groups,
    repository,
    head: evidence.repository,
    unreadHistory,
    gaps: gapsIn(question, evidence),
    evidence,
  };
}
