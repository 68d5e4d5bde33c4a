import satisfies from 'semver/functions/satisfies.js';
import { BumpError, quote } from '../error.ts';
import { type Span, slice } from '../text/edits.ts';
import type { TextFile } from '../text/file.ts';
import { decompose, withoutBuild } from '../version/parts.ts';
import { readSpelled } from '../version/spellings.ts';
import type { Move, Place, Range } from './ecosystem.ts';
import { SPELLINGS, type Spelling } from './places.ts';

/** Siblings' ranges, in each ecosystem's dialect. */

/** What a number with no operator means. */
export type Dialect = { bare: '^' | ''; spelling?: Spelling; acceptsPrereleases?: boolean };

const ONE_BOUND = /^(\s*(?:[=^~]|[>=~]=|~>)?\s*v?)(\d+(?:\.\d+){0,2})((?:\.[x*]){1,2}|(?![.\d]*$)[\w.+-]+)?(\s*)$/;

/** As npm writes it: `~> 1.2` → `>=1.2 <2`, `>=1.3.0rc1,<2` → `>=1.3.0-rc.1 <2`. */
function inNpmTerms(range: string, { bare }: Dialect): string {
  return range
    .replace(/\d+\.\d+\.\d+[._]?[a-z][\w.]*/gi, (written) => readSpelled(written) ?? written)
    .replace(/(?:~>|~=)\s*(\d+)((?:\.\d+)?)(?![\d.])/g, (_, major, minor) => `>=${major}${minor} <${Number(major) + 1}`)
    .replace(/!=\s*[^,]*|["']/g, '')
    .replace(/~>|~=/g, '~')
    .replace(/==+/g, '=')
    .replace(/(^|,)\s*(?=\d[^*,]*(?:,|$))/g, `$1${bare}`)
    .replaceAll(',', ' ');
}

/** A range keeps its operator and its precision: `=1.2.0` → `=1.3.0`, `~1.2` → `~1.3`, `1.x` → `2.x`. */
export function rangeAt(
  file: TextFile,
  span: Span,
  dialect: Dialect,
  facts: Pick<Range, 'owner' | 'kind' | 'isLocal' | 'waitsForOwner'>,
): Place {
  const text = slice(file.text, span);
  const [, operator = '', numbers, rest = '', space = ''] = ONE_BOUND.exec(text) ?? [];
  const isWild = /^\.[x*]/.test(rest);
  const count = numbers?.split('.').length ?? 0;
  const options = { includePrerelease: dialect.acceptsPrereleases };
  const range: Range = {
    ...facts,
    named: numbers && readSpelled(numbers + '.0'.repeat(3 - count) + (isWild ? '' : rest)),
    holds: (version) => satisfies(version, inNpmTerms(text, dialect), options),
  };
  const spell = ({ version, example }: Move): string => {
    const full = withoutBuild(version);
    const spelled = (dialect.spelling ?? SPELLINGS.semver).write(full, example);
    if (numbers === undefined || spelled === undefined) {
      if (range.holds(version)) return text;
      const message = `the requirement ${quote(text)} would shut out ${version}. Widen it.`;
      throw new BumpError('unsupported', message);
    }
    const isShort = count < 3 && decompose(version).prerelease === undefined;
    return operator + (isShort ? full.split('.', count).join('.') + (isWild ? rest : '') : spelled) + space;
  };
  return { file, start: span.start, end: span.end, role: 'range', why: "sibling's range", range, spell };
}
