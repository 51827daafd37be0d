// Preloaded into the processes that tests start. V8 optimises Prisma's WebAssembly in the background, which costs
// each process about a second and repays only one that lives longer than these do. Long computations still get it.
require('node:v8').setFlagsFromString('--wasm-tiering-budget=100000000');
