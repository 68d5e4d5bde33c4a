import { valuesAt } from '../../syntax/values.ts';
import { yamlScalars } from '../../syntax/yaml.ts';
import { perFile } from '../../text/file.ts';

/** What pnpm-workspace.yaml or .yarnrc.yml holds: the members' globs, and the entries of catalogs and overrides. */
export const settingsOf = perFile(({ text }) => {
  const scalars = yamlScalars(text, /^(packages|catalogs?|overrides)$/);
  const entries = scalars.filter(({ path }) => /^(catalogs?|overrides)$/.test(`${path[0]}`));
  return { globs: valuesAt(scalars, 'packages.*'), entries };
});
