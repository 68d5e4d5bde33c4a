import fc from 'fast-check';

const seconds = Number(process.env.FUZZ_SECONDS ?? 30);

/** Checks a property: with a fixed seed and quickly, or under `npm run fuzz` with a fresh one for a set time. */
export function holds<T>(arbitrary: fc.Arbitrary<T>, check: (value: T) => void, numRuns = 300): void {
  const fuzzing = { numRuns: 1e9, interruptAfterTimeLimit: seconds * 1000 };
  const property = fc.property(arbitrary, (value) => void check(value));
  fc.assert(property, process.env.FUZZ ? fuzzing : { seed: 20_310_302, numRuns });
}

/** A text made of these pieces. */
export function soupOf(pieces: readonly string[], maxLength: number, separator = ''): fc.Arbitrary<string> {
  return fc.array(fc.constantFrom(...pieces), { maxLength, size: 'max' }).map((parts) => parts.join(separator));
}
