import { describe, expect, test } from 'vitest';
import { commit, hook, project, released, repository, stateOf } from '../support/project.ts';

const LINK = (number: number): string => `([#${number}](https://example.org/kit/lamp/pull/${number}))`;
const OLD = `## 2.4.0\n\n### Bug fixes\n\n* A hum. ${LINK(3)}\n\n### Features\n\n* A switch. ${LINK(2)}\n`;
const BASE = {
  '.bump.json': '{ "fragments": "news" }',
  'CHANGELOG.md': `## Unreleased\n\n### Features\n\n* A cord.\n\n${OLD}`,
};
const NEWS = {
  'news/57.feature.md': 'A shade.\n',
  'news/added/8.md': 'A dimmer,  \nat last.\n',
  'news/fixed-buzz.md': '- A buzz.\n',
  'news/20310901_kit.md': '<!-- Say what changed. -->\n### Security\n\n- A fuse.\n',
};
const KEPT = { 'news/README.md': 'One file a change.\n', 'news/.gitkeep': '', 'news/_template.md.j2': '' };
const NOTES = `### Bug fixes\n\n* A buzz.\n\n### Features\n\n* A cord.\n* A dimmer,\n  at last. ${LINK(8)}\n* A shade. ${LINK(57)}\n\n### Security\n\n* A fuse.\n`;

describe('fragments', () => {
  test("are pending entries, which a release folds in, in the file's manner, and deletes", () => {
    const it = repository({ ...BASE, ...NEWS, ...KEPT });
    expect(it.bump('notes', 'unreleased').stdout).toBe(NOTES);
    expect(it.sh('bump --auto --tag --strict; git status --porcelain').stdout).toBe('2.5.0\n');
    expect(it.files()).toEqual({ ...BASE, ...KEPT, 'CHANGELOG.md': `## Unreleased\n\n## 2.5.0\n\n${NOTES}\n${OLD}` });
  });

  test("are deleted by the dry run's patch too", () => {
    const [patched, real] = ['bump -m -n | git apply', 'bump -m'].map((line) => {
      const it = repository({ ...BASE, ...NEWS });
      expect(it.sh(line).status).toBe(0);
      return it.files();
    });
    expect(patched).toEqual(real);
  });

  test.each([hook('pre-commit', 'false'), 'git config gpg.program false; git config tag.gpgSign true'])(
    'come back on a failure: %s',
    (line) => {
      const it = repository({ ...BASE, ...NEWS });
      it.sh(`${line}; echo New. >news/9.fixed.md`);
      const before = stateOf(it);
      expect(it.bump('-m', '--tag').status).toBe(1);
      expect(stateOf(it)).toEqual(before);
    },
  );

  test.each([
    [{ 'news/57.feature.md': 'A.\n' }, /^news\/\+a-hum-\w{6}\.fixed\.md$/],
    [{ 'news/added-a.md': 'A.\n' }, /^news\/fixed-a-hum-\w{6}\.md$/],
    [{ 'news/added/a.md': 'A.\n' }, /^news\/fixed\/a-hum-\w{6}\.md$/],
  ])('bump add names one like %j, and never twice the same', (others, name) => {
    const it = project({ ...BASE, ...others });
    const { stdout } = it.sh('bump add fixed "A hum." && bump add fixed "A hum." && bump notes unreleased');
    expect(Object.keys(it.files()).filter((path) => name.test(path))).toHaveLength(2);
    expect(stdout).toContain('### Bug fixes\n\n* A hum.\n* A hum.\n');
  });

  test.each([
    ['echo A. >news/9.gizmo.md', 'news/9.gizmo.md: "gizmo" in its name is no category'],
    ['head -c 9 /dev/zero >news/9.fixed.md', 'news/9.fixed.md: is a binary file'],
    ['echo A. >../far.md; ln -s ../../far.md news/9.fixed.md', 'news/9.fixed.md: is a link'],
    ['mv news ..; ln -s ../news news', 'leads out of the project'],
    [`echo '{ "fragments": "../news" }' >.bump.json`, '.bump.json:1:'],
  ])('stop the release, and stay: %s', (line, message) => {
    const it = project({ ...BASE, ...NEWS });
    it.sh(line);
    const before = it.files();
    expect(it.bump('-m')).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
    expect(it.bump('check').status).toBe(1);
    expect(it.files()).toEqual(before);
  });

  test('that are not turned on are mentioned by a release with no entries', () => {
    const { stderr } = project({ 'CHANGELOG.md': OLD, 'changelog.d/9.fixed.md': 'A.\n' }).bump('-p');
    expect(stderr).toContain('put "fragments": "changelog.d" in .bump.json');
  });

  test('belong each to its own package', () => {
    const member = (name: string) => ({
      [`${name}/package.json`]: `{ "name": "${name}", "version": "2.4.0" }`,
      [`${name}/CHANGELOG.md`]: OLD,
    });
    const it = repository({
      '.bump.json': BASE['.bump.json'],
      'package.json': '{ "workspaces": ["*"] }',
      ...member('wick'),
      ...member('cord'),
    });
    const line =
      'bump add added "A braid." --package wick && bump --all --auto && bump notes --package wick && ls wick/news';
    expect(it.sh(line).stdout).toBe('wick 2.5.0\n### Features\n\n* A braid.\n');
  });

  test('leave a pointer to them, its rule and a link that was given up as they are', () => {
    const top = '## [Unreleased]\n\n_Changes are in fragments._\n\n---\n\n';
    const older = `${[6, 5, 4, 3, 2, 1].map((minor) => `## [2.${minor}.0]\n\n- A.\n\n`).join('')}[Unreleased]: https://example.org/a/b/compare/v2.1.0...HEAD\n`;
    const it = project({ ...BASE, 'CHANGELOG.md': top + older, 'news/b.md': 'B.\n' });
    it.bump('-m');
    expect(it.read('CHANGELOG.md')).toBe(`${top}## [2.7.0]\n\n- B.\n\n${older}`);
  });
});

describe('candidates', () => {
  const compare = (label: string, from: string, to: string): string =>
    `[${label}]: https://example.org/kit/lamp/compare/v${from}...v${to}\n`;
  const LAST = '## [2.4.0]\n\n- A switch.\n\n';
  const CHANGELOG = `## [2.5.0-rc.2]\n\n### Fixed\n\n- B.\n\n## [2.5.0-rc.1]\n\n### Added\n\n- A dimmer.\n\n### Fixed\n\n- A.\n\n${LAST}${compare('2.5.0-rc.2', '2.5.0-rc.1', '2.5.0-rc.2')}${compare('2.5.0-rc.1', '2.4.0', '2.5.0-rc.1')}`;
  const MERGED = '### Added\n\n- A dimmer.\n\n### Fixed\n\n- A.\n- B.\n';
  const candidate = () => released({ VERSION: '§', 'CHANGELOG.md': CHANGELOG }, ['2.5.0-rc.1', '2.5.0-rc.2']);

  test('give their notes to a final release that has none', () => {
    const it = candidate();
    expect(JSON.parse(it.bump('--tag', '--require-notes', '--json').stdout).notes).toBe(MERGED);
    expect(it.sh('bump notes; git tag -l --format="%(contents:body)" v2.5.0').stdout).toBe(`${MERGED}${MERGED}\n`);
    expect(it.read('CHANGELOG.md')).toContain('## [2.5.0-rc.1]');
  });

  test('are folded into it by --merge-prereleases', () => {
    const it = candidate();
    it.bump('--merge-prereleases');
    expect(it.read('CHANGELOG.md')).toBe(`## [2.5.0]\n\n${MERGED}\n${LAST}${compare('2.5.0', '2.4.0', '2.5.0')}`);
  });
});

test("--from-commits adds what no entry covers, in the entries' manner and as text", () => {
  const it = released({ VERSION: '§', 'CHANGELOG.md': BASE['CHANGELOG.md'].replace('A cord.', `A cord. ${LINK(5)}`) });
  for (const subject of [
    'feat: a cord',
    'feat: braid it (#5)',
    'chore: dust',
    'fix: no <b>*flicker*</b> (#6)',
    'feat(shade): a shade',
  ])
    commit(it, subject);
  expect(it.sh('bump --auto --from-commits; bump notes').stdout).toBe(
    `2.5.0\n### Bug fixes\n\n* No \\<b>\\*flicker\\*\\</b>. ${LINK(6)}\n\n### Features\n\n* A cord. ${LINK(5)}\n* A shade.\n`,
  );
});
