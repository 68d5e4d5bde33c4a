// A whole cycle of releases, by the manual.
import { testCases } from '../../support/cases.ts';
import { commit, REMOTE } from '../../support/kit.ts';
import { released } from '../../support/past.ts';

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const pkg = (version, more) => json({ name: 'lamp', version, ...more });
const log = (all) =>
  `# Changelog\n${all.map(({ version, day }) => `\n## ${version} - ${day}\n\n### Fixed\n\n- Hum ${version.replaceAll('.', '_')}.\n`).join('')}`;
const any = (...paths) => Object.fromEntries(paths.map((path) => [path, null]));
const work = (path, subject) => `echo "// $RANDOM" >>${path}; ${commit(subject)}`;
const GO = { 'go.mod': 'module example.com/lamp\n', 'lamp.go': 'package lamp\n' };
const NPM = (version, { all }) => ({ 'package.json': pkg(version), 'CHANGELOG.md': log(all), 'lamp.js': '' });
const npm = released(['1.1.0', '1.2.0'], NPM);
const NPM_FILES = any('package.json', 'CHANGELOG.md', 'lamp.js');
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
const KIT_TAGS = 'git tag lamp@2.0.0; git tag wick@1.4.0';

testCases([
  {
    name: 'an ordinary commit among conventional ones is drafted, or is said to be left out',
    run: `${npm}\n ${['fix: stop the hum', 'Add a dimmer (#7)', 'fix: stop the flicker', 'chore: tidy'].map((subject) => work('lamp.js', subject)).join('; ')}; bump --auto --from-commits 2>../said >/dev/null; grep -qi dimmer CHANGELOG.md || grep -qiE 'dimmer|le(ft|aves) out' ../said`,
    after: NPM_FILES,
  },
  {
    name: "--push after a release that was only tagged sends that release's tag too, or says that it stays behind",
    files: { 'gradle.properties': 'version=1.3.0-SNAPSHOT\n' },
    git: true,
    run: `${REMOTE}; bump --release --tag -q && bump --SNAPSHOT --commit --push 2>../said && { git ls-remote --tags origin | grep -q v1.3.0 || grep -q v1.3.0 ../said; }`,
    after: any('gradle.properties'),
  },
  {
    name: 'tagging a merged release branch names the fix that came in beside it and is in no notes',
    run: `${npm}\n ${work('lamp.js', 'feat: a dimmer')}; bump --auto --from-commits --branch rel -q; git switch -q main; ${work('lamp.js', 'fix: a late flicker')}; git merge -q --no-ff --no-edit rel
      bump --tag 2>../said; grep -qE 'warning|error|flicker' ../said || bump notes unreleased --from-commits | grep -qi flicker`,
    after: NPM_FILES,
  },
  {
    name: "after a monorepo's release branch is merged, the manual's bump --tag tags it",
    files: CHANGESETS,
    git: true,
    run: `${KIT_TAGS}; bump add minor Longer. --package wick -q; ${commit('Longer')}; bump --all --auto --branch rel -q >/dev/null; git switch -q main; git merge -q --no-ff --no-edit rel; bump --tag -q >/dev/null; git tag --points-at HEAD`,
    out: 'wick@1.5.0\n',
    after: any('packages/wick/package.json', 'packages/wick/CHANGELOG.md'),
  },
  {
    name: 'tagging later reports the release before as previous',
    run: `${npm}\n bump add added 'A dimmer.' -q; bump minor --commit -q >/dev/null; bump --tag --json -q | grep -q '"previous":"1.2.0"'`,
    after: NPM_FILES,
  },
  {
    name: 'bump release points to --release, and does not speak only of a path',
    files: { 'package.json': pkg('1.3.0-rc.1') },
    run: 'bump release >../said 2>&1 || grep -q -e --release ../said',
    after: any('package.json'),
  },

  // Only tags.
  {
    name: "only tags: a final release has its candidates' notes",
    files: GO,
    git: true,
    run: `git tag v1.2.0; ${work('lamp.go', 'feat: a dimmer')}; bump minor -P rc --from-commits --tag -q; bump --release --from-commits --tag -q; git tag -n20 -l v1.3.0 | grep -qi dimmer`,
    after: any('lamp.go'),
  },
  {
    name: 'only tags: a second final release of the same commit is refused or warned of',
    files: GO,
    git: true,
    run: `git tag v1.2.0; ${work('lamp.go', 'fix: hum')}; bump patch --tag -q; ! bump patch --tag --strict`,
    after: any('lamp.go'),
  },
  {
    name: 'only tags: bump notes prints what the tag holds, as the GitLab recipe needs',
    files: GO,
    git: true,
    run: `git tag v1.2.0; ${work('lamp.go', 'fix: stop the hum')}; bump --auto --from-commits --tag -q; bump notes | grep -qi hum`,
    after: any('lamp.go'),
  },
  {
    name: 'only tags: a dry run shows the notes, and promises no commit',
    files: GO,
    git: true,
    run: `git tag v1.2.0; ${work('lamp.go', 'Stop the hum')}; bump patch --from-commits --tag -n >../said 2>&1; grep -qi hum ../said && ! grep -q 'also commit' ../said`,
    after: any('lamp.go'),
  },
  {
    name: 'only tags: --message is used or refused, and not dropped',
    files: GO,
    git: true,
    run: `git tag v1.2.0; ${work('lamp.go', 'fix: hum')}; ! bump patch --tag --strict --message 'A quiet lamp' || git tag -n9 -l v1.2.1 | grep -q quiet`,
    after: any('lamp.go'),
  },
]);
