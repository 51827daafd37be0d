import { PLAIN_KERNELS, SHARED_KERNELS } from './generated/kernel-bytes.js';

/** The exports of assembly/kernels.ts, which documents them. */
export interface Kernels {
  weighBoth(a: number, b: number, bytes: number): number;
  intersect(target: number, a: number, b: number, bytes: number): void;
  gather(target: number, column: number, rows: number, length: number): void;
  markEqual(target: number, mask: number, codes: number, code: number, bytes: number): void;
}

export interface KernelMemory {
  readonly buffer: ArrayBufferLike;
}

// TypeScript declares this global only together with the DOM.
declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum: number; shared: boolean }) => KernelMemory;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Kernels };
};

const PAGE_BYTES = 2 ** 16;

/** WebAssembly addresses have 32 bits. */
export const MAX_KERNEL_BYTES = 2 ** 32 - PAGE_BYTES;

export function newKernelMemory(bytes: number, shared: boolean): KernelMemory {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  return new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
}

let plainModule: object | undefined;
let sharedModule: object | undefined;

export function kernelsOn(memory: KernelMemory, shared: boolean): Kernels {
  const module = shared
    ? (sharedModule ??= new WebAssembly.Module(SHARED_KERNELS))
    : (plainModule ??= new WebAssembly.Module(PLAIN_KERNELS));
  return new WebAssembly.Instance(module, { env: { memory } }).exports;
}
