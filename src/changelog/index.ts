// What the layers above need. They load it, and with it remark, only when a run has a changelog.
export { addEntry } from './add.ts';
export { bumpChangelog, currentVersion, nextVersion } from './bump.ts';
export { checkChangelog } from './check.ts';
export { tagFromLinks } from './edit/links.ts';
export { newChangelog } from './init.ts';
export { pendingTitles, suggestFromTitles } from './level.ts';
export { readChangelog, readRecent } from './model/outline.ts';
export { faultInUpkeep } from './model/upkeep.ts';
export { notesOf, sectionNamed } from './notes.ts';
export { decodeTag } from './style/urls.ts';
export { yank } from './yank.ts';
