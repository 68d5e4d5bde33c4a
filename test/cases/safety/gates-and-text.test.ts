// Gates that must not pass, and text that must not be lost. Each case works in a copy.
import { testCases } from '../../support/cases.ts';
import { commit, DATE } from '../../support/kit.ts';

const manifest = (name, version, more) => `${JSON.stringify({ name, version, ...more }, null, 2)}\n`;
const logWith = (pending) =>
  `# Changelog\n\n## [Unreleased]\n\n### Added\n\n${pending}\n\n## [1.1.0] - 2030-03-22\n\n### Fixed\n\n- The hum.\n\n## [1.0.0] - 2030-01-02\n\n- A lamp.\n`;
const BARE = { 'package.json': manifest('lamp', '1.1.0'), 'a.txt': 'a\n', 'b.txt': 'b\n' };
const LAMP = { ...BARE, 'CHANGELOG.md': logWith('- A dimmer.') };
const KIT = {
  'package.json': manifest('kit', undefined, { private: true, workspaces: ['p/*'] }),
  '.bump.json': '{ "fragments": ".changeset" }\n',
  'p/lamp/package.json': manifest('lamp', '1.0.0'),
  'p/lamp/index.js': '1\n',
  'p/wick/package.json': manifest('wick', '2.0.0'),
  'p/wick/index.js': '1\n',
};
const changeset = (name, level, text) => ({ '.changeset/warm-owls.md': `---\n"${name}": ${level}\n---\n\n${text}\n` });
/** `want TEST WHY` ends the case unless the test passes. */
const PRELUDE =
  'git rev-parse HEAD >../start || exit 8; cp -a . ../copy; cd ../copy; want() { eval "$1" || { echo "WRONG: $2" >&3; exit 9; }; }; exec 3>&2 2>../said >../out';
const it = (name, files, ...lines) => ({ name, files, git: true, run: [PRELUDE, ...lines].join('\n    ') });
const work = (subject) => `echo '${subject}' >>a.txt; ${commit(subject)}`;
const release = (version) =>
  `sed -i 's/"version": ".*"/"version": "${version}"/' package.json; ${commit(version)}; git tag v${version}`;

testCases([
  // Gates.
  it(
    'check --tag fails where the changelog was written and the manifest forgotten',
    LAMP,
    `git tag v1.1.0; sed -i 's/Unreleased]/1.2.0] - 2030-05-05/' CHANGELOG.md; ${commit('Release')}; git tag v1.2.0`,
    `want '! bump check --tag' 'v1.2.0 passes, and package.json is at 1.1.0'`,
  ),
  it(
    'check reports an unclosed code block that hides the history',
    { ...BARE, 'CHANGELOG.md': logWith('- A dimmer:\n\n```js\nlamp.dim()') },
    `want '! bump check' 'check passes a file that a release refuses'`,
  ),
  it(
    'check --since wants a changeset of a package with no changelog yet',
    KIT,
    `git switch -qc pr; echo 2 >p/lamp/index.js; ${commit('Work')}`,
    `want '! bump check --since main' 'it passes with no changeset'`,
  ),
  it(
    'a conflict in pnpm-workspace.yaml stops --workspaces',
    {
      ...BARE,
      'p/wick/package.json': manifest('wick', '1.1.0'),
      'pnpm-workspace.yaml': `packages:\n  - p/*\ncatalog:\n${'<'.repeat(7)} HEAD\n  cord: 1.0.0\n${'='.repeat(7)}\n  cord: 2.0.0\n${'>'.repeat(7)} side\n`,
    },
    'bump -m --workspaces --tag',
    `want '[ "$(grep -h version package.json p/wick/package.json | uniq | wc -l)" = 1 ]' 'only the root was released'`,
  ),

  // No text is lost.
  it(
    'a changeset keeps its text where the changelog was given up',
    { ...BARE, '.bump.json': KIT['.bump.json'], 'CHANGELOG.md': '# Changelog\n\n## 0.1.0\n\n- A lamp.\n' },
    `${['1.2.0', '1.3.0', '1.4.0', '1.5.0'].map(release).join('; ')}; bump add minor 'A precious dimmer.'; bump --auto --tag`,
    `want 'grep -rq precious . --exclude-dir=.git' 'the text is in no file'`,
  ),
  it(
    'a changeset keeps its text where "files" names no changelog',
    {
      ...LAMP,
      ...changeset('lamp', 'minor', 'A precious dimmer.'),
      '.bump.json': '{ "fragments": ".changeset", "files": ["package.json"] }\n',
    },
    'bump --auto --strict',
    `want 'grep -rq precious . --exclude-dir=.git' 'the text is in no file'`,
  ),
  it(
    'add does not write into an unclosed comment, below the oldest release',
    { ...BARE, 'CHANGELOG.md': logWith('- A dimmer.\n\n<!-- more to come') },
    `bump add fixed 'The cord.'`,
    `want '! sed -n "/1.1.0/,\\$p" CHANGELOG.md | grep -q cord' 'the entry is at the end of the file'`,
  ),
  it(
    'a changeset with a list and a paragraph goes under Minor Changes',
    { ...KIT, ...changeset('lamp', 'minor', '- A dimmer.\n- A timer.\n\nSee the guide.') },
    `bump --all --auto ${DATE}`,
    `want '[ "$(grep "^### " p/lamp/CHANGELOG.md)" = "### Minor Changes" ]' "$(grep '^### ' p/lamp/CHANGELOG.md)"`,
  ),
  it(
    'the notes keep a paragraph that has a rule right under it',
    { ...BARE, 'CHANGELOG.md': logWith('- A dimmer.\n\nMind the new plug.\n---') },
    'bump -m --tag',
    `want 'git cat-file -p v1.2.0 | grep -q plug || grep -q -e warning -e error ../said' 'the tag lacks the paragraph'`,
  ),
  it(
    'the notes keep text between two comments',
    { ...BARE, 'CHANGELOG.md': logWith('- A dimmer.\n\n<!-- upgrade start -->Mind the new plug.<!-- upgrade end -->') },
    'bump -m --tag',
    `want 'git cat-file -p v1.2.0 | grep -q plug' 'the tag lacks the sentence'`,
  ),
  it(
    'drafts tell C# from C++',
    LAMP,
    `git tag v1.1.0; ${work('Add C++ bindings')}; ${work('Add C# bindings')}; bump notes unreleased --from-commits`,
    `want 'grep -qF "C#" ../out' 'one commit has no entry'`,
  ),
]);
