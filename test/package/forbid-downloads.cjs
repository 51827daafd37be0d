// Preloaded into every Node process of an install or a build. Only npm itself may open a connection beyond this machine.
const { appendFileSync } = require('node:fs');
const { Socket } = require('node:net');

const isNpm = /(^|[\\/])(npm|npm-cli\.js)$/.test(process.argv[1] ?? '');
const { connect } = Socket.prototype;

Socket.prototype.connect = function (...args) {
  const [first, second] = args.flat();
  const host = typeof first === 'object' ? first.host : second;
  if (isNpm || typeof host !== 'string' || ['localhost', '127.0.0.1', '::1'].includes(host))
    return connect.apply(this, args);
  appendFileSync(process.env.DOWNLOAD_ATTEMPTS, `${process.argv[1]} -> ${host}\n`);
  throw new Error(`Refused to connect to ${host}`);
};
