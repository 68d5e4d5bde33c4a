import { fstatSync } from 'node:fs';
import { tty } from './builtins.ts';

export function isTerminal(descriptor: number): boolean {
  return fstatSync(descriptor).isCharacterDevice() && tty().isatty(descriptor);
}
