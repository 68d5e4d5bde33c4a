import { describe, expect, test } from 'vitest';
import { bumpChangelog, type ChangelogOptions } from '../../src/changelog/bump.ts';
import { readChangelog } from '../../src/changelog/model/outline.ts';

/** The heading that 1.2.0 gets on 5 September 2031, in a file with these headings. */
function release(headings: string[], options: ChangelogOptions = {}, version = '1.2.0'): string | undefined {
  const log = readChangelog(headings.map((heading) => `${heading}\n\n- A change.\n`).join('\n'));
  const { text } = bumpChangelog(
    log,
    { version, development: false },
    { date: '2031-09-05', unreleased: false, ...options },
  );
  return text.split('\n\n')[0];
}

describe('a date is spelled as the earlier ones are', () => {
  test.each([
    [['2024-03-22'], '2031-09-05'],
    [['2024-3-2'], '2031-9-5'],
    [['2024.11.22', '2024.3.2'], '2031.9.5'],
    [['2024/11/22'], '2031/09/05'],
    [['20240322'], '20310905'],
    [['2024-03'], '2031-09'],
    [['2024年3月22日'], '2031年9月5日'],
    [['March 22, 2024'], 'September 5, 2031'],
    [['March 22, 2024', 'February 01, 2024'], 'September 05, 2031'],
    [['May 22, 2024', 'Feb 11, 2024'], 'Sep 5, 2031'],
    [['Mar. 2, 2024'], 'Sep. 5, 2031'],
    [['MARCH 2ND 2024'], 'SEPTEMBER 5TH 2031'],
    [['2 march 2024'], '5 september 2031'],
    [['22nd of March, 2024'], '5th of September, 2031'],
    [['2024-Mar-22'], '2031-Sep-05'],
    [['22-MAR-2024'], '05-SEP-2031'],
    [['March 2024'], 'September 2031'],
    [['Friday, March 22, 2024'], 'Friday, September 5, 2031'],
    [['Mon 25 Mar 2024'], 'Fri 5 Sep 2031'],
    [['22. März 2024'], '5. September 2031'],
    [['22 février 2024'], '5 septembre 2031'],
    [['22 de enero de 2024'], '5 de septiembre de 2031'],
    [['03/04/2024', '25/11/2023'], '05/09/2031'],
    [['3/4/24', '11/25/23'], '9/5/31'],
    [['2024-03-22 +09:00'], '2031-09-05 +00:00'],
    [['2024-03-22 GMT'], '2031-09-05 GMT'],
  ])('%j → %s', (dates, expected) => {
    const older = dates.map((date, index) => `## 1.${1 - index}.0 (${date})`);
    expect(release(['## Unreleased', ...older])).toBe(`## 1.2.0 (${expected})`);
  });

  test('--date-format settles day and month, and dates an undated file', () => {
    expect(() => release(['## Unreleased', '## 1.1.0 - 03/04/2024'])).toThrow('--date-format DD/MM/YYYY');
    expect(release(['## Unreleased', '## 1.1.0 - 03/04/2024'], { dateFormat: 'MM/DD/YYYY' })).toBe(
      '## 1.2.0 - 09/05/2031',
    );
    expect(release(['## Unreleased', '## 1.1.0'], { dateFormat: '[Day] D MMM YY' })).toBe('## 1.2.0 - Day 5 Sep 31');
  });

  test('an unknown spelling is asked for, not dropped', () => {
    expect(() => release(['## Unreleased', '## 1.1.0 (week 12 of 2024)', '## 1.0.0 (week 3 of 2024)'])).toThrow(
      '--date-format',
    );
  });
});

describe('a heading is the nearest one, less the words of that one release', () => {
  test.each([
    [['# Version 1.1.0 #'], '# Version 1.2.0 #'],
    [['### **v1.1.0** — _2024-03-22_'], '### **v1.2.0** — _2031-09-05_'],
    [['## `1.1.0` | 2024-03-22'], '## `1.2.0` | 2031-09-05'],
    [['## 2024-03-22, Version 1.1.0'], '## 2031-09-05, Version 1.2.0'],
    [['## 22.03.2024 v1.1.0'], '## 05.09.2031 v1.2.0'],
    [['## 1.1.0-2024-03-22'], '## 1.2.0-2031-09-05'],
    [['## [1.1.0](2024-03-22)'], '## [1.2.0](2031-09-05)'],
    [['## \\[1.1.0\\] - 2024-03-22'], '## \\[1.2.0\\] - 2031-09-05'],
    [['## @kit/lamp@1.1.0'], '## @kit/lamp@1.2.0'],
    [['## v1.0.0 → v1.1.0', '## v0.9.0 → v1.0.0'], '## v1.1.0 → v1.2.0'],
    [['## Changes from 1.0.0 to 1.1.0', '## Changes from 0.9.0 to 1.0.0'], '## Changes from 1.1.0 to 1.2.0'],
    [
      ['## Changes between lamp 1.0.0 and lamp 1.1.0 [22 Mar 2024]'],
      '## Changes between lamp 1.1.0 and lamp 1.2.0 [5 Sep 2031]',
    ],
    [
      ['## 1.1.0 ([diff](https://example.org/a/b/compare/1.0.0...1.1.0))'],
      '## 1.2.0 ([diff](https://example.org/a/b/compare/1.1.0...1.2.0))',
    ],
    [['## Changes in lamp 1.1.0', '## Changes in lamp 1.0.0'], '## Changes in lamp 1.2.0'],
    [['## 1.1.0, released on 2024-03-22'], '## 1.2.0, released on 2031-09-05'],
    [['## 🚀 1.1.0 - 2024-03-22'], '## 🚀 1.2.0 - 2031-09-05'],
    [['## 1.1.0 - 2024-03-22 🎉', '## 1.0.0 - 2024-01-15'], '## 1.2.0 - 2031-09-05'],
    [['## 1.1.0 (2024-03-22) :bulb:', '## 1.0.0 (2024-01-15) :bulb:'], '## 1.2.0 (2031-09-05) :bulb:'],
    [['## 1.1.0 "Firefly" (2024-03-22)', '## 1.0.0 "Ember" (2024-01-15)'], '## 1.2.0 (2031-09-05)'],
    [['## [1.1.0] - Firefly - 2024-03-22'], '## [1.2.0] - 2031-09-05'],
    [['## 1.1.0 (Firefly, 2024-03-22)'], '## 1.2.0 (2031-09-05)'],
    [['## 1.1.0 (2024-03-22, Firefly)'], '## 1.2.0 (2031-09-05)'],
    [['## v1.1.0: The bright one'], '## v1.2.0'],
    [['## **1.1.0 Firefly**'], '## **1.2.0**'],
    [['## 🐝 1.1.0', '## 🦊 1.0.0', '## 🐛 0.9.0'], '## 1.2.0'],
    [['## 1.1.0 - 2024-03-22 [YANKED]', '## 1.0.0 - 2024-01-15 [YANKED]'], '## 1.2.0 - 2031-09-05'],
    [['## 1.1.0 (2024-03-22, yanked)'], '## 1.2.0 (2031-09-05)'],
    [['## 1.1.0 - 2024-03-22 ([Yanked][why])'], '## 1.2.0 - 2031-09-05'],
    [['## [1.1.0] [YANKED](https://example.org/why) - 2024-03-22'], '## [1.2.0] - 2031-09-05'],
    [['## 1.1.0 released [YANKED](https://example.org/why)'], '## 1.2.0 released'],
    [['## <small>1.1.0 [YANKED]</small>'], '## <small>1.2.0</small>'],
    [['## 1.1.0[YANKED]()'], '## 1.2.0'],
    [
      ['## https://a.example[](https://b.example/v1.1.0) 1.1.0'],
      '## https://a.example[](https://b.example/v1.2.0) 1.2.0',
    ],
    [['## [1.1.0]() (2024-03-22)'], '## [1.2.0]() (2031-09-05)'],
    [
      ['## 1.1.0 (2024-03-22) @ann', '## 1.0.1 (2024-02-22) @ann', '## 1.0.0 (2024-01-15) @bo'],
      '## 1.2.0 (2031-09-05)',
    ],
    [['## 1.1.0 and 1.0.5 - 2024-03-22', '## 1.0.4 - 2024-01-15'], '## 1.2.0 - 2031-09-05'],
    [['## 1.1.0 / 4.7.0 (2024-03-22)', '## 1.0.0 / 4.6.0 (2024-01-15)'], '## 1.2.0 (2031-09-05)'],
    [['## 1.1 (2024-03-22)', '## 1.0b2', '## Old history'], '## 1.2.0 (2031-09-05)'],
    [['## <a name="v1.1.0"></a>1.1.0 {#v1-1-0}'], '## <a name="v1.2.0"></a>1.2.0 {#v1-2-0}'],
    [['## <small>1.1.0 (2024-03-22)</small>'], '## <small>1.2.0 (2031-09-05)</small>'],
    [['### 1.1.1 (2024-03-23)', '## 1.1.0 (2024-03-22)', '### 1.0.1 (2024-01-16)'], '## 1.2.0 (2031-09-05)'],
    [['1.1.0\n==========', '1.0.0\n=========='], '1.2.0\n=========='],
    [
      [
        '1.1.0 (May 2, 2024)\n-----',
        '1.0.1 (May 1, 2024)\n-------------------',
        '1.0.0 (April 1, 2024)\n---------------------',
      ],
      `1.2.0 (September 5, 2031)\n${'-'.repeat(25)}`,
    ],
  ])('%j → %j', (older, expected) => {
    expect(release(['## Unreleased', ...older])).toBe(expected);
  });
});

describe('the pending heading is known in its many forms', () => {
  test.each([
    ...[
      '[Unreleased]',
      'UNRELEASED CHANGES',
      '🚧 Unreleased',
      '_Unreleased_',
      'Next release',
      'vNext',
      'main',
      'HEAD',
      'Upcoming',
    ],
    ...[
      'In development',
      'Latest changes',
      '???',
      'TBD',
      '[Unreleased] - ReleaseDate',
      'Unreleased - 2024-xx-xx',
      'x.y.z - YYYY-MM-DD',
    ],
    ...[
      '1.x',
      '1.2.x (unreleased)',
      'Changes since 1.1.0',
      '1.2.0',
      '1.2.0-SNAPSHOT',
      '1.2.0.dev0',
      '1.1.0.9000',
      '1.2 (in progress)',
    ],
    ...[
      '1.2.0 - 2024-??-??',
      '1.2.0 - 20XX-XX-XX',
      '1.2.0 - yyyy-mm-dd',
      '1.2.0 - 2024-05-00',
      '1.2.0 (Month DD, 2024)',
      '1.2.0 (May xx, 2024)',
    ],
    ...[
      '1.2.0 (Next)',
      '1.2.0 [not yet released]',
      'Unreleased (1.2.0)',
      '1.2.0 - 2024-05-01 (unreleased)',
      '1.2.0 - ?',
    ],
  ])('%s', (title) => {
    expect(release([`## ${title}`, '## 1.1.0 - 2024-03-22'])).toBe('## 1.2.0 - 2031-09-05');
  });

  test.each([
    ['## 1.2.0 "Firefly" - TBD', '1.2.0', '## 1.2.0 "Firefly" - 2031-09-05'],
    ['## 1.2.0 Firefly', '1.2.0', '## 1.2.0 - 2031-09-05 Firefly'],
    ['## 1.2.0 / 4.8.0 - unreleased', '4.8.0', '## 1.2.0 / 4.8.0 - 2031-09-05'],
  ])('a planned heading keeps its own words: %s', (planned, version, expected) => {
    expect(release([planned, '## 1.1.0 - 2024-03-22'], {}, version)).toBe(expected);
  });
});

describe('a version in a heading is not always a release', () => {
  test.each([
    ['# Changelog for lamp 2.0\n## Unreleased\n## 1.1.0'],
    ['# OAuth 2.0 client\n\nText.\n\nMore.\n## Unreleased\n## 1.1.0'],
    ['# Unreleased changes\n## Unreleased\n## 1.1.0'],
    ['## Development\n## How to list unreleased changes\n## Unreleased\n## 1.1.0'],
    ['## Unreleased\n### Upgrading to 3.0.0\n### 3.0.0 migration guide\n## 1.1.0'],
    [
      '## Unreleased\n## 1.1.0\n## Upgrading from 4.0.0\n## Moving from 4.0.0 to 5.0.0\n## Moved the build onto Gradle 8.1.0',
    ],
    ['## Unreleased\n## 1.x\n### 1.1.0'],
    ['## Unreleased\n- a\n\n  ## 9.0.0\n> ## 8.0.0\n\n    ## 7.0.0\n## 1.1.0'],
  ])('%j', (text) => {
    const { pending, releases } = readChangelog(text);
    expect([pending.map(({ masked }) => masked), releases.map(({ versions }) => versions)]).toEqual([
      ['Unreleased'],
      [['1.1.0']],
    ]);
  });
});

test('a planned heading keeps the label that it has for its link', () => {
  const headings = ['## 1.2.0 (TBD), [diff][diff-1.2.0]', '## 1.1.0 (2024-03-22), [diff][diff-1.1.0]'];
  expect(release(headings)).toBe('## 1.2.0 (2031-09-05), [diff][diff-1.2.0]');
});

test.each([
  [['## Upcoming 1.2.0', '## 1.1.0'], 'planned'],
  [['## Future 1.2.0 release', '## 1.1.0'], 'planned'],
  [['## Latest: 1.2.0', '## 1.1.0'], undefined],
  [['## Git 1.2.0', '## Git 1.1.0'], undefined],
  [['## Git 1.2.0'], undefined],
])('the top section of %j is %s', (headings, state) => {
  expect(readChangelog(headings.join('\n\n')).pending[0]?.state).toBe(state);
  if (state) expect(release(headings)).toBe('## 1.2.0');
});

test('a heading may be just the range of its release', () => {
  expect(release(['## From 1.0.0 to 1.1.0', '## From 0.9.0 to 1.0.0'])).toBe('## From 1.1.0 to 1.2.0');
  expect(readChangelog('## Upgrading from 1.0.0 to 1.1.0\n').releases).toEqual([]);
});
