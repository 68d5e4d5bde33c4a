import { readFile } from 'node:fs/promises';
import { describe, expect, test } from 'vitest';
import { commit, HUB, hook, repository, stateOf } from '../support/project.ts';

const FILES = { VERSION: '2.4.0\n', wick: 'a\n' };
const CLASH =
  'git switch -qc side; echo b >wick; git commit -qam b; git switch -q main; echo c >wick; git commit -qam c';
const refsOfHub = 'git -C ../hub for-each-ref --format="%(refname:short) %(subject)"';

test.each([
  ['a merge', 'git merge side'],
  ['a rebase', 'git rebase side'],
  ['a cherry-pick', 'git cherry-pick side'],
  ['a revert', 'git revert -n HEAD'],
  ['a bisection', 'git bisect start'],
])('no commit is made in the middle of %s', (name, line) => {
  const it = repository(FILES);
  it.sh(`${CLASH}; ${line}`);
  const before = stateOf(it);
  expect(it.bump('-m', '--commit')).toMatchObject({ status: 1, stderr: expect.stringContaining(`middle of ${name}.`) });
  expect(stateOf(it)).toEqual(before);
});

describe('--push', () => {
  test.each([
    ['git commit -qm theirs --allow-empty; git push -q; git reset -q --hard HEAD~', 'main is behind origin'],
    ['git -C ../hub tag v2.5.0 main', 'origin already has the tag v2.5.0'],
  ])('asks the remote before the first write: %s', (line, message) => {
    const it = repository(FILES);
    it.sh(`${HUB}; ${line}`);
    const before = stateOf(it);
    expect(it.bump('-m', '--tag', '--push').stderr).toContain(message);
    expect(stateOf(it)).toEqual(before);
  });

  test.each([
    ['a server with no atomic pushes', 'git -C ../hub config receive.advertiseAtomic false', 'main release: 2.5.0\n'],
    ['an upstream of another name', 'git branch -m fix', 'fix release: 2.5.0\nmain start\n'],
    ['push.default=upstream', 'git branch -m fix; git config push.default upstream', 'main release: 2.5.0\n'],
    ['a refspec', 'git config remote.origin.push refs/heads/*:refs/heads/in/*', 'in/main release: 2.5.0\nmain start\n'],
  ])('goes where git would, with %s', (_, line, branches) => {
    const { stdout } = repository(FILES).sh(`${HUB}; ${line}; bump -m --tag --push >&2 && ${refsOfHub}`);
    expect(stdout).toBe(`${branches}v2.5.0 v2.5.0\n`);
  });

  test('takes the remote from --remote, and refuses one that is unknown', () => {
    const it = repository(FILES);
    it.sh(`${HUB}; git remote rename origin hub; git remote add origin ../nowhere; git branch --unset-upstream`);
    expect(it.bump('-m', '--push', '--remote', 'hob').stderr).toContain('no remote named hob');
    expect(it.sh(`bump -m --push --remote hub >&2 && ${refsOfHub}`).stdout).toBe('main release: 2.5.0\n');
  });

  test('gives a command that will not publish a tag that a rebase has stranded', () => {
    const it = repository(FILES);
    it.sh(
      `${HUB}; git commit-tree -p HEAD -m theirs HEAD^{tree} >../id; git push -q origin $(cat ../id):refs/heads/side`,
    );
    const { stderr } = it.bump('-m', '--tag', '--push', '--exec', 'git -C ../hub update-ref refs/heads/main side');
    const retry = /To try again: (.*)/.exec(stderr)?.[1];
    expect(stderr).toContain('git pull --no-rebase');
    expect(it.sh(`git pull -q --rebase; ${retry}; git -C ../hub tag`).stdout).toBe('');
  });
});

test('a rollback leaves alone a branch that a command switched to', () => {
  const it = repository(FILES);
  it.sh('git switch -qc side; git commit -qm side --allow-empty; git switch -q main');
  const before = stateOf(it);
  expect(it.bump('-m', '--tag', '--exec', 'git switch -q side; false').status).toBe(1);
  expect(stateOf(it)).toEqual(before);
});

test('after a hook has reformatted a file, the index matches the commit', () => {
  const it = repository(FILES);
  const line = `${hook('pre-commit', 'echo >>VERSION; git add VERSION')}; bump -m --commit && git status --porcelain`;
  expect(it.sh(line).stdout).toBe('2.5.0\n');
});

test.each(['LITERAL', 'GLOB', 'ICASE'])('GIT_%s_PATHSPECS changes nothing', (kind) => {
  const line = `GIT_${kind}_PATHSPECS=1 bump -m --tag >&2; git show --name-only --format=`;
  expect(repository(FILES).sh(line).stdout).toBe('VERSION\n');
});

test('SIGTERM stops what a command has started', async () => {
  const it = repository(FILES);
  it.sh('mkfifo ../ready');
  const run = it.start(['-m', '--exec', '(sleep 60 & echo $! >../pid; echo >../ready; wait) & wait']);
  await readFile(`${it.home}/ready`);
  process.kill(run.pid, 'SIGTERM');
  expect((await run.done).signal).toBe('SIGTERM');
  expect(it.sh('cut -d" " -f3 /proc/$(cat ../pid)/stat').stdout).toMatch(/^Z?\s*$/);
  expect(it.files()).toEqual(FILES);
});

test.skipIf(process.platform !== 'linux')('a marker whose process id has been reused blocks no run', () => {
  const it = repository(FILES);
  it.sh(`bump -m --exec 'cp .git/.bump-* ..; false'`);
  const revive = `for it in ../.bump-*; do cp $it .git/$(basename $it | sed -E 's/-[0-9]+-([0-9]+x)/-${process.pid}-\\1/'); done`;
  expect(it.sh(`${revive}; ls -A .git | grep -c ^.bump; bump -m; ls -A .git | grep -c ^.bump`).stdout).toBe(
    '1\n2.5.0\n0\n',
  );
});

describe('--auto counts from the last release', () => {
  const shipped = () => commit(commit(repository({ VERSION: '2.3.0\n' }), 'feat!: an old break'), 'Ship', FILES);

  test.each([
    ['its tag', 'git tag v2.4.0'],
    ['the commit that set it, not the tag of another version', 'git tag v2.3.0 HEAD~2'],
    ['the commit that set it, if its tag is no ancestor', 'git tag v2.4.0 $(git commit-tree -m x HEAD^{tree})'],
  ])('by %s', (_, line) => {
    const it = shipped();
    it.sh(line);
    expect(commit(it, 'fix: a hum').bump('--auto').stdout).toBe('2.4.1\n');
  });

  test('which a version in development is not', () => {
    const it = commit(commit(shipped(), 'feat: a dimmer'), 'Open', { VERSION: '2.4.1-dev\n' });
    expect(it.bump('--auto').stdout).toBe('2.5.0\n');
  });

  test('and refuses if a shallow clone hides it', () => {
    const it = commit(commit(shipped(), 'feat: a dimmer'), 'fix: a hum');
    const { status, stderr } = it.sh('git clone -q --depth 1 file://$PWD ../thin && cd ../thin && bump --auto');
    expect([status, stderr]).toEqual([1, expect.stringContaining('git fetch --unshallow')]);
  });

  test.each([
    [['i18n!: drop Latin'], '3.0.0'],
    [['Merged PR 12: feat: a dimmer'], '2.5.0'],
    [['fix: a hum\n\nBREAKING-CHANGE: a new plug'], '3.0.0'],
    [['fix: a hum\n\nThe notes once said\nBREAKING CHANGE: in error.'], '2.4.1'],
    [['feat!: a new plug', 'fix: a hum', 'Revert "feat!: a new plug"'], '2.4.1'],
    [['feat: a dimmer', 'Revert "feat: a dimmer"', 'Revert "Revert "feat: a dimmer""'], '2.5.0'],
  ])('and reads %j', (messages, version) => {
    const it = shipped();
    for (const message of messages) commit(it, message);
    expect(it.bump('--auto').stdout).toBe(`${version}\n`);
  });
});

describe('a repository that has lost an old file', () => {
  test('releases, with a warning in plain words', () => {
    const it = commit(
      commit(repository({ VERSION: '2.2.0\n' }), 'Ship', { VERSION: '2.3.0\n' }, 'v2.3.0'),
      'Ship',
      FILES,
      'v2.4.0',
    );
    const { stdout, stderr } = it.sh(
      'id=$(git rev-parse v2.3.0:VERSION); rm -f .git/objects/$(echo $id | sed "s,..,&/,"); bump -m',
    );
    expect([stdout, stderr]).toEqual([
      '2.5.0\n',
      expect.stringMatching(/^warning: history cannot show.*git fsck.*\nVERSION/),
    ]);
  });
});

test('a changelog in conflict is not committed, though its markers are gone', () => {
  const it = repository({ ...FILES, 'NEWS.md': '## Next\n\n- A.\n\n## 2.4.0\n' });
  it.sh(
    "sed -i s/A/B/ NEWS.md; git stash -q; sed -i s/A/C/ NEWS.md; git commit -qam C; git stash pop; sed -i '/^[<=>]/d' NEWS.md",
  );
  expect(it.bump('-m', '--commit')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('NEWS.md: is in conflict'),
  });
});

test('a candidate for a version that a release branch has shipped gets a warning', () => {
  const it = commit(repository(FILES), 'Ship', {}, 'v2.4.0');
  it.sh('git switch -qc release-2.5; bump -m --tag; git switch -q main');
  expect(it.bump('-m', '-P', 'rc').stderr).toContain('warning: 2.5.0-rc.1 is a candidate for 2.5.0');
});

test('a changelog that cannot be edited does not hide one that can', () => {
  const it = repository({
    ...FILES,
    'CHANGELOG.md': 'It has moved to [here](CHANGELOG.rst).\n',
    'CHANGELOG.rst': 'Next\n----\n\n- A.\n\n2.4.0\n-----\n',
  });
  it.bump('-m');
  expect(it.read('CHANGELOG.rst')).toContain('2.5.0\n-----');
});

test('lines that only the index has are stashed before the commit replaces them', () => {
  const it = repository({ ...FILES, 'NEWS.md': '## Next\n\n- A.\n\n## 2.4.0\n' });
  const line =
    'sed -i s/A/B/ NEWS.md; git add NEWS.md; sed -i s/B/C/ NEWS.md; bump -m --commit >&2; git show stash^2:NEWS.md';
  expect(it.sh(line)).toMatchObject({
    stdout: expect.stringContaining('- B.'),
    stderr: expect.stringContaining('had staged lines'),
  });
});
