import type { Step } from '../version/steps.ts';

/** Every word that the command line knows. Parsing, help and completion all come from these tables. */

export interface Flag {
  short?: string;
  /** What its value is called, if it takes one. */
  value?: string;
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

export const OPTIONS = {
  'dry-run': { short: 'n', help: 'Print a diff and write nothing' },
  json: { help: 'Print the result or the error as JSON' },
  quiet: { short: 'q', help: 'Print only the result, warnings and errors' },
  as: { value: 'KIND', help: 'Read the files as changelog, fennel or text' },
  from: { value: 'VERSION', help: 'The version meant, where a file has several' },
  everywhere: { help: "Also change a source file's other mentions" },
  file: { value: 'PATH', help: 'The changelog, if not the one found by name' },
  date: { value: 'YYYY-MM-DD', help: 'The release date (default: today)' },
  'date-format': { value: 'FORMAT', help: 'Its spelling, as in DD/MM/YYYY' },
  unreleased: { help: 'Keep or open a pending heading; --no-unreleased drops it' },
  'require-notes': { help: 'Refuse a release with no entries' },
  commit: { help: 'Commit the files that changed' },
  tag: { help: 'Commit, and tag with the release notes' },
  push: { help: 'Commit, and push the branch and any tag' },
  sign: { help: 'Sign the commit and the tag' },
  message: { value: 'TEXT', help: 'The commit message, with {version}' },
  'tag-name': { value: 'NAME', help: "The tag's name, with {version}" },
  exec: { value: 'COMMAND', help: 'Run this between the edit and the commit' },
  help: { short: 'h', help: 'Show this help' },
  version: { short: 'v', help: "Show bump's own version" },
} satisfies Record<string, Flag>;

export type OptionName = keyof typeof OPTIONS;

export const FILE_KINDS = ['changelog', 'fennel', 'text'] as const;

/** Never labels, so that one can become an option without taking a label from anyone's script. */
export const RESERVED = `all amend branch changelog color config cwd diff exclude force format from-commits include
  interactive level list merge-prereleases message-file notes output package prefix publish remote scheme since strict
  template verbose workspace workspaces yes`.split(/\s+/);

export interface Command {
  /** Its arguments: `<required>`, `[optional]` and `[any number..]`. */
  takes: string;
  options: OptionName[];
  help: string;
}

const READS_TARGETS: OptionName[] = ['json', 'file', 'as', 'from'];
const WRITES: OptionName[] = ['file', 'dry-run'];

export const COMMANDS = {
  current: { takes: '[target..]', options: READS_TARGETS, help: 'Print the current version' },
  check: { takes: '[target..]', options: READS_TARGETS, help: 'Report faults in versions and changelogs' },
  compare: { takes: '<a> <b>', options: ['json'], help: 'Print -1, 0 or 1' },
  notes: { takes: '[version]', options: ['json', 'file'], help: "Print a release's notes, or 'unreleased'" },
  add: { takes: '<category> <text>', options: WRITES, help: 'Add an entry to the pending section' },
  yank: { takes: '<version>', options: WRITES, help: 'Mark a release [YANKED]' },
  init: { takes: '', options: WRITES, help: 'Start a CHANGELOG.md' },
  completion: { takes: '[shell]', options: [], help: 'Print a script for bash or zsh' },
} satisfies Record<string, Command>;

export type CommandName = keyof typeof COMMANDS;

export const FLAGS = new Map<string, Flag>([...Object.entries(STEPS), ...Object.entries(OPTIONS)]);
