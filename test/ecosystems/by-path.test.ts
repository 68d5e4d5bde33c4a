import { testCases } from '../support/cases.ts';
import { DATE, moves } from '../support/kit.ts';

// Whatever records a package by its path follows it.
const npm = (name, version, more = '') => `{ "name": "${name}", "version": "${version}"${more} }\n`;
const WICK = { run: `bump major --package wick ${DATE}`, out: '2.0.0\n' };
const kit = (more, root = '') => ({
  'package.json': `{ "private": true, "workspaces": ["kit/*"]${root} }\n`,
  'kit/wick/package.json': npm('wick', '«1.2.0|2.0.0»'),
  'kit/lamp/package.json': npm('lamp', '3.0.0', more),
});
const GEM = 'PATH\n  remote: ../wick\n  specs:\n    wick (§)\n\nDEPENDENCIES\n';

testCases([
  moves(
    "Yarn's catalog",
    { ...kit(', "dependencies": { "wick": "catalog:" }'), '.yarnrc.yml': 'catalog:\n  wick: ^«1.2.0|2.0.0»\n' },
    WICK,
  ),
  moves(
    "pnpm's overrides in package.json, and the lock file's copy",
    {
      ...kit('', ', "pnpm": { "overrides": { "wick": "workspace:^«1.2.0|2.0.0»" } }'),
      'pnpm-lock.yaml': "lockfileVersion: '9.0'\n\noverrides:\n  wick: workspace:^«1.2.0|2.0.0»\n",
    },
    WICK,
  ),
  moves(
    'a peer range beside the same dependency',
    kit(', "dependencies": { "wick": "^«1.2.0|2.0.0»" }, "peerDependencies": { "wick": "^«1.2.0|2.0.0»" }'),
    WICK,
  ),
  moves(
    "a neighbour's uv.lock",
    {
      'wick/pyproject.toml': '[project]\nname = "wick"\nversion = "§"\n',
      'lamp/uv.lock': 'version = 1\n\n[[package]]\nname = "wick"\nversion = "§"\nsource = { editable = "../wick" }\n',
    },
    { run: 'bump wick -m' },
  ),
  moves(
    "a Gemfile's pin",
    {
      'wick/wick.gemspec': 'Gem::Specification.new do |s|\n  s.name = "wick"\n  s.version = "§"\nend\n',
      'lamp/Gemfile': 'gem "wick", "§", path: "../wick"\n',
      'lamp/Gemfile.lock': `${GEM}  wick (= §)!\n`,
    },
    { run: 'bump wick -m' },
  ),
  moves(
    'a Gemfile.lock that is named beside a version.rb',
    { 'version.rb': 'VERSION = "§"\n', 'Gemfile.lock': `${GEM}  wick!\n` },
    { run: 'bump version.rb Gemfile.lock -m' },
  ),
  moves(
    "PowerShell's label",
    { 'Lamp.psd1': "@{\n  ModuleVersion = '§'\n  PrivateData = @{ PSData = @{ Prerelease = '«|rc1»' } }\n}\n" },
    { run: 'bump -m -P rc && bump current', out: '1.3.0-rc.1\n1.3.0-rc.1\n' },
  ),
  moves(
    'a composed version in maven.config',
    {
      'pom.xml': `<project>\n<artifactId>lamp</artifactId>\n<version>\${revision}\${changelist}</version>\n<properties><revision>0.0.0</revision><changelist>«-SNAPSHOT|»</changelist></properties>\n</project>\n`,
      '.mvn/maven.config': '-Drevision=§\n',
    },
    { run: 'bump -m --release' },
  ),
  moves(
    'a pending heading in any language',
    { VERSION: '§\n', 'CHANGELOG.md': '## [Ei julkaistu]\n\n«|## [1.3.0]\n\n»- Himmennin.\n\n## [1.2.0]\n' },
    { run: 'bump -m' },
  ),
]);
