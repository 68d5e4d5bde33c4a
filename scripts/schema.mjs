// Writes bump.schema.json from the declaration of .bump.json in the built library.
import { writeFileSync } from 'node:fs';

const { CONFIG_SCHEMA } = await import(new URL('../dist/lib/discover/config.js', import.meta.url).href);
writeFileSync(new URL('../bump.schema.json', import.meta.url), `${JSON.stringify(CONFIG_SCHEMA, null, 2)}\n`);
