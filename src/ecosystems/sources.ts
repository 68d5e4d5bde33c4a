import type { LANGUAGES } from '../syntax/languages.ts';
import { readSource } from '../syntax/source.ts';
import { perFile } from '../text/file.ts';
import type { Ecosystem } from './ecosystem.ts';
import { readingOf, SPELLINGS } from './places.ts';

/** A file that is read by a row of the language table, and that points nowhere. */
export function source(language: keyof typeof LANGUAGES, spelling: keyof typeof SPELLINGS = 'semver'): Ecosystem {
  return { read: perFile((file) => readingOf(file, readSource(file.text, language), SPELLINGS[spelling])) };
}
