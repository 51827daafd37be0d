import { plot, type PlotOptions } from '@observablehq/plot';
import { useEffect, useRef, type ReactNode } from 'react';

interface Props {
  /** What it shows, for those who cannot see it. Put its figures in a table nearby. */
  label: string;
  options: PlotOptions;
}

/** An Observable Plot that fills the width. */
export function Chart({ label, options }: Props): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const box = ref.current;
    if (!box) return;
    const observer = new ResizeObserver(() => {
      // A box that is hidden or on its way out has no width to draw in.
      if (box.clientWidth === 0) return;
      const chart = plot({ ...options, width: box.clientWidth, style: { font: 'inherit', overflow: 'visible' } });
      chart.setAttribute('aria-hidden', 'true');
      box.replaceChildren(chart);
    });
    observer.observe(box);
    return () => observer.disconnect();
  }, [options]);
  return <div ref={ref} className="chart" role="img" aria-label={label} style={{ height: options.height }} />;
}

/** Ticks for an axis of counts, which has no use for halves. */
export const wholeTicks = (value: number): string =>
  Number.isInteger(value) ? value.toLocaleString('en', { notation: 'compact' }) : '';
