// What is decided outside the table of rules today.
import { testCases } from '../../support/cases.ts';
import { commit } from '../../support/kit.ts';
import { asked, next } from '../../support/past.ts';

const VERSIONS = ['1.0.0', '1.1.0', '1.2.0'];
const manifest = (version, name = 'lamp') => `{\n  "name": "${name}",\n  "version": "${version}"\n}\n`;
const lamp = (more) => (version, context) => ({ 'package.json': manifest(version), ...more(version, context) });
const log = (version) => `# Changelog\n\n## Unreleased\n\n- A dimmer.\n\n## ${version}\n\n- A switch.\n`;
/** Passes if the file moves to 1.3.0, or if the run at least names it. */
const movedOrNamed = (path, steps = '-m') =>
  `bump ${steps} 2>../said && { grep -qF 1.3.0 ${path} || grep -qF ${path} ../said; }`;
const BADGES =
  '[![check](https://example.com/badges/kit/lamp/check.svg)](https://example.com/kit/lamp/actions/check) '.repeat(11);
const digest = (version) => version.replaceAll('.', 'a').padEnd(64, 'f');
/** A workspace of so many members, each with its own tags, whose README tells how to get the first. */
const workspace = (count) =>
  [
    'git init -qb main; git config user.name T; git config user.email t@example.com',
    `echo '{"private":true,"workspaces":["kit/*"]}' >package.json`,
    `for v in ${VERSIONS.join(' ')}; do for i in $(seq ${count}); do mkdir -p kit/wick$i`,
    `printf '{\\n"name": "wick%s",\\n"version": "%s"\\n}\\n' $i $v >kit/wick$i/package.json; done`,
    'echo "npm i wick1@$v" >README.md; git add -A; git commit -qm "Version $v"',
    `for i in $(seq ${count}); do echo "create refs/tags/wick$i@$v HEAD"; done | git update-ref --stdin; done`,
    `echo dim >kit/wick1/dim.js; ${commit('Add a dimmer')}`,
  ].join('\n');
const elsewhere = (line) => `mkdir ../project && cd ../project\n${line}`;

testCases([
  {
    name: "--tag after an uncommitted bump leaves a dependency's edit to 11.3.0 out of the commit",
    files: { 'package.json': manifest('1.2.0'), 'requirements.txt': 'wick==11.2.5\n' },
    git: true,
    run: `git tag v1.2.0; bump -m >&2; echo wick==11.3.0 >requirements.txt; bump --tag >&2; git show HEAD:requirements.txt`,
    out: 'wick==11.2.5\n',
    after: { 'package.json': manifest('1.3.0'), 'requirements.txt': 'wick==11.3.0\n' },
  },
  next(
    "a base image's new digest does not hold back the image's own version label",
    VERSIONS,
    lamp((version) => ({
      Dockerfile: `FROM wick@sha256:${digest(version === '1.3.0' ? '1.2.0' : version)}\n\nRUN make\n\nLABEL org.opencontainers.image.version="${version}"\n`,
    })),
  ),
  next(
    'a badge on a long line that moved with each release moves or is named',
    VERSIONS,
    lamp((version) => ({ 'README.md': `${BADGES}![version](https://example.com/badge/lamp-${version}-blue)\n` })),
    { run: movedOrNamed('README.md'), after: { 'README.md': null } },
  ),
  {
    name: "with 51 members, --all moves the README's line on one, or names it",
    run: elsewhere(`${workspace(51)}\n${movedOrNamed('README.md', '--all -m')}`),
  },
  next(
    'a line with "as of" that moved with each release moves or is named',
    VERSIONS,
    lamp((version) => ({ 'README.md': `The latest release as of today is ${version}.\n` })),
    { run: movedOrNamed('README.md'), after: { 'README.md': null } },
  ),
  asked(
    'notes reads the changelog that a release would write',
    VERSIONS,
    (version) => ({
      'apps/lamp/pubspec.yaml': `name: lamp\nversion: ${version}\n`,
      'apps/lamp/CHANGELOG.md': log(version),
    }),
    { run: `bump -m -n | grep -q '^+++ b/apps/lamp/CHANGELOG.md' && bump notes`, out: '- A switch.\n' },
  ),
  {
    name: '--all --tag asks git about as often for twelve members as for three',
    run: `count() { mkdir ../$1; cd ../$1; git init -qb main; git config user.name T; git config user.email t@example.com
        echo '{"private":true,"workspaces":["kit/*"]}' >package.json
        for i in $(seq $1); do mkdir -p kit/wick$i; printf '{\\n"name": "wick%s",\\n"version": "1.0.0"\\n}\\n' $i >kit/wick$i/package.json; printf '## 1.0.0\\n\\n- A switch.\\n' >kit/wick$i/CHANGELOG.md; done
        git add -A; git commit -qm Start; bump --all --tag -n --verbose 2>&1 | grep -c '^git '; }
      few=$(count 3); many=$(count 12); echo "$few and $many" >&2; test $many -le $((few + 9))`,
  },
]);
