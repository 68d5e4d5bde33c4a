import { isTerminal } from '../disk/terminal.ts';
import { STDERR, showStatus } from './output.ts';

const PATIENCE_MS = 1500;
let timer: NodeJS.Timeout | undefined;

/** Clears the line, as a question needs the terminal for itself. */
export function endProgress(): void {
  clearTimeout(timer);
  showStatus('');
}

/** Says in a terminal what a run is at, once that has taken a while. The line goes when the work ends. */
export async function withProgress<T>(doing: string, work: () => Promise<T>): Promise<T> {
  if (doing === '' || !isTerminal(STDERR) || process.env.TERM === 'dumb') return work();
  timer = setTimeout(() => showStatus(`${doing}…`), PATIENCE_MS);
  try {
    return await work();
  } finally {
    endProgress();
  }
}
