import typescript from 'typescript';
import { expect, it } from 'vitest';
import { projectFile } from '../../../src/app/database.js';

it('makes a compile error of each misspelt name, and of nothing in a released program', () => {
  const { config } = typescript.readConfigFile(projectFile('tsconfig.json'), typescript.sys.readFile);
  const { options } = typescript.parseJsonConfigFileContent(config, typescript.sys, projectFile('.'));
  const file = projectFile('test/hosts/types/programs.ts');
  const program = typescript.createProgram([file], options);
  const source = program.getSourceFile(file);
  const errors = program
    .getSemanticDiagnostics(source)
    .map(
      ({ start, messageText }) =>
        `${source.getLineAndCharacterOfPosition(start).line + 1}: ${typescript.flattenDiagnosticMessageText(messageText, '\n')}`,
    );
  expect(errors).toEqual([]);
  expect(source.text.match(/@ts-expect-error/g).length).toBeGreaterThan(20);
});
