import yargs, { type Argv } from 'yargs';
import { parseDateFormat, parseDay } from '../changelog/style/date-format.ts';
import { BumpError, quote } from '../error.ts';
import type { BumpOptions } from '../plan/options.ts';
import { decompose, withoutV } from '../version/parts.ts';
import { COMMANDS, type Command, FILE_KINDS, type Flag, OPTIONS, STEPS, TASKS } from './vocabulary.ts';

export interface Options extends Omit<BumpOptions, 'targets' | 'steps' | 'cwd'> {
  list?: boolean;
  since?: string;
  verbose?: boolean;
  json?: boolean;
  quiet?: boolean;
  help?: boolean;
  version?: boolean;
}

const CHECKS: Record<string, (value: string) => unknown> = {
  date: parseDay,
  dateFormat: parseDateFormat,
  from: (value) => decompose(withoutV(value)),
  as(value) {
    if (!FILE_KINDS.some((kind) => kind === value))
      throw new Error(`--as takes ${FILE_KINDS.join(', ')}, not ${quote(value)}.`);
  },
};

function createParser(args: readonly string[]): Argv {
  return yargs(args).scriptName('bump').locale('en').help(false).version(false).exitProcess(false);
}

const AS_TYPED = {
  'nargs-eats-options': true,
  'strip-dashed': true,
  'populate--': true,
  'parse-positional-numbers': false,
};

/** Parses all but the steps: the options, the words, and the words after a `--`. */
export function parseArguments(args: readonly string[]): { options: Options; words: string[]; quoted: string[] } {
  const declared = Object.entries<Flag>(OPTIONS).map(([name, { value }]) => [
    name.replace(/^no-/, ''),
    value ? { type: 'string', nargs: 1 } : { type: 'boolean', nargs: 0 },
  ]);
  try {
    const parser = createParser(args).parserConfiguration(AS_TYPED).options(Object.fromEntries(declared));
    const { _: words, '--': quoted = [], $0, ...options } = parser.fail(false).parseSync();
    // Of an option that does not repeat, the last counts.
    const settled = Object.entries(options).map(([name, value]) => {
      const values = [value].flat();
      CHECKS[name]?.(String(values.at(-1)));
      return [name, (OPTIONS as Record<string, Flag>)[name]?.repeats ? values : values.at(-1)];
    });
    return { options: Object.fromEntries(settled), words: words as string[], quoted: quoted as string[] };
  } catch (error) {
    throw new BumpError('usage', (error as Error).message);
  }
}

const USAGE = `Usage: bump VERSION [steps]       Print the bumped version (- reads stdin)
       bump FILE... [steps]       Bump these files together
       bump [DIR] STEPS           Bump the project in a folder
       bump                       Pick the next version from a list
       bump COMMAND`;

const EPILOGUE = `Steps apply left to right, and any other --word is a label.
Exit status: 0 done, 1 refused or failed, 2 wrong usage.`;

const EXAMPLES: [string, string][] = [
  ['bump minor --tag', 'Release the next minor version'],
  ['bump 1.2.3-dev --minor', 'Print 1.3.0-dev'],
  ['bump lamp.fnl CHANGELOG.md', 'Release both, or touch neither'],
  ['bump -m -P rc -n', 'Preview the next minor candidate'],
  ['bump --auto --tag --push', 'Release what the entries call for'],
];

function declareFlags(parser: Argv, group: string, flags: [string, Flag][]): void {
  for (const [name, { short, value, help }] of flags) {
    parser.option(value ? `${name} ${value}` : name, { alias: short, group, describe: help });
  }
}

/** The help for one command, or for all of bump. */
export async function helpText(name: keyof typeof COMMANDS | undefined): Promise<string> {
  const parser = createParser([]).wrap(80);
  const options = Object.entries<Flag>(OPTIONS);
  if (name) {
    const command: Command = COMMANDS[name];
    declareFlags(
      parser,
      'Options:',
      options.filter(([option]) => [...command.options, 'quiet', 'verbose', 'help'].includes(option)),
    );
    return parser
      .usage(`Usage: bump ${name} ${command.takes}\n\n${command.help}.${command.more ? `\n${command.more}` : ''}`)
      .getHelp();
  }
  for (const [word, { takes, help }] of Object.entries(COMMANDS)) parser.command(`${word} ${takes}`.trim(), help);
  declareFlags(parser, 'Steps:', Object.entries(STEPS));
  for (const [task, flags] of Object.entries(TASKS)) declareFlags(parser, `${task}:`, Object.entries(flags));
  return `${USAGE}\n\n${(await parser.usage('').example(EXAMPLES).epilogue(EPILOGUE).getHelp()).trim()}`;
}
