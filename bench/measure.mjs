// Times whole processes, taking turns so that a change in the machine's load touches all alike.
import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
// Extra certificates are read at every start of Node.js, which would flatter every ratio.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;
// Removed only at the end, as some file systems are slow to make files just after many were deleted.
const scratch = fs.mkdtempSync(join(tmpdir(), 'bump-bench-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true }));

function scriptOf(program) {
  if (program === 'bump') return here('../bin/bump.cjs');
  if (program === 'empty') return here('empty.cjs');
  const folders = [here('peers/node_modules/.bin'), ...env.PATH.split(':')];
  return fs.realpathSync(folders.map((folder) => join(folder, program)).find(fs.existsSync));
}

/** Makes a repository of these commits, and checks out the last. */
function commitAll(cwd, history) {
  const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const stream = history.map(({ subject, files, tag }, index) => [
    `commit refs/heads/main\nmark :${index + 1}\ncommitter Test <test@example.org> ${1.7e9 + index * 60} +0000\n${data(subject)}`,
    Object.entries(files).map(([name, text]) => `M 644 inline ${name}\n${data(text)}`),
    tag ? `reset refs/tags/${tag}\nfrom :${index + 1}\n` : [],
  ]);
  const git = (args, input) => execFileSync('git', args.split(' '), { cwd, env, input });
  git('init --quiet --template=');
  git('symbolic-ref HEAD refs/heads/main');
  git('fast-import --quiet', stream.flat(2).join(''));
  git('reset --quiet --hard');
}

/** A job's folder, which each run gets a copy of. */
function prepare({ files = {}, history }) {
  const folder = fs.mkdtempSync(join(scratch, 'job-'));
  if (history) commitAll(folder, history());
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** One run in a fresh folder. With `weigh` it gives the peak memory in MB, and otherwise the time in ms. */
function runOnce({ command, folder, done, status = 0, heap }, weigh) {
  const cwd = fs.mkdtempSync(`${folder}-`);
  // As in a checkout that has been in use: git's index is fresh, and nothing waits to be written.
  execFileSync(
    'sh',
    ['-c', 'cp -pR "$0"/. . && { test ! -d .git || git update-index -q --refresh; } && sync -f .', folder],
    { cwd, env },
  );
  const [program, ...args] = command.split(' ').flatMap((word) => (word === '*' ? fs.readdirSync(cwd) : word));
  const flags = [...(weigh ? ['--require', here('peak.cjs')] : []), ...(heap ? [`--max-old-space-size=${heap}`] : [])];
  const [file, ...argv] =
    program === 'git' ? [program, ...args] : [process.execPath, ...flags, scriptOf(program), ...args];
  const start = performance.now();
  const result = spawnSync(file, argv, {
    cwd,
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const time = performance.now() - start;
  const read = (name) => fs.readFileSync(join(cwd, name), 'utf8');
  if (result.status !== status || !done(status === 0 ? result.stdout : result.stderr, read)) {
    throw new Error(`${command} did not do its job:\n${result.stderr}`);
  }
  return weigh ? Number(result.output[3]) / 1024 : time;
}

/** Each job with its median time and its peak memory. */
export function measure(jobs, rounds) {
  // The first run also warms the disk cache.
  const results = jobs
    .map((job) => ({ ...job, folder: prepare(job) }))
    .map((job) => ({ ...job, peak: runOnce(job, true), times: [] }));
  for (let round = 0; round < rounds; round++) for (const job of results) job.times.push(runOnce(job, false));
  return results.map(({ times, ...job }) => ({ ...job, time: times.sort((a, b) => a - b)[Math.floor(rounds / 2)] }));
}
