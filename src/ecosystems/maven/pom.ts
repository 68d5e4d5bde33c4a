import { groupBy } from '../../lists.ts';
import { isAt } from '../../syntax/values.ts';
import { type Element, xmlElements } from '../../syntax/xml.ts';
import { perFile } from '../../text/file.ts';

// Where a POM names an artifact that its build resolves. One in a plugin's configuration may be an old release.
const REFERENCE =
  /^project\.(profiles\.profile\.)?(parent|(?!.*configuration).*(dependencies\.dependency|plugins\.plugin|extensions\.extension))\.version$/;

export const pomOf = perFile((file) => {
  const elements = xmlElements(
    file.text,
    (path) =>
      path[1] === 'properties' || /^(version|groupId|artifactId|module|subproject|tag)$/.test(path.at(-1) ?? ''),
  );
  const siblings = groupBy(elements, ({ parent }) => parent);
  const at = (pattern: string): Element[] => elements.filter(({ path }) => isAt(path, `project.${pattern}`));
  const value = (pattern: string): string | undefined => at(pattern)[0]?.value;
  const group = value('groupId') ?? value('parent.groupId');
  const id = [group, value('artifactId')].join(':');
  const idBeside = ({ parent }: Element): string =>
    ['groupId', 'artifactId']
      .map((key) =>
        siblings
          .get(parent)
          ?.find(({ path }) => path.at(-1) === key)
          ?.value.replace(/^\$\{.*groupId\}$/, group ?? ''),
      )
      .join(':');
  const versions = elements.filter(
    ({ path }) => path.length > 2 && path.at(-1) === 'version' && path[1] !== 'properties',
  );
  return {
    at,
    value,
    id,
    versions,
    modules: elements
      .filter(({ path }) => /^(modules|subprojects)$/.test(String(path.at(-2))))
      .map((it) => it.value.replace(/\/[^/]*\.xml$/, '')),
    references: versions
      .filter(({ path }) => REFERENCE.test(path.join('.')))
      .map((element) => ({ file, element, id: idBeside(element) }))
      // With no name, or as its own dependency, it is no module of the reactor.
      .filter(
        ({ element, id: other }) =>
          !other.endsWith(':') && (other !== id || element.path.includes('dependencyManagement')),
      ),
  };
});
