const DASH = '–';

const withMinus = (text: string): string => text.replaceAll('-', '−');

/** To so many significant digits, or a dash for what is not a number. `Number` reads it back. */
export function plainNumber(value: number | null | undefined, digits = 5): string {
  if (typeof value !== 'number' || !Number.isFinite(value)) return DASH;
  const size = Math.abs(value);
  if (size === 0) return '0';
  if (size < 1e-4 || size >= 1e9) return value.toExponential(Math.min(digits, 4) - 1);
  const text = value.toPrecision(digits);
  return text.includes('e') ? value.toFixed(0) : text;
}

/** As `plainNumber`, with a typographic minus. */
export function formatNumber(value: number | null | undefined, digits = 5): string {
  return withMinus(plainNumber(value, digits));
}

/** A setting as it would be typed: no trailing zeros, and no noise from binary fractions. */
export function shortNumber(value: number): string {
  return withMinus(String(Number(value.toPrecision(6))));
}

/** A signed percentage: 0.0012 is "+0.12%". */
export function formatPercent(fraction: number | null | undefined): string {
  if (typeof fraction !== 'number' || !Number.isFinite(fraction)) return DASH;
  const size = Math.abs(fraction) * 100;
  if (size < 0.0005) return '0.000%';
  const text = size >= 1000 ? '999+' : size.toFixed(size < 0.1 ? 3 : size < 10 ? 2 : 0);
  return `${fraction < 0 ? '−' : '+'}${text}%`;
}

export function formatDuration(seconds: number): string {
  if (!Number.isFinite(seconds)) return DASH;
  if (seconds < 9.95) return `${Math.max(seconds, 0).toFixed(1)} s`;
  if (seconds < 90) return `${Math.round(seconds)} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return seconds < 172_800 ? `${(seconds / 3600).toFixed(1)} h` : `${Math.round(seconds / 86_400)} days`;
}

/** Writes all numbers to the same decimal place, which gives `scale` three digits. */
export function fixedFormatter(scale: number): (value?: number | null) => string {
  const decimals = Math.max(0, 2 - Math.floor(Math.log10(scale)));
  return (value) =>
    typeof value === 'number' && decimals <= 6
      ? withMinus(value.toFixed(decimals).replace(/^-(?=[0.]+$)/, ''))
      : formatNumber(value, 3);
}
