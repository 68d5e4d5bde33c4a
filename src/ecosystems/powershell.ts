import { readSource } from '../syntax/source.ts';
import { type Span, slice, spanOf } from '../text/edits.ts';
import { perFile, type TextFile } from '../text/file.ts';
import { bumpRelease } from '../version/bump.ts';
import { decompose, isVersion } from '../version/parts.ts';
import { readSpelled } from '../version/spellings.ts';
import type { Ecosystem, Move, Place } from './ecosystem.ts';
import { cannotHold, followerAt, readingOf, SPELLINGS } from './places.ts';

/** A module's manifest has its numbers in `ModuleVersion`, and its label in `Prerelease`. */

const PRERELEASE = /^[^#\r\n]*?\bPrerelease\s*=\s*['"]-?(?<label>[\w-]*)['"]/dim;

/** `1.3.0-rc.1` → `rc1`, as the gallery takes no dots. */
const prereleaseValueOf = ({ version }: Move): string => decompose(version).prerelease?.replaceAll('.', '') ?? '';

function withLabel(numbers: Place, file: TextFile, span: Span): Place[] {
  const label = slice(file.text, span);
  const version =
    label === '' ? numbers.version : (readSpelled(`${numbers.version}${label}`) ?? `${numbers.version}-${label}`);
  const spell = (move: Move): string => {
    if (decompose(move.version).build !== undefined) throw cannotHold(move.version, SPELLINGS.noBuild.limit);
    return bumpRelease(move.version);
  };
  // The label moves only if the numbers can.
  const spellLabel = (move: Move): string =>
    decompose(move.version).build === undefined ? prereleaseValueOf(move) : label;
  return [{ ...numbers, version, spell }, followerAt(file, span, 'label of the version', spellLabel)];
}

export const powershell: Ecosystem = {
  read: perFile((file) => {
    const reading = readingOf(file, readSource(file.text, 'powershell'), SPELLINGS.noBuild);
    const [[numbers, ...others], match] = [reading.places, PRERELEASE.exec(file.text)];
    if (!numbers || !match || !isVersion(numbers.version)) return reading;
    return { ...reading, places: [...withLabel(numbers, file, spanOf(match, 'label')), ...others] };
  }),
};
