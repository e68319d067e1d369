import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, expect, it } from 'vitest';
import { servePage } from '../../src/cli/page-server.ts';
import { scratchFolder } from './command.ts';

const folder = scratchFolder();
const root = join(folder, 'page');
mkdirSync(join(root, 'assets'), { recursive: true });
mkdirSync(join(folder, 'page-private'));
for (const name of [
  'page/index.html',
  'page/assets/a-1.js',
  'page/assets/k.wasm',
  'page/.hidden',
  'page-notes.txt',
  'page-private/notes.txt',
]) {
  writeFileSync(join(folder, name), name);
}
// Windows lets any user link to a folder in this way, but not to a file.
symlinkSync(join(folder, 'page-private'), join(root, 'link'), 'junction');

const server = await servePage(root, 0);
const { address, port } = server.address();
afterAll(() => server.close().closeAllConnections());

/** Unlike `fetch`, it sends the path as written. */
async function ask(path: string, options = {}) {
  const response = await new Promise((resolve, reject) => {
    request({ host: address, port, path, ...options }, resolve)
      .on('error', reject)
      .end();
  });
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

it('serves an isolated page on loopback that may be framed', async () => {
  const { body, headers } = await ask('/?from=slides');
  expect([address, body]).toEqual(['127.0.0.1', 'page/index.html']);
  expect(headers).toMatchObject({
    'content-type': 'text/html; charset=utf-8',
    'cache-control': 'no-cache',
    'cross-origin-opener-policy': 'same-origin',
    'cross-origin-embedder-policy': 'require-corp',
    'cross-origin-resource-policy': 'cross-origin',
  });
  expect(headers).not.toHaveProperty('x-frame-options');
});

it('lets only hashed files be cached for good', async () => {
  expect((await ask('/assets/a-1.js')).headers).toMatchObject({
    'content-type': 'text/javascript; charset=utf-8',
    'cache-control': expect.stringContaining('immutable'),
  });
  expect((await ask('/assets/k.wasm')).headers['content-type']).toBe('application/wasm');

  const unchanged = { headers: { 'If-None-Match': (await ask('/')).headers.etag } };
  expect((await ask('/', unchanged)).status).toBe(304);
  writeFileSync(join(root, 'index.html'), 'PAGE/INDEX.HTML');
  expect((await ask('/', unchanged)).body).toBe('PAGE/INDEX.HTML');
});

it.each([
  '/../page-notes.txt',
  '/%2e%2e/page-notes.txt',
  '/assets/..%2f..%2fpage-notes.txt',
  '/..%5cpage-notes.txt',
  '/link/notes.txt',
  '/.hidden',
  '/assets/',
  '/missing.js',
  '/%',
  '/index.html%00',
])('has nothing at %s', async (path) => {
  expect(await ask(path)).toMatchObject({ status: 404, body: 'Not Found' });
});

it('answers GET and HEAD alone', async () => {
  expect(await ask('/', { method: 'HEAD' })).toMatchObject({ status: 200, body: '' });
  expect((await ask('/', { method: 'PUT' })).status).toBe(405);
});
