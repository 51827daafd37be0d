import { downloadRoutes } from './downloads.js';
import { metricsRoute } from './operations.js';
import { populationRoutes } from './populations.js';
import type { Route } from './route.js';
import { uploadRoutes } from './uploads.js';

export const keyedRoutes: readonly Route[] = [...uploadRoutes, ...populationRoutes, ...downloadRoutes, metricsRoute];
