import { escapeRegExp, spanOf } from '../text/edits.ts';
import { perFile, type TextFile } from '../text/file.ts';
import { numbersOf } from '../version/spellings.ts';
import type { Ecosystem, Move, Place } from './ecosystem.ts';
import { cannotHold, followerAt, SPELLINGS } from './places.ts';
import { source } from './sources.ts';

const { read } = source('autoconf');
const INIT = /^AC_INIT\([^,()]*,\s*\[?(?<version>[a-z_][\w.]*)/im;

const definitionOf = (text: string, name: string): RegExpExecArray | null =>
  new RegExp(`^m4_define\\(\\[?${escapeRegExp(name)}\\]?,\\s*\\[?(?<value>[\\w.]+)`, 'dm').exec(text);

/** The three `m4_define` numbers that `AC_INIT` joins, itself or through one more macro. */
function definedParts(file: TextFile): Place[] {
  const given = INIT.exec(file.text)?.groups?.version ?? '';
  const joined = given.includes('.') ? given : (definitionOf(file.text, given)?.groups?.value ?? '');
  const parts = joined
    .split('.')
    .map((name) => definitionOf(file.text, name))
    .filter((part) => part !== null);
  const version = parts.map(({ groups }) => groups?.value).join('.');
  return (/^\d+\.\d+\.\d+$/.test(version) ? parts : []).map((part, index): Place => {
    const spell = (move: Move): string => {
      if (SPELLINGS.numbers.write(move.version) === undefined) throw cannotHold(move.version, SPELLINGS.numbers.limit);
      return String(numbersOf(move.version)[index]);
    };
    const place = followerAt(file, spanOf(part, 'value'), 'part of the version', spell);
    return index === 0 ? { ...place, role: 'declaration', why: 'declaration', version } : place;
  });
}

export const autoconf: Ecosystem = {
  read: perFile((file) => {
    const name = /^AC_INIT\(\s*\[?([\w-]+)/m.exec(file.text)?.[1];
    const reading = read(file);
    return { ...reading, name, places: reading.places.length > 0 ? reading.places : definedParts(file) };
  }),
};
