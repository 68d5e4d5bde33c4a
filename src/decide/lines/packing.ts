import { numbersOf } from '../../version/spellings.ts';

/** A version in one number, as C's headers have it. */

export interface Packing {
  /** What each part is counted in. */
  base: number;
  /** For a last byte that stays empty. */
  factor: number;
  isHex: boolean;
}

export const PACKINGS: readonly Packing[] = [
  // 1.2.0 is 10200, 1002000, 0x010200 and 0x01020000.
  { base: 100, factor: 1, isHex: false },
  { base: 1000, factor: 1, isHex: false },
  { base: 256, factor: 1, isHex: true },
  { base: 256, factor: 256, isHex: true },
];

// 0.1.0 is 100.
export const SHORTEST_PACKED = 3;
// `0x01020a`, which shows the case of its letters.
const HEX_WITH_LETTER = /\b0x\d*[a-f][\da-f]*/i;

export const pack = (version: string, { base, factor }: Packing): number =>
  numbersOf(version).reduce((sum, part) => sum * base + part, 0) * factor;

export function unpack(number: number, { base, factor }: Packing): string {
  const patches = Math.floor(number / factor);
  const minors = Math.floor(patches / base);
  return [Math.floor(minors / base), minors % base, patches % base].join('.');
}

/** Gives the packing in which a written number is one of these versions, if there is one. */
export function packingOf(versions: readonly string[]): (written: string) => Packing | undefined {
  const known = PACKINGS.map((packing) => ({
    packing,
    numbers: new Set(versions.map((version) => pack(version, packing))),
  }));
  return (written) => {
    const [number, isHex] = [Number(written), /^0x/i.test(written)];
    return known.find(({ packing, numbers }) => packing.isHex === isHex && numbers.has(number))?.packing;
  };
}

/** A version packed `like` a number in a `text`: with its leading zeros, and in the case of its letters. */
export function packedText(version: string, packing: Packing, like: string, text: string): string {
  const number = pack(version, packing);
  if (!packing.isHex) return String(number).padStart(like.startsWith('0') ? like.length : 0, '0');
  // `0x010200` has no letter to show its case, so the other numbers in its text do.
  const [model = ''] = HEX_WITH_LETTER.exec(like) ?? HEX_WITH_LETTER.exec(text) ?? [];
  const digits = number.toString(16).padStart(like.length - 2, '0');
  return like.slice(0, 2) + (/[a-f]/.test(model) ? digits : digits.toUpperCase());
}
