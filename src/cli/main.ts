import { isTerminal } from '../disk/terminal.ts';
import { BumpError } from '../error.ts';
import { listenToGit } from '../git/trace.ts';
import { shellWord } from '../text/shell.ts';
import { bumpArgument, isVersionArgument } from './commands/version.ts';
import { type Invocation, readInvocation } from './invocation.ts';
import { printJson, printResult, STDERR, say, tell, write } from './output.ts';
import { dieOfSignal } from './signals.ts';
import type { CommandName } from './vocabulary.ts';

/** Runs a command. It may return an exit status. */
type Handler = (invocation: Invocation) => unknown;

const HANDLERS: Record<CommandName, () => Promise<Handler>> = {
  current: async () => (await import('./commands/current.ts')).current,
  check: async () => (await import('./commands/check.ts')).check,
  compare: async () => (await import('./commands/compare.ts')).compare,
  notes: async () => (await import('./commands/changelog.ts')).notes,
  add: async () => (await import('./commands/changelog.ts')).add,
  yank: async () => (await import('./commands/changelog.ts')).yank,
  init: async () => (await import('./commands/changelog.ts')).init,
  undo: async () => (await import('./commands/undo.ts')).undo,
  completion: async () => (await import('./commands/completion.ts')).completion,
};

async function dispatch(args: readonly string[], ownVersion: () => string): Promise<unknown> {
  const help = async (command?: CommandName) => (await import('./parser.ts')).helpText(command);
  if (args.length === 0) {
    if (isTerminal(0) && isTerminal(STDERR)) return (await import('./commands/pick.ts')).pick();
    write(STDERR, `${await help()}\n`);
    return 2;
  }
  const invocation = await readInvocation(args);
  const { command, words, options } = invocation;
  if (options.help) return printResult(await help(command));
  if (options.version) return printResult(ownVersion());
  // With `--list`, it asks for the lines that stay, which git's commands would bury.
  if (options.verbose && !options.list) listenToGit((git) => tell([`git ${git.map(shellWord).join(' ')}`]));
  if (command) return (await HANDLERS[command]())(invocation);
  if (words.some(isVersionArgument)) return bumpArgument(invocation);
  return (await import('./commands/bump.ts')).bumpFiles(invocation);
}

function fail(caught: unknown, json: boolean): number {
  const error =
    caught instanceof BumpError
      ? caught
      : new BumpError('internal', `unexpected failure: ${caught instanceof Error ? caught.message : caught}`);
  const { code, message, file, line } = error;
  say('error', message);
  if (json) printJson({ error: { code, message, file, line } });
  dieOfSignal();
  return code === 'usage' ? 2 : 1;
}

/** Runs a command line and returns its exit status. */
export async function main(args: readonly string[], ownVersion: () => string): Promise<number> {
  try {
    const status = await dispatch(args, ownVersion);
    return typeof status === 'number' ? status : 0;
  } catch (error) {
    // Read from the arguments, since the error may be that they could not be parsed.
    return fail(error, args.slice(0, args.includes('--') ? args.indexOf('--') : undefined).includes('--json'));
  }
}
