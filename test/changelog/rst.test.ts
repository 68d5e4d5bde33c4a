import { expect, test } from 'vitest';
import { markupOf } from '../../src/changelog/markups.ts';
import { project } from '../support/project.ts';

const COMPARE = 'https://example.org/kit/lamp/compare';

test.each([
  [
    'an underline that grows',
    'Unreleased\n----------\n\n- A.\n\n2.4.0 (2024-03-22)\n------------------\n',
    'Unreleased\n----------\n\n2.5.0 (2031-09-01)\n------------------\n\n- A.\n\n2.4.0 (2024-03-22)\n------------------\n',
  ],
  [
    'an overline',
    '######\n Next \n######\n\n- A.\n\n#######\n 2.4.0\n#######\n',
    '######\n Next \n######\n\n#######\n 2.5.0\n#######\n\n- A.\n\n#######\n 2.4.0\n#######\n',
  ],
  [
    'a date line',
    'Version 2.5.0\n=============\n\nUnreleased\n\n- A.\n\nVersion 2.4.0\n=============\n\nReleased 2024-03-22\n',
    'Version 2.5.0\n=============\n\nReleased 2031-09-01\n\n- A.\n\nVersion 2.4.0\n=============\n\nReleased 2024-03-22\n',
  ],
  [
    'link targets',
    `\`Unreleased\`_\n=============\n\n- A.\n\n\`2.4.0\`_\n========\n\n.. _Unreleased: ${COMPARE}/v2.4.0...HEAD\n.. _2.4.0: ${COMPARE}/v2.3.0...v2.4.0\n`,
    `\`Unreleased\`_\n=============\n\n\`2.5.0\`_\n========\n\n- A.\n\n\`2.4.0\`_\n========\n\n.. _Unreleased: ${COMPARE}/v2.5.0...HEAD\n.. _2.5.0: ${COMPARE}/v2.4.0...v2.5.0\n.. _2.4.0: ${COMPARE}/v2.3.0...v2.4.0\n`,
  ],
  [
    'an anonymous link',
    `\`v2.4.0 <${COMPARE}/2.3.0...2.4.0>\`__\n${'-'.repeat(63)}\n\n- A.\n`,
    `\`v2.5.0 <${COMPARE}/2.4.0...2.5.0>\`__\n${'-'.repeat(63)}\n\n\`v2.4.0 <${COMPARE}/2.3.0...2.4.0>\`__\n${'-'.repeat(63)}\n\n- A.\n`,
  ],
  [
    'a literal block and a comment',
    'So::\n\n  9.0.0\n  -----\n\n..\n  8.0.0\n  -----\n\n2.4.0\n-----\n',
    'So::\n\n  9.0.0\n  -----\n\n..\n  8.0.0\n  -----\n\n2.5.0\n-----\n\n2.4.0\n-----\n',
  ],
])('a release follows %s', (_, before, after) => {
  const it = project({ 'CHANGES.rst': before });
  expect(it.bump('-m', '--date', '2031-09-01').stdout).toBe('2.5.0\n');
  expect(it.read('CHANGES.rst')).toBe(after);
});

test('every command works on it', () => {
  const it = project();
  const line =
    'bump init --file NEWS.rst && bump add fixed "A hum." && bump --set 1.0.0 --date 2031-09-01 && bump add added "A dimmer." && bump --auto --date 2031-09-02 && bump yank 1.0.0 && bump check && bump current && bump notes';
  expect(it.sh(line).stdout).toMatch(/^1\.0\.0\n1\.1\.0\n1\.1\.0\nAdded\n(\W)\1{4}\n\n- A dimmer\.\n$/);
  const [, title = '', underline] = /^(.*YANKED.*)\n(.*)/m.exec(it.read('NEWS.rst')) ?? [];
  expect(underline).toHaveLength(title.length);
});

test("towncrier's fragments go in", () => {
  const old = '2.4.0\n=====\n\nBugfixes\n--------\n\n- A hum. (:issue:`3`)\n';
  const it = project({
    '.bump.json': '{ "fragments": "news" }',
    'CHANGES.rst': old,
    'news/12.bugfix.rst': 'A buzz.\n',
  });
  it.bump('--auto');
  expect(it.read('CHANGES.rst')).toBe(`2.4.1\n=====\n\nBugfixes\n--------\n\n- A buzz. (:issue:\`12\`)\n\n${old}`);
});

test.each(['\n', '\r\n', '\r'])('a text file with ruled releases is reStructuredText, with the line end %j', (end) => {
  const texts = ['=====\n1.2.0\n=====\n', '1.2.0\n~~~~~\n'].map((text) => text.replaceAll('\n', end));
  expect(texts.map((text) => markupOf('NEWS', text).ending)).toEqual(['.rst', '.rst']);
});
