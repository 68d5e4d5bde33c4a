import { expect, test } from 'vitest';
import { commit, LAMP, project, repository } from '../support/project.ts';

test.each([
  ['bump patch', '1.1.1\n'],
  ['bump 1.2.3 major', '2.0.0\n'],
  ['echo 7.0.0 >minor; bump minor -p', '7.0.1\n'],
  ['bump help | head -1 | cut -c1-11', 'Usage: bump\n'],
  ['bump help add | head -1', 'Usage: bump add [category] <text>\n'],
])('%s', (line, stdout) => {
  expect(project(LAMP).sh(line).stdout).toBe(stdout);
});

test.each([
  ['bump 1.3.0 --tag', 'use --set 1.3.0'],
  ['bump add "A hum." fixed', "bump add fixed 'A hum.'"],
])('%s shows the right line', (line, message) => {
  const it = repository(LAMP);
  expect(it.sh(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(it.files()).toEqual(LAMP);
});

test('a subfolder takes the project above it, with relative paths', () => {
  expect(repository({ VERSION: '2.4.0', 'a/b/c': '' }).sh('cd a/b && bump -p').stderr).toBe(
    'note: this folder is no project, so ../.. is taken.\n../../VERSION: 2.4.0 -> 2.4.1\n',
  );
});

test("another tool's option is a label with a warning, which --strict makes a refusal", () => {
  const it = project({ VERSION: '2.4.0' });
  expect(it.bump('--dry', '--strict').status).toBe(1);
  expect(it.bump('--dry')).toMatchObject({
    stdout: '2.4.1-dry\n',
    stderr: expect.stringMatching(/^warning: .*--dry-run/),
  });
  expect(it.bump('1.0.0', '--dry')).toEqual({ status: 0, stdout: '1.0.1-dry\n', stderr: '' });
});

test('--strict refuses before the first write', () => {
  const files = { VERSION: '2.4.0', 'CHANGELOG.md': '## 2.4.0\n' };
  const it = project(files);
  expect(JSON.parse(it.bump('-p', '--strict', '--json').stdout).error.code).toBe('strict');
  expect(it.files()).toEqual(files);
});

test('--verbose shows each git command', () => {
  expect(repository(LAMP).bump('-p', '--tag', '--verbose').stderr).toMatch(
    /^git commit .*\n[\s\S]*^git update-ref .*tagged/m,
  );
});

test("npm's version scripts are not run, and it says so unless --exec is given", () => {
  const it = project({ 'package.json': '{ "version": "2.4.0", "scripts": { "preversion": "touch ran" } }' });
  expect(it.bump('-p').stderr).toMatch(/preversion script is not run.*"hooks": "npm"/);
  expect(it.bump('-p', '--exec', 'true').stderr).not.toContain('preversion');
  expect(Object.keys(it.files())).toEqual(['package.json']);
});

test('control characters from a file or a commit never reach the terminal', () => {
  const it = commit(
    repository({ VERSION: '2.4.0', 'a\x1b[2J.cabal': 'version: 1.0.0\n' }),
    'fix: a \x1b[2J\x9b\u202e hum',
  );
  const { stderr } = it.bump('--auto');
  expect(stderr).toMatch(/hum[\s\S]*cabal|cabal[\s\S]*hum/);
  expect(stderr).toMatch(/^[ -~\n]*$/);
});
