// Members, and entries for other tools to read.
import { testCases } from '../../support/cases.ts';
import { commit } from '../../support/kit.ts';
import { released } from '../../support/past.ts';

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const pkg = (version, more) => json({ name: 'lamp', version, ...more });
const log = (all) =>
  `# Changelog\n${all.map(({ version, day }) => `\n## ${version} - ${day}\n\n### Fixed\n\n- Hum ${version.replaceAll('.', '_')}.\n`).join('')}`;
const any = (...paths) => Object.fromEntries(paths.map((path) => [path, null]));
const work = (path, subject) => `echo "// $RANDOM" >>${path}; ${commit(subject)}`;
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
const poms = (version) => {
  const scm = (between) => `<scm>\n<tag>${version.includes('-') ? between : `kit-${version}`}</tag>\n</scm>`;
  const kit = `<groupId>com.example</groupId>\n<artifactId>kit</artifactId>\n<version>${version}</version>`;
  return {
    'pom.xml': `<project>\n${kit}\n<modules><module>wick</module></modules>\n${scm('HEAD')}\n</project>\n`,
    'wick/pom.xml': `<project>\n<parent>\n${kit}\n</parent>\n<artifactId>wick</artifactId>\n<version>${version}</version>\n${scm('wick-1.0.0')}\n</project>\n`,
  };
};
const KIT = {
  'package.json': json({ private: true }),
  'pnpm-workspace.yaml': 'packages:\n  - packages/*\n',
  '.changeset/config.json': '{}\n',
  'packages/lamp/package.json': pkg('2.0.0', { dependencies: { wick: 'workspace:^1.4.0' } }),
  'packages/lamp/CHANGELOG.md': '# lamp\n\n## 2.0.0\n\n### Patch Changes\n\n- Hum.\n',
  'packages/wick/package.json': json({ name: 'wick', version: '1.4.0' }),
  'packages/wick/CHANGELOG.md': '# wick\n\n## 1.4.0\n\n### Minor Changes\n\n- Braid.\n',
};
const CHANGESETS = { ...KIT, '.bump.json': '{ "fragments": ".changeset" }\n' };
const RST =
  'History\n=======\n\n.. towncrier release notes start\n\nlamp 1.2.0 (2030-01-15)\n-----------------------\n\nBugfixes\n~~~~~~~~\n\n- Hum.\n';
const TOWN = {
  'pyproject.toml':
    '[project]\nname = "lamp"\nversion = "1.2.0"\n\n[tool.towncrier]\ndirectory = "news"\nfilename = "HISTORY.rst"\n',
  'HISTORY.rst': RST,
  'news/README.rst': 'Fragments.\n',
  '.bump.json': '{ "fragments": "news" }\n',
};

testCases([
  {
    name: "a module's scm tag names the tag that is made, and not one that will never exist",
    run: `${released(['1.1.0', '1.2.0-SNAPSHOT', '1.2.0', '1.3.0-SNAPSHOT'], poms, { tag: (version) => (version.includes('-') ? undefined : `kit-${version}`) })}
      bump --release --tag >/dev/null && ! grep wick-1.3.0 wick/pom.xml`,
    after: any('pom.xml', 'wick/pom.xml'),
  },
  {
    name: 'a changed crate that shares the version and is pinned with = is released, or is named',
    run: `${crates}\n ${work('wick/lib.rs', 'fix: trim it')}; bump add fixed 'Trim it.' -q; bump --auto --tag 2>../said >/dev/null; grep -q 1.1.4 wick/Cargo.toml || grep -q wick ../said`,
    after: CRATE_FILES,
  },
  {
    name: "in a towncrier project, bump add writes a fragment of one of towncrier's types, with no made-up issue",
    files: TOWN,
    git: true,
    run: `bump add fixed 'No hum.' -q; ls news >../said; git clean -fdq; grep -qE '^\\+.*\\.bugfix(\\.rst)?$' ../said`,
  },
  {
    name: 'one changeset may name two packages',
    files: CHANGESETS,
    git: true,
    run: `bump add patch 'No hum.' --package lamp --package wick -q && cat .changeset/*.md >../said; git clean -fdq; grep -q lamp ../said && grep -q wick ../said`,
  },
  {
    name: 'beside a .changeset folder and with no .bump.json, bump add writes a changeset or speaks of the folder',
    files: KIT,
    git: true,
    run: `bump add minor 'Longer.' --package wick 2>../said; git checkout -q .; git clean -fdq; grep -q changeset ../said`,
  },
]);
