import { dirname, join } from 'node:path';
import { BumpError } from '../../error.ts';
import { groupBy } from '../../lists.ts';
import { wholeValue } from '../../syntax/values.ts';
import type { Element } from '../../syntax/xml.ts';
import { perFile, type TextFile } from '../../text/file.ts';
import { compare } from '../../version/compare.ts';
import { isVersion } from '../../version/parts.ts';
import { meaningOf } from '../../version/spellings.ts';
import type { Place, Tree } from '../ecosystem.ts';
import { followerAt } from '../places.ts';
import { type Dialect, rangeAt } from '../ranges.ts';
import { pomOf } from './pom.ts';

/** A POM with its modules, and how they name each other. */

export const NAME = 'pom.xml';
const INTERVAL = /([[(])\s*([^,\])]*?)\s*(?:,\s*([^\])]*?)\s*)?([\])])/g;

/** A bare version has to be the module's, or the reactor would look elsewhere. `[1.2.0]` is a pin too. */
const RANGES: Dialect = {
  admits(range, version) {
    const orderOf = (bound: string): number => {
      const full = meaningOf(bound.replace(/^\d+$/, '$&.0'));
      return isVersion(full) ? compare(version, full) : Number.NaN;
    };
    if (!/^[[(]/.test(range)) return range === version;
    return [...range.matchAll(INTERVAL)].some(
      ([, opens, low = '', high = low, closes]) =>
        (low === '' || orderOf(low) >= Number(opens === '(')) &&
        (high === '' || -orderOf(high) >= Number(closes === ')')),
    );
  },
};

export const hasOwnVersion = (pom: TextFile): boolean => /^[^$]/.test(pomOf(pom).value('version') ?? '');

/** A POM and its modules, at any depth. */
export const reactorOf = perFile(async (root, tree: Tree) => {
  const poms = new Set([root]);
  const folders = new Set<string>();
  for (const pom of poms) {
    for (const folder of await tree.members(dirname(pom.realPath), pomOf(pom).modules, NAME)) {
      folders.add(folder);
      for (const child of tree.tolerate(() => [tree.read(join(folder, NAME))].filter(pomOf))) poms.add(child);
    }
  }
  return {
    poms,
    folders,
    references: groupBy(
      [...poms].flatMap((pom) => pomOf(pom).references),
      ({ id }) => id,
    ),
  };
});

/** A POM and its descendants in the reactor that `follow` their parent. */
export function familyOf(
  root: TextFile,
  references: Awaited<ReturnType<typeof reactorOf>>['references'],
  follows: (child: TextFile) => boolean,
): Set<TextFile> {
  const family = new Set([root]);
  for (const pom of family)
    for (const { file, element } of references.get(pomOf(pom).id) ?? [])
      if (element.path[1] === 'parent' && follows(file)) family.add(file);
  return family;
}

type Reactor = Awaited<ReturnType<typeof reactorOf>>;

/** The property that `${name}` stands for in a POM: its own, or that of its nearest ancestor in the reactor. */
function propertyOf(pom: TextFile, value: string, { poms }: Reactor): { file: TextFile; element: Element } | undefined {
  const line = new Set([pom]);
  for (const file of line) {
    const { at, references } = pomOf(file);
    const element = at('properties.*').find(({ path }) => value === `\${${path[2]}}`);
    if (element) return { file, element };
    const parent = references.find((it) => it.element.path[1] === 'parent')?.id;
    for (const other of poms) if (pomOf(other).id === parent) line.add(other);
  }
  return undefined;
}

/** A parent at `HEAD-SNAPSHOT`, which no range can hold. */
const isNamedParent = ({ path, value }: Element): boolean => path[1] === 'parent' && /^[a-z]/i.test(value);

/** Where a reactor names the version of these modules, itself or through a property that `isFree`. */
export function rangesOn(
  family: Set<TextFile>,
  reactor: Reactor,
  isFree: (file: TextFile, at: number) => boolean,
): Place[] {
  const ids = new Set([...family].map((pom) => pomOf(pom).id));
  const uses = [...ids]
    .flatMap((id) => reactor.references.get(id) ?? [])
    .flatMap(({ file: user, element }) => {
      const holder = element.value.startsWith('$') ? propertyOf(user, element.value, reactor) : { file: user, element };
      return holder &&
        (/^[[(\d]/.test(holder.element.value) || isNamedParent(holder.element)) &&
        isFree(holder.file, holder.element.start)
        ? { ...holder, user }
        : [];
    });
  const inReactor = new Set([...reactor.poms].map((pom) => pomOf(pom).id));
  const isOthersToo = (property: Element): boolean =>
    property.path[1] === 'properties' &&
    [...reactor.references].some(
      ([id, own]) => !inReactor.has(id) && own.some(({ element }) => element.value === `\${${property.path[2]}}`),
    );
  return [...groupBy(uses, ({ element }) => element).values()].flatMap((own) =>
    own.slice(0, 1).map(({ file, element }): Place => {
      if (isNamedParent(element)) return followerAt(file, element, "module's reference", ({ version }) => version);
      const heirs = own.map(({ user }) => dirname(user.realPath));
      const facts = { owner: dirname(file.realPath), heirs, kind: 'normal', isLocal: false } as const;
      const place = { ...rangeAt(file, wholeValue(file.text, element), RANGES, facts), why: "module's reference" };
      const refuse = (): never => {
        throw new BumpError(
          'unsupported',
          'this property gives the version of a module and of a dependency. Split it.',
        );
      };
      return isOthersToo(element) ? { ...place, spell: refuse } : place;
    }),
  );
}
