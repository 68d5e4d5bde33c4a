// unified's conventions for a plugin.
import { testCases } from '../../support/cases.ts';

testCases([
  {
    name: 'remarkBump takes null for its options, as unified plugins do',
    run: `cd "$(dirname "$(readlink -f "$(command -v bump)")")/.." && node --input-type=module -e "
      import { remark } from 'remark'; import { remarkBump } from './dist/lib/index.js';
      try { await remark().use(remarkBump, null).process('## 1.3.0-dev\\n\\n- A dimmer.\\n'); } catch (error) { console.error(error.message); process.exit(1); }"`,
  },
  {
    name: "no node that remarkBump makes has a position in another text than the file's",
    run: `cd "$(dirname "$(readlink -f "$(command -v bump)")")/.." && node --input-type=module -e "
      import { remark } from 'remark'; import { remarkBump } from './dist/lib/index.js';
      const text = '## Unreleased\\n\\n- A dimmer.\\n\\n## 1.2.0\\n\\n- A switch.\\n';
      const processor = remark().use(remarkBump, { steps: [{ type: 'minor' }] });
      const { children } = await processor.run(processor.parse(text), text);
      const strays = children.filter(({ type, position }) => type === 'heading' && position && text[position.start.offset] !== '#');
      console.log(strays.length);"`,
    out: '0\n',
  },
  {
    name: 'bump.ts/remark has the plugin as its default export, as remark-cli needs',
    run: `cd "$(dirname "$(readlink -f "$(command -v bump)")")/.." && node --input-type=module -e "
      import plugin from 'bump.ts/remark'; import { remarkBump } from 'bump.ts'; console.log(plugin === remarkBump);" 2>&-`,
    out: 'true\n',
  },
]);
