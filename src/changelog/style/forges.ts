/** The usual addresses on a forge, for when the file's own links show no shape. */
export interface Forge {
  tag(tag: string): string;
  /** `undefined` where the forge has no such page. */
  compare(from: string, to: string): string | undefined;
}

interface ForgeRow {
  /** Paths come before host names, since a self-hosted forge may have any name. */
  sign: RegExp;
  tag: string;
  compare?: string;
}

const GITHUB: ForgeRow = { sign: /(?:)/, tag: '/releases/tag/{new}', compare: '/compare/{old}...{new}' };
const ROWS: readonly ForgeRow[] = [
  { sign: /\/_git\//, tag: '?version=GT{new}', compare: '/branchCompare?baseVersion=GT{old}&targetVersion=GT{new}' },
  { sign: /\/-\/|^[^/]*\/\/[^/]*gitlab/, tag: '/-/tags/{new}', compare: '/-/compare/{old}...{new}' },
  {
    sign: /\/branches\/compare\/|^[^/]*\/\/bitbucket\.org\//,
    tag: '/src/{new}',
    compare: '/branches/compare/{new}%0D{old}',
  },
  { sign: /\/~[^/]+\/[^/]+(\/(refs|log|tree)\b|\/?$)/, tag: '/refs/{new}' },
];

const REPOSITORY =
  /^(https?:\/\/[^/]+\/[^/?#]+(?:\/[^/?#]+)+?)(?:\.git)?(?:\/(?:-|compare|commits?|tree|releases|tags?|src(?=\/)|branches|(?<=\/~[^/]+\/[^/]+\/)(?:refs|log)|branchCompare)(?![^/?#])|\/?(?:[?#]|$))/;

/** The forge that an address belongs to, if it points into a repository. */
export function forgeOf(url: string): Forge | undefined {
  const repository = url.length < 2000 ? REPOSITORY.exec(url)?.[1] : undefined;
  if (repository === undefined) return undefined;
  const row = ROWS.find(({ sign }) => sign.test(url)) ?? GITHUB;
  const address = (shape: string, from: string, to: string): string => {
    // Azure DevOps marks a branch differently from a tag.
    const marked = to === 'HEAD' ? shape.replace('GT{new}', () => /(?<==)GB[^&#]+/.exec(url)?.[0] ?? 'GBmain') : shape;
    return repository + marked.replace(/\{old\}|\{new\}/g, (slot) => (slot === '{old}' ? from : to));
  };
  return {
    tag: (tag) => address(row.tag, '', tag),
    compare: (from, to) => row.compare && address(row.compare, from, to),
  };
}

/** The web address of a git remote, without credentials. A remote that is a local path has none. */
export function webAddress(remote: string, branch?: string): string | undefined {
  const address = repositoryAddress(remote);
  // Azure DevOps has no name for HEAD, so later links take the branch from this one.
  return address?.includes('/_git/') && branch ? `${address}?version=GB${encodeURIComponent(branch)}` : address;
}

// `ssh.github.com`, `altssh.gitlab.com` and `altssh.bitbucket.org` are doors for SSH alone.
const SSH_DOOR = /^(alt)?ssh\.(?=[^.]+\.)/;

function repositoryAddress(remote: string): string | undefined {
  const match =
    /^(https?|ssh|git):\/\/(?:[^/]*@)?([^/:]+)(:\d+)?\/(.+)$/.exec(remote) ??
    /^()(?:[^@/]+@)?([^/:]{2,})():\/?([^/].*)$/.exec(remote);
  if (!match) return undefined;
  const [, scheme = '', host = '', port = '', path = ''] = match;
  const name = encodeURI(path.replace(/(\.git)?\/?$/, '')).replace(/%25(?=[\da-f]{2})/gi, '%');
  if (host === 'ssh.dev.azure.com') return `https://dev.azure.com/${name.replace(/^v3\/(.+)\/([^/]+)$/, '$1/_git/$2')}`;
  return scheme.startsWith('http')
    ? `${scheme}://${host}${port}/${name}`
    : `https://${host.replace(SSH_DOOR, '')}/${name}`;
}
