import { parseDateFormat, parseDay } from '../changelog/style/date-format.ts';
import type { Project } from '../decide/project.ts';
import type { OptionSettings } from '../discover/config.ts';
import type { Package } from '../discover/package.ts';
import type { TargetOptions } from '../discover/request.ts';
import { faultInTemplates } from '../discover/settings.ts';
import { BumpError, type Notice, quote } from '../error.ts';
import { likelyMeant } from '../text/typos.ts';
import { checkSteps, type Step, withoutZeros } from '../version/steps.ts';

/** Each option is the command's flag of the same name. */
export interface BumpOptions extends TargetOptions, OptionSettings {
  /** The default is a single `release` step. */
  steps?: readonly Step[];
  /** The release date as `YYYY-MM-DD`. The default is today's local date. */
  date?: string;
  /** A file whose text joins the release's entries, as a fragment's would. `-` is standard input. */
  notes?: string;
  /** Folds the sections of a final release's pre-releases into its own. */
  mergePrereleases?: boolean;
  commit?: boolean;
  /** Implies `commit`. */
  tag?: boolean;
  /** Implies `commit`. */
  push?: boolean;
  /** Commits on a new branch of this name, with `{version}` for the version. Implies `commit`. */
  branch?: string;
  /** The remote to push to. The default is where `git push` would. */
  remote?: string;
  /** With `branch`, makes the branch anew if it holds just an earlier proposal. */
  force?: boolean;
  /** `false` makes a run that has nothing to release succeed, with a plan that is not `released`. */
  empty?: boolean;
  /** `false` skips the hooks of `.bump.json`. */
  hooks?: boolean;
  /** `false` skips git's hooks. */
  verify?: boolean;
  /** A shell command to run between the edit and the commit, with `BUMP_VERSION` set. */
  exec?: string;
  /** Makes a plan that `applyPlan` does nothing with. */
  dryRun?: boolean;
  /** Turns each warning into a refusal. */
  strict?: boolean;
  /** Answers each question with yes. */
  yes?: boolean;
}

const TEXT = { wanted: 'text', fits: (value: unknown) => typeof value === 'string' };
const SWITCH = { wanted: 'true or false', fits: (value: unknown) => typeof value === 'boolean' };
const TEXTS = { wanted: 'a list of texts', fits: (value: unknown) => Array.isArray(value) && value.every(TEXT.fits) };
const STEPS = { wanted: 'a list of steps', fits: Array.isArray };

const each = <T>(names: string, type: T): [string, T][] => names.split(' ').map((name) => [name, type]);
const TYPES = new Map<string, { wanted: string; fits(value: unknown): boolean }>([
  ...each('cwd file as from date dateFormat tagName message exec remote branch notes', TEXT),
  ...each('everywhere workspaces all unreleased requireNotes fromCommits mergePrereleases', SWITCH),
  ...each('commit tag push sign dryRun strict yes json quiet verbose force empty hooks verify', SWITCH),
  ...each('targets exclude package', TEXTS),
  ['steps', STEPS],
]);

function unknownOption(name: string): Notice {
  const names = [...TYPES.keys()];
  const meant =
    likelyMeant(name, names) ?? names.find((known) => known.toLowerCase() === name.replace(/\W|_/g, '').toLowerCase());
  const message = `there is no option ${quote(name)}, so it has no effect.${meant ? ` Did you mean ${meant}?` : ''}`;
  return { level: 'warning', message };
}

function faultIn(options: BumpOptions): string | undefined {
  const { sign, message, remote, as, all, workspaces, package: names = [] } = options;
  if (!options.commit && (sign || message !== undefined))
    return `${sign ? '--sign' : '--message'} has no commit to apply to. Add --commit or --tag.`;
  if (options.branch !== undefined && options.tag)
    return '--branch makes no tag, as the merge may give another commit. Run `bump --tag` after the merge.';
  if (options.force && options.branch === undefined)
    return '--force only makes a release branch anew. Add --branch NAME.';
  if (remote !== undefined && !options.push) return '--remote has no push to apply to. Add --push.';
  if (as !== undefined && !/^(changelog|fennel|text)$/.test(as))
    return `--as takes changelog, fennel, text, not ${quote(as)}.`;
  if ([all, workspaces, names.length > 0].filter(Boolean).length > 1)
    return '--all, --package and --workspaces each choose the packages. Give one of them.';
  return faultInTemplates(options);
}

/** Checks the options once, at the edge, and leaves out those that are absent or unknown. */
export function settleOptions(given: BumpOptions): { options: BumpOptions; notices: Notice[] } {
  if (typeof given !== 'object' || given === null || Array.isArray(given))
    throw new BumpError('usage', "the options must be an object, such as { steps: [{ type: 'minor' }] }.");
  const present = Object.entries(given).filter(([, value]) => value !== undefined && value !== null);
  for (const [name, value] of present) {
    const type = TYPES.get(name);
    if (type && !type.fits(value))
      throw new BumpError('usage', `the option ${name} must be ${type.wanted}, not ${quote(value)}.`);
  }
  const notices = present.flatMap(([name]) => (TYPES.has(name) ? [] : unknownOption(name)));
  const options: BumpOptions = Object.fromEntries(present.filter(([name]) => TYPES.has(name)));
  checkSteps(options.steps ?? []);
  options.commit ||= options.tag === true || options.push === true || options.branch !== undefined;
  const fault = faultIn(options);
  if (fault) throw new BumpError('usage', fault);
  parseDay(options.date);
  if (options.dateFormat !== undefined) parseDateFormat(options.dateFormat);
  return { options, notices };
}

/** A package's own settings win over its project's, and the options over both. */
export function optionsFor(own: Package, { settings }: Project, options: BumpOptions): BumpOptions {
  const { hooks: _, ...saved } = { ...settings, ...own.settings };
  return { ...saved, ...options };
}

/** The saved defaults that hold for a whole run. One that has nothing to apply to is no fault. */
export function withDefaults(options: BumpOptions, { settings, repository, groups }: Project): BumpOptions {
  const hasScheme = groups.every(({ scheme }) => scheme !== undefined);
  const steps = hasScheme ? options.steps?.map(withoutZeros) : options.steps;
  const fromCommits = options.fromCommits ?? (repository !== undefined && settings.fromCommits);
  return { ...options, steps, fromCommits, sign: options.sign ?? settings.sign };
}

/** Refuses a run that has warnings, for `--strict`. */
export function refuseWarnings(notices: readonly Notice[]): void {
  const warnings = notices.filter(({ level }) => level === 'warning').map(({ message }) => `\n  ${message}`);
  if (warnings.length > 0)
    throw new BumpError('strict', `--strict stops at a warning. Fix it, or leave the option out:${warnings.join('')}`);
}
