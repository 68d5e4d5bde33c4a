// The work of action.yml: runs bump on the inputs and turns its JSON into outputs. No shell sees either.
import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { appendFileSync, existsSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

const { BUMP_TARGETS = '', BUMP_STEPS = '', BUMP_MESSAGE = '', GITHUB_OUTPUT, GITHUB_WORKSPACE = '.' } = process.env;

/** Splits at white space. A pair of quotes keeps its text together, and a lone quote is text. */
function words(text) {
  return (text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

/** Runs bump. The runner reads commands from a step's log, so it is told not to while users' text may show there. */
function bump(args) {
  const token = randomUUID();
  console.log(`::stop-commands::${token}`);
  const command = [fileURLToPath(new URL('../bin/bump.cjs', import.meta.url)), ...args];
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

// A line that names a file is that file, whatever spaces or quotes it holds.
const targets = BUMP_TARGETS.split('\n').flatMap((line) => (existsSync(line.trim()) ? [line.trim()] : words(line)));
const message = BUMP_MESSAGE === '' ? [] : [`--message=${BUMP_MESSAGE}`];
const result = bump(['--json', ...words(BUMP_STEPS), ...message, ...(targets.length > 0 ? ['--', ...targets] : [])]);
if (result.status === 0) setOutputs(result);
else (result.faults ?? [result.error]).forEach(annotate);
process.exitCode = result.status;
