import { describe, expect, test } from 'vitest';
import { at, commit, project, repository } from '../support/project.ts';

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const npm = (name, version, more = {}) => ({ [`kit/${name}/package.json`]: json({ name, version, ...more }) });
const needs = (range, name = 'wick') => ({ dependencies: { [name]: range } });
const pom = (name, version, more = '') =>
  `<project><groupId>kit</groupId><artifactId>${name}</artifactId><version>${version}</version>${more}</project>\n`;
const uses = (name, version, group = 'kit') =>
  `<dependency><groupId>${group}</groupId><artifactId>${name}</artifactId><version>${version}</version></dependency>`;
const gemspec = (name, version, more = '') => `s.name = "${name}"\ns.version = "${version}"\n${more}`;
const NPM = { 'package.json': json({ private: true, workspaces: ['kit/*'] }) };
const PNPM = { 'package.json': json({ private: true }), 'pnpm-workspace.yaml': 'packages: [kit/*]\n' };

/** For each ecosystem: a workspace in which lamp has a range on wick. */
const WORKSPACES = {
  npm: (version, range) => ({ ...NPM, ...npm('wick', version), ...npm('lamp', '7.0.0', needs(range)) }),
  cargo: (version, range) => ({
    'Cargo.toml': '[workspace]\nmembers = ["lamp", "wick"]\n',
    'wick/Cargo.toml': `[package]\nname = "wick"\nversion = "${version}"\n`,
    'lamp/Cargo.toml': `[package]\nname = "lamp"\nversion = "7.0.0"\n[dependencies]\nwick = { path = "../wick", version = "${range}" }\n`,
  }),
  python: (version, range) => ({
    'pyproject.toml': '[tool.uv.workspace]\nmembers = ["lamp", "wick"]\n',
    'wick/pyproject.toml': `[project]\nname = "wick"\nversion = "${version}"\n`,
    'lamp/pyproject.toml': `[project]\nname = "lamp"\nversion = "7.0.0"\ndependencies = ["wick${range}"]\n`,
  }),
  ruby: (version, range) => ({
    'wick/wick.gemspec': gemspec('wick', version),
    'lamp/lamp.gemspec': gemspec('lamp', '7.0.0', `s.add_dependency "wick", "${range}"\n`),
  }),
  pub: (version, range) => ({
    'pubspec.yaml': 'name: kit\nworkspace: [lamp, wick]\n',
    'wick/pubspec.yaml': `name: wick\nversion: ${version}\n`,
    'lamp/pubspec.yaml': `name: lamp\nversion: 7.0.0\ndependencies:\n  wick: "${range}"\n`,
  }),
  maven: (version, range) => ({
    'pom.xml': pom(
      'all',
      '9.0.0',
      '<subprojects><subproject>lamp</subproject><subproject>wick</subproject></subprojects>',
    ),
    'wick/pom.xml': pom('wick', version),
    'lamp/pom.xml': pom('lamp', '7.0.0', `<dependencies>${uses('wick', range)}</dependencies>`),
  }),
  deno: (version, range) => ({
    'deno.jsonc': json({ workspace: { members: ['./lamp', './wick'] } }),
    'wick/deno.json': json({ name: '@kit/wick', version }),
    'lamp/deno.json': json({ name: '@kit/lamp', version: '7.0.0', imports: { tools: `jsr:@kit/wick@${range}/tools` } }),
  }),
  helm: (version, range) => ({
    'Chart.yaml': `name: lamp\nversion: 7.0.0\ndependencies:\n  - name: wick\n    version: "${range}"\n`,
    'charts/wick/Chart.yaml': `name: wick\nversion: ${version}\n`,
  }),
};

describe("a range is read by its own ecosystem's rules", () => {
  test.each([
    ['npm', '2.4.0', '2.4', '2.4.1', '2.4'],
    ['npm', '2.4.0', '2.x', '3.0.0', '3.x'],
    ['npm', '0.0.4', '^0.0.4', '0.0.5', '^0.0.5'],
    ['cargo', '2.4.0', '2.4', '2.5.0', '2.4'],
    ['cargo', '0.4.0', '0.4', '0.5.0', '0.5'],
    ['python', '2.4.0', '==2.4', '2.4.1', '==2.4.1'],
    ['python', '2.4.0', '==2.4', '2.5.0', '==2.5'],
    ['python', '2.4.0', '~=2.4', '2.9.0', '~=2.4'],
    ['python', '2.4.0', '~=2.4.0', '2.5.0', '~=2.5.0'],
    ['python', '2.4.0', '==2.*', '3.0.0', '==3.*'],
    ['ruby', '2.4.0', '= 2.4', '2.4.1', '= 2.4.1'],
    ['ruby', '2.4.0', '~> 2.4', '2.5.0', '~> 2.4'],
    ['ruby', '2.4.0', '~> 2.4', '3.0.0', '~> 3.0'],
    ['pub', '0.0.4', '^0.0.4', '0.0.5', '^0.0.4'],
    ['pub', '0.0.4', '^0.0.4', '0.1.0', '^0.1.0'],
    ['maven', '2.4.0', '[2.4.0]', '2.5.0', '[2.5.0]'],
    ['maven', '2.4.0', '[2,3)', '2.5.0', '[2,3)'],
    ['maven', '2.4.0', '(,1.0],[2.4,)', '5.0.0', '(,1.0],[2.4,)'],
    ['deno', '2.4.0', '^2.4.0', '3.0.0', '^3.0.0'],
    ['helm', '2.4.0', '~2.4.0', '2.5.0', '~2.5.0'],
  ])('%s: from %s, %s is at %s %s', (ecosystem, from, range, to, expected) => {
    const it = project(WORKSPACES[ecosystem](from, range));
    expect(it.bump('--package', 'wick', '--set', to, '--strict').status).toBe(0);
    expect(it.files()).toEqual(WORKSPACES[ecosystem](to, expected));
  });

  test.each([
    ['python', '>=2.4,<3', '3.0.0-rc.1'],
    ['python', '>=2.4,!=2.5.0', '2.5.0'],
    ['ruby', '>= 2.4", "< 2.5', '2.5.0'],
    ['maven', '[2.0,3.0)', '3.0.0'],
  ])('%s: %s stays with a warning at %s', (ecosystem, range, to) => {
    const it = project(WORKSPACES[ecosystem]('2.4.0', range));
    expect(it.bump('--package', 'wick', '--set', to).stderr).toMatch(/warning: lamp\/.*would shut out/);
    expect(Object.values(it.files()).join()).toContain(range);
  });
});

test.each([
  ['npm', '~2.4', '~2.5.0-rc.1', '~2.5'],
  ['npm', '2.x', '2.5.0-rc.1', '2.x'],
  ['cargo', '2', '2.5.0-rc.1', '2'],
  ['python', '>=2.4', '>=2.4', '>=2.4'],
  ['python', '==2.4', '==2.5.0rc1', '==2.5'],
])('%s: through a round of pre-releases, %s is %s and then %s', (ecosystem, before, during, after) => {
  const it = commit(repository(WORKSPACES[ecosystem]('2.4.0', before)), 'Ship', {}, 'wick-v2.4.0');
  it.bump('--package', 'wick', '-m', '-P', 'rc', '--tag');
  expect(it.files()).toEqual(WORKSPACES[ecosystem]('2.5.0-rc.1', during));
  it.bump('--package', 'wick', '--release');
  expect(it.files()).toEqual(WORKSPACES[ecosystem]('2.5.0', after));
});

const pnpmLock = (specifier, version, head = '') =>
  `${head}importers:\n  kit/lamp:\n    dependencies:\n      wick:\n        specifier: ${specifier}\n        version: ${version}\n`;
const catalog = (version) => `catalogs:\n  oils:\n    wick:\n      specifier: ^${version}\n      version: ${version}\n`;
const CATALOGED = { ...PNPM, ...npm('wick', '§'), ...npm('lamp', '7.0.0', needs('catalog:oils')) };
const catalogs = (version) => ({
  'pnpm-workspace.yaml': `packages: [kit/*]\ncatalogs:\n  oils:\n    wick: ^${version}\n`,
});
const PROPERTY = {
  'pom.xml': pom('all', '9.0.0', '<modules><module>lamp</module><module>wick</module></modules>'),
  'wick/pom.xml': pom('wick', '§'),
};
const byProperty = (version, more = '') =>
  pom(
    'lamp',
    '7.0.0',
    `<properties><w>${version}</w></properties><dependencies>${uses('wick', `\${w}`)}${more}</dependencies>`,
  );

test.each([
  [
    'a named catalog',
    { ...CATALOGED, ...catalogs('§'), 'pnpm-lock.yaml': pnpmLock('catalog:oils', 'link:../wick', catalog('§')) },
  ],
  [
    'no catalog that is fetched',
    { ...CATALOGED, ...catalogs('2.4.0'), 'pnpm-lock.yaml': pnpmLock('catalog:oils', '2.4.0', catalog('2.4.0')) },
  ],
  [
    'no range that pnpm fetches',
    { ...WORKSPACES.npm('§', '^2.4.0'), ...PNPM, 'pnpm-lock.yaml': pnpmLock('^2.4.0', '2.4.0') },
  ],
  [
    'no range that Yarn fetches',
    { ...WORKSPACES.npm('§', '^2.4.0'), 'yarn.lock': '"wick@npm:^2.4.0":\n  version: 2.4.0\n' },
  ],
  [
    'no range that Bundler fetches',
    { ...WORKSPACES.ruby('§', '~> 2.4'), 'lamp/Gemfile.lock': 'GEM\n  specs:\n    wick (2.4.0)\n' },
  ],
  [
    'the gems under one PATH',
    {
      ...WORKSPACES.ruby('§', '~> §'),
      'Gemfile.lock': 'PATH\n  remote: .\n  specs:\n    lamp (7.0.0)\n      wick (~> §)\n    wick (§)\n',
    },
  ],
  [
    "a test project's Gemfile.lock, if it is kept up",
    {
      ...WORKSPACES.ruby('§', '>= 1'),
      'tests/a/Gemfile.lock': 'PATH\n  remote: ../../wick\n  specs:\n    wick (§)\n',
      'tests/c/Gemfile.lock': 'PATH\n  remote: /home/kit/wick\n  specs:\n    wick (§)\n',
      'tests/b/Gemfile.lock': 'PATH\n  remote: ../../wick\n  specs:\n    wick (1.0.0)\n',
    },
  ],
  [
    'deno.lock',
    {
      ...WORKSPACES.deno('§', '^§'),
      'deno.lock': json({ workspace: { members: { lamp: { dependencies: ['jsr:@kit/wick@^§'] } } } }),
    },
  ],
  ['a Maven property', { ...PROPERTY, 'lamp/pom.xml': byProperty('§') }],
])('a major release moves %s', (_, files) => {
  const it = project(at('2.4.0', files));
  expect(it.bump('--package', 'wick', '-M', '--strict').stdout).toBe('3.0.0\n');
  expect(it.files()).toEqual(at('3.0.0', files));
});

test.each([
  ['helm dependency update', { ...WORKSPACES.helm('2.4.0', '2.4.0'), 'Chart.lock': 'digest: sha256:00\n' }],
  [
    'a module and of a dependency',
    { ...at('2.4.0', PROPERTY), 'lamp/pom.xml': byProperty('2.4.0', uses('oil', `\${w}`, 'far')) },
  ],
])('what bump cannot mend gets a warning: %s', (words, files) => {
  expect(project(files).bump('--package', 'wick', '-M').stderr).toMatch(new RegExp(`warning: .*${words}`));
});

describe('dependents', () => {
  const pending = { 'kit/wick/CHANGELOG.md': '## Unreleased\n\n### Removed\n\n- Soot.\n\n## 2.4.0\n' };
  const CHAIN = { ...NPM, ...npm('wick', '2.4.0'), ...npm('desk', '5.0.0', needs('7.0.0', 'lamp')), ...pending };
  const crate = (name, more = '') => ({
    [`kit/${name}/Cargo.toml`]: `[package]\nname = "${name}"\nversion = "2.4.0"\n${more}`,
  });

  test.each([
    ['a chain', { ...CHAIN, ...npm('lamp', '7.0.0', needs('^2.4.0')) }, 'desk 5.0.1\nlamp 7.0.1\n'],
    ['workspace:^', { ...CHAIN, ...npm('lamp', '7.0.0', needs('workspace:^')) }, 'desk 5.0.1\nlamp 7.0.1\n'],
    ['no range that holds', { ...CHAIN, ...npm('lamp', '7.0.0', needs('>=2')) }, ''],
    ['a catalog', { ...at('2.4.0', CATALOGED), ...catalogs('2.4.0'), ...pending }, 'lamp 7.0.1\n'],
    [
      'an inherited requirement',
      {
        'Cargo.toml':
          '[workspace]\nmembers = ["kit/*"]\n[workspace.dependencies]\nwick = { path = "kit/wick", version = "2" }\n',
        ...crate('wick'),
        ...crate('lamp', '[dependencies]\nwick.workspace = true\n'),
        ...crate('desk', '[dev-dependencies]\nwick.workspace = true\n'),
        ...pending,
      },
      'lamp 2.4.1\n',
    ],
  ])('--all follows %s', (_, files, others) => {
    expect(project(files).bump('--all', '--auto').stdout).toBe(`${others}wick 3.0.0\n`);
  });

  test('a round of pre-releases takes them along, and to its end', () => {
    const it = project({ ...CHAIN, ...npm('lamp', '7.0.0', needs('^2.4.0')) });
    expect(it.bump('--all', '--auto', '-P', 'rc').stdout).toBe('desk 5.0.1-rc.1\nlamp 7.0.1-rc.1\nwick 3.0.0-rc.1\n');
    expect(it.bump('--all', '--release').stdout).toBe('desk 5.0.1\nlamp 7.0.1\nwick 3.0.0\n');
    expect(it.read('kit/lamp/package.json')).toContain('"^3.0.0"');
  });

  test('--package names them', () => {
    const it = project(WORKSPACES.npm('2.4.0', '^2.4.0'));
    expect(it.bump('--package', 'wick', '-m').stderr).not.toContain('needs a release');
    expect(it.bump('--package', 'wick', '-M').stderr).toContain('note: lamp: needs a release now');
  });
});
