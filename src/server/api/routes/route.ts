import type { Request, Response } from 'express';
import type { Role } from '../../db/generated/client.js';
import type { Context } from '../context.js';

/** A route that needs a key. The server checks the role before `handle` sees the request. */
export interface Route {
  readonly method: 'get' | 'post';
  readonly path: string;
  readonly role: Role;
  /** Whether it is about the whole server, and so closed to a key that is limited to some datasets. */
  readonly allDatasets?: boolean;
  handle(request: Request<Record<string, string>>, response: Response, context: Context): Promise<void>;
}
