import { readdirSync, readFileSync, unlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { BumpError, codeOf } from '../error.ts';
import { upwards } from './folders.ts';
import { statOf } from './read.ts';

/**
 * Keeps two runs off one file. Each announces itself with a marker of its own and then looks for others, so a marker
 * left by a killed run can be cleared without the race that breaking a shared lock file has.
 */
export interface Claim {
  /** Where the file's new content may be staged. The next run clears it if this one is killed. */
  staging: string;
  /** Keeps the claim alive through work that may take long. */
  hold(): void;
  release(): void;
}

const PATIENCE_MS = 2000;
// A process in another container or on another machine cannot be asked whether it lives, so it keeps its marker fresh.
const FOREIGN_LIFE_MS = 1500;
const held = new Set<string>();

function digest(text: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash >>> 0).toString(36);
}

/** Removes a file if it can. What is left behind does no harm. */
export function discard(path: string): void {
  try {
    unlinkSync(path);
  } catch {}
}

function touch(path: string): void {
  try {
    utimesSync(path, new Date(), new Date());
  } catch {}
}

/** Where markers may go, the best first. In git's own folder, hooks and `--exec` do not see them as new files. */
function* markerPlaces(path: string): Generator<{ folder: string; key: string }, void> {
  const root = [...upwards(dirname(path))].at(-1) ?? '';
  const git = join(root, '.git');
  const stats = statOf(git);
  const folder = stats?.isFile() ? resolve(root, readFileSync(git, 'utf8').replace('gitdir:', '').trim()) : git;
  if (stats) yield { folder, key: relative(root, path) };
  yield { folder: dirname(path), key: basename(path) };
  yield { folder: tmpdir(), key: path };
}

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // A killed process answers until its parent has collected it.
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

function isLive(marker: string, host: string): boolean {
  const [, owner, pid] = /-(\w+)-(\d+)-\w+$/.exec(marker) ?? [];
  if (owner !== host) return Date.now() - (statOf(marker)?.mtimeMs ?? 0) < FOREIGN_LIFE_MS;
  return Number(pid) === process.pid ? held.has(marker) : isRunning(Number(pid));
}

function tryToClaim(path: string): Claim | undefined {
  const host = digest(hostname());
  const stagingOf = (name: string): string => join(dirname(path), `${name}.tmp`);
  for (const { folder, key } of markerPlaces(path)) {
    const prefix = `.bump-${digest(key)}-`;
    const name = `${prefix}${host}-${process.pid}-${Math.random().toString(36).slice(2)}`;
    const marker = join(folder, name);
    let heartbeat: NodeJS.Timeout | undefined;
    const hold = (): void => {
      heartbeat ??= setInterval(touch, FOREIGN_LIFE_MS / 5, marker).unref();
    };
    const release = (): void => {
      if (heartbeat) clearInterval(heartbeat);
      held.delete(marker);
      discard(marker);
    };
    let others: string[];
    try {
      writeFileSync(marker, '', { flag: 'wx' });
      others = readdirSync(folder).filter(
        (other) => other.startsWith(prefix) && other !== name && !other.endsWith('.tmp'),
      );
    } catch {
      release();
      continue;
    }
    held.add(marker);
    for (const other of others) {
      if (isLive(join(folder, other), host)) return void release();
      discard(stagingOf(other));
      discard(join(folder, other));
    }
    return { staging: stagingOf(name), hold, release };
  }
  // Nowhere takes a marker. The check of the content just before the write still stands.
  return { staging: stagingOf(`.bump-${process.pid}`), hold() {}, release() {} };
}

/** Claims a file, waiting a little for a run that has it. */
export async function claim(file: { path: string; realPath: string }): Promise<Claim> {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; ) {
    const result = tryToClaim(file.realPath);
    if (result) return result;
    await new Promise((done) => setTimeout(done, 5 + Math.random() * 40));
  }
  throw new BumpError('conflict', 'another run of bump is changing it. Run again when that one is done.', {
    file: file.path,
  });
}
