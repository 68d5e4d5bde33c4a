import type { TargetOptions } from '../discover/request.ts';
import { BumpError, quote } from '../error.ts';
import { settleOptions } from '../plan/options.ts';
import { type ChangelogChoice, readNotes } from './changelog.ts';
import { readCurrent } from './current.ts';

/** The library's questions about a project. They change nothing. */

/** The version that `bump current` prints. */
export async function currentVersion(options: TargetOptions = {}): Promise<string> {
  return (await readCurrent(settleOptions(options).options)).version;
}

export interface ReleaseNotesOptions extends ChangelogChoice {
  /** A version, or `unreleased`. The default is the newest release. */
  version?: string;
}

/** The notes that `bump notes` prints. */
export async function releaseNotes(given: ReleaseNotesOptions = {}): Promise<string> {
  const { options } = settleOptions(given);
  const version = given.version ?? undefined;
  if (version !== undefined && typeof version !== 'string')
    throw new BumpError('usage', `the option version must be text, not ${quote(version)}.`);
  return (await readNotes(options, version)).notes;
}
