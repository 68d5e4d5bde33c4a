import { expect, test } from 'vitest';
import { at, project } from '../support/project.ts';

// How long these take is for the benchmark to show. Here they must end rightly, within a small heap.
const SMALL_HEAP = 'NODE_OPTIONS=--max-old-space-size=256';

const NESTED: [name: string, at: (depth: number) => string][] = [
  ['a.fnl', (depth) => `${'('.repeat(depth)}${')'.repeat(depth)} {:version :2.4.0}`],
  ['b.fnl', (depth) => `${'`'.repeat(depth)}x {:version :2.4.0}`],
  ['package.json', (depth) => `{"version":"2.4.0","a":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}`],
  ['gleam.toml', (depth) => `version = "2.4.0"\na = ${'['.repeat(depth)}${']'.repeat(depth)}`],
  ['Chart.yaml', (depth) => `version: 2.4.0\na: ${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}`],
  ['pubspec.yaml', (depth) => `version: 2.4.0\na:\n${'- '.repeat(depth - 1)}x`],
  [
    'pom.xml',
    (depth) => `<project><version>2.4.0</version>${'<a>'.repeat(depth - 1)}${'</a>'.repeat(depth - 1)}</project>`,
  ],
];

test.each(NESTED)('%s may nest 1,000 deep and no deeper', (name, at) => {
  const run = (depth: number) => project({ [name]: at(depth) }).sh(`${SMALL_HEAP} bump ${name} -m -q`);
  expect(run(1000)).toEqual({ status: 0, stdout: '2.5.0\n', stderr: '' });
  for (const depth of [1002, 1_000_000])
    expect(run(depth)).toMatchObject({ status: 1, stderr: expect.stringContaining('limit of 1,000 levels') });
});

test.each([
  ['dd if=/dev/null of=f bs=1 seek=67108865', 'limit of 64 MiB'],
  ['head -c 9 /dev/zero >f', 'is a binary file'],
  ['mkfifo f', 'is not a regular file'],
  ['ln -s f f', 'cannot be read'],
  [`echo 1.0.0-${'a'.repeat(300)} >f`, 'limit of 256 characters'],
  ['echo lamp 1.0.9007199254740992 >f', 'limit of 9007199254740991'],
])('%s', (setup, message) => {
  expect(project().sh(`${setup} 2>/dev/null; ${SMALL_HEAP} bump f -p`)).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test('an endless standard input is refused', () => {
  expect(project().sh('yes 1 | tr -d "\\n" | bump -').stderr).toContain('limit of 256 characters');
});

test.each([
  '[',
  '>',
  '1',
  '1.',
  '- ',
  '`',
  '*a ',
  '<',
  ' ',
  '\n[a]: ',
  '\n### ',
  '\n## [2.0.0]\n',
  '\n\n',
  '\t',
  '](',
  '\\',
])('a changelog with a flood of %j is read', (unit) => {
  const flood = unit.repeat(20_000);
  const text = `## Unreleased\n\n- A.\n\n## 2.4.0\n\nx${flood}\n\n## a ${flood}\n\n${flood}\n`;
  const it = project({ 'CHANGELOG.md': text });
  expect(it.sh(`export ${SMALL_HEAP}; bump check >/dev/null; bump notes >/dev/null && bump -m`).stdout).toBe('2.5.0\n');
  expect(it.read('CHANGELOG.md')).toBe(text.replace('- A.', '## 2.5.0\n\n- A.'));
});

test.each([
  ['Cargo.lock', 'Cargo.toml', '[package]', 'source = "registry+https://example.org"\n', ''],
  [
    'uv.lock',
    'pyproject.toml',
    '[project]',
    'source = { registry = "https://example.org" }\n',
    'source = { editable = "." }\n',
  ],
])('a %s of 10 MB fits a small heap', (lock, manifest, table, theirs, ours) => {
  const own = 'name = "lamp"\nversion = "§"\n';
  const files = {
    [manifest]: `${table}\n${own}`,
    [lock]: `${`[[package]]\nname = "wick"\nversion = "2.4.0"\n${theirs}\n`.repeat(120_000)}[[package]]\n${own}${ours}`,
  };
  const it = project(at('2.4.0', files));
  expect(it.sh(`${SMALL_HEAP} bump -m`).stdout).toBe('2.5.0\n');
  expect(it.read(lock) === at('2.5.0', files)[lock]).toBe(true);
});

test.each([
  ['a.py', '__version__ = "2.4.0"\n', 'x = "a b" # c\n'],
  ['a.fnl', '(local version :2.4.0)\n', '(tset lamps :dimmer {:level 12 :name "A lamp"})\n'],
  ['NEWS.rst', '2.4.0\n=====\n\n', '- The lamp fades evenly on old switches.\n'],
])('so does a %s', (name, head, line) => {
  const it = project({ [name]: head + line.repeat(1e7 / line.length) });
  expect(it.sh(`${SMALL_HEAP} bump ${name} -m`).stdout).toBe('2.5.0\n');
});
