/** A server for the built page and nothing else. */
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFile, realpath, stat } from 'node:fs/promises';
import {
  createServer,
  type IncomingMessage,
  type Server,
  type ServerResponse,
  STATUS_CODES,
} from 'node:http';
import { extname, join, sep } from 'node:path';
import { ISOLATION_HEADERS } from '../worker/isolation.ts';

const MEDIA_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.mjs': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.txt': 'text/plain; charset=utf-8',
  '.json': 'application/json',
  '.map': 'application/json',
  '.webmanifest': 'application/manifest+json',
  '.wasm': 'application/wasm',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.ico': 'image/x-icon',
  '.ttf': 'font/ttf',
  '.woff': 'font/woff',
  '.woff2': 'font/woff2',
};

const HEADERS = new Map(Object.entries({ ...ISOLATION_HEADERS, 'X-Content-Type-Options': 'nosniff' }));

/** The file under `root` that a request names. Hidden files, and links that lead out of `root`, do not count. */
async function locate(root: string, target: string): Promise<string | undefined> {
  try {
    const path = decodeURIComponent(target.split('?')[0]);
    if (!path.startsWith('/') || /\/\.|[\\:]/.test(path)) return undefined;
    const file = await realpath(join(root, path === '/' ? 'index.html' : path));
    return file.startsWith((await realpath(root)) + sep) && (await stat(file)).isFile() ? file : undefined;
  } catch {
    return undefined;
  }
}

function fail(response: ServerResponse, status: number): void {
  response
    .writeHead(status, { 'Content-Type': MEDIA_TYPES['.txt'], Allow: 'GET, HEAD' })
    .end(STATUS_CODES[status]);
}

async function respond(
  root: string,
  { method, url = '', headers }: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  response.setHeaders(HEADERS);
  if (method !== 'GET' && method !== 'HEAD') return fail(response, 405);
  const file = await locate(root, url);
  if (!file) return fail(response, 404);
  const content = await readFile(file);
  // Not from the file's time, which npm sets to one fixed date in every release.
  const tag = `"${createHash('sha1').update(content).digest('base64url')}"`;
  response.setHeader('ETag', tag);
  // Only the names under assets/ change with their content.
  response.setHeader(
    'Cache-Control',
    url.startsWith('/assets/') ? 'max-age=31536000, immutable' : 'no-cache',
  );
  if (headers['if-none-match'] === tag) return void response.writeHead(304).end();
  const type = MEDIA_TYPES[extname(file)] ?? 'application/octet-stream';
  response.writeHead(200, { 'Content-Type': type, 'Content-Length': content.length }).end(content);
}

/** Serves the files under `root` on loopback. Port 0 takes any free one. */
export async function servePage(root: string, port: number): Promise<Server> {
  const server = createServer((request, response) => {
    respond(root, request, response).catch(() => fail(response, 500));
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return server;
}
