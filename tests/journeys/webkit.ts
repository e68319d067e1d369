/** WebKitGTK through its WebDriver server. It has no headless mode, hence Xvfb. */
import { type Browser, installed, type Launch, WINDOW, whenUp } from './driver.ts';

export async function webkit({ port, start }: Launch): Promise<Browser> {
  const driver = installed('webkit2gtk-driver', 'WebKitWebDriver');
  start(installed('xvfb and xauth', 'xvfb-run'), ['--auto-servernum', driver, `--port=${port}`], {
    // An emulated GPU paints far more slowly.
    WEBKIT_SKIA_ENABLE_CPU_RENDERING: '1',
  });
  const address = `http://127.0.0.1:${port}`;
  const post = async (path: string, body = {}) => {
    const response = await fetch(address + path, { method: 'POST', body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
    return value;
  };
  await whenUp(() => fetch(`${address}/status`));
  const session = `/session/${(await post('/session', { capabilities: {} })).sessionId}`;
  await post(`${session}/window/rect`, WINDOW);
  return {
    open: (url) => post(`${session}/url`, { url }),
    evaluate: (expression) => post(`${session}/execute/sync`, { script: `return ${expression}`, args: [] }),
  };
}
