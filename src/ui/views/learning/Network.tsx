import { useMemo, type ReactNode } from 'react';
import type { Experiment } from '../../../experiment/types.ts';
import type { Frame } from '../../../study/learning/types.ts';
import { ExportMenu } from '../../chart/ExportMenu.tsx';
import { asStale, type ChartSpec } from '../../chart/spec.ts';
import { Card } from '../../components/Card.tsx';
import { Formula } from '../../components/Formula.tsx';
import { type Diagram, diagramOf, opacityOf, type Place, SIGNS } from './diagram.ts';
import { describeLayers, type Label } from './labels.ts';

const NO_NETWORK =
  'With a single date, the paper’s method has no network: it learns today’s shares directly.';

const point = ([x, y]: Place): string => `${(1000 * x).toFixed()} ${(1000 * y).toFixed()}`;

function Labels({ side, labels }: { side: 'Inputs' | 'Outputs'; labels: Label[] }): ReactNode {
  return (
    <ul className="network-labels" aria-label={side}>
      {labels.map(({ words, tex, times, detail }) => (
        <li key={words}>
          <span>
            {words} {tex && <Formula tex={tex} />} {times && <span className="soft">{times}</span>}
          </span>
          {detail && <span className="soft">{detail}</span>}
        </li>
      ))}
    </ul>
  );
}

/** It stretches to any box. Strokes keep their width, and a node is a stroke of no length with round ends. */
function Wires({ diagram: { bundles, nodes } }: { diagram: Diagram }): ReactNode {
  return (
    <svg viewBox="0 0 1000 1000" preserveAspectRatio="none" role="img" aria-label="The weights, as lines">
      {bundles.map((bundle, at) => (
        <path
          key={at}
          d={bundle.links.map(([from, to]) => `M${point(from)}L${point(to)}`).join('')}
          stroke={`var(--${SIGNS[bundle.sign].meaning})`}
          strokeOpacity={opacityOf(bundle)}
          strokeWidth={`${0.05 + 0.13 * bundle.strength}em`}
        />
      ))}
      {nodes.map(({ meaning, places }, at) => (
        <path
          key={at}
          className="network-nodes"
          d={places.map((place) => `M${point(place)}h0.01`).join('')}
          stroke={`var(--${meaning})`}
        />
      ))}
    </svg>
  );
}

interface Props {
  /** Its words, and the picture that is exported. */
  spec: ChartSpec;
  experiment: Experiment;
  frame?: Frame;
  stale: boolean;
}

export function Network({ spec, experiment, frame, stale }: Props): ReactNode {
  const sketch = frame?.network;
  const diagram = useMemo(() => sketch && diagramOf(experiment, sketch), [experiment, sketch]);
  const actions = (
    <>
      <ul className="legend" aria-label="Legend">
        {Object.values(SIGNS).map(({ name, meaning }) => (
          <li key={name}>
            <span className="legend-key" style={{ color: `var(--${meaning})` }} />
            {name}
          </li>
        ))}
      </ul>
      <ExportMenu spec={stale ? asStale(spec) : spec} />
    </>
  );
  return (
    <Card id={spec.id} title={spec.title} stale={stale} actions={actions}>
      {sketch && diagram ? (
        <div className="network">
          <b>Inputs</b>
          <b>{describeLayers(sketch)}</b>
          <b>Outputs</b>
          <Labels side="Inputs" labels={diagram.inputs} />
          <div className="network-wires">
            <Wires diagram={diagram} />
          </div>
          <Labels side="Outputs" labels={diagram.outputs} />
        </div>
      ) : (
        <p className="placeholder">{frame ? NO_NETWORK : spec.empty}</p>
      )}
      <p className="caption">{spec.lookFor}</p>
    </Card>
  );
}
