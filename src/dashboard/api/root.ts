/** The path that the server is reached under, such as `/tools/lacuna` behind a proxy, and otherwise empty. */
export const ROOT = new URL(
  document.querySelector<HTMLMetaElement>('meta[name=root]')?.content ?? '/',
  location.href,
).pathname.replace(/\/$/, '');
