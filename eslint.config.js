import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** From the bottom up. A layer imports only from those before it. */
const layers = ['util', 'model', 'database', 'store', 'sheets', 'operations', 'web', 'hosts', 'cli', 'app'];

const PROVIDER = '/sqlite|postgres|mysql|mariadb|\\bpg\\b/i';
const namingProviders = [
  `Literal[value=${PROVIDER}]`,
  `Literal[regex.pattern=${PROVIDER}]`,
  `TemplateElement[value.raw=${PROVIDER}]`,
  `Identifier[name=${PROVIDER}]`,
];

const withoutHttp = {
  regex: '^(express|node:http)$',
  allowTypeImports: true,
  message: 'The layers below web/ work without a request.',
};
const writingByOperations = {
  regex: '/store/write/(commit|save[\\w-]*)\\.js$',
  allowTypeImports: true,
  message: "Call an operation, which applies the app's rules and hooks.",
};

const forbid = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });

export default defineConfig(
  globalIgnores(['dist', 'data', 'prisma/generated']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['public/**', 'test/browser/**', 'test/support/browser.ts'], languageOptions: { globals: globals.browser } },
  { files: ['test/**/*.ts', '*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['{src,prisma,scripts}/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  {
    files: ['{src,prisma,scripts}/**/*.ts'],
    // The sample data has a job tag called PostgreSQL.
    ignores: ['src/database/dialects/*/**', 'src/database/dialects/index.ts', 'src/app/seed/samples.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        ...namingProviders.map((selector) => ({
          selector,
          message: 'Only its own folder in src/database/dialects/ knows a database by name.',
        })),
      ],
    },
  },
  layers.slice(0, -1).map((layer, index) => ({
    files: [`src/${layer}/**`],
    rules: forbid(
      { regex: `^(\\.\\./)+(${layers.slice(index + 1).join('|')})/`, message: 'Imports point one way.' },
      ...(index < layers.indexOf('web') ? [withoutHttp] : [writingByOperations]),
    ),
  })),
  {
    files: ['src/**/*.ts'],
    ignores: ['src/web/view-models/link-editors/widgets/registry.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        { property: 'editor', message: 'Ask postedShapeOf(link) or widgetOf(link).' },
      ],
    },
  },
  {
    files: ['src/app/**'],
    rules: forbid({
      regex: `^(\\.\\./)+(${layers.filter((layer) => layer !== 'database').join('|')})/`,
      message: 'Use src/index.ts.',
    }),
  },
);
