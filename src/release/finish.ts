import { reasonOf } from '../disk/read.ts';
import { BumpError } from '../error.ts';
import { run } from '../git/process.ts';
import { commit, makeTag } from '../git/publish.ts';
import { push } from '../git/remote.ts';
import { findRoot, tryGit } from '../git/run.ts';
import { takeSnapshot } from '../git/snapshot.ts';
import type { Plan } from './plan.ts';

/** What follows the write: the user's command, the commit and the tag, with the means to take them back. */
export interface Finisher {
  /** Says whether a commit was made. `checkpoint` throws if the run has been aborted. */
  finish(checkpoint: () => Promise<void>): Promise<boolean>;
  /** Returns what to add to the error: nothing, unless the repository could not be restored. */
  undo(): Promise<string>;
  /** The one step that cannot be taken back. */
  push(): Promise<void>;
}

/** To be called before the first write, as it notes how the repository stands. */
export async function prepareFinish(
  { git, exec, cwd, version }: Plan,
  signal: AbortSignal | undefined,
): Promise<Finisher> {
  // `--exec` alone needs no repository, but in one its changes can be taken back.
  const root = git?.root ?? (await findRoot(cwd).catch(() => undefined));
  const snapshot = root === undefined ? undefined : await takeSnapshot(root);
  const tagged: string[] = [];
  return {
    async finish(checkpoint) {
      if (exec !== null) {
        const { ok, ending } = await run(exec, [], { cwd, signal, shell: true, env: { BUMP_VERSION: version } });
        if (!ok) throw new BumpError('exec-failed', `the --exec command failed (${ending}). Mend it and run again.`);
        await checkpoint();
      }
      if (!git) return false;
      if (exec !== null && !(await snapshot?.isOnItsBranch()))
        throw new BumpError('exec-failed', 'the --exec command switched to another branch. Switch before the release.');
      const committed = await commit(git, exec === null ? [] : ((await snapshot?.changed()) ?? []), signal);
      await checkpoint();
      // Not cut short, so that it is known whether the tag is ours to delete.
      for (const tag of git.tag ? [git.tag, ...(git.otherTags ?? [])] : []) {
        await makeTag(git, tag);
        tagged.push(tag.name);
      }
      await checkpoint();
      return committed;
    },
    async push() {
      if (git?.push) await push(git.root, git.push, tagged, signal);
    },
    async undo() {
      try {
        for (const name of tagged) await tryGit(root ?? cwd, ['update-ref', '-d', `refs/tags/${name}`]);
        await snapshot?.restore();
        return '';
      } catch (error) {
        return ` The repository could not be restored (${reasonOf(error).trim()}), so check \`git status\`.`;
      }
    },
  };
}
