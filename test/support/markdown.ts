import fc from 'fast-check';
import { soupOf } from './property.ts';

const PREFIXES = [
  '',
  '',
  '',
  '',
  '',
  ' ',
  '  ',
  '   ',
  '    ',
  '\t',
  '- ',
  '* ',
  '1. ',
  '2) ',
  '> ',
  '>',
  '  - ',
  '-   ',
  '-\t',
];
const LINES = [
  ...[
    '',
    '',
    '',
    '',
    'text',
    'more text',
    '-',
    '1.',
    '# Changelog',
    '## [1.2.0] - 2024-03-22',
    '### Added ###',
    '#no',
    '#',
  ],
  ...['1.1.0 / 2024-01-15', '===', '---', '--', '***', '- - -', '```', '```js', '````', '~~~', '``` `'],
  ...['<!--', '-->', '<!-- note -->', '<div>', '</div>', '<pre>', '</pre>', '<a name="x"></a>', '<span>', '<?x', '?>'],
  ...[
    '[a]: https://example.org',
    '[B]: <u> "title"',
    '[c]:',
    '[d]: u v',
    "[e]: u 'open",
    "shut'",
    '"title"',
    '[f]: (u)',
    '[g',
  ],
];

/** Markdown in which every kind of block meets every other. */
export const tangledMarkdown: fc.Arbitrary<string> = fc
  .tuple(
    fc.array(fc.tuple(soupOf(PREFIXES, 2), fc.constantFrom(...LINES)), { maxLength: 14, size: 'max' }),
    fc.constantFrom('\n', '\n', '\r\n', '\r'),
  )
  .map(([lines, eol]) => `Start.${eol}${eol}${lines.map((parts) => parts.join('')).join(eol)}`);

const REPOSITORY = 'https://example.org/kit/lamp';
const BODIES = [
  ['- A switch.'],
  ['### Added', '', '* A cord [#4].', '* A shade.', '', '### Fixed', '', '* A hum.'],
  ['### Fixed', '- One', '  - nested', '- Two'],
  ['Some words.', '', '```md', '## 9.0.0 - 2020-01-01', '[9.0.0]: nowhere', '```'],
  ['<!--', '## 8.0.0', '-->', '', '> ## 7.0.0', '', '+ snake_case and __bold__  '],
];
const DATES = [
  () => '',
  (day: number) => ` - 2024-03-${day}`,
  (day: number) => ` (March ${day}, 2024)`,
  (day: number) => ` / ${day}.03.2024`,
];

/** A sound changelog in one of many styles, whose newest release is 1.N.0. */
export const changelogOf = (releases: fc.Arbitrary<string[][]>): fc.Arbitrary<string> =>
  fc
    .record({
      level: fc.constantFrom('#', '##', 'setext'),
      prefix: fc.constantFrom('', 'v', 'Release '),
      date: fc.constantFrom(...DATES),
      links: fc.constantFrom('none', 'footer', 'oldest first', 'under', 'inline'),
      pending: fc.constantFrom(undefined, [], ['Nothing yet.'], ['### Added', '', '### Fixed'], ...BODIES),
      releases,
      blanks: fc.constantFrom(1, 1, 2),
      eol: fc.constantFrom('\n', '\r\n'),
      finalNewline: fc.boolean(),
    })
    .map(({ level, prefix, date, links, pending, releases, blanks, eol, finalNewline }) => {
      const footer: string[] = [];
      const section = (name: string, suffix: string, url: string, body: string[]): string[] => {
        const title = (links === 'none' ? name : links === 'inline' ? `[${name}](${url})` : `[${name}]`) + suffix;
        const definition = `[${name}]: ${url}`;
        if (links === 'footer') footer.push(definition);
        if (links === 'oldest first') footer.unshift(definition);
        const heading = level === 'setext' ? [title, '-'.repeat(title.length)] : [`${level} ${title}`];
        return [
          ...Array(blanks).fill(''),
          ...heading,
          ...(links === 'under' ? [definition] : []),
          ...(body.length > 0 ? ['', ...body] : []),
        ];
      };
      const lines = [
        'Changes to the lamp.',
        ...(pending ? section('Unreleased', '', `${REPOSITORY}/compare/v1.${releases.length}.0...HEAD`, pending) : []),
        ...releases.flatMap((body, index) => {
          const minor = releases.length - index;
          return section(
            `${prefix}1.${minor}.0`,
            date(20 + (minor % 9)),
            `${REPOSITORY}/compare/v1.${minor - 1}.0...v1.${minor}.0`,
            body,
          );
        }),
        '',
        ...footer,
        `[#4]: ${REPOSITORY}/pull/4`,
      ];
      return lines.join(eol) + (finalNewline ? eol : '');
    });

export const changelog = changelogOf(fc.array(fc.constantFrom(...BODIES), { minLength: 1, maxLength: 4 }));

const SURPRISES = [
  '## 3.0.0',
  '## Unreleased',
  '### [1.99.0]',
  '2.0.0\n---',
  '[2.0.0]: early',
  '[#4]: first',
  'See [1.2.0].',
];
const oldBody = fc.oneof(
  { weight: 30, arbitrary: fc.constantFrom(...BODIES) },
  fc.tuple(fc.constantFrom(...PREFIXES), fc.constantFrom(...SURPRISES)).map((parts) => [parts.join('')]),
  tangledMarkdown.map((text) => [text]),
);

/** A changelog with a long history, which here and there holds something that bears on the next release. */
export const longChangelog = changelogOf(fc.array(oldBody, { minLength: 27, maxLength: 60, size: 'max' }));

/** What a user might give to `bump add`, meant well or not. */
export const entryText: fc.Arbitrary<string> = soupOf(
  [
    'word',
    ' ',
    '\n',
    '\n\n',
    '\t',
    '## 9.9.9',
    '- ',
    '1. ',
    '> ',
    '```',
    '~~~',
    '<!--',
    '<div>',
    '[x]: y',
    '===',
    '---',
    '$&',
    '`a`',
    '    ',
    '[',
    ']:',
  ],
  8,
).map((text) => `${text} end`);
