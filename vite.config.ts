import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { ISOLATION_HEADERS as headers } from './src/worker/isolation.ts';

/** KaTeX ships every font in three formats. Any browser that can run the lab reads WOFF2. */
const woff2Only: Plugin = {
  name: 'woff2-only',
  enforce: 'pre',
  transform: {
    filter: { id: /katex.*\.css$/ },
    handler: (css) => css.replace(/,\s*url\([^)]+\.(woff|ttf)\) format\("\w+"\)/g, ''),
  },
};

/** plotly's registry imports the styles of its maps, which the lab does not draw. */
const noMapStyles: Plugin = {
  name: 'no-map-styles',
  enforce: 'pre',
  load: { filter: { id: /maplibre-gl\.css$/ }, handler: () => '' },
};

/**
 * WebKit evaluates a worker's entry a second time when a lazy chunk imports it, which doubles every listener and
 * class. So all that the entry imports goes into a chunk of its own, and the build fails if that is not enough.
 */
const unsharedEntry: Plugin = {
  name: 'unshared-entry',
  outputOptions: (options) => ({
    ...options,
    codeSplitting: {
      groups: [{ name: 'core', tags: ['$initial'], test: (id) => !id.endsWith('.worker.ts') }],
    },
  }),
  generateBundle(_, bundle) {
    const chunks = Object.values(bundle).filter((file) => file.type === 'chunk');
    const entry = chunks.find(({ isEntry }) => isEntry)!.fileName;
    const importer = chunks.find(({ imports }) => imports.includes(entry));
    if (importer) this.error(`${importer.fileName} imports ${entry}, which breaks that worker in Safari.`);
  },
};

const offline = VitePWA({
  injectRegister: false,
  manifest: {
    name: 'hedgelab',
    short_name: 'hedgelab',
    description: 'A laboratory for quadratic hedging by deep BSDE solvers',
    theme_color: '#11161f',
    background_color: '#f3f5f8',
    icons: [{ src: 'icon.svg', sizes: 'any', type: 'image/svg+xml' }],
  },
  strategies: 'injectManifest',
  srcDir: 'src/worker',
  filename: 'sw.ts',
  injectManifest: {
    globPatterns: ['**/*.{html,js,css,woff2,wasm}'],
    maximumFileSizeToCacheInBytes: 8 * 2 ** 20,
    rollupFormat: 'iife',
  },
});

export default defineConfig({
  base: './',
  plugins: [react(), woff2Only, noMapStyles, offline],
  // plotly's sources are written for bundlers that supply Node's `global`.
  define: { global: 'globalThis' },
  server: { headers },
  preview: { headers },
  worker: { format: 'es', plugins: () => [unsharedEntry] },
  build: {
    outDir: process.env.HEDGELAB_PAGE_DIR ?? 'dist/page',
    emptyOutDir: true,
    chunkSizeWarningLimit: 1500,
    reportCompressedSize: false,
  },
});
