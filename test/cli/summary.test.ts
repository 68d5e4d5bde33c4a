import { expect, test } from 'vitest';
import { firstLines, withoutRepeats } from '../../src/cli/summary.ts';
import { note, warning } from '../../src/error.ts';

const NAMES = ['cord', 'lamp', 'shade', 'wick'];

test('many notices of one kind become one, and a warning still names each file', () => {
  const notices = NAMES.flatMap((name) => [
    note(`${name} gets 1.0.1, as its range on oil has to move.`),
    warning(`${name}/a.md:3: stays.`),
  ]);
  expect(withoutRepeats(notices).map(({ message }) => message)).toEqual([
    'cord gets 1.0.1, as its range on oil has to move. There are 3 more like this.',
    'cord/a.md:3: stays. There are 3 more like this: lamp/a.md:3, shade/a.md:3, wick/a.md:3.',
  ]);
  expect(withoutRepeats(notices.slice(2))).toHaveLength(6);
});

test('the end of a long list is counted', () => {
  const lines = Array.from({ length: 30 }, (_, index) => String(index));
  expect(firstLines(lines, 'files').slice(-2)).toEqual(['18', '11 more files']);
  expect(firstLines(lines.slice(10), 'files')).toHaveLength(20);
});
