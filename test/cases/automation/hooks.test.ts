// Commands that the repository asks to have run around a release.
import { testCases } from '../../support/cases.ts';
import { REMOTE } from '../../support/kit.ts';

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const LOG = '## Unreleased\n\n- A dimmer.\n\n## 1.2.0\n\n- A switch.\n';
/** Notes the step's name, the version in the file, and how many commits and tags there are. */
const seen = (step, file = 'VERSION') =>
  `echo ${step} $(grep -o '1\\.[0-9]\\.0' ${file}) $(git rev-list --count HEAD) $(git tag | wc -l) >>../seen`;
const ALL = { before: seen('before'), edited: seen('edited'), tagged: seen('tagged') };
const RELEASED = { VERSION: '1.3.0\n', 'CHANGELOG.md': null };
const test = (name, hooks, run, out, more) => ({
  name,
  git: true,
  files: { VERSION: '1.2.0\n', 'CHANGELOG.md': LOG, 'built.txt': 'old\n', '.bump.json': json({ hooks }) },
  run,
  out,
  ...more,
});
const SCRIPTS = {
  preversion: seen('pre', 'package.json'),
  version: `${seen('version', 'package.json')} && echo $npm_new_version >built.txt && git add built.txt`,
  postversion: seen('post', 'package.json'),
};
const npm = (config) => ({
  'package.json': json({
    name: 'lamp',
    version: '1.2.0',
    scripts: Object.fromEntries(Object.keys(SCRIPTS).map((name) => [name, `sh ${name}.sh`])),
  }),
  'built.txt': 'old\n',
  ...Object.fromEntries(Object.entries(SCRIPTS).map(([name, line]) => [`${name}.sh`, `${line}\n`])),
  ...config,
});

testCases([
  test(
    'each runs at its step',
    ALL,
    'bump -m --tag && cat ../seen',
    '1.3.0\nbefore 1.2.0 1 0\nedited 1.3.0 1 0\ntagged 1.3.0 2 1\n',
    { after: RELEASED },
  ),
  test(
    'with no tag, the last does not run',
    ALL,
    'bump -m --commit && cat ../seen',
    '1.3.0\nbefore 1.2.0 1 0\nedited 1.3.0 1 0\n',
    { after: RELEASED },
  ),
  test(
    'tagged runs after the push, and is told of the release',
    {
      tagged: 'echo $BUMP_PREVIOUS $BUMP_VERSION $BUMP_TAG $(git -C ../remote tag) $(cat "$BUMP_NOTES_FILE") >../seen',
    },
    `${REMOTE}; bump -m --tag --push && cat ../seen`,
    '1.3.0\n1.2.0 1.3.0 v1.3.0 v1.3.0 - A dimmer.\n',
    { after: RELEASED },
  ),
  test(
    'what edited changes is committed, and --exec comes after it',
    { edited: 'echo $BUMP_VERSION >built.txt' },
    "bump -m --tag --exec 'echo too >>built.txt' && git show v1.3.0:built.txt",
    '1.3.0\n1.3.0\ntoo\n',
    { after: { ...RELEASED, 'built.txt': null } },
  ),
  test(
    "a hook's output stays out of the result",
    { before: 'echo noise', tagged: 'echo noise' },
    'bump -m --tag',
    '1.3.0\n',
    { after: RELEASED },
  ),
  test(
    'where before fails, nothing changes',
    { ...ALL, before: 'exit 3' },
    'bump -m --tag --json | grep -c exec-failed; git tag; test ! -e ../seen',
    '1\n',
  ),
  test(
    'where edited fails, all is taken back',
    { edited: 'echo new >built.txt; exit 3' },
    'bump -m --tag; echo $?; git tag',
    '1\n',
  ),
  test(
    'where tagged fails, the release stays, and the run says so',
    { tagged: 'exit 3' },
    'bump -m --tag >&2; echo $?; git tag',
    '1\nv1.3.0\n',
    { after: RELEASED, err: /error.*tagged/ },
  ),
  test(
    'a dry run names them, and runs none',
    { before: 'touch ../seen # the-tests' },
    'bump -m --tag -n >../patch && test ! -e ../seen',
    '',
    { err: /the-tests/ },
  ),
  test(
    'no other command runs one',
    ALL,
    "{ bump current && bump check && bump notes && bump 1.2.3 -m && bump add 'A shade.' && bump undo; } >&2 && test ! -e ../seen",
    '',
  ),
  test('--no-hooks runs none', ALL, 'bump -m --tag --no-hooks && test ! -e ../seen', '1.3.0\n', { after: RELEASED }),
  test('an unknown hook is refused, with the known ones', { after: 'true' }, 'bump -m', '', {
    status: 1,
    err: /after[\s\S]*tagged/,
  }),
  {
    name: "npm's scripts run once each, when npm version would run them",
    git: true,
    files: npm({ '.bump.json': json({ hooks: 'npm' }) }),
    run: 'bump -m --tag && cat ../seen && git show v1.3.0:built.txt',
    out: '1.3.0\npre 1.2.0 1 0\nversion 1.3.0 1 0\npost 1.3.0 2 1\n1.3.0\n',
    after: { 'package.json': null, 'built.txt': null },
  },
  {
    name: 'without the key they do not, and the note names the key',
    git: true,
    files: npm(),
    run: 'bump -m --tag && test ! -e ../seen',
    out: '1.3.0\n',
    err: /hooks/,
    after: { 'package.json': null },
  },
  {
    name: "--no-verify skips git's hooks",
    git: true,
    files: { VERSION: '1.2.0\n' },
    after: { VERSION: '1.3.0\n' },
    out: '1.3.0\nv1.3.0\n',
    run: `${REMOTE}; for hook in pre-commit pre-push; do printf '#!/bin/sh\\nexit 1\\n' >.git/hooks/$hook; chmod +x .git/hooks/$hook; done; bump -m --tag --push --no-verify && git -C ../remote tag`,
  },
]);
