import { expect, test } from 'vitest';
import { project, repository } from '../support/project.ts';

// Programs depend on these objects, so each is pinned whole.
const FILES = { VERSION: '1.1.0\n', 'CHANGELOG.md': '## Unreleased\n\n- A "dimmer".\n\n## 1.1.0\n\n- A switch.\n' };
const BUMP = {
  previous: '1.1.0',
  version: '1.2.0',
  prerelease: false,
  files: ['VERSION', 'CHANGELOG.md'],
  notes: '- A "dimmer".\n',
  tag: null,
  dryRun: false,
  released: true,
};
const withPackage = (result: Record<string, unknown>) => {
  const { previous, version, tag, notes } = result;
  return { ...result, packages: [{ name: 'lamp', folder: '.', previous, version, tag, notes }] };
};

test.each([
  ['-m', 0, withPackage(BUMP)],
  ['-m --tag -n', 0, withPackage({ ...BUMP, tag: 'v1.2.0', dryRun: true })],
  ['--dev --tag', 0, withPackage({ ...BUMP, version: '1.1.1-dev', prerelease: true, files: ['VERSION'], notes: null })],
  ['v1.1.0 -m', 0, { ...BUMP, files: [], notes: null, packages: [] }],
  ['current', 0, { version: '1.1.0', prerelease: false }],
  ['notes', 0, { version: '1.1.0', notes: '- A switch.\n' }],
  ['notes unreleased', 0, { version: null, notes: '- A "dimmer".\n' }],
  ['compare 1.0.0 2.0.0', 0, { result: -1 }],
  ['check', 0, { ok: true, faults: [] }],
  ['--mniro --minro', 2, { error: { code: 'usage', message: expect.stringContaining('--minor') } }],
  [
    '--set 1.1.0',
    1,
    {
      error: {
        code: 'already-released',
        message: expect.stringMatching(/^CHANGELOG.md:5: /),
        file: 'CHANGELOG.md',
        line: 5,
      },
    },
  ],
])('bump %s --json', (line, status, expected) => {
  const result = repository(FILES).bump(...line.split(' '), '--json');
  expect([result.status, JSON.parse(result.stdout)]).toEqual([status, expected]);
});

test('check lists its faults', () => {
  const { status, stdout } = project({ 'CHANGELOG.md': '## 1.0.0 - 2023-02-29\n' }).bump('check', '--json');
  const fault = {
    file: 'CHANGELOG.md',
    line: 1,
    rule: 'impossible-date',
    message: 'there is no such date as 2023-02-29',
  };
  expect([status, JSON.parse(stdout)]).toEqual([1, { ok: false, faults: [fault] }]);
});
