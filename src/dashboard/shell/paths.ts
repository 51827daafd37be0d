export const datasetPath = (name: string, view = ''): string => `/app/datasets/${encodeURIComponent(name)}${view}`;

/** Reads the raw path, since the router's half-decoded one cannot tell a name with `%3F` from one with `?`. */
export function datasetNameIn(path: string): string | undefined {
  const encoded = /^\/app\/datasets\/([^/]+)/.exec(path)?.[1];
  try {
    return encoded && decodeURIComponent(encoded);
  } catch {
    return undefined;
  }
}
