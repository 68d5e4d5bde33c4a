// What the layers above need. They load it only when a run has a changelog.
export { bumpChangelog, candidateOnTop, completeRelease, currentVersion, nextVersion, noEntries } from './bump.ts';
export { tagFromLinks } from './edit/links.ts';
export { pendingTitles, suggestFromTitles } from './level.ts';
export { markupOf } from './markup.ts';
export { faultInOrder, newestRelease } from './model/history.ts';
export { readRecent } from './model/outline.ts';
export { faultInUpkeep } from './model/upkeep.ts';
export { decodeTag } from './style/urls.ts';
