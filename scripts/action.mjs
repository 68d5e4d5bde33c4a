// The work of action.yml: runs bump on the inputs and turns its JSON into outputs. No shell sees either.
import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { appendFileSync, existsSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const { INPUT_TARGETS = '', INPUT_STEPS = '', INPUT_MESSAGE = '', GITHUB_OUTPUT, GITHUB_WORKSPACE = '.' } = process.env;
const own = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** A release's tag has the built files. At any other ref they are built, by this Node.js and not the job's. */
function build() {
  const env = { ...process.env, PATH: `${dirname(process.execPath)}${delimiter}${process.env.PATH}` };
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
function bump(args) {
  const token = randomUUID();
  console.log(`::stop-commands::${token}`);
  const command = [own('bin/bump.cjs'), ...args];
  const result = spawnSync(process.execPath, command, { stdio: ['ignore', 'pipe', 1], maxBuffer: 2 ** 28 });
  console.log(`\n::${token}::`);
  const status = result.status ?? 1;
  try {
    return { status, ...JSON.parse(result.stdout) };
  } catch {
    return { status: status || 1, error: { message: 'bump gave no result. Check the steps input.' } };
  }
}

function annotate({ message, file, line }) {
  const escaped = (text, marks) => text.replace(marks, encodeURIComponent);
  const place = file && line ? ` file=${escaped(relative(GITHUB_WORKSPACE, file), /[%\r\n:,]/g)},line=${line}` : '';
  console.log(`::error${place}::${escaped(message, /[%\r\n]/g)}`);
}

function setOutputs({ version, previous, tag, prerelease, notes, dryRun, packages = [] }) {
  const file = join(mkdtempSync(join(process.env.RUNNER_TEMP ?? tmpdir(), 'bump-')), 'notes.md');
  writeFileSync(file, notes ?? '');
  // A later step would publish a tag that a dry run only names.
  const made = (name) => (dryRun ? null : name);
  const outputs = {
    version,
    previous,
    tag: made(tag),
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
const result = bump(['--json', ...words(INPUT_STEPS), ...message, ...(targets.length > 0 ? ['--', ...targets] : [])]);
if (result.status === 0) setOutputs(result);
else (result.faults ?? [result.error]).forEach(annotate);
process.exitCode = result.status;
