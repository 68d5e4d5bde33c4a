import type { Entry } from '../changelog/entries/entry.ts';
import { parseDay } from '../changelog/style/date-format.ts';
import { type Group, hasOnlyTags, type Project } from '../decide/project.ts';
import { declarationsOf, type Package } from '../discover/package.ts';
import { type Notice, warning } from '../error.ts';
import type { GitTag } from '../git/prepare.ts';
import { slice } from '../text/edits.ts';
import { fill } from '../text/template.ts';
import { isPrerelease, isRelease, isVersion } from '../version/parts.ts';
import { readSpelled } from '../version/spellings.ts';
import { setsVersion } from '../version/steps.ts';
import { audited } from './audited.ts';
import { type CutChangelogs, cutChangelogs } from './changelogs.ts';
import { copyFor } from './copies.ts';
import { type Rewrite, rewritesOf, type SharedByReleases } from './edits.ts';
import { notesOnScripts } from './hooks.ts';
import { type BumpOptions, optionsFor } from './options.ts';
import type { Release } from './release.ts';
import { tagNamesOf } from './tags.ts';

/** Works out all that one release comes to. */

export interface ReleasePart extends CutChangelogs {
  release: Release;
  rewrites: Rewrite[];
  /** Its tag, and then those that packages in step have beside it. */
  tags: (GitTag & { folder?: string })[];
  text: string | null;
}

/** What a release is planned in. */
export interface PlanningRun extends SharedByReleases {
  project: Project;
  options: BumpOptions;
  releases: readonly Release[];
  /** A package's entries for the siblings that have moved on. */
  updates(own: Package): Entry[];
}

/** A pre-release as the project has spelled one, where that is not SemVer. */
function exampleOf({ packages, history }: Group): string | undefined {
  const written = [
    ...declarationsOf(packages).map((place) => slice(place.file.text, place)),
    ...history.moves.map((move) => move.written.to),
  ];
  const last = written.find((version) => isPrerelease(readSpelled(version)));
  if (last === undefined) return history.tags.manner.example;
  return isVersion(last) ? undefined : last;
}

/** The first package's notes or, if only others have any, each one's under its name. */
function notesOfGroup({ group }: Release, notes: CutChangelogs['notes']): string | null {
  const own = notes.get(group.packages[0]);
  const others = [...notes].filter(([, text]) => text !== '');
  if (own || others.length === 0) return own ?? (notes.size > 0 ? '' : null);
  return others.map(([{ name }, text]) => (others.length > 1 ? `## ${name}\n\n${text}` : text)).join('\n');
}

function noticesOnRelease({ group, previous, version }: Release): Notice[] {
  const remarks = version === previous ? [] : [...group.remarks, ...group.leftovers];
  return remarks.filter(({ isFor }) => isFor?.(version) ?? true).map(({ level, message }) => ({ level, message }));
}

function warningsOnOnlyTags(
  { group, version, previous }: Release,
  hasEdits: boolean,
  { options, project }: PlanningRun,
): Notice[] {
  if (!hasOnlyTags(group)) return [];
  if (!options.tag)
    return [
      warning(
        `only the tags hold the version, so ${hasEdits ? 'no declaration' : 'nothing'} was written for ${version}. Add --tag.`,
      ),
    ];
  const last = group.history.tags.all.get(previous ?? '');
  const isRepeated =
    isRelease(version) && isRelease(previous) && version !== previous && last?.commit === project.head?.head;
  return last && isRepeated
    ? [
        warning(
          `${last.name} is on this commit already, so ${version} has nothing new. To skip such a release, add --no-empty.`,
        ),
      ]
    : [];
}

/** The edits of a release's places, but for those that the audit objects to. */
function auditedRewrites(release: Release, tag: string, run: PlanningRun): Rewrite[] {
  const { project, options, notices, released, unnamed, checkClean } = run;
  const { group, development } = release;
  const day = parseDay(options.date);
  const isExact = setsVersion(options.steps ?? []);
  const firstOwn = notices.length;
  notices.push(...release.notices, ...noticesOnRelease(release), ...notesOnScripts(release, project, options));
  const planned = rewritesOf(release, {
    notices,
    released,
    unnamed,
    checkClean,
    day,
    tag,
    isTagSure: options.tag === true || group.history.tags.all.size > 0,
    example: exampleOf(group),
    isExact,
  });
  const isNameLearned =
    options.tag && !development && optionsFor(group.packages[0], project, options).tagName === undefined;
  const result = audited(release, planned, notices.slice(firstOwn), isNameLearned ? tag : undefined);
  notices.push(...result.notices);
  return result.rewrites;
}

export function partOf(release: Release, run: PlanningRun): ReleasePart {
  const { project, options, notices } = run;
  const { group, version, development } = release;
  const makesTag = options.tag === true && !development;
  const names = tagNamesOf(release, run.releases, setsVersion(options.steps ?? []));
  const rewrites = auditedRewrites(release, names[0].name, run);
  const optionsOf = (own: Package): BumpOptions => {
    const settled = optionsFor(own, project, options);
    return { ...settled, tagName: makesTag || settled.tagName !== undefined ? group.history.tags.template : undefined };
  };
  const cut = cutChangelogs(release, optionsOf, run.updates);
  const declaring = rewrites.filter(({ place }) => place.role === 'declaration');
  // With no file to take the new version, the run would succeed and have done nothing.
  if (declaring[0]?.failure && declaring.every(({ failure }) => failure) && cut.files.length === 0)
    throw declaring[0].failure;
  const copies = group.history.versionedFiles.flatMap((copy) => copyFor(copy, version, notices));
  notices.push(...cut.notices, ...warningsOnOnlyTags(release, rewrites.length > 0, run));
  const text = notesOfGroup(release, cut.notes);
  // Where there is no commit, the message is the tag's.
  const message = hasOnlyTags(group) ? optionsOf(group.packages[0]).message : undefined;
  const title = message && fill(message, { version, name: group.packages[0].name }).trim();
  const tags = (makesTag ? names : []).map((tag) => ({
    ...tag,
    message: `${title ?? tag.name}\n${text ? `\n${text}` : ''}`,
  }));
  return { ...cut, files: [...copies, ...cut.files], release, rewrites, text, tags };
}
