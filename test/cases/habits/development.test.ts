// A project's own round of development, tags and style.
import { testCases } from '../../support/cases.ts';
import { commit, DATE } from '../../support/kit.ts';
import { released } from '../../support/past.ts';

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const pkg = (version, more) => json({ name: 'lamp', version, ...more });
const log = (all) =>
  `# Changelog\n${all.map(({ version, day }) => `\n## ${version} - ${day}\n\n### Fixed\n\n- Hum ${version.replaceAll('.', '_')}.\n`).join('')}`;
const any = (...paths) => Object.fromEntries(paths.map((path) => [path, null]));
const work = (path, subject) => `echo "// $RANDOM" >>${path}; ${commit(subject)}`;
const NPM = (version, { all }) => ({ 'package.json': pkg(version), 'CHANGELOG.md': log(all), 'lamp.js': '' });
const npm = released(['1.1.0', '1.2.0'], NPM);
const NPM_FILES = any('package.json', 'CHANGELOG.md', 'lamp.js');
const snapshots = released(['1.2.0', '2.0.0-SNAPSHOT', '2.0.0-alpha.1', '2.0.0-SNAPSHOT'], (version) => ({
  'gradle.properties': `version=${version}\n`,
}));
// `wick` moves with `lamp`, under lamp's tag, whenever it has changed. `base` always does.
const WICK = { '1.0.0': '1.0.0', '1.1.0': '1.1.0', '1.1.1': '1.1.0', '1.1.2': '1.1.2', '1.1.3': '1.1.2' };
const crate = (name, version) =>
  `[package]\nname = "${name}"\nversion = "${version}"\n\n[package.metadata.release]\nshared-version = true\ntag-name = "v{{version}}"\n`;
const crates = released(Object.keys(WICK), (version, { all }) => ({
  'Cargo.toml': `[workspace]\nmembers = ["base", "wick"]\n\n${crate('lamp', version)}\n[dependencies]\nbase = { path = "base", version = "=${version}" }\nwick = { path = "wick", version = "=${WICK[version]}" }\n`,
  'base/Cargo.toml': crate('base', version),
  'base/lib.rs': '',
  'wick/Cargo.toml': crate('wick', WICK[version]),
  'wick/lib.rs': '',
  'CHANGELOG.md': log(all),
}));
const CRATE_FILES = any(
  'Cargo.toml',
  'base/Cargo.toml',
  'base/lib.rs',
  'wick/Cargo.toml',
  'wick/lib.rs',
  'CHANGELOG.md',
);
const RST =
  'History\n=======\n\n.. towncrier release notes start\n\nlamp 1.2.0 (2030-01-15)\n-----------------------\n\nBugfixes\n~~~~~~~~\n\n- Hum.\n';
const PLUS_DEV = { 'pyproject.toml': '[project]\nname = "lamp"\nversion = "1.2.0+dev"\n', 'HISTORY.rst': RST };

testCases([
  {
    name: 'a +dev version gets no dated heading and no tag',
    files: PLUS_DEV,
    git: true,
    run: `git tag v1.2.0; bump minor --tag ${DATE} >/dev/null; ! grep -F '+dev (2031' HISTORY.rst && ! git tag | grep -F +dev`,
    after: any('pyproject.toml', 'HISTORY.rst'),
  },
  {
    name: 'a project can go back to +dev after its release',
    files: { ...PLUS_DEV, 'pyproject.toml': PLUS_DEV['pyproject.toml'].replace('+dev', '') },
    git: true,
    run: 'git tag v1.2.0; bump --build dev',
    out: '1.2.0+dev\n',
    after: { 'pyproject.toml': PLUS_DEV['pyproject.toml'] },
  },
  {
    name: 'from a snapshot, --prerelease counts on from the tagged pre-releases',
    run: `${snapshots}\n bump -P alpha --tag`,
    out: '2.0.0-alpha.2\n',
    after: any('gradle.properties'),
  },
  {
    name: 'after an alpha of 2.0.0, --SNAPSHOT goes back to 2.0.0-SNAPSHOT as it did last time, or warns that 2.0.0 is skipped',
    run: `${snapshots}\n bump --set 2.0.0-alpha.2 --tag >/dev/null; bump --SNAPSHOT 2>../said | grep -qx 2.0.0-SNAPSHOT || grep -q warning ../said`,
    after: any('gradle.properties'),
  },
  {
    name: '--all gives no tag of its own to a crate that has always been under the shared tag',
    run: `${crates}\n ${work('base/lib.rs', 'fix: steady it')}; bump add fixed 'Steady it.' -q; bump --all --auto --tag >/dev/null; git tag --points-at HEAD`,
    out: 'v1.1.4\n',
    after: CRATE_FILES,
  },
  {
    name: 'drafts in one section share one style of category heading',
    files: {
      'package.json': pkg('1.2.0'),
      'lamp.js': '',
      'CHANGELOG.md':
        '# Changelog\n\n## 1.2.0\n\n### Fixed\n\n- Hum.\n\n## 1.1.0\n\n**Removed**\n\n- Cord.\n\n**Changed**\n\n- Shade.\n',
    },
    git: true,
    run: `git tag v1.2.0; ${work('lamp.js', 'Remove the plug')}; ${work('lamp.js', 'Fix the flicker')}; bump notes unreleased --from-commits >../said; grep -q plug ../said && ! grep -F '**' ../said`,
    after: any('lamp.js'),
  },
  {
    name: 'a dry run shows the commit message that was learned',
    run: `${npm}\n bump minor --tag -n 2>&1 | grep -q 'Version 1.3.0'`,
    after: NPM_FILES,
  },
]);

const CANDIDATE = { VERSION: '1.3.0-rc.1\n', 'CHANGELOG.md': '## Unreleased\n\n## 1.3.0-rc.1\n\n- A dimmer.\n' };
testCases([
  {
    name: 'going on towards a release after its candidate gets no warning',
    files: CANDIDATE,
    run: 'bump --set 1.3.0-dev --strict',
    after: { VERSION: '1.3.0-dev\n' },
  },
  {
    name: 'going back to work on an older release gets one',
    files: CANDIDATE,
    run: 'bump --set 1.2.1-dev --strict',
    status: 1,
    err: /1.2.1-dev comes before/,
  },
]);
