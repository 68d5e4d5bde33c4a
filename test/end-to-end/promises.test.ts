import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { example } from '../support/manual.ts';
import { LAMP, ROOT, repository } from '../support/project.ts';

// Each folder is named for a release or its commit, and holds what users wrote against it.
const FOLDER = join(ROOT, 'test/fixtures/released');
const RELEASES = readdirSync(FOLDER);
const read = (release: string, name: string) => readFileSync(join(FOLDER, release, name), 'utf8');

test.each(RELEASES)('a program that was written against %s compiles, and prints the same', (release) => {
  const it = example('lamp');
  writeFileSync(join(it.path, 'program.mts'), read(release, 'program.mts'));
  const compile = `"${ROOT}/node_modules/.bin/tsc" --strict --module nodenext --types node program.mts`;
  expect(it.sh(`${compile} && node program.mjs`)).toEqual({
    status: 0,
    stdout: read(release, 'output.txt'),
    stderr: '',
  });
});

const HAS_SCHEME = (release: string) => read(release, 'bump.json').includes('scheme');

test.each(RELEASES.filter((release) => !HAS_SCHEME(release)))(
  'each key of a .bump.json from %s keeps its meaning',
  (release) => {
    const config = read(release, 'bump.json');
    const hasFragments = config.includes('fragments');
    const it = repository({
      ...LAMP,
      '.bump.json': config,
      'run.sh': 'run lamp:1.1.0 wick:1.1.0\n',
      'package.json': '{ "version": "7.0.0" }\n',
      'old/wick.fnl': '{:version :0.1.0}\n',
      'changelog.d/1.fixed.md': 'A buzz.\n',
    });
    const { stdout } = it.sh('bump -m --tag --date 2031-03-02 && git describe && git show --format=%s --name-only');
    const names = ['CHANGELOG.md', ...(hasFragments ? ['changelog.d/1.fixed.md'] : []), 'lamp.fnl', 'run.sh'];
    expect(stdout).toBe(`1.2.0\nlamp-1.2.0\nCut 1.2.0\n\n${names.join('\n')}\n`);
    expect(it.read('run.sh')).toBe('run lamp:1.2.0 wick:1.1.0\n');
    expect(it.read('CHANGELOG.md')).toMatch(/^(?![\s\S]*Unreleased)[\s\S]*## \[1\.2\.0\] - 02\.03\.2031/);
    expect(JSON.parse(it.bump('-m', '--json').stdout).error.code).toBe('no-notes');
  },
);

test.each(RELEASES.filter(HAS_SCHEME))('each key of format 3 from %s keeps its meaning', (release) => {
  const it = repository({
    ...LAMP,
    '.bump.json': read(release, 'bump.json'),
    'run.sh': 'run lamp:1.1.0 wick:1.1.0\n',
    'package.json': '{ "version": "7.0.0" }\n',
    'old/wick.fnl': '{:version :0.1.0}\n',
    'changelog.d/1.fixed.md': 'A buzz.\n',
  });
  it.sh(
    "git tag lamp-1.1.0; for subject in 'docs: explain the cord' 'perf: glow sooner'; do git commit -q --allow-empty -m \"$subject\"; done",
  );
  const RELEASE = 'bump -m --tag -q --date 2031-03-02';
  expect(it.sh(`echo >>package.json; ${RELEASE}; git checkout -q package.json`).stderr).toContain('requireClean');
  const { stdout, stderr } = it.sh(`${RELEASE} && git describe && git show --format=%s --name-only`);
  expect(stderr).toBe('before 1.01.0\nedited 31.03.0\ntagged lamp-31.3.0\n');
  expect(stdout).toMatch(
    /^31\.03\.0\nlamp-31\.3\.0\nCut 31\.03\.0\n\nCHANGELOG.md\nchangelog.d\/1.fixed.md\nlamp.fnl\nrun.sh\n$/,
  );
  expect(it.read('CHANGELOG.md')).toMatch(/^(?![\s\S]*(Unreleased|sooner))[\s\S]*02\.03\.2031[\s\S]*### Documentation/);
});

test('a journal of format 1 can be taken back', () => {
  const it = repository({ VERSION: '2.4.0\n', notes: 'old\n' });
  const idOf = (name: string) => it.sh(`git rev-parse ${name}`).stdout.trim();
  const [start, blob] = [idOf('HEAD'), idOf('HEAD:notes')];
  it.sh('echo 2.5.0 >VERSION; git switch -qc cut; git commit -qam Cut; git tag v2.5.0; echo draft >notes');
  const lines = [
    {
      format: 1,
      version: '2.5.0',
      files: [{ path: 'VERSION', realPath: 'VERSION', encoding: 'utf-8', before: '2.4.0\n', after: '2.5.0\n' }],
      refs: [],
      head: { branch: 'refs/heads/main', commit: start },
      unfinished: [{ path: 'notes', entry: `100644 ${blob}`, isIntended: false, content: btoa('draft\n') }],
      git: { subject: 'Cut', tags: ['v2.5.0'], branch: 'cut', push: { remote: 'origin', branch: 'cut' } },
    },
    { refs: ['refs/heads/cut', 'refs/tags/v2.5.0'] },
    {
      end: {
        head: { branch: 'refs/heads/cut', commit: idOf('HEAD') },
        digests: [['VERSION', '0z1BUrywphvplEg9kmG+s7e4gEGgg2b+6tpx5u/MI+E=']],
      },
    },
    { isPushed: false },
  ];
  writeFileSync(join(it.path, '.git/bump-journal'), lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
  expect(it.sh('bump undo -q && git status -sb && git show-ref | wc -l && cat VERSION notes').stdout).toMatch(
    /^## main\n M notes\n *1\n2\.4\.0\ndraft\n$/,
  );
});
