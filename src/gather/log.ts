import type { Commit } from '../commits/patch.ts';
import type { DeclarationLog, Evidence, TrackedFile } from '../decide/evidence.ts';
import type { Question } from '../decide/history.ts';
import { headingLine, lastReleaseCommit, lastShipped, movesAcrossRenames, shippedTag } from '../decide/last-release.ts';
import { leadingDeclaration } from '../decide/lead.ts';
import { movesOf, textBefore } from '../decide/moves.ts';
import { nextVersions, RECENT, type TaggedSelection, type Timeline } from '../decide/timeline.ts';
import { changelogsOf } from '../discover/package.ts';
import type { Place } from '../ecosystems/ecosystem.ts';
import { asRefusal, BumpError } from '../error.ts';
import { searchLog, uncommitted } from '../git/log.ts';
import type { Repository } from '../git/repository.ts';
import { readSince } from '../git/since.ts';
import { flatMapInTurn, unique } from '../lists.ts';
import { slice } from '../text/edits.ts';
import type { TextFile } from '../text/file.ts';
import { isWithin, pathFrom } from '../text/paths.ts';
import { withoutBuild } from '../version/parts.ts';

/** Reads the log: the commits that moved the declarations, and those since the last releases. */

// Enough for five releases with their rounds of development, where other lines of the file look alike.
const COMMITS_PER_DECLARATION = 30;
const COMMITS_PER_ARRIVAL = 5;
// The `version` of `"version": "v`.
const LAST_WORD = /[a-z]\w*(?=[^a-z]*$)/i;

/** Searching for the word before each version spares git the commits that only touch dependencies. */
function searchDeclarations(root: string, places: readonly Place[], flags: string[]): Promise<Commit[]> {
  const words = unique(places.map((place) => LAST_WORD.exec(textBefore(place).replace(/v$/, ''))?.[0] ?? '.'));
  return searchLog(root, words, pathsOf(places, root), [
    `--max-count=${COMMITS_PER_DECLARATION * places.length}`,
    ...flags,
  ]);
}

/** A link may lead out of the repository. */
const pathsOf = (places: readonly { file: TextFile }[], root: string): string[] =>
  unique(places.filter(({ file }) => isWithin(root, file.realPath)).map(({ file }) => pathFrom(root, file.realPath)));

async function readDeclarationLog(tagged: readonly TaggedSelection[], root: string): Promise<DeclarationLog> {
  const places = tagged.flatMap(({ followed }) => followed).filter(({ file }) => isWithin(root, file.realPath));
  // Enough tags spare git the walk to the start of history.
  const [only] = tagged.length === 1 ? tagged : [];
  const bound = only && only.tagged.length >= RECENT ? [`^${only.tags.all.get(only.tagged[2] ?? '')?.commit}`] : [];
  const log = { commits: await searchDeclarations(root, places, bound) };
  if (places.every((place) => movesOf(place, log, root).length > 0)) return log;
  const [edits, mainLine] = await Promise.all([
    uncommitted(root, pathsOf(places, root)),
    searchDeclarations(root, places, [...bound, '-m', '--first-parent']),
  ]);
  return { ...log, mainLine, uncommitted: edits };
}

/** Where git lacks old files, the log is empty, and the tags alone show the releases. */
export async function gatherDeclarationLog(tagged: readonly TaggedSelection[], root: string): Promise<Evidence> {
  const log = await readDeclarationLog(tagged, root).catch(asRefusal);
  return log instanceof BumpError ? { declarationLog: { commits: [] }, lacksOldFiles: true } : { declarationLog: log };
}

/** A declaration that seems to be new in its file may have come with a rename. Git follows one file at a time. */
function readRenamed(timelines: readonly Timeline[], root: string): Promise<DeclarationLog['renamed']> {
  const seemsNew = ({ selection, moves }: Timeline): boolean =>
    moves[0]?.from === undefined && !(selection.isMember && moves.length > 0);
  const leads = timelines.filter(seemsNew).flatMap(({ selection }) => leadingDeclaration(selection.packages) ?? []);
  return flatMapInTurn(leads, async (lead) => [
    { path: pathFrom(root, lead.file.realPath), commits: await searchDeclarations(root, [lead], ['--follow']) },
  ]);
}

/** A text that may show when a version arrived, and the file to look for it in. */
interface Sought {
  text: string;
  file: TextFile;
}

function headingsOf({ selection }: Timeline, version: string | undefined): Sought[] {
  const [changelog] = changelogsOf(selection);
  const text = changelog && version !== undefined ? headingLine(changelog, version) : undefined;
  return changelog && text ? [{ text, file: changelog.file }] : [];
}

/** Where an untagged version stands, which `--tag` may be about to tag. With no declaration, any file may hold it. */
function untaggedVersions(timeline: Timeline, files: readonly TrackedFile[]): Sought[] {
  const { selection, tags } = timeline;
  const lead = leadingDeclaration(selection.packages);
  const stated = lead?.version ?? changelogsOf(selection)[0]?.current?.version;
  const versions = (stated === undefined ? nextVersions(timeline) : [stated]).filter(
    (version) => !tags.all.has(withoutBuild(version)),
  );
  return versions.flatMap((version) => {
    const holders = lead
      ? [{ text: slice(lead.file.text, lead), file: lead.file }]
      : files.filter(({ file }) => file.text.includes(version)).map(({ file }) => ({ text: version, file }));
    return [...holders, ...headingsOf(timeline, version)];
  });
}

function searchArrivals(sought: readonly Sought[], root: string): Promise<Commit[]> {
  return searchLog(root, unique(sought.map(({ text }) => text)), pathsOf(sought, root), [
    `--max-count=${COMMITS_PER_ARRIVAL * sought.length}`,
  ]);
}

async function readCommits(
  timelines: readonly Timeline[],
  { request }: Question,
  known: Evidence,
  repository: Repository,
  files: Promise<Evidence>,
): Promise<Evidence> {
  const { root } = repository;
  const counted = request.wantsChanges ? timelines : [];
  const untagged = counted.filter((timeline) => !shippedTag(timeline));
  const declarationLog = known.declarationLog && {
    ...known.declarationLog,
    renamed: await readRenamed(untagged, root),
  };
  const lastHeadings = untagged.flatMap((timeline) =>
    headingsOf(timeline, lastShipped(timeline, movesAcrossRenames(timeline, { declarationLog }, root))),
  );
  const tracked = request.tag ? ((await files).files ?? []) : [];
  const toTag = request.tag ? timelines.flatMap((timeline) => untaggedVersions(timeline, tracked)) : [];
  const arrivals = await searchArrivals([...lastHeadings, ...toTag], root);
  const evidence = { ...(declarationLog && { declarationLog }), arrivals };
  const releaseCommits = counted.map((timeline) => lastReleaseCommit(timeline, evidence, repository));
  const bases = [
    ...releaseCommits.filter((base) => !(base instanceof BumpError)),
    ...(toTag.length > 0 ? arrivals.map(({ id }) => id) : []),
  ];
  return bases.length === 0 && counted.length === 0
    ? evidence
    : {
        ...evidence,
        log:
          bases.length > 0
            ? await readSince(root, bases as (string | undefined)[])
            : { commits: [], earlierSignatures: [] },
      };
}

/** The commits since each group's last release if they are wanted, and with `--tag` those since an untagged bump. */
export async function gatherCommits(...inputs: Parameters<typeof readCommits>): Promise<Evidence> {
  const evidence = await readCommits(...inputs).catch(asRefusal);
  return evidence instanceof BumpError ? { logFailure: { code: evidence.code, message: evidence.message } } : evidence;
}
