import { expect, test } from 'vitest';
import { type Opened, openFiles } from '../../src/worker/history-files.ts';
import { csv, madeUpBars } from '../formats/history/made-up.ts';

let lastId = 0;

function fileOf(...names: string[]) {
  const columns = names.map(() => madeUpBars(80, { seed: ++lastId, start: 20 }));
  const rows = columns[0].map(({ date }, day) => [date, ...columns.map((bars) => bars[day].close)]);
  return { id: lastId, file: new File([csv(['Date', ...names], ...rows)], `${names[0]}.csv`) };
}

/** Opens each group of files after the last. */
async function drop(assets: number, ...groups: ReturnType<typeof fileOf>[][]) {
  let opened: Opened = { files: [], series: [], assets: [], indices: [] };
  for (const group of groups) {
    const request = { ...opened, files: [...opened.files, ...group], added: group.map(({ id }) => id) };
    opened = (await openFiles({ ...request, model: { assets } })) as Opened;
  }
  return [opened.assets, opened.indices];
}

test('new files take the part that they evidently have', async () => {
  const [a, b, vix] = [fileOf('AB'), fileOf('CD'), fileOf('VIX')];
  expect(await drop(1, [vix], [a])).toEqual([['AB'], ['VIX']]);
  expect(await drop(1, [a, vix], [b])).toEqual([['CD'], ['VIX']]);
  expect(await drop(2, [a], [b])).toEqual([['AB', 'CD'], []]);
  expect(await drop(1, [a, b])).toEqual([['AB', 'CD'], []]);
  expect(await drop(1, [a], [fileOf('EF', 'GH', 'VIX')])).toEqual([[], []]);
});
