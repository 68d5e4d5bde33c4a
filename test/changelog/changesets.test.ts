import { describe, expect, test } from 'vitest';
import { readChangeset } from '../../src/ecosystems/changesets/format.ts';
import { project, repository, stateOf } from '../support/project.ts';

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const OLD = '## 2.4.0\n\n### Patch Changes\n\n- A rattle.\n';
const member = (name, version, more = {}) => ({ [`kit/${name}/package.json`]: json({ name, version, ...more }) });
const KIT = {
  '.bump.json': '{ "fragments": ".changeset" }',
  '.changeset/README.md': '# Changesets\n',
  'package.json': json({ private: true, workspaces: ['kit/*'] }),
  ...member('wick', '2.4.0'),
  ...member('lamp', '0.3.0'),
  'kit/wick/CHANGELOG.md': `# wick\n\n${OLD}`,
};
const set = (name, front, text = 'A dimmer.') => ({ [`.changeset/${name}.md`]: `---\n${front}\n---\n\n${text}\n` });
const ALL = ['--all', '--auto', '--date', '2031-03-02'];

test.each([
  ['---\n---\n', [], ''],
  ['---\r\n"a": minor\r\n# b: major\r\n\r\nc: \'none\' # why\r\n---\r\nText.\r\n', ['a minor', 'c none'], 'Text.'],
  ["---\n'@kit/a': patch\n---\n\nOne.\n\n---\n\nTwo.", ['@kit/a patch'], 'One.\n\n---\n\nTwo.'],
])('%j is read', (text, claims, body) => {
  const read = readChangeset(text);
  expect([read.claims.map(({ name, level }) => `${name} ${level}`), read.body]).toEqual([claims, body]);
});

describe('with the key', () => {
  test('each package gets its highest level, before 1.0.0 too, and a changelog if it has none', () => {
    const it = project({ ...KIT, ...set('a', 'wick: patch', 'A hum.'), ...set('b', 'wick: minor\nlamp: major') });
    expect(it.bump(...ALL, '--strict').stdout).toBe('lamp 1.0.0\nwick 2.5.0\n');
    expect(it.read('kit/wick/CHANGELOG.md')).toBe(
      `# wick\n\n## 2.5.0\n\n### Minor Changes\n\n- A dimmer.\n\n### Patch Changes\n\n- A hum.\n\n${OLD}`,
    );
    expect(it.read('kit/lamp/CHANGELOG.md')).toMatch(
      /^# lamp\n\n## .*1\.0\.0.*\n\n### Major Changes\n\n- A dimmer\.\n$/,
    );
    expect(Object.keys(it.files()).filter((path) => path.startsWith('.changeset'))).toEqual(['.changeset/README.md']);
  });

  test('a changeset loses the line of a package that is released, and undo brings that back', () => {
    const it = repository({ ...KIT, ...set('a', 'wick: minor\nlamp: patch') });
    const before = stateOf(it);
    it.bump('--package', 'wick', '--auto', '--tag');
    expect(it.files()).toMatchObject(set('a', 'lamp: patch'));
    it.bump('undo');
    expect(stateOf(it)).toEqual(before);
  });

  test('a dependent says why it is released, and a package that is released too takes the new range', () => {
    const it = project({
      ...KIT,
      ...member('wick', '2.4.0', { dependencies: { cord: '1.0.0' } }),
      ...member('lamp', '0.3.0', { private: true, dependencies: { cord: '^1.0.0' } }),
      ...member('cord', '1.0.0'),
      ...set('a', 'cord: minor\nlamp: patch'),
    });
    expect(it.bump(...ALL).stdout).toBe('cord 1.1.0\nlamp 0.3.1\nwick 2.4.1\n');
    expect(it.read('kit/wick/CHANGELOG.md')).toContain(
      '## 2.4.1\n\n### Patch Changes\n\n- Updated dependencies\n  - cord@1.1.0\n',
    );
    expect(it.read('kit/lamp/package.json')).toContain('^1.1.0');
  });

  test.each([
    [
      set('a', 'wick: minor\nlmap: patch'),
      '.changeset/a.md:3: there is no package "lmap". The packages are lamp, wick.',
    ],
    [set('a', 'wick: huge'), '.changeset/a.md:2: "wick: huge" gives no package a level.'],
    [{ '.changeset/a.md': 'A dimmer.\n', '.changeset/config.json': '{}' }, '.changeset/a.md:1: has no front matter'],
  ])('%j is refused, and nothing is deleted', (bad, message) => {
    const files = { ...KIT, ...set('b', 'wick: minor'), ...bad };
    const it = project(files);
    expect(it.bump(...ALL)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
    expect(it.files()).toEqual(files);
  });

  test('add writes one, and notes shows it', () => {
    const it = project(KIT);
    expect(it.bump('add', 'added', 'A dimmer.').stderr).toContain('--package');
    it.bump('add', 'added', 'A dimmer.', '--package', 'lamp');
    expect(it.bump('notes', 'unreleased', '--package', 'lamp').stdout).toBe('### Minor Changes\n\n- A dimmer.\n');
    expect(it.bump(...ALL).stdout).toBe('lamp 0.4.0\n');
  });

  test.each([
    ['config.json', { linked: [['wick', 'lamp']], fixed: [] }, 'config.json: bump does not honour "linked".'],
    ['pre.json', { mode: 'pre' }, 'pre.json: bump does not honour this mode.'],
  ])('what %s asks for gets a warning', (name, value, message) => {
    const it = project({ ...KIT, ...set('a', 'wick: minor'), [`.changeset/${name}`]: json(value) });
    expect(it.bump(...ALL).stderr).toContain(message);
  });
});

test.each([
  ['.changeset', set('a', 'wick: major')],
  ['news', { 'towncrier.toml': '[tool.towncrier]\ndirectory = "news/"\n', 'news/1.bugfix': 'A hum.' }],
  [
    'src/wick/newsfragments',
    {
      'pyproject.toml': '[tool.towncrier]\npackage = "wick"\npackage_dir = "src"\n',
      'src/wick/newsfragments/1.bugfix': 'A.',
    },
  ],
  ['changelog.d', { 'changelog.d/scriv.ini': '[scriv]\nformat = md\n', 'changelog.d/20310301_a.md': '- A hum.' }],
])('without the key, a release beside %s names it', (folder, files) => {
  expect(project({ VERSION: '2.4.0\n', ...files }).bump('-p').stderr).toContain(
    `put "fragments": "${folder}" in .bump.json`,
  );
});

describe('fragments', () => {
  const fold = (name, log, fragments) => {
    const own = Object.entries(fragments).map(([path, text]) => [`news/${path}`, text]);
    const it = project({
      '.bump.json': '{ "fragments": "news" }',
      VERSION: '2.4.0\n',
      [name]: log,
      ...Object.fromEntries(own),
    });
    it.bump('--auto', '--date', '2031-03-02');
    return it.read(name);
  };
  const FIXED = '## 2.4.0\n\n### Fixed\n\n- One.\n\n- Two.\n';
  const RST = '2.4.0\n=====\n\nFixed\n-----\n\n- One. (#3)\n';

  test.each([
    [
      'take the space between older entries',
      { '1.fixed.md': '- A.\n- B.\n' },
      '## 2.4.1\n\n### Fixed\n\n- A.\n\n- B.\n\n',
    ],
    [
      'add no empty category',
      { '20310301_a.md': '### Removed\n\n-\n\n### Fixed\n\n- A.\n' },
      '## 2.4.1\n\n### Fixed\n\n- A.\n\n',
    ],
    ['may have a level for a category', { 'a.minor.md': 'A.\n' }, '## 2.5.0\n\n### Changed\n\n- A.\n\n'],
  ])('%s', (_, fragments, section) => expect(fold('NEWS.md', FIXED, fragments)).toBe(section + FIXED));

  test("what stands above a tool's marker stays there, and so does what follows it in a new file", () => {
    const head = '## Unreleased\n\nLook in news.\n\n<!-- scriv-insert-here -->\n\n';
    expect(fold('NEWS.md', head + FIXED, { '1.fixed.md': 'A.' })).toBe(
      `${head}## 2.4.1\n\n### Fixed\n\n- A.\n\n${FIXED}`,
    );
    expect(fold('CHANGES.md', '<!-- towncrier release notes start -->\n\nThe end.\n', { '1.fixed.md': 'A.' })).toMatch(
      /-->\n\n## .*\n\n### Fixed\n\n- A\.\n\nThe end\.\n$/,
    );
  });

  test.each([
    ['Since 2.0\n=========\n\nIt dims.\n', '- **Since 2.0**\n\n  It dims. (#9)\n'],
    ['Call::\n\n    dim()\n', '- Call::\n\n      dim()\n\n  (#9)\n'],
  ])('in reStructuredText, %j keeps its meaning', (text, entry) => {
    expect(fold('NEWS.rst', RST, { '9.fixed.rst': text })).toBe(`2.4.1\n=====\n\nFixed\n-----\n\n${entry}\n${RST}`);
  });
});
