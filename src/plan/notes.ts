import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Entry } from '../changelog/entries/entry.ts';
import { readFragment } from '../changelog/entries/fragments.ts';
import { readChangelog } from '../changelog/model/outline.ts';
import type { Group, Project } from '../decide/project.ts';
import { changelogsOf, type Fragment } from '../discover/package.ts';
import { openDisk } from '../disk/tree.ts';
import { attempt, BumpError } from '../error.ts';
import { tagNotes } from '../git/tag-notes.ts';
import { flatMapInTurn } from '../lists.ts';
import type { TextFile } from '../text/file.ts';
import { inFile } from '../text/lines.ts';
import { bumpRelease } from '../version/bump.ts';
import { isPrerelease, isRelease } from '../version/parts.ts';
import { fragmentsOf, type Release } from './release.ts';

/** Notes from outside the changelog: the file of `--notes`, and the tags of a release's candidates. */

function readNotesFile(path: string, cwd: string): TextFile {
  if (path !== '-') return openDisk(cwd).read(resolve(cwd, path));
  return {
    path: 'standard input',
    realPath: '',
    encoding: 'utf-8',
    text: readFileSync(0, 'utf8').replace(/^\ufeff/, ''),
  };
}

/** The entries of a text in Markdown, for a project with no changelog. */
function entriesOfText(text: string): Entry[] {
  const log = readChangelog('## Unreleased\n');
  return attempt(() => readFragment('notes.md', text, log.markup, log)) ?? [];
}

/** The project, with the file of `--notes` as one more fragment. */
export function withNotesFile(project: Project, path: string | undefined): Project {
  if (path === undefined) return project;
  const [group, second] = project.groups as [Group, ...Group[]];
  if (second) throw new BumpError('usage', '--notes is for one release. Name its package with --package.');
  const file = readNotesFile(path, project.cwd);
  const owner = group.packages.find(({ changelogs }) => changelogs.length > 0) ?? group.packages[0];
  const log = owner.changelogs[0]?.log;
  const entries = log
    ? inFile(file, () => readFragment('notes.md', file.text, log.markup, log))
    : entriesOfText(file.text);
  const fragment: Fragment = { file, mode: undefined, entries, isKept: true };
  const packages = group.packages.map((own) =>
    own === owner ? { ...own, fragments: [...fragmentsOf(own), fragment] } : own,
  );
  return { ...project, groups: [{ ...group, packages: packages as Group['packages'] }] };
}

/** With no changelog, a final release has the entries that its candidates' tags hold. */
export function withCandidatesNotes(releases: readonly Release[], { repository }: Project): Promise<Release[]> {
  return flatMapInTurn(releases, async (release) => {
    const { group, version } = release;
    if (typeof repository !== 'string' || !isRelease(version) || changelogsOf(group).length > 0) return [release];
    const { all, shipped } = group.history.tags;
    const candidates = shipped
      .filter((own) => isPrerelease(own) && bumpRelease(own) === bumpRelease(version))
      .reverse();
    const texts = await flatMapInTurn(candidates, async (own) => [
      await tagNotes(repository, all.get(own)?.name ?? ''),
    ]);
    return [{ ...release, carried: texts.flatMap(entriesOfText) }];
  });
}
