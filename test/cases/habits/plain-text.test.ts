// Changelogs in plain text, AsciiDoc, Org and RDoc, and Markdown ones whose releases are no headings.
import { testCases } from '../../support/cases.ts';
import { DATE, moves } from '../../support/kit.ts';

const log = (name, path, text, more) => moves(name, { VERSION: '§\n', [path]: text }, more);
const PLAIN =
  '«Unreleased|1.3.0 (2031-03-02)»\n\n- A dimmer.\n\n1.2.0 (2030-05-15)\n\n- A switch.\n\n1.1.0 (2030-03-15)\n\n- A cord.\n';
const DROPS = { run: `bump -m --no-unreleased ${DATE}` };
const still = (name, path, text, run, out) => ({ name, files: { VERSION: '1.2.0\n', [path]: text }, run, out });
const BEFORE = PLAIN.replace(/«(.*)\|.*»/, '$1');

testCases([
  log('a release is a line that begins like the others', 'CHANGES.txt', PLAIN, DROPS),
  log(
    'the pending line stays, as a heading does',
    'CHANGES.txt',
    PLAIN.replace(/«.*»/, 'Unreleased«|\n\n1.3.0 (2031-03-02)»'),
  ),
  log(
    'indented entries with no bullets',
    'CHANGES.txt',
    'Changelog for lamp\n\n«|1.3.0, released 2031-03-02\n»    A dimmer\n1.2.0, released 2030-05-15\n    A switch, as in wick 1.1.0\n1.1.0, released 2030-03-15\n    A cord\n',
  ),
  log(
    'entries that are marked with # do not make Markdown',
    'NEWS',
    '1.3.0, «unknown release date|released 2031-03-02»\n# Wick 3.1 is no longer supported by any lamp\n! A dimmer\n\n1.2.0, released 2030-05-15\n- A switch\n\n1.1.0, released 2030-03-15\n- A cord\n',
    { run: `bump -m ${DATE} && bump notes`, out: '1.3.0\n# Wick 3.1 is no longer supported by any lamp\n! A dimmer\n' },
  ),
  log(
    'a release between two rules',
    'changelog.txt',
    '==========\n «Unreleased|v1.3.0»\n==========\nAdded: Wick 3.9.\n\n==========\n v1.2.0\n==========\nAdded: Wick 3.8.\n',
    DROPS,
  ),
  log(
    'a placeholder for the date',
    'CHANGELOG.txt',
    '1.3.0 («?|2031-03-02»)\n    * A dimmer\n\n1.2.0 (2030-05-15)\n    * A switch\n\n1.1.0 (2030-03-15)\n    * A cord\n',
  ),
  log(
    'a text file with underlined headings',
    'CHANGES.txt',
    'Changes\n=======\n\n«Unreleased\n----------|1.3.0 (2031-03-02)\n------------------»\n\n* A dimmer.\n\n1.2.0 (2030-05-15)\n------------------\n\n* A switch.\n',
    DROPS,
  ),
  log(
    'AsciiDoc, with a listing that holds no release',
    'CHANGELOG.adoc',
    '= Changes\n\n== «Unreleased|1.3.0 (2031-03-02)»\n\n=== Added\n\n* A dimmer:\n\n----\n== 9.9.9\n----\n\n== 1.2.0 (2030-05-15)\n\n=== Added\n\n* A switch.\n',
    DROPS,
  ),
  log(
    'AsciiDoc with underlined titles',
    'NEWS.adoc',
    'News\n====\n\n«master\n------|lamp-1.3.0\n----------»\n\n - A dimmer.\n\nlamp-1.2.0\n----------\n\n - A switch.\n\nlamp-1.1.0\n----------\n\n - A cord.\n',
    DROPS,
  ),
  log(
    'AsciiDoc with a listing below a line that names a version',
    'NEWS.adoc',
    '== «Unreleased|1.3.0»\n\n* A dimmer.\n\n== 1.2.0\n\nOn 1.2\n----\nlamp on\n----\n',
    DROPS,
  ),
  log(
    'Org',
    'NEWS.org',
    '#+TITLE: News\n\n* «Unreleased|Version 1.3.0»\n- A dimmer.\n\n* Version 1.2.0\n- A switch.\n\n* Version 1.1.0\n- A cord.\n',
    DROPS,
  ),
  log(
    'bold lines in Markdown',
    'CHANGES.md',
    '# Changes\n\n«**Unreleased**|**Release 1.3.0** - 2031-03-02»\n\n- A dimmer.\n\n**Release 1.2.0** - 2030-05-15\n\n- A switch.\n\n**Release 1.1.0** - 2030-03-15\n\n- A cord.\n',
    DROPS,
  ),
  still(
    'notes reads it',
    'CHANGES.txt',
    BEFORE,
    'bump notes && bump notes unreleased && bump check',
    '- A switch.\n- A dimmer.\n',
  ),
  {
    ...still('add writes to it', 'CHANGES.txt', BEFORE, "bump add 'A shade.'", ''),
    after: { 'CHANGES.txt': BEFORE.replace('dimmer.\n', 'dimmer.\n- A shade.\n') },
  },
  log(
    'a log of days and authors has no releases, and stays',
    'ChangeLog',
    '2030-05-15  Kit  <kit@example.com>\n\n\t* lamp.c: Release 1.2.0.\n\n2030-03-15  Kit  <kit@example.com>\n\n\t* lamp.c: Need wick 1.1.0.\n',
  ),
  log(
    'prose that starts with a version is no release',
    'CHANGES.txt',
    PLAIN.replace('- A switch.\n', '- A switch.\n\n1.1.0 had a hum, which this release ends for good on all lamps.\n'),
    DROPS,
  ),
]);
