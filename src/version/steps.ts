import { BumpError, quote } from '../error.ts';
import { bumpMajor, bumpMinor, bumpPatch, bumpPrerelease, bumpRelease } from './bump.ts';
import { lte } from './compare.ts';
import { compose, decompose, followsRelease, hasDevelopmentLabel, isPrerelease, withoutV } from './parts.ts';
import { hasZeros, meaningOf } from './spellings.ts';

export type Level = 'major' | 'minor' | 'patch';

/** One step, named as its flag is: `-m -P rc` is `[{ type: 'minor' }, { type: 'prerelease', value: 'rc' }]`. */
export type Step =
  { type: Level | 'release' | 'auto' } | { type: 'label' | 'prerelease' | 'build' | 'set'; value: string };

/** Where the steps lead. */
export interface Outcome {
  version: string;
  /** Still being worked on, so it gets no date and no tag. */
  development: boolean;
}

const RAISE: Record<Level, (version: string) => string> = { major: bumpMajor, minor: bumpMinor, patch: bumpPatch };

/** `1.3.0-rc.1` → `1.3.0-rc.2`. The count restarts if an earlier step has `moved` the numbers. */
function nextPrerelease(version: string, label: string, moved: boolean): string {
  const { major, minor, patch, prerelease } = decompose(version);
  const numbered = (count: number): string => compose({ major, minor, patch, prerelease: `${label}.${count}` });
  if (moved) return numbered(1);
  if (prerelease === undefined) return bumpPrerelease(version, `${label}.1`);

  const count = prerelease.startsWith(`${label}.`) ? /^\d+/.exec(prerelease.slice(label.length + 1))?.[0] : undefined;
  if (Number(count) >= Number.MAX_SAFE_INTEGER) {
    throw new BumpError('limit', `the count in ${version} is at the limit of ${Number.MAX_SAFE_INTEGER}. Use --set.`);
  }
  const next = numbered(Number(count ?? 0) + 1);
  if (lte(next, version) && !/^(dev|snapshot)(\.|$)/i.test(prerelease)) {
    throw new BumpError('backwards', `${next} would come before ${version}. Raise a number first, or use --set.`);
  }
  return next;
}

/** The release that changes of this level call for. A pre-release's own numbers may be high enough already. */
function releaseFor(version: string, level: Level): string {
  const { major, minor, patch, prerelease } = decompose(version);
  const needed = level === 'major' && major === 0 ? 'minor' : level;
  const reached = { major: minor === 0 && patch === 0, minor: patch === 0, patch: true }[needed];
  return bumpRelease(prerelease !== undefined && reached ? version : RAISE[needed](version));
}

function applyStep(version: string, step: Step, moved: boolean, level: Level | undefined): string {
  switch (step.type) {
    case 'major':
    case 'minor':
    case 'patch':
      return RAISE[step.type](version);
    case 'release':
      return bumpRelease(version);
    case 'label':
      return bumpPrerelease(version, step.value);
    case 'prerelease':
      return nextPrerelease(version, step.value, moved);
    case 'build':
      return compose({ ...decompose(version), build: step.value });
    case 'set':
      return compose(decompose(withoutV(step.value)));
    case 'auto':
      if (level) return releaseFor(version, level);
      throw new BumpError('usage', '--auto needs a project or a changelog to read. Use --major, --minor or --patch.');
  }
}

/** Applies the steps from left to right; none means `release`. `level` is what an `auto` step stands for. */
export function applySteps(start: string, steps: readonly Step[], level?: Level): Outcome {
  let version = steps.length === 0 ? bumpRelease(start) : start;
  let moved = false;
  let shipped = false;
  for (const [index, step] of steps.entries()) {
    const next = applyStep(version, step, moved, level);
    const sameNumbers = bumpRelease(next) === bumpRelease(version);
    // `--auto -P rc` goes on counting where the numbers need not move.
    if (step.type === 'auto' && sameNumbers && steps[index + 1]?.type === 'prerelease') continue;
    const exact = step.type === 'prerelease' || step.type === 'set';
    moved = exact ? !isPrerelease(next) && !sameNumbers : moved || !sameNumbers;
    shipped = exact || (shipped && step.type !== 'label');
    version = next;
  }
  const isUnshipped = isPrerelease(version) && (!shipped || hasDevelopmentLabel(version));
  return { version, development: isUnshipped || followsRelease(version) };
}

/** Under a calendar scheme, `--set 2031.03.02` means 2031.3.2. */
export function withoutZeros(step: Step): Step {
  const written = step.type === 'set' ? withoutV(step.value) : '';
  return hasZeros(written) ? { type: 'set', value: meaningOf(written) } : step;
}

/** Whether the steps name the version outright, so that the current one does not matter. */
export function setsVersion(steps: readonly Step[]): boolean {
  return steps.some((step) => step.type === 'set');
}

const TAKES_A_VALUE = new Map<unknown, boolean>([
  ...['major', 'minor', 'patch', 'release', 'auto'].map((type) => [type, false] as const),
  ...['label', 'prerelease', 'build', 'set'].map((type) => [type, true] as const),
]);

/** Refuses steps that the types forbid, as a caller in JavaScript is not held to those. */
export function checkSteps(steps: unknown): asserts steps is readonly Step[] {
  const refuse = (message: string): never => {
    throw new BumpError('usage', message);
  };
  if (!Array.isArray(steps)) refuse("steps must be a list, such as [{ type: 'minor' }].");
  for (const step of steps as ({ type?: unknown; value?: unknown } | null)[]) {
    const takesValue = TAKES_A_VALUE.get(step?.type);
    if (takesValue === undefined) refuse(`${quote(step?.type ?? step)} is no step. Write one like { type: 'minor' }.`);
    if (takesValue && !/^(string|number)$/.test(typeof step?.value))
      refuse(`the step ${step?.type} needs a value, as text.`);
    if (step?.type === 'set' && typeof step.value !== 'string') refuse('the step set needs a version, as text.');
  }
}
