import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { project, ROOT } from '../support/project.ts';

const FIXTURES = `${ROOT}/test/fixtures/changelogs`;

describe.each([
  ['LF', '\n'],
  ['CRLF', '\r\n'],
])('before and after, with %s', (_, eol) => {
  test.each(readdirSync(FIXTURES))('%s', (name) => {
    const read = (file: string): string => readFileSync(`${FIXTURES}/${name}/${file}`, 'utf8').replaceAll('\n', eol);
    const it = project({ 'CHANGELOG.md': read('before.md') });
    expect(it.bump(...read('command').trim().split(' ')).stderr).not.toMatch(/error/);
    expect(it.files()).toEqual({ 'CHANGELOG.md': read('after.md') });
  });
});

test.each([
  ['## Unreleased\n## 1.1.0\n## 1.0.0\n', '--set 1.0.0', 'CHANGELOG.md:3: 1.0.0 is already released'],
  ['## Unreleased\n## 1.1.0 and 1.0.5\n', '--set 1.0.5', 'CHANGELOG.md:2: 1.0.5 is already released'],
  ['## Unreleased\n## 1.1.0\n', '--dev', 'CHANGELOG.md:1: this section already holds what is in development'],
  ['## Unreleased\n- A.\n', '-m', '--set VERSION'],
  ['## Unreleased\n## 1.2\n## 1.1.0\n', '-p', 'CHANGELOG.md:2: "1.2" is not a SemVer version'],
  [
    '## Unreleased\n## 1.1.0\n## Unreleased\n',
    '-p',
    'CHANGELOG.md:3: a second pending section, after the one on line 1',
  ],
  ['## 1.0.0\n## 1.1.0\n## Unreleased\n', '-p', 'CHANGELOG.md:3: the pending section stands below a release'],
  ['## 1.0.0\n## 1.1.0\n## 1.2.0\n', '-p', 'the oldest release comes first'],
  ['## Unreleased\n### Added\n- None.\n## 1.1.0\n', '-p --require-notes', 'CHANGELOG.md:1: 1.1.1 has no entries'],
  ['# Changelog\n\n```\n', '--set 1.0.0', 'CHANGELOG.md:3: this code block or comment is never closed'],
  [
    '## Unreleased\n\n<!-- todo\n\n## 1.1.0\n',
    '--set 1.1.0',
    'CHANGELOG.md:3: this code block or comment is never closed',
  ],
])('%j with %s is refused and left as it was', (text, steps, message) => {
  const it = project({ 'CHANGELOG.md': text });
  expect(it.bump('CHANGELOG.md', ...steps.split(' '))).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
  expect(it.files()).toEqual({ 'CHANGELOG.md': text });
});

test('a release with no entries is a warning, even when quiet', () => {
  const it = project({ NEWS: '## 1.1.0\n' });
  expect(it.bump('NEWS', '-p', '-q')).toEqual({
    status: 0,
    stdout: '1.1.1\n',
    stderr: 'warning: NEWS: 1.1.1 has no entries.\n',
  });
});

test('the date and its zone are local, whatever SOURCE_DATE_EPOCH says', () => {
  const it = project({ 'a/CHANGES': '## 1.1.0 - 2024-03-22 +0900\n', 'b/CHANGES': '## 1.1.0 - 2024-03-22 JST\n' });
  const { stdout } = it.sh('export TZ=Asia/Tokyo; date +%F; SOURCE_DATE_EPOCH=315532800 bump a b -p >&2; date +%F');
  const [, day, rest] = /^## 1.1.1 - (\S+) (\S+)/.exec(it.read('a/CHANGES')) ?? [];
  expect(stdout.split('\n')).toContain(day);
  expect([rest, it.read('b/CHANGES').split('\n')[0]]).toEqual(['+0900', `## 1.1.1 - ${day} JST`]);
});

test.each([
  ['### Fixed\n- A.', '1.1.0', '1.1.1'],
  ['- A.', '1.1.0', '1.1.1'],
  ['### ✨ New features\n- A.\n### Removed\n- None.', '1.1.0', '1.2.0'],
  ['### Non-breaking changes\n- A.', '1.1.0', '1.1.1'],
  ['### Removed\n#### Cords\n- A.', '1.1.0', '2.0.0'],
  ['### Changed\n- **Breaking:** A.', '1.1.0', '2.0.0'],
  ['Deprecations:\n\n* A.', '1.1.0', '1.2.0'],
  ['### Removed\n- A.', '0.4.2', '0.5.0'],
])('--auto on %j after %s gives %s', (entries, last, expected) => {
  const it = project({ 'CHANGELOG.md': `## Unreleased\n${entries}\n## ${last}\n` });
  expect(it.bump('--auto')).toMatchObject({
    stdout: `${expected}\n`,
    stderr: expect.stringContaining('because the changelog has entries'),
  });
});
