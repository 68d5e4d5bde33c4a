import { BumpError } from '../error.ts';
import { shellWord } from '../text/shell.ts';
import { ask, currentBranch, git, isAncestor, tryGit } from './run.ts';

/** Where a release is pushed. */
export interface PushTarget {
  remote: string;
  branch: string;
  /** The ref on the remote, where git's configuration gives it another name than the branch's. */
  ref?: string;
}

const setting = (root: string, key: string) => ask(root, ['config', '--get', key]);

/** The remote that a push of this branch goes to. */
export async function remoteOf(root: string, branch: string | undefined): Promise<string | undefined> {
  const remotes = (await git(root, ['remote'])).split('\n').filter(Boolean);
  for (const key of branch ? [`branch.${branch}.pushRemote`, 'remote.pushDefault', `branch.${branch}.remote`] : []) {
    const remote = await setting(root, key);
    if (remote && remote !== '.') return remote;
  }
  return remotes.length === 1 ? remotes[0] : remotes.find((name) => name === 'origin');
}

/** Where a refspec such as `refs/heads/*:refs/for/*` sends a branch, if it names it. */
function destinationIn(refspec: string, branch: string): string | undefined {
  const [from = '', to] = refspec.replace(/^\+/, '').split(':');
  const [head = '', tail] = from.split('*');
  const ref = `refs/heads/${branch}`;
  const isMatch =
    tail === undefined ? [ref, branch, 'HEAD'].includes(from) : ref.startsWith(head) && ref.endsWith(tail);
  if (!to || !isMatch) return undefined;
  const filled = to.replace('*', () => ref.slice(head.length, ref.length - (tail?.length ?? 0)));
  return filled.startsWith('refs/') ? filled : `refs/heads/${filled}`;
}

async function destinationOf(root: string, remote: string, branch: string): Promise<string | undefined> {
  const refspecs = (await ask(root, ['config', '--get-all', `remote.${remote}.push`]))?.split('\n') ?? [];
  const mapped = refspecs.map((refspec) => destinationIn(refspec, branch)).find(Boolean);
  if (mapped || !/^(upstream|tracking)$/.test((await setting(root, 'push.default')) ?? '')) return mapped;
  const isUpstream = (await setting(root, `branch.${branch}.remote`)) === remote;
  return isUpstream ? setting(root, `branch.${branch}.merge`) : undefined;
}

/** Where `git push` would send the current branch, or with no upstream, its own name. */
export async function pushTarget(root: string, chosen: string | undefined): Promise<PushTarget> {
  const branch = (await currentBranch(root))?.replace(/^refs\/heads\//, '');
  if (branch === undefined) {
    const message = 'git is on no branch (a detached HEAD), so there is none to push. Run `git switch BRANCH` first.';
    throw new BumpError('git', message);
  }
  if (chosen !== undefined && (await ask(root, ['remote', 'get-url', '--', chosen])) === undefined)
    throw new BumpError(
      'git',
      `git has no remote named ${shellWord(chosen)}. See \`git remote\` for those that it has.`,
    );
  const remote = chosen ?? (await remoteOf(root, branch));
  if (remote === undefined)
    throw new BumpError('git', `git has no remote to push ${branch} to. Add one with \`git remote add origin URL\`.`);
  const ref = await destinationOf(root, remote, branch);
  return { remote, branch, ...(ref && ref !== `refs/heads/${branch}` && { ref }) };
}

/** Refuses a push that the remote is sure to reject. One that cannot be reached is left for the push to report. */
export async function checkRemote(root: string, target: PushTarget, tags: readonly string[]): Promise<void> {
  const { remote, branch, ref = `refs/heads/${branch}` } = target;
  const [fetched, pushed = remote] = await Promise.all(
    [[], ['--push']].map((flags) => ask(root, ['remote', 'get-url', ...flags, '--', remote])),
  );
  const address = fetched === pushed ? remote : pushed;
  const listing = (await ask(root, ['ls-remote', '--heads', '--tags', '--', address])) ?? '';
  const refs = new Map(listing.split('\n').map((line) => line.split('\t').reverse() as [string, string]));
  const taken = tags.find((name) => refs.has(`refs/tags/${name}`));
  if (taken !== undefined) {
    const message = `${remote} already has the tag ${taken}. See it with \`git fetch --tags\`, and choose another version.`;
    throw new BumpError('exists', message);
  }
  const theirs = refs.get(ref);
  if (theirs !== undefined && !(await isAncestor(root, theirs, 'HEAD')))
    throw new BumpError('git', `${branch} is behind ${remote}, so the push would be rejected. Run \`git pull\` first.`);
}

/** Pushes the branch and the tags, all or none. Where the server cannot do that, the branch goes first. */
export async function push(
  root: string,
  target: PushTarget,
  tags: readonly string[],
  signal?: AbortSignal,
): Promise<void> {
  const branch = `refs/heads/${target.branch}`;
  const [own, refs] = [target.ref ? `${branch}:${target.ref}` : branch, tags.map((name) => `refs/tags/${name}`)];
  const command = (...list: string[]): string[] => [
    'push',
    ...(list.length > 1 && list[0] === own ? ['--atomic'] : []),
    '--no-follow-tags',
    '--',
    target.remote,
    ...list,
  ];
  const send = (args: string[]) => tryGit(root, args, { signal, env: { LANGUAGE: 'en' } });
  let left = [command(own, ...refs)];
  let result = await send(command(own, ...refs));
  if (!result.ok && result.stderr.includes('does not support --atomic')) {
    left = [command(own), command(...refs)];
    for (const args of [...left]) {
      result = await send(args);
      if (!result.ok) break;
      left.shift();
    }
  }
  if (result.ok) return;

  // After a rebase the tag would be left on a commit that is no longer on the branch.
  const guard = refs.slice(0, 1).map((ref) => ['merge-base', '--is-ancestor', ref, branch]);
  const retry = [...guard, ...left].map((args) => `git ${args.map(shellWord).join(' ')}`).join(' && ');
  const kept = tags.length > 0 ? `The commit and the tag ${tags.join(', ')} are` : 'The commit is';
  const advice = /fetch first|non-fast-forward/.test(result.stderr)
    ? ` The remote has moved on: run \`git pull --no-rebase\`${tags.length > 0 ? ', as a rebase would strand the tag' : ''}.`
    : '';
  const said = result.stderr.replace(/^hint:.*\n/gm, '').trimEnd();
  throw new BumpError('push-failed', `git push failed:\n${said}\n${kept} kept.${advice} To try again: ${retry}`);
}
