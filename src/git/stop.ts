import { readdirSync } from 'node:fs';
import { childProcess } from '../disk/builtins.ts';
import { statusOf } from '../disk/processes.ts';
import { programPath } from '../disk/programs.ts';
import { attempt } from '../error.ts';
import { groupBy } from '../lists.ts';

/** Stops a program and whatever it started. In a terminal they share bump's process group, so that prompts work. */

const GRACE_MS = 2000;

interface Process {
  pid: number;
  parent: number;
  group: number;
}

/** The live processes. A slim container has /proc and no `ps`. */
function processes(): Process[] {
  const lines =
    process.platform === 'linux'
      ? readdirSync('/proc')
          .filter((name) => /^\d+$/.test(name))
          .map((pid) => `${pid} ${statusOf(pid)?.join(' ') ?? ''}`)
      : String(
          childProcess().spawnSync('ps', ['-A', '-o', 'pid=', '-o', 'state=', '-o', 'ppid=', '-o', 'pgid=']).stdout,
        ).split('\n');
  return lines
    .map((line) => line.trim().split(/\s+/, 4))
    .filter(([, state]) => state !== undefined && !state.startsWith('Z'))
    .map(([pid, , parent, group]) => ({ pid: Number(pid), parent: Number(parent), group: Number(group) }));
}

/** Adds to a program's `family` its group and all their descendants. Gives those that are alive. */
function liveFamily(root: number, family: Set<number>): number[] {
  const all = processes();
  const children = groupBy(all, ({ parent }) => parent);
  for (const { pid, group } of all) if (group === root) family.add(pid);
  for (const pid of family) for (const child of children.get(pid) ?? []) family.add(child.pid);
  return all.map(({ pid }) => pid).filter((pid) => family.has(pid));
}

/** Asks them to end, and ends those that do not. Nothing of theirs may write after the rollback has begun. */
export async function stopTree(root: number): Promise<void> {
  if (process.platform === 'win32')
    return void attempt(() => childProcess().spawnSync(programPath('taskkill'), ['/pid', String(root), '/t', '/f']));
  const family = new Set([root]);
  const asked = new Set<number>();
  for (const start = Date.now(); Date.now() < start + 2 * GRACE_MS; await new Promise((done) => setTimeout(done, 20))) {
    const live = liveFamily(root, family);
    if (live.length === 0) return;
    const isLate = Date.now() > start + GRACE_MS;
    for (const pid of live.filter((it) => isLate || !asked.has(it))) {
      asked.add(pid);
      attempt(() => process.kill(pid, isLate ? 'SIGKILL' : 'SIGTERM'));
    }
  }
}
