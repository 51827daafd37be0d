// This folder is AssemblyScript. A usize is a byte address or length in the memory that ../kernels.ts supplies.
export { coveredSoFar, fillBlocks, judgeBlock, setBlock, sliceCoverage, sumSlices } from './dense';
export { gather, intersect, markEqual, weighBoth } from './vectors';
export { countFrom, setPatterns, setVectors } from './wide';
