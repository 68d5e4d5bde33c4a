// The work of action.yml: runs bump on the inputs and turns its JSON into outputs. No shell sees either.
import { spawn, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { appendFileSync, existsSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, relative, resolve } from 'node:path';
import { finished } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const LAST_WORDS_MS = 500;

const { INPUT_TARGETS = '', INPUT_STEPS = '', INPUT_MESSAGE = '', GITHUB_OUTPUT, GITHUB_WORKSPACE = '.' } = process.env;
const own = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/**
 * A release's tag has the built files. At any other ref they are built by this Node.js, with the job's own npm, as the
 * runner's Node.js may have no npm that works beside it.
 */
function build() {
  const env = { ...process.env, PATH: `${process.env.PATH}${delimiter}${dirname(process.execPath)}` };
  const { status } = spawnSync(process.execPath, [own('scripts/setup.mjs')], { env, stdio: ['ignore', 1, 1] });
  if (status !== 0) fail("bump could not be built at this ref. Use a release's tag, which needs no build.");
}

function fail(message) {
  annotate({ message });
  process.exit(1);
}

/** Splits at white space. A pair of quotes keeps its text together, and a lone quote is text. */
function words(text) {
  return (text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

/** Runs bump. The runner reads commands from a step's log, so it is told not to while users' text may show there. */
async function bump(args) {
  const token = randomUUID();
  console.log(`::stop-commands::${token}`);
  const child = spawn(process.execPath, [own('bin/bump.cjs'), ...args], { stdio: ['ignore', 'pipe', 'pipe'] });
  let [result, log] = ['', ''];
  child.stdout.setEncoding('utf8').on('data', (text) => {
    result += text;
  });
  child.stderr.setEncoding('utf8').on('data', (text) => {
    log += text;
    process.stdout.write(text);
  });
  const [[status]] = await Promise.all([once(child, 'exit'), once(child.stdout, 'close')]);
  // A hook's background job may keep standard error open, so that is not waited for long.
  await Promise.race([finished(child.stderr), setTimeout(LAST_WORDS_MS, undefined, { ref: false })]);
  child.stderr.destroy();
  console.log(`\n::${token}::`);
  for (const [, message] of log.matchAll(/^warning: (.*)/gm)) annotate({ message }, 'warning');
  try {
    return { status: status ?? 1, ...JSON.parse(result) };
  } catch {
    return { status: status || 1, error: { message: 'bump gave no result. Check the steps input.' } };
  }
}

function annotate({ message, file, line }, level = 'error') {
  const escaped = (text, marks) => text.replace(marks, encodeURIComponent);
  const place = file && line ? ` file=${escaped(relative(GITHUB_WORKSPACE, file), /[%\r\n:,]/g)},line=${line}` : '';
  console.log(`::${level}${place}::${escaped(message, /[%\r\n]/g)}`);
}

function setOutputs({ version, previous, tag, prerelease, notes, dryRun, released, branch, packages = [] }) {
  const file = join(mkdtempSync(join(process.env.RUNNER_TEMP ?? tmpdir(), 'bump-')), 'notes.md');
  writeFileSync(file, notes ?? '');
  // A later step would publish a tag that a dry run only names.
  const made = (name) => (dryRun ? null : name);
  const outputs = {
    version,
    previous,
    tag: made(tag),
    released: released === true && !dryRun,
    branch: made(branch),
    prerelease,
    notes: notes?.trimEnd(),
    'notes-file': file,
    packages: JSON.stringify(packages.map((it) => ({ ...it, tag: made(it.tag) }))),
  };
  const end = randomUUID();
  for (const [name, value] of Object.entries(outputs))
    appendFileSync(GITHUB_OUTPUT, `${name}<<${end}\n${value ?? ''}\n${end}\n`);
}

if (!existsSync(own('dist/cli/LICENSES.txt'))) build();
const folder = resolve(GITHUB_WORKSPACE, process.env['INPUT_WORKING-DIRECTORY'] || '.');
if (!existsSync(folder)) fail(`there is no folder ${folder}. Check the working-directory input.`);
process.chdir(folder);

// A line that names a file is that file, whatever spaces or quotes it holds.
const targets = INPUT_TARGETS.split('\n').flatMap((line) => (existsSync(line.trim()) ? [line.trim()] : words(line)));
const message = INPUT_MESSAGE === '' ? [] : [`--message=${INPUT_MESSAGE}`];
const result = await bump([
  '--json',
  ...words(INPUT_STEPS),
  ...message,
  ...(targets.length > 0 ? ['--', ...targets] : []),
]);
if (result.status === 0) setOutputs(result);
else for (const fault of result.faults ?? [result.error]) annotate(fault);
process.exitCode = result.status;
