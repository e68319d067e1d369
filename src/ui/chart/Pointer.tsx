import {
  useEffect,
  useState,
  type CSSProperties,
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
} from 'react';
import type { Frame } from './frame.ts';
import { hoverScenario, pinScenario } from './marked.ts';
import type { Drawing } from './painter.ts';
import { readingAt, readingOf, type Reading } from './readings.ts';
import { scenarioOf, type ChartSpec, type Point } from './spec.ts';

function Tip({ reading, frame }: { reading: Reading; frame: Frame }): ReactNode {
  const [left, top] = reading.pixel;
  const [across, down] = [left / frame.look.width, top > frame.look.height / 3 ? 1 : 0];
  return (
    <div className="chart-spot" style={{ left, top, '--across': across, '--down': down } as CSSProperties}>
      <p className="chart-tip">
        {reading.name} <br />
        {reading.place}: <b>{reading.value}</b>
      </p>
    </div>
  );
}

const keySteps: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity };

interface Props {
  /** A reading lasts until this changes. */
  spec: ChartSpec;
  drawing: () => Drawing | undefined;
  onPick?: (point: Point) => void;
}

/** Lies over a drawing: reads out what is pointed at, marks its scenario, and lets points be picked. */
export function Pointer({ spec, drawing, onPick }: Props): ReactNode {
  const [latest, setShown] = useState<{ reading: Reading; frame: Frame; spec: ChartSpec }>();
  const shown = latest?.spec === spec ? latest : undefined;
  useEffect(() => () => hoverScenario(), []);
  const point = shown?.reading.point;

  function show(reading?: Reading): void {
    setShown(reading && { reading, frame: drawing()!.frame, spec });
    hoverScenario(reading?.point && scenarioOf(reading.point.series));
  }

  function under({ currentTarget, clientX, clientY }: MouseEvent): Reading | undefined {
    const [drawn, { left, top }] = [drawing(), currentTarget.getBoundingClientRect()];
    return drawn && readingAt(drawn.spec, drawn.frame, [clientX - left, clientY - top]);
  }

  function click(event: MouseEvent): void {
    const reading = under(event);
    show(reading);
    if (onPick && reading?.point?.series.pickable) onPick(reading.point);
    else pinScenario(reading?.point && scenarioOf(reading.point.series));
  }

  function press(event: KeyboardEvent): void {
    const [drawn, step] = [drawing(), keySteps[event.key]];
    if (event.key === 'Enter' && point?.series.pickable) onPick?.(point);
    if (!drawn || !step) return;
    event.preventDefault();
    event.stopPropagation();
    const all = drawn.spec.series
      .filter(({ pickable }) => pickable)
      .flatMap((series) =>
        Array.from(series.y, (_, index) => readingOf(drawn.frame, { series, index }) ?? []),
      )
      .flat();
    const at = all.findIndex(
      (one) => one.point!.series.name === point?.series.name && one.point!.index === point.index,
    );
    show(all[Math.min(Math.max(at + step, 0), all.length - 1)]);
  }

  const picking = onPick && {
    role: 'application',
    tabIndex: 0,
    'aria-label': 'The chart’s points. The left and right arrows choose one, and Enter opens it.',
    'aria-live': 'polite' as const,
    onKeyDown: press,
    onBlur: () => show(),
    // A click must not take the focus, and with it the arrows of a presenter's clicker.
    onMouseDown: (event: MouseEvent) => event.preventDefault(),
  };
  return (
    <div
      className="chart-pointer"
      data-picks={(onPick && point?.series.pickable) || undefined}
      onPointerMove={(event) => event.pointerType === 'touch' || show(under(event))}
      // Unlike the pointer's event, this comes after a tap only with the next tap elsewhere.
      onMouseLeave={() => show()}
      onClick={click}
      {...picking}
    >
      {shown && <Tip {...shown} />}
    </div>
  );
}
