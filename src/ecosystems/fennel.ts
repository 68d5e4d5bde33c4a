import { fennel } from '../syntax/fennel/index.ts';
import { perFile } from '../text/file.ts';
import type { Ecosystem } from './ecosystem.ts';
import { readingOf } from './places.ts';

export const fennelSource: Ecosystem = { read: perFile((file) => readingOf(file, fennel(file.text))) };
