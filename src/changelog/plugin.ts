import type { Root, RootContent } from 'mdast';
import { toMarkdown } from 'mdast-util-to-markdown';
import type { Plugin } from 'unified';
import { attempt, BumpError } from '../error.ts';
import { checkConflicts } from '../text/conflicts.ts';
import { inFile } from '../text/lines.ts';
import { checkSteps, type Step } from '../version/steps.ts';
import { bumpChangelog, type ChangelogOptions, currentVersion, nextVersion, noEntries } from './bump.ts';
import { pendingTitles, suggestFromTitles } from './level.ts';
import { parse } from './markdown/remark.ts';
import { readChangelog } from './model/outline.ts';
import { patchTree, textOfTree } from './plugin-tree.ts';

export interface RemarkBumpOptions extends ChangelogOptions {
  /** The default is a single `release` step. */
  steps?: readonly Step[];
}

/** What `remarkBump` leaves in `file.data.bump`. */
export interface RemarkBumpData {
  previous: string | null;
  version: string;
  notes: string;
  /** The source with only the bump's edits, which printing the tree would restyle. With no source, the tree's text. */
  text: string;
}

declare module 'vfile' {
  interface DataMap {
    bump: RemarkBumpData;
  }
}

/** The changelog transformer as a unified plugin: `remark().use(remarkBump, { steps: [{ type: 'minor' }] })`. */
export const remarkBump: Plugin<[RemarkBumpOptions?], Root> = function (options = {}) {
  const { steps = [] } = options;
  checkSteps(steps);
  const read = (text: string): Root => (this.parser ? (this.parse(text) as Root) : parse(text));
  const print = (node: RootContent): string => {
    const { settings, toMarkdownExtensions: extensions } = this.data() as {
      settings?: object;
      toMarkdownExtensions?: [];
    };
    return toMarkdown(node, { ...settings, extensions });
  };
  return (tree, file) => {
    const [, mark = '', source = ''] = /^(\ufeff?)(.*)$/s.exec(String(file)) ?? [];
    const { text, parts } = textOfTree(tree, source, read(source), print);
    inFile({ path: file.path ?? 'changelog', text }, () => {
      checkConflicts(text);
      const log = readChangelog(text);
      const auto = steps.some(({ type }) => type === 'auto');
      const level = auto ? suggestFromTitles(pendingTitles(log))?.level : undefined;
      if (auto && !level)
        throw new BumpError('no-notes', 'has no pending entries to choose a level from. Name the level.');
      const outcome = nextVersion(log, steps, level);
      const result = bumpChangelog(log, outcome, options);
      if (result.isEmpty) result.notices.unshift(noEntries(log, outcome.version, options));
      patchTree(tree, parts, result.text, read(result.text));
      const edited =
        text === source || !source ? result : attempt(() => bumpChangelog(readChangelog(source), outcome, options));
      for (const { message } of result.notices) file.message(message, { source: 'remark-bump' });
      const previous = currentVersion(log)?.version ?? null;
      file.data.bump = {
        previous,
        version: outcome.version,
        notes: result.notes,
        text: mark + (edited ?? result).text,
      };
    });
  };
};
