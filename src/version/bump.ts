import { compose, decompose } from './parts.ts';

/** `1.2.3-dev` → `2.0.0-dev`: the label and the build stay. */
export function bumpMajor(version: string): string {
  const parts = decompose(version);
  return compose({ ...parts, major: parts.major + 1, minor: 0, patch: 0 });
}

/** `1.2.3-dev` → `1.3.0-dev`: the label and the build stay. */
export function bumpMinor(version: string): string {
  const parts = decompose(version);
  return compose({ ...parts, minor: parts.minor + 1, patch: 0 });
}

/** `1.2.3-dev` → `1.2.4-dev`: the label and the build stay. */
export function bumpPatch(version: string): string {
  const parts = decompose(version);
  return compose({ ...parts, patch: parts.patch + 1 });
}

/** `1.2.3-dev+7` → `1.2.3`. */
export function bumpRelease(version: string): string {
  const { major, minor, patch } = decompose(version);
  return compose({ major, minor, patch });
}

/** `1.2.3` → `1.2.4-dev`: opens development on the next patch. */
export function bumpPrerelease(version: string, label = 'dev'): string {
  const { major, minor, patch } = decompose(version);
  return compose({ major, minor, patch: patch + 1, prerelease: label });
}

/** The releases that one step leads to: 1.2.3 → 1.2.4, 1.3.0 and 2.0.0. @internal */
export const versionsAfter = (version: string): string[] => [
  bumpPatch(version),
  bumpMinor(version),
  bumpMajor(version),
];
