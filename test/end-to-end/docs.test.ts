import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { validateWorkflow } from '@action-validator/core';
import { expect, test } from 'vitest';
import { RESERVED } from '../../src/cli/vocabulary.ts';
import { RULES } from '../../src/decide/lines/rules.ts';
import { example, PAGES, readPage, runExamples } from '../support/manual.ts';
import { BUMP, project, ROOT, repository } from '../support/project.ts';

const matches = (text: string, pattern: RegExp): string[] => [...text.matchAll(pattern)].map(([, it = '']) => it);

test.each(PAGES.filter((page) => readPage(page).includes('```console')))('the examples in %s are true', (page) => {
  for (const { written, actual } of runExamples(page)) expect(written).toBe(actual);
});

test.each(PAGES)('the links in %s lead somewhere', (page) => {
  const broken = matches(readPage(page), /\]\((?!https:)([^)]+)\)/g).filter((link) => {
    const [path = '', anchor] = link.split('#');
    const target = path === '' ? page : join(dirname(page), path);
    if (!existsSync(join(ROOT, target))) return true;
    const slugs = anchor
      ? matches(readPage(target), /^#+ (.+)/gm).map((it) =>
          it
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .replaceAll(' ', '-'),
        )
      : [];
    return anchor !== undefined && !slugs.includes(anchor);
  });
  expect(broken).toEqual([]);
});

test('the headings in the table of styles are what a release writes', () => {
  const rows = [...readPage('docs/changelogs.md').matchAll(/^\| `(#.+)` \| `(#.+)` \|$/gm)];
  expect(rows.length).toBeGreaterThan(3);
  for (const [, nearest, expected] of rows) {
    const it = project({ 'CHANGELOG.md': `${nearest}\n\n- A change.\n` });
    it.bump('--minor', '--date', '2026-09-05');
    expect(it.read('CHANGELOG.md').split('\n')[0]).toBe(expected);
  }
});

test('every error code and reserved word is listed', () => {
  const page = readPage('docs/command-line.md');
  const codes = matches(readPage('src/error.ts'), /^ {2}\| '(.+)'/gm);
  expect(matches(page.slice(page.indexOf('### Error codes')), /^\| `(.+?)`/gm)).toEqual(codes);
  expect(page.replace(/\s+/g, ' ')).toContain(RESERVED.join(' '));
});

test("the library's examples pass tsc --strict", () => {
  const it = example('lamp');
  const blocks = [...readPage('docs/library.md').matchAll(/```js file=(\w+)\.mjs\n([\s\S]+?)```/g)];
  for (const [, name, code = ''] of blocks) writeFileSync(join(it.path, `${name}.mts`), code);
  expect(blocks.length).toBeGreaterThan(2);
  expect(it.sh(`"${ROOT}/node_modules/.bin/tsc" --noEmit --strict --module nodenext --types node *.mts`)).toMatchObject(
    { status: 0, stdout: '' },
  );
});

test('the GitHub recipes fit the schema for workflows', () => {
  const workflows = matches(readPage('docs/ci.md'), /```yaml\n(name: [^`]+)/g);
  expect(workflows.map((it) => validateWorkflow(it).errors)).toEqual([[], [], []]);
});

test('each message in the troubleshooting page is one that bump gives', () => {
  const sources = readdirSync(join(ROOT, 'src'), { recursive: true, encoding: 'utf8' }).filter((it) =>
    it.endsWith('.ts'),
  );
  const code = sources.map((path) => readPage(`src/${path}`)).join('');
  const [, , ...messages] = matches(readPage('docs/troubleshooting.md'), /^\| (.+?) \|/gm);
  expect(messages.length).toBeGreaterThan(5);
  expect(messages.filter((it) => !code.includes(it))).toEqual([]);
});

test("the README's preview gives no warning in this project", () => {
  const [line = ''] = matches(readPage('README.md'), /^npm start -- (.+?) +#/gm);
  const { stdout, stderr } = spawnSync(process.execPath, [BUMP, ...line.split(' ')], { cwd: ROOT, encoding: 'utf8' });
  expect(stdout).toContain('+(local version :1.2.0)');
  // A shallow clone has its own.
  expect(stderr).not.toMatch(/^warning: (?!history is not read)/m);
});

test('bump releases a copy of its own project', () => {
  const names = ['CHANGELOG.md', 'package-lock.json', 'package.json'];
  const it = repository(Object.fromEntries([...names, 'flake.nix'].map((name) => [name, readPage(name)])));
  const { stdout } = it.sh('bump check && bump add fixed "A hum." && bump --auto --tag');
  expect(it.sh('git describe; git show --name-only --format=').stdout).toBe(`v${stdout}${names.join('\n')}\n`);
  expect(it.sh('bump check && bump current').stdout).toBe(stdout);
});

test.each(RULES)('the rule $name is in the manual, in its own words', ({ says }) => {
  expect(readFileSync(join(ROOT, 'docs/projects.md'), 'utf8')).toContain(says);
});
