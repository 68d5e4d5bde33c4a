import { testCases } from '../support/cases.ts';
import { moves } from '../support/kit.ts';

// Entries with no heading of their own, above the first release.
const log = (name, text, run = 'bump -m') =>
  moves(name, { VERSION: '§\n', 'CHANGELOG.md': `# Changes\n\n${text}\n\n## 1.2.0\n\n- A switch.\n` }, { run });

testCases([
  log(
    'get the heading above their categories',
    '«|## 1.3.0\n\n»### Added\n\n- A dimmer.\n\n### Fixed\n\n- No hum.',
    'bump --auto',
  ),
  log('are joined by a new one', '«|## 1.3.0\n\n»- A dimmer.«|\n- A shade.»', "bump add 'A shade.' && bump -m"),
  log('are not the links to sections', '- [1.2.0](#120)«|\n\n## 1.3.0»'),
  log('are not a list that a sentence introduces', 'We follow:\n\n- SemVer«|\n\n## 1.3.0»'),
  log('may follow a colon if they have a category', 'So far:\n\n«|## 1.3.0\n\n»### Added\n\n- A dimmer.'),
  log("are not another heading's list", '## Policy\n\n- Be brief.«|\n\n## 1.3.0»'),
]);
