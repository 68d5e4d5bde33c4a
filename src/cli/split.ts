import { BumpError, quote } from '../error.ts';
import { likelyMeant } from '../text/typos.ts';
import { isVersion } from '../version/parts.ts';
import { applySteps, type Step } from '../version/steps.ts';
import { FLAGS, RESERVED, STEPS } from './vocabulary.ts';

/** A command line with its steps taken out, since yargs would lose their order and knows no free labels. */
export interface Split {
  steps: Step[];
  /** The words of the labels that were given as `--WORD`. */
  labels: string[];
  words: string[];
  /** How many of the words came before any `--`, and so may be commands. */
  unquoted: number;
  /** The other flags, by their long names and with each value as an argument of its own. */
  options: string[];
}

const usage = (message: string): BumpError => new BumpError('usage', message);

/** A step with a value, which is tried at once so that a bad one is a usage error. */
function stepWith(type: 'label' | 'prerelease' | 'build' | 'set', value: string): Step {
  const step = { type, value };
  try {
    applySteps('0.0.0', [step]);
  } catch (error) {
    if (type === 'set' || (error as BumpError).code === 'limit') throw usage((error as Error).message);
    const rule = `letters, digits, hyphens and dots${type === 'build' ? '' : ', with no leading zero in a number'}`;
    throw usage(`${quote(value)} cannot be ${type === 'build' ? 'build metadata' : 'a label'}. SemVer allows ${rule}.`);
  }
  return step;
}

/** Any word that is no option is a label, unless it is likely a mistake. */
function freeLabel(word: string): Step {
  const asLabel = isVersion(`0.0.0-${word}`) ? ` For a label, write --label ${word}.` : '';
  if (RESERVED.includes(word)) throw usage(`--${word} is reserved for a later version of bump.${asLabel}`);
  if (word.startsWith('no-') || /^-|=/.test(word))
    throw usage(`there is no option ${quote(`--${word}`)}. See bump --help.`);
  const meant = likelyMeant(word, [...FLAGS.keys(), 'no-unreleased', ...RESERVED]);
  if (meant === undefined) return stepWith('label', word);
  throw usage(
    `there is no option --${word}. ${RESERVED.includes(meant) ? `It is close to the reserved --${meant}.` : `Did you mean --${meant}?`}${asLabel}`,
  );
}

/** `-mP` → `--minor`, `--prerelease`. What follows a letter that takes a value is that value. */
function expandShort(cluster: string): string[] {
  const [name, flag] = [...FLAGS].find(([, { short }]) => short === cluster[0]) ?? [];
  if (!flag) throw usage(`there is no option ${quote(`-${cluster[0]}`)}. A label takes two hyphens, as in --dev.`);
  const rest = cluster.slice(1);
  if (rest === '') return [`--${name}`];
  return flag.value ? [`--${name}=${rest.replace(/^=/, '')}`] : [`--${name}`, ...expandShort(rest)];
}

export function splitArguments(args: readonly string[]): Split {
  const split: Split = { steps: [], labels: [], words: [], unquoted: 0, options: [] };
  const queue = [...args];
  for (let arg = queue.shift(); arg !== undefined && arg !== '--'; arg = queue.shift()) {
    const [, name = '', attached] = /^--([^=\s]+)(?:=(.*))?$/s.exec(arg) ?? [];
    const flag = FLAGS.get(name);
    // Text such as "--json no longer fails" is an argument.
    if (!flag && (!/^-./.test(arg) || /\s/.test(arg))) split.unquoted = split.words.push(arg);
    else if (!arg.startsWith('--')) queue.unshift(...expandShort(arg.slice(1)));
    else if (arg === '--no-unreleased') split.options.push(arg);
    else if (!flag) {
      split.steps.push(freeLabel(arg.slice(2)));
      split.labels.push(arg.slice(2));
    } else {
      const value =
        flag.value && attached === undefined && !/^--?[a-z][\w-]*$/i.test(queue[0] ?? '') ? queue.shift() : attached;
      if (flag.value && value === undefined) throw usage(`--${name} needs a value: --${name} ${flag.value}.`);
      if (!flag.value && value !== undefined) throw usage(`--${name} takes no value.`);
      if (!(name in STEPS)) split.options.push(`--${name}`, ...(value === undefined ? [] : [value]));
      else split.steps.push(value === undefined ? ({ type: name } as Step) : stepWith(name as 'label', value));
    }
  }
  split.words.push(...queue);
  return split;
}
