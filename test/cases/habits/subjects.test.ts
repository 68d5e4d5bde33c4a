// The subject of the release's commit.
import { testCases } from '../../support/cases.ts';

const manifest = (version) => `{ "name": "lamp", "version": "${version}" }`;

/** A repository with a tagged commit for each `[version, subject]`, in which `§` is the version. */
const subject = (name, past, expected, steps = '-m') => ({
  name,
  run: [
    'mkdir ../project; cd ../project; git init -qb main; git config user.name T; git config user.email t@example.com',
    ...past.map(
      ([version, text]) =>
        `echo '${manifest(version)}' >package.json; git add -A; git commit -q --allow-empty -m '${text.replaceAll('§', version)}'; git tag v${version}`,
    ),
    `git commit -q --allow-empty -m 'Add a dimmer'; bump ${steps} --tag >&2 && git log -1 --format=%s`,
  ].join('\n    '),
  out: `${expected}\n`,
});
const five = (...subjects) =>
  ['1.0.0', '1.0.1', '1.1.0', '1.1.1', '1.2.0'].map((version, at) => [version, subjects[at]]);

testCases([
  subject(
    'one slip does not end a habit',
    five('Bump to §', 'Bump to §', 'Bump to §', 'Bump to §', 'bump to v§, at last'),
    'Bump to 1.3.0',
  ),
  subject(
    'nor does a slip before the last',
    five('Prepare §', 'Prepare §', 'Prepare §', 'Oops', 'Prepare §'),
    'Prepare 1.3.0',
  ),
  subject(
    'the last two make a new habit',
    five('Prepare §', 'Prepare §', 'Prepare §', 'Release §', 'Release §'),
    'Release 1.3.0',
  ),
  subject(
    'a subject need not name the version',
    five('Bump version', 'Bump version', 'Bump version', 'Bump the major version', 'Bump version'),
    'Bump version',
  ),
  subject(
    "a date in it is the new release's",
    five('§ (2030-01-15)', '§ (2030-02-15)', '§ (2030-03-15)', '§ (2030-05-15)', '§ (2030-05-15)'),
    '1.3.0 (2031-03-02)',
    '-m --date 2031-03-02',
  ),
  subject(
    'subjects that all differ teach nothing',
    five('A lamp', 'No hum in §', 'A switch for §', 'Fix the cord', '§: the shade'),
    'release: 1.3.0',
  ),
  subject(
    "a final release takes the final releases' subject, and not the candidates'",
    [
      ['1.0.0', 'Release v§'],
      ['1.1.0-rc.1', 'Prerelease v§'],
      ['1.1.0', 'Release v§'],
      ['1.2.0-rc.1', 'Prerelease v§'],
      ['1.2.0', 'Release v§'],
      ['1.3.0-rc.1', 'Prerelease v§'],
    ],
    'Release v1.3.0',
    '--release',
  ),
  subject(
    "and a candidate takes the candidates'",
    [
      ['1.0.0', 'Release v§'],
      ['1.1.0-rc.1', 'Prerelease v§'],
      ['1.1.0', 'Release v§'],
      ['1.2.0-rc.1', 'Prerelease v§'],
      ['1.2.0', 'Release v§'],
    ],
    'Prerelease v1.3.0-rc.1',
    '-m -P rc',
  ),
  {
    name: 'the commit that names the version counts, where an earlier one moved it',
    run: `mkdir ../project; cd ../project; git init -qb main; git config user.name T; git config user.email t@example.com; echo '# Changes' >CHANGELOG.md
    for n in 0 1 2; do echo 1.$n.0 >VERSION; git add -A; git commit -qm "Add part $n"; sed -i "1a \\\\\\\\n## 1.$n.0\\\\n\\\\n- Part $n." CHANGELOG.md; git commit -qam "Release 1.$n.0"; git tag v1.$n.0; done
    bump add 'A dimmer.' && bump -m --tag >&2 && git log -1 --format=%s`,
    out: 'Release 1.3.0\n',
  },
  {
    name: 'one member does not take the subject that released them all',
    run: `mkdir ../project; cd ../project; git init -qb main; git config user.name T; git config user.email t@example.com
    echo '{ "private": true, "workspaces": ["wick", "cord"] }' >package.json
    for part in wick cord; do mkdir $part; echo '{ "name": "'$part'", "version": "1.0.0" }' >$part/package.json; done
    work() { echo $1 | tee wick/index.js >cord/index.js; git add -A; git commit -qm "Add part $1"; }
    work 0; for n in 1 2; do work $n; bump --all patch --tag >&2; done
    work 3; bump --package wick patch --tag >&2 && git log -3 --format=%s`,
    out: 'release: wick 1.0.3\nAdd part 3\nrelease: cord 1.0.2, wick 1.0.2\n',
  },
]);
