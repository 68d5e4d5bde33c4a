// What the package managers, fragment tools and forges really do.
import { testCases } from '../../support/cases.ts';
import { commit, DATE, moves } from '../../support/kit.ts';

const npm = (name, version, more = '') => `{ "name": "${name}", "version": "${version}"${more} }\n`;
const LAMP = { 'package.json': npm('lamp', '1.2.0') };
/** A case whose line makes its own checks, in a copy of the repository. */
const checked = (name, files, run) => ({ name, files, git: true, run: `cp -a . ../copy; cd ../copy\n    ${run}` });
/** Gives these files a release 1.1.0 before today's 1.2.0. */
const past = (paths) =>
  `sed -i 's/1\\.2\\.0/1.1.0/' ${paths}; git commit -qa --amend -m 'Version 1.1.0'; git tag v1.1.0; sed -i 's/1\\.1\\.0/1.2.0/' ${paths}; git commit -qam 'Version 1.2.0'; git tag v1.2.0`;
const has = (text, path) => `grep -qF -- '${text}' ${path}`;
/** The command does the right thing, or else a warning or an error speaks of `word`. */
const orSays = (command, right, word) =>
  `${command} 2>../said; { ${right}; } || grep -qiE '^(warning|error).*(${word})' ../said`;
const kit = (range, root = '') => ({
  'package.json': `{ "private": true, "workspaces": ["kit/*"]${root} }\n`,
  'kit/wick/package.json': npm('wick', '1.2.0'),
  'kit/lamp/package.json': npm('lamp', '3.0.0', `, "dependencies": { "wick": "${range}" }`),
});
const changeset = (line, text = 'A longer wick.') => `---\n${line}\n---\n\n${text}\n`;
const CHANGESETS = {
  ...kit('^1.2.0'),
  '.bump.json': '{ "fragments": ".changeset" }\n',
  '.changeset/config.json': '{}\n',
};
const news = (settings = '') => ({
  'pyproject.toml': `[project]\nname = "lamp"\nversion = "1.2.0"\n\n[tool.towncrier]\ndirectory = "news"\nfilename = "CHANGELOG.md"\n${settings}`,
  '.bump.json': '{ "fragments": "news" }\n',
  'CHANGELOG.md':
    '# Changelog\n\n<!-- towncrier release notes start -->\n\n## 1.2.0 (2030-01-15)\n\n### Features\n\n- A switch. (#1)\n\n### Bugfixes\n\n- No hum. (#2)\n',
});
const pom = (body) => `<project>\n  <modelVersion>4.0.0</modelVersion>\n${body}</project>\n`;
const PARENT = '  <parent><groupId>kit</groupId><artifactId>kit</artifactId><version>§</version></parent>\n';
const linksOf = (remote) => `git remote add origin ${remote}; bump init -q; bump add fixed 'No hum.' -q; bump patch -q`;

testCases([
  // Workspaces and lock files.
  checked(
    "pnpm 12's catalog entry for a linked package stays a range",
    {
      ...kit('catalog:'),
      'pnpm-workspace.yaml': 'packages:\n  - kit/*\nlinkWorkspacePackages: true\ncatalog:\n  wick: ^1.2.0\n',
      'pnpm-lock.yaml':
        "lockfileVersion: '9.0'\n\ncatalogs:\n  default:\n    wick:\n      specifier: ^1.2.0\n      version: ^1.2.0\n\nimporters:\n\n  .: {}\n\n  kit/lamp:\n    dependencies:\n      wick:\n        specifier: 'catalog:'\n        version: link:../wick\n\n  kit/wick: {}\n",
    },
    `bump major --package wick && ${has('specifier: ^2.0.0', 'pnpm-lock.yaml')} && ${has('version: ^2.0.0', 'pnpm-lock.yaml')}`,
  ),
  checked(
    "a range in Bun's catalog",
    kit('catalog:', ', "catalog": { "wick": "^1.2.0" }'),
    orSays('bump major --package wick', has('^2.0.0', 'package.json'), 'package.json'),
  ),
  checked(
    "a range in pnpm's overrides",
    { ...kit('workspace:*'), 'pnpm-workspace.yaml': 'packages:\n  - kit/*\noverrides:\n  wick: workspace:^1.2.0\n' },
    orSays('bump major --package wick', has('^2.0.0', 'pnpm-workspace.yaml'), 'pnpm-workspace'),
  ),
  checked(
    "the lock file of a pub package's example",
    {
      'pubspec.yaml': 'name: lamp\nversion: 1.2.0\n',
      'example/pubspec.yaml': 'name: show\npublish_to: none\ndependencies:\n  lamp:\n    path: ..\n',
      'example/pubspec.lock':
        'packages:\n  lamp:\n    dependency: "direct main"\n    description:\n      path: ".."\n      relative: true\n    source: path\n    version: "1.2.0"\nsdks:\n  dart: ">=3.6.0 <4.0.0"\n',
    },
    `${past('pubspec.yaml example/pubspec.lock')}; bump minor && ${has('"1.3.0"', 'example/pubspec.lock')}`,
  ),
  checked(
    "a member's own pnpm lock file",
    {
      ...kit('workspace:^1.2.0'),
      'pnpm-workspace.yaml': 'packages:\n  - kit/*\nsharedWorkspaceLockfile: false\n',
      'kit/lamp/pnpm-lock.yaml':
        "lockfileVersion: '9.0'\n\nimporters:\n\n  .:\n    dependencies:\n      wick:\n        specifier: workspace:^1.2.0\n        version: link:../wick\n",
    },
    orSays('bump major --package wick', has('workspace:^2.0.0', 'kit/lamp/pnpm-lock.yaml'), 'pnpm-lock'),
  ),
  checked(
    'a crate that inherits publish = false is private',
    {
      'Cargo.toml': '[workspace]\nmembers = ["lamp", "jig"]\n\n[workspace.package]\npublish = false\n',
      'lamp/Cargo.toml': '[package]\nname = "lamp"\nversion = "1.2.0"\n',
      'jig/Cargo.toml': '[package]\nname = "jig"\nversion = "0.1.0"\npublish.workspace = true\n',
    },
    `bump minor --workspaces && ${has('1.3.0', 'lamp/Cargo.toml')} && git diff --quiet jig`,
  ),

  // Maven.
  checked(
    'maven.config overrides the revision of a composed version',
    {
      'pom.xml': pom(
        '  <artifactId>lamp</artifactId>\n  <version>${revision}${changelist}</version>\n  <properties>\n    <revision>0.0.0</revision>\n    <changelist>-SNAPSHOT</changelist>\n  </properties>\n',
      ),
      '.mvn/maven.config': '-Drevision=1.2.0\n',
    },
    orSays('bump minor', has('revision=1.3.0', '.mvn/maven.config'), 'maven.config'),
  ),
  moves("a module that is its sibling's Maven plugin", {
    'pom.xml': pom(
      '  <groupId>kit</groupId>\n  <artifactId>kit</artifactId>\n  <version>§</version>\n  <modules><module>jig</module><module>lamp</module></modules>\n',
    ),
    'jig/pom.xml': pom(`${PARENT}  <artifactId>jig</artifactId>\n  <packaging>maven-plugin</packaging>\n`),
    'lamp/pom.xml': pom(
      `${PARENT}  <artifactId>lamp</artifactId>\n  <build><plugins>\n    <plugin><groupId>kit</groupId><artifactId>jig</artifactId><version>§</version></plugin>\n  </plugins></build>\n`,
    ),
  }),

  // PowerShell, WordPress and Go.
  checked(
    "a PowerShell module's Prerelease is its label",
    {
      'Lamp.psd1':
        "@{\n  ModuleVersion = '1.3.0'\n  PrivateData = @{ PSData = @{\n    Prerelease = 'beta1'\n  } }\n}\n",
    },
    orSays('bump --release --tag', `! grep -qE "^ *Prerelease *= *'beta1'" Lamp.psd1`, 'Prerelease|psd1'),
  ),
  checked(
    'ModuleVersion takes no build metadata',
    { 'Lamp.psd1': "@{\n  ModuleVersion = '1.2.0'\n}\n" },
    `bump minor --build 8; ! ${has('+', 'Lamp.psd1')}`,
  ),
  moves("WordPress' README.txt in capitals", {
    'lamp.php': '<?php\n/**\n * Plugin Name: Lamp\n * Version: §\n */\n',
    'README.txt': '=== Lamp ===\nStable tag: §\n',
  }),
  moves("a WordPress header that starts on PHP's first line", {
    'lamp.php': '<?php /* Plugin Name: Lamp\nVersion: §\n*/\n',
  }),
  checked(
    'a Go module whose path ends in /v2 gets no v1 tag',
    { 'go.mod': 'module example.com/lamp/v2\n' },
    `git tag v1.4.0; ${commit('feat: a dimmer')}; ${orSays('bump minor --tag', '! git rev-parse -q --verify v1.5.0', 'v2')}`,
  ),
  checked(
    'a Go module in a subfolder has its folder in the tag, also with a VERSION file',
    {
      'go.mod': 'module example.com/lamp\n',
      VERSION: '1.2.0\n',
      'wick/go.mod': 'module example.com/lamp/wick\n',
      'wick/VERSION': '0.3.0\n',
    },
    'git tag v1.2.0; bump wick minor --tag && git rev-parse -q --verify wick/v0.4.0',
  ),

  // changesets 3.
  checked(
    'AGENTS.md is no changeset',
    { ...CHANGESETS, '.changeset/AGENTS.md': 'Write for users.\n', '.changeset/a.md': changeset('"wick": minor') },
    `bump --all --auto && ${has('1.3.0', 'kit/wick/package.json')} && test -e .changeset/AGENTS.md`,
  ),
  checked(
    'front matter in braces',
    { ...CHANGESETS, '.changeset/a.md': changeset('{ "wick": minor }') },
    `bump --all --auto && ${has('1.3.0', 'kit/wick/package.json')}`,
  ),
  checked(
    'a private dependent is released where the settings ask for that',
    {
      ...CHANGESETS,
      'kit/lamp/package.json': npm('lamp', '3.0.0', ', "private": true, "dependencies": { "wick": "^1.2.0" }'),
      '.changeset/config.json': '{ "privatePackages": { "version": true, "tag": false } }\n',
      '.changeset/a.md': changeset('"wick": major'),
    },
    orSays('bump --all --auto', has('3.0.1', 'kit/lamp/package.json'), 'privatePackages'),
  ),

  // towncrier.
  checked(
    'a file that towncrier is told to ignore is no fragment',
    {
      ...news('ignore = ["howto.md"]\n'),
      'news/howto.md': 'One file for each change.\n',
      'news/10.bugfix.md': 'No flicker.\n',
    },
    `bump patch ${DATE}; test -e news/howto.md && ! ${has('One file', 'CHANGELOG.md')}`,
  ),
  checked(
    "a section's folder does not hide a fragment's type",
    {
      ...news('\n[[tool.towncrier.section]]\nname = "Manual"\npath = "docs"\n'),
      'news/docs/11.feature.md': 'A search box.\n',
    },
    `test "$(bump --auto ${DATE})" = 1.3.0`,
  ),
  checked(
    "a type that towncrier's settings define",
    {
      ...news('\n[[tool.towncrier.type]]\ndirectory = "api"\nname = "Breaking Changes"\nshowcontent = true\n'),
      'news/10.api.md': 'No braid.\n',
    },
    `bump major ${DATE} && ${has('Breaking Changes', 'CHANGELOG.md')} && ${has('No braid.', 'CHANGELOG.md')}`,
  ),
  checked(
    'a fragment that is named like a README',
    { ...news(), 'news/license.doc.md': 'The terms are clearer.\n', 'news/10.bugfix.md': 'No flicker.\n' },
    orSays(`bump patch ${DATE}`, has('terms are clearer', 'CHANGELOG.md'), 'license'),
  ),

  // Common Changelog and Conventional Commits.
  checked(
    "Common Changelog's mark of a subsystem's breaking change",
    {
      ...LAMP,
      'CHANGELOG.md':
        '# Changelog\n\n## Unreleased\n\n### Changed\n\n- **Cord (breaking):** use a new plug\n\n## 1.2.0 - 2030-01-15\n\n- A switch.\n',
    },
    `test "$(bump --auto ${DATE})" = 2.0.0`,
  ),
  checked(
    'a revert that lists two commits in Refs',
    LAMP,
    `git tag v1.2.0; ${commit('feat!: drop the braid')}; ${commit('feat: add a dimmer')}
    git commit -q --allow-empty -m 'revert: take both back' -m "Refs: $(git rev-parse --short HEAD~), $(git rev-parse --short HEAD)"; ${commit('fix: no hum')}
    test "$(bump --auto)" = 1.2.1`,
  ),

  // Forges. No remote is contacted.
  checked(
    "Azure DevOps' pending link names the real branch",
    LAMP,
    `git branch -m master; ${linksOf('https://example.com/kit/shop/_git/lamp')}; ! ${has('GBmain', 'CHANGELOG.md')}`,
  ),
  checked(
    'a repository named log in a GitLab subgroup',
    LAMP,
    `${linksOf('https://gitlab.example.com/kit/tools/log.git')}; ${has('/kit/tools/log/-/tags/v1.2.1', 'CHANGELOG.md')}`,
  ),
]);
