// What is measured. `done` gets standard output and a way to read files, and says whether the job really was done.
import { changelog, fennel, lock, manifest, oneLine } from './inputs.mjs';
import * as projects from './projects.mjs';

const prints = (text) => (output) => output.includes(text);
const wrote = (file, text) => (_, read) => read(file).includes(text);
const log = (...size) => ({ 'CHANGELOG.md': changelog(...size) });
const released = (version) => wrote('CHANGELOG.md', `## [${version}] - `);

/** A changelog job for bump and its peers. They are told the version, which bump works out. */
function release(name, share, releases) {
  const version = `1.${releases + 1}.0`;
  const files = { ...log(releases), 'package.json': manifest(version) };
  const done = wrote('CHANGELOG.md', `## [${version}]`);
  const most = ({ peer }) => share * peer('changelog');
  return [
    { name, files, command: 'bump CHANGELOG.md --minor', done: released(version), most },
    { name, files, command: `changelog --release --version ${version}`, done },
  ];
}

const onManifest = {
  name: 'package.json',
  files: { 'package.json': manifest('1.2.3') },
  done: wrote('package.json', '"1.3.0"'),
};
const onHistory = (commits) => ({
  name: `300 files, ${commits.toLocaleString('en')} commits`,
  history: () => projects.withHistory(commits),
  command: 'bump --minor',
  done: wrote('src/about.js', '1.11.0'),
});
const movedLast = (count, version) => wrote(`packages/part-${count - 1}/package.json`, `"version": "${version}"`);
const inStep = { name: '200 packages', files: projects.workspace(200), done: movedLast(200, '2.0.0') };

/** `most` gives bump's bound from the same run: `peer` is a program's time on that job, and `empty` a bare script's. */
export const SPEED = [
  {
    name: 'a version',
    command: 'bump 1.2.3-dev --minor',
    done: prints('1.3.0-dev'),
    most: ({ peer }) => 0.75 * peer('semver'),
  },
  { name: 'a version', command: 'semver -i minor 1.2.3-dev', done: prints('1.3.0') },
  { ...onManifest, command: 'bump package.json --minor', most: ({ peer }) => Math.min(peer('npm'), peer('bumpp')) / 2 },
  { ...onManifest, command: 'npm version minor --no-git-tag-version' },
  { ...onManifest, command: 'bumpp minor --yes --no-commit --no-tag --no-push --no-git-check' },
  ...release('changelog, 17 kB', 1, 30),
  ...release('changelog, 1.7 MB', 1 / 5, 3000),
  ...[
    ['bump add fixed Hum.', wrote('CHANGELOG.md', '- Hum.')],
    ['bump notes', prints('### Added')],
  ].map(([command, done]) => ({
    name: 'between releases, 1.7 MB',
    files: log(3000),
    command,
    done,
    most: ({ peer }) => 2 * peer('bump', 'changelog, 1.7 MB'),
  })),
  { ...inStep, command: 'bump --major --workspaces', most: ({ peer }) => peer('bumpp') },
  { ...inStep, command: 'bumpp major -r --yes --no-commit --no-tag --no-push --no-git-check' },
  { ...onHistory(500), most: ({ empty }) => 4 * empty },
  { ...onHistory(50_000), most: ({ peer }) => peer('bump', onHistory(500).name) + 2 * peer('git') },
  { ...onHistory(50_000), command: 'git rev-list --count HEAD', done: prints('50001') },
];

const flood = (unit) => (size) => ({
  'CHANGELOG.md': changelog(3).replace('### Added', `${unit.repeat(size * 50_000)}\n\n### Added`),
});

/** Each runs on `files(1)` and on `files(10)`, or on those sizes of its `history`. */
export const GROWTH = [
  ...[
    ['bump notes', prints('### Added')],
    ['bump check', (output) => output === ''],
    ['bump add fixed Hum.', wrote('CHANGELOG.md', '- Hum.')],
    ['bump --minor --dry-run', prints('+## [1.')],
  ].flatMap(([command, done]) => [
    { name: 'releases', files: (size) => log(size * 300), command, done },
    { name: 'pending entries', files: (size) => log(2, size * 1550), command, done },
  ]),
  {
    name: 'one list item',
    files: (size) => ({
      'CHANGELOG.md': `## Unreleased\n\n- A dimmer:\n${'  - and more of it\n'.repeat(size * 900)}\n## 1.2.0\n`,
    }),
    command: 'bump --minor',
    done: wrote('CHANGELOG.md', '## 1.3.0'),
  },
  {
    name: 'package-lock.json',
    files: (size) => ({ 'package.json': manifest('1.2.3'), 'package-lock.json': lock(size * 1800) }),
    command: 'bump --minor',
    done: wrote('package-lock.json', '"1.3.0"'),
  },
  ...[
    ['Cargo.lock', (size) => projects.cargo(size * 5200)],
    ['uv.lock', (size) => projects.uv(size * 1300)],
  ].map(([name, files]) => ({ name, files, heap: 256, command: 'bump --minor', done: wrote(name, '"1.3.0"') })),
  {
    name: '3,000 files',
    files: (size) => projects.versionFiles(size * 300),
    command: 'bump * --minor',
    done: wrote('299.txt', '1.3.0'),
  },
  {
    name: '2,000 packages',
    files: (size) => projects.workspace(size * 200),
    command: 'bump --major --workspaces',
    done: movedLast(200, '2.0.0'),
  },
  ...[
    ['bump --major', '2.0.0'],
    ['bump --all --auto', '1.2.4'],
  ].map(([command, version]) => ({
    name: '2,000 packages with history',
    history: (size) => projects.workspaceHistory(size * 200),
    command,
    done: movedLast(200, version),
  })),
  {
    name: '10,000 commits',
    history: (size) => projects.unreleasedHistory(size * 1000),
    command: 'bump --minor --from-commits',
    done: wrote('CHANGELOG.md', 'art 999'),
  },
  {
    name: '10,000 commits in 200 releases',
    history: (size) => projects.manyReleases(size * 20),
    command: 'bump init --from-commits',
    done: wrote('CHANGELOG.md', '## 1.20.0'),
  },
  {
    name: 'Fennel',
    files: (size) => ({ 'lamp.fnl': fennel(size * 5000) }),
    command: 'bump lamp.fnl --minor',
    done: wrote('lamp.fnl', ':1.3.0'),
  },
  {
    name: '2,000 fragments',
    files: (size) => projects.fragments(size * 200),
    command: 'bump --auto',
    done: wrote('CHANGELOG.md', 'Change 199'),
  },
  ...[
    ['reStructuredText', (size) => projects.rstChangelog(size * 300)],
    ...['`', '=\n', ' - '].map((unit) => [
      `reStructuredText, a run of ${JSON.stringify(unit)}`,
      (size) => `${projects.rstChangelog(3)}${unit.repeat(size * 50_000)}\n`,
    ]),
  ].map(([name, text]) => ({
    name: name.replace('`', 'backtick'),
    files: (size) => ({ 'CHANGES.rst': text(size) }),
    command: 'bump --major',
    done: wrote('CHANGES.rst', '2.0.0 ('),
  })),
  {
    name: 'one line',
    files: (size) => ({ NOTICE: oneLine(size * 500_000) }),
    command: 'bump NOTICE --minor',
    done: wrote('NOTICE', '1.3.0'),
  },
  ...['[', '>', '1', '- '].map((unit) => ({
    name: `a run of "${unit}"`,
    files: flood(unit),
    command: 'bump --minor',
    done: released('1.4.0'),
  })),
];

// In a subfolder, or Node.js itself would read the package.json.
const refusal = (name, file, text) => ({
  name,
  files: { [`a/${file}`]: text },
  command: `bump a/${file} --minor`,
  status: 1,
  heap: 256,
  done: prints('limit of'),
});
const deep = (start, unit) => start + unit.repeat(60_000_000 / unit.length);

/** Input past a limit, which is to be refused within a second under a 256 MB heap. */
export const refusals = () => [
  refusal('65 MiB', 'NOTICE', ' '.repeat(65 * 2 ** 20)),
  refusal('a long version', 'VERSION', deep('1.2.3-', 'a')),
  refusal('a large number', 'VERSION', deep('1.2.', '9')),
  refusal('nesting', 'lamp.fnl', deep('', '(')),
  refusal('nesting', 'package.json', deep('', '[')),
  refusal('nesting', 'Cargo.toml', deep('a = ', '[')),
  refusal('nesting', 'Chart.yaml', deep('a: ', '[')),
  refusal('nesting', 'pom.xml', deep('', '<a>')),
];
