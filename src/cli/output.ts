import { writeSync } from 'node:fs';
import { sleep } from '../disk/busy.ts';
import { isTerminal } from '../disk/terminal.ts';
import { codeOf, type Notice } from '../error.ts';
import { withoutRepeats } from './summary.ts';

/** Standard output carries only the result. Everything else goes to standard error. */

export const STDOUT = 1;
export const STDERR = 2;

/** Writes straight to the descriptor: setting up `process.stdout` costs more than most bumps do. */
export function write(descriptor: number, content: string | Buffer): void {
  // A console would read the bytes by its code page, so it is given characters.
  if (process.platform === 'win32' && isTerminal(descriptor))
    return void process[descriptor === STDOUT ? 'stdout' : 'stderr'].write(content.toString());
  writeBytes(descriptor, typeof content === 'string' ? Buffer.from(content) : content);
}

function writeBytes(descriptor: number, bytes: Buffer): void {
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      // A full pipe will drain, and a closed one is no error.
      if (codeOf(error) === 'EAGAIN') sleep(1);
      else if (codeOf(error) === 'EPIPE' || descriptor === STDERR) return;
      else throw error;
    }
  }
}

export function hasColor(descriptor: number): boolean {
  return !process.env.NO_COLOR && process.env.TERM !== 'dumb' && isTerminal(descriptor);
}

const COLORS = { bold: 1, red: 31, green: 32, yellow: 33, cyan: 36 };
export type Color = keyof typeof COLORS;

export const paint = (color: Color, text: string): string => `\x1b[${COLORS[color]}m${text}\x1b[0m`;

/** Shows each control character as its escape, so that text from a file or a commit cannot drive the terminal. */
export const printable = (text: string): string =>
  text
    .replace(/\r(?=\n)/g, '')
    .replace(
      /[^\t\n -~\xa0-\u2029\u202f-\u2065\u206a-\uffff]/g,
      (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );

/** Prints a file's text, which a pipe gets as it is. */
export function printText(text: string): void {
  write(STDOUT, isTerminal(STDOUT) ? printable(text) : text);
}

export function printResult(text: string): void {
  write(STDOUT, `${printable(text)}\n`);
}

let hasStatus = false;

/** Shows a line that the next message replaces. With '' it goes. */
export function showStatus(text: string): void {
  if (hasStatus || text !== '') write(STDERR, `\r\x1b[K${text}`);
  hasStatus = text !== '';
}

/** Says what was done, on standard error. */
export function tell(lines: readonly string[]): void {
  showStatus('');
  write(STDERR, lines.map((line) => `${printable(line).replaceAll('\n', '\\n')}\n`).join(''));
}

export function printJson(value: object): void {
  printResult(JSON.stringify(value));
}

/** One message on standard error, behind a word that says what it is. */
export function say(kind: 'error' | Notice['level'], message: string): void {
  showStatus('');
  const color = ({ error: 'red', warning: 'yellow', note: 'cyan' } as const)[kind];
  write(STDERR, `${hasColor(STDERR) ? paint(color, `${kind}:`) : `${kind}:`} ${printable(message)}\n`);
}

export function report(notices: readonly Notice[], quiet: boolean | undefined): void {
  for (const { level, message } of withoutRepeats(notices)) if (!quiet || level === 'warning') say(level, message);
}
