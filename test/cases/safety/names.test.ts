// A name alone does not make a changelog, nor a tag a release.
import { testCases } from '../../support/cases.ts';
import { commit } from '../../support/kit.ts';
import { next } from '../../support/past.ts';

const VERSIONS = ['1.0.0', '1.1.0', '1.2.0'];
const manifest = (version, name = 'lamp') => `{\n  "name": "${name}",\n  "version": "${version}"\n}\n`;
const lamp = (more) => (version, context) => ({ 'package.json': manifest(version), ...more(version, context) });
const SCRIPT =
  '#!/bin/sh\n# Prints the commits since the last tag.\ngit log --oneline "$(git describe --abbrev=0)"..\n';

testCases([
  next(
    'a shell script with changelog in its name gets no heading',
    VERSIONS,
    lamp(() => ({ 'make-changelog': SCRIPT })),
  ),
  next(
    'source code in a folder called changelog is no release notes',
    VERSIONS,
    lamp((version) => ({ 'src/changelog/version.js': `export const VERSION = '${version}';\n` })),
  ),
  {
    name: '--from-commits keeps a fix to source code in a folder called changelog',
    files: { 'package.json': manifest('1.2.0'), 'src/changelog/parse.js': 'one\n', 'src/dim.js': 'one\n' },
    git: true,
    run: `git tag v1.2.0; echo two >src/changelog/parse.js; ${commit('Fix a crash on empty input')}; echo two >src/dim.js; ${commit('Add a dimmer')}
      bump notes unreleased --from-commits | grep -qi 'crash on empty input'`,
    after: { 'src/changelog/parse.js': 'two\n', 'src/dim.js': 'two\n' },
  },
  {
    name: "a release branch's tag does not make the tag of an unrelated history count",
    files: { 'go.mod': 'module example.com/kit/lamp\n' },
    git: true,
    run: `git tag v1.2.0; git checkout -q --orphan other; git commit -qm Other; git tag v1.9.0
      git checkout -qb release-1.2 v1.2.0; GIT_COMMITTER_DATE=2040-01-01T00:00:00Z git commit -q --allow-empty -m Mend; git tag v1.2.1
      git checkout -q main; git commit -q --allow-empty -m Work; bump current`,
    out: '1.2.1\n',
  },
]);
