import { existsSync } from 'node:fs';
import { BumpError } from '../error.ts';
import { partition } from '../lists.ts';
import type { Step } from '../version/steps.ts';
import type { Options } from './parser.ts';
import { splitArguments, TEXT } from './split.ts';
import { COMMANDS, type Command, type CommandName, FLAGS } from './vocabulary.ts';

/** What the user asked for. */
export interface Invocation {
  command: CommandName | undefined;
  /** The command's arguments, or the targets. */
  words: string[];
  steps: Step[];
  /** The words of the labels that were given as `--WORD`. */
  labels: string[];
  options: Options;
}

// These were names of files before they were commands.
const YIELDING = ['undo'];

const isCommand = (word: string | undefined): word is CommandName =>
  word !== undefined && Object.hasOwn(COMMANDS, word) && !(YIELDING.includes(word) && existsSync(word));

/** Refuses options that have no meaning for `what`, since ignoring one could hide a mistake. */
export function allowOnly(options: Options, allowed: readonly string[], what: string, hint = 'Leave it out.'): void {
  const flags = Object.keys(options).map((name) => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`));
  const stray = flags.find((flag) => flag !== 'quiet' && flag !== 'verbose' && !allowed.includes(flag));
  if (stray)
    throw new BumpError(
      'usage',
      `--${FLAGS.has(`no-${stray}`) ? 'no-' : ''}${stray} does not apply to ${what}. ${hint}`,
    );
}

function checkCommand(name: CommandName, { words, steps, options }: Invocation): void {
  const { takes, options: allowed }: Command = COMMANDS[name];
  const least = takes.split('<').length - 1;
  const most = takes.includes('..') ? Number.POSITIVE_INFINITY : takes.split(/[<[]/).length - 1;
  const hint =
    steps.length > 0
      ? 'It takes no steps or labels; put -- before text that starts with a hyphen.'
      : 'Quote text that has spaces.';
  if (steps.length > 0 || words.length < least || words.length > most) {
    throw new BumpError(
      'usage',
      `usage: ${`bump ${name} ${takes}`.trim()}${words.length < least && steps.length === 0 ? '' : `. ${hint}`}`,
    );
  }
  allowOnly(options, allowed, `bump ${name}`);
}

/** Loading yargs takes longer than many a release, and `bump minor --tag --dry-run` has nothing for it to parse. */
function onlySwitches(args: readonly string[]): { options: Options; words: string[]; quoted: string[] } | undefined {
  const [flags, words] = partition(args, (arg) => arg.startsWith('-'));
  const names = flags.map((flag) => flag.slice(2));
  if (!names.every((name) => FLAGS.has(name) && !FLAGS.get(name)?.value && !name.startsWith('no-'))) return undefined;
  const keys = names.map((name) => name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase()));
  return { options: Object.fromEntries(keys.map((key) => [key, true])), words, quoted: [] };
}

export async function readInvocation(args: readonly string[]): Promise<Invocation> {
  const { steps, labels, rest } = splitArguments(args);
  const parsed = onlySwitches(rest) ?? (await import('./parser.ts')).parseArguments(rest);
  const [{ options }, unquoted] = [parsed, parsed.words.length];
  const words = [...parsed.words, ...parsed.quoted].map((word) => word.replace(TEXT, ''));
  if (words[0] === 'help' && unquoted > 0 && !existsSync('help')) {
    options.help = true;
    words.shift();
  }
  const [first] = words;
  const command = unquoted > 0 && isCommand(first) ? first : undefined;
  const invocation = { command, words: command ? words.slice(1) : words, steps, labels, options };
  if (options.help || options.version) return invocation;

  const misplaced = command ? undefined : words.slice(0, unquoted).find(isCommand);
  if (misplaced)
    throw new BumpError(
      'usage',
      `the command ${misplaced} must come first. For a file of that name, write ./${misplaced}.`,
    );
  if (command) checkCommand(command, invocation);
  else if (options.list) throw new BumpError('usage', '--list goes with a command: bump current --list.');
  else if (options.since !== undefined)
    throw new BumpError('usage', '--since goes with a command: bump check --since REF.');
  return invocation;
}
