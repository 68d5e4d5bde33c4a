import { spanOf } from '../text/edits.ts';
import type { Scalar } from './values.ts';

/** The values of these keys, each with the path of its section and its key in lower case. */
export function iniScalars(text: string, ...keys: string[]): Scalar[] {
  const line = new RegExp(
    `^(?:\\[(?<section>[^\\]\\r\\n]*)\\]|(?<key>${keys.join('|')})[ \\t]*[=:](?<value>.*))`,
    'dgim',
  );
  const scalars: Scalar[] = [];
  let section = '';
  for (const match of text.matchAll(line)) {
    const { section: opened, key, value = '' } = match.groups ?? {};
    section = opened ?? section;
    if (key) scalars.push({ path: [section, key.toLowerCase()], value: value.trim(), ...spanOf(match, 'value') });
  }
  return scalars;
}
