import { relative } from 'node:path';
import { withSlashes } from '../disk/folders.ts';
import type { FileChange } from '../disk/write.ts';
import { unifiedDiff } from '../text/diff.ts';
import { encode } from '../text/encoding.ts';
import { type Color, hasColor, isTerminal, paint, write } from './output.ts';

const COLORS: Record<string, Color> = { '+': 'green', '-': 'red', '@': 'cyan' };

/** Prints what would change: for a pipe as a patch of the files' own bytes, for a terminal as text to read. */
export function printDiff(descriptor: number, files: readonly FileChange[]): void {
  for (const { realPath, encoding, before, after } of files) {
    const bytes = (text: string): Buffer => encode(text, isTerminal(descriptor) ? 'utf-8' : encoding);
    const path = withSlashes(relative(process.cwd(), realPath));
    const diff = unifiedDiff(path, before === null ? undefined : bytes(before), bytes(after));
    const colored = (line: string, index: number): string => {
      const color = index < 2 ? 'bold' : COLORS[line.charAt(0)];
      return color ? paint(color, line) : line;
    };
    write(descriptor, hasColor(descriptor) ? diff.toString().split('\n').map(colored).join('\n') : diff);
  }
}
