// One job that runs on every push: it releases, refreshes a release branch, or has nothing to do.
import { testCases } from '../../support/cases.ts';
import { commit, REMOTE } from '../../support/kit.ts';

const LOG = '## Unreleased\n\n## 1.2.0\n\n### Added\n\n- A switch.\n';
const work = (subject) => `echo 1 >>lamp.js; ${commit(subject)}`;
const ANY = { VERSION: null, 'CHANGELOG.md': null, 'lamp.js': null };
const test = (name, run, out, more) => ({
  name,
  git: true,
  files: { VERSION: '1.2.0\n', 'CHANGELOG.md': LOG, 'lamp.js': '' },
  run: `git tag v1.2.0; ${run}`,
  out,
  ...more,
});
const pick = (fields) => `node -p 'const it = JSON.parse(fs.readFileSync(0)); JSON.stringify([${fields}])'`;
const PROPOSE = 'bump --auto --from-commits --branch release --force --push';
const HOME = '"$(dirname "$(realpath "$(command -v bump)")")/.."';
/** Starts the Action as a runner does, and prints these of its outputs. Its log goes to ../log. */
const action = (steps, outputs) =>
  `rm -f "$HOME/outputs"; env GITHUB_WORKSPACE="$PWD" GITHUB_OUTPUT="$HOME/outputs" RUNNER_TEMP="$HOME" INPUT_STEPS='${steps}' node ${HOME}/"$(sed -n 's/^ *main: *//p' ${HOME}/action.yml)" >../log && ` +
  `node -p 'const it = Object.fromEntries([...fs.readFileSync("../outputs", "utf8").matchAll(/^([\\w-]+)<<(.+)\\n([\\s\\S]*?)\\n\\2$/gm)].map((m) => [m[1], m[3]])); JSON.stringify([${outputs}])'`;

testCases([
  // Nothing to release.
  test(
    'with no entry and no commit that counts, nothing happens',
    `${work('docs: say more')}; bump --auto --tag --no-empty && git tag`,
    'v1.2.0\n',
    { after: { 'lamp.js': null }, err: /nothing/i },
  ),
  test(
    'nor where the release has its tag already',
    `${work('docs: say more')}; bump --tag --no-empty && git tag`,
    'v1.2.0\n',
    { after: { 'lamp.js': null } },
  ),
  test('nor with a named level, where HEAD is the last release', 'bump minor --tag --no-empty && git tag', 'v1.2.0\n'),
  test(
    'the JSON says whether there was a release',
    `bump --auto --no-empty --json | ${pick('it.released, it.version, it.files')}; ${work('fix: no hum')}; bump --auto --no-empty --json | ${pick('it.released, it.version')}`,
    '[false,"1.2.0",[]]\n[true,"1.2.1"]\n',
    { after: ANY },
  ),
  test(
    'a real fault is still one',
    `${work('fix: no hum')}; echo '<<<<<<< HEAD\n=======\n>>>>>>> side' >>CHANGELOG.md; bump --auto --no-empty; echo $?`,
    '1\n',
    { after: ANY },
  ),
  test('without the option it is refused, as before', 'bump --auto --tag', '', { status: 1 }),
  test(
    'the Action says whether there was one',
    `${action('--auto --tag --no-empty', 'it.released, it.tag')}; ${work('fix: no hum')}; ${action('--auto --from-commits --tag --no-empty', 'it.released, it.tag')}`,
    '["false",""]\n["true","v1.2.1"]\n',
    { after: ANY },
  ),
  test(
    'it gives the branch, and a warning is an annotation',
    `${action('minor --branch cut-{version}', 'it.branch')} && grep -c '^::warning.*no entries' ../log`,
    '["cut-1.3.0"]\n1\n',
    { after: ANY },
  ),

  // A release branch that is kept up to date.
  test(
    '--force makes the branch anew, here and on the remote',
    `${REMOTE}; ${work('fix: no hum')}; ${PROPOSE}; git switch -q main; ${work('feat: a dimmer')}; ${PROPOSE} && git -C ../remote show release:VERSION && git rev-list --count main..origin/release`,
    '1.2.1\n1.3.0\n1.3.0\n1\n',
    { after: ANY },
  ),
  test(
    'so it does from a new clone, as in CI',
    `${REMOTE}; ${work('fix: no hum')}; git push -q; ${PROPOSE}; git clone -q ../remote ../job; cd ../job; git config user.name T; git config user.email t@example.com; ${work('feat: a dimmer')}; ${PROPOSE} && git -C ../remote show release:VERSION`,
    '1.2.1\n1.3.0\n1.3.0\n',
    { after: ANY },
  ),
  test(
    'it never replaces a commit that someone added to the branch',
    `${REMOTE}; ${work('fix: no hum')}; ${PROPOSE}; echo 'Read this first.' >>CHANGELOG.md; ${commit('Polish the notes')}; git push -q; git switch -q main; git branch -qD release; ${work('feat: a dimmer')}; ${PROPOSE}; echo $?; git -C ../remote log -1 --format=%s release`,
    '1.2.1\n1\nPolish the notes\n',
    { after: { 'lamp.js': null } },
  ),
  test(
    'nor a branch that holds other work',
    `git switch -qc release; ${work('Try a shade')}; git switch -q main; bump -m --branch release --force; echo $?; git log -1 --format=%s release`,
    '1\nTry a shade\n',
  ),
  test(
    'undo brings the replaced branch back',
    `bump -p --branch release >&2; old=$(git rev-parse release); git switch -q main; bump -m --branch release --force && bump undo && test "$(git rev-parse release)" = $old`,
    '1.3.0\n',
  ),
  test('--force alone is a usage error', 'bump -m --tag --force', '', { status: 2, err: /--branch/ }),
  test(
    'the whole round: propose, merge, tag, and then nothing',
    `${REMOTE}; ${work('feat: a dimmer')}; ${PROPOSE} --no-empty; git switch -q main; git merge -q --squash release >&2; ${commit('Release (#7)')}
    bump --tag --push --no-empty && bump --tag --push --no-empty && ${PROPOSE} --no-empty && git -C ../remote tag --points-at main && git branch --show-current`,
    '1.3.0\n1.3.0\nv1.3.0\nmain\n',
    { after: ANY },
  ),
]);
