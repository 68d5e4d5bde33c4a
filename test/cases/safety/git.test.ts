// git as it is really set up and called.
import { testCases } from '../../support/cases.ts';
import { REMOTE } from '../../support/kit.ts';

const npm = (name, version, more = '') => `{ "name": "${name}", "version": "${version}"${more} }\n`;
const LAMP = { 'package.json': npm('lamp', '1.2.0') };
/** A case whose line makes its own checks, in a copy of the repository. */
const checked = (name, files, run) => ({ name, files, git: true, run: `cp -a . ../copy; cd ../copy\n    ${run}` });
/** Gives these files a release 1.1.0 before today's 1.2.0. */
const past = (paths) =>
  `sed -i 's/1\\.2\\.0/1.1.0/' ${paths}; git commit -qa --amend -m 'Version 1.1.0'; git tag v1.1.0; sed -i 's/1\\.1\\.0/1.2.0/' ${paths}; git commit -qam 'Version 1.2.0'; git tag v1.2.0`;
const has = (text, path) => `grep -qF -- '${text}' ${path}`;
/** The command does the right thing, or else a warning or an error speaks of `word`. */
const orSays = (command, right, word) =>
  `${command} 2>../said; { ${right}; } || grep -qiE '^(warning|error).*(${word})' ../said`;

testCases([
  checked(
    'a clone with no blobs can release',
    LAMP,
    `${past('package.json')}; git config uploadpack.allowFilter true; git clone -q --filter=blob:none "file://$PWD" ../thin; cd ../thin
    bump minor && ${has('1.3.0', 'package.json')}`,
  ),
  checked(
    'from a git alias in a linked work tree, a subfolder is committed where it is',
    { 'lamp/package.json': npm('lamp', '1.2.0') },
    `git worktree add -q ../tree -b release; cd ../tree; git config alias.rel '!bump'
    git rel lamp minor --tag && git show v1.3.0:lamp/package.json | grep -qF 1.3.0 && test "$(git ls-tree -r --name-only HEAD)" = lamp/package.json`,
  ),
  checked(
    'an edit that is hidden by assume-unchanged is not committed',
    { 'build.gradle': '', 'gradle.properties': 'version=1.2.0\nword=\n' },
    `git update-index --assume-unchanged gradle.properties; sed -i s/word=/word=mine/ gradle.properties
    bump minor --commit; ! git show HEAD:gradle.properties | grep -q mine && grep -q mine gradle.properties`,
  ),
  checked(
    'a tag of a tag is a release',
    { 'go.mod': 'module example.com/lamp\n' },
    `git tag -am rc v1.2.0-rc.1; git -c advice.nestedTag=false tag -am final v1.2.0 v1.2.0-rc.1; test "$(bump current)" = 1.2.0`,
  ),
  checked(
    'a push that git is set to leave to submodules is not called pushed',
    LAMP,
    `${REMOTE}; git config push.recurseSubmodules only; ! bump minor --tag --push || git -C ../remote rev-parse -q --verify v1.3.0`,
  ),
  checked(
    "a hook's background job is not waited for",
    LAMP,
    `printf '#!/bin/sh\\n{ for i in $(seq 80); do [ -e ../done ] && exit; sleep .1; done; touch ../late; } &\\n' >.git/hooks/post-commit; chmod +x .git/hooks/post-commit
    bump minor --commit; touch ../done; sleep .3; test ! -e ../late`,
  ),
  checked(
    "git's forceSignAnnotated signs the tag",
    LAMP,
    `ssh-keygen -qt ed25519 -N '' -f ../key; git config gpg.format ssh; git config user.signingKey "$PWD/../key"; git config tag.forceSignAnnotated true
    ${orSays('bump minor --tag', 'git cat-file tag v1.3.0 | grep -q SIGNATURE', 'sign')}`,
  ),
  checked(
    "an option in yargs' camel case is no silent label",
    LAMP,
    "bump minor --dryRun 2>../said; grep -qiE '^(warning|error).*dry-?run' ../said",
  ),
]);
