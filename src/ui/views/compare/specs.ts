import type { Track } from '../../../worker/views.worker.ts';
import type { Axis, ChartSpec, Series } from '../../chart/spec.ts';
import type { Entry } from './entries.ts';

export interface EntryTrack extends Track {
  entry: Entry;
}

const time: Axis = { label: 'Time', symbol: 't', unit: 'years' };

const styleOf = ({ name, meaning }: Entry): Pick<Series, 'name' | 'meaning'> => ({ name, meaning });

export function compareSpecs(entries: Entry[], tracks: EntryTrack[]): ChartSpec[] {
  const along = (quantity: 'price' | 'shares'): Series[] =>
    tracks.map((track) => ({
      ...styleOf(track.entry),
      x: track.time.slice(0, track[quantity].length),
      y: track[quantity],
    }));
  const hasDirect = entries.some(({ run }) => run.result.experiment.solver.method === 'direct');
  return [
    {
      id: 'compare-loss',
      title: 'Loss',
      lookFor: hasDirect
        ? 'For the direct method this is the variance of its risk’s estimate: compare levels only within a criterion.'
        : 'The price equation’s loss. Compare how soon each run levels off, and how low.',
      x: { label: 'Iteration' },
      y: { label: 'Loss', unit: 'currency²', log: true },
      series: entries.map((entry) => {
        const { iteration, loss } = entry.run.curves.price;
        return { ...styleOf(entry), x: iteration, y: loss };
      }),
    },
    {
      id: 'compare-price',
      title: hasDirect ? 'Price path, or a direct run’s wealth' : 'Price path',
      lookFor: 'Runs meet the same shocks only if their seed, method, steps and substeps agree.',
      x: time,
      y: { label: 'Price', symbol: 'X_t', unit: 'currency' },
      series: along('price'),
    },
    {
      id: 'compare-shares',
      title: 'Shares',
      lookFor: 'The hedges in that scenario. Look for where they part.',
      x: time,
      y: { label: 'Shares', symbol: 'ξ_t' },
      series: along('shares'),
    },
  ];
}
