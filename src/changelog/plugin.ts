import type { Root, RootContent } from 'mdast';
import { toMarkdown } from 'mdast-util-to-markdown';
import type { Plugin } from 'unified';
import type { VFile } from 'vfile';
import { attempt, BumpError, type Notice } from '../error.ts';
import { checkConflicts } from '../text/conflicts.ts';
import { inFile } from '../text/lines.ts';
import { checkSteps, type Level, type Step } from '../version/steps.ts';
import { bumpChangelog, type ChangelogOptions, loggedVersion, nextVersion, noEntries } from './bump.ts';
import { pendingTitles, suggestFromTitles } from './level.ts';
import { parse, spanOfNode } from './markdown/remark.ts';
import { type Changelog, readChangelog } from './model/outline.ts';
import { pendingSection } from './pending.ts';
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

/** What an `auto` step stands for, if there is one. */
function levelFor(log: Changelog, steps: readonly Step[]): Level | undefined {
  if (!steps.some(({ type }) => type === 'auto')) return undefined;
  const level = suggestFromTitles(pendingTitles(log))?.level;
  if (!level) throw new BumpError('no-notes', 'has no pending entries to choose a level from. Name the level.');
  return level;
}

/** Where the heading stands that the release is made from. */
function placeOfTop(log: Changelog, tree: Root): Root['position'] {
  const start = (pendingSection(log) ?? log.releases[0])?.heading.start;
  return tree.children.find(({ position }) => position?.start.offset === start)?.position ?? tree.position;
}

const RULE_IDS = { warning: 'no-entries', note: 'planned-version' };

function addMessages(notices: readonly Notice[], file: VFile, place: Root['position']): void {
  for (const { level, message } of notices)
    file.message(message, { source: 'remark-bump', ruleId: RULE_IDS[level], place });
}

/** The changelog transformer as a unified plugin: `remark().use(remarkBump, { steps: [{ type: 'minor' }] })`. */
export const remarkBump: Plugin<[(RemarkBumpOptions | null | undefined)?], Root> = function (given) {
  const options = given ?? {};
  const { steps = [] } = options;
  checkSteps(steps);
  const read = (text: string): Root => (this.parser ? (this.parse(text) as Root) : parse(text));
  // A list that an earlier plugin changed is printed anew, and keeps the source's bullets.
  const print = (node: RootContent, source: string): string => {
    const own = node.type === 'list' && node.position ? source.charAt(spanOfNode(node).start) : '';
    const bullet = (['-', '*', '+'] as const).find((mark) => mark === own);
    const { settings, toMarkdownExtensions: extensions } = this.data() as {
      settings?: object;
      toMarkdownExtensions?: [];
    };
    return toMarkdown(node, { ...settings, ...(bullet && { bullet, bulletOther: undefined }), extensions });
  };
  return (tree, file) => {
    const [, mark = '', source = ''] = /^(\ufeff?)(.*)$/s.exec(String(file)) ?? [];
    const { text, parts } = textOfTree(tree, source, read(source), (node) => print(node, source));
    inFile({ path: file.path ?? 'changelog', text }, () => {
      checkConflicts(text);
      const log = readChangelog(text);
      const outcome = nextVersion(log, steps, levelFor(log, steps));
      const result = bumpChangelog(log, outcome, options);
      if (result.isEmpty) result.notices.unshift(noEntries(log, outcome.version, options));
      addMessages(result.notices, file, placeOfTop(log, tree));
      patchTree(tree, parts, result.text, read(result.text));
      const edited =
        text === source || !source ? result : attempt(() => bumpChangelog(readChangelog(source), outcome, options));

      const previous = loggedVersion(log)?.version ?? null;
      file.data.bump = {
        previous,
        version: outcome.version,
        notes: result.notes,
        text: mark + (edited ?? result).text,
      };
    });
  };
};
