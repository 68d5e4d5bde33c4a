// The version that a release starts from, the notes that it ships, and the places that it cannot reach.
import { testCases } from '../support/cases.ts';
import { again, commit, DATE, moves } from '../support/kit.ts';

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const repo = (name, files, run, more) => ({ name, git: true, files, run, ...more });
/** Tags HEAD with each name in turn, with a commit after each. */
const tags = (...names) => names.map((name) => `git tag ${name}; ${commit('Work')}`).join('; ');
const NEW_TAG = 'git tag --points-at HEAD';
const STARTS = `bump current && bump -m -n --json | node -p 'JSON.parse(fs.readFileSync(0)).previous'`;
/** The output of a line while one of git's commands is slow. */
const slow = (word, line) =>
  `mkdir ../${word}; printf '#!/bin/sh\\ncase " $* " in *" ${word} "*) sleep 0.3;; esac\\nexec "%s" "$@"\\n' "$(command -v git)" >../${word}/git; chmod +x ../${word}/git; PATH="$HOME/${word}:$PATH" ${line} >../${word}.out`;
/** A line gives the same output in copies of the project that have these names. */
const alikeIn = (one, other, line) =>
  `for name in ${one} ${other}; do cp -a . ../$name; (cd ../$name; ${line}) >../$name.out || exit; done; diff ../${one}.out ../${other}.out`;
/** The release either does what `moved` looks for, or says one of these words. */
const movesOrSays = (line, moved, words) =>
  `${line} >/dev/null 2>../said; cat ../said >&2; ${moved} || grep -qiE '${words}' ../said`;
/** Goes into a clone that has these options. */
const clone = (options) =>
  `git config uploadpack.allowFilter true; git clone -q ${options} -c user.name=T -c user.email=t@example.com "file://$PWD" ../c; cd ../c`;
/** A remote over SSH that is never reached. The user's settings, and a stand-in for `ssh -G`, give the host for its name. */
const sshRemote = (address, name, host) =>
  `export GIT_ALLOW_PROTOCOL=file; git remote add origin ${address}; mkdir ~/.ssh; printf 'Host ${name}\\n  HostName ${host}\\n' >~/.ssh/config; ` +
  `printf '#!/bin/sh\\ncase " $* " in *" -G "*) echo hostname ${host};; *) exit 255;; esac\\n' >../bin/ssh; chmod +x ../bin/ssh`;

const ROOT = { 'package.json': json({ private: true, workspaces: ['packages/*'] }) };
const npm = (name, version) => ({ [`packages/${name}/package.json`]: json({ name: `@kit/${name}`, version }) });
const go = (folder, suffix = '') => ({
  [`${folder}go.mod`]: `module example.org/kit/lamp${`/${folder}`.slice(0, -1)}${suffix}\n\ngo 1.22\n`,
});
const PLANNED = '## [5.0.0] - TBD\n\n### Removed\n\n- The cord.\n\n';
const OLD = '## [1.2.0] - 2024-03-22\n\n### Added\n\n- A switch.\n';
const DOCS = { VERSION: '§\n', 'src/lamp.c': '\n', 'docs/install.md': 'Install lamp@§.\n' };
const WEB = 'https://example.org/kit/lamp';
const MEMBERS = { ...ROOT, ...npm('wick', '§'), ...npm('lamp', '4.0.0') };
const EMPTY = '## Unreleased\n\n«|## 1.3.0\n\n»## 1.2.0\n\n- Light.\n';

testCases([
  // The same edits, every time.
  repo(
    'the edits do not depend on which git command ends first',
    {
      VERSION: '1.1.0\n',
      'README.md': 'Install lamp@1.1.0.\n\nDimming needs a bulb of type 1.1.0.\n',
      'CHANGELOG.md': '## Unreleased\n\n- A dimmer.\n\n## 1.1.0\n\n- Light.\n',
    },
    `sed -i '1s/1.1.0/1.2.0/' VERSION README.md; ${commit('Version 1.2.0')}; echo 1.2.1-dev >VERSION; ${commit('Go on')}; ${slow('grep', 'bump --release -n')} && ${slow('log', 'bump --release -n')} && diff ../grep.out ../log.out`,
    { out: '', after: { VERSION: '1.2.1-dev\n', 'README.md': null } },
  ),

  // bump current
  repo(
    'current is the last tag where the manifest says 0.0.0',
    { 'package.json': json({ name: 'lamp', version: '0.0.0' }) },
    `${tags('v1.1.0', 'v1.2.0')}; ${STARTS}`,
    { out: '1.2.0\n1.2.0\n' },
  ),
  repo(
    'one release tag is enough to outweigh 0.0.0-development',
    { 'package.json': json({ name: 'lamp', version: '0.0.0-development' }) },
    `${tags('v1.2.0')}; ${STARTS} && bump -m --tag && ${NEW_TAG}`,
    { out: '1.2.0\n1.2.0\n1.3.0\nv1.3.0\n', after: { 'package.json': null } },
  ),
  repo(
    '0.0.0 with no release tag is the version',
    { 'package.json': json({ name: 'lamp', version: '0.0.0' }) },
    `${tags('first-draft')}; ${STARTS}`,
    { out: '0.0.0\n0.0.0\n' },
  ),
  repo(
    'a manifest that is ahead of the tags is the version',
    { 'package.json': json({ name: 'lamp', version: '1.2.0' }) },
    `${tags('v1.2.0')}; sed -i s/1.2.0/2.0.0/ package.json; ${commit('Version 2.0.0')}; ${STARTS}`,
    { out: '2.0.0\n2.0.0\n', after: { 'package.json': null } },
  ),

  // The clone's folder
  repo(
    "--package means the member, though the clone's folder has its name",
    { ...ROOT, ...npm('wick', '1.2.0'), ...npm('lamp', '4.0.0') },
    'cp -a . ../wick; cd ../wick; bump -m --package wick && git diff --name-only',
    { out: '1.3.0\npackages/wick/package.json\n' },
  ),
  repo(
    "the clone's folder does not choose among the tags",
    go(''),
    `${tags('v1.1.0', 'wick-v3.0.0', 'v1.2.0')}; cp -a . ../wick; cd ../wick; bump -m --tag && ${NEW_TAG}`,
    { out: '1.3.0\nv1.3.0\n' },
  ),
  repo(
    "the clone's folder does not make another's line the project's",
    { 'package.json': json({ name: 'lamp', version: '1.1.0' }), 'README.md': 'It fits wick 1.1.0.\n' },
    `git tag v1.1.0; bump -m --exclude README.md --tag >&2; sed -i s/1.1.0/1.2.0/ README.md; ${commit('Docs')}; ${alikeIn('wick', 'other', 'bump -m -n')}`,
    { out: '', after: { 'package.json': null, 'README.md': null } },
  ),
  moves("a member's own folder still names it", MEMBERS, { git: true, run: 'bump -m --package wick' }),

  // Planned sections
  moves('a planned section above the pending one stays, and gives no version', {
    'CHANGELOG.md': `${PLANNED}## [Unreleased]\n\n«|## [1.3.0] - 2031-03-02\n\n»### Added\n\n- A dimmer.\n\n${OLD}`,
  }),
  moves(
    'nor does it give the level or the notes',
    {
      VERSION: '«1.2.0|1.2.1»\n',
      'CHANGELOG.md': `${PLANNED}## [Unreleased]\n\n«|## [1.2.1] - 2031-03-02\n\n»### Fixed\n\n- A hum.\n\n${OLD}`,
    },
    {
      run: `bump --auto ${DATE} --json | node -p 'const r = JSON.parse(fs.readFileSync(0)); r.version + " " + r.notes?.trim()'`,
      out: '1.2.1 ### Fixed\n\n- A hum.\n',
    },
  ),
  moves('of two planned sections, the upper one is for later', {
    'CHANGELOG.md': `${PLANNED}## [1.3.0] - «TBD|2031-03-02»\n\n### Added\n\n- A dimmer.\n\n${OLD}`,
  }),
  repo(
    'a planned section that was there at the last release stays',
    { 'CHANGELOG.md': PLANNED + OLD },
    `${tags('v1.2.0')}; bump -p ${DATE}`,
    { out: '1.2.1\n', after: { 'CHANGELOG.md': `${PLANNED}## [1.2.1] - 2031-03-02\n\n${OLD}` } },
  ),
  repo(
    'a section that was planned since the last release is the next one',
    { 'CHANGELOG.md': OLD },
    `${tags('v1.2.0')}; sed -i '1i ## [2.0.0] - TBD\\n\\n- No cord.\\n' CHANGELOG.md; ${commit('Plan')}; bump -p ${DATE}`,
    { out: '2.0.0\n', after: { 'CHANGELOG.md': `## [2.0.0] - 2031-03-02\n\n- No cord.\n\n${OLD}` } },
  ),
  repo(
    'a section that was planned long ago is released when its version comes',
    { VERSION: '1.2.0\n', 'CHANGELOG.md': PLANNED + OLD },
    `${tags('v1.2.0')}; bump --set 5.0.0 ${DATE} && grep '^## ' CHANGELOG.md`,
    {
      out: '5.0.0\n## [5.0.0] - 2031-03-02\n## [1.2.0] - 2024-03-22\n',
      after: { VERSION: '5.0.0\n', 'CHANGELOG.md': null },
    },
  ),

  // Tags
  repo(
    'a tag of two numbers counts',
    go(''),
    `${tags('v1.1.2', 'v1.2')}; bump current && bump -p --tag && ${NEW_TAG}`,
    { out: '1.2.0\n1.2.1\nv1.2.1\n' },
  ),
  repo(
    'a tag of two numbers that floats after the patches hides none',
    go(''),
    `${tags('v1.2.0')}; git tag v1.2; git tag v1; ${tags('v1.2.3')}; bump current && bump -m --tag && ${NEW_TAG}`,
    { out: '1.2.3\n1.3.0\nv1.3.0\n' },
  ),
  repo(
    "two numbers in another thing's tag are no release",
    go(''),
    `${tags('v1.1.2', 'manual-4.0')}; bump -p --tag && ${NEW_TAG}`,
    { out: '1.1.3\nv1.1.3\n' },
  ),
  repo(
    "a Go module's first tag has its folder",
    { ...go(''), ...go('parts/wick/'), 'parts/wick/CHANGELOG.md': '## Unreleased\n\n- Light.\n' },
    `${tags('v1.2.0')}; bump parts/wick --set 0.1.0 --tag && ${NEW_TAG}`,
    { out: '0.1.0\nparts/wick/v0.1.0\n', after: { 'parts/wick/CHANGELOG.md': null } },
  ),
  repo(
    "a Go module counts from its own folder's tags, not a namesake's",
    { ...go(''), ...go('wick/'), ...go('parts/wick/') },
    `${tags('parts/wick/v0.4.0', 'wick/v1.7.0', 'v1.2.0')}; bump parts/wick -m --tag && ${NEW_TAG}`,
    { out: '0.5.0\nparts/wick/v0.5.0\n' },
  ),
  repo(
    "a Go module's tags are not the root's",
    { ...go(''), ...go('lamp/') },
    `${tags('v1.2.0', 'lamp/v1.7.0')}; bump -m --tag && ${NEW_TAG}`,
    { out: '1.3.0\nv1.3.0\n' },
  ),
  repo(
    'a Go module leaves the tags of its /v2 to that one',
    { ...go(''), ...go('wick/'), ...go('wick/v2/') },
    `${tags('v1.2.0', 'wick/v1.7.0', 'wick/v2.0.0')}; bump wick -p --tag && ${NEW_TAG}`,
    { out: '1.7.1\nwick/v1.7.1\n' },
  ),
  repo(
    'a Go module in a folder for its /v2 has the tags of that major',
    { ...go(''), ...go('wick/'), ...go('wick/v2/') },
    `${tags('v1.2.0', 'wick/v2.0.0', 'wick/v1.7.0')}; bump wick/v2 -p --tag && ${NEW_TAG}`,
    { out: '2.0.1\nwick/v2.0.1\n' },
  ),
  repo(
    "a Go module's major release needs its own /vN, whatever the root's is",
    { ...go('', '/v2'), ...go('wick/') },
    `${tags('v2.0.0', 'wick/v1.7.0')}; ! bump wick -M --tag && ${NEW_TAG}`,
    { out: '', err: /wick\/v2/ },
  ),

  // A label that is kept
  repo(
    '--tag warns where a step keeps a label, and names --release',
    { 'gradle.properties': 'version=1.2.4-SNAPSHOT\n' },
    'bump patch --tag && git tag',
    { out: '1.2.5-SNAPSHOT\n', err: /warning.*--release/, after: { 'gradle.properties': 'version=1.2.5-SNAPSHOT\n' } },
  ),
  repo('and --strict stops there', { VERSION: '1.2.4-dev\n' }, 'bump -m --tag --strict', {
    status: 1,
    out: '',
    err: /--release/,
  }),
  repo(
    'no warning where the label was asked for, is dropped, or no tag is wanted',
    { VERSION: '1.2.3\n' },
    'bump --dev --tag --strict && bump -m --commit --strict && bump -M --release --tag --strict && git tag',
    { out: '1.2.4-dev\n1.3.0-dev\n2.0.0\nv2.0.0\n', after: { VERSION: '2.0.0\n' } },
  ),

  // What is not at hand
  again('a place outside a sparse checkout', DOCS, {
    out: '',
    after: {},
    run: `${clone('--sparse')}; git sparse-checkout set src; ${movesOrSays('bump -m --commit', 'git grep -qF 1.3.0 HEAD -- docs', 'docs/install|sparse')}`,
  }),
  again(
    'a member outside a sparse checkout',
    { ...ROOT, ...npm('wick', '§'), ...npm('lamp', '§') },
    {
      out: '',
      after: {},
      run: `${clone('--sparse')}; git sparse-checkout set packages/wick; ${movesOrSays('bump -m --commit', 'git grep -qF 1.3.0 HEAD -- packages/lamp', 'packages/lamp|sparse')}`,
    },
  ),
  again(
    'a sparse checkout that has every place is released',
    { ...DOCS, 'art/lamp.txt': '\n' },
    { run: 'git sparse-checkout set docs; bump -m; status=$?; git sparse-checkout disable; exit $status' },
  ),
  again('a place whose past is not in a partial clone', DOCS, {
    out: '',
    after: {},
    run: `${clone('--filter=blob:none')}; ${movesOrSays('bump -m', 'grep -qF 1.3.0 docs/install.md', 'docs/install|partial')}`,
  }),
  repo(
    'a declaration that only the past shows, in a partial clone',
    { 'bin/lamp': '#!/bin/sh\nversion="1.1.0"\n' },
    `${commit('Ready')}; git tag v1.1.0; sed -i s/1.1.0/1.2.0/ bin/lamp; ${commit('Version 1.2.0')}; ${commit('Ready')}; git tag v1.2.0; sed -i s/1.2.0/1.2.1-dev/ bin/lamp; ${commit('Go on')}; ` +
      `${clone('--filter=blob:none')}; ${movesOrSays('bump --set 1.3.0 --tag', 'grep -qF 1.3.0 bin/lamp', 'bin/lamp|partial')}`,
    { out: '', after: { 'bin/lamp': null } },
  ),
  again(
    'a place in a file that is too large to search',
    { VERSION: '§\n', 'lamp.h': `#define LAMP_VERSION "§"\n${'int lamp_is_lit(void);\n'.repeat(100_000)}` },
    {
      out: '',
      after: { VERSION: null, 'lamp.h': null },
      run: movesOrSays('bump -m', 'grep -qF 1.3.0 lamp.h', 'lamp\\.h'),
    },
  ),
  again(
    'a place in a file that .gitattributes calls binary',
    { VERSION: '§\n', '.gitattributes': '*.iss binary\n', 'setup.iss': '[Setup]\r\nAppVersion=§\r\n' },
    {
      out: '',
      after: { VERSION: null, 'setup.iss': null },
      run: movesOrSays('bump -m', 'grep -qF 1.3.0 setup.iss', 'setup\\.iss'),
    },
  ),
  again(
    'large and binary files that do not hold the version need no word',
    {
      VERSION: '§\n',
      '.gitattributes': '*.png binary\n',
      'logo.png': 'PNG\0\0\0',
      'words.txt': 'lamp and wick and shade\n'.repeat(100_000),
    },
    { run: 'bump -m --strict' },
  ),

  // Links
  repo(
    'a link is for the host that an SSH alias stands for, or is not made',
    { VERSION: '1.2.0\n' },
    `${sshRemote('git@forge-work:kit/lamp.git', 'forge-work', 'example.org')}; bump init >&2 && ! grep kit/lamp CHANGELOG.md | grep -vF ${WEB}`,
    { out: '', after: { 'CHANGELOG.md': null } },
  ),
  repo(
    "an SSH remote under its host's own name gets its link",
    { VERSION: '1.2.0\n' },
    `${sshRemote('git@example.org:kit/lamp.git', 'example.org', 'example.org')}; bump init >&2 && grep -cF ${WEB} CHANGELOG.md`,
    { out: '1\n', after: { 'CHANGELOG.md': null } },
  ),
  moves('a link that runs backwards is not copied', {
    'CHANGELOG.md':
      `## [Unreleased]\n\n«|## [1.3.0] - 2031-03-02\n\n»- A dimmer.\n\n## [1.2.0] - 2024-03-22\n\n## [1.1.0] - 2024-01-15\n\n` +
      `[Unreleased]: ${WEB}/compare/v§...HEAD\n«|[1.3.0]: ${WEB}/compare/v1.2.0...v1.3.0\n»[1.2.0]: ${WEB}/compare/v1.2.0...v1.1.0\n[1.1.0]: ${WEB}/compare/v1.0.0...v1.1.0\n`,
  }),
  moves('a link whose forge puts the newer tag first does not run backwards', {
    'CHANGELOG.md': `## Unreleased\n\n«|## [1.3.0](${WEB}/branches/compare/v1.3.0..v1.2.0)\n\n»- A dimmer.\n\n## [1.2.0](${WEB}/branches/compare/v1.2.0..v1.1.0)\n\n- A switch.\n`,
  }),

  // A member's own settings
  moves(
    "a member's requireNotes holds under --package",
    { ...MEMBERS, 'packages/wick/.bump.json': json({ requireNotes: true }), 'packages/wick/CHANGELOG.md': EMPTY },
    { run: 'bump -m --package @kit/wick', status: 1, out: '', err: /packages\/wick\/CHANGELOG\.md/, after: {} },
  ),
  moves(
    'and so does its message',
    { ...MEMBERS, 'packages/wick/.bump.json': json({ message: 'Trim the wick to {version}' }) },
    {
      git: true,
      run: 'bump -m --package @kit/wick --commit >&2 && git log -1 --format=%s',
      out: 'Trim the wick to 1.3.0\n',
    },
  ),
  moves(
    "a member's settings win over the root's",
    {
      ...MEMBERS,
      '.bump.json': json({ dateFormat: 'MM/DD/YYYY' }),
      'packages/wick/.bump.json': json({ dateFormat: 'DD/MM/YYYY' }),
      'packages/wick/CHANGELOG.md':
        '## Unreleased\n\n«|## 1.3.0 - 02/03/2031\n\n»- A dimmer.\n\n## 1.2.0 - 03/04/2024\n',
    },
    { run: `bump -m --package @kit/wick ${DATE}` },
  ),
  moves(
    "a member's settings bind no sibling, and yield to the command line",
    {
      ...MEMBERS,
      'packages/lamp/.bump.json': json({ requireNotes: true }),
      'packages/wick/.bump.json': json({ message: 'Trim {version}' }),
      'packages/wick/CHANGELOG.md': EMPTY,
    },
    {
      git: true,
      run: "bump -m --package @kit/wick --commit --message 'Cut {version}' >&2 && git log -1 --format=%s",
      out: 'Cut 1.3.0\n',
    },
  ),
]);
