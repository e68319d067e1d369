import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

/** A folder imports only from those before it. */
const layers = [
  'kernel',
  'experiment',
  'formats',
  'market',
  'claim',
  'reference',
  'bsde',
  'engines',
  'study',
  'calibration',
  'backtest',
  'worker',
  'ui',
  'cli',
];

const layering = layers.slice(0, -1).map((layer, rank) => ({
  files: [`src/${layer}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${layers.slice(rank + 1).join('|')})/`,
            message: `src/${layer} may import only from the layers above it: see docs/architecture.md.`,
          },
        ],
      },
    ],
  },
}));

const approximated =
  'exp expm1 log log1p log2 log10 pow sin cos tan sinh cosh tanh atan atan2 hypot cbrt random';
const message = 'Its last bits differ between JavaScript engines: use src/kernel/portable.ts.';

/** Whatever leads to the trained numbers must give the same bits everywhere. */
const portability = {
  files: [
    'src/{kernel,experiment/formula,market,claim,bsde,engines/simd}/**',
    'src/experiment/matrix.ts',
    'src/reference/opportunity.ts',
  ],
  rules: {
    'no-restricted-properties': [
      'error',
      ...approximated.split(' ').map((property) => ({ object: 'Math', property, message })),
    ],
    'no-restricted-syntax': ['error', { selector: "BinaryExpression[operator='**']", message }],
  },
};

export default defineConfig(
  { ignores: ['dist', 'test-results', '**/*.generated.ts'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    files: ['{src,bench,scripts}/**/*.{ts,tsx}'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['src/ui/**'], extends: [reactHooks.configs.flat.recommended] },
  layering,
  portability,
);
