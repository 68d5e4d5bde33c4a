import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { commit, LAMP, type Project, project, ROOT, released, repository } from '../support/project.ts';

const ACTION = parse(readFileSync(join(ROOT, 'action.yml'), 'utf8'));

/** Runs the Action as a runner does, and reads the outputs from the file that it writes. */
function runAction(it: Project, inputs: Record<string, string>, root = ROOT) {
  const file = join(it.home, 'output');
  writeFileSync(file, '');
  const given = Object.entries(ACTION.inputs).map(([name, input]) => [
    `INPUT_${name.toUpperCase()}`,
    inputs[name] ?? input.default,
  ]);
  const runner = { GITHUB_OUTPUT: file, GITHUB_WORKSPACE: it.path, RUNNER_TEMP: it.home };
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(root, ACTION.runs.main)], {
    cwd: it.path,
    env: { ...it.env, ...runner, ...Object.fromEntries(given) },
    encoding: 'utf8',
  });
  const written = [...readFileSync(file, 'utf8').matchAll(/^(.+?)<<(.+)\n([\s\S]*?)\n\2$/gm)];
  const outputs = Object.keys(ACTION.outputs).map((name) => [name, written.findLast(([, key]) => key === name)?.[3]]);
  return { status, log: stdout + stderr, outputs: Object.fromEntries(outputs) };
}

test("a release's tag runs with nothing installed, and main holds no built files", () => {
  const source = repository({
    'package.json': '{ "version": "1.0.0", "type": "module" }',
    'CHANGELOG.md': '## Unreleased\n\n### Added\n\n- A dimmer.\n\n## 1.0.0\n',
    '.gitignore': 'dist/\n',
    // The build itself is this checkout's.
    'scripts/setup.mjs': `(await import('node:fs')).cpSync(${JSON.stringify(join(ROOT, 'dist'))}, 'dist', { recursive: true });`,
    ...Object.fromEntries(
      ['bin/bump.cjs', 'scripts/action.mjs', 'scripts/tag-build.mjs'].map((it) => [it, readFileSync(join(ROOT, it))]),
    ),
  });
  expect(source.sh('node scripts/tag-build.mjs').stderr).toContain('HEAD does not have the tag v1.0.0');
  const { stdout } =
    source.sh(`bump --auto --tag -q && node scripts/tag-build.mjs >&2 && git ls-files dist && git status --porcelain
    git tag -n9; git clone -q --branch v1.1.0 . ../action; echo 'throw 1' >../action/scripts/setup.mjs`);
  expect(stdout).toMatch(/^1\.1\.0\nv1\.1\.0 +v1\.1\.0\s+### Added\s+- A dimmer\.\n$/);
  const result = runAction(project(LAMP), { steps: '--auto' }, join(source.home, 'action'));
  expect(result).toMatchObject({ status: 0, outputs: { version: '1.2.0' } });
  expect(source.sh('bump add fixed Hum. && bump --auto --strict').stdout).toBe('1.1.1\n');
});

test("at a plain ref it builds itself, with the job's own npm", () => {
  const it = project(LAMP);
  // The job's npm stands in for the registry: it links this checkout's dependencies.
  const npm = `echo "the job's npm $1"; ln -s ${JSON.stringify(join(ROOT, 'node_modules'))} node_modules`;
  it.sh(
    `mkdir ../action ../job; cd ${JSON.stringify(ROOT)}; cp -r bin scripts src package*.json tsconfig.json "$OLDPWD/../action"`,
  );
  writeFileSync(join(it.home, 'job/npm'), `#!/bin/sh\n${npm}\n`, { mode: 0o755 });
  const job = { ...it, env: { ...it.env, PATH: `${join(it.home, 'job')}:${it.env.PATH}` } };
  const result = runAction(job, { steps: '--auto' }, join(it.home, 'action'));
  expect(result).toMatchObject({ status: 0, outputs: { version: '1.2.0' } });
  expect(result.log).toContain("the job's npm ci");
});

test('the steps may ask for a branch and for drafts', () => {
  const it = commit(released({ VERSION: '§\n' }), 'Add a dimmer', { 'a.c': '' });
  const { outputs } = runAction(it, { steps: '-m --from-commits --branch "release/{version}"' });
  expect(outputs).toMatchObject({ version: '2.5.0', notes: '### Added\n\n- Add a dimmer' });
  expect(it.git('branch', '--show-current')).toBe('release/2.5.0\n');
});

test('the steps may be a gate', () => {
  const it = released({ VERSION: '§\n' });
  expect(runAction(it, { steps: 'check --tag' }).status).toBe(0);
  expect(runAction(commit(it, 'Dust'), { steps: 'check --tag' }).log).toContain(
    '::error file=VERSION,line=1::HEAD does',
  );
});

test('a release gives every output, and its notes and message stay text', () => {
  const entry = '- "A" \'dimmer\' $(touch ran) `id` %0A\nEOF\nversion=6.6.6\ntag<<EOF\n::error::no';
  const message = 'Say "{version}" $(touch ran)\n\n::warning::it\'s here';
  const it = repository({ ...LAMP, 'CHANGELOG.md': LAMP['CHANGELOG.md']?.replace('- A dimmer.', () => entry) ?? '' });
  const { status, outputs } = runAction(it, { steps: '--auto\n--tag --tag-name "lamp-{version}"', message });
  expect({ status, ...outputs }).toEqual({
    status: 0,
    version: '1.2.0',
    previous: '1.1.0',
    tag: 'lamp-1.2.0',
    released: 'true',
    branch: '',
    prerelease: 'false',
    notes: `### Added\n\n${entry}`,
    'notes-file': expect.stringContaining(it.home),
    packages: expect.stringContaining('"tag":"lamp-1.2.0"'),
  });
  expect(readFileSync(outputs['notes-file'], 'utf8')).toBe(`${outputs.notes}\n`);
  expect(it.sh('git log -1 --format=%B').stdout.trim()).toBe(message.replace('{version}', '1.2.0'));
  expect(it.sh('git status --porcelain').stdout).toBe('');
});

test('a monorepo gives each package, and a dry run gives no tag', () => {
  const it = repository({
    'package.json': '{ "private": true, "workspaces": ["*"] }',
    'cord/package.json': '{ "name": "cord", "version": "1.0.0" }',
    'wick/package.json': '{ "name": "wick", "version": "2.0.0" }',
  });
  const tagsOf = (more: string) => {
    const { tag, packages } = runAction(it, { steps: `--package wick --package cord -m --tag ${more}` }).outputs;
    return [tag, ...JSON.parse(packages).map((one: Record<string, string>) => [one.name, one.version, one.tag])];
  };
  expect(tagsOf('--dry-run')).toEqual(['', ['cord', '1.1.0', null], ['wick', '2.1.0', null]]);
  expect(tagsOf('')).toEqual(['cord@1.1.0', ['cord', '1.1.0', 'cord@1.1.0'], ['wick', '2.1.0', 'wick@2.1.0']]);
});

test.each([
  ['a version', { targets: '1.2.3', steps: '-P rc' }, { version: '1.2.4-rc.1', prerelease: 'true', tag: '' }],
  ['files on one line', { targets: 'a/lamp.fnl a/VERSION', steps: '-M' }, { version: '2.0.0', notes: '' }],
  ['odd names', { targets: 'it\'s "a" $(lamp)\r\n\n--check\n', steps: '-p' }, { version: '1.1.1' }],
  ['a working directory', { 'working-directory': 'a', steps: '-m' }, { version: '1.2.0', previous: '1.1.0' }],
])('the inputs may name %s', (_, inputs, expected) => {
  const files = ['a/lamp.fnl', 'a/VERSION', 'it\'s "a" $(lamp)', '--check'].map((name) => [name, '{:version :1.1.0}']);
  expect(runAction(project(Object.fromEntries(files)), inputs)).toMatchObject({ status: 0, outputs: expected });
});

test.each([
  [{ steps: '--minor; touch ran' }, 2, '::error::there is no option --minor;.'],
  [{ steps: '--set 1.0.0' }, 1, '::error file=CHANGELOG.md,line=15::CHANGELOG.md:15: 1.0.0 is already released.'],
  [{ steps: '--help' }, 1, '::error::bump gave no result.'],
])('%j fails the step with an annotation, and changes nothing', (inputs, status, annotation) => {
  const it = project(LAMP);
  const result = runAction(it, inputs);
  expect(result).toMatchObject({ status, outputs: { version: undefined } });
  expect(result.log).toMatch(/^::stop-commands::(.+)\n[\s\S]*\n::\1::\n::error.*\n$/);
  expect(result.log).toContain(`\n${annotation}`);
  expect(it.files()).toEqual(LAMP);
});
