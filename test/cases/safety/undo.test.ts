// Undo and rollback. Each case works in a copy and ends with tests, so that a refusal holds as well as a fix.
import { testCases } from '../../support/cases.ts';
import { commit, REMOTE } from '../../support/kit.ts';

const manifest = (name, version, more) => `${JSON.stringify({ name, version, ...more }, null, 2)}\n`;
const logWith = (pending) =>
  `# Changelog\n\n## [Unreleased]\n\n### Added\n\n${pending}\n\n## [1.1.0] - 2030-03-22\n\n### Fixed\n\n- The hum.\n\n## [1.0.0] - 2030-01-02\n\n- A lamp.\n`;
const BARE = { 'package.json': manifest('lamp', '1.1.0'), 'a.txt': 'a\n', 'b.txt': 'b\n' };
const LAMP = { ...BARE, 'CHANGELOG.md': logWith('- A dimmer.') };
/** `want TEST WHY` ends the case unless the test passes. */
const PRELUDE =
  'git rev-parse HEAD >../start || exit 8; cp -a . ../copy; cd ../copy; want() { eval "$1" || { echo "WRONG: $2" >&3; exit 9; }; }; exec 3>&2 2>../said >../out';
const it = (name, files, ...lines) => ({ name, files, git: true, run: [PRELUDE, ...lines].join('\n    ') });
/** Puts a git before the real one in ../shim, which runs this line for commands that match. */
const shim = (pattern, line) =>
  `mkdir ../shim; printf '#!/bin/sh\\ncase "$*" in ${pattern}) ${line};; esac\\nexec %s "$@"\\n' "$(command -v git)" >../shim/git; chmod +x ../shim/git`;
const SHIMMED = 'PATH="$PWD/../shim:$PATH"';
const work = (subject) => `echo '${subject}' >>a.txt; ${commit(subject)}`;
const KILLED = `(bump -m --tag --exec 'kill -9 $PPID'; true)`;
const POPPED = `echo mine >a.txt; git stash -q; echo theirs >a.txt; ${commit('Theirs')}; git stash pop -q`;
const AS_BEFORE = `want '[ "$(git rev-parse HEAD)" = "$old" ] && [ -z "$(git tag -l v1.2.0)" ] && [ -z "$(git status --porcelain)" ]' "half undone: $(git tag) $(git status --porcelain) $(tail -1 ../said)"`;

testCases([
  // Only what the run did is taken back.
  it(
    'undo of a --branch run leaves the commits that main has gained',
    LAMP,
    `bump -m --branch rel; git switch -q main; ${work('One')}; ${work('Two')}; tip=$(git rev-parse main); git switch -q rel; bump undo`,
    `want '[ "$(git rev-parse main)" = "$tip" ]' 'main lost two commits'`,
  ),
  it(
    'undo after add takes back the entry, though a run was killed and cleaned up by hand before',
    LAMP,
    `${KILLED}; git checkout -q .; echo work >>a.txt; bump add fixed 'A slip.'; bump undo`,
    `want 'grep -q work a.txt' 'unrelated work was taken out of a.txt'`,
    `want '! grep -q slip CHANGELOG.md' 'the entry stays'`,
  ),
  it(
    'undo after add leaves a release that was finished by hand',
    LAMP,
    `${KILLED}; ${commit('release: 1.2.0')}; git tag v1.2.0; bump add fixed 'A slip.'; bump undo`,
    `want 'git merge-base --is-ancestor v1.2.0 main' 'the commit is off the branch, and its tag is stranded'`,
  ),
  it(
    'a rollback after a failed tag keeps the local edits of an assume-unchanged manifest',
    LAMP,
    `git update-index --assume-unchanged package.json; sed -i 's/"name"/"proxy": "local",\\n  &/' package.json; git config tag.gpgSign true; git config gpg.program false; bump -m --tag`,
    `want 'grep -q proxy package.json' "the edit is gone: $(tail -1 ../said)"`,
  ),
  it(
    'undo leaves no staged bump behind',
    LAMP,
    'bump -m; git add -A; bump undo || exit 0',
    `want 'git diff --cached --quiet' 'the next commit would hold 1.2.0'`,
  ),
  it(
    'undo keeps what is only staged in a file of the release',
    LAMP,
    'bump -m --tag; echo precious >>CHANGELOG.md; git add CHANGELOG.md; git show HEAD:CHANGELOG.md >CHANGELOG.md; bump undo',
    `want 'git grep -q --cached precious || git log --all -p -m | grep -q precious' 'the staged line is in neither the index nor the stash'`,
  ),
  it(
    "undo's dry run names the files that --exec changed",
    LAMP,
    `bump -m --tag --exec 'echo built >>b.txt'; bump undo -n >../plan 2>&1`,
    `want 'grep -q b.txt ../plan' 'b.txt would be reset, and is not named'`,
  ),

  // An undo that stopped is finished by the next.
  it(
    'an undo that met index.lock is finished by the next',
    LAMP,
    'old=$(git rev-parse HEAD); bump -m --tag; touch .git/index.lock; bump undo; rm .git/index.lock; bump undo',
    AS_BEFORE,
  ),
  it(
    'an undo of a --branch run that was killed is finished by the next',
    LAMP,
    `old=$(git rev-parse HEAD); bump -m --branch rel; ${shim('"update-ref -d"*', 'kill -9 $PPID; exit 1')}; (${SHIMMED} bump undo; true); bump undo`,
    AS_BEFORE,
    `want '[ -z "$(git branch -l rel)" ]' 'the branch is left'`,
  ),

  // Other people's files.
  it(
    '--exec does not take a conflict from git stash pop into the release',
    LAMP,
    `${POPPED}; bump -m --tag --exec true`,
    `want '! git show HEAD:a.txt | grep -q "^<<<<<<<"' 'the tagged commit has conflict markers'`,
  ),
  it(
    'a rollback leaves a half-resolved file as it was',
    LAMP,
    `${POPPED}; echo resolved >a.txt; bump -m --exec false`,
    `want 'grep -q resolved a.txt && [ -n "$(git ls-files -u)" ]' 'a.txt and its conflict were reset'`,
  ),
  it(
    'a release is made though a tracked folder has become a file',
    { ...LAMP, 'notes/old.txt': 'x\n' },
    'rm -r notes; echo notes >notes',
    `want 'bump -m --tag' "an unrelated change stops the release"`,
  ),
  it(
    'a release is made though a large unrelated file has edits',
    LAMP,
    'truncate -s 420M a.txt',
    `want 'bump -m --tag' "an unrelated change stops the release"`,
  ),

  // Signals, and what a dry run must foresee.
  it(
    'a signal before the push stops the push',
    LAMP,
    `${REMOTE}; ${shim('"diff --name-only"*', '[ -e .git/refs/tags/v1.2.0 ] && kill -TERM $PPID && touch ../sent && sleep 1')}; (${SHIMMED} bump -m --tag --push; true)`,
    `want '[ ! -e ../sent ] || [ -z "$(git -C ../remote tag)" ]' 'it pushed after the signal'`,
  ),
  it(
    'a dry run sees that the branch release blocks release/1.2.0',
    LAMP,
    'git branch release',
    `want "! bump -m --branch 'release/{version}' -n" 'the dry run passes, and the run fails'`,
  ),
  it(
    'a file named HEAD does not stop a commit',
    { ...LAMP, HEAD: 'x\n' },
    `want 'bump -m --tag' 'git takes HEAD for the file'`,
  ),
]);
