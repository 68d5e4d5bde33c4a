import satisfies from 'semver/functions/satisfies.js';
import { BumpError, quote } from '../error.ts';
import { lockPackages, tomlScalars } from '../syntax/toml.ts';
import { declaredAt, isAt, type Rewriter, type Scalar, wholeValue } from '../syntax/values.ts';
import { decompose, withoutBuild } from '../version/parts.ts';
import type { Mention } from '../version/scan.ts';

/** What a release needs to know of a Cargo.toml. */
export interface CargoManifest {
  name: string | undefined;
  own: Mention[];
  /** `workspace.package.version`, which members may inherit. */
  shared: Mention[];
  inherits: boolean;
  isWorkspace: boolean;
  members: string[];
  excluded: string[];
  pathDependencies: { path: string; requirement: Scalar | undefined }[];
}

const DEPENDENCY_PATH = /^(workspace\n|target\n.+\n)?(dev[-_]|build[-_])?dependencies\n.+\npath$/;

export function cargoManifest(text: string): CargoManifest {
  const scalars = tomlScalars(text);
  const byPath = new Map(scalars.map((scalar) => [scalar.path.join('\n'), scalar]));
  const values = (pattern: string): string[] =>
    scalars.filter(({ path }) => isAt(path, pattern)).map(({ value }) => value);
  return {
    name: values('package.name')[0],
    own: declaredAt(text, scalars, 'package.version'),
    shared: declaredAt(text, scalars, 'workspace.package.version'),
    inherits: values('package.version.workspace')[0] === 'true',
    isWorkspace: /^[ \t]*\[\s*workspace\s*\]/m.test(text) || scalars.some(({ path }) => path[0] === 'workspace'),
    members: values('workspace.members.*'),
    excluded: values('workspace.exclude.*'),
    pathDependencies: [...byPath]
      .filter(([key]) => DEPENDENCY_PATH.test(key))
      .map(([key, { value }]) => ({ path: value, requirement: byPath.get(key.replace(/path$/, 'version')) })),
  };
}

export const cargo: Rewriter = (text) => {
  const { own, shared, inherits } = cargoManifest(text);
  return { declarations: own.length > 0 ? own : shared, echoes: shared, inherits };
};

/** `=1.2.0` → `=1.3.0` and `1.2` → `1.3`. A range of several bounds stays if it still holds. */
export function movedRequirement(requirement: Scalar, version: string): string {
  const { major, minor, prerelease } = decompose(version);
  const full = withoutBuild(version);
  const [, operator, numbers] =
    /^(\s*(?:[=^~]|>=)?\s*)(\d+(?:\.\d+){0,2})(?:[-+][\w.+-]+)?\s*$/.exec(requirement.value) ?? [];
  if (numbers !== undefined) {
    const short =
      prerelease === undefined ? [`${major}`, `${major}.${minor}`][numbers.split('.').length - 1] : undefined;
    return operator + (short ?? full);
  }
  // A bare number means `^` to Cargo and `=` to npm.
  const range = requirement.value.replace(/(^|,)\s*(?=\d[^*,]*(?:,|$))/g, '$1^').replaceAll(',', ' ');
  if (satisfies(full, range)) return requirement.value;
  const message = `the requirement ${quote(requirement.value)} would shut out ${version}. Widen it and run again.`;
  throw new BumpError('unsupported', message, { offset: requirement.start });
}

/** Where Cargo.lock states the versions of these local crates. */
export function cargoLockEntries(text: string, names: ReadonlySet<string>): Mention[] {
  const scalars = tomlScalars(text);
  const local = lockPackages(scalars).flatMap((entry) => {
    const [name, version] = [entry.get('name')?.value ?? '', entry.get('version')];
    return version && names.has(name) && !entry.has('source') ? [{ id: `${name} ${version.value}`, version }] : [];
  });
  // Where two crates share a name, their dependents name the version too.
  const ids = new Set(local.map(({ id }) => id));
  const references = scalars
    .filter(({ path, value }) => isAt(path, 'package.*.dependencies.*') && ids.has(value))
    .map(({ start, end, value }) => ({ start: start + value.indexOf(' '), end }));
  return [...local.map(({ version }) => version), ...references].map((span) => wholeValue(text, span));
}
