// Notes from a file, saved defaults, commit types, a changelog from past tags, and calendar versions.
import { testCases } from '../../support/cases.ts';
import { commit, DATE } from '../../support/kit.ts';
import { next, released } from '../../support/past.ts';

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const LOG = '## Unreleased\n\n## 1.2.0\n\n### Added\n\n- A switch.\n';
const work = (subject) => `echo 1 >>lamp.js; ${commit(subject)}`;
const ANY = { VERSION: null, 'CHANGELOG.md': null, 'lamp.js': null };
const test = (name, config, run, out, more) => ({
  name,
  git: true,
  files: { VERSION: '1.2.0\n', 'CHANGELOG.md': LOG, 'lamp.js': '', '.bump.json': json(config) },
  run: `git tag v1.2.0; ${run}`,
  out,
  after: ANY,
  ...more,
});
const LIBRARY =
  'const root = path.join(fs.realpathSync(process.argv[1]), "../.."); const entry = (name) => import(path.join(root, JSON.parse(fs.readFileSync(root + "/package.json")).exports[name].default));';
const script = (code) =>
  `node --input-type=module -e 'import fs from "node:fs"; import path from "node:path"; ${LIBRARY} ${code}' "$(command -v bump)"`;
const dated = (scheme) => (version) => ({
  'lamp/version.py': `__version__ = '${version}'\n`,
  '.bump.json': json({ scheme }),
});
const calendar = (name, scheme, past, to, steps = 'patch') =>
  next(name, past, dated(scheme), {
    tag: (version) => version,
    to,
    run: `${commit('Work')}; bump ${steps} --tag ${DATE} && git tag --points-at HEAD`,
    out: `${to}\n${to}\n`,
  });

testCases([
  // --notes
  test(
    'notes from a file join the pending entries',
    {},
    "bump add added 'A shade.'; printf '### Added\\n\\n- A dimmer.\\n\\n### Fixed\\n\\n- No hum.\\n' >../notes.md; bump --auto --notes ../notes.md && bump notes && test -e ../notes.md",
    '1.3.0\n### Added\n\n- A shade.\n- A dimmer.\n\n### Fixed\n\n- No hum.\n',
  ),
  {
    name: 'with only tags they go into the tag, from standard input too, and stay text',
    git: true,
    files: { 'go.mod': 'module example.com/lamp\n' },
    run: `git tag v1.2.0; ${commit('Work')}; printf '# Read this\\n\\n- Fill in {version} and $HOME.\\n' | bump minor --tag --notes - && git cat-file tag v1.3.0 | grep -cF -e '# Read this' -e '{version} and $HOME'`,
    out: '1.3.0\n2\n',
  },
  test('a file that is missing changes nothing', {}, 'bump minor --notes none.md', '', {
    status: 1,
    err: /none\.md/,
    after: {},
  }),

  // Saved defaults.
  test(
    'fromCommits',
    { fromCommits: true },
    `${work('fix: stop the hum')}; bump --auto && bump notes | grep -ci 'stop the hum'`,
    '1.2.1\n1\n',
  ),
  test(
    'the command line wins',
    { fromCommits: true },
    `${work('fix: stop the hum')}; bump --auto --no-from-commits && ! grep -i hum CHANGELOG.md`,
    '1.2.1\n',
  ),
  test(
    'sign, which a run with no commit does not need',
    { sign: true },
    'git config gpg.program false; bump -p --tag; echo $?; bump -p --tag --no-sign && bump -p',
    '1\n1.2.1\n1.2.2\n',
  ),
  test(
    'requireClean refuses a commit beside other edits, in a dry run too',
    { requireClean: true },
    'echo 1 >>lamp.js; bump -m --tag -n; echo $?; bump -m --tag; echo $?',
    '1\n1\n',
    { err: /lamp\.js/, after: { 'lamp.js': null } },
  ),
  test(
    'it lets the changelog have edits',
    { requireClean: true },
    "bump add added 'A dimmer.' && bump -m --tag",
    '1.3.0\n',
  ),
  test(
    'without it, a note on a tag names them, and --strict passes',
    {},
    "bump add added 'A dimmer.'; echo 1 >>lamp.js; bump -m --tag --strict",
    '1.3.0\n',
    { err: /note.*lamp\.js/ },
  ),

  // Commit types.
  test(
    'a type may be given a category, and counts as its entries do',
    { commitTypes: { docs: 'Documentation', build: 'Changed' } },
    `${work('docs: explain the cord')}; bump --auto --from-commits --strict --tag && bump notes | grep -c -e Documentation -e 'xplain the cord'; ${work('build: need a newer wick')}; bump --auto`,
    '1.2.1\n2\n1.3.0\n',
  ),
  test(
    'or be left out, unless it breaks',
    { commitTypes: { perf: null } },
    `${work('perf: glow sooner')}; bump --auto; echo $?; ${work('perf!: drop the warm-up')}; bump --auto`,
    '1\n2.0.0\n',
  ),

  // A changelog from past tags.
  {
    name: 'init --from-commits writes a dated section for each release',
    run: `${released(['1.0.0'], (version) => ({ VERSION: `${version}\n` }))}
    echo 1 >lamp.js; save 2030-02-01 'Add a dimmer'; put VERSION $'1.1.0\\n'; save 2030-02-15 'Version 1.1.0'; git tag v1.1.0
    echo 2 >lamp.js; save 2030-03-01 'Fix the hum'; put VERSION $'1.1.1\\n'; save 2030-03-15 'Version 1.1.1'; git tag v1.1.1; echo 3 >lamp.js; save 2030-04-01 'Add a shade'
    bump init --from-commits && bump check && bump notes 1.1.0 | grep -c '^- ' && bump notes 1.1.1 | grep -ci hum && bump notes unreleased | grep -ci shade && grep -c '1.1.1.* 2030-03-15' CHANGELOG.md`,
    out: '1\n1\n1\n1\n',
    after: ANY,
  },

  // Calendar versions.
  calendar('a day, with leading zeros', 'YYYY.0M.0D', ['2030.11.12', '2031.01.05', '2031.02.19'], '2031.03.02'),
  calendar('a new month starts the count again', 'YYYY.MM.PATCH', ['2031.1.0', '2031.2.0', '2031.2.1'], '2031.3.0'),
  calendar('in the same month it goes on', 'YYYY.MM.PATCH', ['2031.1.0', '2031.2.0', '2031.3.0'], '2031.3.1'),
  calendar(
    'a step raises the counter that it names',
    'YY.MINOR.PATCH',
    ['30.2.0', '31.0.0', '31.0.1'],
    '31.1.0',
    'minor',
  ),
  {
    name: 'a second release on one day has no version to take',
    run: `${released(['2031.02.19', '2031.03.02'], dated('YYYY.0M.0D'), { tag: (version) => version })}\n    ${commit('Work')}; bump patch --tag ${DATE}`,
    status: 1,
    out: '',
    err: /2031\.03\.02/,
    after: dated('YYYY.0M.0D')('2031.03.02'),
  },
  test('a scheme that is not understood is refused', { scheme: 'YYYY.WHEN' }, 'bump patch', '', {
    status: 1,
    err: /WHEN/,
    after: {},
  }),

  // The library.
  test(
    'currentVersion and releaseNotes',
    {},
    script(
      'const { currentVersion, releaseNotes } = await entry("."); console.log(await currentVersion(), JSON.stringify(await releaseNotes({ version: "1.2.0" })));',
    ),
    '1.2.0 "### Added\\n\\n- A switch.\\n"\n',
    { after: {} },
  ),
]);
