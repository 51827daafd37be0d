// `npm start` execs this, so that a signal sent to npm reaches the server and not a shell in between.
// Windows has no exec, and falls through to the plain command.
await import('./prepare.js');
process.argv.splice(2, 0, 'serve', '--sample');
await import('../dist/cli/main.js');
