import { expect, test } from 'vitest';
import { audit } from '../../src/plan/audit.ts';

/** A line that held 1.1.0 at v1.1.0 and 1.2.0 at v1.2.0, and that stays. */
const line = (more = {}) => ({
  file: 'a',
  where: 'a:1',
  holds: '1.2.0',
  wanted: '1.3.0',
  atLast: { held: '1.2.0', alike: ['1.2.0'] },
  atBefore: { held: '1.1.0', alike: ['1.1.0'] },
  reason: 'is odd',
  ...more,
});
const fresh = (more) => line({ atLast: {}, atBefore: {}, ...more });
const moving = (more) => line({ planned: '1.3.0', ...more });
const run = (lines, more) => audit({ version: '1.3.0', current: '1.2.0', ...PAST, told: new Set(), lines, ...more });
const PAST = { last: '1.2.0', before: '1.1.0', releases: ['1.2.0', '1.1.0', '1.0.0', '0.9.0'] };
const late = (more) => line({ atLast: { held: '1.1.0' }, ...more });
const LATE = /^note: a:1: was brought up to 1.\d.0, but stays, as it is odd\.$/;
const LEFT = /^warning: a:1: moved with the last release, but stays, as it is odd\. Change/;
const LEFT_NOTE = /^note: a:1: moved with the last release, but stays, as it is odd\.$/;
const NEW = /^note: a:1: is new and holds 1.2.0, but stays, as it is odd/;
const CANDIDATE = { version: '1.3.0-rc.2' };

test.each([
  ['left behind', [line()], {}, [LEFT]],
  [
    'left behind, with no lines like it',
    [line({ atLast: { held: '1.2.0' }, atBefore: { held: '1.1.0' } })],
    {},
    [LEFT],
  ],
  [
    'left behind, beside one that was forgotten',
    [
      line({
        atLast: { held: '1.2.0', alike: ['1.2.0', '1.1.0'] },
        atBefore: { held: '1.1.0', alike: ['1.1.0', '1.1.0'] },
      }),
    ],
    {},
    [LEFT],
  ],
  ['a remark that moved', [line({ kind: 'remark' })], {}, [LEFT]],
  ['one of many remarks', [line({ kind: 'remark', atLast: { held: '1.2.0', alike: ['1.2.0', '0.9.0'] } })], {}, []],
  [
    'a series that came with a patch',
    [line({ holds: '1.2', wanted: '1.3', atLast: { held: '1.2' }, atBefore: { held: '1.1' } })],
    { last: '1.2.1', before: '1.2.0' },
    [],
  ],
  ['a dependency that moved', [line({ kind: 'dependency' })], {}, [LEFT_NOTE]],
  ['a built file', [line({ kind: 'built' })], {}, [LEFT_NOTE]],
  ['a line that is settled', [line({ kind: 'settled' })], {}, []],
  ['a line that moves', [moving()], {}, []],
  ['a series that this release does not leave', [line({ holds: '1.2', wanted: '1.2' })], {}, []],
  ['a line that stood still', [line({ atBefore: { held: '1.2.0' } })], {}, []],
  ['a line that was late', [late()], {}, [LATE]],
  ['a line that is always one release late', [late({ holds: '1.1.0', atBefore: { held: '1.0.0' } })], {}, [LATE]],
  ['a line that rose to an old release', [late({ holds: '1.0.0', atBefore: { held: '0.9.0' } })], {}, []],
  ['a line that missed only the last release', [late({ holds: '1.1.0', earlier: '1.0.0' })], {}, [LATE]],
  ['that line, at a patch', [late({ holds: '1.1.0', earlier: '1.0.0' })], { version: '1.2.1' }, []],
  ['a line that was late long ago', [late({ atBefore: { held: '1.2.0' }, earlier: '1.0.0' })], {}, []],
  ['a late line that moves', [late({ planned: '1.3.0' })], {}, []],
  ['a late dependency', [late({ kind: 'dependency' })], {}, []],
  ['a late line, at a pre-release', [late()], CANDIDATE, []],
  ['a line that was given up', [late({ holds: '1.1.0' })], {}, []],
  ['a line that held no release', [late({ atBefore: { held: '0.7.0' } })], {}, []],
  ['a line that holds no release', [late({ holds: '1.1.7' })], {}, []],
  [
    'a line that was added beside the old one',
    [line({ atLast: { held: '1.2.0', alike: ['1.2.0', '1.1.0'] } })],
    {},
    [],
  ],
  ['a line of final releases, at a pre-release', [line()], CANDIDATE, []],
  ['a line of pre-releases, at one', [line({ holds: '1.3.0-rc.1' })], CANDIDATE, [LEFT]],
  ['a file that is told of already', [line(), fresh()], { told: new Set(['a']) }, []],
  ['new', [fresh()], {}, [NEW]],
  ['new at the last release', [fresh({ atLast: { held: '1.2.0' } })], {}, [NEW]],
  [
    'a pre-release of this release',
    [fresh({ holds: '1.3.0-rc.1' })],
    {},
    [/^note: a:1: still holds 1.3.0-rc.1, as it/],
  ],
  ['a pre-release of an older release', [fresh({ holds: '1.2.0-rc.1' })], {}, []],
  ['a snapshot of this release', [fresh({ holds: '1.3.0-SNAPSHOT' })], {}, []],
  ['a remark on a pre-release', [fresh({ holds: '1.3.0-rc.1', kind: 'remark' })], {}, []],
  ['a pre-release that moves', [fresh({ holds: '1.3.0-rc.1', planned: '1.3.0' })], {}, []],
  ['a new remark', [fresh({ kind: 'remark' })], {}, []],
  ['a new line with another version', [fresh({ holds: '1.1.0' })], {}, []],
  ['a new line that moves', [fresh({ planned: '1.3.0' })], {}, []],
  ['new, at a pre-release', [fresh()], CANDIDATE, []],
  ['new, after a first release', [fresh()], { before: undefined }, []],
  [
    'one notice a file',
    [fresh({ where: 'a:3' }), line({ where: 'a:2', kind: 'dependency' }), line(), line()],
    {},
    [LEFT],
  ],
  [
    'a notice for each file',
    [line(), fresh({ file: 'b', where: 'b:1' }), fresh({ file: 'b', where: 'b:2' })],
    {},
    [LEFT, /^note: b:1, b:2: is new/],
  ],
  ['the same tag', [], { tags: { planned: 'v{version}', last: 'v{version}' } }, []],
  [
    'another tag',
    [],
    { tags: { planned: '{version}', last: 'v{version}' } },
    [/^warning: the tag is named like {version}, but the last one was like v{version}/],
  ],
])('%s', (_, lines, more, words) => {
  const { notices, withheld } = run(lines, more);
  expect([notices.map(({ level, message }) => `${level}: ${message}`), withheld]).toEqual([
    words.map((it) => expect.stringMatching(it)),
    [],
  ]);
});

const labelled = moving({ atLast: { held: '1.2.0-next' }, atBefore: { held: '1.1.0-next' } });
const series = moving({ atLast: { held: '1.2' } });
const row = moving({ atLast: { held: '1.2.0', alike: ['1.2.0', '1.1.0'] } });
test.each([
  ['a label that goes', [labelled], {}, 'lose the -next'],
  ['a label that it had once', [{ ...labelled, atBefore: { held: '1.1.0' } }], {}, undefined],
  ['a label that stays', [{ ...labelled, planned: '1.3.0-next' }], {}, undefined],
  ['a label, at a pre-release', [labelled], CANDIDATE, undefined],
  ['a label of a line that was late', [{ ...labelled, atLast: { held: '1.1.0-next' } }], {}, undefined],
  ['a series that grows', [series], { last: '1.2.1' }, 'two numbers'],
  ['a series that stays one', [{ ...series, planned: '1.3' }], { last: '1.2.1' }, undefined],
  ['a dropped zero', [series], {}, undefined],
  ['three numbers after a patch', [moving({ atLast: { held: '1.2.1' } })], { last: '1.2.1' }, undefined],
  ['one of two mentions', [moving(), line()], {}, 'only one of its mentions'],
  ['both of two mentions', [moving(), moving()], {}, undefined],
  ['a mention beside another version', [moving(), line({ holds: '1.1.0', kind: 'settled' })], {}, undefined],
  ['a mention beside one that was late', [moving(), late({ kind: 'settled' })], {}, undefined],
  ['a mention beside one that stood still', [moving(), line({ atBefore: { held: '1.2.0' } })], {}, undefined],
  ['a row', [row], {}, 'kept the row'],
  [
    'a line beside one that was forgotten',
    [{ ...row, atBefore: { held: '1.1.0', alike: ['1.1.0', '1.1.0'] } }],
    {},
    undefined,
  ],
  ['a line that was there early', [{ ...row, atBefore: { held: '1.1.0', alike: ['1.2.0', '1.1.0'] } }], {}, undefined],
  [
    'a line beside a new mention of the release before',
    [{ ...row, atBefore: { held: '1.0.0', alike: ['1.0.0'] } }],
    {},
    undefined,
  ],
  [
    'a series that two releases share',
    [moving({ planned: '1.3', atLast: { held: '1.2', alike: ['1.2'] }, atBefore: { held: '1.2', alike: ['1.2'] } })],
    { last: '1.2.1', before: '1.2.0' },
    undefined,
  ],
])('an edit of %s', (_, lines, more, words) => {
  const { notices, withheld } = run(lines, more);
  expect(withheld).toEqual(words ? [lines[0]] : []);
  expect(notices).toEqual(
    words ? [{ level: 'warning', message: expect.stringMatching(`^a:1: is not changed, as .*${words}`) }] : [],
  );
});
