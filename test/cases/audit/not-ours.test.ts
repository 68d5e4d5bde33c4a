// Lines that only look like the project's version or date.
import { testCases } from '../../support/cases.ts';
import { next, released } from '../../support/past.ts';

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const pkg = (version, more) => json({ name: 'lamp', version, ...more });
const any = (...paths) => Object.fromEntries(paths.map((path) => [path, null]));

testCases([
  next(
    "the date of a major line's first release stays at a minor release",
    ['1.0.0', '1.1.0', '2.0.0-0', '2.0.0'],
    (version, { all }) => ({
      'package.json': pkg(version),
      'docs/support.md': `| Line | First release | Notes |\n| - | - | - |\n${all
        .filter((one) => one.version.endsWith('.0.0'))
        .slice(0, 1)
        .map(
          (one) =>
            `| ${one.version[0]}.x | ${one.day} | [${one.version}](https://example.com/lamp/v${one.version}) |\n`,
        )
        .join('')}`,
    }),
    { to: '2.1.0' },
  ),
  next(
    'a side build such as 1.2.0-web.2 is another version, and stays',
    ['1.0.0', '1.1.0', '1.2.0'],
    (version) => ({
      'package.json': pkg(version),
      'docs/web.md': `import lamp from 'https://example.com/lamp@${version === '1.2.0' ? '1.2.0-web.2' : '1.0.0-web.1'}/web.mjs';\n`,
    }),
    { stays: ['docs/web.md'] },
  ),
  next(
    "a man page's date moves with its version, though its hyphens are escaped",
    ['1.0.0', '1.1.0', '1.2.0'],
    (version, { day }) => ({
      'package.json': pkg(version),
      'man/lamp.1': `.TH "lamp" "1" "${day.replaceAll('-', '\\-')}" "lamp ${version}"\n`,
    }),
  ),
  {
    name: 'a remark on when a thing was deprecated is no declaration of the version',
    run: `${released(['1.0.0', '1.1.0', '1.2.0'], (version) => ({
      'pyproject.toml': `[project]\nname = "lamp"\nversion = "${version}"\n`,
      'src/lamp/old/__init__.py':
        version === '1.0.0'
          ? ''
          : 'OLD = {\n    "Cord": DeprecatedAttribute(\n        Cord,\n        version="1.1.0",\n        instead="Plug",\n    ),\n}\n',
    }))}\n bump minor --strict`,
    out: '1.3.0\n',
    after: any('pyproject.toml', 'src/lamp/old/__init__.py'),
  },
]);
