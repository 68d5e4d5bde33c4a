import { readdirSync, readFileSync, unlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import { BumpError, codeOf } from '../error.ts';
import { groupBy, memoize } from '../lists.ts';
import { createClimber } from './folders.ts';
import { statOf } from './read.ts';

/**
 * Keeps two runs off one file. Each lists its files in a marker of its own and then looks at the others', so a marker
 * left by a killed run can be cleared without the race that breaking a shared lock file has.
 */
export interface Claim {
  /** Where a file's new content may be staged. The next run clears it if this one is killed. */
  stagingOf(realPath: string): string;
  /** Keeps the claim alive through work that may take long. */
  hold(): void;
  release(): void;
}

interface File {
  path: string;
  realPath: string;
}

/** A folder for markers, and the one that the paths in them start from. */
interface Board {
  folder: string;
  base: string;
}

const PATIENCE_MS = 2000;
// A process in another container or on another machine cannot be asked whether it lives, so it keeps its marker fresh.
const FOREIGN_LIFE_MS = 1500;
// Where the system does not say when a process started, one that stopped doing that has likely lost its id.
const SILENT_LIFE_MS = 30_000;
const MARKER = /^\.bump-(?:\w+-)?(\w+)-(\d+)-(\d*)\w+$/;
const held = new Set<string>();

function digest(text: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash >>> 0).toString(36);
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Removes a file if it can. What is left behind does no harm. */
export function discard(path: string): void {
  attempt(() => unlinkSync(path));
}

/** In git's own folder, hooks and `--exec` do not see a marker as a new file. */
function boardIn(base: string): Board {
  const git = join(base, '.git');
  const link = statOf(git)?.isFile() ? readFileSync(git, 'utf8').replace('gitdir:', '').trim() : git;
  return { folder: resolve(base, link), base };
}

/** When a live process started, which tells it from a later one with its id. Empty where the system does not say. */
function startOf(pid: number): string | undefined {
  if (process.platform === 'linux') {
    const fields = attempt(() =>
      readFileSync(`/proc/${pid}/stat`, 'utf8')
        .replace(/^.*\) /s, '')
        .split(' '),
    );
    // A killed process is listed until its parent has collected it.
    if (fields) return fields[0] === 'Z' ? undefined : fields[19];
  }
  try {
    process.kill(pid, 0);
    return '';
  } catch (error) {
    return codeOf(error) === 'EPERM' ? '' : undefined;
  }
}

function isLive(marker: string, [, owner, pid, start]: RegExpExecArray, host: string): boolean {
  const age = Date.now() - (statOf(marker)?.mtimeMs ?? 0);
  if (owner !== host) return age < FOREIGN_LIFE_MS;
  if (Number(pid) === process.pid) return held.has(marker);
  const started = startOf(Number(pid));
  return started === '' ? age < SILENT_LIFE_MS : started === start;
}

const stagingFor = (name: string, path: string, index: number): string => join(dirname(path), `${name}-${index}.tmp`);

/** The paths that live runs have listed on a board. What dead ones left is cleared. */
function claimedOn({ folder, base }: Board, own: string, host: string): string[] {
  return (attempt(() => readdirSync(folder)) ?? []).flatMap((name) => {
    const match = name === own ? null : MARKER.exec(name);
    if (!match) return [];
    const marker = join(folder, name);
    const listed = attempt(() => readFileSync(marker, 'utf8').split('\0')) ?? [];
    const paths = listed.map((path) => resolve(base, path));
    if (isLive(marker, match, host)) return paths;
    for (const [index, path] of paths.entries()) discard(stagingFor(name, path, index));
    discard(marker);
    return [];
  });
}

/** Claims all the files, or gives one that another run has. */
function tryToClaim(groups: Iterable<{ file: File; board: Board }[]>): Claim | File {
  const host = digest(hostname());
  const markers: string[] = [];
  const stagings = new Map<string, string>();
  let heartbeat: NodeJS.Timeout | undefined;
  const release = (): void => {
    if (heartbeat) clearInterval(heartbeat);
    for (const marker of markers) if (held.delete(marker)) discard(marker);
  };
  const owner = `${host}-${process.pid}-${startOf(process.pid)}`;
  for (const group of groups) {
    const name = `.bump-${owner}x${Math.random().toString(36).slice(2)}`;
    const paths = group.map(({ file }) => file.realPath);
    for (const [index, path] of paths.entries()) stagings.set(path, stagingFor(name, path, index));
    const post = ({ folder, base }: Board): Board => {
      markers.push(join(folder, name));
      held.add(join(folder, name));
      writeFileSync(join(folder, name), paths.map((path) => relative(base, path)).join('\0'), { flag: 'wx' });
      return { folder, base };
    };
    // Where nowhere takes a marker, the check of the content just before the write still stands.
    const posted = (it: Board | undefined) => it && attempt(() => post(it));
    const board = posted(group[0]?.board) ?? posted({ folder: tmpdir(), base: tmpdir() });
    const taken = new Set(board && claimedOn(board, name, host));
    const busy = group.find(({ file }) => taken.has(file.realPath));
    if (!busy) continue;
    release();
    return busy.file;
  }
  const touch = (): void => {
    for (const marker of markers) attempt(() => utimesSync(marker, new Date(), new Date()));
  };
  return {
    stagingOf: (path) => stagings.get(path) ?? '',
    hold() {
      heartbeat ??= setInterval(touch, FOREIGN_LIFE_MS / 5).unref();
    },
    release,
  };
}

/** Claims files, waiting a little for a run that has one of them. */
export async function claim(files: readonly File[]): Promise<Claim> {
  const [{ repositoryOf }, ofRepository] = [createClimber(), memoize(boardIn)];
  const boardFor = (folder: string): Board => {
    const root = repositoryOf(folder);
    return root === undefined ? { folder, base: folder } : ofRepository(root);
  };
  const groups = groupBy(
    files.map((file) => ({ file, board: boardFor(dirname(file.realPath)) })),
    ({ board }) => board.folder,
  );
  for (const deadline = Date.now() + PATIENCE_MS; ; ) {
    const result = tryToClaim(groups.values());
    if ('release' in result) return result;
    const message = 'another run of bump is changing it. Run again when that one is done.';
    if (Date.now() > deadline) throw new BumpError('conflict', message, { file: result.path });
    await new Promise((done) => setTimeout(done, 5 + Math.random() * 40));
  }
}
