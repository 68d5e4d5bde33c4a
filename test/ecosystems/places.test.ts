import { describe, expect, test } from 'vitest';
import { at, project } from '../support/project.ts';

// Each `§` is a place. A 2.4.0 is someone else's version, and has to stay.
const pyproject = (rest: string): string =>
  `[project]\nname = "lamp-kit"\ndynamic = ["version"]\ndependencies = ["wick==2.4.0"]\n${rest}`;
const crate = (name: string, rest = ''): string => `[package]\nname = "${name}"\n${rest}`;
const locked = (name: string, version: string): string => `[[package]]\nname = "${name}"\nversion = "${version}"\n\n`;
const csproj = (properties: string): string =>
  `<Project><PropertyGroup>${properties}</PropertyGroup><ItemGroup><PackageReference Include="Wick" Version="2.4.0" /></ItemGroup></Project>`;
const GEMSPEC =
  'require_relative "lib/lamp/version"\nGem::Specification.new do |s|\n  s.name = "lamp"\n  s.version = Lamp::VERSION\n  s.add_dependency "wick", "2.4.0"\nend\n';
const gemLock = (version: string): string =>
  `PATH\n  remote: .\n  specs:\n    lamp (${version})\n      wick (= 2.4.0)\n\nGEM\n  specs:\n    wick (2.4.0)\n\nDEPENDENCIES\n  lamp!\n`;

test.each<[string, Record<string, string>]>([
  [
    "setuptools' attr",
    {
      'pyproject.toml': pyproject('[tool.setuptools.dynamic]\nversion = { attr = "glow.meta.V" }\n'),
      'src/glow/meta.py': 'V = "§"\nAPI = "2.4.0"\n',
    },
  ],
  [
    "setuptools' file",
    { 'pyproject.toml': pyproject('[tool.setuptools.dynamic]\nversion = { file = "meta/now" }\n'), 'meta/now': '§\n' },
  ],
  [
    'hatch',
    { 'pyproject.toml': pyproject('[tool.hatch.version]\npath = "glow/v.py"\n'), 'glow/v.py': '__version__ = "§"\n' },
  ],
  [
    'flit',
    {
      'pyproject.toml': pyproject(''),
      'lamp_kit.py': '__version__ = "§"\n',
      'tests/__init__.py': '__version__ = "2.4.0"\n',
    },
  ],
  [
    'setup.cfg',
    {
      'setup.cfg': '[metadata]\nname = lamp\nversion = attr: lamp.__version__\n',
      'lamp/__init__.py': "__version__ = '§'\n",
      'lamp/_vendor/wick.py': "__version__ = '2.4.0'\n",
    },
  ],
  [
    'a gem',
    {
      'lamp.gemspec': GEMSPEC,
      'lib/lamp/version.rb': 'module Lamp\n  VERSION = "§"\nend\n',
      'Gemfile.lock': gemLock('§'),
    },
  ],
  [
    'a crate with a fuzzer',
    {
      'Cargo.toml': crate('lamp', 'version = "§"\n'),
      'fuzz/Cargo.toml': `${crate('fuzz', 'version = "0.0.0"\n')}[workspace]\n[dependencies]\nlight = { package = "lamp", path = "..", version = "=§" }\n`,
      'fuzz/Cargo.lock': `${locked('fuzz', '0.0.0')}${locked('lamp', '§')}${locked('wick', '2.4.0')}`,
    },
  ],
  [
    '.NET under src',
    {
      'src/Lamp/Lamp.csproj': csproj(
        '<Version>§</Version><FileVersion>§.0</FileVersion><AssemblyVersion>2.0.0.0</AssemblyVersion>',
      ),
      'src/Lamp.Tests/Tests.csproj': csproj('<Version>2.4.0</Version>'),
    },
  ],
  ['R', { DESCRIPTION: 'Package: lamp\nVersion: §\nImports: wick (>= 2.4.0)\n' }],
  ['Cabal', { 'lamp.cabal': 'cabal-version: 2.4.0\nversion: §\n' }],
  ['CocoaPods', { 'Lamp.podspec': 's.version = "§"\ns.dependency "Wick", "2.4.0"\n' }],
  ['Erlang', { 'src/lamp.app.src': '{application, lamp, [{vsn, "§"}]}.\n' }],
  ['Nim', { 'lamp.nimble': 'version = "§"\nrequires "wick >= 2.4.0"\n' }],
  ['Autoconf', { 'configure.ac': 'AC_PREREQ([2.4.0])\nAC_INIT([lamp], [§])\n' }],
  ['Emacs', { 'lamp.el': ';; Version: §\n;; Package-Requires: ((wick "2.4.0"))\n' }],
  [
    'other release tools',
    {
      'pyproject.toml':
        '[project]\nname = "lamp"\nversion = "§"\n[tool.commitizen]\nversion = "§"\n[tool.bumpversion]\ncurrent_version = "§"\n',
      'tbump.toml': '[version]\ncurrent = "§"\n',
      '.release-please-manifest.json': '{ ".": "§", "wick": "2.4.0" }',
    },
  ],
])('%s', (_, files) => {
  const it = project(at('2.4.0', files));
  expect(it.bump('-m', '--strict').stdout).toBe('2.5.0\n');
  expect(it.files()).toEqual(at('2.5.0', files));
});

describe('spellings', () => {
  const python = (version: string) => ({ 'pyproject.toml': `[project]\nname = "lamp"\nversion = "${version}"\n` });
  const gem = (version: string, lock = version) => ({
    'lamp.gemspec': GEMSPEC,
    'lib/lamp/version.rb': `VERSION = "${version}"\n`,
    'Gemfile.lock': gemLock(lock),
  });
  const r = (version: string) => ({ DESCRIPTION: `Version: ${version}\n` });
  const split = (prefix: string, suffix: string) => ({
    'Lamp.csproj': csproj(`<VersionPrefix>${prefix}</VersionPrefix><VersionSuffix>${suffix}</VersionSuffix>`),
  });
  const pom = (revision: string, changelist: string, tag: string) => ({
    'pom.xml': `<project><version>\${revision}\${changelist}</version><properties><revision>${revision}</revision><changelist>${changelist}</changelist></properties><scm><tag>${tag}</tag></scm></project>`,
  });

  test.each([
    [python('2.5.0rc1'), '-P rc', '2.5.0-rc.2', python('2.5.0rc2')],
    [python('2.5.0.dev0'), '--release', '2.5.0', python('2.5.0')],
    [python('2.4'), '--set 2.5.0', '2.5.0', python('2.5.0')],
    [gem('2.5.0.beta1'), '-P rc', '2.5.0-rc.1', gem('2.5.0.rc1')],
    [gem('2.4.0'), '-m -P rc', '2.5.0-rc.1', gem('2.5.0-rc.1', '2.5.0.pre.rc.1')],
    [r('2.4.0.9000'), '--release', '2.4.1', r('2.4.1')],
    [r('2.4.0'), '--dev', '2.4.1-dev', r('2.4.0.9000')],
    [split('2.5.0', 'beta.1'), '--release', '2.5.0', split('2.5.0', '')],
    [pom('2.5.0', '-SNAPSHOT', 'lamp-2.4.0'), '--release', '2.5.0', pom('2.5.0', '', 'lamp-2.5.0')],
  ])('%j with %s', (before, steps, version, after) => {
    const it = project(before);
    expect(it.bump(...steps.split(' ')).stdout).toBe(`${version}\n`);
    expect(it.files()).toEqual(after);
  });

  test('--set never replaces a template', () => {
    const it = project({ 'package.json': '{ "version": "@VERSION@" }' });
    expect(it.bump('--set', '2.5.0').status).toBe(1);
    expect(it.read('package.json')).toContain('@VERSION@');
  });
});

test("CITATION.cff gets the release's date", () => {
  const it = project({ 'CITATION.cff': 'version: 2.4.0\ndate-released: "2024-03-22"\n' });
  it.bump('-m', '--date', '2031-09-01');
  expect(it.read('CITATION.cff')).toBe('version: 2.5.0\ndate-released: "2031-09-01"\n');
});

test('a newly found place that disagrees stays, with a warning', () => {
  const it = project({ VERSION: '2.4.0', 'lamp.cabal': 'version: 1.0.0\n' });
  expect(it.bump('-m')).toMatchObject({
    stdout: '2.5.0\n',
    stderr: expect.stringContaining('warning: lamp.cabal:1: says 1.0.0'),
  });
  expect(it.read('lamp.cabal')).toBe('version: 1.0.0\n');
});

test('include adds to what is found, and exclude and --exclude take away', () => {
  const files = {
    '.bump.json': '{ "include": [{ "path": "run.sh", "pattern": "lamp:{version}" }], "exclude": ["*.cff"] }',
    VERSION: '§',
    'run.sh': 'run lamp:§ wick:2.4.0',
    'CITATION.cff': 'version: 2.4.0\n',
    'package.json': '{ "version": "2.4.0" }',
  };
  const it = project(at('2.4.0', files));
  expect(it.bump('current', '--list', '--exclude', 'package.json').stdout).toMatch(
    /^VERSION:1 +2\.4\.0 .*\nrun\.sh:1 +2\.4\.0 .*\n$/,
  );
  it.bump('-m', '--exclude', 'package.json');
  expect(it.files()).toEqual(at('2.5.0', files));
});

test('of two Emacs packages, the one that is ahead leads', () => {
  const it = project({ 'lamp-compat.el': ';; Version: 1.0.0\n', 'lamp.el': ';; Version: 2.4.0\n' });
  expect(it.bump('-m').stdout).toBe('2.5.0\n');
  expect(it.read('lamp-compat.el')).toContain('1.0.0');
});
