import type { TrailEntry } from '../decide/lines/line.ts';
import { readDotted } from '../decide/lines/mentions.ts';
import type { Verdict } from '../decide/lines/places.ts';
import { isComment } from '../decide/lines/questions.ts';
import { changesLine } from '../decide/lines/rules.ts';
import { readTag } from '../decide/tag-names.ts';
import type { Place } from '../ecosystems/ecosystem.ts';
import { isBuilt, isOthers, isProse } from '../ecosystems/paths.ts';
import type { Notice } from '../error.ts';
import { firstOfEach, memoize, unique } from '../lists.ts';
import { slice } from '../text/edits.ts';
import type { TextFile } from '../text/file.ts';
import { lineCounter } from '../text/lines.ts';
import { bumpRelease } from '../version/bump.ts';
import { isRelease, withoutBuild } from '../version/parts.ts';
import { isShort, seriesOf } from '../version/spellings.ts';
import { type AuditedLine, type AuditedRelease, audit } from './audit.ts';
import type { Rewrite } from './edits.ts';
import type { Release } from './release.ts';

/** Gives the audit a release as plain data, and keeps back the edits that it objects to. */

// .github/workflows/release.yml, or .agents/release.md
const IN_TOOLS_FOLDER = /(^|\/)\.[^/]+\/.*\.(?!json$)\w+$/;

/** Where a version is most often an example, or another's: tests, vendored code, comments and the notes of tools. */
const isAside = ({ line: { path }, facts }: Verdict): boolean =>
  isOthers(path) || IN_TOOLS_FOLDER.test(path) || (!isProse(path) && isComment(facts));

function kindOfLine(verdict: Verdict): AuditedLine['kind'] {
  const { rule, line } = verdict;
  // A line of a level that this release does not reach, or that waits for a final one, is where it should be.
  if (changesLine(rule) || rule.audit) return rule.audit ?? 'settled';
  if (isBuilt(line.path)) return 'built';
  return isAside(verdict) ? 'aside' : undefined;
}

const lineCounterOf = memoize(({ text }: TextFile) => lineCounter(text));

function auditedLine(verdict: Verdict, text: string | undefined, { version }: Release): AuditedLine {
  const { line, rule } = verdict;
  const {
    file,
    holds,
    form,
    trail: [atLast, atBefore, atEarlier],
  } = line;
  const wanted = form === 'dotted' ? withoutBuild(version) : bumpRelease(version);
  const inLine = isShort(holds) ? seriesOf(version) : wanted;
  const isChanged = text !== undefined && text !== slice(file.text, line);
  const planned = form === 'dotted' && text !== undefined ? readDotted([text]) : inLine;
  return {
    file: file.path,
    where: `${file.path}:${lineCounterOf(file)(line.start)}`,
    holds: withoutBuild(holds),
    // `MAJOR 2`, beside a `MINOR 4` that moves, is right as it is.
    wanted: form !== 'dotted' && text !== undefined && !isChanged ? withoutBuild(holds) : inLine,
    planned: isChanged ? planned : undefined,
    atLast: atLast ?? {},
    atBefore: atBefore ?? {},
    earlier: atEarlier?.held,
    reason: rule.says,
    kind: kindOfLine(verdict),
  };
}

/** A part such as `PATCH=1` took a release's version if it changed to that release's number. */
function auditedPart(verdict: Verdict, release: Release): AuditedLine {
  const {
    holds,
    write,
    trail: [atLast, atBefore],
  } = verdict.line;
  const heldAt = (entry: TrailEntry | undefined): string | undefined =>
    entry && entry.held === write(entry.release) ? entry.release : undefined;
  const hasChanged = atLast?.held !== atBefore?.held;
  return {
    ...auditedLine(verdict, undefined, release),
    holds,
    wanted: write(release.version),
    atLast: { held: heldAt(atLast) },
    atBefore: { held: heldAt(hasChanged ? atBefore : atLast) },
  };
}

/** `lamp-v1_2_0` → `lamp-v{version}`. */
function tagNames({ group }: Release, name: string): AuditedRelease['tags'] {
  const { all, shipped } = group.history.tags;
  const last = all.get(shipped.find(isRelease) ?? '');
  const [planned, before] = [last && readTag({ ...last, name }), last && readTag(last)];
  return planned && before && { planned: `${planned.prefix}{version}`, last: `${before.prefix}{version}` };
}

/**
 * Audits one release. `said` is what the user hears already, and `tag` is the new tag's name unless the user chose it.
 * Gives the rewrites that stand, and what more there is to say.
 */
export function audited(
  release: Release,
  rewrites: Rewrite[],
  said: readonly Notice[],
  tag: string | undefined,
): { rewrites: Rewrite[]; notices: Notice[] } {
  const { group, version, previous } = release;
  const [last, before] = group.history.releases;
  if (last === undefined || version === previous) return { rewrites, notices: [] };
  const keyOf = ({ file, start }: Pick<Place, 'file' | 'start'>): string => `${start} ${file.realPath}`;
  const byPlace = new Map(rewrites.map((rewrite) => [keyOf(rewrite.place), rewrite]));
  // A number may be read both as one of three parts and on its own. The first reading counts.
  const verdicts = firstOfEach(group.verdicts, ({ line }) => keyOf(line)).filter(
    ({ line, rule }) => line.form !== 'counter' && line.form !== 'date' && rule.effect !== 'row',
  );
  const rows = verdicts
    .map((verdict) => ({ verdict, rewrite: byPlace.get(keyOf(verdict.line)) }))
    // A release with its declaration left behind would be wrong, whatever form that had.
    .filter(({ rewrite }) => rewrite?.place.role !== 'declaration')
    .map(({ verdict, rewrite }) => ({
      rewrite,
      line:
        verdict.line.form === 'part' && !rewrite
          ? auditedPart(verdict, release)
          : auditedLine(verdict, rewrite?.text, release),
    }));
  const isTold = (file: string): boolean =>
    said.some(({ message }) => message.includes(`${file}:`) || message.includes(`${file},`));
  const { notices, withheld } = audit({
    version,
    current: withoutBuild(previous ?? last),
    last,
    before,
    releases: group.history.releases,
    lines: rows.map(({ line }) => line),
    told: new Set(unique(rows.map(({ line }) => line.file)).filter(isTold)),
    tags: tag === undefined ? undefined : tagNames(release, tag),
  });
  const kept = new Set(rows.filter(({ line }) => withheld.includes(line)).map(({ rewrite }) => rewrite));
  return { rewrites: rewrites.filter((rewrite) => !kept.has(rewrite)), notices };
}
