import { isNotes } from '../../changelog/names.ts';
import { formatDate } from '../../changelog/style/date-format.ts';
import type { Move, Place } from '../../ecosystems/ecosystem.ts';
import { applyEdits, replace, type Span, slice } from '../../text/edits.ts';
import { lineAround, lineEndAt } from '../../text/lines.ts';
import { isRelease } from '../../version/parts.ts';
import { isShort } from '../../version/spellings.ts';
import { dateFormatOf } from './dates.ts';
import type { Line } from './line.ts';
import { DOTTED, dateIn } from './mentions.ts';
import { isNewestRow, type LineFacts } from './questions.ts';

/** Makes a list's next row like its newest, where rows are single lines that differ only in version and date. */

/** A row with other texts in place of its version and its date. */
function refill(row: string, own: string, version: string, date: string): string {
  const written = dateIn(row);
  const dated = written ? applyEdits(row, [replace(written, date)]) : row;
  return dated.replace(DOTTED, (it) => (it === own ? version : it));
}

const withoutComma = (row: string): string => row.replace(/,\s*$/, '');

export function nextRow(line: Line, facts: LineFacts): (Span & Pick<Place, 'spell'>) | undefined {
  const { text } = line.file;
  const [span, own] = [lineAround(text, line.start), slice(text, line)];
  const row = slice(text, span);
  const eol = lineEndAt(text, span.start);
  const previous =
    facts.releases.map((it) => (isShort(own) ? it.split('.', 2).join('.') : it)).find((it) => it !== own) ?? '';
  const plain = (it: string, version: string): string => withoutComma(refill(it, version, '\0', '\0'));
  const [above = '', below = ''] = [span.start - eol.length, span.end + eol.length].map((at) =>
    slice(text, lineAround(text, Math.max(0, at))),
  );
  const neighbour = [below, above].find((it) => it !== row && plain(it, previous) === plain(row, own));
  // A window on the last releases also loses a row each time.
  const hasGrown = facts.alike.length > (facts.trail.findLast(({ alike }) => alike?.length)?.alike?.length ?? 0);
  const date = dateIn(row)?.text;
  const format =
    date && dateFormatOf({ ...line, holds: date, trail: [{ release: '', held: dateIn(neighbour ?? '')?.text }] });
  if (neighbour === undefined || !hasGrown || !isNewestRow(facts) || isNotes(line.path) || (date && !format))
    return undefined;

  const at = neighbour === below ? span.start : span.end;
  const spell = ({ version, day }: Move): string => {
    const next = isShort(own) ? version.split('.', 2).join('.') : version;
    if (!isRelease(version) || facts.alike.includes(next)) return '';
    const fresh = refill(row, own, next, format ? formatDate(day, format) : '');
    return neighbour === below
      ? fresh + eol
      : (row === withoutComma(row) && above !== withoutComma(above) ? ',' : '') + eol + fresh;
  };
  return { start: at, end: at, spell };
}
