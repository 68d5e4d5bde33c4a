// Places, by what they held at the last releases.
import { testCases } from '../support/cases.ts';
import { commit, DATE, moves } from '../support/kit.ts';
import { asked, minorOf, next, rowKept, short, silently, until } from '../support/past.ts';

const FIVE = ['1.0.0', '1.0.1', '1.1.0', '1.1.1', '1.2.0'];
const PATCHED = ['1.0.1', '1.1.0', '1.1.1', '1.2.0', '1.2.1'];
const SNAPSHOTS = ['1.0.0', '1.0.1-SNAPSHOT', '1.1.0', '1.1.1-SNAPSHOT', '1.2.0', '1.2.1-SNAPSHOT'];
const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const npm = (version, more) => ({ 'package.json': json({ name: 'lamp', version, ...more }) });
const lock = (version) =>
  json({ name: 'lamp', version, lockfileVersion: 3, packages: { '': { name: 'lamp', version } } });
const maven = (version) => ({
  'pom.xml': `<project>\n  <groupId>kit</groupId>\n  <artifactId>lamp</artifactId>\n  <version>${version}</version>\n</project>\n`,
});
const python = (version) => ({ 'pyproject.toml': `[project]\nname = "lamp"\nversion = "${version}"\n` });
const citation = (version) => ({ 'CITATION.cff': `cff-version: 1.2.0\ntitle: lamp\nversion: ${version}\n` });
const snippet = (version, { latest }) => ({
  ...maven(version),
  'README.md': `\`\`\`xml\n<artifactId>lamp</artifactId>\n<version>${latest}</version>\n\`\`\`\n`,
});
const manual = (version) => ({ ...npm(version), 'docs/index.md': `Manual for lamp ${minorOf(version)}\n` });
const appstream =
  (row) =>
  (version, { all }) => ({
    ...npm(version),
    'data/lamp.metainfo.xml': `<component>\n  <releases>\n${all.map(row).join('')}  </releases>\n</component>\n`,
  });
const extension = (version, { latest }) => ({
  ...npm(version),
  'src/manifest.json': json({ manifest_version: 3, name: 'lamp', version: latest }),
});
const rock = (version, source = `tag = "v${version}"`) =>
  `package = "lamp"\nversion = "${version}-1"\nsource = {\n  url = "git+https://example.org/lamp",\n  ${source},\n}\ndependencies = { "wick >= 1.2.0" }\n`;
const install = (system, version) => `\n## ${system}\n\n\`\`\`sh\nsh install.sh ${version}\n\`\`\`\n`;
const android = (version, code = 1) =>
  `android {\n  defaultConfig {\n    versionCode ${code}\n    versionName "${version}"\n  }\n}\n`;
const WORDS = ['Light', 'Less hum', 'A switch', 'No flicker', 'A cord', 'A dimmer'];
/** The version, for a number that kept pace with the project's by chance as far as 1.2.0. */
const byChance = (version) => (version === '1.3.0' ? '1.2.0' : version);
const twoNumbers = (version, { all }) => ({
  VERSION: `${short(version)}\n`,
  'CHANGELOG.md': `# Changes\n${all.map((it) => `\n## ${short(it.version)}\n${it.day < '2031' ? '\n- Work.\n' : ''}`).join('')}`,
});
const shortTag = (version) => `v${short(version)}`;
/** Prints an expression of `it`, the JSON that the command printed. */
const pick = (command, expression) =>
  `${command} --json | node -p 'const it = JSON.parse(fs.readFileSync(0)); ${expression}'`;

testCases([
  // Each release's version.
  next(
    'a line that held each release moves, though it does not name the project',
    FIVE,
    (version) => ({ ...npm(version), 'README.md': `The current release is ${version}.\n` }),
    { early: ['README.md'] },
  ),
  next(
    'it moves in every copy, though one is newer than the last release',
    FIVE,
    (version) => ({
      ...npm(version),
      'README.md':
        install('Debian', version) +
        install('Fedora', version) +
        (version === '1.3.0' ? install('Alpine', version) : ''),
    }),
    { run: `printf %s '${install('Alpine', '1.2.0')}' >>README.md; ${commit('Alpine')}; bump -m` },
  ),
  next(
    'with no tags, the commits that moved the declaration stand in',
    FIVE,
    (version) => ({ ...npm(version), 'README.md': `The current release is ${version}.\n` }),
    { early: ['README.md'], tag: () => undefined },
  ),
  next(
    'they also stand in for the releases before the first tag',
    FIVE,
    (version) => ({ ...npm(version), 'README.md': `The current release is ${version}.\n` }),
    { tag: (version) => version === '1.2.0' && 'v1.2.0' },
  ),
  next(
    'a file that was renamed since the last release keeps its trail',
    FIVE,
    (version) => ({ ...npm(version), 'get.md': `Fetch release ${version} from the site.\n` }),
    { run: `git mv get.md install.md; ${commit('Rename')}; bump -m && git mv install.md get.md` },
  ),
  next('a line that came with the last release has no trail, and stays', FIVE, (version, { all }) => ({
    ...npm(version),
    'README.md': `# Use\n${all.length < 5 ? '' : '\nThe dimmer came with 1.2.0.\n'}`,
  })),
  next('one tag makes no trail', ['1.2.0'], (version) => ({ ...npm(version), 'tools/setup.sh': 'fetch wick 1.2.0\n' })),

  // A mention of the latest release.
  next('a mention of the latest release moves after a round of development', SNAPSHOTS, snippet, {
    early: ['README.md'],
    run: 'bump -m --release',
  }),
  next('it moves from the last final release, past a tagged candidate', [...SNAPSHOTS, '1.3.0-rc.1'], snippet, {
    early: ['README.md'],
    run: 'bump --release',
  }),
  next('it waits while a candidate is made', SNAPSHOTS, snippet, {
    early: ['README.md'],
    run: 'bump -m -P rc',
    to: '1.3.0-rc.1',
  }),

  // A place of one level.
  next('a line that held only minor releases moves at a minor release', PATCHED, manual),
  next('it stays at a patch release, without a word', FIVE, manual, {
    run: silently('-p', 'docs/index.md'),
    to: '1.2.1',
  }),
  next(
    'a line that held only major releases stays at a minor release, without a word',
    ['1.0.0', '1.1.0', '2.0.0', '2.1.0', '3.0.0'],
    (version) => ({ ...npm(version), 'docs/index.md': `Manual for lamp ${version[0]}.0.0\n` }),
    { run: silently('-m', 'docs/index.md'), to: '3.1.0' },
  ),

  // A place that lags.
  next(
    'a line that missed the last release is brought up to date, with no warning',
    FIVE,
    (version) => ({ ...npm(version), 'README.md': `Install lamp@${until('1.1.1', version)}.\n` }),
    { run: 'bump -m --strict', err: /README\.md/ },
  ),
  next(
    'so is one that missed two',
    ['1.0.0', '1.0.1', '1.0.2', '1.1.0', '1.2.0'],
    (version) => ({ ...npm(version), 'src/about.js': `export const VERSION = '${until('1.0.2', version)}';\n` }),
    { run: 'bump -m --strict', err: /src\/about\.js/ },
  ),
  next(
    'one that missed three stays, with a warning',
    FIVE,
    (version) => ({ ...npm(version), 'README.md': `Install lamp@${until('1.0.1', version)}.\n` }),
    { stays: ['README.md'], err: /warning.*README\.md/ },
  ),
  next('a line that never moved does not lag, though it once held the version', ['1.1.0', '1.2.0'], (version) => ({
    ...npm(version),
    'ci.yml': 'uses: kit/wick@v1.1.0\n',
    'README.md': 'The figures were measured with lamp 1.1.0.\n',
  })),

  // A mention that is mended afterwards.
  next(
    'a mention that is mended after each tag moves if it names the project',
    FIVE,
    (version) => ({ ...npm(version), 'README.md': `Install lamp@${version}.\n` }),
    { late: ['README.md'] },
  ),
  next(
    'a line that always holds the release before does not take the new version',
    FIVE,
    (version, { all }) => ({
      ...npm(version),
      'README.md': `To upgrade from lamp ${all[1]?.version ?? '0.9.0'}, restart it.\n`,
    }),
    {
      run: "bump -m && grep -cE 'lamp (1\\.1\\.1|1\\.2\\.0),' README.md",
      out: '1.3.0\n1\n',
      after: { 'README.md': null },
    },
  ),
  next(
    'one that does not name the project stays',
    FIVE,
    (version) => ({ ...npm(version), 'test/upgrade.sh': `upgrade_from ${version}\n` }),
    { late: ['test/'], stays: ['test/upgrade.sh'] },
  ),

  // A row of a list.
  next(
    'a list gets a new row like the last, with its version and date',
    FIVE,
    appstream(({ version, day }) => `    <release version="${version}" date="${day}"/>\n`),
  ),
  next('a list that grows at its end gets the row there, and stays valid JSON', FIVE, (version, { all }) => ({
    ...npm(version),
    'versions.json': json(Object.fromEntries(all.toReversed().map((it) => [it.version, '0.15.0']))),
  })),
  next(
    'rows that each have words of their own stay, with a warning',
    FIVE,
    appstream(
      ({ version, day }, index, { length }) =>
        `    <release version="${version}" date="${day}">\n      <description><p>${WORDS[length - index - 1]}.</p></description>\n    </release>\n`,
    ),
    { stays: ['data/lamp.metainfo.xml'], err: /warning.*lamp\.metainfo\.xml/ },
  ),
  next(
    'a row is not overwritten because each release also changed the one before it',
    FIVE,
    appstream(
      ({ version, day }, index) =>
        `    <release version="${version}" date="${day}"${index ? '' : ' urgency="high"'}/>\n`,
    ),
    {
      run: rowKept('data/lamp.metainfo.xml', '"1.2.0" date="2030-05-15"', '"1.3.0" date="2031-03-02"'),
      after: { 'data/lamp.metainfo.xml': null },
    },
  ),
  next(
    'a Debian changelog stays, with a warning',
    FIVE,
    (version, { all }) => ({
      ...npm(version),
      'debian/changelog': all
        .map(
          (it, index) =>
            `lamp (${it.version}-1) unstable; urgency=low\n\n  * ${WORDS[all.length - index - 1]}.\n\n -- Kit <kit@example.org>  ${new Date(it.day).toUTCString().replace('GMT', '+0000')}\n`,
        )
        .join('\n'),
    }),
    { stays: ['debian/changelog'], err: /warning.*debian\/changelog/ },
  ),
  next(
    'the top row of a table of supported versions is not overwritten',
    FIVE,
    (version, { all }) => ({
      ...npm(version),
      'SECURITY.md': `| Version | Supported |\n| --- | --- |\n${all.map((it, index) => `| ${it.version} | ${index ? 'no' : 'yes'} |\n`).join('')}`,
    }),
    { run: rowKept('SECURITY.md', '| 1.2.0 |', '| 1.3.0 | yes |'), after: { 'SECURITY.md': null } },
  ),

  // Unknown.
  moves(
    'a line with no trail that names the project beside its version gets a warning',
    { ...npm('§'), 'README.md': 'Install lamp@1.2.0.\n' },
    { git: true, err: /warning.*README\.md/ },
  ),
  next(
    'a line that was written between the last two releases, and moved once, moves or gets a warning',
    ['1.1.0', '1.1.1-dev', '1.2.0'],
    (version, { latest }) => ({
      ...npm(version),
      'README.md': version === '1.1.0' ? '# Use\n' : `# Use\n\nInstall lamp@${latest}.\n`,
    }),
    {
      run: "bump -m 2>../said && { grep -q 'lamp@1.3.0' README.md || grep -q 'warning.*README.md' ../said; }",
      after: { 'README.md': null },
    },
  ),

  // What else has a trail.
  next(
    'a version in parts has a trail',
    FIVE,
    (version) => ({ ...npm(version), 'res/lamp.rc': `FILEVERSION ${version.replaceAll('.', ',')},0\n` }),
    { early: ['res/'] },
  ),
  next('a date on a line of its own has a trail', FIVE, (version, { day }) => ({
    ...npm(version),
    'src/about.js': `export const VERSION = '${version}';\nexport const RELEASED = '${day}';\nexport const EPOCH = '2030-01-15';\n`,
  })),
  next(
    'a build number has a trail',
    FIVE,
    (version, { all }) => ({ ...npm(version), 'app.properties': `buildNumber=${40 + all.length}\nminSdk=21\n` }),
    { early: ['app.properties'] },
  ),
  next(
    'a version in the name of a file has a trail',
    FIVE,
    (version) => ({ ...npm(version), [`gentoo/lamp-${version}.ebuild`]: 'EAPI=8\nDESCRIPTION="A lamp"\nSLOT="0"\n' }),
    { early: ['gentoo/'] },
  ),

  // Vetoes.
  next(
    'a trail does not move a dependency, a line beside a checksum or a remark',
    FIVE,
    (version, { all }) => ({
      ...npm(version, { dependencies: { wick: byChance(version) } }),
      'Formula/lamp.rb': `url "https://example.org/lamp-${version}.tar.gz"\nsha256 "${String(all.length).repeat(64)}"\n`,
      'src/dim.js': `/** @since ${version} */\n`,
    }),
    { stays: ['Formula/lamp.rb', 'src/dim.js'] },
  ),
  next('platform builds of the package are no outside dependency, and other optional ones are', FIVE, (version) =>
    npm(version, {
      optionalDependencies: { '@lamp/darwin-arm64': version, 'lamp-linux-x64-gnu': version, wick: byChance(version) },
    }),
  ),
  next('a sibling that is pinned by path is no outside dependency', FIVE, (version) => ({
    'pyproject.toml': `[project]\nname = "lamp"\nversion = "${version}"\ndependencies = [\n  "lamp-core==${version}",\n]\n\n[tool.uv.sources]\nlamp-core = { path = "core" }\n`,
    'core/pyproject.toml': `[project]\nname = "lamp-core"\nversion = "${version}"\n`,
  })),
  next(
    'a requirement on the published release stays',
    FIVE,
    (version) => ({
      ...python(version),
      'requirements/docs.txt': `lamp==${version}\n`,
      'docs/requirements.txt': `lamp==${version}\n`,
    }),
    { late: ['requirements/', 'docs/'], stays: ['requirements/docs.txt', 'docs/requirements.txt'] },
  ),
  next(
    'so does the published release in the lock file of an example',
    FIVE,
    (version) => ({
      'lamp.gemspec': `Gem::Specification.new do |s|\n  s.name = "lamp"\n  s.version = "${version}"\nend\n`,
      'examples/shop/Gemfile.lock': `GEM\n  remote: https://example.org/\n  specs:\n    lamp (${version})\n\nDEPENDENCIES\n  lamp\n`,
    }),
    { stays: ['examples/shop/Gemfile.lock'] },
  ),
  next('numbers in a comment that explains an encoding are an example', FIVE, (version) => {
    const number = (it) => it.split('.').reduce((sum, part) => sum * 100 + Number(part), 0);
    const example = byChance(version);
    return {
      ...npm(version),
      'lamp.h': `/* Two digits for each part: ${example} is ${number(example)}. */\n#define LAMP_VERSION_NUMBER ${number(version)}\n`,
    };
  }),
  next("a browser extension's manifest gets no label, and that is no warning", FIVE, extension, {
    run: 'bump -m -P rc --strict',
    to: '1.3.0-rc.1',
    err: /src\/manifest\.json/,
  }),
  next('it moves at the final release', FIVE, extension, {
    run: 'bump -m -P rc --tag >&2 && grep -c \'"1.2.0"\' src/manifest.json && bump --release',
    out: '1\n1.3.0\n',
  }),
  next(
    "an RPM's Version gets no label",
    FIVE,
    (version, { latest }) => ({ ...npm(version), 'lamp.spec': `Name: lamp\nVersion: ${latest}\nRelease: 1%{?dist}\n` }),
    { run: 'bump -m -P rc --strict', to: '1.3.0-rc.1', err: /lamp\.spec/ },
  ),

  // A declaration, by its own words.
  next(
    "RAPID_VERSION in a project called rapid is no API's version, so it moves in development too",
    FIVE,
    (version) => ({ ...npm(version, { name: 'rapid' }), 'src/rapid.h': `#define RAPID_VERSION "${version}"\n` }),
    { run: 'bump --dev', to: '1.2.1-dev' },
  ),
  moves(
    'ADMIN_VERSION is no minimum, so with no trail it gets a warning',
    { ...npm('§', { name: 'admin' }), 'src/about.php': "<?php\nconst ADMIN_VERSION = '1.2.0';\n" },
    { git: true, err: /warning.*src\/about\.php/ },
  ),
  moves(
    'API_VERSION and MIN_VERSION are still no declarations',
    { ...npm('§', { name: 'rapid' }), 'src/limits.h': '#define API_VERSION "1.2.0"\n#define MIN_VERSION "1.2.0"\n' },
    { git: true, run: 'bump -m --strict' },
  ),

  // One package has one version.
  next('a lock file that missed the last release does not stop the run', FIVE, (version) => ({
    ...npm(version),
    'package-lock.json': lock(until('1.1.1', version)),
  })),
  next('a citation at two numbers does not stop the run, and keeps them', PATCHED, (version) => ({
    ...python(version),
    ...citation(`"${short(minorOf(version))}"`),
  })),
  next(
    'a citation that was given up stays, with a warning',
    FIVE,
    (version) => ({ ...python(version), ...citation(until('1.0.1', version)) }),
    { stays: ['CITATION.cff'], err: /warning.*CITATION\.cff/ },
  ),
  asked(
    'a stale citation does not give the previous version',
    FIVE,
    (version) => ({ 'CMakeLists.txt': `project(lamp VERSION ${version})\n`, ...citation(until('1.1.1', version)) }),
    { run: `bump current && ${pick('bump -m -n', 'it.previous + " " + it.version')}`, out: '1.2.0\n1.2.0 1.3.0\n' },
  ),
  asked(
    'nor does it where only the tags hold the version',
    FIVE,
    (version) => ({ 'go.mod': 'module example.org/lamp\n', ...citation(until('1.0.1', version)) }),
    { run: 'bump current', out: '1.2.0\n' },
  ),
  next('a module with versions of its own does not stop an Android app', FIVE, (version, { all }) => ({
    'settings.gradle': "include ':app', ':wick'\n",
    'app/build.gradle': android(version, all.length),
    'wick/build.gradle': android('1.0'),
  })),
  moves('nor does vendored code, with no history', {
    'settings.gradle': "include ':app', ':third_party:wick'\n",
    'app/build.gradle': android('§'),
    'third_party/wick/build.gradle': android('4.0.0'),
  }),
  asked(
    'live manifests that disagree are still refused',
    FIVE,
    (version) => ({ ...npm(version), ...python(version) }),
    {
      run: `sed -i s/1.2.0/1.4.0/ pyproject.toml; ${commit('Try')}; bump -m; status=$?; git checkout -q HEAD~ -- pyproject.toml; exit $status`,
      status: 1,
      out: '',
      err: /pyproject\.toml/,
    },
  ),
  next('each line of the report gives what that place held', SNAPSHOTS, snippet, {
    run: "bump -m --release 2>../said && grep -q 'README.md.*1\\.2\\.0' ../said && ! grep 'README.md.*SNAPSHOT *->' ../said >&2",
  }),
  next(
    'with no manifest at the root, the one in a subfolder that the tags follow is the project',
    FIVE,
    (version, { all }) => ({
      'app/pubspec.yaml': `name: lamp\nversion: ${version}+${all.length}\ndependencies:\n  flutter:\n    sdk: flutter\n`,
      'site/package.json': json({ name: 'site', version: '0.1.0' }),
    }),
    {
      run: "bump -m >&2 && grep -cx 'version: 1.3.0+[56]' app/pubspec.yaml",
      out: '1\n',
      after: { 'app/pubspec.yaml': null },
    },
  ),
  next(
    'one that the tags do not follow is not',
    FIVE,
    () => ({ 'go.mod': 'module example.org/lamp\n', 'site/package.json': json({ name: 'site', version: '1.2.0' }) }),
    { run: `${commit('More')}; bump -m --tag` },
  ),

  // More that ecosystems point to.
  moves("a WordPress plugin's header and its stable tag", {
    'lamp.php':
      '<?php\n/**\n * Plugin Name: Lamp\n * Version:     §\n * Requires PHP: 7.4.0\n */\n\n/** @since 1.2.0 */\nfunction lamp_dim() {}\n',
    'readme.txt':
      '=== Lamp ===\nRequires at least: 6.0\nStable tag: §\n\n== Upgrade Notice ==\n\n= 1.2.0 =\nA switch.\n',
  }),
  moves("a PowerShell manifest's ModuleVersion, and not that of a module it requires", {
    'Lamp.psd1':
      "@{\n  RootModule = 'Lamp.psm1'\n  RequiredModules = @(@{ ModuleName = 'Wick'; ModuleVersion = '1.2.0' })\n  ModuleVersion = '§'\n}\n",
  }),
  moves("Xcode's MARKETING_VERSION, in each configuration", {
    'Lamp.xcodeproj/project.pbxproj': `// !$*UTF8*$!\n{\n\tobjects = {\n${['Debug', 'Release'].map((name, index) => `\t\tA${index} /* ${name} */ = {\n\t\t\tisa = XCBuildConfiguration;\n\t\t\tbuildSettings = {\n\t\t\t\tMARKETING_VERSION = §;\n\t\t\t};\n\t\t\tname = ${name};\n\t\t};\n`).join('')}\t\tB0 = {\n\t\t\tisa = XCRemoteSwiftPackageReference;\n\t\t\trequirement = {\n\t\t\t\tkind = exactVersion;\n\t\t\t\tversion = 1.2.0;\n\t\t\t};\n\t\t};\n\t};\n}\n`,
  }),
  moves('the m4_define parts that AC_INIT uses, and no others', {
    'configure.ac':
      'm4_define([lamp_major], [1])\nm4_define([lamp_minor], [«2|3»])\nm4_define([lamp_micro], [«4|0»])\nm4_define([wick_minor], [2])\nAC_INIT([lamp], [lamp_major.lamp_minor.lamp_micro])\n',
  }),
  moves("Android's versionName", {
    'settings.gradle': "include ':app'\n",
    'app/build.gradle':
      "plugins { id 'com.android.application' }\n\nandroid {\n  defaultConfig {\n    versionName \"§\"\n  }\n}\n\ndependencies { implementation 'kit:wick:1.2.0' }\n",
  }),
  moves('-Drevision in .mvn/maven.config', {
    ...maven('${revision}'),
    '.mvn/maven.config': '-Dwick.version=1.2.0\n-Drevision=§\n',
  }),
  {
    name: 'a first rockspec in a subfolder is copied or renamed, and the one for development stays',
    git: true,
    out: '1.3.0\n',
    files: { VERSION: '1.2.0\n', 'lamp-scm-1.rockspec': rock('scm', 'branch = "main"') },
    run: `mkdir rockspecs; printf %s '${rock('1.2.0')}' >rockspecs/lamp-1.2.0-1.rockspec; git add -A; git commit -q --amend -m start; bump -m && git diff --quiet --diff-filter=M -- rockspecs && rm -f rockspecs/lamp-1.2.0-1.rockspec`,
    after: { VERSION: '1.3.0\n', 'rockspecs/lamp-1.3.0-1.rockspec': rock('1.3.0') },
  },
  next(
    'a rockspec for each release, added after its tag, with the version in its source table',
    FIVE,
    (version, { all }) => ({
      VERSION: `${version}\n`,
      'lamp-dev-1.rockspec': rock('dev', 'branch = "main"'),
      ...Object.fromEntries(
        all.map((it) => [`dist/rocks/lamp-${it.version}-1.rockspec`, rock(it.version, `dir = "lamp-${it.version}"`)]),
      ),
    }),
    { late: ['dist/'] },
  ),
  next('development is spelled -SNAPSHOT where it was before', SNAPSHOTS.slice(0, -1), maven, {
    run: 'bump --dev >&2',
    to: '1.2.1-SNAPSHOT',
    out: '',
  }),
  next('and -dev where it was that', ['1.1.0', '1.1.1-dev', '1.2.0'], maven, { run: 'bump --dev', to: '1.2.1-dev' }),

  // Two numbers.
  next('a project at two numbers keeps them in its places, tag and heading', ['1.0.0', '1.1.0', '1.2.0'], twoNumbers, {
    tag: shortTag,
    run: 'bump -m --tag && git describe',
    out: '1.3.0\nv1.3\n',
  }),
  next('a patch release has three', ['1.0.0', '1.1.0', '1.2.0'], twoNumbers, {
    tag: shortTag,
    run: 'bump -p --tag && git describe',
    to: '1.2.1',
    out: '1.2.1\nv1.2.1\n',
  }),
  next('and the next minor release has two again, where the past ones had', PATCHED, twoNumbers, {
    tag: shortTag,
    run: 'bump -m --tag && git describe',
    out: '1.3.0\nv1.3\n',
  }),
  moves('two numbers need no history, and the output stays SemVer', python('«1.2|1.3»'), {
    run: `bump current && ${pick('bump -m', 'it.previous + " " + it.version')}`,
    out: '1.2.0\n1.2.0 1.3.0\n',
  }),
  next(
    'a place that has three numbers keeps them beside those that have two',
    ['1.0.0', '1.1.0', '1.2.0'],
    (version) => ({ ...npm(version), VERSION: `${short(version)}\n` }),
    { tag: shortTag },
  ),

  // Changelogs that need no edit, and levels that pointers do not know.
  next(
    'a section that was written first, in a form that is no heading, is not doubled and needs no warning',
    FIVE,
    (version, { all }) => ({
      VERSION: `${version}\n`,
      NEWS: `NEWS\n\n= KEY ====\n    ! Feature\n==========\n${all.map((it) => `\n${it.version}, released ${it.day}\n! Work.\n`).join('')}`,
    }),
    { run: `sed -i '5a\\\n\\n1.3.0, released 2031-03-02\\n! Work.' NEWS; bump -m ${DATE} --strict` },
  ),
  next(
    'nor is one whose number has a fourth part',
    FIVE,
    (version, { all }) => ({
      VERSION: `${version}\n`,
      'CHANGELOG.md': all.map((it) => `## Version ${it.version}.0\n\n- Work.\n\n`).join(''),
    }),
    { run: `sed -i '1i ## Version 1.3.0.0\\n\\n- Work.\\n' CHANGELOG.md; bump -m ${DATE} --strict` },
  ),
  next(
    'a changelog that was given up stops nothing, whatever its faults',
    FIVE,
    (version) => ({
      ...npm(version),
      'CHANGELOG.md': '## 0.3.0\n\n- Light.\n\n## Unreleased\n\n- A cord.\n\n## 0.2.0\n\n- A bulb.\n',
    }),
    { run: 'bump -m --strict' },
  ),
  asked(
    'a step does not lead below the last release in silence',
    FIVE,
    (version) => ({
      'lamp.podspec': "Pod::Spec.new do |s|\n  s.version = '1.0.0'\nend\n",
      'lamp.swift': `// ${WORDS[FIVE.indexOf(version)]}\n`,
    }),
    {
      run: 'bump -p -n --json 2>../said | grep -qE \'"version":"1\\.2\\.1"|"error"\' || grep -q \'warning.*1\\.2\\.0\' ../said',
      out: '',
    },
  ),
  next(
    'an AssemblyVersion that moved only at major releases stays',
    ['1.0.0', '1.1.0', '2.0.0', '2.0.1', '3.0.0'],
    (version) => ({
      'Lamp.csproj': `<Project>\n  <PropertyGroup>\n    <Version>${version}</Version>\n    <AssemblyVersion>${version[0]}.0.0.0</AssemblyVersion>\n  </PropertyGroup>\n</Project>\n`,
    }),
    { run: 'bump -p', to: '3.0.1' },
  ),

  // Why.
  asked(
    'current --list gives each rule words of its own',
    PATCHED,
    (version) => ({
      ...manual(version),
      'README.md': `Install lamp@${version}.\n`,
      'src/about.js': `export const VERSION = '${until('1.1.1', version)}';\n`,
    }),
    {
      run: pick(
        'bump current --list',
        'const whys = ["README.md", "docs/index.md", "src/about.js"].flatMap((file) => it.places.find((place) => place.file === file)?.why ?? []); new Set(whys.map((why) => why.replace(/\\S*\\d\\S*/g, ""))).size + ""',
      ),
      out: '3\n',
    },
  ),
  asked(
    'with --verbose it lists the lines that hold the version and stay, with the reason',
    FIVE,
    (version) => ({ ...npm(version, { dependencies: { wick: '1.2.0' } }), 'src/dim.js': '/** @since 1.2.0 */\n' }),
    {
      run: 'bump current --list --verbose >../said 2>&1 && for place in package.json:5 src/dim.js:1; do grep -qE "$place\\b.*[a-z]{3}" ../said && echo $place; done',
      out: 'package.json:5\nsrc/dim.js:1\n',
    },
  ),
  asked(
    'without it, only places are listed',
    FIVE,
    (version) => ({ ...npm(version, { dependencies: { wick: '1.2.0' } }), 'src/dim.js': '/** @since 1.2.0 */\n' }),
    { run: "bump current --list | cut -d' ' -f1", out: 'package.json:3\n' },
  ),
]);
