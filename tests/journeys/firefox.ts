/** Firefox through Marionette, its built-in WebDriver: JSON over TCP, each message led by its length and a colon. */
import { on, once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect, type Socket } from 'node:net';
import { join } from 'node:path';
import { type Browser, installed, type Launch, WINDOW, whenUp } from './driver.ts';

async function* messagesFrom(socket: Socket) {
  let unread = Buffer.alloc(0);
  for await (const [data] of on(socket, 'data', { close: ['close'] })) {
    unread = Buffer.concat([unread, data]);
    const start = unread.indexOf(':') + 1;
    const end = start + parseInt(unread.toString());
    if (!start || unread.length < end) continue;
    yield JSON.parse(unread.toString('utf8', start, end));
    unread = unread.subarray(end);
  }
  throw new Error('Firefox has gone.');
}

export async function firefox({ port, folder, start }: Launch): Promise<Browser> {
  // Without names, the browser's own services stay off the network.
  const preferences = { 'marionette.port': port, 'network.dns.disabled': true };
  const lines = Object.entries(preferences).map(([name, value]) => `user_pref("${name}", ${value});\n`);
  writeFileSync(join(folder, 'user.js'), lines.join(''));
  start(installed('firefox-esr', 'firefox', 'firefox-esr'), [
    '--headless',
    '--marionette',
    '--no-remote',
    '--profile',
    folder,
  ]);
  const socket = await whenUp(async () => {
    const attempt = connect(port, '127.0.0.1');
    await once(attempt, 'connect');
    return attempt;
  });
  const messages = messagesFrom(socket);
  await messages.next();
  let count = 0;
  const send = async (command: string, parameters = {}) => {
    const message = JSON.stringify([0, ++count, `WebDriver:${command}`, parameters]);
    socket.write(`${Buffer.byteLength(message)}:${message}`);
    const [, , failure, answer] = (await messages.next()).value;
    if (failure) throw new Error(`${failure.error}: ${failure.message}`);
    return answer?.value;
  };
  await send('NewSession');
  await send('SetWindowRect', WINDOW);
  return {
    open: (url) => send('Navigate', { url }),
    evaluate: (expression) => send('ExecuteScript', { script: `return ${expression}`, args: [] }),
  };
}
