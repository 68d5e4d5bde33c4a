import { describe, expect, test } from 'vitest';
import { at, project } from '../support/project.ts';

// `§` marks what moves from 2.4.0 to 2.5.0. A 2.4.0 that is written out must stay.
describe('only the declaration moves', () => {
  test.each([
    ['a.fnl', '(os.exit 1)\n(local ours "§")\n(local version :7.0.0)\n{:version ours :host version}\n'],
    [
      'a.fnl',
      '#!/bin/fennel "\n;;; version: §\n;; (local version :2.4.0)\n(var VERSION :v§)\n(print "2.4.0 \\" (" (~= 1 2))',
    ],
    ['a.fnl', '(local other {:version :7.0.0})\n(local M {})\n(tset M :version :§)\n(setmetatable M {:__call print})'],
    ['a.fnl', '(local other {:version :7.0.0})\n(let [v :§ M {:version v}] M)'],
    ['a.fnl', '(local info {:version :§})\n(local lua {:version :5.4.0})\n{:version info.version}'],
    ['a.fnl', '(fn f [] (set (. M :_VERSION) "lamp §"))\n(local flags {:version "Print the version"})'],
    ['a.fnlm', "(fn m [x] `(local ,x '(#$1)))\n(local version :§)\n{: m : version}"],
    ['.fenneldoc', '{:project-version "v§" :deps [{:version "2.4.0"}]}'],
    ['a.fnl', '{:name "§" :deps {:wick {:version "2.4.0"}}}'],
    ['package.json', '{"engines":{"version":"2.4.0"},"files":[{"version":"2.4.0"}],\r\n "version" : "§"}'],
    ['jsr.jsonc', '/* "version": "2.4.0" */ { "version": "§", }'],
    ['other.json', '{ "lamp": "§", "dependencies": { "wick": "2.4.0" } }'],
    [
      'package-lock.json',
      '{"version":"§","packages":{"":{"version":"§"},"node_modules/a":{"version":"2.4.0"}},"dependencies":{"a":{"version":"2.4.0"}}}',
    ],
    ['Cargo.toml', 'dependencies.wick.version = "2.4.0"\npackage = { name = "lamp", version = """§""" }\n'],
    ['pyproject.toml', '[tool.poetry]\nversion = "§"\n[tool.poetry.dependencies]\nwick = "2.4.0"\n'],
    ['setup.cfg', '[wick]\nversion = 2.4.0\n[metadata]\r\nversion: §\r\n'],
    ['gleam.toml', 'version = "§"\n[dependencies]\nversion = "2.4.0"\n'],
    ['Project.toml', 'version = "§"\n[compat]\njulia = "2.4.0"\n'],
    ['Chart.yaml', "version: '§'\nappVersion: 7.0.0\ndependencies:\n- version: 2.4.0\n"],
    ['pubspec.yaml', 'description: |\n  version: 2.4.0\nversion: §+12\n'],
    [
      'pom.xml',
      '<?xml version="1.0"?>\r\n<project><name>B&oslash;</name>\r\n<version> § <!-- ours --></version><dependencies><dependency><version>2.4.0</version></dependency></dependencies></project>',
    ],
    [
      'pom.xml',
      `<project><version>$\{revision}</version><properties><revision>§</revision><wick>2.4.0</wick></properties></project>`,
    ],
    [
      'Directory.Build.props',
      '<Project><PropertyGroup><VersionPrefix>§</VersionPrefix><Version>$(VersionPrefix)</Version></PropertyGroup></Project>',
    ],
    [
      'a.lua',
      '--[==[ _VERSION = "7.0.0" ]==]\nlocal s = [[ _VERSION = "8.0.0" ]]\nM["_VERSION"] = \'lamp §\'\nlocal wick = { version = "2.4.0" }',
    ],
    ['a.py', '"""\n__version__ = "7.0.0"\n"""\nWICK_VERSION = "2.4.0"\n__version__: str = "§"  # not "8.0.0"\n'],
    ['setup.py', 'setup(name="lamp", ext=Wick(version="2.4.0"), version="§")'],
    ['version.rb', "# VERSION = '7.0.0'\nmodule Lamp\n  RAILS_VERSION = '2.4.0'\n  VERSION = '§'.freeze\nend"],
    ['a.go', '// Version = "7.0.0"\nconst (\n\tGoVersion = "2.4.0"\n\tVersion string = "v§"\n)'],
    [
      'a.ts',
      'const help = `const VERSION = "7.0.0"`;\nexport const VERSION: string = \'§\';\nconst wick = { version: "2.4.0" };',
    ],
    ['mix.exs', 'def project, do: [app: :lamp, version: "§", deps: [{:wick, "2.4.0"}]]'],
    ['build.gradle.kts', 'plugins {\n  id("wick") version "2.4.0"\n}\nversion = "§"\n'],
    ['gradle.properties', '# version=7.0.0\nwickVersion=2.4.0\nversion = §\n'],
    ['default.nix', '{ wick-version = "2.4.0"; version = "§"; doc = \'\'version = "7.0.0"\'\'; }'],
    [
      'CMakeLists.txt',
      '# project(x VERSION 7.0.0)\nPROJECT(lamp DESCRIPTION "a (b) VERSION 8.0.0" VERSION "§")\nfind_package(Wick 2.4.0)',
    ],
    [
      'meson.build',
      "project('lamp', 'c', meson_version: '>=2.4.0',\n  version : '§')\ndependency('wick', version: '2.4.0')",
    ],
    ['build.zig.zon', '.{ .minimum_zig_version = "2.4.0", .version = "§" }'],
    ['project.clj', '(defproject kit/lamp "§" :dependencies [[wick "2.4.0"]])'],
    ['a.el', ';;; a.el\r\n;; Package-Requires: ((wick "2.4.0"))\r\n;; Version: §\r\n'],
    ['README', 'Lamp v§, lamp-§.tar.gz, lamp_§_all.deb and §. Not 2.4.0.1, 12.4.0x or py2.4.0.'],
  ])('%s: %j', (name, text) => {
    const it = project(at('2.4.0', { [name]: text }));
    expect(it.bump(name, '-m').stdout).toMatch(/^2\.5\.0/);
    expect(it.files()).toEqual(at('2.5.0', { [name]: text }));
  });
});

describe('what cannot be bumped is refused with its place, and left as it was', () => {
  test.each([
    ['a.fnl', '(local version :2.4.0)\n(fn f [)\n', '-p', 'a.fnl:2: this ) closes nothing that is open'],
    ['a.fnl', '(local version :2.4.0)\n(print\n', '-p', 'a.fnl:2: this ( is never closed'],
    ['a.fnl', '\n\n(local version "2.4.0)', '-p', 'a.fnl:3: this string is never closed'],
    ['a.fnl', '\n{:version :02.4.0}', '-p', 'a.fnl:2: "02.4.0" is not a SemVer version'],
    [
      'a.fnl',
      '(local version :2.4.0)\n(set M.version :3.0.0)\nnil',
      '-p',
      '2.4.0 (line 1), 3.0.0 (line 2). Say which is meant with --from',
    ],
    ['a.fnl', '{:deps {:wick {:version :2.4.0}}}', '-p', "only a dependency's version"],
    ['VERSION', '2.4\n', '-p', 'VERSION:1: "2.4" is not a SemVer version'],
    ['VERSION', '2.4.0\n', '-p --from 2.3.0', '2.3.0  --from'],
    ['package.json', '{ "version": 2 }', '-p', 'package.json:1: "2" is not a SemVer version'],
    ['package.json', '{ "version": "2.4.0",\n "version": "3.0.0" }', '-p', 'several versions'],
    ['package.json', '{ "version": "2.4.0" }\n}', '-p', 'package.json:2: is not valid JSON'],
    ['Cargo.toml', '[package]\nversion = "2.4.0\n', '-p', 'Cargo.toml:2: is not valid TOML'],
    [
      'Cargo.toml',
      '[package]\nversion.workspace = true\n[dependencies]\nwick = "2.4.0"',
      '-p',
      'declares no version of its own',
    ],
    ['Chart.yaml', 'version: 2.4.0\nname: [a\n', '-p', 'is not valid YAML'],
    ['pom.xml', '<project>\n<version>2.4.0</project>', '-p', 'pom.xml:2: is not valid XML'],
    ['pom.xml', '<project><parent><version>2.4.0</version></parent></project>', '-p', 'declares no version of its own'],
    ['build.gradle', "dependencies { implementation 'kit:wick:2.4.0' }", '-p', 'declares no version of its own'],
    ['pyproject.toml', '[project]\nversion = "2.4.0"', '--SNAPSHOT', 'PEP 440'],
    ['CMakeLists.txt', 'project(a VERSION 2.4.0)', '--build 7', 'numbers only'],
    ['a-2.4.0-1.rockspec', 'version = "2.4.0-1"', '-p', 'a revision'],
    ['NEWS.pod', '=head1 2.4.0', '-p', 'is not understood'],
  ])('%s: %j', (name, text, steps, message) => {
    const it = project({ [name]: text });
    expect(it.bump(name, ...steps.split(' '))).toEqual({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
    expect(it.files()).toEqual({ [name]: text });
  });
});

test("other mentions are reported, and --everywhere takes them but never a dependency's", () => {
  const source = '(local version :§)\n(local help "lamp ¶")\n{: version :deps {:wick :2.4.0}}\n';
  const it = project({ 'a.fnl': source.replace(/[§¶]/g, '2.4.0') });
  expect(it.bump('a.fnl', '-m', '-n').stderr).toBe(
    'note: a.fnl: 2.4.0 is also on line 2 and stays there. --everywhere changes it too.\n',
  );
  it.bump('a.fnl', '-m', '--everywhere');
  expect(it.read('a.fnl')).toBe(source.replace(/[§¶]/g, '2.5.0'));
});

test('--as overrides the name', () => {
  const files = { script: '{:version :§ :lua :5.4.0}', 'broken.fnl': '("§' };
  const it = project(at('2.4.0', files));
  it.sh('bump script --as fennel -m; bump broken.fnl --as text -m');
  expect(it.files()).toEqual(at('2.5.0', files));
});
