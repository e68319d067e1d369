import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readExperimentFile, writeExperimentFile } from '../../src/formats/file.ts';
import { limits } from '../../src/experiment/limits.ts';
import { presets } from '../../src/experiment/presets.ts';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { refusal } from '../support/refusal.ts';

const text = '{\n  "title": "Société – 5 €",\n  "seed": 3\n}\n';
const utf16 = (source: string) => Buffer.from(source, 'utf16le');
const utf32 = (source: string) => new Uint8Array(Uint32Array.from(source, (c) => c.codePointAt(0)!).buffer);
const read = (source, options = {}) => readExperimentFile(source, { name: 'e.json', ...options });

describe('experiment files', () => {
  it.each(
    Object.entries({
      'UTF-8': Buffer.from(text),
      'UTF-8 with a mark': Buffer.from(`\ufeff${text}`),
      'UTF-16 LE': utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`),
      'UTF-16 BE': utf16(`\ufeff${text}`).swap16(),
      'UTF-16 LE without a mark': utf16(text),
      'UTF-16 BE without a mark': utf16(text).swap16(),
      'UTF-32': utf32(`\ufeff${text}`),
      'old Mac line ends and Ctrl-Z': `${text.replaceAll('\n', '\r')}\x1a`,
      'no-break spaces and decomposed accents': text.replaceAll(' ', '\u00a0').normalize('NFD'),
    }),
  )('read %s', (_, source) => {
    expect(read(source)).toEqual({ experiment: JSON.parse(text), warnings: [] });
  });

  it('read Windows-1252, and say so', () => {
    const bytes = Buffer.from(text.replace('–', '\x96').replace('€', '\x80'), 'latin1');
    expect(read(bytes)).toEqual({
      experiment: JSON.parse(text),
      warnings: [expect.stringContaining('Windows-1252')],
    });
  });

  it('read another code page by name', () => {
    const bytes = Buffer.from('{"title": "\xa3\xf3d\x9f"}', 'latin1');
    expect(read(bytes, { encoding: 'windows-1250' })).toEqual({
      experiment: { title: 'Łódź' },
      warnings: [],
    });
    expect(refusal(() => read(bytes, { encoding: 'klingon' }))).toMatch(/encoding "klingon"/);
  });

  it('keep the accents of UTF-8 that has one stray byte', () => {
    const { experiment, warnings } = read(
      Buffer.concat([Buffer.from('{"title": "éèü'), Buffer.from([0xe9]), Buffer.from('"}')]),
    );
    expect([experiment.title, warnings.length]).toEqual(['éèü\ufffd', 1]);
  });

  it.each([
    [' \n', /e.json: is empty/],
    [
      '{"seed": 1,\n"model": {"mu": 1,\n"m\\u0075": 2}}',
      /^model.mu: is given twice, the second time on line 3/,
    ],
    ['{"model": {"mu": 1}, "model": {}}', /^model: is given twice/],
    ['{\n"model": {"mu": 0,5}}', /line 2, write numbers with a decimal point/],
    ['{"title": "// “a”,}",\n"seed": 1,}', /line 2, no comma may follow/],
    ['{“seed”: 1}', /straight double quotes/],
    ['{"model": {"rho": −0.4}}', /minus sign/],
    ['{"seed": 1', /e.json: is not valid JSON/],
    ['{"sead": 1}', /did you mean seed/],
    ['PK\x03\x04', /is a workbook/],
    ['\x89PNG\0\0\0\0', /is not plain text/],
  ])('refuse %j', (source, message) => {
    expect(refusal(() => read(Buffer.from(source)))).toMatch(message);
  });

  it('do not take keys inside a title for duplicates', () => {
    const experiment = { title: '{"seed": 1, "seed": 2}', seed: 1 };
    expect(read(JSON.stringify(experiment)).experiment).toEqual(experiment);
  });

  it('refuse a file past the limit', () => {
    expect(refusal(() => read(new Uint8Array(limits.fileBytes + 1)))).toMatch(
      /too large: the limit is 48 MB/,
    );
  });

  it.each(presets)('write $id so that it reads back', ({ experiment }) => {
    expect(read(writeExperimentFile(experiment)).experiment).toEqual({ version: 2, ...experiment });
  });

  it('still read a file of version 1 that sets every field', () => {
    const bytes = readFileSync('tests/fixtures/version-1/experiment.json');
    expect(resolveExperiment(read(bytes).experiment)).toMatchObject(JSON.parse(bytes.toString()));
  });
});
