import { failureOf, type ApiError } from './errors.js';
import { currentKey, dropKey } from './key.js';
import { ROOT } from './root.js';
import { sendOnce } from './send-once.js';

interface Transfer {
  body?: FormData;
  headers?: Record<string, string>;
  signal?: AbortSignal;
  /** Called with the share of the body that has been sent. */
  onProgress?: (share: number) => void;
}

async function refusal({ response, status }: XMLHttpRequest): Promise<ApiError> {
  try {
    const { error } = JSON.parse(await (response as Blob).text()) as { error: { code: string; message: string } };
    return failureOf(status, error);
  } catch {
    return failureOf(status);
  }
}

/** Calls one of the HTTP routes. XMLHttpRequest, because fetch cannot tell an upload's progress. */
export async function transfer(path: string, { body, headers, signal, onProgress }: Transfer = {}): Promise<Blob> {
  signal?.throwIfAborted();
  const key = currentKey() ?? '';
  const request = new XMLHttpRequest();
  request.open(body ? 'POST' : 'GET', ROOT + path);
  request.responseType = 'blob';
  request.setRequestHeader('authorization', `Bearer ${key}`);
  for (const [name, value] of Object.entries(headers ?? {})) request.setRequestHeader(name, value);
  request.upload.onprogress = ({ loaded, total }) => onProgress?.(loaded / total);
  signal?.addEventListener('abort', () => request.abort());
  await new Promise((resolve) => {
    request.onloadend = resolve;
    request.send(body);
  });
  signal?.throwIfAborted();
  if (request.status === 0) throw failureOf(0);
  if (request.status === 401) dropKey(key);
  if (request.status >= 400) throw await refusal(request);
  return request.response as Blob;
}

/** Sends files with their options, and gives the JSON answer. A lost answer is asked for again. */
export async function upload<Answer>(
  path: string,
  files: File | readonly File[],
  options: object,
  watchers: Pick<Transfer, 'signal' | 'onProgress'> = {},
): Promise<Answer> {
  const body = new FormData();
  body.append('options', JSON.stringify(options));
  const list = [files].flat();
  for (const file of list) body.append('file', file, file.webkitRelativePath || file.name);
  const content = JSON.stringify([
    path,
    options,
    list.map(({ name, size, lastModified }) => [name, size, lastModified]),
  ]);
  const answer = await sendOnce(content, (headers) => transfer(path, { body, headers, ...watchers }));
  return JSON.parse(await answer.text()) as Answer;
}

export function saveFile(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  // The browser reads the blob after the click has returned.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
