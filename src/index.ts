export { type Applied, type ApplyOptions, applyPlan, type PlanToApply } from './apply/apply.ts';
export { type RemarkBumpData, type RemarkBumpOptions, remarkBump } from './changelog/plugin.ts';
export { currentVersion, type ReleaseNotesOptions, releaseNotes } from './commands/queries.ts';
export type { FileChange } from './disk/write.ts';
export { BumpError, type ErrorCode, type Notice } from './error.ts';
export type { GitPlan, GitTag } from './git/prepare.ts';
export type { Hook } from './plan/hooks.ts';
export type { BumpOptions } from './plan/options.ts';
export { type PackagePlan, type Plan, planBump } from './plan/plan.ts';
export { bumpMajor, bumpMinor, bumpPatch, bumpPrerelease, bumpRelease } from './version/bump.ts';
export { compare, eq, gt, gte, lt, lte, neq } from './version/compare.ts';
export {
  compose,
  decompose,
  isPrerelease,
  isRelease,
  isVersion,
  type LooseVersionParts,
  type VersionParts,
} from './version/parts.ts';
export { gparse, parse } from './version/scan.ts';
export type { Step } from './version/steps.ts';
