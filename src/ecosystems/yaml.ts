import { declaredAt, isAt } from '../syntax/values.ts';
import { yamlScalars } from '../syntax/yaml.ts';
import { slice } from '../text/edits.ts';
import { perFile } from '../text/file.ts';
import type { Ecosystem, Move } from './ecosystem.ts';
import { followerAt, readingOf } from './places.ts';

/** The manifests in YAML that point nowhere. */

const isoDay = (day: Date): string =>
  [day.getFullYear(), day.getMonth() + 1, day.getDate()].map((part) => String(part).padStart(2, '0')).join('-');

export const citation: Ecosystem = {
  read: perFile((file) => {
    const scalars = yamlScalars(file.text, /version$|^date-released$/);
    const declarations = declaredAt(file.text, scalars, 'version');
    const foreign = scalars.filter(({ path }) => /^(cff-version|references)$/.test(String(path[0])));
    const reading = readingOf(file, { declarations, foreign });
    // A year alone is no day of a release.
    const dates = scalars.filter(
      (scalar) => isAt(scalar.path, 'date-released') && !/^\d{4}$/.test(slice(file.text, scalar)),
    );
    for (const date of declarations.length > 0 ? dates : []) {
      const spell = ({ development, day, version }: Move): string =>
        development || version === declarations[0]?.version ? slice(file.text, date) : isoDay(day);
      reading.places.push({ ...followerAt(file, date, 'date of the release', spell), isFirm: false });
    }
    return reading;
  }),
};

export const commitizen: Ecosystem = {
  read: perFile((file) =>
    readingOf(file, {
      declarations: declaredAt(file.text, yamlScalars(file.text, /commitizen/), 'commitizen.version'),
    }),
  ),
};
