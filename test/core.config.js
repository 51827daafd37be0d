// The quick run: the pure core, with no database and without the files that search or solve for seconds on end.
import { availableParallelism } from 'node:os';
import whole from '../jest.config.js';

export default {
  ...whole,
  rootDir: '..',
  roots: ['<rootDir>/test/coverage'],
  testPathIgnorePatterns: [
    'known-answers',
    'real-data',
    'search/(limits|agreement)',
    'statuses/rules',
    'planning/(plans|choices|search)',
  ],
  globalSetup: undefined,
  globalTeardown: undefined,
  maxWorkers: availableParallelism(),
};
