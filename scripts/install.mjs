// Installs dependencies for the set-up, whatever flags the npm that started it passes on.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';

/** Whether node_modules has what the lock file asks for, which a pull may have changed. Only npm keeps a list of that. */
export function isInstalled() {
  const packagesIn = (path) => (fs.existsSync(path) ? JSON.parse(fs.readFileSync(path, 'utf8')).packages : undefined);
  const [wanted = {}, present] = ['package-lock.json', 'node_modules/.package-lock.json'].map(packagesIn);
  const isPresent = ([path, { version, optional }]) => !path || optional || present[path]?.version === version;
  return fs.existsSync('node_modules/rolldown/package.json') && (!present || Object.entries(wanted).every(isPresent));
}

export function install(cwd, dev) {
  const local = '--global=false --location=project --prefix . --dry-run=false';
  const command = `npm ci --ignore-scripts --no-audit --no-fund ${local} ${dev ? '--include=dev' : '--omit=dev --include=prod'}`;
  const { status } = spawnSync(command, { cwd, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * npm prepares a git URL by running `npm install` in a temporary clone. Under --global that run is global too, and
 * swaps the folder being installed, dependencies and all, for a link to the clone. This puts the folder back.
 */
export function mendGlobalInstall() {
  const { _PACOTE_NO_PREPARE_: isGitUrl, npm_config_global_prefix: prefix, npm_package_name: name } = process.env;
  if (!isGitUrl || !prefix) return;
  const folder = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (!fs.existsSync(folder) || fs.realpathSync(folder) !== process.cwd()) return;
  fs.unlinkSync(folder);
  fs.mkdirSync(folder);
  for (const file of ['package.json', 'package-lock.json']) fs.copyFileSync(file, join(folder, file));
  install(folder, false);
}
