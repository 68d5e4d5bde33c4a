import fc from 'fast-check';
import { expect, test } from 'vitest';
import { commit, repository } from '../support/project.ts';
import { holds } from '../support/property.ts';

/** A kind of line: what it holds at each release, and whether the next release is to move it. */
interface Kind {
  path: string;
  line: string;
  /** `late` follows each release in a commit of its own, and `last` is new with the last release. */
  when: 'with' | 'late' | 'last' | 'always';
  moves: boolean;
}

const KINDS: Kind[] = [
  { path: 'src/about.js', line: 'export const version = "§";', when: 'with', moves: true },
  { path: 'src/about.js', line: 'export const agent = "lamp/§";', when: 'with', moves: true },
  { path: 'deploy.yaml', line: 'image: kit/light:§', when: 'with', moves: true },
  { path: 'README.md', line: 'npm install lamp@§', when: 'with', moves: true },
  { path: 'README.md', line: 'Get lamp-§.zip', when: 'late', moves: true },
  // The decoys.
  { path: 'README.md', line: 'Get wick-§.zip', when: 'late', moves: false },
  { path: 'README.md', line: 'Get lamp-shade@§', when: 'late', moves: false },
  { path: 'deploy.yaml', line: 'sidecar: kit/cord:§', when: 'late', moves: false },
  { path: 'src/about.js', line: '// The lamp has a dimmer since §', when: 'last', moves: false },
  { path: 'src/about.js', line: '/** @since § */', when: 'with', moves: false },
  { path: 'README.md', line: 'lamp § and newer need oil', when: 'late', moves: false },
  { path: 'src/about.js', line: 'export const protocol = "§";', when: 'always', moves: false },
  { path: 'requirements.txt', line: 'wick==§', when: 'with', moves: false },
  { path: 'web/composer.json', line: '{ "require": { "kit/wick": "§" } }', when: 'with', moves: false },
  { path: '.github/workflows/ci.yml', line: '- uses: kit/lamp@v§', when: 'late', moves: false },
];

const history = fc.record({
  kinds: fc.shuffledSubarray(KINDS, { minLength: 3 }),
  steps: fc.array(fc.constantFrom(0, 1, 2), { minLength: 2, maxLength: 3 }),
  isTagged: fc.boolean(),
  eol: fc.constantFrom('\n', '\r\n'),
  between: fc.constantFrom(1, 2),
});

test("history moves the project's lines, and none of the decoys", () => {
  holds(
    history,
    ({ kinds, steps, isTagged, eol, between }) => {
      const versions = [[1, 9, 9]];
      for (const step of steps)
        versions.push((versions.at(-1) ?? []).map((it, at) => (at < step ? it : at === step ? it + 1 : 0)));
      const all = versions.map((it) => it.join('.'));
      const last = all.at(-1) ?? '';
      const filesWith = (version: string, held: (kind: Kind) => string | undefined) => {
        const files: Record<string, string> = { 'package.json': `{\n"name": "lamp",\n"version": "${version}"\n}\n` };
        for (const kind of kinds) {
          const value = held(kind);
          files[kind.path] =
            (files[kind.path] ?? '') + (value ? kind.line.replace('§', value) + eol.repeat(between) : '');
        }
        return files;
      };
      const stateAt = (version: string, late: string) =>
        filesWith(
          version,
          ({ when }) => ({ with: version, late, always: last, last: version === last ? last : undefined })[when],
        );

      const it = repository(stateAt('1.9.9', '1.9.9'));
      if (isTagged) it.sh('git tag v1.9.9');
      for (const [index, version] of all.slice(1).entries()) {
        commit(it, `Ship ${version}`, stateAt(version, all[index] ?? ''), isTagged ? `v${version}` : undefined);
        commit(it, 'Tidy', stateAt(version, version));
      }
      expect(it.bump('--set', '9.0.0').status).toBe(0);
      expect(it.files()).toEqual(filesWith('9.0.0', ({ moves }) => (moves ? '9.0.0' : last)));
    },
    25,
  );
});
