import type { Lab } from './lab.ts';

/**
 * Raises the strike until the exact price and the chart's trace `dashed` have each shown five values, and says what
 * was seen at each tick. It is driven from inside the page, where a busy machine cannot turn the gaps into rests.
 */
export function dragStrike({ page }: Lab, chart: string, dashed: number) {
  return page.getByRole('slider', { name: 'Strike' }).evaluate(
    async (slider, { chart, dashed }) => {
      const text = (selector: string) => document.querySelector(selector)?.textContent;
      const plot = document.querySelector(`[data-chart="${chart}"] .chart-canvas`)!;
      const samples = [];
      const values = (name: string) => new Set(samples.map((sample) => sample[name])).size;
      for (let strike = 101; strike <= 150 && Math.min(values('exact'), values('dashed')) < 5; strike++) {
        Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value')!.set!.call(slider, strike);
        slider.dispatchEvent(new Event('input', { bubbles: true }));
        await new Promise((resolve) => setTimeout(resolve, 80));
        samples.push({
          exact: Number(text('[data-reference="Exact"] [data-value]')),
          solid: plot.data[0].y,
          dashed: plot.data[dashed].y[0],
          pale: [...plot.querySelectorAll('.trace')].map((trace) => getComputedStyle(trace).opacity !== '1'),
          marks: [
            text('.figure-caption'),
            text(`[data-chart="${chart}"] .badge`),
            text('[name="fingerprint"]'),
          ],
        });
      }
      return samples;
    },
    { chart, dashed },
  );
}
