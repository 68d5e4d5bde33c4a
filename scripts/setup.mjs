// Installs what is missing and builds. With --if-stale, a build newer than its sources is kept.
// It prints only to standard error, so that `npm start --silent` leaves standard output to the command.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

if (!existsSync('node_modules/rolldown')) {
  // `npm install --global` from git passes its own flags on to this install, and omits what the build needs.
  const command =
    'npm ci --ignore-scripts --global=false --location=project --include=dev --dry-run=false --no-audit --no-fund --prefix .';
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const sources = ['src', 'scripts', 'bin'].flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((path) => `${folder}/${path}`),
);
const isStale = [...sources, 'package-lock.json'].some(
  (path) => changedAt(path) > changedAt('dist/cli/main.cjs.cache'),
);
if (isStale || !process.argv.includes('--if-stale')) await import('./build.mjs');
