import { MERGING_KERNEL, PLAIN_KERNELS, SHARED_KERNELS } from './generated/kernel-bytes.js';

/** The functions of ./assembly, where they are documented. */
export interface Kernels {
  weighBoth(a: number, b: number, bytes: number): number;
  intersect(target: number, a: number, b: number, bytes: number): void;
  gather(target: number, column: number, rows: number, length: number): void;
  markEqual(target: number, mask: number, codes: number, code: number, bytes: number): void;
  setVectors(address: number, bytes: number, count: number): void;
  setPatterns(levels: number, nextItems: number, places: number, subtreeSizes: number, coverages: number): void;
  countFrom(item: number, maxTileBytes: number, scratch: number): void;
  setBlock(cellBytes: number, cells: number, threshold: number, cellParents: number, mupCells: number): void;
  fillBlocks(cube: number, bytes: number, additions: number, additionCount: number): void;
  sumSlices(target: number, first: number, bytes: number, count: number): void;
  sliceCoverage(slice: number, bytes: number): number;
  judgeBlock(block: number, allowed: number, parents: number, parentCount: number, covered: number): number;
  coveredSoFar(): number;
}

export interface KernelMemory {
  readonly buffer: ArrayBufferLike;
  grow(pages: number): void;
}

// TypeScript declares this global only together with the DOM.
declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum?: number; shared?: boolean }) => KernelMemory;
  Module: new (bytes: Uint8Array) => object;
  Instance: new <Exports>(module: object, imports: object) => { exports: Exports };
};

export const PAGE_BYTES = 2 ** 16;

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
  return new WebAssembly.Instance<Kernels>(module, { env: { memory } }).exports;
}

export function newGrowingMemory(bytes: number): KernelMemory {
  return new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
}

/** What ./assembly/merging.ts calls. */
interface MergingCallbacks {
  takeMups(count: number): void;
  growTo(end: number): number;
  progress(share: number): void;
}

interface MergingKernel {
  run(firstStep: number, rows: number, rowsEnd: number, coverage: number, trie: number): void;
}

let mergingModule: object | undefined;

export function mergingKernelOn(memory: KernelMemory, merging: MergingCallbacks): MergingKernel {
  mergingModule ??= new WebAssembly.Module(MERGING_KERNEL);
  return new WebAssembly.Instance<MergingKernel>(mergingModule, { env: { memory }, merging }).exports;
}

export interface Workspace {
  readonly buffer: ArrayBufferLike;
  readonly kernels: Kernels;
}

/** For a small search, fresh memory and a fresh instance would take as long as the work, so one is kept. */
const KEPT_BYTES = 4 * 2 ** 20;
let kept: Workspace | undefined;

/** Lends kernels on a memory that starts with at least `bytes` zeros. */
export function withWorkspace<T>(bytes: number, work: (workspace: Workspace) => T): T {
  const create = (size: number): Workspace => {
    const memory = newKernelMemory(size, false);
    return { buffer: memory.buffer, kernels: kernelsOn(memory, false) };
  };
  if (bytes > KEPT_BYTES) return work(create(bytes));
  if (kept) new Uint8Array(kept.buffer, 0, bytes).fill(0);
  const workspace = kept ?? create(KEPT_BYTES);
  // A progress callback may start a search of its own.
  kept = undefined;
  try {
    return work(workspace);
  } finally {
    kept = workspace;
  }
}
