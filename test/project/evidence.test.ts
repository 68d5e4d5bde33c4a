import { expect, test } from 'vitest';
import { decide } from '../../src/decide/index.ts';
import { investigate } from '../../src/plan/open.ts';
import { commit, released, repository } from '../support/project.ts';

test('evidence survives JSON, and decides the same', async () => {
  const files = {
    'package.json': '{ "name": "lamp", "version": "§" }',
    'README.md': 'npm install lamp@§\n\nNew since 2.3.0.\n',
    'lamp-§-1.rockspec': 'version = "§-1"\n',
    'CHANGELOG.md': '## Unreleased\n\n## §\n',
  };
  const it = commit(released(files), 'feat: a dimmer', { 'lamp.js': '' });
  const [question, evidence, readFile] = await investigate({
    cwd: it.path,
    wantsChanges: true,
    commit: true,
    tag: true,
  });
  const revived = JSON.parse(JSON.stringify(evidence));
  const decided = (from) =>
    decide(question, from, readFile).groups.map(({ version, verdicts, changes, packages, history }) => ({
      version,
      changes,
      subjects: history.subjects,
      verdicts: verdicts.map(({ line, rule }) => [line.path, line.start, rule.name]),
      places: packages.flatMap(({ places }) => places.map(({ file, start, why }) => [file.path, start, why])),
    }));
  expect(revived).toEqual(evidence);
  expect(decided(revived)).toEqual(decided(evidence));
  expect(decided(revived)[0].verdicts).toContainEqual(['README.md', 17, expect.stringMatching(/follows|minor/)]);
});

test('--all --tag and its undo start git as often for 300 packages as for 3', () => {
  const startsFor = (count) => {
    const members = Array.from({ length: count }, (_, index) => [
      `kit/p${index}/package.json`,
      `{ "name": "p${index}", "version": "1.0.0" }`,
    ]);
    const it = repository({
      'package.json': '{ "private": true, "workspaces": ["kit/*"] }',
      ...Object.fromEntries(members),
    });
    const starts = (...args) => it.bump(...args, '--verbose').stderr.match(/^git /gm).length;
    it.bump('--all', '--tag');
    commit(it, 'fix: all', Object.fromEntries(members.map(([path]) => [`${path}.txt`, ''])));
    const released = starts('--all', '--auto', '--tag');
    expect(it.git('tag', '--points-at', 'HEAD').trim().split('\n')).toHaveLength(count);
    return [released, starts('undo')];
  };
  expect(startsFor(300)).toEqual(startsFor(3));
}, 120_000);
