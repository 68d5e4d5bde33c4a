import { basename } from 'node:path';
import { wholeValue } from '../syntax/values.ts';
import { contentFor, xmlElements } from '../syntax/xml.ts';
import { spanOf } from '../text/edits.ts';
import { perFile } from '../text/file.ts';
import { bumpRelease } from '../version/bump.ts';
import { decompose, isVersion } from '../version/parts.ts';
import type { Ecosystem, Move, Place } from './ecosystem.ts';
import { followerAt, placeAt } from './places.ts';

const DEPENDENCY =
  /<(\w*Package(?:Reference|Version|Download))\s+(?:Include|Update)\b(?:[^<>]*\/>|[\s\S]{0,999}?<\/\1>)/g;

export const dotnet: Ecosystem = {
  read: perFile((file) => {
    const properties = xmlElements(
      file.text,
      ([, group, name]) => group === 'PropertyGroup' && /Version|^PackageId$|^IsPackable$/.test(name ?? ''),
    );
    const named = (name: string) => properties.filter(({ path, value }) => path[2] === name && !value.includes('$('));
    const filled = (name: string) => named(name).filter(({ value }) => value !== '');
    const key = ['Version', 'VersionPrefix', 'PackageVersion'].find((name) => filled(name).length > 0) ?? '';
    const at = (name: string, role: Place['role'], why: string) =>
      filled(name).map((it) => placeAt(file, wholeValue(file.text, it), role, why));
    let places = at(key, 'declaration', 'declaration');

    // A suffix under a condition is for some builds only.
    const suffix = key === 'VersionPrefix' ? named('VersionSuffix').find((it) => !it.isConditional) : undefined;
    if (suffix && places.every(({ version = '' }) => /^[\d.]+$/.test(version))) {
      const label = suffix.value && `-${suffix.value}`;
      const spell = ({ version }: Move): string => (decompose(version).prerelease ? bumpRelease(version) : version);
      places = [
        ...places.map((place) => ({ ...place, version: place.version + label, spell })),
        followerAt(file, suffix, 'label of the version', ({ version }) =>
          contentFor(suffix, decompose(version).prerelease ? version.slice(version.indexOf('-') + 1) : ''),
        ),
      ];
    }

    const own = places[0]?.version;
    const numbers = own !== undefined && isVersion(own) ? bumpRelease(own) : undefined;
    for (const element of ['FileVersion', 'AssemblyVersion'].flatMap(filled)) {
      const tail = ['', '.0'].find((it) => element.value === numbers + it);
      if (tail !== undefined)
        places.push(followerAt(file, element, 'numbers of the version', ({ version }) => bumpRelease(version) + tail));
    }
    return {
      places: [...places, ...at('PackageVersion', 'follower', 'copy of the declaration')],
      foreign: Array.from(file.text.matchAll(DEPENDENCY), (match) => spanOf(match)),
      name: filled('PackageId')[0]?.value ?? /(.*)\.\w\wproj$/.exec(basename(file.realPath))?.[1],
      isPrivate: filled('IsPackable')[0]?.value === 'false',
    };
  }),
};
