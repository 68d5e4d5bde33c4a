import { reasonOf } from '../disk/read.ts';
import { BumpError } from '../error.ts';
import { run } from '../git/process.ts';
import { commit, makeTag } from '../git/publish.ts';
import { findRoot, tryGit } from '../git/repository.ts';
import { takeSnapshot } from '../git/snapshot.ts';
import type { Plan } from './plan.ts';

/** What follows the write: the user's command, the commit and the tag, with the means to take them back. */
export interface Finisher {
  /** Says whether a commit was made. `checkpoint` throws if the run has been aborted. */
  finish(checkpoint: () => Promise<void>): Promise<boolean>;
  /** Returns what to add to the error: nothing, unless the repository could not be restored. */
  undo(): Promise<string>;
}

/** To be called before the first write, as it notes how the repository stands. */
export async function prepareFinish(
  { git, exec, cwd, version }: Plan,
  signal: AbortSignal | undefined,
): Promise<Finisher> {
  // `--exec` alone needs no repository, but in one its changes can be taken back.
  const root = git?.root ?? (await findRoot(cwd).catch(() => undefined));
  const snapshot = root === undefined ? undefined : await takeSnapshot(root);
  let tagged = false;
  return {
    async finish(checkpoint) {
      if (exec !== null) {
        const { ok, ending } = await run(exec, [], { cwd, signal, shell: true, env: { BUMP_VERSION: version } });
        if (!ok) throw new BumpError('exec-failed', `the --exec command failed (${ending}). Mend it and run again.`);
        await checkpoint();
      }
      if (!git) return false;
      const committed = await commit(git, exec === null ? [] : ((await snapshot?.changed()) ?? []), signal);
      await checkpoint();
      // Not cut short, so that it is known whether the tag is ours to delete.
      await makeTag(git);
      tagged = true;
      await checkpoint();
      return committed;
    },
    async undo() {
      try {
        if (tagged && git?.tag) await tryGit(git.root, ['update-ref', '-d', `refs/tags/${git.tag.name}`]);
        await snapshot?.restore();
        return '';
      } catch (error) {
        return ` The repository could not be restored (${reasonOf(error).trim()}), so check \`git status\`.`;
      }
    },
  };
}
