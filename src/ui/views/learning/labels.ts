/** The network's inputs and outputs in words. */
import { plural } from '../../../experiment/errors.ts';
import type { Experiment } from '../../../experiment/types.ts';
import type { Group, InputRole, NetworkSketch, OutputRole } from '../../../study/learning/types.ts';
import type { Meaning } from '../../chart/spec.ts';

export interface Label {
  words: string;
  tex?: string;
  /** A second line. */
  detail?: string;
  /** How many nodes it names, if not all are drawn. */
  times?: string;
  meaning: Meaning;
}

const inputs: Record<InputRole, Label> = {
  'time-left': { words: 'Time left', tex: '\\sqrt{T-t}', meaning: 'spot' },
  'next-fixing': { words: 'Time to the next fixing', meaning: 'spot' },
  date: { words: 'Time to a date', meaning: 'spot' },
  moneyness: { words: 'Distance to a kink', tex: 'z', meaning: 'spot' },
  bell: { words: 'Nearness to it', tex: 'e^{-z^2/2}', meaning: 'spot' },
  deviation: { words: 'Risk to come', tex: '\\log s', meaning: 'variance' },
  concentration: { words: 'How clear the lead is', tex: '\\Sigma p_i^2', meaning: 'spot' },
  lead: { words: 'Chance to lead', tex: 'p_i', meaning: 'spot' },
  'log-spot': { words: 'Spot', tex: '\\log S_t/S_0', meaning: 'spot' },
  'variance-level': { words: 'Variance to come', tex: '\\mathrm{E}_t{\\smallint}Y^2', meaning: 'variance' },
  spot: { words: 'Spot', tex: 'S_t', meaning: 'spot' },
  variance: { words: 'Variance', tex: 'Y_t^2', meaning: 'variance' },
  discount: { words: 'Discount factor', meaning: 'cash' },
  memory: { words: 'The claim’s memory', meaning: 'memory' },
};

const outputs: Record<OutputRole, Label> = {
  value: { words: 'Value', tex: 'X_t', detail: 'corrects a rough forecast', meaning: 'price' },
  holdings: { words: 'Shares', tex: '\\xi_t', detail: 'a mix of simple hedges', meaning: 'shares' },
  noise: { words: 'Untraded terms', detail: 'only take out noise', meaning: 'unhedged' },
  'traded-control': { words: 'Traded risk', tex: '\\eta_1', detail: 'gives the shares', meaning: 'shares' },
  'untraded-control': {
    words: 'Untraded risk',
    tex: '\\eta_2',
    detail: 'is not hedged',
    meaning: 'unhedged',
  },
  'band-width': { words: 'No-trade band', detail: 'its width', meaning: 'cost' },
  feedback: { words: 'Feedback', detail: 'invests a shortfall', meaning: 'opportunity' },
  swaps: { words: 'Swaps held', meaning: 'swap' },
  'swap-band-width': { words: 'The swaps’ band', meaning: 'cost' },
};

function counted(label: Label, { count, drawn }: Group<unknown>): Label {
  return drawn < count ? { ...label, times: `×${count}` } : label;
}

export function inputLabel({ claim }: Experiment, group: Group<InputRole>): Label {
  const isStrike = group.role === 'moneyness' && claim.payoff !== 'formula';
  return counted({ ...inputs[group.role], ...(isStrike && { words: 'Distance to the strike' }) }, group);
}

export function outputLabel(group: Group<OutputRole>): Label {
  return counted(outputs[group.role], group);
}

export function describeLayers({ hidden: { layers, width, drawn } }: NetworkSketch): string {
  return `${plural(layers, 'layer')} of ${width}${drawn < width ? `, ${drawn} drawn` : ''}`;
}

export function networkSentence({ solver }: Experiment, sketch?: NetworkSketch | null): string {
  const lines = 'Each line is a weight: bolder is larger.';
  if (solver.method !== 'paper')
    return `One network serves all dates. ${lines} The last layer grows from zero.`;
  const which = sketch?.step ? `, here that of step ${sketch.step} of ${solver.steps}` : '';
  return `Each date after the first has a network of its own${which}. ${lines} They start at random.`;
}
