import { basename } from 'node:path';
import { type Discovery, type Package, type Selection, unknownPackage } from '../discover/package.ts';
import { choosesPackages, type ProjectRequest } from '../discover/request.ts';
import { BumpError, quote } from '../error.ts';
import { groupBy, unique } from '../lists.ts';
import { pathFrom } from '../text/paths.ts';
import { publicPackages, versionOf } from './lead.ts';

/** Says which packages the options ask for. */

/** The ways in which a word may name a package. The first that fits any package counts. */
const NAMINGS: readonly ((own: Package, word: string) => boolean)[] = [
  // `"name": "wick"` in its manifest
  (own, word) => own.name === word && own.names.includes(word),
  // The member in packages/wick
  (own, word) => own.member !== undefined && basename(own.folder) === word,
  // A root with no name of its own, in the folder wick
  (own, word) => own.name === word,
];

function packageNamed(word: string, packages: readonly Package[], { failures, cwd }: Discovery): Package {
  const fitting = NAMINGS.map((names) => packages.filter((own) => names(own, word))).find(({ length }) => length > 0);
  const [found, ...twins] = fitting ?? [];
  if (!found) {
    const known = packages.map(({ name }) => name);
    // It may be the one that cannot be read.
    throw failures[0]?.error ?? unknownPackage(word, known);
  }
  if (twins.length === 0) return found;
  const folders = [found, ...twins].map(({ folder }) => pathFrom(cwd, folder) || '.').join(' and of ');
  throw new BumpError('ambiguous-package', `${quote(word)} is the name of ${folders}. Name the folder instead.`);
}

/** Whether a member takes its version from its workspace, as with Cargo's `version.workspace = true`. */
const isHeir = ({ member }: Package): boolean => member?.inStep === true;

const hasChangeset = ({ fragments }: Package): boolean =>
  Array.isArray(fragments) && fragments.some(({ claims, entries }) => claims && entries.length > 0);

function chooseAll(discovery: Discovery): Package[] {
  const { roots, members, failures } = discovery;
  if (failures[0]) throw failures[0].error;
  const [root] = roots;
  // A private package is released too if a changeset names it.
  const released = unique([...publicPackages(members), ...members.filter(hasChangeset)]);
  const apart = released.filter((member) => !isHeir(member));
  const isRootReleased = versionOf(root) !== undefined && (!root.isPrivate || members.some(isHeir));
  const chosen = isRootReleased || apart.length === 0 ? [root, ...apart] : apart;
  // Two packages of one name would have one tag.
  for (const [name, twins] of groupBy(chosen, (own) => own.name)) packageNamed(name, twins, discovery);
  return chosen;
}

function chooseNamed(discovery: Discovery, { package: words = [], isReadOnly }: ProjectRequest): Package[] {
  const packages = [discovery.roots[0], ...discovery.members];
  const chosen = unique(words.map((word) => packageNamed(word, packages, discovery)));
  const heir = chosen.find((own) => isHeir(own) && versionOf(own) === undefined);
  if (!heir || isReadOnly) return chosen;
  const message = `${heir.name} takes its version from its workspace. Leave out --package to move them together.`;
  throw new BumpError('no-version', message);
}

/** The roots or, for `--package` and `--all`, each package on its own but for those that inherit the root's version. */
export function select(discovery: Discovery, request: ProjectRequest): Selection[] {
  const { roots, members } = discovery;
  if (!choosesPackages(request)) return [{ packages: roots, isMember: false }];
  const chosen = request.all ? chooseAll(discovery) : chooseNamed(discovery, request);
  return chosen.map((own) =>
    own.member ? { packages: [own], isMember: true } : { packages: [own, ...members.filter(isHeir)], isMember: false },
  );
}
