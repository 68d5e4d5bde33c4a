// Installs what is missing and builds. With --if-stale, a build newer than its sources is kept.
// It prints only to standard error, so that `npm start --silent` leaves standard output to the command.

import { readdirSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { install, isInstalled, mendGlobalInstall } from './install.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

if (!isInstalled()) install('.', true);
mendGlobalInstall();

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const sources = ['src', 'scripts', 'bin'].flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((path) => `${folder}/${path}`),
);
const isStale = [...sources, 'package-lock.json'].some((path) => changedAt(path) > changedAt('dist/cli/LICENSES.txt'));
if (isStale || !process.argv.includes('--if-stale')) await import('./build.mjs');
