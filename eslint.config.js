import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import ts from 'typescript-eslint';

const NOUNS = [
  'access',
  'audit',
  'datasets',
  'jobs',
  'runs',
  'review',
  'plans',
  'impact',
  'history',
  'reports',
  'verification',
];
const FOUNDATIONS = ['coverage', 'ingest', 'threads', 'runtime', 'db', 'signing'];

/** What each folder of src may import, beside itself. */
const MAY_IMPORT = {
  coverage: [],
  ingest: ['coverage'],
  threads: ['coverage'],
  runtime: ['coverage'],
  db: ['coverage', 'runtime'],
  signing: ['coverage', 'runtime'],
  ...Object.fromEntries(NOUNS.map((noun) => [noun, [...FOUNDATIONS, ...NOUNS]])),
  worker: [...FOUNDATIONS, ...NOUNS],
  api: [...FOUNDATIONS, ...NOUNS],
  server: [...FOUNDATIONS, ...NOUNS, 'worker', 'api'],
  dashboard: [],
};

const zones = Object.entries(MAY_IMPORT).map(([folder, allowed]) => ({
  target: `./src/${folder}`,
  from: './src',
  except: [...new Set([folder, ...allowed])].map((name) => `./${name}`),
}));

export default ts.config(
  { ignores: ['dist', '**/generated', '.lacuna', '.cache'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: ['error', 'always', { null: 'ignore' }] } },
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
    ignores: ['src/coverage/search/assembly/**'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/no-floating-promises': 'error', '@typescript-eslint/await-thenable': 'error' },
  },
  {
    files: ['src/coverage/**'],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ group: ['node:*'], message: 'coverage does no I/O.' }] }],
      'no-restricted-globals': ['error', 'process', 'Date', 'performance', 'console', 'fetch'],
    },
  },
  { files: ['src/dashboard/**/*.{ts,tsx}'], extends: [reactHooks.configs.flat.recommended] },
);
