import type { Step } from '../version/steps.ts';

/** Every word that the command line knows. Parsing, help and completion all come from these tables. */

export interface Flag {
  short?: string;
  /** What its value is called, if it takes one. */
  value?: string;
  /** Whether it may be given more than once. */
  repeats?: boolean;
  help: string;
}

export const STEPS = {
  major: { short: 'M', help: '1.2.3-dev -> 2.0.0-dev' },
  minor: { short: 'm', help: '1.2.3-dev -> 1.3.0-dev' },
  patch: { short: 'p', help: '1.2.3-dev -> 1.2.4-dev' },
  release: { help: '1.2.3-dev -> 1.2.3 (the default)' },
  label: { value: 'LABEL', help: '1.2.3 -> 1.2.4-LABEL; also --LABEL, as in --dev' },
  prerelease: { short: 'P', value: 'LABEL', help: '1.2.3 -> 1.2.4-LABEL.1 -> 1.2.4-LABEL.2' },
  build: { value: 'META', help: '1.2.3 -> 1.2.3+META' },
  set: { value: 'VERSION', help: 'Exactly this version' },
  auto: { help: 'What the pending entries or commits call for' },
} satisfies Record<Step['type'], Flag>;

/** The options, by the task that they are for. */
export const TASKS = {
  Changelog: {
    file: { value: 'PATH', help: 'The changelog, if not the one found' },
    date: { value: 'YYYY-MM-DD', help: 'The release date (default: today)' },
    'date-format': { value: 'FORMAT', help: 'Its spelling, as in DD/MM/YYYY' },
    unreleased: { help: 'Keep or open a pending heading (or --no-)' },
    'require-notes': { help: 'Refuse a release with no entries' },
    'from-commits': { help: 'Draft entries from the commits (or --no-)' },
    notes: { value: 'FILE', help: 'Add this text to the notes (- reads stdin)' },
    'merge-prereleases': { help: "Fold the pre-releases' sections into it" },
  },
  Git: {
    commit: { help: 'Commit the files that changed' },
    tag: { help: 'Commit, and tag with the release notes' },
    push: { help: 'Commit, and push the branch and any tag' },
    branch: { value: 'NAME', help: 'Commit on a new branch, with {version}' },
    force: { help: 'Make that branch anew' },
    remote: { value: 'NAME', help: 'The remote to push to' },
    sign: { help: 'Sign the commit and the tag (or --no-)' },
    message: { value: 'TEXT', help: 'The commit message, with {version}' },
    'tag-name': { value: 'NAME', help: "The tag's name, with {version}" },
    exec: { value: 'COMMAND', help: 'Run this between the edit and the commit' },
    'no-hooks': { help: 'Skip the hooks of .bump.json' },
    'no-verify': { help: "Skip git's hooks" },
    'no-empty': { help: 'Succeed where there is nothing to release' },
  },
  Monorepo: {
    package: { value: 'NAME', repeats: true, help: 'This package, from its own version' },
    all: { help: 'Each package that has changed' },
    workspaces: { help: 'Every public package, to one version' },
  },
  Files: {
    exclude: { value: 'GLOB', repeats: true, help: 'Leave these files as they are' },
    list: { help: 'With current: each place, and why it is one' },
    since: { value: 'REF', help: 'With check: want an entry for changes since REF' },
    as: { value: 'KIND', help: 'Read named files as changelog, fennel or text' },
    from: { value: 'VERSION', help: 'The version meant, where a file has several' },
    everywhere: { help: "Also change a source file's other mentions" },
  },
  General: {
    'dry-run': { short: 'n', help: 'Print a diff and write nothing' },
    strict: { help: 'Refuse at any warning' },
    yes: { help: 'Answer each question with yes' },
    json: { help: 'Print the result or the error as JSON' },
    quiet: { short: 'q', help: 'Print only the result, warnings and errors' },
    verbose: { help: 'Show each git command' },
    help: { short: 'h', help: 'Show this help' },
    version: { short: 'v', help: "Show bump's own version" },
  },
} satisfies Record<string, Record<string, Flag>>;

export const OPTIONS = { ...TASKS.Changelog, ...TASKS.Git, ...TASKS.Monorepo, ...TASKS.Files, ...TASKS.General };

export type OptionName = keyof typeof OPTIONS;

export const FILE_KINDS = ['changelog', 'fennel', 'text'] as const;

/** Never labels, so that one can become an option without taking a label from anyone's script. */
export const RESERVED = `amend changelog color config cwd diff format include interactive level
  message-file output prefix publish scheme template workspace`.split(/\s+/);

/** Labels that are options in other tools, and what their users likely want. */
export const FAMILIAR = new Map(
  Object.entries({
    'dry draft preview noop simulate': 'Did you mean --dry-run?',
    signoff: 'For a trailer, put it in --message.',
    'check verify validate lint': 'Did you mean `bump check`, or --dry-run?',
    'preid pre-id premajor preminor prepatch': 'Did you mean --prerelease LABEL, as in -m -P rc?',
    'write execute apply save allow-dirty': 'bump writes unless told --dry-run.',
    'recursive ws': 'Did you mean --workspaces?',
    'git-tag git-tag-version annotate': 'Did you mean --tag?',
    'new-version release-as to': 'Did you mean --set VERSION?',
    undo: 'Did you mean `bump undo`?',
    init: 'Did you mean `bump init`?',
    status: 'Did you mean `bump current --list`, or `bump check`?',
    debug: 'Did you mean --verbose?',
    silent: 'Did you mean --quiet?',
    'sign-git-tag gpg-sign sign-tags': 'Did you mean --sign?',
    'show print current get': 'Did you mean `bump current`?',
  }).flatMap(([words, hint]) => words.split(' ').map((word) => [word, hint])),
);

export interface Command {
  /** Its arguments: `<required>`, `[optional]` and `[any number..]`. */
  takes: string;
  options: OptionName[];
  help: string;
  /** What its own help adds. */
  more?: string;
}

const READS_TARGETS: OptionName[] = ['json', 'file', 'as', 'from', 'exclude', 'package', 'all', 'workspaces'];
const WRITES: OptionName[] = ['file', 'package', 'dry-run', 'strict', 'yes'];

export const COMMANDS = {
  current: { takes: '[target..]', options: [...READS_TARGETS, 'list'], help: 'Print the current version' },
  check: {
    takes: '[target..]',
    options: [...READS_TARGETS, 'strict', 'tag', 'since'],
    help: 'Report faults in versions and changelogs',
    more: "With --tag, HEAD also has to have the tag of the files' version.",
  },
  compare: { takes: '<a> <b>', options: ['json'], help: 'Print -1, 0 or 1' },
  notes: {
    takes: '[version]',
    options: ['json', 'file', 'package', 'from-commits'],
    help: "Print a release's notes, or 'unreleased'",
  },
  add: {
    takes: '[category] <text>',
    options: WRITES,
    help: 'Add a pending entry',
    more: `The categories are added, changed, deprecated, removed, fixed and security,
or any that the file has. A file of plain lists needs none.`,
  },
  yank: { takes: '<version>', options: WRITES, help: 'Mark a release [YANKED]' },
  init: {
    takes: '',
    options: [...WRITES, 'from-commits'],
    help: 'Start a CHANGELOG.md',
    more: 'With --from-commits, it gets a section for each past release.',
  },
  undo: { takes: '', options: ['dry-run', 'json'], help: 'Take back the last run' },
  completion: { takes: '[shell]', options: [], help: 'Print a script for bash, zsh or fish' },
} satisfies Record<string, Command>;

export type CommandName = keyof typeof COMMANDS;

export const FLAGS = new Map<string, Flag>([...Object.entries(STEPS), ...Object.entries(OPTIONS)]);

/** The options that `.bump.json` or a habit may have turned on. */
export const NEGATIONS = ['no-unreleased', 'no-from-commits', 'no-sign'];

const bare = (word: string): string => word.toLowerCase().replaceAll('-', '');

// `noPush` and `NO-TAG`, but not `notag`.
const NEGATED = /^(?:no(?=[A-Z])|[Nn][Oo]-)(.*)/;

/** The option that a label such as `noPush` would turn off, if there is one. */
export const optionNegatedBy = (label: string): string | undefined => optionSpelledAs(NEGATED.exec(label)?.[1] ?? '');

/** The option that a label such as `dryRun` or `DRY-RUN` is another spelling of, if it is. */
export const optionSpelledAs = (label: string): string | undefined =>
  [...FLAGS.keys(), ...NEGATIONS].find((name) => bare(name) === bare(label));
