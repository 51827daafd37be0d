import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import ts from 'typescript-eslint';

const CORE = ['coverage', 'ingest', 'compute', 'report'];

/** What each folder of src may import, beside itself. A folder that is not listed stops the lint. */
const MAY_IMPORT = {
  coverage: [],
  ingest: ['coverage'],
  compute: ['coverage'],
  report: ['coverage', 'ingest', 'compute'],
  library: CORE,
  'index.ts': [...CORE, 'library'],
  server: CORE,
  cli: [...CORE, 'library', 'server'],
  dashboard: [],
};

const serverFolders = readdirSync(new URL('src/server', import.meta.url));
const nouns = serverFolders.filter((name) => !['runtime', 'db', 'worker', 'api', 'start'].includes(name));

/** The same within src/server: plumbing, then a folder for each noun, then the ways in. */
const SERVER_MAY_IMPORT = {
  runtime: [],
  db: ['runtime'],
  ...Object.fromEntries([...nouns, 'worker', 'api'].map((name) => [name, ['runtime', 'db', ...nouns]])),
  start: serverFolders,
};

const zonesOf = (root, mayImport) =>
  readdirSync(new URL(root, import.meta.url)).map((name) => {
    if (!mayImport[name]) throw new Error(`Say in eslint.config.js what ${root}/${name} may import.`);
    return {
      target: `${root}/${name}`,
      from: root,
      except: [...new Set([name, ...mayImport[name]])].map((one) => `./${one}`),
    };
  });

const zones = [...zonesOf('./src', MAY_IMPORT), ...zonesOf('./src/server', SERVER_MAY_IMPORT)];

const DATABASE_CLIENTS = { group: ['pg', 'pg-*', '@prisma/*'], message: "Only src/server touches Lacuna's Postgres." };

export default ts.config(
  { ignores: ['dist', '**/generated', '.lacuna', '.cache'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      'no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  { files: ['test/**'], languageOptions: { globals: globals.jest } },
  { files: ['src/dashboard/**', 'test/dashboard/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [ts.configs.strict],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.tsx'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts', '.tsx'] },
      'import-x/resolver-next': [createNodeResolver({ extensionAlias: { '.js': ['.ts', '.tsx', '.js'] } })],
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { zones }],
    },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: ['src/**/assembly/**'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/no-floating-promises': 'error', '@typescript-eslint/await-thenable': 'error' },
  },
  {
    files: ['src/**/*.ts'],
    // The dashboard is bundled, so those who install Lacuna need none of its packages.
    ignores: ['src/dashboard/**'],
    rules: { 'import-x/no-extraneous-dependencies': ['error', { devDependencies: false }] },
  },
  {
    files: ['src/**'],
    // A user's own table, in a Postgres of theirs, is a source like any other.
    ignores: ['src/server/**', 'src/ingest/databases/**'],
    rules: { 'no-restricted-imports': ['error', { patterns: [DATABASE_CLIENTS] }] },
  },
  {
    files: ['src/coverage/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [DATABASE_CLIENTS, { group: ['node:*'], message: 'coverage does no I/O.' }] },
      ],
      'no-restricted-globals': ['error', 'process', 'Date', 'performance', 'console', 'fetch'],
    },
  },
  { files: ['src/dashboard/**/*.{ts,tsx}'], extends: [reactHooks.configs.flat.recommended] },
);
