import type { Entry } from '../changelog/entries/entry.ts';
import type { Changelog } from '../changelog/model/outline.ts';
import type { PendingHabit } from '../changelog/model/past.ts';
import type { Claim } from '../ecosystems/changesets/format.ts';
import type { Ecosystem, Member, Place, Reading } from '../ecosystems/ecosystem.ts';
import type { FragmentRules } from '../ecosystems/fragment-rules.ts';
import { BumpError, type Notice, type Position, quote } from '../error.ts';
import { listSome } from '../lists.ts';
import type { TextFile } from '../text/file.ts';
import { likelyMeant } from '../text/typos.ts';
import type { Mention } from '../version/scan.ts';
import type { Settings } from './config.ts';

/** What discovery finds: packages, with their manifests, changelogs and fragments. */

export interface ChangelogFile {
  /** What the last tags show of its pending heading. Nothing is learned for a file that is named. */
  habit?: PendingHabit;
  file: TextFile;
  log: Changelog;
  /** The version that it is at. */
  current: Mention | undefined;
  /** Whether discovery found it, so that the run can do without it. */
  isFound: boolean;
  /** Whether the release creates it. */
  isNew?: boolean;
}

/** A file that holds pending entries. */
export interface Fragment {
  file: TextFile;
  mode: number | undefined;
  entries: Entry[];
  /** Whether it is the file of `--notes`, which a release leaves where it is. */
  isKept?: boolean;
  /** For a changeset: its text without the claims of these packages. */
  without?(names: ReadonlySet<string>): string;
  /** For a changeset: each package that it names, with its line. It is the fragment of all that have a level. */
  claims?: Claim[];
}

/** A file that an ecosystem has read. */
export interface Manifest {
  file: TextFile;
  ecosystem: Ecosystem;
  reading: Reading;
  /** Its declarations, in itself or where it points. */
  declarations: Place[];
  /** Where others name it: lock entries and siblings' ranges. */
  references: Place[];
  isFound: boolean;
}

export interface Package {
  /** As its manifest has it, or else its folder's name. */
  name: string;
  /** What a line or a tag may call it. The name of the clone's folder is not among them. */
  names: string[];
  folder: string;
  /** Whether its files were found, and not named or listed. Only then does history add to them. */
  isFound: boolean;
  isPrivate: boolean;
  /** Whether a workspace has it, and how that one's configuration ties it to the root. */
  member?: { inStep: Member['inStep'] };
  manifests: Manifest[];
  places: Place[];
  changelogs: ChangelogFile[];
  /** Those that were found, and that a release leaves as they are, as they were given up or cannot take a heading. */
  leftChangelogs?: ChangelogFile[];
  /** The changelogs that cannot be edited. A `fault` stops the run, unless the file was given up. */
  unread: { file: TextFile; fault?: BumpError }[];
  /** The folder of its fragments, if it has them turned on. */
  fragmentsFolder: string | undefined;
  /** What another tool's settings say of that folder. */
  fragmentRules?: FragmentRules | undefined;
  /** Those that it has, or why they cannot be read. */
  fragments: Fragment[] | BumpError;
  /** What to add where a release has no entries. */
  hint: string;
  /** What to say at each release, of fragments that it passes over. */
  fragmentRemarks: Notice[];
  settings: Settings;
  /** The version that its declarations agree on. With `--set`, it may not be SemVer. */
  version?: string | undefined;
}

/** Packages that are released together, before history has had its say. */
export interface Selection {
  /** The first names them. */
  packages: [Package, ...Package[]];
  /** Whether it is a member that was chosen by its name, or by `--all`. */
  isMember: boolean;
}

/** What discovery and the decided project have in common. */
export interface Surroundings {
  /** The folder that paths are shown from. */
  cwd: string;
  /** The real folder of the first target. */
  folder: string;
  settings: Settings;
  /** The members of its workspaces, whether or not they are in a group. */
  members: Package[];
  /** Places in files that were not named, which stay as they are. */
  unnamed: ReadonlySet<Place>;
  /** The repositories that it may write in, and the files that the command line names. */
  bounds: { roots: string[]; named: ReadonlySet<string> };
  notices: Notice[];
}

export interface Discovery extends Surroundings {
  /** One for each folder that was asked for, and one for the files that were named. */
  roots: Selection['packages'];
  /** Why other members cannot be read. */
  failures: { error: BumpError; inStep: Member['inStep'] }[];
  /** The version that `--from` names. */
  from: string[];
  /** Under a root with no version and no changelog: those in subfolders, as the tags may follow a manifest there. */
  inner: ChangelogFile[];
}

export const placesOf = ({ packages }: Pick<Selection, 'packages'>): Place[] =>
  packages.flatMap(({ places }) => places);

export const referencesOf = (packages: readonly Package[]): Place[] =>
  packages.flatMap(({ manifests }) => manifests.flatMap(({ references }) => references));

export const declarationsOf = (packages: readonly Package[]): Place[] =>
  packages.flatMap(({ places }) => places.filter(({ role }) => role === 'declaration'));

export const changelogsOf = ({ packages }: { packages: readonly Package[] }): ChangelogFile[] => [
  ...new Map(packages.flatMap(({ changelogs }) => changelogs.map((it) => [it.file, it]))).values(),
];

export function unknownPackage(name: string, names: readonly string[], position?: Position): BumpError {
  const meant = likelyMeant(name, names.toSorted());
  const hint = meant ? `Did you mean ${meant}?` : `The packages are ${listSome(names.toSorted(), 20)}.`;
  return new BumpError('not-found', `there is no package ${quote(name)}. ${hint}`, position);
}
