import type { TargetOptions } from '../discover/request.ts';
import { type ChangelogChoice, readNotes } from './changelog.ts';
import { readCurrent } from './current.ts';

/** The library's questions about a project. They change nothing. */

/** The version that `bump current` prints. */
export async function currentVersion(options: TargetOptions = {}): Promise<string> {
  return (await readCurrent(options)).version;
}

export interface ReleaseNotesOptions extends ChangelogChoice {
  /** A version, or `unreleased`. The default is the newest release. */
  version?: string;
}

/** The notes that `bump notes` prints. */
export async function releaseNotes({ version, ...choice }: ReleaseNotesOptions = {}): Promise<string> {
  return (await readNotes(choice, version)).notes;
}
