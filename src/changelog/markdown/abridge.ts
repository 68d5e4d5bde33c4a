import { slice } from '../../text/edits.ts';
import type { Block } from '../blocks.ts';

/**
 * Passes over old history with regular expressions alone. It leaves out only what has no bearing on a new release:
 * sections and definitions of versions lower than all those on top, which hold nothing that could hide what follows.
 */
export interface Abridger {
  /** Where reading may go on after this heading or definition, if not on the next line. */
  skip(block: Block): number | undefined;
  /** Where the part that is read in full ends, once anything after it may have been left out. */
  from?: number;
}

const NUMBERS = /^#+ \D{0,30}(\d{1,9})\.(\d{1,9})\.(\d{1,9})/;

/** The pattern of the numbers below this one: 205 → `\d{1,2}`, `[0-1]\d{2}` or `20[0-4]\d{0}`. */
function numbersBelow(number: number): string {
  const digits = String(number);
  const asLong = [...digits].flatMap((digit, index) =>
    digit === '0' ? [] : `${digits.slice(0, index)}[0-${Number(digit) - 1}]\\d{${digits.length - index - 1}}`,
  );
  return `(?:${[digits.length > 1 ? `\\d{1,${digits.length - 1}}` : '(?!)', ...asLong].join('|')})`;
}

function versionsBelow([major = 0, minor = 0, patch = 0]: readonly number[]): string {
  const lowerMinor = `${major}\\.(?:${numbersBelow(minor)}\\.\\d+|${minor}\\.${numbersBelow(patch)})`;
  return `(?:${numbersBelow(major)}\\.\\d+\\.\\d+|${lowerMinor})(?!\\d)`;
}

const ascending = (a: number[], b: number[]): number =>
  a.map((number, index) => number - (b[index] ?? 0)).find(Boolean) ?? 0;

/** The pattern of a line that is a whole definition with such a label, whatever the line after it goes on to say. */
const plainDefinition = (label: string): string => `\\[${label}\\]: +[!-'*-;=-[\\]-~]{1,2000}\\r?\\n(?![^[\\r\\n])`;

/** `old` is the pattern of a version that may be left out, and `label` that of its definition's label. */
function skipper(text: string, old: string, label: string): Abridger['skip'] {
  const definitions = new RegExp(`\\r?\\n(?:${plainDefinition(label)}){1,999}`, 'y');
  const notable = [
    '```|~~~|<|[-=]+[ \\t]*$',
    `\\[(?!${label}\\]:)(?:[^[\\]\\\\]|\\\\[^]){1,999}\\]:`,
    `#.*(?:[Uu][Nn][Rr]|(?<![\\d.])(?!${old})\\d+\\.\\d+\\.\\d)`,
  ];
  const nextNotable = new RegExp(`[\\r\\n] {0,3}(?:${notable.join('|')})`, 'gm');
  let stop = 0;
  return (block) => {
    if (block.kind !== 'heading') {
      definitions.lastIndex = block.end;
      return definitions.test(text) ? definitions.lastIndex : undefined;
    }
    if (block.end < stop || !NUMBERS.test(slice(text, block))) return undefined;
    nextNotable.lastIndex = block.end;
    stop = nextNotable.exec(text)?.index ?? text.length;
    // The section that holds the notable line is read from its heading.
    const last = text.slice(block.end, stop).lastIndexOf(`\n${'#'.repeat(block.depth)} `);
    return last < 0 ? undefined : block.end + last + 1;
  };
}

/** Reads so many headings with a version in full, and abridges what follows. */
export function createAbridger(text: string, count: number): Abridger {
  const top: number[][] = [];
  const abridger: Abridger = {
    skip(block) {
      const numbers = block.kind === 'heading' && NUMBERS.exec(slice(text, block));
      if (!numbers) return undefined;
      top.push(numbers.slice(1).map(Number));
      if (top.length < count) return undefined;
      const old = versionsBelow(top.sort(ascending)[0] ?? []);
      const label = `v?${old}[\\w.+-]{0,99}`;
      // The notes of the new release may use the definition of an old one.
      const isNeeded = new RegExp(`\\[\\s*${label}\\s*\\]`, 'i').test(text.slice(0, block.start));
      abridger.skip = isNeeded ? () => undefined : skipper(text, old, label);
      if (!isNeeded) abridger.from = block.start;
      return undefined;
    },
  };
  return abridger;
}
