import { ApiError, unreachable } from './errors.js';
import { currentKey, dropKey } from './key.js';

interface Transfer {
  body?: FormData;
  signal?: AbortSignal;
  /** Called with the share of the body that has been sent. */
  onProgress?: (share: number) => void;
}

async function refusal({ response, status }: XMLHttpRequest): Promise<ApiError> {
  try {
    const { error } = JSON.parse(await (response as Blob).text()) as { error: { code: string; message: string } };
    return new ApiError(error.message, error.code);
  } catch {
    return new ApiError(`The server refused the request (HTTP ${status}).`);
  }
}

/** Calls one of the HTTP routes. XMLHttpRequest, because fetch cannot tell an upload's progress. */
export async function transfer(path: string, { body, signal, onProgress }: Transfer = {}): Promise<Blob> {
  const key = currentKey() ?? '';
  const request = new XMLHttpRequest();
  request.open(body ? 'POST' : 'GET', path);
  request.responseType = 'blob';
  request.setRequestHeader('authorization', `Bearer ${key}`);
  request.upload.onprogress = ({ loaded, total }) => onProgress?.(loaded / total);
  signal?.addEventListener('abort', () => request.abort());
  await new Promise((resolve) => {
    request.onloadend = resolve;
    request.send(body);
  });
  if (request.status === 0) throw unreachable();
  if (request.status === 401) dropKey(key);
  if (request.status >= 400) throw await refusal(request);
  return request.response as Blob;
}

/** Sends a file with its options, and gives the JSON answer. */
export async function upload<Answer>(
  path: string,
  file: File,
  options: object,
  watchers: Omit<Transfer, 'body'>,
): Promise<Answer> {
  const body = new FormData();
  body.append('options', JSON.stringify(options));
  body.append('file', file);
  return JSON.parse(await (await transfer(path, { body, ...watchers })).text()) as Answer;
}

export function saveFile(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  // The browser reads the blob after the click has returned.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
