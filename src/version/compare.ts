import compareSemver from 'semver/functions/compare.js';
import { decompose } from './parts.ts';

/** SemVer precedence, which ignores build metadata. Throws if either version is invalid. */
export function compare(a: string, b: string): -1 | 0 | 1 {
  decompose(a);
  decompose(b);
  return compareSemver(a, b);
}

/** Whether `a` and `b` have the same precedence. */
export const eq = (a: string, b: string): boolean => compare(a, b) === 0;
/** Whether `a` and `b` differ in precedence. */
export const neq = (a: string, b: string): boolean => compare(a, b) !== 0;
/** Whether `a` comes before `b`. */
export const lt = (a: string, b: string): boolean => compare(a, b) < 0;
/** Whether `a` comes before `b` or equals it. */
export const lte = (a: string, b: string): boolean => compare(a, b) <= 0;
/** Whether `a` comes after `b`. */
export const gt = (a: string, b: string): boolean => compare(a, b) > 0;
/** Whether `a` comes after `b` or equals it. */
export const gte = (a: string, b: string): boolean => compare(a, b) >= 0;

/** Sorts the highest first. @internal */
export const descending = (a: string, b: string): number => compare(b, a);
