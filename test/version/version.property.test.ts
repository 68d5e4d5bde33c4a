import fc from 'fast-check';
import semver from 'semver';
import { expect, test } from 'vitest';
import { BumpError, compare, compose, decompose, gparse, type Step } from '../../src/index.ts';
import { applySteps } from '../../src/version/steps.ts';
import { holds } from '../support/property.ts';

const number = fc.oneof({ arbitrary: fc.nat(2), weight: 5 }, fc.maxSafeNat(), fc.constant(Number.MAX_SAFE_INTEGER));
const dotted = (...words: string[]) =>
  fc.array(fc.constantFrom(...words), { minLength: 1, maxLength: 3 }).map((it) => it.join('.'));
const label = dotted('0', '2', '11', 'alpha', 'rc', 'dev', 'x-y', '0a', '-');
const parts = fc.record(
  { major: number, minor: number, patch: number, prerelease: label, build: dotted('001', 'ci', '7') },
  { requiredKeys: ['major', 'minor', 'patch'], noNullPrototype: true },
);
const version = parts.map(compose);
const step: fc.Arbitrary<Step> = fc.oneof(
  fc.record({ type: fc.constantFrom('major', 'minor', 'patch', 'release', 'auto') }),
  fc.record({
    type: fc.constantFrom('label', 'prerelease', 'build'),
    value: fc.oneof(label, fc.string({ maxLength: 3 })),
  }),
  fc.record({ type: fc.constant('set'), value: version }),
);

test('compose and decompose are inverses', () => {
  holds(parts, (it) => expect(decompose(compose(it))).toStrictEqual(it));
});

test('precedence agrees with semver', () => {
  holds(fc.tuple(version, version), ([a, b]) => expect(compare(a, b)).toBe(semver.compare(a, b)), 2000);
});

test('any steps give valid SemVer or a clear error', () => {
  holds(
    fc.tuple(version, fc.array(step, { maxLength: 4 })),
    ([start, steps]) => {
      let result: string;
      try {
        result = applySteps(start, steps, 'minor').version;
      } catch (error) {
        return expect(error).toBeInstanceOf(BumpError);
      }
      expect(semver.valid(result)).toBe(result.replace(/\+.*/, ''));
    },
    2000,
  );
});

test('gparse finds the versions that a text was made of', () => {
  holds(fc.tuple(fc.array(version), fc.constantFrom(' ', ', v', '. ', '" "', '\n', '/')), ([versions, separator]) => {
    expect([...gparse(`Since ${versions.join(separator)}.`)]).toEqual(versions);
  });
});
