// Writes a project down as plain data, and decides it with no disk and no git.
import { dirname } from 'node:path/posix';
import { taggedSelections } from '../../src/decide/history.ts';
import { decide } from '../../src/decide/index.ts';
import { select } from '../../src/decide/selection.ts';
import { timelineOf } from '../../src/decide/timeline.ts';
import { openChangelog } from '../../src/discover/changelogs.ts';
import { placeAt, SPELLINGS, withOwnNumbers } from '../../src/ecosystems/places.ts';
import { NPM_RANGES, rangeAt } from '../../src/ecosystems/ranges.ts';
import { applyEdits } from '../../src/text/edits.ts';

const ROOT = '/lamp';

/** In a file's text, `«firm 1.2.0»` is a place that an ecosystem points to, and `«foreign 1.2.0»` a dependency's version. */
const MARK = /«(\w+) ([^»]*)»/g;
const KINDS = {
  firm: { role: 'declaration', isFirm: true },
  soft: { role: 'declaration' },
  pointed: { role: 'declaration', isPointedTo: true },
  copy: { role: 'declaration', isFirm: false },
  plain: { role: 'declaration', isFirm: true, isPlainText: true },
  follower: { role: 'follower' },
  precedent: { role: 'follower', precedent: /tag.*\d/ },
  lock: { role: 'lock', isFirm: true },
  softlock: { role: 'lock' },
};
const unmarked = (text) => text.replace(MARK, '$2');

function marksIn(text) {
  return Array.from(text.matchAll(MARK), ({ 1: kind, 2: version, index }) => {
    const start = unmarked(text.slice(0, index)).length;
    return { kind, version, start, end: start + version.length };
  });
}

/** The files with a version in place of each `§`, its series for `¶`, and a day for `@@`. */
export const at = (version, files, day = '') =>
  Object.fromEntries(
    Object.entries(files).map(([path, text]) => [
      path,
      text.replaceAll('§', version).replaceAll('¶', version.split('.', 2).join('.')).replaceAll('@@', day),
    ]),
  );

export const dayOf = (index) => `2030-${String(index + 1).padStart(2, '0')}-15`;

/** A tagged commit for each version. A file's text may be a list, with one for each version and perhaps one for today. */
export function releases(versions, files) {
  const count = Math.max(
    versions.length,
    ...Object.values(files).map((text) => (Array.isArray(text) ? text.length : 0)),
  );
  return Array.from({ length: count }, (_, index) => {
    const texts = Object.entries(files).map(([path, text]) => [
      path,
      Array.isArray(text) ? text[Math.min(index, text.length - 1)] : text,
    ]);
    const version = versions[index] ?? versions.at(-1);
    const tag = index < versions.length && !version.endsWith('-dev') ? `v${version}` : undefined;
    return {
      tag,
      files: at(
        version,
        Object.fromEntries(texts.filter(([, text]) => text !== null)),
        dayOf(Math.min(index, versions.length - 1)),
      ),
    };
  });
}

function diffsBetween(before = {}, after = {}) {
  const paths = Object.keys({ ...before, ...after }).filter((path) => before[path] !== after[path]);
  return paths.map((path) => {
    const [old, fresh] = [before, after].map((files) =>
      unmarked(files[path] ?? '')
        .split('\n')
        .map((line) => line.trim())
        .filter(Boolean),
    );
    const hunk = {
      removed: old.filter((line) => !fresh.includes(line)),
      added: fresh.filter((line) => !old.includes(line)),
    };
    return { path, status: path in before ? (path in after ? 'changed' : 'deleted') : 'added', hunks: [hunk] };
  });
}

/** What gathering would give for these commits, the oldest first. Their ids are c0, c1 and so on. */
function evidenceOf({ commits, edits, tags = [], repository }, tracked) {
  const rows = commits
    .map(({ files, tag, subject, day }, index) => ({
      id: `c${index}`,
      parents: index > 0 ? [`c${index - 1}`] : [],
      day: day ?? dayOf(index),
      subject: subject ?? `Commit ${index}`,
      diffs: diffsBetween(commits[index - 1]?.files, files),
      files,
      names: [tag ?? []].flat(),
    }))
    .reverse();
  const tagAt = (name, { id, parents, day, subject }) => ({
    name,
    commit: id,
    parent: parents[0],
    day,
    subject,
    isAncestor: true,
    isRelated: true,
  });
  const paths = [...new Set(rows.flatMap(({ files }) => Object.keys(files)))];
  const blobs = {};
  const blobOf = (files, path) => {
    if (!(path in files)) return undefined;
    const name = files[path] === rows[0].files[path] ? `${rows[0].id}:${path}` : `${path} ${files[path]}`;
    blobs[name] = unmarked(files[path]);
    return name;
  };
  const changes = paths.map((path) => [
    path,
    rows.map(({ files }, index) => ({ index, blob: blobOf(files, path), path })),
  ]);
  const patches = rows.map(({ id, parents, day, subject, diffs }) => ({ id, parents, day, subject, diffs }));
  const uncommitted = diffsBetween(rows[0].files, { ...rows[0].files, ...edits });
  const sideTags = tags.map((tag) => ({
    commit: 'side',
    day: '2031-01-01',
    subject: '',
    isAncestor: false,
    isRelated: true,
    ...tag,
  }));
  return {
    repository: {
      root: ROOT,
      head: rows[0].id,
      isOnDefault: true,
      tags: [...sideTags, ...rows.flatMap((row) => row.names.map((name) => tagAt(name, row)))],
      ...repository,
    },
    declarationLog: { commits: patches, ...(edits && { uncommitted, mainLine: patches }) },
    trees: { commits: rows.map(({ id }) => id), changes },
    blobs,
    files: tracked,
    arrivals: patches,
    log: {
      commits: rows.map(({ id, parents, subject, diffs }) => ({
        id,
        parents,
        author: 'Ada',
        signature: id,
        message: subject,
        paths: diffs.map(({ path }) => path),
      })),
      earlierSignatures: [],
    },
  };
}

function packageOf(folder, { reading, inStep, ...more }, files) {
  const places = files.flatMap(({ file, marks }) =>
    marks.flatMap((mark) => {
      if (mark.kind === 'range') return rangeAt(file, mark, NPM_RANGES, { owner: ROOT, kind: 'normal', isLocal: true });
      return mark.kind in KINDS
        ? withOwnNumbers({ ...placeAt(file, mark, 'declaration', mark.kind, SPELLINGS.usual), ...KINDS[mark.kind] })
        : [];
    }),
  );
  const references = places.filter(({ role }) => role === 'lock' || role === 'range');
  const own = places.filter((place) => !references.includes(place));
  const declaring = files.filter(({ file }) =>
    own.some((place) => place.file === file && place.role === 'declaration'),
  );
  const name = more.name ?? (folder.split('/').at(-1) || 'lamp');
  return {
    name,
    names: [name],
    folder: `${ROOT}/${folder}`.replace(/\/$/, ''),
    isFound: true,
    isPrivate: false,
    ...(folder && !more.isRoot && { member: { inStep } }),
    manifests: (declaring.length > 0 ? declaring : [{ path: 'go.mod' }].filter(() => reading)).map(
      ({ file = { path: 'go.mod', realPath: `${ROOT}/go.mod` }, path }, index) => ({
        file,
        reading: { places: [], ...(reading?.[path] ?? reading) },
        declarations: own.filter((place) => place.file === file && place.role === 'declaration'),
        references: index === 0 ? references : [],
      }),
    ),
    places: own,
    changelogs: files
      .filter(({ path }) => /^CHANGELOG\.(md|rst)$/.test(path.slice(folder ? folder.length + 1 : 0)))
      .map(({ file }) => openChangelog(file, true)),
    unread: files.filter(({ path }) => path === 'NEWS.pod').map(({ file }) => ({ file })),
    fragments: [],
    fragmentRemarks: [],
    settings: {},
    ...more,
  };
}

/**
 * What the deciding is given for a project that has these `commits`, and perhaps uncommitted `edits`. `packages` has, by their folders, the
 * members and what is special about the root. `evidence` and `discovery` replace fields of those.
 */
function inputsOf(literal) {
  const { commits, edits, packages = {}, request = {} } = literal;
  const files = Object.entries({ ...commits.at(-1).files, ...edits }).map(([path, text]) => ({
    path,
    marks: marksIn(text),
    file: { path, realPath: `${ROOT}/${path}`, encoding: 'utf-8', text: unmarked(text) },
  }));
  const folders = [
    ...new Set([...(Object.values(packages).some(({ isRoot }) => isRoot) ? [] : ['']), ...Object.keys(packages)]),
  ];
  const homeOf = ({ path }) => folders.findLast((folder) => path.startsWith(`${folder}/`)) ?? '';
  const [root, ...members] = folders.map((folder) =>
    packageOf(
      folder,
      packages[folder] ?? {},
      files.filter((file) => homeOf(file) === folder),
    ),
  );
  const inner = files
    .filter(({ path }) => /^apps\/.*CHANGELOG/.test(path) && !folders.includes(dirname(path)))
    .map(({ file }) => openChangelog(file, true));
  const discovery = {
    cwd: ROOT,
    folder: root.folder,
    settings: {},
    roots: [root],
    members,
    failures: [],
    from: [],
    inner,
    notices: [],
    ...literal.discovery,
  };
  const known = new Set(
    [root, ...members]
      .flatMap((own) => [...own.changelogs, ...own.unread, ...own.manifests.flatMap(({ references }) => references)])
      .map(({ file }) => file),
  );
  const tracked = files
    .filter(({ file }) => !known.has(file))
    .map(({ path, file }) => ({ path, file, isAbsent: path.startsWith('absent/') }));
  const evidence = JSON.parse(JSON.stringify({ ...evidenceOf(literal, tracked), ...literal.evidence }));
  const readFile = (file) => {
    const marks = files.find(({ path }) => path === file.path)?.marks ?? [];
    const places = marks
      .filter(({ kind }) => kind === 'read')
      .map((mark) => placeAt(file, mark, 'declaration', 'declaration', SPELLINGS.pythonLock));
    return { places, foreign: marks.filter(({ kind }) => kind === 'foreign') };
  };
  return { question: { discovery, selections: select(discovery, request), request }, evidence, readFile };
}

export function decided(literal) {
  const { question, evidence, readFile } = inputsOf(literal);
  return decide(question, evidence, readFile);
}

/** The first group's timeline, by which gathering knows what to fetch. */
export function timelineIn(literal) {
  const { question, evidence } = inputsOf(literal);
  return timelineOf(taggedSelections(question, evidence.repository)[0], evidence.declarationLog, ROOT);
}

/** The files that a move to this version changes, with their new texts. */
export function moved({ groups: [group] }, version, more = {}) {
  const move = {
    previous: group.version ?? null,
    version,
    development: version.endsWith('-dev'),
    day: new Date('2031-03-02T12:00'),
    ...more,
  };
  const places = group.packages.flatMap((own) => own.places);
  const files = [...new Map(places.map(({ file }) => [file.path, file])).values()];
  const texts = files.map((file) => [
    file.path,
    applyEdits(
      file.text,
      places.filter((place) => place.file.path === file.path).map((place) => ({ ...place, text: place.spell(move) })),
    ),
    file.text,
  ]);
  return Object.fromEntries(texts.filter(([, after, before]) => after !== before));
}

/** What the user would hear at a release of this version. */
export const said = ({ groups: [group] }, version = '9.0.0') =>
  [...group.remarks, ...group.leftovers]
    .filter(({ isFor }) => isFor?.(version) ?? true)
    .map(({ level, message }) => `${level}: ${message}`);
