// What the last release teaches.
import { testCases } from '../support/cases.ts';
import { again, commit, moves } from '../support/kit.ts';

const README = { VERSION: '§\n', 'README.md': 'Install lamp@§.\n' };
const rock = (version) =>
  `package = "lamp"\nversion = "${version}-1"\nsource = { url = "git+https://example.org/lamp", tag = "v${version}" }\ndependencies = { "wick >= 1.2.0" }\n`;

testCases([
  again('lines that it changed', {
    ...README,
    'man/lamp.1': '.TH LAMP 1 "" "lamp §"\n',
    'src/lamp.h': '#define LAMP_VERSION "§"\n',
  }),
  again('and no line that came later', { ...README, 'NOTES.txt': 'Dimming is new in 1.2.0.\n' }),
  again(
    'a line that followed in a commit of its own, and names the project',
    {
      'package.json': '{ "name": "lamp", "version": "§" }\n',
      'README.md': '«Install lamp@1.1.0.|Install lamp@1.3.0.»\n',
    },
    { run: `sed -i s/1.1.0/1.2.0/ README.md; ${commit('Docs')}; bump -m` },
  ),
  again('a dependency that kept pace by chance', {
    'package.json': '{\n  "name": "lamp",\n  "version": "§",\n  "dependencies": {\n    "wick": "^1.2.0"\n  }\n}\n',
  }),
  again(
    'and one outside a manifest',
    { VERSION: '§\n', 'ci.yml': 'uses: kit/wick@v«1.1.0|1.2.0»\n' },
    { run: `sed -i s/1.1.0/1.2.0/ ci.yml; ${commit('Raise wick')}; bump -m` },
  ),
  again('a line that has moved', README, {
    run: `sed -i '1i # Lamp' README.md; ${commit('A title')}; bump -m`,
    after: { VERSION: '1.3.0\n', 'README.md': '# Lamp\nInstall lamp@1.3.0.\n' },
  }),
  again('with no manifest at all', { 'bin/lamp': '#!/bin/sh\nversion="§"\n' }),
  again('past a round of development', README, { run: 'bump --dev && bump --release -m', out: '1.2.1-dev\n1.3.0\n' }),
  again('README waits for the release', README, {
    run: 'bump --dev',
    out: '1.2.1-dev\n',
    after: { VERSION: '1.2.1-dev\n' },
  }),
  again('not for a named file', README, { run: 'bump VERSION -m', after: { VERSION: '1.3.0\n' } }),
  again(
    'not with a list of files',
    { ...README, '.bump.json': '{ "files": ["VERSION"] }\n' },
    { after: { VERSION: '1.3.0\n' } },
  ),
  again('--exclude', README, { run: 'bump -m --exclude README.md', after: { VERSION: '1.3.0\n' } }),
  again('the subject', README, { run: 'bump -m --commit >&2 && git log -1 --format=%s', out: 'Version 1.3.0\n' }),
  again('a shallow clone says what it cannot know', README, {
    run: 'git clone -q --depth 1 "file://$PWD" ../c; cd ../c; bump -m',
    err: /shallow/,
    after: {},
  }),
  moves(
    'a version in parts',
    {
      VERSION: '§\n',
      'lamp.h':
        '#define LAMP_MAJOR 1\n#define LAMP_VERSION_MAJOR 1\n#define LAMP_VERSION_MINOR «2|3»\n#define LAMP_VERSION_PATCH 0\n',
    },
    {
      git: true,
      run: `sed -i 's/1\\.2/1.1/; s/MINOR 2/MINOR 1/' VERSION lamp.h; git commit -qa --amend -m old; git tag v1.1.0; git checkout -q HEAD@{1} -- .; ${commit('new')}; git tag v1.2.0; bump -m`,
    },
  ),
  moves(
    'a build number that it raised, and a year',
    { VERSION: '§\n', 'app.gradle': '// Copyright 2026\nversionCode «8|9»\nversionName "§"\n' },
    {
      git: true,
      run: `sed -i 's/1\\.2/1.1/; s/Code 8/Code 7/; s/2026/2025/' VERSION app.gradle; git commit -qa --amend -m old; git tag v1.1.0; git checkout -q HEAD@{1} -- .; ${commit('new')}; git tag v1.2.0; bump -m`,
    },
  ),
  {
    name: 'a rockspec for each release',
    git: true,
    files: { 'rocks/lamp-1.1.0-1.rockspec': rock('1.1.0') },
    out: 'v1.3.0\n',
    run: `git tag v1.1.0; sed 's/1\\.1\\.0/1.2.0/' rocks/* >rocks/lamp-1.2.0-1.rockspec; ${commit('1.2.0')}; git tag v1.2.0; bump -m --tag >&2 && git describe && git status --porcelain`,
    after: { 'rocks/lamp-1.2.0-1.rockspec': rock('1.2.0'), 'rocks/lamp-1.3.0-1.rockspec': rock('1.3.0') },
  },
]);
