import { diffArrays } from 'diff';
import type { Root, RootContent } from 'mdast';
import type { Plugin } from 'unified';
import { BumpError } from '../error.ts';
import { checkConflicts } from '../text/conflicts.ts';
import { slice } from '../text/edits.ts';
import { inFile } from '../text/lines.ts';
import { checkSteps, type Step } from '../version/steps.ts';
import { bumpChangelog, type ChangelogOptions, currentVersion, nextVersion, noEntries } from './bump.ts';
import { pendingTitles, suggestFromTitles } from './level.ts';
import { spanOfNode } from './markdown/remark.ts';
import { readChangelog } from './model/outline.ts';

export interface RemarkBumpOptions extends ChangelogOptions {
  /** The default is a single `release` step. */
  steps?: readonly Step[];
}

/** What `remarkBump` leaves in `file.data.bump`. */
export interface RemarkBumpData {
  previous: string | null;
  version: string;
  notes: string;
  /** The source with only the bump's edits, which printing the tree would restyle. */
  text: string;
}

declare module 'vfile' {
  interface DataMap {
    bump: RemarkBumpData;
  }
}

/** Swaps only the top-level nodes that differ, so that what earlier plugins did to the others stands. */
function patchTree(tree: Root, before: string, after: string, parse: (text: string) => Root): void {
  const [old, fresh] = [parse(before).children, parse(after).children];
  const sources = (text: string, nodes: RootContent[]): string[] => nodes.map((node) => slice(text, spanOfNode(node)));
  const startOf = (node: RootContent | undefined): number => node?.position?.start.offset ?? Number.NaN;
  const added = new Set<RootContent>();
  let [oldIndex, freshIndex] = [0, 0];
  for (const change of diffArrays(sources(before, old), sources(after, fresh))) {
    if (change.removed) {
      const gone = new Set(old.slice(oldIndex, oldIndex + change.count).map(startOf));
      tree.children = tree.children.filter((node) => added.has(node) || !gone.has(startOf(node)));
    } else if (change.added) {
      const nodes = fresh.slice(freshIndex, freshIndex + change.count);
      const next = tree.children.findIndex((node) => !added.has(node) && startOf(node) >= startOf(old[oldIndex]));
      tree.children.splice(next < 0 ? tree.children.length : next, 0, ...nodes);
      for (const node of nodes) added.add(node);
    }
    if (!change.added) oldIndex += change.count;
    if (!change.removed) freshIndex += change.count;
  }
}

/** The changelog transformer as a unified plugin: `remark().use(remarkBump, { steps: [{ type: 'minor' }] })`. */
export const remarkBump: Plugin<[RemarkBumpOptions?], Root> = function (options = {}) {
  const { steps = [] } = options;
  checkSteps(steps);
  return (tree, file) => {
    const source = String(file);
    const text = source.replace(/^\ufeff/, '');
    inFile({ path: file.path ?? 'changelog', text }, () => {
      if (text === '' && tree.children.length > 0) {
        throw new BumpError('usage', 'remarkBump needs the source text. Pass the file to run(), or use process().');
      }
      checkConflicts(text);
      const log = readChangelog(text);
      const auto = steps.some(({ type }) => type === 'auto');
      const level = auto ? suggestFromTitles(pendingTitles(log))?.level : undefined;
      if (auto && !level)
        throw new BumpError('no-notes', 'has no pending entries to choose a level from. Name the level.');
      const outcome = nextVersion(log, steps, level);
      const result = bumpChangelog(log, outcome, options);
      if (result.isEmpty) result.notices.unshift(noEntries(log, outcome.version, options));
      patchTree(tree, text, result.text, (markdown) => this.parse(markdown) as Root);
      for (const { message } of result.notices) file.message(message, { source: 'remark-bump' });
      const previous = currentVersion(log)?.version ?? null;
      file.data.bump = {
        previous,
        version: outcome.version,
        notes: result.notes,
        text: source.slice(0, source.length - text.length) + result.text,
      };
    });
  };
};
