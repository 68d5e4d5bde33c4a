import type { FileChange } from '../disk/write.ts';
import { BumpError, type Notice } from '../error.ts';
import type { GitPlan } from '../git/prepare.ts';
import { inFile } from '../text/lines.ts';
import { isPrerelease } from '../version/parts.ts';
import { applySteps, type Level, type Outcome, type Step, setsVersion } from '../version/steps.ts';
import { agreedVersion, statementsOf } from './agreement.ts';
import { computeChanges } from './changes.ts';
import { type BumpOptions, withSettings } from './options.ts';
import { suggest, tagNameOf } from './suggest.ts';
import { type Survey, survey } from './survey.ts';

/** A bump as plain data. The dry run, the JSON, the prompt and the real run all come from one. */
export interface Plan {
  cwd: string;
  /** `null` before a changelog's first release. */
  previous: string | null;
  version: string;
  prerelease: boolean;
  /** Only the files that change. */
  files: FileChange[];
  /** The release notes as Markdown; `null` with no changelog, and for a version in development. */
  notes: string | null;
  notices: Notice[];
  exec: string | null;
  git: GitPlan | null;
}

/** Where the steps lead. A changelog leads only when no version file does. */
export async function outcomeOf(
  { holdings, changelogs: [changelog] }: Survey,
  previous: string | null,
  steps: readonly Step[],
  level?: Level,
): Promise<Outcome> {
  if (holdings.length > 0 || !changelog) return applySteps(previous ?? '', steps, level);
  const { nextVersion } = await import('../changelog/index.ts');
  return inFile(changelog.file, () => nextVersion(changelog.log, steps, level));
}

/** Works out a bump and checks all that can be checked. It reads files and asks git, and changes nothing. */
export async function planBump(given: BumpOptions = {}): Promise<Plan> {
  const found = await survey(given);
  const options = withSettings(given, found.settings);
  const { steps = [], tag = false, push = false, sign = false } = options;
  const commits = options.commit || tag || push;
  if (!commits && (sign || given.message !== undefined)) {
    throw new BumpError('usage', `${sign ? '--sign' : '--message'} has no commit to apply to. Add --commit or --tag.`);
  }

  const previous = (setsVersion(steps) ? statementsOf(found)[0]?.version : agreedVersion(found, options.from)) ?? null;
  const suggestion = steps.some(({ type }) => type === 'auto')
    ? await suggest(found, options.tagName, previous)
    : undefined;
  const outcome = await outcomeOf(found, previous, steps, suggestion?.level);
  const { version, development } = outcome;
  const notices = [...found.notices];
  if (suggestion)
    notices.push({
      level: 'note',
      message: `--auto chose ${version}: a ${suggestion.level} change, because ${suggestion.reason}.`,
    });

  const git = commits ? await import('../git/prepare.ts') : undefined;
  const root = await git?.requireRoot(found.folder);
  const tagName =
    root !== undefined && tag && !development ? await tagNameOf(found, root, options.tagName, previous) : undefined;
  const {
    files,
    notes,
    notices: more,
  } = await computeChanges(found, outcome, { ...options, tagName: tagName ?? options.tagName });
  if (options.requireNotes && !development && found.changelogs.length === 0) {
    throw new BumpError(
      'no-notes',
      'notes are required, but no changelog is among the files. Name one, or start one with `bump init`.',
    );
  }
  notices.push(...more);
  if (tag && development) notices.push({ level: 'note', message: `${version} is in development, so it gets no tag.` });

  const plan = {
    cwd: found.cwd,
    previous,
    version,
    prerelease: isPrerelease(version),
    files,
    notes,
    notices,
    exec: options.exec ?? null,
  };
  if (!git || root === undefined) return { ...plan, git: null };
  const fill = (template: string): string => template.replaceAll('{version}', version);
  const name = tagName && fill(tagName);
  return {
    ...plan,
    git: await git.prepareGit({
      root,
      changed: files,
      versionFiles: found.holdings.map(({ file }) => file),
      message: fill(options.message ?? (development ? 'prerelease: {version}' : 'release: {version}')),
      tag: name ? { name, message: notes ? `${name}\n\n${notes}` : `${name}\n` } : null,
      sign,
      push,
    }),
  };
}
