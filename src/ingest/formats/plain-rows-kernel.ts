import { PLAIN_ROWS_KERNEL } from './generated/kernel-bytes.js';

/** What assembly/plain-rows.ts exports. */
export interface Kernel {
  setTable(
    separator: number,
    columns: number,
    width: number,
    fields: number,
    fieldCount: number,
    lanes: number,
    isWatched: boolean,
  ): void;
  setEntries(slots: number, slotCount: number, start: number, end: number): void;
  setCombinations(slots: number, slotCount: number, start: number): void;
  readRun(start: number, end: number): number;
  flushCombinations(): void;
  flushEntries(): void;
  readonly rowCount: { readonly value: number };
  readonly lastRow: { readonly value: number };
}

/** What it imports. A cell is given by its address and its length. */
export interface KernelCallbacks {
  provesData(cell: number, length: number, column: number): boolean;
  codeOf(field: number, cell: number, length: number, row: number): number;
  watch(column: number, cell: number, length: number, rows: number): boolean;
  takeCombinations(count: number): void;
}

/** Node's types leave WebAssembly to those of the DOM. */
declare const WebAssembly: {
  Memory: new (pages: { initial: number }) => { buffer: ArrayBuffer };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Kernel };
};

const PAGE_BYTES = 2 ** 16;

let module: object | undefined;

export function startKernel(bytes: number, callbacks: KernelCallbacks): { kernel: Kernel; buffer: ArrayBuffer } {
  const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
  module ??= new WebAssembly.Module(PLAIN_ROWS_KERNEL);
  const { exports } = new WebAssembly.Instance(module, { env: { memory }, 'plain-rows': callbacks });
  return { kernel: exports, buffer: memory.buffer };
}
