// Takes the place of @prisma/engines, whose install script downloads a native engine from outside the registry.
// `prisma generate`, `format` and `validate` need none, and scripts/migrations.js uses the WebAssembly engine.
module.exports = {
  enginesVersion: 'none',
  getEnginesPath: () => __dirname,
  ensureNeededBinariesExist: async () => {},
};
