// The cases are in a file for each subject, and share these servers, which cost more to start than most cases do.
import { serversForFile } from '../servers.js';
import { clientCases } from './clients.cases.js';
import { guardCases, STRICT } from './guards.cases.js';
import { limitedKeyCases } from './limited-keys.cases.js';
import { roleCases } from './roles.cases.js';
import { schemaCases } from './schema.cases.js';

const { server, replica } = serversForFile({
  replicaEnv: { ...STRICT, LACUNA_ADMIN_KEY: 'another-long-enough-key' },
});

describe('the schema', () => schemaCases(server));
describe('guards', () => guardCases(server, replica));
describe('roles and keys', () => roleCases(server, replica));
describe('a key that is limited to some datasets', () => limitedKeyCases(server));
describe('GraphQL clients', () => clientCases(server));
