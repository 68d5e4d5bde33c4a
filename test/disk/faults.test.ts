import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { applyPlan, planBump } from '../../src/index.ts';
import { at, has, needsPosix, type Project, project, ROOT, repository } from '../support/project.ts';

const SET = { VERSION: '§\n', 'a.fnl': '{:version :§}\n', 'package.json': '{"version":"§"}\n' };
const [OLD, NEW] = [at('2.4.0', SET), at('2.5.0', SET)];
const isRoot = process.getuid?.() === 0;
function sabotaged(it: Project, plan: string) {
  if (plan.includes('SIG')) needsPosix('POSIX signals');
  const preload = JSON.stringify(`${ROOT}/test/support/sabotage.cjs`);
  return it.start(['-m'], { SABOTAGE: plan, NODE_OPTIONS: `--require ${preload}` }).done;
}

describe('a file comes back as it was stored', () => {
  const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
  test.each<[string, (text: string) => Buffer]>([
    ['UTF-8 with a BOM', (text) => Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', utf16],
    ['UTF-16BE', (text) => utf16(text).swap16()],
    [
      'every 8-bit byte',
      (text) =>
        Buffer.concat([Buffer.from(text, 'latin1'), Buffer.from(Array.from({ length: 128 }, (_, byte) => 128 + byte))]),
    ],
    ['CR alone', (text) => Buffer.from(text.replaceAll('\n', '\r'))],
    ['mixed line ends', (text) => Buffer.from(`${text}\r\n- b\r- c\n`)],
  ])('%s, in a real run and through its patch', (_, save) => {
    const before = '## Unreleased\n\n- Café.\n\n## 2.4.0\n\n- a';
    const files = { 'é "x"/CHANGES': save(before), 'real/CHANGES': save(before) };
    const it = repository(files);
    expect(it.sh('bump é* -m -n >../patch && git diff --quiet && git apply ../patch && bump real -m').status).toBe(0);
    for (const name of Object.keys(files))
      expect(readFileSync(`${it.path}/${name}`)).toEqual(save(before.replace('- Café', '## 2.5.0\n\n- Café')));
  });

  test('a patch of thousands of changed lines applies too', () => {
    const it = repository({ list: 'lamp 2.4.0\n'.repeat(3000) });
    it.sh('bump list -m -n | git apply');
    expect(it.read('list')).toBe('lamp 2.5.0\n'.repeat(3000));
  });

  test('its mode, its symbolic link and its hard link, each named twice', () => {
    const it = project({ a: '2.4.0', b: '2.4.0' });
    const { stdout } = it.sh(
      'chmod 640 a; ln -s a soft; ln b hard; bump soft a ./a b hard -m && readlink soft && cat a hard && ls -l a | cut -c1-10',
    );
    expect(stdout).toBe('2.5.0\na\n2.5.02.5.0-rw-r-----\n');
  });

  test.skipIf(!isRoot)('its owner', () => {
    expect(project(OLD).sh('chown 123:456 VERSION; bump -m; stat -c %u:%g VERSION').stdout).toBe('2.5.0\n123:456\n');
  });

  test('a file that cannot be replaced, as a bind mount cannot, is written in place', async () => {
    const it = project(OLD);
    expect((await sabotaged(it, 'renameSync 2 EBUSY')).status).toBe(0);
    expect(it.files()).toEqual(NEW);
  });
});

test.each(['fsync 130 EIO', 'renameSync 130 EIO'])('of many files, a failure (%s) changes none', async (plan) => {
  const many = Object.fromEntries(Array.from({ length: 150 }, (_, index) => [`${index}.fnl`, '{:version :2.4.0}']));
  const it = project(many);
  expect((await sabotaged(it, plan)).stderr).toContain('No file was changed.');
  expect(it.files()).toEqual(many);
});

describe.each([1, 2, 3])('at file %i of three', (nth) => {
  test.each(['fsyncSync % ENOSPC', 'renameSync % EIO'])('a failure (%s) changes no file', async (plan) => {
    const it = project(OLD);
    const { status, stderr } = await sabotaged(it, plan.replace('%', String(nth)));
    expect([status, it.files()]).toEqual([1, OLD]);
    expect(stderr).toMatch(
      new RegExp(`^error: ${Object.keys(SET)[nth - 1]}: cannot be written.* No file was changed.\n$`),
    );
  });

  test.each([false, true])("the system's size limit changes no file (hard-linked: %s)", (linked) => {
    const name = Object.keys(SET)[nth - 1] ?? '';
    const files = { ...OLD, [name]: OLD[name] + ' '.repeat(200_000) };
    const it = project(files);
    expect(it.sh(`${linked ? `ln ${name} ..;` : ''} ulimit -f 64; bump -m`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('No file was changed'),
    });
    expect(it.files()).toEqual(files);
  });

  test.each(['SIGINT', 'SIGTERM'])('%s restores every file', async (signal) => {
    const it = project(OLD);
    expect(await sabotaged(it, `renameSync ${nth} ${signal}`)).toMatchObject({ signal, stdout: '' });
    expect(it.files()).toEqual(OLD);
  });

  test.each(['fsyncSync', 'renameSync'])(
    'after SIGKILL in %s each file is whole, and the next run clears up',
    async (call) => {
      const it = project(OLD);
      expect((await sabotaged(it, `${call} ${nth} SIGKILL`)).signal).toBe('SIGKILL');
      for (const name of Object.keys(SET)) expect([OLD[name], NEW[name]]).toContain(it.read(name));
      expect(it.bump('--set', '3.0.0').status).toBe(0);
      expect(it.files()).toEqual(at('3.0.0', SET));
    },
  );
});

test.each([project, repository])('of eight runs at once, none reports a bump that is lost', async (make) => {
  const it = make(OLD);
  const results = await Promise.all(Array.from({ length: 8 }, () => it.start(['-p']).done));
  const reported = results
    .filter(({ status }) => status === 0)
    .map(({ stdout }) => stdout)
    .sort();
  expect(reported).toEqual(reported.map((_, index) => `2.4.${index + 1}\n`));
  expect(
    results
      .filter(({ status }) => status !== 0)
      .every(({ stderr }) => /changed since|another run|disagree/.test(stderr)),
  ).toBe(true);
  expect([reported.length > 0, it.files()]).toEqual([true, at(`2.4.${reported.length}`, SET)]);
});

test("a bump that the run's own command starts is part of that run", () => {
  const it = repository({ ...OLD, NOTICE: 'lamp 2.4.0\n' });
  expect(it.sh("bump -m --commit --exec 'bump NOTICE --set $BUMP_VERSION' && git status --porcelain").status).toBe(0);
  expect(it.sh('git show HEAD:NOTICE && bump undo && cat NOTICE').stdout).toBe('lamp 2.5.0\nlamp 2.4.0\n');
});

test('a file edited between plan and write keeps its edit, and no other changes', async () => {
  const it = project(OLD);
  const plan = await planBump({ cwd: it.path, steps: [{ type: 'minor' }] });
  writeFileSync(`${it.path}/package.json`, 'edited');
  await expect(applyPlan(plan)).rejects.toMatchObject({ code: 'conflict', file: 'package.json' });
  expect(it.files()).toEqual({ ...OLD, 'package.json': 'edited' });
});

describe.skipIf(isRoot && !has('setpriv'))('as a user other than root', () => {
  // The checkout and Node.js may be where that user cannot look, so it runs copies.
  const asUser = (setup: string): string =>
    isRoot
      ? `mkdir ../app && cp -r "${ROOT}"/{bin,dist} "${process.execPath}" ../app && chown -R 12345:12345 .. && ${setup} && setpriv --reuid 12345 --regid 12345 --clear-groups ../app/node ../app/bin/bump.cjs -m`
      : `${setup}; bump -m; status=$?; chmod -R u+rwX .; exit $status`;

  test.each([
    ['a read-only file', 'chmod 444 a.fnl', 'a.fnl: cannot be written (permission denied)'],
    ['a read-only folder', 'chmod 555 .', 'VERSION: cannot be written (permission denied)'],
    ['an unreadable file', 'chmod 000 a.fnl', 'a.fnl: cannot be read (permission denied)'],
  ])('%s stops the run', (_, setup, message) => {
    const it = project(OLD);
    expect(it.sh(asUser(setup))).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining(message) });
    expect(it.files()).toEqual(OLD);
  });

  test.skipIf(!isRoot)("another's writable file keeps its owner", () => {
    const it = project(OLD);
    expect(it.sh(`${asUser('chown 777 VERSION && chmod 666 VERSION')} && stat -c %u VERSION`).stdout).toBe(
      '2.5.0\n777\n',
    );
    expect(it.files()).toEqual(NEW);
  });
});
