import { posix, win32 } from 'node:path';
import { expect, test } from 'vitest';
import { isSamePath, isWithin, nativePath, pathFrom } from '../../src/text/paths.ts';

test("git's paths and Windows' own are the same", () => {
  expect(nativePath('C:/Kit/lamp', win32)).toBe('C:\\Kit\\lamp');
  expect(isSamePath('C:/Kit/lamp', 'c:\\kit\\Lamp\\', win32)).toBe(true);
  expect(pathFrom('C:/Kit/lamp', 'C:\\Kit\\lamp\\src\\a.fnl', win32)).toBe('src/a.fnl');
});

test.each([
  ['C:/lamp', 'C:\\lamp\\a', win32, true],
  ['C:/lamp', 'C:\\lamp-shade', win32, false],
  ['C:/lamp', 'D:\\lamp\\a', win32, false],
  ['//host/share/lamp', '\\\\host\\share\\lamp\\a', win32, true],
  ['/lamp', '/lamp/..a', posix, true],
  ['/lamp', '/lamp/a/../../b', posix, false],
  ['/lamp', '/Lamp/a', posix, false],
])('%s holds %s', (folder, path, system, expected) => {
  expect(isWithin(folder, path, system)).toBe(expected);
});

test('a backslash is part of a name on other systems', () => {
  expect(pathFrom('/lamp', '/lamp/a\\b', posix)).toBe('a\\b');
});
