/** `bump.ts/remark`: remark-cli loads a plugin from a module's default export. */
export { remarkBump as default } from './changelog/plugin.ts';
