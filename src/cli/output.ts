import { fstatSync, writeSync } from 'node:fs';
import { codeOf, type Notice } from '../error.ts';

/** Standard output carries only the result. Everything else goes to standard error. */

export const STDOUT = 1;
export const STDERR = 2;

/** Writes straight to the descriptor: setting up `process.stdout` costs more than most bumps do. */
export function write(descriptor: number, content: string | Buffer): void {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      const code = codeOf(error);
      // A closed pipe is no error, and a full one will drain.
      if (code === 'EPIPE' || (descriptor === STDERR && code !== 'EAGAIN')) return;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export function isTerminal(descriptor: number): boolean {
  return fstatSync(descriptor).isCharacterDevice() && process.getBuiltinModule('node:tty').isatty(descriptor);
}

export function hasColor(descriptor: number): boolean {
  return !process.env.NO_COLOR && process.env.TERM !== 'dumb' && isTerminal(descriptor);
}

const COLORS = { bold: 1, red: 31, green: 32, yellow: 33, cyan: 36 };
export type Color = keyof typeof COLORS;

export const paint = (color: Color, text: string): string => `\x1b[${COLORS[color]}m${text}\x1b[0m`;

export function printResult(text: string): void {
  write(STDOUT, `${text}\n`);
}

export function printJson(value: object): void {
  printResult(JSON.stringify(value));
}

/** One message on standard error, behind a word that says what it is. */
export function say(kind: 'error' | Notice['level'], message: string): void {
  const color = ({ error: 'red', warning: 'yellow', note: 'cyan' } as const)[kind];
  write(STDERR, `${hasColor(STDERR) ? paint(color, `${kind}:`) : `${kind}:`} ${message}\n`);
}

export function report(notices: readonly Notice[], quiet: boolean | undefined): void {
  for (const { level, message } of notices) if (!quiet || level === 'warning') say(level, message);
}
