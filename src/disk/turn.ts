import { readdirSync, readFileSync, unlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import { attempt, BumpError } from '../error.ts';
import { groupBy, memoize, unique } from '../lists.ts';
import { commonFolderOf, createClimber } from './folders.ts';
import { startTimeOf } from './processes.ts';
import { statOf } from './read.ts';

/**
 * The lock by which runs take turns in a repository or, outside one, in a folder. Each posts a marker and then looks
 * for the others', so one left by a killed run can be cleared without the race that breaking a shared lock file has.
 */
export interface Turn {
  /** Waits until no other run is under way in these folders. */
  take(folders: readonly string[]): Promise<void>;
  /** Whether another run is under way in a folder now. It may be the one that started this one. */
  isShared(folder: string): boolean;
  /** Where these files' new content may be staged. The next run clears it if this one is killed. */
  stagingOf(realPaths: readonly string[]): Map<string, string>;
  /** For the programs that the run starts, so that a `bump` among them is part of it. */
  env: Record<string, string>;
}

const PATIENCE_MS = 6000;
// A process in another container or on another machine cannot be asked whether it lives, so it keeps its marker fresh.
const FOREIGN_LIFE_MS = 4000;
// Where the system does not say when a process started, one that stopped doing that has likely lost its id.
const SILENT_LIFE_MS = 30_000;
const MARKER = /^\.bump-(?:\w+-)?(\w+)-(\d+)-(\d*)\w+$/;
const ownNames = new Set<string>();

function digest(text: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash >>> 0).toString(36);
}

/** Removes a file if it can. What is left behind does no harm. */
export function discard(path: string): void {
  attempt(() => unlinkSync(path));
}

function isLive(board: string, [name, host, pid, start]: RegExpExecArray): boolean {
  const age = Date.now() - (statOf(join(board, name))?.mtimeMs ?? 0);
  if (host !== digest(hostname())) return age < FOREIGN_LIFE_MS;
  if (Number(pid) === process.pid) return ownNames.has(name);
  const started = startTimeOf(Number(pid));
  return started === '' ? age < SILENT_LIFE_MS : started === start;
}

const stagingFor = (name: string, path: string, index: number): string => join(dirname(path), `${name}-${index}.tmp`);

/** The names of the live markers in a folder. What dead runs left is cleared. */
function markersOn(board: string): string[] {
  return (attempt(() => readdirSync(board)) ?? []).filter((name) => {
    const match = MARKER.exec(name);
    if (!match || isLive(board, match)) return match !== null;
    const listed = attempt(() => readFileSync(join(board, name), 'utf8').split('\0')) ?? [];
    for (const [index, path] of listed.entries()) discard(stagingFor(name, resolve(board, path), index));
    discard(join(board, name));
    return false;
  });
}

/** Does some work with a turn of its own, which ends with it. */
export async function withTurn<T>(work: (turn: Turn) => Promise<T>): Promise<T> {
  const id = Math.random().toString(36).slice(2);
  const name = `.bump-${digest(hostname())}-${process.pid}-${startTimeOf(process.pid)}x${id}`;
  const family = [...(process.env.BUMP_RUN?.split(' ') ?? []), name];
  const { repositoryOf } = createClimber();
  const commonFolder = memoize(commonFolderOf);
  // In git's own folder, hooks and `--exec` do not see a marker as a new file.
  const boardOf = (folder: string): string => {
    const root = repositoryOf(folder);
    return root === undefined ? folder : commonFolder(root);
  };
  const held = new Set<string>();
  // Where a folder takes no marker, the check of the content just before the write still stands.
  const post = (board: string): void => attempt(() => writeFileSync(join(board, name), ''));
  // Some file systems write a file to disk at once if it is emptied and filled again, so the marker is not emptied.
  const list = (board: string, paths: readonly string[]): void =>
    attempt(() =>
      writeFileSync(join(board, name), paths.map((path) => `${relative(board, path)}\0`).join(''), { flag: 'r+' }),
    );
  const leave = (board: string): void => {
    if (held.delete(board)) discard(join(board, name));
  };
  const isFree = (board: string): boolean => {
    held.add(board);
    post(board);
    return markersOn(board).every((other) => family.includes(other));
  };
  const turn: Turn = {
    async take(folders) {
      const boards = unique(folders.map(boardOf)).filter((board) => !held.has(board));
      for (const deadline = Date.now() + PATIENCE_MS; !boards.every(isFree); ) {
        boards.forEach(leave);
        if (Date.now() > deadline)
          throw new BumpError('conflict', 'another bump is running here. Run again when that one is done.');
        await new Promise((done) => setTimeout(done, 5 + Math.random() * 40));
      }
    },
    isShared: (folder) => markersOn(boardOf(folder)).some((other) => other !== name),
    stagingOf(realPaths) {
      const boards = [...groupBy(realPaths, (path) => boardOf(dirname(path)))];
      for (const [board, paths] of boards.filter(([it]) => held.has(it))) list(board, paths);
      return new Map(boards.flatMap(([, paths]) => paths.map((path, index) => [path, stagingFor(name, path, index)])));
    },
    env: { BUMP_RUN: family.join(' ') },
  };
  const heartbeat = setInterval(() => {
    for (const board of held) attempt(() => utimesSync(join(board, name), new Date(), new Date()));
  }, FOREIGN_LIFE_MS / 10).unref();
  ownNames.add(name);
  try {
    return await work(turn);
  } finally {
    clearInterval(heartbeat);
    held.forEach(leave);
    ownNames.delete(name);
  }
}
