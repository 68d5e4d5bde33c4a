// A tag that was written can be read.
import { testCases } from '../../support/cases.ts';
import { next } from '../../support/past.ts';

const VERSIONS = ['1.0.0', '1.1.0', '1.2.0'];
const manifest = (version, name = 'lamp') => `{\n  "name": "${name}",\n  "version": "${version}"\n}\n`;
const lamp = (more) => (version, context) => ({ 'package.json': manifest(version), ...more(version, context) });

testCases([
  next(
    'check --tag knows the tag with underscores that bump just made',
    VERSIONS,
    lamp(() => ({})),
    {
      tag: (version) => `LAMP_${version.replaceAll('.', '_')}`,
      run: 'bump -m -P rc --tag && bump check --tag',
      to: '1.3.0-rc.1',
    },
  ),
]);
