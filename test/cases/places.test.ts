// Where projects keep their version, found with no history and no configuration.
import { testCases } from '../support/cases.ts';
import { commit, DATE, moves } from '../support/kit.ts';

const DYNAMIC = '[project]\nname = "lamp-kit"\ndynamic = ["version"]\n';
const GEMSPEC =
  'require_relative "lib/lamp/version"\nGem::Specification.new do |s|\n  s.name = "lamp"\n  s.version = Lamp::VERSION\n  s.add_dependency "wick", "1.2.0"\nend\n';
const gem = (version) => ({
  'lamp.gemspec': GEMSPEC,
  'lib/lamp/version.rb': `module Lamp\n  VERSION = "${version}"\nend\n`,
});
const python = (version) => ({ 'pyproject.toml': `[project]\nname = "lamp"\nversion = "${version}"\n` });
const LOG = '## Unreleased\n\n«|## 1.3.0\n\n»- A dimmer.\n\n## 1.2.0\n';
const WRITTEN = '## 1.3.0 - 2031-02-27\n\n- A dimmer.\n\n## 1.2.0 - 2024-03-22\n';
const GO = { 'go.mod': 'module example.org/lamp\n\ngo 1.22.0\n' };
const steps = (name, files, run, out) => moves(name, files, { run: `bump ${run}`, out: `${out}\n` });

testCases([
  moves('setuptools attr', {
    'pyproject.toml': `${DYNAMIC}\n[tool.setuptools.dynamic]\nversion = { attr = "lamp.about.VERSION" }\n`,
    'src/lamp/about.py': 'VERSION = "§"\n',
    'CHANGELOG.md': LOG,
  }),
  moves('hatch path', {
    'pyproject.toml': `${DYNAMIC}\n[tool.hatch.version]\npath = "lamp/__about__.py"\n`,
    'lamp/__about__.py': '__version__ = "§"\n',
  }),
  moves('flit module', {
    'pyproject.toml': `[build-system]\nbuild-backend = "flit_core.buildapi"\n\n${DYNAMIC}`,
    'lamp_kit/__init__.py': '__version__: str = "§"\n',
  }),
  moves('a copy in the package, and none in what it vendors', {
    ...python('§'),
    'src/lamp/__init__.py': '__version__ = "§"\n',
    'src/lamp/_vendor/wick/__init__.py': '__version__ = "1.2.0"\n',
  }),
  moves(
    'a copy that disagrees is told and left',
    { ...python('§'), 'src/lamp/__init__.py': '__version__ = "0.9.0"\n' },
    { err: /__init__\.py:1/ },
  ),
  moves('a gem and its lock', {
    ...gem('§'),
    'Gemfile.lock':
      'PATH\n  remote: .\n  specs:\n    lamp (§)\n      wick (= 1.2.0)\n\nGEM\n  specs:\n    wick (1.2.0)\n',
    'CHANGELOG.md': LOG,
  }),
  moves('a project under src', {
    'Lamp.sln': '',
    'src/Lamp/Lamp.csproj':
      '<Project><PropertyGroup>\n<Version>§</Version>\n<FileVersion>§.0</FileVersion>\n</PropertyGroup></Project>\n',
  }),
  moves(
    'R',
    { DESCRIPTION: 'Package: lamp\nVersion: «1.2.0.9000|1.3.0»\nDepends: R (>= 3.6.0)\n' },
    { run: 'bump --set 1.3.0' },
  ),
  moves('cabal', {
    'lamp.cabal': 'cabal-version: 2.4\nname: lamp\nversion: §\n\nlibrary\n  build-depends: wick == 1.2.0\n',
  }),
  moves('podspec', { 'Lamp.podspec': "Pod::Spec.new do |s|\n  s.version = '§'\n  s.swift_version = '1.2.0'\nend\n" }),
  moves('a changelog under docs', { VERSION: '§\n', 'docs/changelog.md': LOG }),
  moves("a citation's date", {
    'CITATION.cff': 'cff-version: 1.2.0\nversion: §\ndate-released: "«2024-03-22|2031-03-02»"\n',
  }),
  moves('the copies that other release tools keep', {
    'pyproject.toml': '[project]\nname = "lamp"\nversion = "§"\n\n[tool.commitizen]\nversion = "§"\n',
    '.release-please-manifest.json': '{ ".": "§" }\n',
  }),
  moves(
    'the lock file of a crate that depends on it by path',
    {
      'Cargo.toml': '[package]\nname = "lamp"\nversion = "§"\n',
      'fuzz/Cargo.toml':
        '[package]\nname = "fuzz"\nversion = "0.0.0"\n\n[dependencies]\nlamp = { path = ".." }\n\n[workspace]\n',
      'fuzz/Cargo.lock': '[[package]]\nname = "fuzz"\nversion = "0.0.0"\n\n[[package]]\nname = "lamp"\nversion = "§"\n',
    },
    { git: true },
  ),
  steps(
    "a lock file in RubyGems' spelling",
    {
      ...gem('«1.2.0|1.3.0-rc.1»'),
      'Gemfile.lock': 'PATH\n  remote: .\n  specs:\n    lamp («1.2.0|1.3.0.pre.rc.1»)\n',
    },
    '-m -P rc',
    '1.3.0-rc.1',
  ),
  steps(
    'prefix and suffix',
    {
      'Lamp.csproj':
        '<Project><PropertyGroup><VersionPrefix>1.3.0</VersionPrefix><VersionSuffix>rc.«1|2»</VersionSuffix></PropertyGroup></Project>\n',
    },
    '-P rc',
    '1.3.0-rc.2',
  ),
  steps(
    'Maven properties',
    {
      'pom.xml':
        '<project><version>${revision}${changelist}</version><properties><revision>§</revision><changelist>«-SNAPSHOT|»</changelist></properties></project>\n',
    },
    '-m --release',
    '1.3.0',
  ),
  steps(
    'an app keeps its build number',
    { 'pubspec.yaml': 'name: lamp\nversion: §+41\ndependencies:\n  flutter:\n    sdk: flutter\n' },
    '-m --release',
    '1.3.0+41',
  ),
  steps('PEP 440 candidate', python('«1.3.0rc1|1.3.0rc2»'), '-P rc', '1.3.0-rc.2'),
  steps('PEP 440 development', python('«1.3.0.dev0|1.3.0»'), '--release', '1.3.0'),
  steps('RubyGems candidate', gem('«1.3.0.beta1|1.3.0.beta2»'), '-P beta', '1.3.0-beta.2'),
  steps('RubyGems release', gem('«1.3.0.beta1|1.3.0»'), 'lib/lamp/version.rb', '1.3.0'),
  steps('--set over a version that is not SemVer', python('«1.2|1.3.0»'), '--set 1.3.0', '1.3.0'),
  moves('include and exclude', {
    '.bump.json': '{ "include": [{ "path": "run.sh", "pattern": "lamp:{version}" }], "exclude": ["Chart.yaml"] }',
    VERSION: '§\n',
    'Chart.yaml': 'version: 0.1.0\n',
    'run.sh': 'docker run lamp:§\n',
  }),
  moves(
    'a look-alike is told and left',
    { VERSION: '§\n', 'tools/about.xyz': 'lamp_version := "1.2.0"\n' },
    { git: true, err: /tools\/about\.xyz:1/ },
  ),
  {
    name: 'current --list',
    files: gem('1.2.0'),
    run: 'bump current --list | grep -c "^lib/lamp/version.rb:2\\b.*1\\.2\\.0"',
    out: '1\n',
  },

  moves('notes first, then a step', { VERSION: '§\n', 'CHANGELOG.md': WRITTEN }),
  moves(
    'notes first, then no step',
    { VERSION: '§\n', 'CHANGELOG.md': WRITTEN },
    {
      git: true,
      run: 'bump --tag >&2 && git describe && git cat-file -p v1.3.0 | tail -n 1',
      out: 'v1.3.0\n- A dimmer.\n',
    },
  ),
  moves(
    'notes first, but another step',
    { VERSION: '«1.2.0|2.0.0»\n', 'CHANGELOG.md': `«|## 2.0.0 - 2031-03-02\n\n»${WRITTEN}` },
    { run: `bump -M ${DATE}`, out: '2.0.0\n', err: /warning.*1\.3\.0/ },
  ),
  moves(
    'review, then tag',
    { VERSION: '§\n', 'CHANGELOG.md': LOG },
    {
      git: true,
      run: 'git tag v1.2.0; bump -m >&2 && bump --tag >&2 && git describe && git status --porcelain',
      out: 'v1.3.0\n',
    },
  ),
  moves(
    'merge, then tag',
    { VERSION: '§\n', 'CHANGELOG.md': LOG },
    {
      git: true,
      run: 'git tag v1.2.0; bump -m --commit >&2 && bump --tag >&2 && git describe && git rev-list --count HEAD',
      out: 'v1.3.0\n2\n',
    },
  ),
  {
    name: 'work has followed',
    git: true,
    files: { VERSION: '1.3.0\n', 'CHANGELOG.md': WRITTEN },
    run: `${commit('Later')}; ! bump --tag && git tag`,
    out: '',
    err: /--yes/,
  },
  {
    name: 'tagged already',
    git: true,
    files: { VERSION: '1.3.0\n', 'CHANGELOG.md': WRITTEN },
    run: 'git tag v1.3.0; bump --tag',
    status: 1,
    out: '',
    err: /1\.3\.0/,
  },
  {
    name: 'tags alone',
    git: true,
    files: GO,
    run: `git tag v1.2.0; ${commit('feat: a dimmer')}; bump current && bump --auto --tag && git describe && git rev-list --count HEAD`,
    out: '1.2.0\n1.3.0\nv1.3.0\n2\n',
  },
  {
    name: 'a Go major needs a new module path',
    git: true,
    files: GO,
    run: `git tag v1.2.0; ${commit('more')}; ! bump -M --tag ${DATE} && git tag`,
    out: 'v1.2.0\n',
    err: /\/v2/,
  },
]);
