import { readdirSync, readFileSync } from 'node:fs';
import typescript from 'typescript';
import { expect, it } from 'vitest';

const JARGON = /\b(keys?|labels?|pairs?|payloads?|schemas?)\b/i;
const FOR_STAFF = [
  'model/fields',
  'sheets',
  'store/write',
  'store/history',
  'operations',
  'web/binding',
  'web/controllers',
  'web/view-models',
  'web/visit',
];
/** What is thrown at a developer, logged, or sent to the database. */
const FOR_OTHERS = /^(new (SetupError|AppMistake|Error|TypeError)\(|sql`|raw\()/;

const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith(ending))
    .map((file) => `${folder}/${file}`);

function textsIn(node) {
  if (FOR_OTHERS.test(node.getText())) return [];
  const own = typescript.isStringLiteral(node) || typescript.isTemplateLiteralToken(node) ? [node.text] : [];
  return [
    ...own,
    ...node
      .getChildren()
      .filter((child) => !typescript.isJSDoc(child))
      .flatMap(textsIn),
  ];
}

it("says nothing to staff in a developer's words", () => {
  const sources = [
    ...FOR_STAFF.flatMap((folder) => filesIn(`src/${folder}`, '.ts')),
    'src/web/middleware/dispatch.ts',
    'src/web/middleware/error-pages.ts',
  ];
  const messages = sources.flatMap((file) =>
    textsIn(typescript.createSourceFile(file, readFileSync(file, 'utf8'), typescript.ScriptTarget.Latest, true)),
  );
  const pages = filesIn('views', '.ejs').map((file) =>
    readFileSync(file, 'utf8')
      .replace(/<%.*?%>/gs, '')
      .replace(/<[^>]*>/g, ''),
  );
  const sentences = [...messages, ...pages].filter((text) => / /.test(text));
  expect(sentences.length).toBeGreaterThan(300);
  expect(sentences.filter((text) => JARGON.test(text))).toEqual([]);
});
