import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { readPage } from '../support/manual.ts';
import { ROOT, repository } from '../support/project.ts';

const { steps } = parse(/```yaml\n(name: Release on every push[^`]+)/.exec(readPage('docs/ci.md'))[1]).jobs.release;
const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

/** Runs the job's steps in a new clone, as a runner does. */
function runJob(it) {
  const outputs = {};
  const lookUp = (id, name) => outputs[id]?.[name] ?? '';
  const filled = (text) =>
    String(text).replace(/\$\{\{ (?:steps\.(\w+)\.outputs\.([\w-]+)|[\w.]+) \}\}/g, (_, id, name) => lookUp(id, name));
  const holds = (condition) => {
    const [, id, name, operator, value] = /^steps\.(\w+)\.outputs\.(\w+) ([=!]=) '(\w*)'$/.exec(condition);
    return (lookUp(id, name) === value) === (operator === '==');
  };
  it.sh('rm -rf ../job; git clone -q ../remote ../job');
  for (const { id, uses, run, env = {}, with: inputs, if: condition } of steps) {
    if (uses?.startsWith('actions/') || (condition && !holds(condition))) continue;
    const file = join(it.home, 'output');
    writeFileSync(file, '');
    const variables = {
      ...env,
      GITHUB_OUTPUT: file,
      GITHUB_WORKSPACE: join(it.home, 'job'),
      RUNNER_TEMP: it.home,
      INPUT_STEPS: inputs?.steps ?? '',
    };
    const exports = Object.entries(variables).map(([name, value]) => `export ${name}=${quoted(filled(value))}`);
    const result = it.sh(
      `set -e; cd ../job; ${exports.join('; ')}\n${run ?? `node ${quoted(join(ROOT, 'scripts/action.mjs'))}`}`,
    );
    expect(result.status, result.stdout + result.stderr).toBe(0);
    const written = readFileSync(file, 'utf8').matchAll(/^(.+?)<<(.+)\n([\s\S]*?)\n\2$/gm);
    outputs[id] = Object.fromEntries(Array.from(written, ([, name, , value]) => [name, value]));
  }
  return it.sh('cat ../calls; : >../calls').stdout;
}

test("the manual's workflow for every push proposes, refreshes, tags and publishes two releases", () => {
  const it = repository({
    'package.json': '{ "name": "lamp", "version": "1.0.0" }',
    'CHANGELOG.md': '## 1.0.0\n\n- A lamp.\n',
  });
  // They only note how they were called. gh knows a pull request from its creation to its merge.
  const programs = {
    gh: 'case "$1 $2" in "pr list") cat ~/open 2>/dev/null; exit 0 ;; "pr create") echo 7 >~/open ;; esac\necho "gh $1 $2" >>~/calls',
    npm: 'echo "npm $* $(git describe)" >>~/calls',
  };
  for (const [name, body] of Object.entries(programs)) {
    writeFileSync(join(it.home, 'bin', name), `#!/bin/sh\n${body}\n`);
    chmodSync(join(it.home, 'bin', name), 0o755);
  }
  it.sh(
    'git tag v1.0.0; git init -q --bare ../remote; git -C ../remote symbolic-ref HEAD refs/heads/main; git remote add origin ../remote',
  );
  const after = (line) => {
    expect(it.sh(`set -e; git fetch -q; ${line}; git push -q --tags origin main`).status).toBe(0);
    return runJob(it);
  };
  const work = (subject) => after(`echo 1 >>lamp.js; git add -A; git commit -qm '${subject}'`);
  const published = (tag) => `npm ci ${tag}\nnpm publish --tag latest ${tag}\ngh release create\n`;

  expect(work('fix: stop the hum')).toBe('gh pr create\n');
  expect(work('feat: a dimmer')).toBe('gh pr edit\n');
  expect(after("rm ~/open; git merge -q --squash origin/release; git commit -qm 'Release (#7)'")).toBe(
    published('v1.1.0'),
  );
  expect(work('docs: say more')).toBe('');
  expect(work('fix: stop the flicker')).toBe('gh pr create\n');
  expect(after('rm ~/open; git merge -q --no-ff --no-edit origin/release')).toBe(published('v1.1.1'));
  expect(it.git('-C', '../remote', 'tag')).toBe('v1.0.0\nv1.1.0\nv1.1.1\n');
  expect(it.git('-C', '../remote', 'cat-file', 'tag', 'v1.1.0')).toMatch(
    /Stop the hum[\s\S]*A dimmer|A dimmer[\s\S]*Stop the hum/,
  );
}, 120_000);
