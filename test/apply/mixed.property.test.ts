// Runs, undos, faults in either, and a person's own acts, in any order.
import { chmodSync, copyFileSync, mkdirSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Project, ROOT, repository } from '../support/project.ts';
import { holds } from '../support/property.ts';

const FILES = {
  'package.json': '{\n"version": "2.4.0",\n"notes": ["a"\n]}\n',
  'CHANGELOG.md': '## Unreleased\n\n## 2.4.0\n\n- A spark.\n',
  'notes.txt': 'old\n',
};

/** Each writes `§`, a word of its own, by which the work is found again. */
const EDITS = ['echo § >>notes.txt', "sed -i '1a\\\\n- §' CHANGELOG.md", `sed -i '3a,"§"' package.json`];
const ACTS = [
  ...EDITS,
  'git add -u',
  // Work that only the index has.
  'cp notes.txt ~/kept; echo § >>notes.txt; git add notes.txt; cp ~/kept notes.txt',
  'cp CHANGELOG.md ~/kept; echo § >>CHANGELOG.md; git add CHANGELOG.md; cp ~/kept CHANGELOG.md',
  'git commit -qam § --allow-empty',
  'git commit -qm § --allow-empty',
  'git switch -qc §',
  'git switch -q main',
  'git switch -q -',
  'git tag §',
];
const RUNS = [
  '-m',
  '-p --tag',
  '-m --commit',
  '-m --branch next-§',
  "-p --tag --exec 'echo built >>notes.txt'",
  'add fixed Something.',
];

const FAULT = fc.oneof(
  fc.constant(''),
  fc
    .tuple(fc.integer({ min: 1, max: 36 }), fc.constantFrom('kills', 'fails'), fc.constantFrom('before', 'after'))
    .map((it) => `PATH=~/faulty:$PATH FAULT='${it.join(' ')}'`),
  fc
    .tuple(
      fc.constantFrom('renameSync', 'appendFileSync', 'unlinkSync'),
      fc.integer({ min: 1, max: 4 }),
      fc.constantFrom('SIGKILL', 'EIO'),
    )
    .map((it) => `SABOTAGE='${it.join(' ')}' NODE_OPTIONS='--require "${ROOT}/test/support/sabotage.cjs"'`),
);
const ACT = fc.record({ act: fc.constantFrom(...ACTS) });
const RUN = fc.record({ args: fc.constantFrom(...RUNS), fault: FAULT });
const UNDO = fc.record({ args: fc.constant('undo'), fault: FAULT });
/** Some work, a run, more work, and undos with work between them. */
const ROUND = fc
  .tuple(fc.array(ACT, { maxLength: 3 }), RUN, fc.array(fc.oneof(ACT, UNDO), { maxLength: 3 }), UNDO)
  .map((it) => it.flat());

const wordsIn = (text: string): string[] => [...new Set(text.match(/own\d+x/g))].sort();

/** The person's words: in the files, and in all that git can reach without its reflogs. */
function workIn(it: Project): string[] {
  const loose = it.sh('cat *; git grep -h --cached own').stdout;
  const kept = it.sh('git log --all $(git stash list --format=%H) -m -p --format=%s --').stdout;
  return wordsIn(loose + kept);
}

function refsIn(it: Project): Map<string, string> {
  const rows = it
    .git('for-each-ref', '--format=%(refname) %(objectname)', 'refs/heads', 'refs/tags')
    .trim()
    .split('\n');
  return new Map(rows.map((row) => row.split(' ') as [string, string]));
}

test('no work becomes unreachable, and no ref moves that a run did not move', () => {
  holds(
    fc.array(ROUND, { minLength: 1, maxLength: 2 }).map((rounds) => rounds.flat()),
    (steps) => {
      const it = repository(FILES);
      mkdirSync(`${it.home}/faulty`);
      copyFileSync(`${ROOT}/test/support/faulty-git.sh`, `${it.home}/faulty/git`);
      chmodSync(`${it.home}/faulty/git`, 0o755);
      /** Each move that a run has made, as `ref from to`. */
      const moves = new Set<string>();
      for (const [index, step] of steps.entries()) {
        const fill = (line: string): string => line.replaceAll('§', `own${index}x`);
        if ('act' in step) {
          it.sh(fill(step.act));
          continue;
        }
        const [work, refs, head] = [workIn(it), refsIn(it), it.sh('git symbolic-ref HEAD').stdout.trim()];
        const line = `: >~/starts; REAL_GIT=$(command -v git) ${step.fault} bump ${fill(step.args)}`;
        const { stderr } = it.sh(line);
        expect(workIn(it), stderr).toEqual(expect.arrayContaining(work));
        const now = refsIn(it);
        for (const ref of new Set([...refs.keys(), ...now.keys()])) {
          const [from, to] = [refs.get(ref), now.get(ref)];
          if (from === to) continue;
          if (step.args === 'undo') expect(moves, stderr).toContain(`${ref} ${to} ${from}`);
          else
            expect(from === undefined || (ref === head && !step.args.includes('--branch')), `${ref} moved`).toBe(true);
          moves.add(`${ref} ${from} ${to}`);
        }
      }
    },
    12,
  );
});

test('an undo that is stopped at any step is finished by the next', () => {
  holds(
    fc.tuple(fc.subarray(EDITS.slice(0, 2)), fc.constantFrom(...RUNS), FAULT),
    ([edits, args, fault]) => {
      const it = repository(FILES);
      const state = () => [it.files(), refsIn(it), it.git('status', '--porcelain', '--branch')];
      it.sh(
        `mkdir ~/faulty; cp ${ROOT}/test/support/faulty-git.sh ~/faulty/git; chmod +x ~/faulty/git; ${edits.join(';')}`,
      );
      const before = state();
      expect(it.sh(`bump ${args.replace('§', 'one')}`).status).toBe(0);
      it.sh(`REAL_GIT=$(command -v git) ${fault} bump undo || bump undo`);
      expect(state()).toEqual(before);
    },
    12,
  );
});
