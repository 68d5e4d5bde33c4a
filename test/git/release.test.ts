import { describe, expect, test } from 'vitest';
import { has, hook, needsGit, project, repository, stateOf } from '../support/project.ts';

const ENTRY = '### Added\n\n- A `$(touch ran)` "dimmer".\n';
const FILES = {
  VERSION: '2.4.0\n',
  'CHANGELOG.md': `## Unreleased\n\n${ENTRY}\n## 2.4.0\n`,
  built: 'old\n',
  staged: 'a\n',
  unstaged: 'a\n',
};
const WORK = 'echo b >staged; git add staged; echo c >staged; echo b >unstaged; echo b >untracked';
const REMOTE = 'git init -q --bare ../remote && git remote add origin ../remote && git push -q origin main';

test('--tag commits just the release, tags it with its notes, and leaves other work alone', () => {
  const it = repository(FILES);
  expect(it.sh(`${WORK}; bump -m --tag`).stderr).toBe(
    "note: staged, unstaged: has edits that are not in the release's commit or tag.\nVERSION: 2.4.0 -> 2.5.0\nCHANGELOG.md: 2.4.0 -> 2.5.0\ncommitted: release: 2.5.0\ntagged: v2.5.0\n",
  );
  expect(it.sh('git show --name-only --format=%s; git status --porcelain').stdout).toBe(
    'release: 2.5.0\n\nCHANGELOG.md\nVERSION\nMM staged\n M unstaged\n?? untracked\n',
  );
  expect(it.sh('git tag -l --format="%(contents)"').stdout).toBe(`v2.5.0\n\n${ENTRY}\n`);
});

test.each(['"# {version} $(touch ran)"', "'{version}'", '--amend {version}', '007'])(
  'the message %s stays text',
  (message) => {
    const it = repository(FILES);
    it.bump('-m', '--commit', `--message=${message}`);
    expect(it.sh('git log -1 --format=%s; git status --porcelain').stdout).toBe(
      `${message.replace('{version}', '2.5.0')}\n`,
    );
  },
);

test('--exec sees the new version, and the tracked files that it changes are committed', () => {
  const it = repository(FILES);
  const { stdout } = it.sh(
    `${WORK}; bump -m --commit --exec 'echo $BUMP_VERSION | tee built new; git status --porcelain >../seen'`,
  );
  expect(stdout).toBe('2.5.0\n');
  expect(it.sh('git show --name-only --format=; git show HEAD:built; grep -c bump ../seen').stdout).toBe(
    'CHANGELOG.md\nVERSION\nbuilt\n2.5.0\n0\n',
  );
});

test('a new changelog, an ignored lock file and an odd name, in a worktree with no earlier tag', () => {
  const it = repository({ 'p[1]/package.json': '{"version":"2.4.0"}', '.gitignore': 'package-lock.json' });
  const { status, stdout } = it.sh(
    `git worktree add -q ../tree && cd '../tree/p[1]' && cp package.json package-lock.json && bump init && bump -m --tag && git show --name-only --format= && git describe`,
  );
  expect([status, stdout]).toEqual([0, '2.5.0\np[1]/CHANGELOG.md\np[1]/package.json\nv2.5.0\n']);
});

test('with nothing to change, --tag tags the commit that is there', () => {
  expect(repository({ VERSION: '2.4.0' }).sh('bump --tag && git describe && git rev-list --count HEAD').stdout).toBe(
    '2.4.0\nv2.4.0\n1\n',
  );
});

test.each([
  [
    'the links, where they are newer than the tags',
    'git tag v2.3.0; echo "[2.4.0]: https://example.org/a/b/releases/tag/%40kit/a%402.4.0" >>CHANGELOG.md',
    '.',
    '@kit/a@2.5.0',
  ],
  ['the only kind of tag', 'git tag release-2.3.0', '.', 'release-2.5.0'],
  ["the current version's tag", 'git tag v1.0.0; git tag 2.4.0', '.', '2.5.0'],
  ["the package's own tags", 'git tag b-v2.4.0; git tag v2.4.0; git tag a/v2.4.0', 'a', 'a/v2.5.0'],
  ["never another package's", 'git tag b-v2.4.0', 'a', 'v2.5.0'],
  ['.bump.json', `echo '{"tagName":"a@{version}"}' >a/.bump.json`, 'a', 'a@2.5.0'],
])('the tag is named after %s', (_, setup, target, tag) => {
  const it = repository({ ...FILES, 'a/VERSION': '2.4.0' });
  expect(it.sh(`${setup}; bump ${target} -m --tag >&2 && git describe`).stdout).toBe(`${tag}\n`);
});

describe('a failure leaves files, index and refs as they were', () => {
  const meddle = 'echo x >built; echo x >unstaged; rm staged; git add built';
  test.each([
    ['an existing tag', 'git tag v2.5.0', [], 'the tag v2.5.0 already exists'],
    ['a bad tag name', '', ['--tag-name', 'a b{version}'], 'does not allow a tag named'],
    ['no identity', 'git config --unset user.email; git config user.useConfigOnly true', [], 'git config user.email'],
    ['an edited version file', 'echo >>VERSION', [], 'VERSION: has uncommitted edits'],
    ['no branch', `${REMOTE}; git checkout -q --detach`, ['--push'], 'detached HEAD'],
    ['no remote', '', ['--push'], 'no remote'],
    ['a file outside the repository', 'echo 2.4.0 >../VERSION', ['.', '../VERSION'], 'outside the git repository'],
    [
      'a hook that edits and refuses',
      hook('pre-commit', `${meddle}; echo not today; exit 1`),
      [],
      'not today\nEverything is as it was.',
    ],
    ['--exec that edits and fails', '', ['--exec', `${meddle}; git commit -qm mine; exit 3`], 'exit status 3'],
    [
      'a tag that cannot be made',
      'git config tag.gpgSign true; git config gpg.program false',
      ['--exec', 'echo x >built'],
      'git tag failed',
    ],
    ['a signature that fails', 'git config gpg.program false', ['--sign'], 'git commit failed'],
  ])('%s', (_, setup, args, message) => {
    const it = repository(FILES);
    it.sh(`${WORK}; echo '- More.' >>CHANGELOG.md; ${setup}`);
    const before = stateOf(it);
    expect(it.bump('-m', '--tag', ...args)).toEqual({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
    expect(stateOf(it)).toEqual(before);
  });

  test.each(['SIGINT', 'SIGTERM'])('%s while a command runs', async (signal) => {
    const it = repository(FILES);
    const before = stateOf(it);
    const { done } = it.start(['-m', '--tag', '--exec', `echo x >built; kill -${signal.slice(3)} $PPID; sleep 600`]);
    expect(await done).toMatchObject({ signal, stdout: '' });
    expect(stateOf(it)).toEqual(before);
  });

  test('a first commit that cannot be tagged', () => {
    const it = project(FILES);
    it.sh(
      `git init -q; git config user.name T; git config user.email t@example.org; ${hook('post-commit', 'git tag v2.5.0/x; exit 0')}`,
    );
    expect(it.sh('bump -m --tag; git rev-parse -q --verify HEAD; git ls-files').stdout).toBe('');
    expect(it.files()).toEqual(FILES);
  });
});

test('a dry run makes the checks and changes nothing', () => {
  const it = repository(FILES);
  const before = stateOf(it);
  expect(it.bump('-m', '--tag', '-n', '--exec', 'touch ran').stderr).toBe(
    'note: a real run would also run the command, commit "release: 2.5.0" and tag v2.5.0.\n',
  );
  expect(stateOf(it)).toEqual(before);
  expect(it.sh('git tag v2.5.0; bump -m --tag -n').status).toBe(1);
});

test('a push that fails sends nothing, keeps the release, and gives a command that works', () => {
  const it = repository(FILES);
  it.sh(
    `${REMOTE}; printf '#!/bin/sh\\ntest $1 != refs/heads/main' >../remote/hooks/update; chmod +x ../remote/hooks/update`,
  );
  const { status, stderr } = it.bump('--auto', '--tag', '--push');
  expect([status, it.sh('git describe; git -C ../remote tag').stdout]).toEqual([1, 'v2.5.0\n']);
  const retry = /To try again: (.*)/.exec(stderr)?.[1];
  expect(it.sh(`rm ../remote/hooks/update; ${retry} && git -C ../remote describe main`).stdout).toBe('v2.5.0\n');
});

test.skipIf(!has('ssh-keygen'))('--sign signs the commit and the tag', () => {
  needsGit(34, 'signing with ssh');
  const it = repository(FILES);
  const key = `ssh-keygen -qt ed25519 -N '' -f ~/key && echo "test@example.org $(cat ~/key.pub)" >~/signers`;
  const config =
    'git config gpg.format ssh && git config user.signingKey ~/key && git config gpg.ssh.allowedSignersFile ~/signers';
  expect(
    it.sh(`${key} && ${config} && bump -m --tag --sign && git verify-tag v2.5.0 && git verify-commit HEAD`).status,
  ).toBe(0);
});

test.skipIf(process.getuid?.() !== 0)("git's distrust of another user's repository is explained", () => {
  needsGit(36, 'safe.directory');
  const { stderr } = repository(FILES).sh('chown -R 12345 . && bump -m --commit');
  expect(stderr).toMatch(/another user owns it[\s\S]*--user[\s\S]*safe\.directory/);
});

describe('--auto from commits', () => {
  const commit = (message: string, file = 'built'): string => `echo x >>${file}; git commit -qam $'${message}'`;
  test.each([
    [['fix: a', 'docs: b'], '2.4.1\n'],
    [['fix: a', 'feat(ui): b'], '2.5.0\n'],
    [['refactor!: a'], '3.0.0\n'],
    [['fix: a\\n\\nBREAKING CHANGE: b'], '3.0.0\n'],
    [['chore: a', 'Add a feat: b'], ''],
  ])('%j', (messages, version) => {
    const it = repository({ VERSION: '2.4.0', built: '', 'CHANGELOG.md': '## Unreleased\n## 2.4.0\n' });
    expect(
      it.sh(
        [commit('feat!: old'), 'git tag v2.4.0', ...messages.map((message) => commit(message)), 'bump --auto'].join(
          '; ',
        ),
      ).stdout,
    ).toBe(version);
  });

  test('a package counts only its own commits since its own tag', () => {
    const it = repository({ 'a/VERSION': '2.4.0', 'a/x': '', built: '' });
    const history = ['git tag a-v2.4.0', commit('fix: ours', 'a/x'), commit('feat!: theirs'), 'git tag b-v9.0.0'];
    expect(it.sh(`${history.join('; ')}; bump a --auto --tag-name 'a-v{version}'`).stdout).toBe('2.4.1\n');
  });

  test.each([
    ['2.4.1-dev', '', '2.5.0'],
    ['3.0.0-dev', '', '3.0.0'],
    ['2.5.0-rc.1', '-P rc', '2.5.0-rc.2'],
    ['2.4.1-rc.4', '-P rc', '2.5.0-rc.1'],
  ])('a feature after %s %s gives %s', (current, more, expected) => {
    expect(repository({ VERSION: current, built: '' }).sh(`${commit('feat: a')}; bump --auto ${more}`).stdout).toBe(
      `${expected}\n`,
    );
  });
});
