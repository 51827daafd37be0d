import { importVersion, previewUpload } from '../../datasets/import.js';
import { sourceOf, unitOf } from '../../datasets/version.js';
import { checkName } from '../../runtime/names.js';
import { withUpload } from './multipart.js';
import type { Route } from './route.js';

export const uploadRoutes: Route[] = [
  {
    method: 'post',
    path: '/datasets/:name/versions',
    role: 'EDITOR',
    async handle(request, response, context) {
      const dataset = request.params.name;
      checkName('A dataset', dataset);
      const version = await withUpload(request, (upload, options) =>
        importVersion(context, context.key.name, { dataset, upload, options, isAbandoned: () => response.destroyed }),
      );
      const { id, number, warnings, contentHash } = version;
      const { form, lines } = sourceOf(version);
      response.status(201).json({
        id,
        number,
        rowCount: Number(version.rowCount),
        warnings,
        contentHash,
        form,
        lines,
        unit: unitOf(version),
      });
    },
  },
  {
    method: 'post',
    path: '/previews',
    role: 'EDITOR',
    async handle(request, response) {
      response.json(await withUpload(request, previewUpload));
    },
  },
];
