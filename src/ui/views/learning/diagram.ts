/** Where a network's nodes and links lie in the unit square, with y running down. */
import type { Experiment } from '../../../experiment/types.ts';
import type { Group, NetworkSketch } from '../../../study/learning/types.ts';
import type { ChartSpec, Meaning, Series } from '../../chart/spec.ts';
import { describeLayers, inputLabel, type Label, networkSentence, outputLabel } from './labels.ts';

export type Place = [x: number, y: number];

/** Links of one sign and about one size, which are drawn in one stroke. */
export interface Bundle {
  sign: keyof typeof SIGNS;
  /** Above 0, and at most 1. */
  strength: number;
  links: [Place, Place][];
}

export interface Diagram {
  /** Each has an equal share of the height. */
  inputs: Label[];
  outputs: Label[];
  nodes: { meaning: Meaning; places: Place[] }[];
  /** The weakest first. */
  bundles: Bundle[];
}

export const SIGNS = {
  positive: { name: 'Positive', meaning: 'run-1' },
  negative: { name: 'Negative', meaning: 'run-2' },
} as const;

const LEVELS = 8;
/** A link is at full strength from this many times its matrix's scale. */
const FULL = 3;

/** The middles of `count` equal parts of a height around `centre`. */
const spread = (count: number, centre: number, height: number): number[] =>
  Array.from({ length: count }, (_, at) => centre + height * ((at + 0.5) / count - 0.5));

function placesOf(groups: Group<unknown>[], x: number): Place[][] {
  return spread(groups.length, 0.5, 1).map((centre, at) => {
    const { drawn } = groups[at];
    return spread(drawn, centre, Math.min(0.85 / groups.length, drawn / 16)).map((y) => [x, y]);
  });
}

function bundlesOf({ matrices }: NetworkSketch, layers: Place[][]): Bundle[] {
  const bundles = Array.from({ length: 2 * LEVELS }, (_, at): Bundle => ({
    sign: at % 2 ? 'negative' : 'positive',
    strength: (Math.floor(at / 2) + 1) / LEVELS,
    links: [],
  }));
  matrices.forEach(({ weights, scale }, layer) => {
    // The scale holds still unless the whole matrix outgrows it, as one before a normalisation is free to.
    const all = weights.flat();
    const full = FULL * Math.max(scale, Math.hypot(...all) / Math.sqrt(all.length));
    weights.forEach((row, to) =>
      row.forEach((weight, from) => {
        const level = Math.min(Math.ceil((LEVELS * Math.abs(weight)) / full), LEVELS);
        if (level > 0)
          bundles[2 * (level - 1) + Number(weight < 0)].links.push([
            layers[layer][from],
            layers[layer + 1][to],
          ]);
      }),
    );
  });
  return bundles;
}

export function diagramOf(experiment: Experiment, sketch: NetworkSketch): Diagram {
  const { layers, drawn } = sketch.hidden;
  const inputs = sketch.inputs.map((group) => inputLabel(experiment, group));
  const outputs = sketch.outputs.map(outputLabel);
  const [first, last] = [placesOf(sketch.inputs, 0), placesOf(sketch.outputs, 1)];
  const hidden = Array.from({ length: layers }, (_, layer) =>
    spread(drawn, 0.5, 1).map((y): Place => [(layer + 1) / (layers + 1), y]),
  );
  return {
    inputs,
    outputs,
    nodes: [
      ...first.map((places, at) => ({ meaning: inputs[at].meaning, places })),
      { meaning: 'unhedged', places: hidden.flat() },
      ...last.map((places, at) => ({ meaning: outputs[at].meaning, places })),
    ],
    bundles: bundlesOf(sketch, [first.flat(), ...hidden, last.flat()]),
  };
}

export const opacityOf = ({ strength }: Bundle): number => 0.06 + 0.94 * strength * strength;

function drawingOf(experiment: Experiment, sketch: NetworkSketch): Pick<ChartSpec, 'series' | 'texts'> {
  const { inputs, outputs, nodes, bundles } = diagramOf(experiment, sketch);
  const wires = bundles.map((bundle, at): Series => {
    const { name, meaning } = SIGNS[bundle.sign];
    const along = (coordinate: (place: Place) => number): (number | null)[] =>
      bundle.links.flatMap((ends) => [...ends.map(coordinate), null]);
    return {
      name: `${name} weights of size ${Math.floor(at / 2) + 1} of ${LEVELS}`,
      legend: `${name} weight`,
      meaning,
      faint: bundle.strength <= 0.5,
      opacity: opacityOf(bundle),
      x: along(([x]) => x),
      y: along(([, y]) => 1 - y),
    };
  });
  const dots = nodes.map(({ meaning, places }): Series => ({
    name: 'Node',
    legend: false,
    meaning,
    mark: 'points',
    x: places.map(([x]) => x),
    y: places.map(([, y]) => 1 - y),
  }));
  const beside = (labels: Label[], x: number, anchor: 'left' | 'right'): NonNullable<ChartSpec['texts']> =>
    spread(labels.length, 0.5, 1).map((y, at) => {
      const { words, times, detail } = labels[at];
      const name = times ? `${words} ${times}` : words;
      return { x, y: 1 - y, anchor, text: detail ? `${name}: ${detail}` : name };
    });
  return {
    series: [...wires, ...dots],
    texts: [
      ...beside(inputs, -0.03, 'right'),
      ...beside(outputs, 1.03, 'left'),
      { x: 0.5, y: 1.04, anchor: 'center', text: describeLayers(sketch) },
    ],
  };
}

/** The diagram as a chart, by which it is exported like the others. */
export function networkSpec(experiment: Experiment, sketch?: NetworkSketch | null): ChartSpec {
  return {
    id: 'learning-network',
    title: 'The network',
    lookFor: networkSentence(experiment, sketch),
    bare: true,
    x: { label: 'From the inputs to the outputs', range: [-0.55, 1.8] },
    y: { label: 'Place in the layer', range: [-0.02, 1.08] },
    ...(sketch ? drawingOf(experiment, sketch) : { series: [] }),
  };
}
