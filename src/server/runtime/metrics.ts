import { collectDefaultMetrics, Counter, Gauge, Histogram, register } from 'prom-client';

export const requestSeconds = new Histogram({
  name: 'lacuna_http_request_seconds',
  help: 'Time to answer an HTTP request.',
  labelNames: ['method', 'route', 'status'],
  buckets: [0.005, 0.025, 0.05, 0.1, 0.25, 1, 5, 30],
});

export const errorsAnswered = new Counter({
  name: 'lacuna_errors_total',
  help: 'Errors answered to clients, by code.',
  labelNames: ['code'],
});

export const openSockets = new Gauge({ name: 'lacuna_websockets', help: 'Open WebSocket connections.' });

export const jobsInDatabase = new Gauge({
  name: 'lacuna_jobs',
  help: 'Jobs of all servers and workers, by kind and status.',
  labelNames: ['kind', 'status'],
});

collectDefaultMetrics();

export const metricsRegistry = register;
