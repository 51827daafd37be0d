import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import express, { type Request, type RequestHandler, Router } from 'express';

const built = (folder: string): string => fileURLToPath(new URL(`../../../${folder}/`, import.meta.url));

/** Their names change with their content. */
const assets = (folder: string): RequestHandler =>
  express.static(built(`${folder}/assets`), { immutable: true, maxAge: '1y', index: false });

/**
 * The way from a request's URL to this server's root. It is relative, so that it holds under whatever prefix a proxy
 * took off. Only a prefix that is asked for without its last slash needs the proxy to name it.
 */
function rootOf(request: Request): string {
  const prefix = /^((?:\/[\w.~-]+)+)\/?$/.exec(request.get('x-forwarded-prefix') ?? '')?.[1];
  return prefix ? `${prefix}/` : '../'.repeat(request.path.split('/').length - 2) || './';
}

const page =
  (folder: string): RequestHandler =>
  async (request, response) => {
    const html = await readFile(`${built(folder)}index.html`, 'utf8');
    response.set('Cache-Control', 'no-store').send(html.replaceAll('%ROOT%', rootOf(request)));
  };

/** The dashboard and GraphiQL. They hold no data, and ask for a key themselves. */
export function pagesRouter(): Router {
  return Router()
    .get(['/', '/app{/*view}'], page('dashboard'))
    .use('/assets', assets('dashboard'))
    .get('/graphiql', page('graphiql'))
    .use('/graphiql/assets', assets('graphiql'))
    .get('/graphql', (request, response, next) => {
      const fromBrowser = request.query.query === undefined && request.accepts(['json', 'html']) === 'html';
      return fromBrowser ? response.redirect(`${rootOf(request)}graphiql`) : next();
    });
}
