import { valuesAt } from '../../syntax/values.ts';
import { yamlScalars } from '../../syntax/yaml.ts';
import { perFile } from '../../text/file.ts';

/** What pnpm-workspace.yaml holds: the members' globs, and the catalogs' entries. */
export const settingsOf = perFile(({ text }) => {
  const scalars = yamlScalars(text, /^(packages|catalogs?)$/);
  const entries = scalars.filter(({ path }) => /^catalogs?$/.test(`${path[0]}`));
  return { globs: valuesAt(scalars, 'packages.*'), entries };
});
