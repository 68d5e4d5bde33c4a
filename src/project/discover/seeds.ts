import { basename } from 'node:path';
import { BumpError, type Position, quote } from '../../error.ts';
import { groupBy, listSome, unique } from '../../lists.ts';
import { pathFrom } from '../../text/paths.ts';
import { likelyMeant } from '../../text/typos.ts';
import { publicOf, versionOf } from '../lead.ts';
import { isOnItsOwn, type Request } from '../options.ts';
import type { Discovery, Package, Seed } from '../project.ts';

/** Says which packages the options ask for. */

export function unknownPackage(name: string, names: readonly string[], position?: Position): BumpError {
  const meant = likelyMeant(name, names.toSorted());
  const hint = meant ? `Did you mean ${meant}?` : `The packages are ${listSome(names.toSorted(), 20)}.`;
  return new BumpError('not-found', `there is no package ${quote(name)}. ${hint}`, position);
}

/** The package of this name or, failing that, in a folder of this name. */
function packageNamed(name: string, packages: readonly Package[], { failures, cwd }: Discovery): Package {
  const tests = [
    (it: Package) => it.name === name && it.names.includes(name),
    (it: Package) => it.member !== undefined && basename(it.folder) === name,
    (it: Package) => it.name === name,
  ];
  const fitting = tests.map((test) => packages.filter(test)).find((list) => list.length > 0) ?? [];
  const [found, twin] = fitting;
  if (twin) {
    const folders = fitting.map(({ folder }) => pathFrom(cwd, folder) || '.').join(' and of ');
    throw new BumpError('ambiguous-package', `${quote(name)} is the name of ${folders}. Name the folder instead.`);
  }
  if (found) return found;
  // It may be the one that cannot be read.
  if (failures[0]) throw failures[0].error;
  throw unknownPackage(
    name,
    packages.map((it) => it.name),
  );
}

const isHeir = ({ member }: Package): boolean => member?.inStep === true;

function chooseAll(discovery: Discovery): Package[] {
  const { roots, members, failures } = discovery;
  if (failures[0]) throw failures[0].error;
  const [root] = roots;
  // A private package is released too if a changeset names it.
  const isNamed = ({ fragments }: Package): boolean =>
    Array.isArray(fragments) && fragments.some((it) => it.claims && it.entries[0]);
  const own = unique([...publicOf(members), ...members.filter(isNamed)]).filter((it) => !isHeir(it));
  const withRoot = own.length === 0 || (versionOf(root) !== undefined && (!root.isPrivate || members.some(isHeir)));
  const chosen = withRoot ? [root, ...own] : own;
  for (const [name, twins] of groupBy(chosen, (it) => it.name)) packageNamed(name, twins, discovery);
  return chosen;
}

function chooseNamed(discovery: Discovery, { package: names = [], looks }: Request): Package[] {
  const chosen = unique(names.map((name) => packageNamed(name, [discovery.roots[0], ...discovery.members], discovery)));
  const heir = looks ? undefined : chosen.find((it) => isHeir(it) && versionOf(it) === undefined);
  if (!heir) return chosen;
  const message = `${heir.name} takes its version from its workspace. Leave out --package to move them together.`;
  throw new BumpError('no-version', message);
}

/** The roots or, for `--package` and `--all`, each package on its own but for those that inherit the root's version. */
export function seedsOf(discovery: Discovery, request: Request): Seed[] {
  const { roots, members } = discovery;
  if (!isOnItsOwn(request)) return [{ packages: roots, isMember: false }];
  return (request.all ? chooseAll(discovery) : chooseNamed(discovery, request)).map((it) =>
    it.member ? { packages: [it], isMember: true } : { packages: [it, ...members.filter(isHeir)], isMember: false },
  );
}
