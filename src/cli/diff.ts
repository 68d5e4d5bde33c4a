import { isTerminal } from '../disk/terminal.ts';
import type { FileChange } from '../disk/write.ts';
import { unifiedDiff } from '../text/diff.ts';
import { encode } from '../text/encoding.ts';
import { pathFrom } from '../text/paths.ts';
import { type Color, hasColor, paint, printable, write } from './output.ts';

const COLORS: Record<string, Color> = { '+': 'green', '-': 'red', '@': 'cyan' };

/** Prints what would change: for a pipe as a patch of the files' own bytes, for a terminal as text to read. */
export function printDiff(descriptor: number, files: readonly FileChange[]): void {
  for (const { realPath, encoding, before, after, deleted } of files) {
    const bytes = (text: string): Buffer =>
      isTerminal(descriptor) ? Buffer.from(printable(text)) : encode(text, encoding);
    const path = pathFrom(process.cwd(), realPath);
    const diff = unifiedDiff(path, before === null ? undefined : bytes(before), deleted ? undefined : bytes(after));
    const colored = (line: string, index: number): string => {
      const color = index < 2 ? 'bold' : COLORS[line.charAt(0)];
      return color ? paint(color, line) : line;
    };
    write(descriptor, hasColor(descriptor) ? diff.toString().split('\n').map(colored).join('\n') : diff);
  }
}
