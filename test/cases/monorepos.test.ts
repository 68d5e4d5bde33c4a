// Several packages in one repository.
import { testCases } from '../support/cases.ts';
import { again, commit, moves } from '../support/kit.ts';

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const ROOT = { 'package.json': json({ private: true, workspaces: ['packages/*'] }) };
const npm = (name, version, more) => ({
  [`packages/${name}/package.json`]: json({ name: `@kit/${name}`, version, ...more }),
});
const needs = (range, kind = 'dependencies') => ({ [kind]: { '@kit/wick': range } });
const pom = (...lines) => `<project>\n${lines.map((line) => `  ${line}\n`).join('')}</project>\n`;
const PARENT = '<parent><groupId>kit</groupId><artifactId>kit</artifactId><version>§</version></parent>';
const log = (category, fresh, old) => `## Unreleased\n\n«|## ${fresh}\n\n»### ${category}\n\n- A.\n\n## ${old}\n`;
const major = (name, files, more) =>
  moves(
    name,
    { ...ROOT, ...npm('wick', '«1.2.0|2.0.0»'), ...files },
    { run: 'bump packages/wick -M', out: '2.0.0\n', ...more },
  );

testCases([
  moves('members at one version', {
    ...ROOT,
    ...npm('wick', '§'),
    ...npm('lamp', '§', needs('^§')),
    ...npm('demo', '0.0.0', { private: true, ...needs('*') }),
  }),
  moves('lerna and pnpm', {
    'package.json': json({ private: true }),
    'pnpm-workspace.yaml': 'packages:\n  - packages/*\n',
    'lerna.json': json({ version: '§' }),
    ...npm('wick', '§'),
    ...npm('lamp', '§', needs('workspace:^')),
  }),
  again('a root that its members followed last time', {
    'package.json': json({ version: '§', workspaces: ['packages/*'] }),
    ...npm('wick', '§'),
  }),
  moves(
    'a root with no such history moves alone, and says so',
    { 'package.json': json({ version: '§', workspaces: ['packages/*'] }), ...npm('wick', '1.2.0') },
    { err: /--workspaces/ },
  ),
  moves(
    '--workspaces',
    { 'package.json': json({ version: '§', workspaces: ['packages/*'] }), ...npm('wick', '§') },
    { run: 'bump -m --workspaces' },
  ),
  {
    name: 'members at several versions',
    files: { ...ROOT, ...npm('wick', '1.2.0'), ...npm('lamp', '4.0.0') },
    run: 'bump -m',
    status: 1,
    out: '',
    err: /@kit\/wick[\s\S]*--package|--package[\s\S]*@kit\/wick/,
  },
  moves(
    '--package',
    { ...ROOT, ...npm('wick', '§'), ...npm('lamp', '4.0.0', needs('^1.0.0')) },
    { git: true, run: 'bump -m --package @kit/wick --tag >&2 && git describe', out: '@kit/wick@1.3.0\n' },
  ),
  major('a range that no longer holds', {
    ...npm('lamp', '4.0.0', needs('~«1.2.0|2.0.0»')),
    ...npm('shade', '1.2.0', needs('>=1.0.0')),
  }),
  major('a peer range is told and left', npm('lamp', '4.0.0', needs('^1.0.0', 'peerDependencies')), {
    err: /packages\/lamp\/package\.json/,
  }),
  major('package-lock.json', {
    ...npm('lamp', '4.0.0', needs('^«1.2.0|2.0.0»')),
    'package-lock.json': json({
      lockfileVersion: 3,
      packages: {
        '': {},
        'packages/lamp': { name: '@kit/lamp', version: '4.0.0', ...needs('^«1.2.0|2.0.0»') },
        'packages/wick': { name: '@kit/wick', version: '«1.2.0|2.0.0»' },
      },
    }),
  }),
  moves(
    '--all, each by its own notes',
    {
      ...ROOT,
      ...npm('wick', '§'),
      ...npm('lamp', '4.0.«0|1»'),
      ...npm('shade', '0.1.0'),
      'packages/wick/CHANGELOG.md': log('Added', '1.3.0', '1.2.0'),
      'packages/lamp/CHANGELOG.md': log('Fixed', '4.0.1', '4.0.0'),
      'packages/shade/CHANGELOG.md': '## Unreleased\n\n## 0.1.0\n',
    },
    {
      git: true,
      run: 'git tag lamp-v4.0.0; git tag wick-v1.2.0; git tag shade-v0.1.0; bump --all --auto --tag && git tag --points-at HEAD && git rev-list --count HEAD',
      out: '@kit/lamp 4.0.1\n@kit/wick 1.3.0\nlamp-v4.0.1\nwick-v1.3.0\n2\n',
    },
  ),
  moves(
    '--all releases a dependent whose pin moved',
    { ...ROOT, ...npm('wick', '§'), ...npm('lamp', '4.0.«0|1»', needs('§')) },
    {
      git: true,
      run: `git tag @kit/wick@1.2.0; git tag @kit/lamp@4.0.0; touch packages/wick/a; ${commit('feat: a')}; rm packages/wick/a; ${commit('chore: tidy')}; bump --all --auto`,
      out: '@kit/lamp 4.0.1\n@kit/wick 1.3.0\n',
    },
  ),
  {
    name: 'one bad package stops all',
    files: { ...ROOT, ...npm('wick', '1.2.0'), ...npm('lamp', '1.2.0'), 'packages/shade/package.json': '{ "name": ' },
    run: 'bump -m --workspaces',
    status: 1,
    out: '',
    err: /packages\/shade\/package\.json:1/,
  },
  moves('Cargo members with versions of their own', {
    'Cargo.toml': '[workspace]\nmembers = ["lamp", "wick"]\n',
    'wick/Cargo.toml': '[package]\nname = "wick"\nversion = "§"\n',
    'lamp/Cargo.toml':
      '[package]\nname = "lamp"\nversion = "§"\n\n[target.\'cfg(unix)\'.dependencies.w]\npackage = "wick"\npath = "../wick"\nversion = "§"\n',
  }),
  moves('a uv workspace', {
    'pyproject.toml': '[tool.uv.workspace]\nmembers = ["libs/*"]\n',
    'libs/wick/pyproject.toml': '[project]\nname = "wick"\nversion = "§"\n',
    'libs/lamp/pyproject.toml': '[project]\nname = "lamp"\nversion = "§"\ndependencies = ["wick==§", "oil==1.2.0"]\n',
  }),
  moves('Maven modules', {
    'pom.xml': pom(
      '<groupId>kit</groupId><artifactId>kit</artifactId>',
      '<version>§</version>',
      '<modules><module>lamp</module></modules>',
    ),
    'lamp/pom.xml': pom(
      PARENT,
      '<artifactId>lamp</artifactId>',
      '<dependencies><dependency><groupId>oil</groupId><artifactId>oil</artifactId><version>1.2.0</version></dependency></dependencies>',
    ),
  }),
  {
    name: 'current --all',
    files: { ...ROOT, ...npm('wick', '1.2.0'), ...npm('lamp', '4.0.0') },
    run: 'bump current --all',
    out: '@kit/lamp 4.0.0\n@kit/wick 1.2.0\n',
  },
]);
