import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { withTexts } from '../../src/ui/chart/png.ts';
import { provenanceOf } from '../../src/ui/chart/provenance.ts';
import { asStale, olderSettings, type ChartSpec } from '../../src/ui/chart/spec.ts';

const spec: ChartSpec = {
  id: 'test',
  title: 'Test',
  lookFor: '',
  x: { label: 'x' },
  y: { label: 'y' },
  series: [{ name: 'Solver', meaning: 'price', x: [0], y: [1] }],
};

const experiment = resolveExperiment({
  model: { rate: 0.03 },
  trading: { cost: 0.01 },
  solver: { width: 12 },
});

test('the footer lists the main settings and every changed one, and the metadata give back the experiment', () => {
  const { lines, printedLink, metadata } = provenanceOf(
    { ...spec, about: { varied: ['model.rho'] } },
    experiment,
    'link',
  );
  expect(lines).toHaveLength(1);
  for (const part of ['Strike: 100', ': 0.03', ': 0.01', ': 12', 'Seed: 1', 'correlation: varied'])
    expect(lines[0]).toContain(part);
  expect(lines[0]).not.toContain('Dividend');
  expect([printedLink, metadata.Link]).toEqual(['link', 'link']);
  expect(resolveExperiment(JSON.parse(metadata.Experiment))).toEqual(experiment);
});

test('older curves are named as such, with the settings in which they differ', () => {
  const older = { ...experiment, claim: { ...experiment.claim, strike: 90 } };
  const { lines } = provenanceOf(
    { ...asStale(spec), about: { others: olderSettings(older) } },
    experiment,
    'link',
  );
  expect(lines.slice(1)).toEqual([
    'Older settings: as above, but for Strike: 90.',
    'What is pale belongs to older settings, which the link does not open.',
  ]);
});

test('a link is printed whole or not at all', () => {
  const link = 'x'.repeat(601);
  const long = provenanceOf(spec, experiment, link);
  expect([long.printedLink, long.metadata.Link, long.lines[1]]).toEqual([
    undefined,
    link,
    expect.stringContaining('601 characters'),
  ]);
  const none = provenanceOf(spec, experiment);
  expect([none.printedLink, none.metadata.Link, none.lines[1]]).toEqual([
    undefined,
    undefined,
    expect.stringContaining('too large for a link'),
  ]);
});

test('a PNG takes its text after its header, with the checksum that zlib computes', async () => {
  const png = Buffer.from(await withTexts(new Blob(['h'.repeat(33), 'rest']), { Title: 'ξ₀' }).arrayBuffer());
  const body = Buffer.from('iTXtTitle\0\0\0\0\0ξ₀');
  expect(png.readUInt32BE(33)).toBe(body.length - 4);
  expect(png.subarray(37, -8)).toEqual(body);
  // gzip ends with the same CRC-32, and the length.
  expect(png.subarray(-8).readUInt32BE()).toBe(gzipSync(body).subarray(-8).readUInt32LE());
  expect(png.subarray(-4).toString()).toBe('rest');
});
