/** What every file of the page is sent with: by the project's servers, or else by the service worker. */
export const ISOLATION_HEADERS = {
  // Cross-origin isolation, without which the `cpu` engine has one thread.
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  // Lets slides that are isolated themselves show the page in an iframe.
  'Cross-Origin-Resource-Policy': 'cross-origin',
};
