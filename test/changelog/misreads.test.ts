import { expect, test } from 'vitest';
import { project, released } from '../support/project.ts';

const DATE = ['--date', '2031-09-01'];
const CONFLICT = '<<<<<<< HEAD\n- A.\n=======\n- B.\n>>>>>>> side\n';

test.each([
  ['CHANGELOG.md', `## Unreleased\n\n${CONFLICT}\n## 2.4.0\n`, 3],
  ['lamp.fnl', `{:version :2.4.0}\n${CONFLICT}`, 2],
  ['package.json', `{\n${CONFLICT}"version": "2.4.0"}`, 2],
])('conflict markers in %s are refused with their line', (name, text, line) => {
  const it = project({ [name]: text });
  expect(it.bump(name, '-m').stderr).toContain(`${name}:${line}: has the markers of a merge conflict`);
  expect(it.read(name)).toBe(text);
});

test('an example of conflict markers is none', () => {
  const text = `## Unreleased\n\n\`\`\`\n${CONFLICT}\`\`\`\n\n## 2.4.0\n`;
  expect(project({ 'CHANGELOG.md': text }).bump('-m').stdout).toBe('2.5.0\n');
});

test.each([
  [['25-11-03', '25-10-28', '24-12-30'], '31-09-01'],
  [['03-11-25', '28-10-25', '30-12-24'], '01-09-31'],
  [['1er mars 2024'], '1er septembre 2031'],
  [['22\u00a0March\u00a02024'], '1\u00a0September\u00a02031'],
  [['（2024-03-22）'], '（2031-09-01）'],
])('after the dates %j comes %s', (dates, expected) => {
  const it = project({
    'CHANGELOG.md': dates.map((date, index) => `## 2.${4 - index}.0 ${date}\n\n- A.\n\n`).join(''),
  });
  it.bump('-m', ...DATE);
  expect(it.read('CHANGELOG.md').split('\n')[0]).toBe(`## 2.5.0 ${expected}`);
});

test('one date of two-digit numbers is not guessed at', () => {
  expect(project({ 'CHANGELOG.md': '## 2.4.0 - 25-11-03\n' }).bump('-m').stderr).toContain('--date-format');
});

test("a translation's words serve --auto and add", () => {
  const it = project({ 'CHANGELOG.md': '## Sin publicar\n\n### Añadido\n\n- A.\n\n## 2.4.0\n' });
  expect(it.sh('bump add fixed B. && bump --auto && bump notes').stdout).toMatch(
    /^2\.5\.0\n### Añadido\n\n- A\.\n\n### (Arreglado|Corregido)\n\n- B\.\n$/,
  );
});

test('an unknown category that counts as a patch is said so', () => {
  const { stderr } = project({ 'CHANGELOG.md': '## Unreleased\n\n### Gizmos\n\n- A.\n\n## 2.4.0\n' }).bump('--auto');
  expect(stderr).toContain('warning: "Gizmos" is not a known category');
});

test.each([
  ['# Changes\n\n**2.4.0**\n\n- A.\n\n## 2.3.0\n', 'not a heading'],
  ['# Changes\n\nSee https://example.org/kit/lamp/releases.\n', 'points elsewhere'],
])('%j gets no heading', (text, why) => {
  const it = project({ VERSION: '2.4.0', 'CHANGELOG.md': text });
  expect(it.bump('CHANGELOG.md', '--set', '2.5.0')).toMatchObject({ status: 1, stderr: expect.stringContaining(why) });
  expect(it.bump('-m')).toMatchObject({ stdout: '2.5.0\n', stderr: expect.stringMatching(`warning: .*${why}`) });
  expect(it.read('CHANGELOG.md')).toBe(text);
});

test('a changelog that is several releases behind is left alone', () => {
  const it = released({ VERSION: '§', 'CHANGELOG.md': '## 2.2.0\n' }, ['2.2.0', '2.3.0', '2.4.0']);
  expect(it.bump('-m').stderr).toContain('note: CHANGELOG.md: stops at 2.2.0');
  expect(it.read('CHANGELOG.md')).toBe('## 2.2.0\n');
});

test.each([
  ['CHANGELOG.md', '# Changelog\n', '# Changelog\n\n## [2.5.0] - 2031-09-01\n'],
  ['RELEASE_NOTES.md', '## Next\n\n- A.\n\n## 2.4.0\n', '## Next\n\n## 2.5.0\n\n- A.\n\n## 2.4.0\n'],
  ['docs/changes.md', '## Next\n\n- A.\n\n## 2.4.0\n', '## Next\n\n## 2.5.0\n\n- A.\n\n## 2.4.0\n'],
])('%s gets its heading', (name, before, after) => {
  const it = project({ VERSION: '2.4.0', [name]: before });
  it.bump('-m', ...DATE);
  expect(it.read(name).replace(/[[\]]/g, '')).toBe(after.replace(/[[\]]/g, ''));
});

test('a pre-release that has a tag keeps its section', () => {
  const it = released({ VERSION: '§', 'CHANGELOG.md': '## §\n\n- A.\n' }, ['2.5.0-rc.1']);
  it.bump('--release');
  expect(it.read('CHANGELOG.md')).toBe('## 2.5.0\n\n## 2.5.0-rc.1\n\n- A.\n');
});

test.each([
  ['version.py', 'import wick  # 2.4.0\n__version__ = ".".join(PARTS)\n', 'not understood'],
  ['yarn.lock', 'wick@^2:\n  version "2.4.0"\n', 'is a lock file'],
  ['NOTICE', 'lamp 2.4.0.beta1\n', 'version'],
])('plain text is no fallback for %s', (name, text, message) => {
  const it = project({ [name]: text });
  expect(it.bump(name, '-m')).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  expect(it.read(name)).toBe(text);
});
