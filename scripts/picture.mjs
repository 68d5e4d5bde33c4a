// Draws docs/picker.svg from a real run of the picker in examples/lamp. It needs a build and tmux.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const fromRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const COLORS = { 32: '#7ee787', 36: '#79c0ff', 90: '#8b949e' };
const [COLUMNS, WIDTH, HEIGHT, MARGIN] = [78, 8.4, 17, 16];

/** The screen, with its colours, once the list of versions shows. */
async function capture(folder) {
  const { NO_COLOR: _, ...env } = process.env;
  const tmux = (...args) =>
    execFileSync('tmux', ['-u', '-S', join(folder, '.tmux'), ...args], { cwd: folder, env, encoding: 'utf8' });
  tmux('new-session', '-d', '-x', String(COLUMNS + 30), '-y', '30', process.execPath, fromRoot('bin/bump.cjs'));
  try {
    for (let tries = 0; tries < 100; tries++, await setTimeout(100)) {
      const screen = tmux('capture-pane', '-p', '-e');
      if (screen.includes('another')) return screen.trimEnd();
    }
    throw new Error('the picker did not show its list');
  } finally {
    tmux('kill-server');
  }
}

/** Each word is put in its own column, as a viewer's font may have no box characters of the right width. */
function draw(screen) {
  let [color, isDim] = [undefined, false];
  const rows = screen.split('\n').map((line, row) => {
    let column = 0;
    return line.split('\x1b[').flatMap((piece, index) => {
      const [, codes = '', text = piece] = (index > 0 && /^([\d;]*)m(.*)/.exec(piece)) || [];
      for (const code of index > 0 ? codes.split(';') : []) {
        if (/^(0?|2|22)$/.test(code)) isDim = code === '2';
        if (/^(0?|[39]\d)$/.test(code)) color = COLORS[code];
      }
      const words = Array.from(text.matchAll(/[!-~]+(?: [!-~]+)*|\S/g), (word) => {
        const x = (MARGIN + (column + word.index) * WIDTH).toFixed(1);
        const escaped = word[0].replaceAll('&', '&amp;').replaceAll('<', '&lt;');
        return `<text x="${x}" y="${MARGIN + (row + 1) * HEIGHT}" fill="${color ?? (isDim ? COLORS[90] : '#e6edf3')}">${escaped}</text>`;
      });
      column += text.length;
      return words;
    });
  });
  const size = `width="${Math.round(COLUMNS * WIDTH + 2 * MARGIN)}" height="${rows.length * HEIGHT + 2.5 * MARGIN}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14">
<title>The picker, with the pending entries and a list of next versions</title>
<rect ${size} rx="8" fill="#0d1117"/>
${rows.map((row) => row.join('')).join('\n')}
</svg>\n`;
}

const folder = mkdtempSync(join(tmpdir(), 'bump-picture-'));
try {
  cpSync(fromRoot('examples/lamp'), folder, { recursive: true });
  writeFileSync(fromRoot('docs/picker.svg'), draw(`$ bump\n${await capture(folder)}`));
} finally {
  rmSync(folder, { recursive: true });
}
