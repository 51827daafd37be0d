import { fileURLToPath } from 'node:url';
import express, { type RequestHandler, Router } from 'express';

const built = (folder: string): string => fileURLToPath(new URL(`../../../${folder}/`, import.meta.url));

/** Their names change with their content. */
const assets = (folder: string): RequestHandler =>
  express.static(built(`${folder}/assets`), { immutable: true, maxAge: '1y', index: false });

// With `root`, a folder such as .npm or .nvm above the package is not taken for a hidden file.
const page =
  (folder: string): RequestHandler =>
  (_, response) =>
    response.sendFile('index.html', { root: built(folder) });

/** The dashboard and GraphiQL. They hold no data, and ask for a key themselves. */
export function pagesRouter(): Router {
  return Router()
    .get(['/', '/app{/*view}'], page('dashboard'))
    .use('/assets', assets('dashboard'))
    .get('/graphiql', page('graphiql'))
    .use('/graphiql/assets', assets('graphiql'))
    .get('/graphql', (request, response, next) => {
      const fromBrowser = request.query.query === undefined && request.accepts(['json', 'html']) === 'html';
      return fromBrowser ? response.redirect('/graphiql') : next();
    });
}
