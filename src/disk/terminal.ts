import { fstatSync } from 'node:fs';

/** Loading `node:tty` has a price, which a pipe or a file need not pay. */
export function isTerminal(descriptor: number): boolean {
  return fstatSync(descriptor).isCharacterDevice() && process.getBuiltinModule('node:tty').isatty(descriptor);
}
