import { spanOf } from '../text/edits.ts';
import { decompose, isVersion } from '../version/parts.ts';
import type { Ecosystem, Move } from './ecosystem.ts';

/** A Go module's version is its tag. Its path has to show the major number, from 2 on. */
export const go: Ecosystem = {
  read({ text }) {
    const path = /^module\s+"?([^\s"]+)/m.exec(text)?.[1] ?? '';
    const [, base = path, suffix] = /^(.*)[/.]v(\d+)$/.exec(path) ?? [];
    const local = new Set(Array.from(text.matchAll(/(\S+)(?: v\S+)? +=> +\./g), ([, name]) => name));
    const objection = ({ previous, version, development }: Move): string | undefined => {
      const { major } = decompose(version);
      const before = previous !== null && isVersion(previous) ? decompose(previous).major : 0;
      if (!development && major < Number(suffix) && Number(suffix) > 1)
        return `Go takes only v${suffix} tags for a module path that ends in v${suffix}. Release ${suffix}.0.0 with --major or --set.`;
      // A module that has passed 1 with no suffix has chosen to do without.
      if (development || major < 2 || major === Number(suffix) || (before > 1 && suffix === undefined))
        return undefined;
      return `Go finds ${version} only under a module path that ends in /v${major}. Change it to ${base}/v${major}, with the imports, and commit that first.`;
    };
    return {
      places: [],
      name: base.split('/').at(-1),
      // A module that is not replaced by a folder is fetched, and its checksum kept.
      foreign: [...text.matchAll(/(?<!\S)(\S+) +v?\d\S*/g)]
        .filter(([, name]) => !local.has(name))
        .map((match) => spanOf(match)),
      objection,
      tags(folder) {
        // A last /v2 is the major version's own folder, and no part of the tag.
        const prefix = `${folder.replace(/(^|\/)v\d+$/, '')}/v`.replace(/^\/v$/, '');
        const isOwnMajor = (major: number): boolean =>
          suffix === undefined
            ? major < 2 || folder === ''
            : major <= Number(suffix) && (folder === '' || major === Number(suffix));
        return {
          prefix,
          owns: (name, version) => (prefix !== '' || !name.includes('/')) && isOwnMajor(decompose(version).major),
        };
      },
    };
  },
};
