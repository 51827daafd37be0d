import { readFileSync } from 'node:fs';
import { PrismaPg } from '@prisma/adapter-pg';
import { bindMigrationAwareSqlAdapterFactory, ColumnTypeEnum } from '@prisma/driver-adapter-utils';
import * as engineGlue from '@prisma/schema-engine-wasm/schema_engine_bg';
import pg from 'pg';

const { CHAR, TEXT } = pg.types.builtins;

/** The package's entry imports its WebAssembly as a module, which Node 20 cannot do without a flag. */
async function loadEngine() {
  const file = new URL('schema_engine_bg.wasm', import.meta.resolve('@prisma/schema-engine-wasm'));
  const { instance } = await WebAssembly.instantiate(readFileSync(file), { './schema_engine_bg.js': engineGlue });
  engineGlue.__wbg_set_wasm(instance.exports);
  globalThis.PRISMA_WASM_PANIC_REGISTRY = { set_message: console.error };
  instance.exports.__wbindgen_start();
  return engineGlue.SchemaEngine;
}

/** The engine reads catalogue columns of the one-byte type "char", which Prisma's adapter does not know. */
class CatalogueAdapter extends PrismaPg {
  async connect() {
    const connection = await super.connect();
    const queryRaw = connection.queryRaw;
    connection.queryRaw = async (query) => {
      let charColumns;
      const performIO = async () => {
        const result = await connection.performIO(query);
        charColumns = result.fields.map((field) => field.dataTypeID === CHAR);
        return {
          ...result,
          fields: result.fields.map((field, i) => (charColumns[i] ? { ...field, dataTypeID: TEXT } : field)),
        };
      };
      const result = await queryRaw.call({ performIO }, query);
      return {
        ...result,
        columnTypes: result.columnTypes.map((type, i) => (charColumns[i] ? ColumnTypeEnum.Character : type)),
      };
    };
    return connection;
  }
}

/** The SQL that would bring a live database to a Prisma schema: empty when they agree. */
export async function schemaDiff(databaseUrl, schema) {
  const SchemaEngine = await loadEngine();
  const pool = new pg.Pool({ connectionString: databaseUrl });
  try {
    const adapter = bindMigrationAwareSqlAdapterFactory(new CatalogueAdapter(pool));
    const engine = await SchemaEngine.new({ datamodels: [['schema.prisma', schema]] }, () => {}, adapter);
    const files = [{ path: 'schema.prisma', content: schema }];
    const { exitCode, stdout } = await engine.diff({
      from: { tag: 'schemaDatasource', files, configDir: '.' },
      to: { tag: 'schemaDatamodel', files },
      script: true,
      exitCode: true,
      filters: { externalTables: [], externalEnums: [] },
    });
    return exitCode === 0 ? '' : `${stdout.trim()}\n`;
  } finally {
    await pool.end();
  }
}
