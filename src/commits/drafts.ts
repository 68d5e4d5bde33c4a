import { isNotes } from '../changelog/names.ts';
import { isAboutRepository, isCi, isTest } from '../ecosystems/paths.ts';
import { memoize } from '../lists.ts';
import type { Change } from './change.ts';
import { type CommitTypes, cancelledIn, FORGE_PREFIX, withMarkInPlace } from './conventional.ts';

/** Drafts a changelog's entries from ordinary commits. */

/** One change as a reader of the main line sees it: a commit, or a merged request with all that it brought. */
export interface Draft {
  title: string;
  /** The request's. */
  number: string | undefined;
  commits: Change[];
}

// How Gitea, GitLab and bors give a request's title.
const TITLED = [
  /^Merge pull request '(?<title>.*)' \(#(?<number>\d+)\)/,
  /^Merge branch .* into .*\n+(?<title>.+)[\s\S]*^See merge request \S*!\d+/m,
  /^Merge #(?<number>\d+)\n+\d+: (?<title>.+?)(?: r=.*)?$/m,
];
const UNTITLED = /^(Auto )?merged?\b/i;

// `Lamp v1.2.0 (#7)` and `Bugfix release` bring a whole development branch, whose own changes are the news.
const MERGES_A_RELEASE = /^\S+ (v\d+\.\d+\.\d+|release)( \(.*\))?$/i;

function titleOfChange({ message }: Change): Omit<Draft, 'commits'> {
  const [prefix = '', ...numbers] = FORGE_PREFIX.exec(message) ?? [];
  const { title = message.slice(prefix.length).split('\n', 1)[0] ?? '', number = numbers.find(Boolean) } =
    TITLED.map((pattern) => pattern.exec(message)?.groups).find(Boolean) ?? {};
  return { title: title.trim(), number };
}

/** The changes on HEAD's first-parent line, the oldest first. A merge with no title gives those of its branch. */
const mainLineOf = memoize((all: readonly Change[]): Draft[] => {
  const unseen = new Map(all.map((change) => [change.id, change]));
  const upTo = (tip: string | undefined): Draft[] => {
    const line: Change[] = [];
    for (let other = unseen.get(tip ?? ''); other; other = unseen.get(other.parents[0] ?? '')) line.push(other);
    for (const { id } of line) unseen.delete(id);
    return line.reverse().flatMap((change) => {
      const branch = change.parents.slice(1).flatMap(upTo);
      const { title, number } = titleOfChange(change);
      if (change.parents.length < 2) return { title, number, commits: [change] };
      const isTitled = title !== '' && !UNTITLED.test(title) && branch.length > 0 && !MERGES_A_RELEASE.test(title);
      return isTitled ? { title, number, commits: branch.flatMap(({ commits }) => commits) } : branch;
    });
  };
  return upTo(all[0]?.id);
});

const BOT = /\[bot\]|\bbot$|^(dependabot|renovate|greenkeeper|pyup|pre-commit-ci|github.actions|scala.steward)\b/i;
// A squash may have given the commit another author.
const BOTS_TITLE = /^(\w+\(deps(-dev)?\): )?bump (\S+ from v?\d\S* to v?\d|the \S+ group)/i;
// `fixup! Add a dimmer`, `WIP: a dimmer` and `[chore] Tidy up`.
const MARKED_AS_NO_NEWS = /^(fixup|squash|amend)! |^wip\b|^\[(wip|chore|ci|tests?)\]/i;
// `Oops` and `Fix typos (#7)`.
const SAYS_NOTHING =
  /^(oops|fixup|clean ?up|update readme(\.md)?|(fix )?(a )?(typos?|lint(ing)?|fmt|formatting|ci|tests?))( \(#\d+\))?\W*$/i;
const NUMBER = 'v?\\d+\\.\\d+[\\w.+-]*';
// `1.2.0`, `Release v1.2.0`, `Bump the version to 1.3.0-dev` and `Prepare for the next development iteration`.
const RELEASE_WORDS = `${NUMBER}|releas\\w+|versions?|bump\\w*|prep\\w*|develop\\w*|snapshot|dev|post|cut|tag\\w*`;
const FILLER =
  'the|a|to|for|of|and|on|new|next|back|start\\w*|begin|open|set|updat\\w+|iteration|cycle|number|notes|changelog|chore|maven|plugin';
const ONLY_RELEASES = new RegExp(
  `^(?=.*\\b(?:${RELEASE_WORDS})\\b)\\W*(?:(?:${RELEASE_WORDS}|${FILLER}|#\\d+)(?:\\W+|$)){1,12}$`,
  'i',
);
const USUAL_TYPE =
  /^(feat|fix|perf|refactor|docs|style|test|build|ci|chore|revert)(\([^()]*\))?!?: |^[\w-]+(\([^()]*\))?!: /;

const UPKEEP = [isTest, isCi, isNotes, isAboutRepository];

/** What is no news to a user, each by its reason. `moves` has the ids of the commits that only moved the version. */
const LEFT_OUT: Record<string, (draft: Draft, moves: ReadonlySet<string>) => boolean> = {
  release: ({ title, commits }, moves) =>
    ONLY_RELEASES.test(title.slice(0, 100)) || commits.every(({ id }) => moves.has(id)),
  fixup: ({ title }) => MARKED_AS_NO_NEWS.test(title) || SAYS_NOTHING.test(title),
  bot: ({ title, commits }) => BOTS_TITLE.test(title) || commits.every(({ author }) => BOT.test(author)),
  upkeep({ commits }) {
    const paths = commits.flatMap((it) => it.paths);
    return paths.length > 0 && paths.every((path) => UPKEEP.some((isSuch) => isSuch(path)));
  },
};

/** The drafts for a package's `changes`, which are among `all` since its last release. */
export function draftsOf(changes: readonly Change[], all: readonly Change[], moves: ReadonlySet<string>): Draft[] {
  const own = new Set(changes.filter(({ id, message }) => message !== '' && !cancelledIn(all).has(id)));
  return mainLineOf(all)
    .map((draft) => ({ ...draft, commits: draft.commits.filter((it) => own.has(it)) }))
    .filter((draft) => draft.commits.length > 0 && !Object.values(LEFT_OUT).some((holds) => holds(draft, moves)));
}

/** Whether a draft is a Conventional Commit. */
export const isConventional = ({ title }: Draft, types: CommitTypes = {}): boolean =>
  USUAL_TYPE.test(withMarkInPlace(title)) || Object.hasOwn(types, /^([\w-]+)(\([^()]*\))?: /.exec(title)?.[1] ?? '');

/** One such commit shows the project's habit, unless several others outnumber it, as beside a visitor's `fix:`. */
export function isHabit(drafts: readonly Draft[], types?: CommitTypes): boolean {
  const typed = drafts.filter((draft) => isConventional(draft, types)).length;
  return drafts.length === 0 || (typed > 0 && drafts.length - typed <= Math.max(3, typed));
}
