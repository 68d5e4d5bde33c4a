import type { TrailEntry } from '../decide/lines/line.ts';
import { type Notice, note, warning } from '../error.ts';
import { groupBy, listSome, unique } from '../lists.ts';
import { bumpRelease } from '../version/bump.ts';
import { hasDevelopmentLabel, isPrerelease, isRelease, withoutBuild } from '../version/parts.ts';
import { hasNumbersOf, isShort } from '../version/spellings.ts';

/**
 * Checks a plan against the last release. The rules will always meet a project that they misread, and this is the net
 * under them. It knows no rule and no ecosystem: only what each line has held, and what the plan makes of it.
 */

/** One mention of the version, on a line that is not simply a manifest's own. */
export interface AuditedLine {
  /** The file, and `file:line`. */
  file: string;
  where: string;
  /** What it holds now, and what it would hold if it followed this release. */
  holds: string;
  wanted: string;
  /** What the plan makes it hold. There is nothing if it stays. */
  planned: string | undefined;
  /** What it held at the last two final releases, with what all lines that begin like it held. */
  atLast: Pick<TrailEntry, 'held' | 'alike'>;
  atBefore: Pick<TrailEntry, 'held' | 'alike'>;
  /** What it held one release earlier still. */
  earlier?: string | undefined;
  /** Why it stays, as in "goes with a checksum". */
  reason: string;
  /** What it is, if that bears on whether it should have moved. A `built` file is its build's to update, and an `aside`, such as a comment, is no news. */
  kind: 'settled' | 'dependency' | 'remark' | 'built' | 'aside' | undefined;
}

export interface AuditedRelease {
  version: string;
  /** The version that the project is at. */
  current: string;
  /** The last two final releases, and all that are known. */
  last: string;
  before: string | undefined;
  releases: readonly string[];
  lines: AuditedLine[];
  /** The files of which the user is told already. */
  told: ReadonlySet<string>;
  /** The name of the new tag and of the last one, each with `{version}` in it. There are none if the user chose the name. */
  tags?: { planned: string; last: string } | undefined;
}

export interface Audit {
  notices: Notice[];
  /** The edits that are not to be made. */
  withheld: AuditedLine[];
}

const WAY_OUT = 'Change it by hand, or add its file to "exclude" in .bump.json to silence this.';

const countIn = (values: readonly string[] = [], version = ''): number =>
  values.filter((held) => hasNumbersOf(held, version)).length;

/** `1.1.0` at v1.1.0 and `1.2.0` at v1.2.0, where that was not just one more line beside the old one. */
function movedLastTime({ atLast, atBefore, kind }: AuditedLine, { last, before = '' }: AuditedRelease): boolean {
  // `1.2` that came only with 1.2.1 was late for 1.2.0.
  const tookLast = hasNumbersOf(atLast.held, last) && !hasNumbersOf(atLast.held, before);
  if (!tookLast || atBefore.held === undefined || hasNumbersOf(atBefore.held, last)) return false;
  // Among many remarks such as `@since`, a new one is easily taken for an old one that moved.
  if (kind === 'remark' && (atLast.alike ?? []).length > 1) return false;
  const [then, since] = [atBefore, atLast].map(
    ({ alike = [] }) => alike.filter((held) => held === atBefore.held).length,
  );
  return then === 0 || (since ?? 0) < (then ?? 0);
}

const stays = ({ planned, holds, wanted }: AuditedLine): boolean => planned === undefined && holds !== wanted;

/** A line that has held only final releases has no part in a pre-release. */
function isLeftBehind(line: AuditedLine, release: AuditedRelease): boolean {
  const takesPart = isRelease(release.version) || isPrerelease(line.holds);
  return stays(line) && takesPart && line.kind !== 'settled' && movedLastTime(line, release);
}

/** A line that has gone from an older release to one of the last two, though not at the last tag. */
function hasFollowedLately(line: AuditedLine, { version, last, before, releases }: AuditedRelease): boolean {
  const { holds, atLast, atBefore, earlier } = line;
  const isOlder = (held = ''): boolean => releases.indexOf(held) > releases.indexOf(holds);
  const wasLate = holds === last && atLast.held !== last && isOlder(atBefore.held);
  // One that let the last release go by may be meant to skip patches.
  const hasSkipped = holds === before && version.endsWith('.0') && [atBefore.held, earlier].some(isOlder);
  return stays(line) && isRelease(version) && line.kind === undefined && (wasLate || hasSkipped);
}

/** `1.3.0-rc.1`, when 1.3.0 is released. A `1.3.0-SNAPSHOT` that stays is about the builds in between. */
function holdsCandidate(line: AuditedLine, { version }: AuditedRelease): boolean {
  const isCandidate =
    isPrerelease(line.holds) && !hasDevelopmentLabel(line.holds) && bumpRelease(line.holds) === version;
  return stays(line) && isCandidate && line.kind === undefined;
}

function isNew(line: AuditedLine, { current, version, before }: AuditedRelease): boolean {
  const wasAdded = before !== undefined && line.atBefore.held === undefined;
  return stays(line) && isRelease(version) && line.kind === undefined && line.holds === current && wasAdded;
}

const labelOf = (held = ''): string => withoutBuild(held).replace(/^[\d.]+/, '');

const haveSamePast = (a: AuditedLine, b: AuditedLine): boolean =>
  a.holds === b.holds && a.atLast.held === b.atLast.held && a.atBefore.held === b.atBefore.held;

/** Whether the last release put this line beside the one for the release before, and kept that. */
function wasAddedAsRow({ atLast, atBefore }: AuditedLine, { last, before = '' }: AuditedRelease): boolean {
  const oldRows = countIn(atBefore.alike, before);
  const keptOldRows = oldRows > 0 && countIn(atLast.alike, before) >= oldRows;
  return keptOldRows && countIn(atBefore.alike, last) === 0 && !hasNumbersOf(atLast.held, before);
}

/** How an edit leaves a line in another form than it had at the last tag, if it does. `neighbours` share its line. */
function unlikeness(
  line: AuditedLine,
  neighbours: readonly AuditedLine[],
  release: AuditedRelease,
): string | undefined {
  const { planned, atLast, atBefore } = line;
  const { version, last } = release;
  if (planned === undefined || !isRelease(version) || !hasNumbersOf(atLast.held, last)) return undefined;
  if (labelOf(atLast.held) !== labelOf(planned) && labelOf(atLast.held) === labelOf(atBefore.held))
    return `it would lose the ${labelOf(atLast.held)} that it had at the last release`;
  // `1.2` may be 1.2.0 with its zero dropped, but beside the tag v1.2.1 it is a series.
  if (isShort(atLast.held ?? '') && !last.endsWith('.0') && !isShort(planned))
    return 'it had two numbers at the last release';
  if (neighbours.some((other) => stays(other) && haveSamePast(other, line)))
    return 'only one of its mentions of the version would move';
  if (wasAddedAsRow(line, release)) return 'the last release kept the row of the release before, and added its own';
  return undefined;
}

/** What may be said of a line that stays. The first that holds for any line of a file is that file's one notice. */
const FINDINGS: readonly {
  holds(line: AuditedLine, release: AuditedRelease): boolean;
  tell(first: AuditedLine, where: string): Notice;
}[] = [
  {
    holds: (line, release) => isLeftBehind(line, release) && line.kind !== 'dependency' && line.kind !== 'built',
    tell: ({ reason }, where) =>
      warning(`${where}: moved with the last release, but stays, as it ${reason}. ${WAY_OUT}`),
  },
  {
    holds: isLeftBehind,
    tell: ({ reason }, where) => note(`${where}: moved with the last release, but stays, as it ${reason}.`),
  },
  {
    holds: hasFollowedLately,
    tell: ({ holds, reason }, where) => note(`${where}: was brought up to ${holds}, but stays, as it ${reason}.`),
  },
  {
    holds: isNew,
    tell: ({ holds, reason }, where) => note(`${where}: is new and holds ${holds}, but stays, as it ${reason}.`),
  },
  {
    holds: holdsCandidate,
    tell: ({ holds, reason }, where) => note(`${where}: still holds ${holds}, as it ${reason}.`),
  },
];

/** One notice covers a file: it names the file's first few lines, and gives the first one's reason. */
function noticesOn(lines: readonly AuditedLine[], noticeFor: (first: AuditedLine, where: string) => Notice): Notice[] {
  const byFile = [...groupBy(lines, ({ file }) => file).values()];
  return byFile.map((own) => noticeFor(own[0] as AuditedLine, listSome(unique(own.map(({ where }) => where)), 3)));
}

export function audit(release: AuditedRelease): Audit {
  const { lines, told, tags } = release;
  const byLine = groupBy(lines, ({ where }) => where);
  const unlike = new Map(lines.map((line) => [line, unlikeness(line, byLine.get(line.where) ?? [], release)]));
  const withheld = lines.filter((line) => unlike.get(line) !== undefined);
  const notices = noticesOn(withheld, (first, where) =>
    warning(`${where}: is not changed, as ${unlike.get(first)}. ${WAY_OUT}`),
  );
  const named = new Set([...told, ...withheld.map(({ file }) => file)]);
  for (const { holds, tell } of FINDINGS) {
    const found = lines.filter((line) => !named.has(line.file) && holds(line, release));
    notices.push(...noticesOn(found, tell));
    for (const { file } of found) named.add(file);
  }
  if (tags && tags.planned !== tags.last)
    notices.push(
      warning(
        `the tag is named like ${tags.planned}, but the last one was like ${tags.last}. To choose, use --tag-name.`,
      ),
    );
  return { notices, withheld };
}
