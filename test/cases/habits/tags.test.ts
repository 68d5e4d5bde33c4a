// Each file, tag and heading keeps its own spelling.
import { testCases } from '../../support/cases.ts';
import { DATE } from '../../support/kit.ts';
import { next } from '../../support/past.ts';

const crate = (name, version, more = '') => `[package]\nname = "${name}"\nversion = "${version}"\n${more}`;
const crates = (version) => ({
  'Cargo.toml': '[workspace]\nmembers = ["lamp", "wick"]\n',
  'wick/Cargo.toml': crate('wick', version),
  'lamp/Cargo.toml': crate('lamp', version, `\n[dependencies]\nwick = { path = "../wick", version = "${version}" }\n`),
});
const app = (version) => ({
  'pubspec.yaml': `name: lamp\nversion: ${version}\n\ndependencies:\n  flutter:\n    sdk: flutter\n`,
});
const BUILDS = { '1.1.0': 6, '1.2.0': 7, '1.3.0': 8 };
const OLD_NEWS = '# lamp 1.1.0\n\n* A cord.\n';
const NEWS = `# lamp 1.2.0\n\n* A switch.\n\n${OLD_NEWS}`;
const R = {
  '1.1.0': ['1.1.0', OLD_NEWS],
  '1.1.1-dev': ['1.1.0.9000', `# lamp (development version)\n\n* A switch.\n\n${OLD_NEWS}`],
  '1.2.0': ['1.2.0', NEWS],
  '1.2.1-dev': ['1.2.0.9000', `# lamp (development version)\n\n* No hum.\n\n${NEWS}`],
  '1.2.1': ['1.2.1', `# lamp 1.2.1\n\n* No hum.\n\n${NEWS}`],
};
const rPackage = (version) => ({ DESCRIPTION: `Package: lamp\nVersion: ${R[version][0]}\n`, 'NEWS.md': R[version][1] });

testCases([
  next('crates in step keep a tag each', ['1.1.0', '1.2.0'], crates, {
    tag: (version) => `lamp-v${version}; git tag wick-v${version}`,
    run: 'bump -m --tag >/dev/null && git tag --points-at HEAD',
    out: 'lamp-v1.3.0\nwick-v1.3.0\n',
  }),
  next(
    'a build number that no tag or heading had stays out of them',
    ['1.1.0', '1.2.0'],
    (version, { all }) => ({
      ...app(`${version}+${BUILDS[version]}`),
      'CHANGELOG.md': `# Changelog\n${all.map((it) => `\n## ${it.version} - ${it.day}\n${it.version === '1.3.0' ? '' : '\n- A change.\n'}`).join('')}`,
    }),
    {
      run: `bump -m --tag ${DATE} >/dev/null && git tag --points-at HEAD && git log -1 --format=%s`,
      out: 'v1.3.0\nVersion 1.3.0\n',
    },
  ),
  {
    name: 'a heading keeps the spelling of Python',
    git: true,
    files: {
      'pyproject.toml': '[project]\nname = "lamp"\nversion = "1.3.0.dev1"\n',
      'CHANGELOG.md':
        '## Unreleased\n\n- A timer.\n\n## 1.3.0.dev1 (2030-02-15)\n\n- A dimmer.\n\n## 1.2.0 (2030-01-15)\n\n- A switch.\n',
    },
    run: `git tag 1.3.0.dev1; bump -P dev --tag ${DATE} >/dev/null && git tag --points-at HEAD`,
    out: '1.3.0.dev2\n',
    after: {
      'pyproject.toml': '[project]\nname = "lamp"\nversion = "1.3.0.dev2"\n',
      'CHANGELOG.md':
        '## Unreleased\n\n## 1.3.0.dev2 (2031-03-02)\n\n- A timer.\n\n## 1.3.0.dev1 (2030-02-15)\n\n- A dimmer.\n\n## 1.2.0 (2030-01-15)\n\n- A switch.\n',
    },
  },
  next("R's development heading is replaced, as at each tag", ['1.1.0', '1.1.1-dev', '1.2.0', '1.2.1-dev'], rPackage, {
    run: `bump --release ${DATE}`,
    to: '1.2.1',
  }),
]);
