import { BumpError } from '../error.ts';
import { faultInTemplates, type Settings } from '../project/settings.ts';
import type { Step } from '../version/steps.ts';

/** How to read a file, whatever its name says. */
export type FileKind = 'changelog' | 'fennel' | 'text';

/** Says which files are meant. */
export interface TargetOptions {
  /** Files and project folders. The default is the project in `cwd`. */
  targets?: readonly string[];
  /** The folder that paths are relative to. The default is the process's own. */
  cwd?: string;
  /** A changelog of any name, which takes the place of the one that discovery would find. */
  file?: string;
  as?: FileKind;
  /** The version that is meant, where a file holds several. */
  from?: string;
}

/** Each option is the command's flag of the same name. */
export interface BumpOptions extends TargetOptions, Settings {
  /** The default is a single `release` step. */
  steps?: readonly Step[];
  /** The release date as `YYYY-MM-DD`. The default is today's local date. */
  date?: string;
  /** Also rewrites a source file's other mentions of its version. */
  everywhere?: boolean;
  commit?: boolean;
  /** Implies `commit`. */
  tag?: boolean;
  /** Implies `commit`. */
  push?: boolean;
  sign?: boolean;
  /** A shell command to run between the edit and the commit, with `BUMP_VERSION` set. */
  exec?: string;
}

/** The options, with the project's settings for those that they leave out. */
export function withSettings(options: BumpOptions, settings: Settings): BumpOptions {
  const fault = faultInTemplates(options);
  if (fault) throw new BumpError('usage', fault);
  return { ...settings, ...Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) };
}
