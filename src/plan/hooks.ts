import { delimiter, join } from 'node:path';
import type { Project } from '../decide/project.ts';
import type { Package } from '../discover/package.ts';
import { type Notice, note } from '../error.ts';
import type { BumpOptions } from './options.ts';
import type { Release } from './release.ts';

/** The commands that a project asks to have run around its release. */

export interface Hook {
  when: 'before' | 'edited' | 'tagged';
  /** A line for the system's shell. Nothing is filled into it. */
  command: string;
  cwd: string;
  /** What it gets beside the `BUMP_` variables. */
  env?: Record<string, string>;
}

const MOMENTS = ['before', 'edited', 'tagged'] as const;
const NPM_SCRIPTS: Record<string, Hook['when']> = { preversion: 'before', version: 'edited', postversion: 'tagged' };

/**
 * A package's scripts, as `npm version` starts them. `npm run version` would run the other two around it, and
 * `--ignore-scripts` would reach an `npm publish` inside them.
 */
function npmHooks(own: Package, { version, previous }: Release, project: Project): Hook[] {
  const path = [own.folder, project.folder].map((folder) => join(folder, 'node_modules', '.bin'));
  const scripts = own.manifests.flatMap(({ reading }) => reading.scripts ?? []);
  return scripts.map(({ name, command }) => ({
    when: NPM_SCRIPTS[name] ?? 'edited',
    command,
    cwd: own.folder,
    env: {
      PATH: [...path, process.env.PATH].join(delimiter),
      npm_lifecycle_event: name,
      npm_package_name: own.name,
      npm_package_version: name === 'preversion' ? (previous ?? version) : version,
      npm_old_version: previous ?? '',
      npm_new_version: version,
    },
  }));
}

/** Those that this run is to start, in their order. */
export function hooksOf(releases: readonly Release[], project: Project, options: BumpOptions): Hook[] {
  const { hooks } = project.settings;
  if (hooks === undefined || options.hooks === false) return [];
  const all =
    hooks === 'npm'
      ? releases.flatMap((release) => release.group.packages.flatMap((own) => npmHooks(own, release, project)))
      : MOMENTS.flatMap((when) =>
          hooks[when] === undefined ? [] : { when, command: hooks[when], cwd: project.folder },
        );
  const isDue = {
    before: true,
    // A bump that was made in an earlier run has had its edit.
    edited: releases.some(({ isMade, previous, version }) => !isMade || previous !== version),
    tagged: options.tag === true && releases.some(({ development }) => !development),
  };
  return MOMENTS.filter((when) => isDue[when]).flatMap((when) => all.filter((hook) => hook.when === when));
}

/** Names the scripts that `npm version` would run, where the project has said nothing of them. */
export function notesOnScripts({ group, isMade }: Release, { settings }: Project, options: BumpOptions): Notice[] {
  if (isMade || options.exec !== undefined || options.hooks === false || settings.hooks !== undefined) return [];
  const manifests = group.packages.flatMap((own) => own.manifests).filter(({ reading }) => reading.scripts?.length);
  return manifests.slice(0, 3).map(({ file, reading }) => {
    const names = reading.scripts?.map(({ name }) => name).join(', ');
    return note(`${file.path}: npm's ${names} script is not run. To have that run, put "hooks": "npm" in .bump.json.`);
  });
}
