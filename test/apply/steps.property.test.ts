import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HUB, hook, needsGit, ROOT, repository, stateOf } from '../support/project.ts';
import { holds } from '../support/property.ts';

const FILES = {
  VERSION: '2.4.0\n',
  'package.json': '{ "version": "2.4.0" }\n',
  '.bump.json': '{ "fragments": "changelog.d" }\n',
  'changelog.d/1.fixed.md': 'A hum.\n',
  'CHANGELOG.md': '## Unreleased\n\n## 2.4.0\n\n### Fixed\n\n- A spark.\n',
  'notes.txt': 'old\n',
};
const UNFINISHED = [
  'echo A buzz. >changelog.d/2.fixed.md',
  'echo A rattle. >changelog.d/3.fixed.md; git add changelog.d/3.fixed.md',
  "sed -i '1a\\\\n- An entry.' CHANGELOG.md",
  'echo staged >notes.txt; git add notes.txt; echo draft >notes.txt',
  'echo idea >idea; git add -N idea',
];
const ENDINGS = { kills: 'kill -9 $(cat ~/pid); exit 1', fails: 'exit 1' };
const sabotage = (call: string, how: string) =>
  `export SABOTAGE='${call} ${how === 'kills' ? 'SIGKILL' : 'EIO'}' NODE_OPTIONS='--require "${ROOT}/test/support/sabotage.cjs"'`;
const atRef = (kind: string, ending: string) =>
  hook('reference-transaction', `[ $1 = prepared ] && grep -q ${kind} && mkdir ~/once && { ${ending}; }; true`);

/** Each step of a run, with the shell line that makes it go wrong. */
const STEPS: Record<string, (how: keyof typeof ENDINGS) => string> = {
  'the first write': (how) => sabotage('renameSync 1', how),
  'the second write': (how) => sabotage('renameSync 2', how),
  'the third write': (how) => sabotage('renameSync 3', how),
  "a fragment's deletion": (how) => sabotage('unlinkSync 1', how),
  // What a killed run's command did cannot be told from later work, so undo leaves that.
  '--exec': (how) => `export COMMAND='${how === 'fails' ? 'echo built >notes.txt; ' : ''}${ENDINGS[how]}'`,
  'a hook': (how) => hook('pre-commit', ENDINGS[how]),
  'the commit': (how) => atRef('refs/heads', ENDINGS[how]),
  'the tag': (how) => atRef('refs/tags', ENDINGS[how]),
  'the push': (how) => hook('pre-push', ENDINGS[how]),
};

const cases = Object.keys(STEPS).flatMap((step) => (['kills', 'fails'] as const).map((how) => ({ step, how })));

test.each(cases)('where $step $how the run, all can be as it was', ({ step, how }) => {
  if (STEPS[step]?.(how).includes('reference-transaction')) needsGit(28, 'a hook on refs');
  holds(
    fc.subarray(UNFINISHED, { minLength: 2 }),
    (unfinished) => {
      const it = repository(FILES);
      it.sh(`${HUB}; ${unfinished.join('; ')}`);
      const before = stateOf(it);
      const run = `sh -c 'echo $$ >~/pid; exec bump -m --tag --push --exec "\${COMMAND-true}"'`;
      expect(it.sh(`${STEPS[step]?.(how)}; ${run}`).status).not.toBe(0);
      // A killed run's git has to be gone before its locks are.
      it.sh('while find .git -name "*.lock" | grep -q .; do :; done; rm -f .git/hooks/*');
      if (how === 'kills' || step === 'the push') expect(it.bump('undo')).toMatchObject({ status: 0 });
      expect(stateOf(it)).toEqual(before);
    },
    2,
  );
});
