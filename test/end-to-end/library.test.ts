import type { Root } from 'mdast';
import { remark } from 'remark';
import { describe, expect, test } from 'vitest';
import * as bump from '../../src/index.ts';
import { project, ROOT, repository } from '../support/project.ts';

test('the built package exports these, and never fewer', () => {
  const it = project({ 'a.mjs': "console.log(Object.keys(await import('bump.ts')).join(' '))" });
  expect(it.sh(`mkdir node_modules && ln -s "${ROOT}" node_modules/bump.ts && node a.mjs`).stdout).toBe(
    'BumpError applyPlan bumpMajor bumpMinor bumpPatch bumpPrerelease bumpRelease compare compose currentVersion decompose eq gparse gt gte isPrerelease isRelease isVersion lt lte neq parse planBump releaseNotes remarkBump\n',
  );
});

test('publint has nothing to say of the package', () => {
  expect(project().sh(`cd "${ROOT}" && node_modules/.bin/publint --strict --pack false`)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('All good'),
  });
});

describe('versions', () => {
  test('decompose leaves out the parts that are absent', () => {
    expect(bump.decompose('2.4.6-rc.1+007')).toStrictEqual({
      major: 2,
      minor: 4,
      patch: 6,
      prerelease: 'rc.1',
      build: '007',
    });
    expect(bump.decompose('2.4.6')).toStrictEqual({ major: 2, minor: 4, patch: 6 });
  });

  test('compose takes numeric strings and numeric labels', () => {
    expect(bump.compose({ major: '2', minor: 4, patch: '6', prerelease: 0, build: 7 })).toBe('2.4.6-0+7');
  });

  test.each([
    { major: -1 },
    { minor: 1.5 },
    { patch: '06' },
    { patch: undefined },
    { patch: '6-x' },
    { prerelease: '' },
    { prerelease: 'a+b' },
    { build: 'a_b' },
    { build: null },
  ])('compose refuses %j', (part) =>
    expect(() => bump.compose({ major: 2, minor: 4, patch: 6, ...part } as never)).toThrow(bump.BumpError),
  );

  test.each([
    ['2.4.6+7', [true, true, false]],
    ['2.4.6-0', [true, false, true]],
    ...['v2.4.6', ' 2.4.6', '2.4.6\n', '2.4', '2.4.6-01', null, undefined, 2, Symbol('x'), Object.create(null)].map(
      (value) => [value, [false, false, false]],
    ),
  ])('the questions on %o', (value, answers) => {
    expect([bump.isVersion, bump.isRelease, bump.isPrerelease].map((ask) => ask(value))).toEqual(answers);
  });

  test('comparisons ignore the build', () => {
    const all = (a: string, b: string) =>
      [bump.eq, bump.neq, bump.lt, bump.lte, bump.gt, bump.gte].map((is) => is(a, b));
    expect(all('2.4.6+a', '2.4.6+b')).toEqual([true, false, false, true, false, true]);
    expect(all('2.4.6-rc.1', '2.4.6')).toEqual([false, true, true, true, false, false]);
    expect(() => bump.compare('v2.4.6', '2.4.6')).toThrow(bump.BumpError);
  });

  test('the bumps', () => {
    const bumps = [bump.bumpMajor, bump.bumpMinor, bump.bumpPatch, bump.bumpPrerelease, bump.bumpRelease];
    expect(bumps.map((step) => step('2.4.6-a+b'))).toEqual([
      '3.0.0-a+b',
      '2.5.0-a+b',
      '2.4.7-a+b',
      '2.4.7-dev',
      '2.4.6',
    ]);
  });

  test('gparse and parse find whole versions only', () => {
    const text = '9.8.7.6 v2.4.6+m, 5.5.5b 1.0.0-rc.1...1.0.0 and 3.0.0-a.';
    expect([...bump.gparse(text)]).toEqual(['2.4.6+m', '1.0.0-rc.1', '1.0.0', '3.0.0-a']);
    expect([0, 2, 12, 50].map((start) => bump.parse(text, start))).toEqual([
      '2.4.6+m',
      '2.4.6+m',
      '1.0.0-rc.1',
      undefined,
    ]);
  });
});

test('a plan is plain data, changes nothing, and can be applied later', async () => {
  const it = repository({ VERSION: '2.4.0\n' });
  const plan = await bump.planBump({ cwd: it.path, steps: [{ type: 'minor' }], tag: true });
  expect(plan).toMatchObject({
    previous: '2.4.0',
    version: '2.5.0',
    files: [{ path: 'VERSION', before: '2.4.0\n', after: '2.5.0\n' }],
  });
  expect(it.read('VERSION')).toBe('2.4.0\n');
  await expect(bump.applyPlan(plan, { signal: AbortSignal.abort() })).rejects.toMatchObject({ code: 'interrupted' });
  expect(await bump.applyPlan(JSON.parse(JSON.stringify(plan)))).toEqual({ committed: true });
  expect(it.sh('git show v2.5.0:VERSION').stdout).toBe('2.5.0\n');
});

test("a dry run's plan changes nothing when it is applied", async () => {
  const it = repository({ VERSION: '2.4.0\n' });
  const plan = await bump.planBump({
    cwd: it.path,
    steps: [{ type: 'minor' }],
    tag: true,
    exec: 'touch ran',
    dryRun: true,
  });
  expect(await bump.applyPlan(plan)).toEqual({ committed: false });
  expect([it.files(), it.sh('git tag').stdout]).toEqual([{ VERSION: '2.4.0\n' }, '']);
});

test.each([
  [{ steps: [{ type: 'prerelease' }] }],
  [{ steps: [{ type: 'bigger' }] }],
  [{ steps: ['minor'] }],
  [{ steps: 'minor' }],
  [{ targets: 'VERSION' }],
  [{ tag: 'yes' }],
  ['minor'],
])('planBump(%j) is refused', async (options) => {
  await expect(bump.planBump(options as never)).rejects.toMatchObject({ name: 'BumpError', code: 'usage' });
});

test('an unknown option gets a warning', async () => {
  const { notices } = await bump.planBump({ cwd: project({ VERSION: '2.4.0-dev' }).path, 'dry-run': true } as never);
  expect(notices).toEqual([{ level: 'warning', message: expect.stringContaining('Did you mean dryRun?') }]);
});

describe('remarkBump', () => {
  const R = 'https://example.org/kit/lamp/compare';
  const before = `# Log\n\n## [Unreleased]\n\n- A dimmer.\n\n## [2.4.0] - 2024-03-22\n\n[Unreleased]: ${R}/v2.4.0...HEAD\n[2.4.0]: ${R}/v2.3.0...v2.4.0\n`;
  const options = { steps: [{ type: 'minor' }], date: '2031-09-05' } as const;

  test('makes the edit of the command, in the tree and byte for byte in the data', async () => {
    const it = project({ 'CHANGELOG.md': before });
    it.bump('-m', '--date', options.date);
    const file = await remark().use(bump.remarkBump, options).process(before);
    expect(file.data.bump).toEqual({
      previous: '2.4.0',
      version: '2.5.0',
      notes: '- A dimmer.\n',
      text: it.read('CHANGELOG.md'),
    });
    expect(String(file)).toBe(String(await remark().process(it.read('CHANGELOG.md'))));
  });

  test('keeps what earlier plugins did', async () => {
    const retitle = () => (tree: Root) =>
      void tree.children.splice(0, 1, { type: 'heading', depth: 1, children: [{ type: 'text', value: 'News' }] });
    const file = await remark()
      .use(retitle)
      .use(bump.remarkBump, { ...options, unreleased: false })
      .process(before);
    expect(String(file)).toMatch(/^# News\n\n## \[2\.5\.0\] - 2031-09-05\n\n\* A dimmer/);
  });

  test('releases an entry that an earlier plugin added, and leaves it out of the source', async () => {
    const addEntry = () => (tree) =>
      void tree.children[2].children.push(remark().parse('- A timer.').children[0].children[0]);
    const file = await remark().use(addEntry).use(bump.remarkBump, options).process(before);
    expect(String(file)).toContain('## [2.5.0] - 2031-09-05\n\n* A dimmer.\n* A timer.\n');
    expect(file.data.bump.notes).toContain('A timer.');
    expect(file.data.bump.text).not.toContain('A timer.');
  });

  test('needs no source, and keeps a node that only another plugin knows', async () => {
    const tree = remark().parse(before);
    tree.children.splice(1, 0, { type: 'contents' });
    const { children } = await remark().use(bump.remarkBump, options).run(tree);
    expect(children[1]).toEqual({ type: 'contents' });
    expect(remark().stringify({ type: 'root', children: children.slice(2) })).toContain('## [2.5.0] - 2031-09-05');
  });

  test('fails with the file and the line', async () => {
    const processing = remark().use(bump.remarkBump).process({ path: 'NEWS.md', value: before });
    await expect(processing).rejects.toMatchObject({ code: 'already-released', file: 'NEWS.md', line: 7 });
  });
});

test.each([
  [bump.currentVersion, null, /must be an object/],
  [bump.currentVersion, { cwd: 3 }, /option cwd must be text/],
  [bump.releaseNotes, '1.2.0', /must be an object/],
  [bump.releaseNotes, { version: 3 }, /option version must be text/],
])('a question names what is wrong with its options (%#)', async (question, options, message) => {
  await expect(question(options)).rejects.toMatchObject({ code: 'usage', message: expect.stringMatching(message) });
});
