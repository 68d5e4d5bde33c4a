import { iniScalars } from '../../syntax/ini.ts';
import { declaredAt, type Scalar, valuesAt } from '../../syntax/values.ts';
import { perFile, type TextFile } from '../../text/file.ts';
import type { Ecosystem } from '../ecosystem.ts';
import { placeAt, quotedOnly, readingOf, SPELLINGS } from '../places.ts';
import { source } from '../sources.ts';
import { releaseToolCopies } from '../tools.ts';
import { modulesFor, versionsPointedTo } from './modules.ts';
import { foldersOf, referencesTo, scalarsOf } from './workspace.ts';

const settingValues = (file: TextFile, ...patterns: string[]): string[] =>
  patterns.flatMap((it) => valuesAt(scalarsOf(file), it));
const nameOf = (file: TextFile): string | undefined => settingValues(file, 'project.name', 'tool.poetry.name')[0];

/** Whether a requirement is on a project that uv or Poetry takes from a folder. */
function isPinnedByPath({ path, value }: Scalar, scalars: readonly Scalar[]): boolean {
  const name = path.at(-1) === 'version' ? path.at(-2) : /^[\w.-]+/.exec(value)?.[0];
  return scalars.some(
    (scalar) => scalar.path[0] === 'tool' && scalar.path.at(-1) === 'path' && scalar.path.at(-2) === name,
  );
}

export const pyproject: Ecosystem = {
  read(file) {
    const scalars = scalarsOf(file);
    const declared = {
      declarations: declaredAt(file.text, scalars, 'project.version', 'tool.poetry.version'),
      echoes: declaredAt(file.text, scalars, 'tool.poetry.version'),
      foreign: scalars.filter(
        (scalar) => /dependenc|requires|constraint/.test(scalar.path.join()) && !isPinnedByPath(scalar, scalars),
      ),
    };
    const reading = quotedOnly(readingOf(file, declared, SPELLINGS.python));
    return {
      ...reading,
      places: [...reading.places, ...releaseToolCopies(file, scalars)],
      name: nameOf(file),
      isPrivate:
        settingValues(file, 'project.classifiers.*').some((it) => it.startsWith('Private ::')) ||
        settingValues(file, 'tool.uv.package')[0] === 'false',
    };
  },
  pointers(file, tree) {
    const at = (...patterns: string[]): string[] =>
      settingValues(file, ...patterns.map((pattern) => `tool.${pattern}`));
    const pointers = {
      attributes: at('setuptools.dynamic.version.attr'),
      paths: at(
        'setuptools.dynamic.version.file',
        'setuptools.dynamic.version.file.*',
        'hatch.version.path',
        'pdm.version.path',
        'pdm.version.from',
      ),
      modules: [
        ...at('flit.module.name', 'flit.metadata.module', 'poetry.packages.*.include', 'uv.build-backend.module-name'),
        ...modulesFor(nameOf(file)),
      ],
      bases: at(
        'setuptools.package-dir.',
        'setuptools.packages.find.where.*',
        'maturin.python-source',
        'poetry.packages.*.from',
      ),
    };
    // With no project, it only holds the settings of tools.
    return pointers.modules.length + pointers.attributes.length + pointers.paths.length > 0
      ? versionsPointedTo(file, pointers, tree)
      : [];
  },
  members: async (file, tree) => (await foldersOf(file, tree)).map((folder) => ({ folder })),
  references: (file, tree, opens) => referencesTo(file, nameOf(file), tree, opens),
};

const settingsOf = perFile(({ text }) => iniScalars(text, 'version', 'name', 'current_version'));
const pointsElsewhere = ({ value }: Scalar): boolean => /^(attr|file):/.test(value);

/** setup.cfg, and bump2version's own file. */
export const setupCfg: Ecosystem = {
  read(file) {
    const settings = settingsOf(file).filter((it) => !pointsElsewhere(it));
    const { places } = readingOf(
      file,
      { declarations: declaredAt(file.text, settings, 'metadata.version') },
      SPELLINGS.python,
    );
    const copies = declaredAt(file.text, settings, 'bumpversion.current_version').map((mention) => ({
      ...placeAt(file, mention, 'declaration', "bump-my-version's copy", SPELLINGS.usual),
      isFirm: false,
    }));
    return { places: [...places, ...copies], name: valuesAt(settings, 'metadata.name')[0] };
  },
  pointers(file, tree) {
    const [[name], values] = [
      valuesAt(settingsOf(file), 'metadata.name'),
      valuesAt(settingsOf(file), 'metadata.version'),
    ];
    const after = (prefix: string): string[] =>
      values.filter((it) => it.startsWith(prefix)).map((it) => it.slice(prefix.length).trim());
    const pointers = { attributes: after('attr:'), paths: after('file:'), modules: modulesFor(name), bases: [] };
    return name !== undefined || values.length > 0 ? versionsPointedTo(file, pointers, tree) : [];
  },
};

const { read } = source('python', 'python');
const nameIn = ({ text }: TextFile): string | undefined => /\bname\s*=\s*["']([\w.-]+)["']/i.exec(text)?.[1];

export const setupPy: Ecosystem = {
  read: (file) => ({ ...read(file), name: nameIn(file) }),
  pointers: (file, tree) =>
    versionsPointedTo(file, { attributes: [], paths: [], modules: modulesFor(nameIn(file)), bases: [] }, tree),
};
