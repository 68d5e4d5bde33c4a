import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CONFIG_SCHEMA } from '../../src/discover/config.ts';
import { LAMP, project, ROOT, repository } from '../support/project.ts';

const RAN = 'touch ../ran';

test.each([
  'current --list --verbose',
  'check --tag',
  'check --since HEAD',
  'notes',
  'notes unreleased --from-commits',
  'compare 1.0.0 2.0.0',
  'completion bash',
  'minor --tag --dry-run',
  'minor --tag --dry-run --json',
  'add fixed Hum.',
  'yank 1.0.0',
  'undo',
  'lamp.fnl --minor --tag',
  '1.2.3 --minor',
])('bump %s runs no hook', (line) => {
  const it = repository({
    ...LAMP,
    '.bump.json': JSON.stringify({ hooks: { before: RAN, edited: RAN, tagged: RAN } }),
  });
  expect(it.sh(`bump ${line} >&2; ls ..`).stdout).not.toContain('ran');
  expect(it.sh('git stash -q; bump major --tag >&2; ls ..').stdout).toContain('ran');
});

test('"hooks": "npm" gives the order, the commit and the tag of npm version', () => {
  const script = 'sh script.sh';
  const files = {
    'package.json': `${JSON.stringify({ name: 'lamp', version: '1.2.0', scripts: { preversion: script, version: script, postversion: script } }, null, 2)}\n`,
    'script.sh': `echo $npm_lifecycle_event $npm_old_version $npm_new_version $(grep -o '1\\.[0-9]\\.0' package.json) $(git rev-list --count HEAD) $(git tag) >>../seen
      if [ $npm_lifecycle_event = version ]; then echo $npm_new_version >built.txt; git add built.txt; fi`,
    '.bump.json': '{ "hooks": "npm" }',
  };
  const after = (command) =>
    repository(files).sh(
      `${command} >&2 && cat ../seen && git log -1 --format='%s %T' && git describe && git status --porcelain`,
    ).stdout;
  const ours = after('bump minor --tag');
  expect(ours).toBe(after('npm version minor'));
  expect(ours).toMatch(/^preversion 1.2.0 1.3.0 1.2.0 1\nversion .*\npostversion .* 2 v1.3.0\n1.3.0 \w+\nv1.3.0\n$/);
});

test('bump.schema.json is what the declaration of .bump.json gives', () => {
  expect(JSON.parse(readFileSync(join(ROOT, 'bump.schema.json'), 'utf8'))).toEqual(CONFIG_SCHEMA);
});

test.each([
  ['"hooks": "yarn"', '"hooks" must be "npm"'],
  ['"hooks": { "before": 1 }', '"before" must be a string'],
  ['"commitTypes": { "docs": false }', '"docs" must be a string or null'],
  ['"sign": "yes"', '"sign" must be a boolean'],
  ['"scheme": "YYYY"', '"YYYY" is no scheme'],
])('%s is refused with its line', (pair, message) => {
  const { stderr } = project({ VERSION: '1.0.0', '.bump.json': `{\n  ${pair}\n}` }).bump('-m');
  expect(stderr).toContain(`.bump.json:2: ${message}`);
});
