import { join } from 'node:path';
import type { Evidence, Uncommitted } from '../decide/evidence.ts';
import { learnsFromHistory, type Question, taggedSelections } from '../decide/history.ts';
import { lastTags } from '../decide/subjects.ts';
import { type Timeline, timelineOf } from '../decide/timeline.ts';
import { statOf } from '../disk/read.ts';
import type { Disk } from '../disk/tree.ts';
import { asRefusal, BumpError } from '../error.ts';
import { commitsBehind, uncommitted } from '../git/log.ts';
import { openRepository, type Repository } from '../git/repository.ts';
import { uncommittedPaths, untrackedPaths } from '../git/state.ts';
import { memoize, newestFirst, unique } from '../lists.ts';
import { gatherFiles, type Sources } from './files.ts';
import { gatherCommits, gatherDeclarationLog } from './log.ts';

/** Asks git for all that deciding may need, in a fixed number of commands. It may fetch too much, and judges nothing. */

export type OpenedRepository = Promise<Repository | BumpError | undefined>;

/** Opens the repository of a folder once, however often it is asked for. */
export const repositoryOpener = ({ repositoryOf }: Disk): ((folder: string) => OpenedRepository) =>
  memoize(async (folder: string) => {
    const root = repositoryOf(folder);
    return root === undefined && process.env.GIT_DIR === undefined
      ? undefined
      : openRepository(folder, root).catch(asRefusal);
  });

// Git gives no lines of a larger file.
const MAX_DIFF_BYTES = 2 * 1024 * 1024;

async function gatherUncommitted({ root, head }: Repository): Promise<Uncommitted> {
  const [tracked, untracked] = await Promise.all([uncommittedPaths(root), untrackedPaths(root)]);
  const small = [...tracked].filter((path) => (statOf(join(root, path))?.size ?? 0) <= MAX_DIFF_BYTES);
  const diffs = head === undefined || small.length === 0 ? [] : await uncommitted(root, small).catch(() => []);
  return { paths: [...tracked], diffs, untracked };
}

// A monorepo's oldest tags go by their own commits' subjects.
const MAX_TIPS = 100;
const DEPTH_BEHIND_TAG = 6;

async function gatherSubjects(timelines: readonly Timeline[], { root }: Repository): Promise<Evidence> {
  const tags = timelines.flatMap(({ tags }) => [true, false].flatMap((isFinal) => lastTags(tags, isFinal)));
  const tips = unique(tags.sort((a, b) => newestFirst(a.tag.day, b.tag.day)).map(({ tag }) => tag.commit)).slice(
    0,
    MAX_TIPS,
  );
  return tips.length === 0 ? {} : { behindTags: await commitsBehind(root, tips, DEPTH_BEHIND_TAG).catch(() => []) };
}

/** Where git lacks old files there is no evidence of them, and deciding warns of that gap. */
async function gatherReadableFiles(...inputs: Parameters<typeof gatherFiles>): Promise<Evidence> {
  const evidence = await gatherFiles(...inputs).catch(asRefusal);
  return evidence instanceof BumpError ? {} : evidence;
}

async function gatherHistory(question: Question, sources: Sources): Promise<Evidence> {
  const { repository } = sources;
  const learns = learnsFromHistory(question);
  const tagged = taggedSelections(question, repository);
  const logged = learns || question.request.wantsChanges ? await gatherDeclarationLog(tagged, repository.root) : {};
  const timelines = tagged.map((selection) => timelineOf(selection, logged.declarationLog, repository.root));
  const readsFiles = learns && !repository.isShallow;
  const files = readsFiles ? gatherReadableFiles(timelines, question, sources) : Promise.resolve({});
  const commits = gatherCommits(timelines, question, logged, repository, files);
  const { commit, wantsHabits } = question.request;
  const subjects = commit || wantsHabits ? gatherSubjects(timelines, repository) : {};
  return Object.assign(logged, ...(await Promise.all([files, commits, subjects])));
}

export async function gather(
  question: Question,
  opened: OpenedRepository,
  access: Omit<Sources, 'repository'>,
): Promise<Evidence> {
  const repository = await opened;
  if (!repository) return {};
  if (repository instanceof BumpError) return { failure: { code: repository.code, message: repository.message } };
  const [history, edits] = await Promise.all([
    repository.head === undefined ? {} : gatherHistory(question, { ...access, repository }),
    question.request.commit ? gatherUncommitted(repository) : undefined,
  ]);
  return { repository, ...history, ...(edits && { uncommitted: edits }) };
}
