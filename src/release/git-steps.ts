import type { FileChange } from '../disk/write.ts';
import { BumpError, type Notice, warning } from '../error.ts';
import { type GitPlan, type GitTag, prepareGit } from '../git/prepare.ts';
import { changedPaths, isOnBranch } from '../git/run.ts';
import { changelogsOf, type Project } from '../project/project.ts';
import type { TextFile } from '../text/file.ts';
import { pathFrom } from '../text/paths.ts';
import { fill } from '../text/template.ts';
import { isPrerelease } from '../version/parts.ts';
import { checkNothingPending, editedFor, questionFor } from './made.ts';
import { messageOf } from './message.ts';
import { type BumpOptions, optionsFor } from './options.ts';
import type { Release } from './release.ts';

/** Asks the user, and says whether the answer is yes. */
export type Confirm = (question: string) => Promise<boolean>;

/** The git steps of a plan, before and after its files are worked out. */
export interface GitSteps {
  notices: Notice[];
  /** Throws if a file has edits that the commit would take along. */
  checkClean(file: TextFile): void;
  plan(files: readonly FileChange[], tags: readonly GitTag[], notices: Notice[]): Promise<GitPlan>;
}

const FOR_RELEASES = /\d|release|hotfix|stable/i;

/** Warns of a final release on a side branch, unless its name or its last release shows that to be meant. */
async function branchWarnings(root: string, releases: readonly Release[], { head }: Project): Promise<Notice[]> {
  const final = releases.find(({ version }) => !isPrerelease(version));
  const { branch, defaultBranch } = head ?? {};
  if (!final || !branch || !defaultBranch || branch === defaultBranch || FOR_RELEASES.test(branch)) return [];
  const { all, shipped } = final.group.past.tags;
  const last = all.get(shipped[0] ?? '')?.commit;
  if (last !== undefined && !(await isOnBranch(root, last, defaultBranch))) return [];
  return [
    warning(
      `${final.version} is tagged on ${branch}, and not on ${defaultBranch}. If that is a slip, switch to ${defaultBranch} and release there.`,
    ),
  ];
}

export async function openGitSteps(
  root: string,
  releases: readonly Release[],
  project: Project,
  options: BumpOptions,
  confirm?: Confirm,
): Promise<GitSteps> {
  const made = releases.filter(({ isMade }) => isMade);
  for (const release of made) checkNothingPending(release);
  const dirty = new Set(await changedPaths(root));
  const edited = releases.some(({ isWritten, isMade }) => isWritten || isMade) ? await editedFor(releases, root) : [];
  for (const path of edited) dirty.delete(path);

  const askIfFollowed = async (release: Release, notices: Notice[]): Promise<void> => {
    const question = await questionFor(release, root);
    if (question === undefined) return;
    // With no changelog, nothing says that the release was finished then.
    if (changelogsOf(release.group).length === 0 || options.yes || options.dryRun)
      return void notices.push({ level: 'note', message: question });
    if (!(await confirm?.(question)))
      throw new BumpError('unconfirmed', `${question} To tag HEAD all the same, add --yes.`);
  };
  return {
    notices: options.tag ? await branchWarnings(root, releases, project) : [],
    checkClean({ path, realPath }) {
      const message =
        'has uncommitted edits, which the release would take along, so it is not changed. Commit or stash them first.';
      if (dirty.has(pathFrom(root, realPath))) throw new BumpError('git', message, { file: path });
    },
    async plan(changed, tags, notices) {
      const { sign = false, push = false, remote } = options;
      const [first] = releases;
      const [only] = releases.length === 1 ? releases : [];
      const plan = await prepareGit({
        root,
        changed,
        edited,
        message: messageOf(
          releases,
          (only ? optionsFor(only.group.packages[0], project, options) : { ...project.settings, ...options }).message,
        ),
        tags,
        sign,
        push,
        remote,
        branch:
          options.branch && fill(options.branch, { version: first?.version, name: first?.group.packages[0].name }),
      });
      for (const release of edited.length === 0 ? made : []) await askIfFollowed(release, notices);
      return plan;
    },
  };
}
