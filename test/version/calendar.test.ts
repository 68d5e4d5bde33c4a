import { expect, test } from 'vitest';
import { nextNumbers, parseScheme, withZeros } from '../../src/version/calendar.ts';
import { mannerOf, withDots, writeVersion } from '../../src/version/manner.ts';
import { meaningOf } from '../../src/version/spellings.ts';

const next = (scheme, version, level, day) =>
  withZeros(nextNumbers(version, level, { scheme, day: new Date(`${day}T12:00`) }), scheme);

test.each([
  ['YYYY.0M.0D', '2031.2.19', 'patch', '2031-03-02', '2031.03.02'],
  ['0Y.0M.MICRO', '31.3.4', 'major', '2031-03-02', '31.03.5'],
  ['YY.MINOR.PATCH', '31.2.4', 'minor', '2031-03-02', '31.3.0'],
  ['YY.MINOR.PATCH', '31.2.4', undefined, '2031-03-02', '31.2.4'],
  ['YYYY.0W.PATCH', '2030.52.1', 'patch', '2030-12-31', '2031.01.0'],
  ['YYYY.WW.PATCH', '2032.52.0', 'patch', '2033-01-02', '2032.53.0'],
])('%s from %s by %s on %s is %s', (scheme, version, level, day, expected) => {
  expect(next(scheme, version, level, day)).toBe(expected);
});

test('a calendar version does not go back', () => {
  expect(() => next('YYYY.MM.PATCH', '2031.4.0', 'patch', '2031-03-02')).toThrow('would come before');
});

test.each(['YYYY.MM', 'MINOR.YYYY.MM', 'YYYY.MM.DD.PATCH'])('%s is no scheme', (scheme) => {
  expect(() => parseScheme(scheme)).toThrow('is no scheme');
});

test.each([
  [['1.2'], '1.3.0', {}, '1.3'],
  [['1.2'], '1.3.0', { isExact: true }, '1.3.0'],
  [['1.2.1', '1.2'], '1.2.2', {}, '1.2.2'],
  [['1.2.0.0'], '1.3.0', {}, '1.3.0.0'],
  [['1.2.0.0'], '1.3.0', { isExact: true }, '1.3.0'],
  [['1.2.0', '1.2.0rc1'], '1.3.0-rc.2', {}, '1.3.0rc2'],
  [['1_2_0'], '1.3.0-rc.1', {}, '1_3_0-rc_1'],
  [['1.2.0'], '1.3.0+8', { previous: '1.2.0+7' }, '1.3.0'],
  [['1.2.0+7'], '1.3.0+8', { previous: '1.2.0+7' }, '1.3.0+8'],
  [['2030.11.12'], '2031.3.2', { scheme: 'YYYY.0M.0D' }, '2031.03.02'],
  [['2031.2.19'], '2031.3.2', { scheme: 'YYYY.0M.0D' }, '2031.3.2'],
])('after %j, %s with %j is written %s, and read again', (past, version, occasion, written) => {
  expect(writeVersion(version, mannerOf(past), occasion)).toBe(written);
  expect(version.startsWith(meaningOf(withDots(written)))).toBe(true);
});
