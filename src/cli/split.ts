import { BumpError, quote } from '../error.ts';
import { likelyMeant } from '../text/typos.ts';
import { isVersion } from '../version/parts.ts';
import { applySteps, type Step, withoutZeros } from '../version/steps.ts';
import { FLAGS, type Flag, NEGATIONS, RESERVED, STEPS } from './vocabulary.ts';

/** A command line with its steps taken out, since yargs would lose their order and knows no free labels. */
export interface Split {
  steps: Step[];
  /** The words of the labels that were given as `--WORD`. */
  labels: string[];
  /** All else, for yargs. */
  rest: string[];
}

const usage = (message: string): BumpError => new BumpError('usage', message);

/** A step with a value, which is tried at once so that a bad one is a usage error. */
function stepWith(type: 'label' | 'prerelease' | 'build' | 'set', value: string, mayHaveZeros = true): Step {
  const step = { type, value };
  try {
    // Only the project can say whether `2031.03.02` is a version of its scheme.
    applySteps('0.0.0', [mayHaveZeros ? withoutZeros(step) : step]);
  } catch (error) {
    if (type === 'set' || (error as BumpError).code === 'limit') throw usage((error as Error).message);
    const rule = `letters, digits, hyphens and dots${type === 'build' ? '' : ', with no leading zero in a number'}`;
    throw usage(`${quote(value)} cannot be ${type === 'build' ? 'build metadata' : 'a label'}. SemVer allows ${rule}.`);
  }
  return step;
}

/** Refuses a calendar version with leading zeros, where no scheme has been found for it. */
export function refuseZeros(steps: readonly Step[]): void {
  for (const step of steps) if (step.type === 'set') stepWith('set', step.value, false);
}

/** Any word that is no option is a label, unless it is likely a mistake. */
function freeLabel(word: string): Step {
  const asLabel = isVersion(`0.0.0-${word}`) ? ` For a label, write --label ${word}.` : '';
  if (RESERVED.includes(word)) throw usage(`--${word} is reserved for a later version of bump.${asLabel}`);
  if (word.startsWith('no-') || /^-|=/.test(word))
    throw usage(`there is no option ${quote(`--${word}`)}. See bump --help.`);
  const meant = likelyMeant(
    word,
    [...FLAGS.keys(), ...NEGATIONS, ...RESERVED].filter((name) => !name.startsWith('no-') || word.startsWith('no')),
  );
  if (meant === undefined) return stepWith('label', word);
  throw usage(
    `there is no option --${word}. ${RESERVED.includes(meant) ? `It is close to the reserved --${meant}.` : `Did you mean --${meant}?`}${asLabel}`,
  );
}

/** Marks an argument such as "--json no longer fails" as text, which yargs would take for an option. */
export const TEXT = '\0';

/** `-mP` → `--minor`, `--prerelease`, as steps may be among the letters. What follows one that takes a value is that. */
function expandShort(cluster: string): string[] {
  const [name, flag] = [...FLAGS].find(([, { short }]) => short === cluster[0]) ?? [];
  if (!flag) throw usage(`there is no option ${quote(`-${cluster[0]}`)}. A label takes two hyphens, as in --dev.`);
  const rest = cluster.slice(1);
  if (rest === '') return [`--${name}`];
  return flag.value ? [`--${name}=${rest.replace(/^=/, '')}`] : [`--${name}`, ...expandShort(rest)];
}

// `--tag` and `-m`, which are never another option's value.
const LOOKS_LIKE_AN_OPTION = /^--?[a-z][\w-]*$/i;

/** Takes a known option or step off the queue, with its value. What is an option's value is no step. */
function takeFlag(
  arg: string,
  name: string,
  attached: string | undefined,
  flag: Flag,
  queue: string[],
  split: Split,
): void {
  const takesNext = flag.value && attached === undefined && !LOOKS_LIKE_AN_OPTION.test(queue[0] ?? '');
  const next = takesNext ? queue.splice(0, 1) : [];
  const value = attached ?? next[0];
  if (flag.value && value === undefined) throw usage(`--${name} needs a value: --${name} ${flag.value}.`);
  if (!flag.value && value !== undefined) throw usage(`--${name} takes no value.`);
  if (!(name in STEPS)) split.rest.push(arg, ...next);
  else split.steps.push(value === undefined ? ({ type: name } as Step) : stepWith(name as 'label', value));
}

function takeArgument(arg: string, queue: string[], split: Split): void {
  const [, name = '', attached] = /^--([^=\s]+)(?:=(.*))?$/s.exec(arg) ?? [];
  const flag = FLAGS.get(name);
  if (flag) takeFlag(arg, name, attached, flag, queue, split);
  else if (!/^-./.test(arg) || /\s/.test(arg)) split.rest.push(arg.startsWith('-') ? TEXT + arg : arg);
  else if (!arg.startsWith('--')) queue.unshift(...expandShort(arg.slice(1)));
  else if (NEGATIONS.includes(arg.slice(2))) split.rest.push(arg);
  else {
    split.steps.push(freeLabel(arg.slice(2)));
    split.labels.push(arg.slice(2));
  }
}

export function splitArguments(args: readonly string[]): Split {
  const split: Split = { steps: [], labels: [], rest: [] };
  const queue = [...args];
  while (queue.length > 0 && queue[0] !== '--') takeArgument(queue.shift() ?? '', queue, split);
  split.rest.push(...queue);
  return split;
}
