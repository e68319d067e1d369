/** Keeps the manual from drifting away from the code. */
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { acceptedText, defaultText } from '../../src/cli/fields.ts';
import { createProgram } from '../../src/cli/program.ts';
import { readExperimentFile } from '../../src/formats/file.ts';
import { formatBytes, limits } from '../../src/experiment/limits.ts';
import { parameters } from '../../src/experiment/parameters.ts';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { readAssetTable, readMatrixTable, withTable } from '../../src/formats/tables/table.ts';
import * as library from '../../src/index.ts';

const experimentPage = readFileSync('docs/experiment.md', 'utf8');
const commandPage = readFileSync('docs/command-line.md', 'utf8');

it('lists every field as it is declared', () => {
  const rows = parameters.map(
    (p) => `| \`${p.path}\` | ${acceptedText(p)} | ${defaultText(p)} | ${p.meaning} |`,
  );
  const fields = experimentPage.split('## Refusals')[0].match(/^\| `.*/gm)!;
  expect(fields.toSorted()).toEqual(rows.toSorted());
});

it('states the limits', () => {
  const stated = experimentPage
    .split('## Limits')[1]
    .split('##')[0]
    .match(/(?<=\| )(\d[^|]*|exp\S+)(?= \|$)/gm);
  expect(stated).toEqual([
    ...[limits.assets, limits.mixedAssets, limits.steps].map(String),
    formatBytes(limits.memoryBytes),
    `exp(${limits.logGrowth})`,
    ...[limits.textLength, limits.sweepPoints].map(String),
    ...[limits.fileBytes, limits.linkBytes, limits.savedRunBytes].map(formatBytes),
  ]);
});

it('has examples that work together', () => {
  const [file, assets, matrix] = Array.from(
    (experimentPage + readFileSync('docs/tables.md', 'utf8')).matchAll(/```\w*\n([^`]+)```/g),
    ([, text]) => text,
  );
  const tables = [readAssetTable(assets), readMatrixTable(matrix, 'model.correlation')];
  const input = tables.reduce(
    (next, table) => withTable(next, table).experiment,
    readExperimentFile(file).experiment,
  );
  expect(resolveExperiment(input).model).toMatchObject({ names: ['Utility', 'Bank'], theta: [0.02, 0.05] });
});

it('names every command and flag, and no other', () => {
  const { commands } = createProgram();
  for (const command of commands) expect(commandPage).toContain(`\`hedgelab ${command.name()}`);
  const flags = commands.flatMap(({ options }) => options.map(({ long }) => long));
  expect(new Set(commandPage.match(/--[a-z][a-z-]+/g))).toEqual(new Set(flags));
});

it('names just what the library exports', () => {
  const documented = commandPage.split('| export |')[1].match(/(?<=^\| `|\)`, `)\w+/gm);
  expect(Object.keys(library).toSorted()).toEqual(documented!.toSorted());
});
