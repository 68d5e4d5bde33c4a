import { describe, expect, test } from 'vitest';
import { project, repository } from '../support/project.ts';

const R = 'https://example.org/kit/lamp';
const LOG = `## [Unreleased]

## [1.2.0] - 2024-05-01

- A dimmer [#4], not \`[#5]\`, by [Kit][kit].

[#4]: ${R}/pull/4

See [the guide](${R}).

## [1.1.0] - 2024-03-22

## [1.0.0] - 2024-01-15

- Light.

<!-- links -->
[Unreleased]: ${R}/compare/v1.2.0...HEAD
[1.2.0]: ${R}/compare/v1.1.0...v1.2.0
[1.1.0]: ${R}/compare/v1.0.0...v1.1.0
[1.0.0]: ${R}/releases/tag/v1.0.0
[#5]: ${R}/pull/5
[KIT]: https://example.org/kit
[the guide]: unused
`;

describe('notes', () => {
  test.each([
    [
      [],
      `- A dimmer [#4], not \`[#5]\`, by [Kit][kit].\n\nSee [the guide](${R}).\n\n[#4]: ${R}/pull/4\n[KIT]: https://example.org/kit\n`,
    ],
    [['v1.0.0'], '- Light.\n'],
    [['Unreleased'], ''],
  ])('%j', (args, notes) => {
    expect(project({ 'docs/log.txt.md': LOG }).bump('notes', ...args, '--file', 'docs/log.txt.md')).toEqual({
      status: 0,
      stdout: notes,
      stderr: '',
    });
  });

  test('of an unknown release name the known ones', () => {
    expect(project({ 'HISTORY.md': LOG }).bump('notes', '3.0.0').stderr).toContain(
      'Its latest are 1.2.0, 1.1.0, 1.0.0.',
    );
  });
});

describe('check', () => {
  test.each([
    ['## [1.1.0] - 2024-03-22', '## [1.2.0] - 2024-03-22', 'CHANGELOG.md:11: 1.2.0 already has a section, on line 3'],
    ['2024-03-22', '31 April 2024', 'CHANGELOG.md:11: there is no such date as 31 April 2024'],
    ['[1.0.0]:', '[1.0]:', 'CHANGELOG.md:13: [1.0.0] has no definition, though the other releases have one'],
    [
      'v1.2.0...HEAD',
      'v1.1.0...HEAD',
      'CHANGELOG.md:18: the pending link starts at v1.1.0, but the newest release is 1.2.0',
    ],
    ['v1.1.0...v1.2.0', 'v1.1.0...HEAD', 'CHANGELOG.md:19: the link of 1.2.0 ends at HEAD'],
    [
      'v1.1.0...v1.2.0',
      'v1.0.0...v1.2.0',
      'CHANGELOG.md:19: the link of 1.2.0 starts at v1.0.0, but the release before it is 1.1.0',
    ],
    [
      'v1.0.0...v1.1.0',
      'v1.2.0...v1.1.0',
      'CHANGELOG.md:20: the link of 1.1.0 starts at v1.2.0, which is not before it',
    ],
    [
      '## [1.1.0] - 2024-03-22',
      '## Unreleased',
      'CHANGELOG.md:11: a second pending section, after the one on line 1. Merge the two.',
    ],
  ])('finds %s turned into %s', (from, to, finding) => {
    expect(project({ 'CHANGELOG.md': LOG.replace(from, to) }).bump('check')).toEqual({
      status: 1,
      stdout: `${finding}\n`,
      stderr: '',
    });
  });

  test.each([
    ['1.2.0', ''],
    ['1.2.1-dev', ''],
    ['1.1.0', 'VERSION:1: says 1.1.0, but CHANGELOG.md:3 says 1.2.0\n'],
    ['1.3.0', 'VERSION:1: says 1.3.0, but CHANGELOG.md:3 says 1.2.0\n'],
  ])('on a version file at %s', (version, findings) => {
    expect(project({ 'CHANGELOG.md': LOG, VERSION: version }).bump('check').stdout).toBe(findings);
  });

  test('has no taste', () => {
    const text = '# news\n\n1.1 [YANKED]\n===\n* a\n+ b\n\n#### [0.9.0] (3 jan 2030)\n### Misc\n## [2.0.0]\n';
    expect(project({ 'CHANGELOG.md': text }).bump('check')).toEqual({ status: 0, stdout: '', stderr: '' });
  });
});

describe('add', () => {
  test.each([
    ['`--json` and [links](x) stay', '- `--json` and [links](x) stay'],
    ['--tag no longer fails', '- --tag no longer fails'],
    ['# One\n- two\n\n[1.2.0]: x\n<!--', '- \\# One\n  \\- two\n\n  \\[1.2.0]: x\n  \\<!--'],
    ['Run:\n```sh\n# as root\n```', '- Run:\n  ```sh\n  # as root\n  ```'],
  ])('%j', (text, item) => {
    const it = project({ 'CHANGELOG.md': LOG });
    expect(it.bump('add', 'Fixed', text)).toMatchObject({ status: 0, stdout: '' });
    expect(it.read('CHANGELOG.md')).toBe(LOG.replace('## [1.2.0]', () => `### Fixed\n\n${item}\n\n## [1.2.0]`));
  });

  test.each([
    ['fxied', 'A hum.', 'Did you mean fixed?'],
    ['9.0.0', 'A hum.', 'is not a category'],
    ['fixed', ' ', 'the entry is empty'],
  ])('refuses %j with %j', (category, text, message) => {
    const it = project({ 'CHANGELOG.md': LOG });
    expect(it.bump('add', category, text)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
    expect(it.read('CHANGELOG.md')).toBe(LOG);
  });

  test('refuses text that an 8-bit file cannot hold', () => {
    const it = project({ 'CHANGELOG.md': Buffer.from('## Unreleased\n\n- Caf\xe9 \x93x\x94\n', 'latin1') });
    expect(it.bump('add', 'added', '光').stderr).toContain('Save the file as UTF-8');
    expect(it.bump('notes', 'unreleased').stdout).toBe('- Café “x”\n');
  });
});

test('yank marks a release once', () => {
  const it = project({ 'CHANGELOG.md': LOG });
  expect([it.bump('yank', '1.1.0').status, it.bump('yank', '1.1.0').status]).toEqual([0, 0]);
  expect(it.read('CHANGELOG.md')).toBe(LOG.replace('2024-03-22', '2024-03-22 [YANKED]'));
});

describe('init', () => {
  test.each([
    ['git@example.org:kit/lamp.git', `${R}/compare/v0.1.0...HEAD`, `${R}/releases/tag/v0.1.0`],
    [
      'https://kit:secret@gitlab.example.org/a/b/c.git',
      'https://gitlab.example.org/a/b/c/-/compare/v0.1.0...HEAD',
      'https://gitlab.example.org/a/b/c/-/tags/v0.1.0',
    ],
    [
      'ssh://git@example.org:2222/~kit/lamp',
      'https://example.org/~kit/lamp',
      'https://example.org/~kit/lamp/refs/v0.1.0',
    ],
  ])('links to the remote %s', (remote, pending, release) => {
    const it = repository({ README: 'A lamp.\n' });
    expect(
      it.sh(
        `git remote add origin ${remote} && bump init && bump add added Light. && bump --set 0.1.0 --date 2031-09-05 && bump check`,
      ).status,
    ).toBe(0);
    expect(it.read('CHANGELOG.md').split('## [Unreleased]')[1]).toBe(
      `\n\n## [0.1.0] - 2031-09-05\n\n### Added\n\n- Light.\n\n[Unreleased]: ${pending}\n[0.1.0]: ${release}\n`,
    );
  });

  test('never overwrites or doubles a changelog', () => {
    const it = project({ 'Changes.md': LOG });
    expect(it.bump('init')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('Changes.md: is already there'),
    });
    expect(it.files()).toEqual({ 'Changes.md': LOG });
  });
});

test('the dry runs of init, add and yank are patches of the real runs', () => {
  const [dry, real] = [repository({ README: '' }), repository({ README: '' })];
  for (const line of ['init', 'add added Light.', '--set 1.0.0 --date 2031-09-05', 'yank 1.0.0']) {
    expect([dry.sh(`bump ${line} -n >../patch && git apply ../patch`).status, real.sh(`bump ${line}`).status]).toEqual([
      0, 0,
    ]);
    expect(dry.files()).toEqual(real.files());
  }
});
