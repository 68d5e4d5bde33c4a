import { readFile } from 'node:fs/promises';
import { describe, expect, test } from 'vitest';
import { commit, HUB, hook, LAMP, needsPosix, type Project, project, repository, stateOf } from '../support/project.ts';

const FILES = { ...LAMP, 'notes.txt': 'old\n' };
const REJECTING = `printf '#!/bin/sh\\nexit 1\\n' >../hub/hooks/pre-receive; chmod +x ../hub/hooks/pre-receive`;
const KILL = "--exec 'kill -9 $(cat ../pid)'";
const killed = (options: string) => `sh -c 'echo $$ >../pid; exec bump "$@"' - ${options} ${KILL}`;

/** Runs a line that must be refused with these words, and change nothing. */
function expectRefusal(it: Project, line: string, words: string | RegExp) {
  const before = stateOf(it);
  expect(it.sh(line)).toMatchObject({ status: 1, stderr: expect.stringMatching(words) });
  expect(stateOf(it)).toEqual(before);
}

describe('a rollback', () => {
  test('keeps in the stash what was saved meanwhile, and says so', () => {
    needsPosix();
    const it = repository(FILES);
    const { stderr } = it.bump('-m', '--tag', '--exec', 'echo new >notes.txt; echo - More. >>CHANGELOG.md; false');
    expect(stderr).toMatch(/CHANGELOG\.md, notes\.txt changed during the run.*stash@\{0\}/);
    expect(it.files()).toEqual(FILES);
    expect(it.sh('git show stash:notes.txt; git show stash:CHANGELOG.md | tail -1').stdout).toBe('new\n- More.\n');
  });

  test('keeps a commit that was made meanwhile', () => {
    const it = repository(FILES);
    const before = stateOf(it);
    const { stderr } = it.bump('-m', '--tag', '--exec', 'git commit -qm theirs --allow-empty; false');
    const id = /The commit (\w+) was made/.exec(stderr)?.[1];
    expect(it.sh(`git merge-base --is-ancestor ${id} stash && git log -1 --format=%s ${id}`).stdout).toBe('theirs\n');
    expect(stateOf(it)).toEqual(before);
  });

  test('stashes nothing where nothing was saved', () => {
    expect(repository(FILES).sh('echo draft >notes.txt; bump -m --tag --exec false; git stash list').stdout).toBe('');
  });

  test('outside a repository keeps a copy', () => {
    const it = project({ VERSION: '2.4.0\n' });
    const { stderr } = it.sh("TMPDIR=$HOME bump -m --exec 'echo mine >>VERSION; false'");
    expect(it.sh(`cat VERSION ${/kept in (.*)\.$/m.exec(stderr)?.[1]}`).stdout).toBe('2.4.0\n2.5.0\nmine\n');
  });
});

test('a second run waits for the first, whose failure does not undo it', async () => {
  const it = repository({ 'a/VERSION': '1.0.0\n', 'b/VERSION': '2.0.0\n' });
  it.sh('mkfifo ../begun ../go');
  const first = it.start(['a', '-m', '--commit', '--exec', 'echo >../begun; cat ../go; false']);
  await readFile(`${it.home}/begun`);
  expect(it.bump('current', 'b').stdout).toBe('2.0.0\n');
  const second = it.start(['b', '-m', '--commit']);
  it.sh('echo >../go');
  expect([(await first.done).status, (await second.done).status]).toEqual([1, 0]);
  expect(it.sh('git show HEAD:a/VERSION HEAD:b/VERSION; git status --porcelain').stdout).toBe('1.0.0\n2.1.0\n');
});

describe('bump undo', () => {
  test.each([
    'bump -m',
    'bump -m --tag',
    'bump add fixed "A hum."',
    "bump -m --tag --exec 'echo built >notes.txt'",
    `${hook('pre-commit', 'echo >>lamp.fnl; git add lamp.fnl')}; bump -m --commit`,
    'git switch -q --detach; bump -m --tag; bump undo; git switch -q main; bump -m',
  ])('takes back: %s', (line) => {
    const it = repository(FILES);
    it.sh("sed -i 's/A dimmer/A slider/' CHANGELOG.md; echo idea >idea; git add -N idea");
    const before = stateOf(it);
    expect(it.sh(`${line} && bump undo --dry-run && bump undo`).status).toBe(0);
    expect(stateOf(it)).toEqual(before);
    expectRefusal(it, 'bump undo', 'no run to take back');
  });

  test('leaves what was done to other files since', () => {
    const line = 'bump -m --tag -q; echo later >notes.txt; git add notes.txt; bump undo -q; git status --porcelain';
    expect(repository(FILES).sh(line).stdout).toBe('1.2.0\nM  notes.txt\n');
  });

  test('in a copy of the repository leaves the original alone', () => {
    const line = 'bump -m -q; cp -a . ../copy; (cd ../copy; bump undo -q; bump current); bump current';
    expect(repository(FILES).sh(line).stdout).toBe('1.2.0\n1.1.0\n1.2.0\n');
  });

  test.each([
    ['git push -q', 'the commit was pushed'],
    ['git push -q origin v1.2.0', 'the tag v1.2.0 was pushed'],
    ['git commit -qm later --allow-empty', 'HEAD has moved on'],
    ['git tag -f v1.2.0 HEAD~', 'v1.2.0 was moved'],
    ['echo >>lamp.fnl', 'lamp.fnl changed since'],
  ])('is refused after %s', (line, words) => {
    const it = repository(FILES);
    it.sh(`${HUB}; bump -m --tag; ${line}`);
    expectRefusal(it, 'bump undo', words);
  });

  test('yields to a file of its name', () => {
    expect(repository({ undo: '2.4.0-dev\n' }).sh('bump undo; cat undo').stdout).toBe('2.4.0\n2.4.0\n');
  });
});

describe('the journal', () => {
  test('stops a release on top of a killed one, until that is finished by hand', () => {
    const it = repository(FILES);
    it.sh(killed('-m --tag'));
    expectRefusal(it, 'bump -m', 'killed half way.*bump undo');
    expect(commit(it, 'By hand', {}, 'v1.2.0').bump('-p').stdout).toBe('1.2.1\n');
  });

  test('of a killed run takes back no other file, and names those with edits', () => {
    const { stdout, stderr } = repository(FILES).sh(
      `${killed('-m --tag')}; echo later >notes.txt; bump undo; git status -s`,
    );
    expect([stdout, stderr]).toEqual([' M notes.txt\n', expect.stringMatching(/notes\.txt: has uncommitted edits/)]);
  });

  test('of a killed run does not take a commit with its subject for its own', () => {
    const it = repository(FILES);
    it.sh(`${hook('pre-commit', 'kill -9 $(cat ../pid); exit 1')}; sh -c 'echo $$ >../pid; exec bump -m --tag'`);
    it.sh("while [ -e .git/index.lock ]; do :; done; git commit -qnam 'release: 1.2.0'");
    expectRefusal(it, 'bump undo', 'HEAD has moved on');
  });

  test('holds nothing of other files, and git gets no copy of a large one', () => {
    const it = repository({ ...FILES, 'data.bin': '' });
    it.sh('echo secret >notes.txt; head -c 17000000 /dev/urandom >data.bin; bump -m --tag');
    expect(it.read('.git/bump-journal')).not.toMatch(/notes\.txt|data\.bin/);
    expect(Number(it.sh('du -sk .git | cut -f1').stdout)).toBeLessThan(2000);
  });

  test('or taken back by hand', () => {
    expect(repository(FILES).sh(`${killed('-m --tag')}; git checkout -q .; bump -m`).stdout).toBe('1.2.0\n');
  });

  test('stops a second release after a rejected push, until the push that it names is made', () => {
    const it = repository(FILES);
    it.sh(`${HUB}; ${REJECTING}; bump -m --tag --push; rm ../hub/hooks/pre-receive`);
    expectRefusal(it, 'bump -m --tag --push', 'bump undo.*git push');
    const line = /push it: (.*)/.exec(it.bump('-m', '--tag', '--push').stderr)?.[1];
    expect(it.sh(`${line} && bump -m --tag --push`).stdout).toBe('1.3.0\n');
  });

  test.each([
    ['{"format":1,"files":7}\\n', 'is damaged'],
    ['\\0\\0', 'is damaged'],
    ['{"format":2,"files":[],"acts":[{}]}\\n', 'is damaged'],
    ['{"format":3}\\n', 'a later version of bump'],
  ])('that holds %s stops undo, and no release', (text, words) => {
    const it = repository(FILES);
    it.sh(`printf '${text}' >.git/bump-journal.open`);
    expectRefusal(it, 'bump undo', words);
    expect(it.bump('-m')).toMatchObject({ status: 0, stderr: expect.stringContaining(words) });
    expect(it.bump('undo').status).toBe(0);
  });
});

test.each([
  ['a link', 'echo 1.1.0 >../far; ln -s ../far VERSION', '../far'],
  ['"include"', `echo 1.1.0 >../far; echo '{"include":["../far"]}' >.bump.json`, '../far'],
  ['"files"', `echo 1.1.0 >.git/far; echo '{"files":["lamp.fnl",".git/far"]}' >.bump.json`, '.git/far'],
])('%s leads no write out of the repository or into .git', (_, line, path) => {
  const it = repository(FILES);
  it.sh(line);
  expectRefusal(it, 'bump -m', /outside the repository|git's own folder/);
  expect(it.sh(`cat ${path}; bump ${path} -m`).stdout).toBe('1.1.0\n1.2.0\n');
});

test.skipIf(process.getuid?.() !== 0)("a run as root leaves the journal to the repository's owner", () => {
  const { stdout } = repository(FILES).sh('chown -R 12345 . && bump -m && stat -c %u .git/bump-journal');
  expect(stdout).toBe('1.2.0\n12345\n');
});
