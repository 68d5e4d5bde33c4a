import { isUtf8 } from 'node:buffer';
import { BumpError, quote } from '../error.ts';

/** How a file's text is stored. `legacy` is any 8-bit code page; its bytes come back as they were. */
export type Encoding = 'utf-8' | 'utf-8-bom' | 'utf-16le' | 'utf-16be' | 'legacy';

interface Codec {
  mark: number[];
  fits(bytes: Buffer): boolean;
  decode(bytes: Buffer): string;
  encode(text: string): Buffer;
}

// Bytes 0x80 to 0x9F as Windows-1252 reads them. Node.js can decode that code page but not encode it.
const WINDOWS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function toLegacyByte(char: string): string {
  const index = WINDOWS.indexOf(char);
  if (index >= 0) return String.fromCharCode(0x80 + index);
  throw new BumpError('unsupported', `its 8-bit encoding cannot hold ${quote(char)}. Save the file as UTF-8 first.`);
}

const utf8 = { fits: isUtf8, decode: (bytes: Buffer) => bytes.toString(), encode: (text: string) => Buffer.from(text) };
const isEven = (bytes: Buffer): boolean => bytes.length % 2 === 0;

const CODECS: Record<Encoding, Codec> = {
  'utf-8-bom': { mark: [0xef, 0xbb, 0xbf], ...utf8 },
  'utf-16le': {
    mark: [0xff, 0xfe],
    fits: isEven,
    decode: (bytes) => bytes.toString('utf16le'),
    encode: (text) => Buffer.from(text, 'utf16le'),
  },
  'utf-16be': {
    mark: [0xfe, 0xff],
    fits: isEven,
    decode: (bytes) => Buffer.from(bytes).swap16().toString('utf16le'),
    encode: (text) => Buffer.from(text, 'utf16le').swap16(),
  },
  'utf-8': { mark: [], ...utf8 },
  legacy: {
    mark: [],
    fits: () => true,
    decode: (bytes) =>
      bytes.toString('latin1').replace(/[\x80-\x9f]/g, (char) => WINDOWS.charAt(char.charCodeAt(0) - 0x80)),
    encode: (text) => Buffer.from(text.replace(/[\x80-\x9f\u0100-\u{10ffff}]/gu, toLegacyByte), 'latin1'),
  },
};

/** Decodes a file so that `encode` gives back the same bytes. The text has no byte-order mark. @internal */
export function decode(bytes: Buffer): { text: string; encoding: Encoding } {
  for (const [encoding, { mark, fits, decode }] of Object.entries(CODECS) as [Encoding, Codec][]) {
    if (!mark.every((byte, index) => bytes[index] === byte) || !fits(bytes)) continue;
    const text = decode(bytes.subarray(mark.length));
    if (!text.includes('\0')) return { text, encoding };
    break;
  }
  throw new BumpError(
    'binary',
    'is a binary file. If it is text, save it as UTF-8, or as UTF-16 with a byte-order mark.',
  );
}

/** @internal */
export function encode(text: string, encoding: Encoding): Buffer {
  const { mark, encode } = CODECS[encoding];
  return mark.length === 0 ? encode(text) : Buffer.concat([Buffer.from(mark), encode(text)]);
}

export const PIECE_BYTES = 65_536;

/** The same bytes as `encode`, in pieces that share one buffer: for a large file, fresh memory is most of the cost. @internal */
export function* encodeInPieces(text: string, encoding: Encoding): Generator<Buffer, void> {
  if (encoding !== 'utf-8' || text.length < PIECE_BYTES) return yield encode(text, encoding);
  const [encoder, buffer] = [new TextEncoder(), Buffer.allocUnsafe(PIECE_BYTES)];
  for (let done = 0; done < text.length; ) {
    const { read, written } = encoder.encodeInto(text.slice(done), buffer);
    done += read;
    yield buffer.subarray(0, written);
  }
}
