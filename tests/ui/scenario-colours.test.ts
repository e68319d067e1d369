import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { COLOURED_SCENARIOS } from '../../src/ui/chart/spec.ts';

const styles = (name: string) =>
  readFileSync(new URL(`../../src/ui/styles/${name}.css`, import.meta.url), 'utf8');

/** In linear RGB: the light theme's value of a token, or the dark one's. */
function colour(token: string, theme: number) {
  const hex = [...(styles('tokens') + styles('chart')).matchAll(new RegExp(`--${token}: #(\\w{6})`, 'g'))][
    theme
  ][1];
  const channels = hex.match(/../g).map((pair) => parseInt(pair, 16) / 255);
  return channels.map((c) => (c > 0.04045 ? ((c + 0.055) / 1.055) ** 2.4 : c / 12.92));
}

const times = (matrix: number[], rgb: number[]) =>
  [0, 3, 6].map((row) => rgb.reduce((sum, c, at) => sum + c * matrix[row + at], 0));

/** Machado, Oliveira and Fernandes (2009), at full severity. */
const sights = {
  normal: [1, 0, 0, 0, 1, 0, 0, 0, 1],
  protanopia: [0.152, 1.053, -0.205, 0.115, 0.786, 0.099, -0.004, -0.048, 1.052],
  deuteranopia: [0.367, 0.861, -0.228, 0.28, 0.673, 0.047, -0.012, 0.043, 0.969],
  tritanopia: [1.256, -0.077, -0.179, -0.078, 0.931, 0.148, 0.005, 0.691, 0.304],
};

/** CIE XYZ, relative to white. */
const XYZ = [0.4339, 0.3762, 0.1899, 0.2126, 0.7152, 0.0722, 0.0177, 0.1095, 0.8728];

function lab(rgb: number[]) {
  const [x, y, z] = times(
    XYZ,
    rgb.map((c) => Math.min(Math.max(c, 0), 1)),
  ).map(Math.cbrt);
  return [116 * y - 16, 500 * (x - y), 200 * (y - z)];
}

test.each([0, 1])(
  'in theme %i the scenarios stand out from the page, from each other and from their references',
  (theme) => {
    const tokens = Array.from({ length: COLOURED_SCENARIOS }, (_, at) => `scenario-${at + 1}`);
    const luminance = (token: string) => times(XYZ, colour(token, theme))[1] + 0.05;
    for (const [at, token] of tokens.entries()) {
      const ratio = luminance(token) / luminance('surface');
      expect(Math.max(ratio, 1 / ratio), 'WCAG’s contrast for graphics').toBeGreaterThan(3);
      for (const other of [...tokens.slice(0, at), `${token}-deep`]) {
        for (const [sight, matrix] of Object.entries(sights)) {
          const [one, two] = [token, other].map((name) => lab(times(matrix, colour(name, theme))));
          // About eight times the least difference that can be seen.
          expect(
            Math.hypot(...one.map((c, k) => c - two[k])),
            `${token}, ${other}, ${sight}`,
          ).toBeGreaterThan(18);
        }
      }
    }
  },
);
