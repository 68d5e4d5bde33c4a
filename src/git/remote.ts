import { BumpError } from '../error.ts';
import { applyEdits, replace, spanOf } from '../text/edits.ts';
import { shellWord } from '../text/shell.ts';
import { run } from './process.ts';
import { ask, currentBranch, type GitOptions, git, isAncestor, tryGit } from './run.ts';

/** Where a release is pushed. */
export interface PushTarget {
  remote: string;
  branch: string;
  /** The ref on the remote, where git's configuration gives it another name than the branch's. */
  ref?: string;
  /** Whether the push makes it the branch's upstream. */
  setsUpstream?: boolean;
  /** The commit that the push replaces on the remote, if the branch is still at it. */
  lease?: string;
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

/** Where `git push` would send the current branch, or with no upstream, its own name. A `fresh` one goes beside it. */
export async function pushTarget(root: string, chosen: string | undefined, fresh?: string): Promise<PushTarget> {
  const branch = (await currentBranch(root))?.replace(/^refs\/heads\//, '') ?? fresh;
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
  if (fresh !== undefined) return { remote, branch: fresh, setsUpstream: true };
  const ref = await destinationOf(root, remote, branch);
  return { remote, branch, ...(ref && ref !== `refs/heads/${branch}` && { ref }) };
}

/** The branches and tags where a push to this remote goes, or `undefined` if it cannot be reached. */
export async function refsOn(root: string, remote: string): Promise<Map<string, string> | undefined> {
  const [fetched, pushed = remote] = await Promise.all(
    [[], ['--push']].map((flags) => ask(root, ['remote', 'get-url', ...flags, '--', remote])),
  );
  const listing = await ask(root, ['ls-remote', '--heads', '--tags', '--', fetched === pushed ? remote : pushed]);
  const rows = listing?.split('\n').filter(Boolean);
  return rows && new Map(rows.map((line) => line.split('\t').reverse() as [string, string]));
}

/** Refuses a push that the remote is sure to reject.  `refs` are those that it has. */
export async function checkRemote(
  root: string,
  target: PushTarget,
  tags: readonly string[],
  refs: ReadonlyMap<string, string>,
): Promise<void> {
  const { remote, branch, ref = `refs/heads/${branch}` } = target;

  const taken = tags.find((name) => refs.has(`refs/tags/${name}`));
  if (taken !== undefined) {
    const message = `${remote} already has the tag ${taken}. See it with \`git fetch --tags\`, and choose another version.`;
    throw new BumpError('exists', message);
  }
  const theirs = refs.get(ref);
  if (theirs !== undefined && target.setsUpstream)
    throw new BumpError('exists', `${remote} already has the branch ${branch}. Choose another name with --branch.`);
  if (theirs !== undefined && !(await isAncestor(root, theirs, 'HEAD')))
    throw new BumpError('git', `${branch} is behind ${remote}, so the push would be rejected. Run \`git pull\` first.`);
}

/** The commands that push the branch and the tags: one, or for a server with no atomic pushes, the branch first. */
function pushCommands(
  { remote, branch, ref, setsUpstream, lease }: PushTarget,
  tags: readonly string[],
  isAtomic: boolean,
) {
  const own = `refs/heads/${branch}${ref ? `:${ref}` : ''}`;
  const refs = tags.map((name) => `refs/tags/${name}`);
  const command = (flags: string[], list: string[]) => ['push', ...flags, '--no-follow-tags', '--', remote, ...list];
  const flags = [
    ...(setsUpstream ? ['--set-upstream'] : []),
    ...(lease ? [`--force-with-lease=refs/heads/${branch}:${lease}`] : []),
  ];
  if (refs.length === 0) return [command(flags, [own])];
  return isAtomic ? [command([...flags, '--atomic'], [own, ...refs])] : [command(flags, [own]), command([], refs)];
}

/** The push as a line that the user may copy. */
export function pushLine(target: PushTarget, tags: readonly string[], left = pushCommands(target, tags, true)): string {
  // After a rebase the tag would be left on a commit that is no longer on the branch.
  const guard = tags
    .slice(0, 1)
    .map((name) => ['merge-base', '--is-ancestor', `refs/tags/${name}`, `refs/heads/${target.branch}`]);
  return [...guard, ...left].map((args) => `git ${args.map(shellWord).join(' ')}`).join(' && ');
}

// Rows of `git push --porcelain`: a flag, `from:to` and a summary, with tabs between.
const SENT_REF = /^[ +*=]\t/m;
const REJECTED_REF = /^!\t[^:\t]*:(\S+)\t(.*)/gm;
const NOTHING_SENT = "git sent nothing to the remote. Look at git's setting push.recurseSubmodules.";

/** Pushes the branch and the tags, all or none where the server can do that. */
export async function push(
  root: string,
  target: PushTarget,
  tags: readonly string[],
  options: GitOptions,
  skipsHooks = false,
) {
  const send = async (left: string[][]): Promise<{ left: string[][]; stderr: string } | undefined> => {
    if (!left[0]) return undefined;
    const args = left[0].toSpliced(1, 0, '--porcelain', ...(skipsHooks ? ['--no-verify'] : []));
    const { ok, stdout, stderr } = await tryGit(root, args, { ...options, env: { ...options.env, LANGUAGE: 'en' } });
    // Under `push.recurseSubmodules=only`, git succeeds and sends none of the refs.
    if (ok) return SENT_REF.test(stdout) ? send(left.slice(1)) : { left, stderr: NOTHING_SENT };
    const rejections = Array.from(stdout.matchAll(REJECTED_REF), ([, ref, why]) => `${ref}: ${why}\n`);
    return { left, stderr: rejections.join('') + stderr };
  };
  const first = await send(pushCommands(target, tags, true));
  const failure = first?.stderr.includes('does not support --atomic')
    ? await send(pushCommands(target, tags, false))
    : first;
  if (!failure) return;

  const kept = tags.length > 0 ? `The commit and the tag ${tags.join(', ')} are` : 'The commit is';
  const advice = /fetch first|non-fast-forward/.test(failure.stderr)
    ? ` The remote has moved on: run \`git pull --no-rebase\`${tags.length > 0 ? ', as a rebase would strand the tag' : ''}.`
    : '';
  const said = failure.stderr.replace(/^hint:.*\n/gm, '').trimEnd();
  const ways = `\`bump undo\` takes the release back. To try again: ${pushLine(target, tags, failure.left)}`;
  throw new BumpError('push-failed', `git push failed:\n${said}\n${kept} kept.${advice} ${ways}`);
}

const SSH_HOST = /^(?:ssh:\/\/(?:[^/]*@)?|(?!\w+:\/\/)(?:[^@/]+@)?)(?<host>\w[\w.-]+)[:/]/d;

/** An address with the host that its SSH alias stands for. There is none where that cannot be told. */
export async function withRealHost(address: string, cwd: string): Promise<string | undefined> {
  const match = SSH_HOST.exec(address);
  if (!match) return address;
  const alias = match.groups?.host ?? '';
  const settings = await run('ssh', ['-G', alias], { cwd }).catch(() => undefined);
  const host = /^hostname (\S+)/m.exec(settings?.stdout ?? '')?.[1] ?? alias;
  // `ssh.example.org` is only another door to `example.org`.
  const real = host.endsWith(`.${alias}`) ? alias : host;
  return real.includes('.') ? applyEdits(address, [replace(spanOf(match, 'host'), real)]) : undefined;
}
