import { useEffect, useRef, useState, type ReactNode } from 'react';
import { Painter } from './painter.ts';
import { Pointer } from './Pointer.tsx';
import type { ChartSpec, Point } from './spec.ts';

/** The drawing inside a chart. */
export function Plot({ spec, onPick }: { spec: ChartSpec; onPick?: (point: Point) => void }): ReactNode {
  const plot = useRef<HTMLDivElement>(null);
  const clouds = useRef<HTMLCanvasElement>(null);
  const captions = useRef<SVGSVGElement>(null);
  const gauge = useRef<HTMLDivElement>(null);
  const painter = useRef<Painter>(undefined);
  const [failed, setFailed] = useState(false);

  useEffect(() => {
    const parts = {
      plot: plot.current!,
      captions: captions.current!,
      clouds: clouds.current!,
      gauge: gauge.current!,
    };
    const made = (painter.current = new Painter(parts, () => setFailed(true)));
    return () => made.dispose();
  }, []);
  useEffect(() => painter.current!.show(spec), [spec]);

  return (
    <>
      <div
        className="chart-canvas"
        role="img"
        aria-label={`${spec.y.label} against ${spec.x.label}`}
        ref={plot}
      >
        <svg className="chart-captions" ref={captions} />
      </div>
      <canvas className="chart-clouds" aria-hidden hidden ref={clouds} />
      <div className="chart-gauge" ref={gauge} />
      <Pointer spec={spec} drawing={() => painter.current?.drawing} onPick={onPick} />
      {failed && (
        <p className="chart-empty">The charts could not be loaded. Check the connection and reload.</p>
      )}
    </>
  );
}
