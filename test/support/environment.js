import { runInContext } from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';

const HOT_GLOBALS = `Math, Number, BigInt, String, Object, Array, Map, Set, JSON, Uint8Array, Uint16Array,
  Uint32Array, Int8Array, Int16Array, Int32Array, Float32Array, Float64Array`;

/**
 * In jest's sandbox each read of a global is a call into C++, which makes a numeric loop many times slower.
 * Constants of the same names are found first, and V8 can inline them.
 */
export default class extends TestEnvironment {
  async setup() {
    await super.setup();
    runInContext(`const { ${HOT_GLOBALS} } = globalThis;`, this.getVmContext());
  }
}
