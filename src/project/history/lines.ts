import { basename } from 'node:path';
import type { Move, Place } from '../../ecosystems/ecosystem.ts';
import { formatOf } from '../../ecosystems/formats.ts';
import { followerAt } from '../../ecosystems/places.ts';
import { type Commit, type Hunk, nameOf, searchLog, touching } from '../../git/log.ts';
import { flatMapInTurn, groupBy, memoize, unique } from '../../lists.ts';
import { slice } from '../../text/edits.ts';
import type { TextFile } from '../../text/file.ts';
import { pathFrom } from '../../text/paths.ts';
import { bumpRelease } from '../../version/bump.ts';
import { lt } from '../../version/compare.ts';
import { isRelease, isVersion, withoutBuild } from '../../version/parts.ts';
import { readSpelled, spellLike } from '../../version/spellings.ts';
import { changelogsOf } from '../project.ts';
import { barrierOf, CHECKSUM } from './barriers.ts';
import type { Candidate } from './mentions.ts';
import { isReleaseSubject, type Study } from './study.ts';
import { anchorOf, declaredName, isLock, isOwnName, isProse, lineAround, wholePattern } from './text.ts';

/** Learns the lines that came to hold the version by replacing the one before. */

/** The commits that touched the candidates' lines, back to the release before the last two. */
export function logFor(candidates: readonly Candidate[], root: string): Promise<Commit[]> {
  const studies = unique(candidates.map(({ study }) => study));
  const [only] = studies.length === 1 ? studies : [];
  const oldest = only?.tags.find(only.releases[2] ?? '')?.commit;
  // With no declaration, the changelog's new heading shows a release's commit.
  const logs = studies.flatMap(({ group }) =>
    group.version === undefined ? changelogsOf(group).map(({ file }) => pathFrom(root, file.realPath)) : [],
  );
  const paths = unique([...candidates.map(({ path }) => path), ...logs]);
  return searchLog(root, unique(candidates.map(({ written }) => written)), paths, oldest ? [`^${oldest}`] : []);
}

const linesOf = memoize((file: TextFile) => groupBy(file.text.split(/\r?\n/), (line) => line.trim()));
const count = (lines: readonly string[], text: string): number => lines.filter((line) => line === text).length;

/** The commit in which a line got its version, and the hunk. Among lines with one text, the line above tells which. */
function origin(
  { file, path, line, start, written }: Candidate,
  commits: readonly Commit[],
): { commit: Commit; hunk: Hunk } | undefined {
  const own = lineAround(file.text, start).start;
  const above =
    own === 0 ? '' : slice(file.text, lineAround(file.text, own - (file.text[own - 2] === '\r' ? 2 : 1))).trim();
  const withoutNumbers = (text = ''): string => text.replace(/\d+/g, '');
  let text = line.trim();
  let twins = linesOf(file).get(text)?.length ?? 1;
  for (const commit of commits) {
    const hunks = commit.diffs.get(path)?.hunks ?? [];
    const [added, removed] = [
      count(
        hunks.flatMap((it) => it.added),
        text,
      ),
      count(
        hunks.flatMap((it) => it.removed),
        text,
      ),
    ];
    const isBelow = (hunk: Hunk): boolean =>
      hunk.added.some(
        (it, index) => it === text && withoutNumbers(hunk.added[index - 1] ?? hunk.above) === withoutNumbers(above),
      );
    const hunk =
      added > removed
        ? hunks.find((it) => (added - removed >= twins ? it.added.includes(text) : isBelow(it)))
        : undefined;
    twins += removed - added;
    if (!hunk) continue;
    // An edit that left the version as it was.
    const times = (it: string): number => it.split(wholePattern([written])).length;
    const earlier = hunk.removed.find((it) => times(it) >= times(text) && !hunk.added.includes(it));
    // A new line nearby may have made git pair the old one with another.
    const isForerunner = (it: string): boolean => /[a-z]{3}/i.test(it) && withoutNumbers(it) === withoutNumbers(text);
    const strays = hunks.flatMap((it) =>
      it === hunk || it.added.some(isForerunner) ? [] : it.removed.filter(isForerunner),
    );
    if (earlier === undefined) return { commit, hunk: { ...hunk, removed: [...hunk.removed, ...strays] } };
    [text, twins] = [earlier, 1];
  }
  return undefined;
}

/** The versions that the project had just before this one, as they may be written. A named line may have skipped some. */
function versionsBefore({ study, version, isNamed }: Candidate): string[] {
  const { releases, group } = study;
  const older = releases.filter((it) => isVersion(version) && lt(it, version));
  const index = group.moves.findIndex(({ to }) => withoutBuild(to) === withoutBuild(version));
  // Back to the last final release, by way of any rounds of development.
  const since = index < 0 ? [] : group.moves.slice(index);
  const steps = since.slice(0, since.findIndex(({ from }) => isRelease(from)) + 1 || undefined);
  const moved = steps.flatMap(({ from, written }) =>
    from && written.from ? [from, withoutBuild(from), written.from] : [],
  );
  return unique([...moved, ...older.slice(0, isNamed ? 10 : 1)]);
}

/** The version that stood in a candidate's place before its hunk, if it was the project's, and the line that held it. */
function replacedIn(candidate: Candidate, { removed }: Hunk): { text: string; line: string } | undefined {
  const before = versionsBefore(candidate);
  const anchor = anchorOf(candidate.before);
  const after = anchorOf(candidate.line.slice(candidate.before.length + candidate.written.length).slice(0, 30));
  for (const line of before.length > 0 ? removed : []) {
    for (const { 0: text, index } of line.matchAll(wholePattern(before))) {
      const own = anchorOf(line.slice(0, index));
      // A line may have been reworded since, on one side.
      const isAlike =
        own === anchor ||
        (candidate.isNamed &&
          candidate.study.names(line) &&
          (own.slice(-4) === anchor.slice(-4) || anchorOf(line.slice(index + text.length).slice(0, 30)) === after));
      if (isAlike) return { text, line };
    }
  }
  return undefined;
}

function movedVersion({ group, tags, names }: Study, commit: Commit, { version, written }: Candidate): boolean {
  const move = group.moves.find(({ to }) => withoutBuild(to) === withoutBuild(version));
  if (move?.commit.id === commit.id || isReleaseSubject(commit.subject, written, names)) return true;
  if (group.version !== undefined && move) return false;
  const addsHeading = [...commit.diffs].some(
    ([path, { hunks }]) =>
      changelogsOf(group).some(({ file }) => basename(file.path) === basename(path)) &&
      hunks.some(({ added }) => added.some((line) => /^(#|\W?v?\d)/.test(line) && line.includes(written))),
  );
  return addsHeading || tags.find(version)?.commit === commit.id;
}

/** A place for a mention, which waits for a release if it has held nothing else. */
export function learnedAt(
  candidate: Pick<Candidate, 'file' | 'start' | 'end'>,
  why: string,
  waits: boolean,
  spell: (move: Move) => string,
): Place {
  const old = slice(candidate.file.text, candidate);
  return {
    ...followerAt(candidate.file, candidate, why, (move) => (waits && !isRelease(move.version) ? old : spell(move))),
    isLearned: true,
  };
}

const isDeclaredInCode = ({ path, before, study }: Candidate): boolean =>
  !isProse(path) && isOwnName(declaredName(before) ?? '', study.names);

/** A sentence that the release rewrote says more of it than its number, which only the maintainer can bring up to date. */
function isReworded({ path, line, written }: Candidate, old: string, replaced: string, { added }: Hunk): boolean {
  const wordsOf = (text: string): string[] => text.replace(/\S*[/\d]\S*/g, '').match(/[a-z]+/gi) ?? [];
  const othersIn = (text: string, own: string): string =>
    `${text.replaceAll(own, '').match(/(?<= v?)\d{1,3}(\.\d+)+/g)}`;
  const isSentence = wordsOf(line).length > 8;
  const isSame = (it: string): boolean =>
    it.includes(written) &&
    othersIn(it, written) === othersIn(old, replaced) &&
    (!isSentence || wordsOf(it).join() === wordsOf(old).join());
  return isProse(path) && !added.some(isSame);
}

async function learnLine(candidate: Candidate, commits: readonly Commit[]): Promise<Place[]> {
  const { study, path, written, version, isNamed } = candidate;
  const found = origin(candidate, commits);
  const { text: replaced, line: old = '' } = (found && replacedIn(candidate, found.hunk)) ?? {};
  if (!found || replaced === undefined) return [];
  const withVersion = movedVersion(study, found.commit, candidate);
  // Where a build file, a lock file or CI catches up after the release, it is with the published one.
  const isDependent = formatOf(basename(path)).role !== 'source' || isLock(path) || /(^|\/)(\.|Dockerfile)/.test(path);
  if (
    !withVersion &&
    (!isNamed || isDependent || /^(\w+(\(deps.*?\))?: )?(bump|update) .* from \S+ to /i.test(found.commit.subject))
  )
    return [];
  const hasChecksum =
    !isLock(path) &&
    found.commit.diffs
      .get(path)
      ?.hunks.some(({ added, removed }) => [added, removed].every((lines) => lines.some((it) => CHECKSUM.test(it))));
  const barrier = hasChecksum
    ? 'checksum'
    : ((await barrierOf(candidate, study.project)) ??
      (isReworded(candidate, old, replaced, found.hunk) ? 'sentence' : undefined));
  if (withVersion && barrier !== 'excluded' && !isLock(path)) candidate.barrier = barrier;
  if (barrier) return [];

  const waits = isRelease(version) && isRelease(readSpelled(replaced)) && !isDeclaredInCode(candidate) && !isLock(path);
  const why = withVersion
    ? `moved with ${version} in ${nameOf(found.commit)}`
    : `names the project, and followed it in ${nameOf(found.commit)}`;
  const dropsBuild = !written.includes('+') && study.current?.includes('+');
  const example = [written, replaced].find((it) => !isVersion(it) || it !== bumpRelease(it));
  return [
    learnedAt(candidate, why, waits, (move) =>
      spellLike(dropsBuild ? withoutBuild(move.version) : move.version, example ?? move.example),
    ),
  ];
}

/** Each candidate that is a place, with that place. */
export async function learnLines(
  candidates: readonly Candidate[],
  commits: readonly Commit[],
): Promise<Map<Candidate, Place>> {
  const commitsOf = touching(commits);
  const pairs = await flatMapInTurn(candidates, async (candidate) => {
    const own = commitsOf(candidate.path);
    return (await learnLine(candidate, own)).map((place): [Candidate, Place] => [candidate, place]);
  });
  return new Map(pairs);
}
