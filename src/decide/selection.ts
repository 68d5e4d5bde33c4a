import { basename } from 'node:path';
import { type Discovery, type Package, type Selection, unknownPackage } from '../discover/package.ts';
import { choosesPackages, type ProjectRequest } from '../discover/request.ts';
import { BumpError, quote } from '../error.ts';
import { groupBy, unique } from '../lists.ts';
import { pathFrom } from '../text/paths.ts';
import { publicPackages, versionOf } from './lead.ts';

/** Says which packages the options ask for. */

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

/** Whether a member takes its version from its workspace, as with Cargo's `version.workspace = true`. */
const isHeir = ({ member }: Package): boolean => member?.inStep === true;

function chooseAll(discovery: Discovery): Package[] {
  const { roots, members, failures } = discovery;
  if (failures[0]) throw failures[0].error;
  const [root] = roots;
  // A private package is released too if a changeset names it.
  const isNamed = ({ fragments }: Package): boolean =>
    Array.isArray(fragments) && fragments.some((it) => it.claims && it.entries[0]);
  const own = unique([...publicPackages(members), ...members.filter(isNamed)]).filter((it) => !isHeir(it));
  const withRoot = own.length === 0 || (versionOf(root) !== undefined && (!root.isPrivate || members.some(isHeir)));
  const chosen = withRoot ? [root, ...own] : own;
  for (const [name, twins] of groupBy(chosen, (it) => it.name)) packageNamed(name, twins, discovery);
  return chosen;
}

function chooseNamed(discovery: Discovery, { package: names = [], isReadOnly }: ProjectRequest): Package[] {
  const chosen = unique(names.map((name) => packageNamed(name, [discovery.roots[0], ...discovery.members], discovery)));
  const heir = isReadOnly ? undefined : chosen.find((it) => isHeir(it) && versionOf(it) === undefined);
  if (!heir) return chosen;
  const message = `${heir.name} takes its version from its workspace. Leave out --package to move them together.`;
  throw new BumpError('no-version', message);
}

/** The roots or, for `--package` and `--all`, each package on its own but for those that inherit the root's version. */
export function select(discovery: Discovery, request: ProjectRequest): Selection[] {
  const { roots, members } = discovery;
  if (!choosesPackages(request)) return [{ packages: roots, isMember: false }];
  return (request.all ? chooseAll(discovery) : chooseNamed(discovery, request)).map((it) =>
    it.member ? { packages: [it], isMember: true } : { packages: [it, ...members.filter(isHeir)], isMember: false },
  );
}
