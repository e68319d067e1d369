/** Tables as programs print them and as papers publish them. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { readAssetTable, readMatrixTable } from '../../src/formats/tables/table.ts';
import { refusal } from '../support/refusal.ts';

const read = (source) => readAssetTable(source, { name: 't' });
const readCorrelation = (source) => readMatrixTable(source, 'model.correlation', { name: 'c' });
const matrixOf = (source) => readCorrelation(source).values['model.correlation'] as number[][];
const tex = String.raw;

describe('two assets', () => {
  const values = { 'model.kappa': [2, 3.5], 'model.sigma': [0.6, 1.25], 'model.rho': [-0.7, 0.1] };

  it.each(
    Object.entries({
      'pandas, with a prompt and a named index': `>>> print(df)
         kappa  vol of vol  rho
Ticker
Big Oil    2.0        0.60 -0.7
BP         3.5        1.25  0.1

[2 rows x 3 columns]`,
      'pandas, wrapped': `         kappa  sigma  \\
Big Oil    2.0   0.60
BP         3.5   1.25

         rho
Big Oil -0.7
BP       0.1`,
      'pandas, pasted without its first spaces': `name  kappa  sigma  rho
0  Big Oil    2.0   0.60 -0.7
1       BP    3.5   1.25  0.1`,
      'pandas’ to_dict': `{'Big Oil': {'kappa': 2.0, 'sigma': 0.6, 'rho': -0.7},
 'BP': {'kappa': np.float64(3.5), 'sigma': 1.25, 'rho': 0.1}}`,
      'R, wrapped, through knitr': `##      name kappa sigma
## 1 Big Oil   2.0  0.60
## 2      BP   3.5  1.25
##    rho
## 1 -0.7
## 2  0.1`,
      'a tibble': `# A tibble: 2 × 4
  name    kappa sigma   rho
  <chr>   <dbl> <dbl> <dbl>
1 Big Oil   2    0.6   -0.7
2 BP        3.5  1.25   0.1`,
      'write.table': '"kappa" "sigma" "rho"\n"Big Oil" 2 0.6 -0.7\n"BP" 3.5 1.25 0.1',
      'write.table, turned': 'Big Oil\tBP\nkappa\t2\t3.5\nsigma\t0.6\t1.25\nrho\t-0.7\t0.1',
      MATLAB: `T =

  2×4 table

       Name        Kappa    SigmaV    RhoSV
    ___________    _____    ______    _____

    {'Big Oil'}       2       0.6     -0.7
    {'BP'     }     3.5      1.25      0.1`,
      Markdown: tex`Fitted on 3 days:

| Asset | **κ** | $\sigma_v$ | ρ |
|:--|--:|--:|--:|
| *Big Oil* | 2 (0.3) | 0.6 | −0.7 |
| BP | 3.5 (0.2) | 1.250 | 0.1 |`,
      LaTeX: tex`\caption{Fit to 2024} % a draft
\begin{tabular}{@{}l*{3}{r}@{}} \toprule
 & \multicolumn{3}{c}{Heston} \\ \cmidrule(lr){2-4}
 & $\hat{\kappa}$ & $\sigma$ & $\varrho$ (\%) \\ \midrule
Big~Oil & 2.0$^{***}$ & $6\times10^{-1}$ & $-$70 \\[2pt]
 & (0.1) & (0.1) & (5) \\
\textbf{BP} & 3.5 $\pm$ 0.2 & 1.25 & 10 \\ \bottomrule
\end{tabular}`,
      'a row of units': 'name;kappa;sigma;rho\n;1/yr;;%\nBig Oil;2;0,6;-70\nBP;3,5;1,25;10',
    }),
  )('are read from %s', (_, source) => {
    expect(read(source)).toMatchObject({ names: ['Big Oil', 'BP'], values });
  });

  it('are read from savetxt, whose headings are a comment', () => {
    expect(read('# kappa sigma rho\n2.0e+00 6.0e-01 -7.0e-01\n3.5 1.25 0.1').values).toEqual(values);
  });

  it('are read however wide their columns are printed', () => {
    const row = fc.array(fc.integer({ min: 0, max: 1000 }), { minLength: 3, maxLength: 3 });
    const layout = fc.record({
      gap: fc.integer({ min: 1, max: 4 }),
      pad: fc.constantFrom('padStart', 'padEnd'),
    });
    const property = fc.property(row, row, layout, (one, other, { gap, pad }) => {
      const [a, b] = [one, other].map((numbers) => numbers.map((n) => n / 100));
      const cells = [
        ['', 'kappa', 'vol of vol', 'mu'],
        ['Big Oil', ...a.map(String)],
        ['BP', ...b.map(String)],
      ];
      const width = (at) => Math.max(...cells.map((line) => line[at].length));
      const lines = cells.map((line) =>
        line.map((cell, at) => cell[at ? pad : 'padEnd'](width(at))).join(' '.repeat(gap)),
      );
      expect(Object.values(read(lines.join('\n')).values)).toEqual(a.map((value, at) => [value, b[at]]));
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });
});

it.each(
  Object.entries({
    'a Series': 'kappa    2.00\ntheta    0.04\ndtype: float64',
    'a wrapped named vector': 'kappa \n 2.00 \ntheta \n 0.04 ',
    'an R list': '$kappa\n[1] 2\n\n$theta\n[1] 0.04\n',
    'a struct': 'p = \n\n  struct with fields:\n\n    kappa: 2\n    theta: 0.0400',
    'an array under its headings': '# kappa theta\n[[2.   0.04]]',
    assignments: 'kappa = 2; theta = 0.04;',
    'estimates with their errors': 'Meaning,Symbol,Estimate,Std. error\nSpeed,κ,2,0.3\nLevel,θ,0.04,0.01',
  }),
)('one asset is read from %s', (_, source) => {
  expect(read(source)).toMatchObject({
    names: undefined,
    values: { 'model.kappa': [2], 'model.theta': [0.04] },
  });
});

it('a terminal’s colours are passed over', () => {
  expect(read('  \x1b[1mkappa\x1b[0m\nA   2.5').values).toEqual({ 'model.kappa': [2.5] });
});

it('a damaged first entry does not turn a row of correlations into labels', () => {
  expect(refusal(() => readCorrelation('n/a,0.3,0.2\n0.3,1,0.5\n0.2,0.5,1'))).toMatch(
    /"n\/a" is not a number/,
  );
});

it('a Series of one parameter takes its heading from its last line', () => {
  expect(read('A    2.0\nB    3.5\nName: kappa, dtype: float64')).toMatchObject({
    names: ['A', 'B'],
    values: { 'model.kappa': [2, 3.5] },
  });
});

it.each([
  [read, '    kappa  ...   v0\n0     2.0  ...  0.1', 1],
  [read, '    kappa\n0     2.0\n..    ...\n99    3.0', 3],
  [read, '# A tibble: 1 × 3\n  kappa\n  <dbl>\n1     2\n# ℹ 2 more variables: theta <dbl>, v0 <dbl>', 5],
  [read, '  kappa\n1     2\n [ reached \'max\' / getOption("max.print") -- omitted 2 rows ]', 3],
  [readCorrelation, '[[1. ... 0.]\n ...\n [0. ... 1.]]', 1],
])('a truncated print is refused (%#)', (reader, source, line) => {
  expect(refusal(() => reader(source))).toContain(`line ${line}: the table is truncated`);
});

it('a number with a comma is not taken for a row label, and commas are blamed only where there are some', () => {
  expect(refusal(() => read('s0,mu\n1,250.5,0.1'))).toMatch(/has no heading; .* comma/);
  expect(refusal(() => read('Company,mu\nA,0,1\nB,0,2'))).toMatch(/has no heading/);
  expect(refusal(() => read('mu rho\n0.5 0.1 0.2'))).toMatch(/"0.2" has no heading$/);
});

describe('a matrix', () => {
  it.each(
    Object.entries({
      'numpy’s print, wrapped': '[[ 1.   0.3\n  -0.2]\n [ 0.3  1.\n   0.5]\n [-0.2  0.5\n   1. ]]',
      'numpy’s repr':
        'Out[3]: \narray([[1., 0.3, -0.2],\n [0.3, 1., 0.5],\n [-0.2, 0.5, 1.]], dtype=float32)',
      'pandas, with numbers in its labels':
        '      No 1  No 2  No 3\nNo 1   1.0   0.3  -0.2\nNo 2   0.3   1.0   0.5\nNo 3  -0.2   0.5   1.0',
      'pandas, masked': '     0    1    2\n0  1.0  NaN  NaN\n1  0.3  1.0  NaN\n2 -0.2  0.5  1.0',
      'R, wrapped':
        '> C\n     [,1] [,2]\n[1,]  1.0  0.3\n[2,]  0.3  1.0\n[3,] -0.2  0.5\n     [,3]\n[1,] -0.2\n[2,]  0.5\n[3,]  1.0',
      'MATLAB’s display':
        'C =\n\n  Columns 1 through 2\n\n  1.0  0.3\n  0.3  1.0\n -0.2  0.5\n\n  Column 3\n\n -0.2\n  0.5\n  1.0',
      'a tibble':
        '  term      a     b     c\n1 a       1     0.3  -0.2\n2 b       0.3   1     0.5\n3 c      -0.2   0.5   1\n\nn= 250',
      mat2str: '[1 0.3 -0.2;0.3 1 0.5;-0.2 0.5 1]',
      'a MATLAB literal': 'C = [1, 0.3, ...\n -0.2; % first row\n 0.3 1 0.5\n -0.2 0.5 1];',
      LaTeX: tex`$$C = \begin{pmatrix} 1 & .3 & -.2 \\ .3 & 1 & .5 \\ -.2 & .5 & 1 \end{pmatrix}$$`,
      'a journal':
        '| | (1) | (2) | (3) |\n|-|-|-|-|\n| a | — | | |\n| b | .3** | — | |\n| c | -.2 | .5 | — |',
      'an upper triangle, flush left': '1 0.3 -0.2\n1 0.5\n1',
      percentages: '100,30,-20\n30,100,50\n-20,50,100',
    }),
  )('is read from %s', (_, source) => {
    expect(matrixOf(source)).toEqual([
      [1, 0.3, -0.2],
      [0.3, 1, 0.5],
      [-0.2, 0.5, 1],
    ]);
  });

  it.each([
    '   1.0e+03 *\n\n    0.0010         0\n    0.0006    0.0008',
    "[1 0.6; 0 0.8]'",
    'matrix(c(1, 0.6, 0, 0.8), nrow = 2)',
    'A <- matrix(c(1, 0, 0.6, 0.8), 2, byrow = TRUE)',
  ])('keeps its scale and its rows (%#)', (source) => {
    expect(readMatrixTable(source, 'model.A').values['model.A']).toEqual([
      [1, 0],
      [0.6, 0.8],
    ]);
  });
});

describe('a rounded correlation matrix', () => {
  it('is made symmetric, and says by how much', () => {
    const { values, warnings } = readCorrelation('0.9999999 0.25\n0.25000002 1.0000001');
    expect(values['model.correlation'].flat()).toEqual([
      1,
      expect.closeTo(0.25, 7),
      expect.closeTo(0.25, 7),
      1,
    ]);
    expect(warnings).toEqual([expect.stringMatching(/made symmetric.* is 1e-7/)]);
    expect(matrixOf('1 0.3\n0.4 1'), 'a mistake is left to be refused').toEqual([
      [1, 0.3],
      [0.4, 1],
    ]);
  });

  it('gives way to the nearest valid one', () => {
    // By symmetry the nearest matrix has entries a, a, b; a search along the edge b = 2a² − 1 finds it.
    const distance = (a) => 2 * (a - 0.9) ** 2 + (2 * a * a - 1 - 0.6) ** 2;
    const a = Array.from({ length: 2000 }, (_, k) => 0.89 + k * 1e-5).reduce((x, y) =>
      distance(y) < distance(x) ? y : x,
    );
    const { values, warnings } = readCorrelation('1,0.9,0.9\n0.9,1,0.6\n0.9,0.6,1');
    const [[, first, second], [, , third]] = values['model.correlation'] as number[][];
    // The floor of 1e-4 under the eigenvalues keeps it that far inside the edge.
    for (const gap of [first - a, second - a, third - (2 * a * a - 1)])
      expect(Math.abs(gap)).toBeLessThan(1e-4);
    expect(warnings).toEqual([expect.stringMatching(/eigenvalue is -0\.0077.* nearest .* by 0\.004[89] /)]);
  });

  it('is refused if it contradicts itself', () => {
    expect(refusal(() => readCorrelation('1,.9,.9\n.9,1,.5\n.9,.5,1'))).toMatch(/contradict each other/);
  });

  it('always makes a valid market, if it was rounded from a singular one', () => {
    const angles = fc.array(fc.integer({ min: 0, max: 628 }), { minLength: 2, maxLength: 8 });
    const property = fc.property(angles, (list) => {
      const rounded = list.map((x) => list.map((y) => Math.cos((x - y) / 100).toFixed(2)).join(','));
      const correlation = matrixOf(rounded.join('\n'));
      expect(resolveExperiment({ model: { assets: list.length, correlation } }).model.assets).toBe(
        list.length,
      );
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });
});
