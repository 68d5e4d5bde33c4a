import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { RESERVED } from '../../src/cli/vocabulary.ts';
import { project, ROOT } from '../support/project.ts';

test.each([
  ['2.4.6-dev+9', '2.4.6'],
  ['2.4.6-dev+9 -M', '3.0.0-dev+9'],
  ['-m V2.4.6', 'V2.5.0'],
  ['2.4.6 -ppm -p', '2.5.1'],
  ['2.4.6+9 --nightly', '2.4.7-nightly'],
  ['2.4.6 --dev --minor', '2.5.0-dev'],
  ['2.4.6 --minor --dev', '2.5.1-dev'],
  ['2.4.6 --toString', '2.4.7-toString'],
  ['2.4.6 --label json', '2.4.7-json'],
  ['2.4.6 -mPrc', '2.5.0-rc.1'],
  ['2.4.6 -P rc -P rc', '2.4.7-rc.2'],
  ['2.5.0-SNAPSHOT -P ALPHA', '2.5.0-ALPHA.1'],
  ['2.5.0-rc.3 -p -P beta', '2.5.1-beta.1'],
  ['2.5.0-rc.3 --release -P rc', '2.5.1-rc.1'],
  ['2.4.6 --set v3.0.0 -P rc', '3.0.0-rc.1'],
  ['2.4.6-dev --build=ci.007', '2.4.6-dev+ci.007'],
  ['2.4.6 -p -n -q', '2.4.7'],
  ['compare v2.0.0-rc.10 2.0.0-rc.9', '1'],
])('bump %s → %s', (line, version) => {
  expect(project().bump(...line.split(' '))).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' });
});

test.each([
  ['2.4.6 --pacth', 2, 'Did you mean --patch? For a label, write --label pacth.'],
  ['2.4.6 --publsh', 2, 'close to the reserved --publish'],
  ['2.4.6 --no-tag', 2, 'no option "--no-tag"'],
  ['2.4.6 --dev=1', 2, 'no option'],
  ['2.4.6 --rc.01', 2, 'cannot be a label'],
  ['2.4.6 -dev', 2, 'two hyphens'],
  ['2.4.6 -P', 2, '--prerelease needs a value'],
  ['2.4.6 --set --tag', 2, '--set needs a value'],
  ['2.4.6 --minor=2', 2, 'takes no value'],
  ['2.4.6 --tag', 2, 'does not apply'],
  ['2.4.6 --auto', 2, 'needs a project'],
  ['2.4.6 VERSION', 2, '--set VERSION'],
  ['. --date 2031-02-30', 2, 'YYYY-MM-DD'],
  ['. --date-format %Y', 2, 'DD/MM/YYYY'],
  ['. --as yaml', 2, 'changelog, fennel, text'],
  ['. check', 2, './check'],
  ['notes -m', 2, 'takes no steps'],
  ['add fixed', 2, 'bump add <category> <text>'],
  ['completion tcsh', 2, 'bash, zsh or fish'],
  ['2.4 -p', 1, '"2.4" is not a SemVer version'],
  ['2.4.6-rc.2 -P beta', 1, 'would come before'],
  ['2.9007199254740991.0 -m', 1, 'limit of 9007199254740991'],
  [`2.4.6-${'a'.repeat(251)}`, 1, 'limit of 256 characters'],
  ['- -p', 1, '"" is not a SemVer version'],
])('bump %s exits with %i', (line, status, message) => {
  expect(project().bump(...line.split(' '))).toEqual({ status, stdout: '', stderr: expect.stringContaining(message) });
});

test('no reserved word is a label', () => {
  const { stdout } = project().sh(`for word in ${RESERVED.join(' ')}; do bump 1.0.0 --$word; echo $?; done`);
  expect(stdout).toBe('2\n'.repeat(RESERVED.length));
});

test('- reads the version from standard input', () => {
  expect(project().sh(`(sleep 0.2; printf ' v2.4.6\\r\\n') | bump - -m`).stdout).toBe('v2.5.0\n');
});

test('with no arguments and no terminal, it shows its usage and changes nothing', () => {
  const it = project({ VERSION: '1.0.0-dev\n' });
  expect(it.bump()).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining('Usage:') });
  expect(it.read('VERSION')).toBe('1.0.0-dev\n');
});

test('--version and the help of one command', () => {
  const it = project();
  expect(it.bump('-v').stdout).toBe(`${JSON.parse(readFileSync(`${ROOT}/package.json`, 'utf8')).version}\n`);
  expect(it.bump('add', '-h').stdout).toMatch(/^Usage: bump add \[category\] <text>[\s\S]*--file PATH/);
});

test('a closed pipe is no error', () => {
  const it = project({ 'CHANGELOG.md': `## 1.0.0\n\n${'- A line.\n'.repeat(50_000)}` });
  expect(it.sh('set -o pipefail; bump notes | head -n 1')).toEqual({ status: 0, stdout: '- A line.\n', stderr: '' });
});
