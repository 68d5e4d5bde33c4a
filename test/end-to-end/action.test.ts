import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { validateAction } from '@action-validator/core';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { LAMP, type Project, project, ROOT, repository } from '../support/project.ts';

interface Action {
  inputs: Record<string, { default: string }>;
  outputs: Record<string, { value: string }>;
  runs: { steps: { run: string; env?: Record<string, string>; 'working-directory'?: string }[] };
}

const SOURCE = readFileSync(join(ROOT, 'action.yml'), 'utf8');
const ACTION: Action = parse(SOURCE);

/** Runs the steps as a runner does, and reads the outputs from the file that they write. */
function runAction(it: Project, inputs: Record<string, string>) {
  const file = join(it.home, 'output');
  writeFileSync(file, '');
  const fill = (text: string): string =>
    text.replace(/\$\{\{ inputs\.(\S+) \}\}/g, (_, name) => inputs[name] ?? ACTION.inputs[name]?.default ?? '');
  const runner = { GITHUB_ACTION_PATH: ROOT, GITHUB_OUTPUT: file, GITHUB_WORKSPACE: it.path, RUNNER_TEMP: it.home };
  const results = ACTION.runs.steps.map((step) => {
    const own = Object.entries(step.env ?? {}).map(([name, value]) => [name, fill(value)]);
    return spawnSync('bash', ['--noprofile', '--norc', '-eo', 'pipefail', '-c', fill(step.run)], {
      cwd: join(it.path, fill(step['working-directory'] ?? '.')),
      env: { ...it.env, ...runner, ...Object.fromEntries(own) },
      encoding: 'utf8',
    });
  });
  const written = [...readFileSync(file, 'utf8').matchAll(/^(.+?)<<(.+)\n([\s\S]*?)\n\2$/gm)];
  const outputs = Object.entries(ACTION.outputs).map(([name, { value }]) => [
    name,
    written.findLast(([, key]) => value === `\${{ steps.bump.outputs.${key} }}`)?.[3],
  ]);
  return {
    status: results.find(({ status }) => status !== 0)?.status ?? 0,
    log: results.map(({ stdout, stderr }) => stdout + stderr).join(''),
    outputs: Object.fromEntries(outputs),
  };
}

test('action.yml fits the schema for Actions, and puts no expression in a script', () => {
  expect(validateAction(SOURCE).errors).toEqual([]);
  expect(ACTION.runs.steps.filter(({ run }) => run.includes('${{'))).toEqual([]);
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
