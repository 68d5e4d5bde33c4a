// The journals are those that 0.1.0 wrote for these runs. With fixed dates, git gives the same ids as it did then.
import { copyFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { project, ROOT, stateOf } from '../support/project.ts';

const FILES = {
  VERSION: '2.4.0\n',
  'CHANGELOG.md': '## Unreleased\n\n## 2.4.0\n\n- A spark.\n',
  'notes.txt': 'old\n',
  'built.txt': 'old\n',
};
const DATES = 'export GIT_AUTHOR_DATE=2031-03-02T12:00:00Z GIT_COMMITTER_DATE=2031-03-02T12:00:00Z';
const START = `git init -q; git symbolic-ref HEAD refs/heads/main; git config user.name T; git config user.email t@example.org
  git add -A; git commit -qm start; sed -i '1a\\\\n- A hum.' CHANGELOG.md; git add CHANGELOG.md; echo draft >notes.txt; echo half >built.txt`;

const RUNS = {
  release: ['bump-journal', "bump -m --tag --exec 'echo new >built.txt'"],
  branch: ['bump-journal', 'bump -m --branch next'],
  edit: ['bump-journal', 'bump -m'],
  killed: ['bump-journal.open', `sh -c 'exec bump -m --tag --exec "kill -9 $$"'`],
};

function afterRun(name: keyof typeof RUNS) {
  const [journal, line] = RUNS[name];
  const it = project(FILES);
  it.sh(`${DATES}; ${START}`);
  const before = stateOf(it);
  it.sh(`${DATES}; ${line}; rm .git/bump-journal*`);
  copyFileSync(`${ROOT}/test/fixtures/released/0.1.0/journals/${name}.jsonl`, `${it.path}/.git/${journal}`);
  expect(stateOf(it)).not.toEqual(before);
  return { it, before };
}

test.each(Object.keys(RUNS))('a journal of format 1 is undone: %s', (name) => {
  const { it, before } = afterRun(name);
  expect(it.bump('undo')).toMatchObject({ status: 0 });
  expect(stateOf(it)).toEqual(before);
});

test.each([
  ['release', 'echo later >built.txt', 'built.txt changed since'],
  ['branch', 'git update-ref refs/heads/main $(git commit-tree -p main -m later main^{tree})', 'main has moved on'],
  ['killed', 'git commit -qam later', 'HEAD has moved on'],
])('and claims no later work: %s, then %s', (name, line, words) => {
  const { it } = afterRun(name);
  it.sh(line);
  const before = stateOf(it);
  expect(it.bump('undo')).toMatchObject({ status: 1, stderr: expect.stringContaining(words) });
  expect(stateOf(it)).toEqual(before);
});

test('a killed run of format 1 still stops the next release', () => {
  expect(afterRun('killed').it.bump('-m').stderr).toContain('killed half way');
});
