// A lock file outside the workspace.
import { testCases } from '../../support/cases.ts';
import { next } from '../../support/past.ts';

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const crate = (name, version, more = '') => `[package]\nname = "${name}"\nversion = "${version}"\n${more}`;

testCases([
  next('a linked package in the lock file of its demo', ['1.0.0', '1.1.0', '1.2.0'], (version) => ({
    'Cargo.toml': crate('lamp', version),
    'lamp-js/package.json': json({ name: 'lamp-js', version }),
    'demo/package.json': json({
      name: 'demo',
      version: '0.1.0',
      private: true,
      dependencies: { 'lamp-js': 'file:../lamp-js' },
    }),
    'demo/package-lock.json': json({
      name: 'demo',
      version: '0.1.0',
      lockfileVersion: 3,
      packages: {
        '': { name: 'demo', version: '0.1.0', dependencies: { 'lamp-js': 'file:../lamp-js' } },
        '../lamp-js': { version },
        'node_modules/lamp-js': { resolved: '../lamp-js', link: true },
      },
    }),
  })),
]);
