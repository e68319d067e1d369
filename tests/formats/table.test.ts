import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/experiment/errors.ts';
import { readAssetTable, readMatrixTable, withTable } from '../../src/formats/tables/table.ts';
import { refusal } from '../support/refusal.ts';

const read = (source, options = {}) => readAssetTable(source, { name: 't.csv', ...options });
const readCorrelation = (source) => readMatrixTable(source, 'model.correlation', { name: 'c.csv' });

describe('a table of assets', () => {
  const values = { 'model.mu': [0.1, 0.07], 'model.rho': [-0.45, 0.3], 'model.s0': [1250, 99.5] };
  const clean = 'name,mu,rho,s0\nAcme,0.1,-0.45,1250\nMüller,0.07,0.3,99.5\n';

  it.each(
    Object.entries({
      clean,
      'as Excel’s Unicode text': Buffer.from(
        `\ufeff${clean.replaceAll(',', '\t').replaceAll('\n', '\r\n')}`,
        'utf16le',
      ),
      'in Windows-1252 with its dash': Buffer.from(clean.replace('-', '\x96').replace('mu', 'µ'), 'latin1'),
      'with semicolons and decimal commas': 'name;mu;rho;s0\nAcme;0,1;-0,45;1.250\nMüller;0,07;0,3;99,5',
      'with quoted decimal commas': 'name,mu,rho,s0\nAcme,"0,1","-0,45",1250\nMüller,"0,07","0,3","99,5"',
      'with grouped thousands': clean.replace('1250', '"$1,250"'),
      'with a declared separator': `sep=|\n${clean.replaceAll(',', '|')}`,
      'under a title, with empty rows and columns':
        'Assets;;\nAs of;2024\n\n;name;mu;;rho;s0\n;;;\n;Acme;0.1;;-0.45;1250\n\n;Müller;0.07;;0.3;99.5;\n',
      'with Greek headings, percents and a typographic minus':
        ',μ̄,Ρ,S₀\nAcme,10%,−45%,1250\nMüller,7 %,30%,99.5',
      'with units in the headings':
        'Company,MU (%),Rho [-],Initial price (EUR)\nAcme,10,-0.45,1250\nMüller,7,0.3,99.5',
      'with row numbers': ',name,mu,rho,s0\n0,Acme,0.1,-0.45,1250\n1,Müller,0.07,0.3,99.5',
      'with the assets across': 'My market\nparameter,Acme,Müller\nmu,0.1,0.07\nrho,-0.45,0.3\ns0,1250,99.5',
      'aligned by spaces': 'name    mu    rho    s0\n Acme   0.1   -0.45  1250\nMüller  0,07  0,3    99,5',
      'with a comment and a repeated header': `# made by hand\n${clean.replace('\nM', '\nname,mu,rho,s0\nM')}`,
    }),
  )('is read %s', (_, source) => {
    const table = read(source);
    expect([table.assets, table.names, table.values]).toEqual([2, ['Acme', 'Müller'], values]);
  });

  it('is read with Greek headings in the Greek code page', () => {
    const table = read(Buffer.from('\xea;\xe8;\xf3\n2;0,04;0,3', 'latin1'));
    expect(table.values).toEqual({ 'model.kappa': [2], 'model.theta': [0.04], 'model.sigma': [0.3] });
  });

  it('tells a decimal comma in one column from a comma between two', () => {
    expect(read('s0\n100,1\n200,2').values).toEqual({ 'model.s0': [100.1, 200.2] });
    expect(read('s0,weight\n100,1\n200,2').values).toEqual({
      'model.s0': [100, 200],
      'claim.weights': [1, 2],
    });
  });

  it('keeps names as text', () => {
    const names = ['=1+1', '<b>x</b>', '007', 'a, "b"'];
    expect(read('name,r̄\n=1+1,1\n<b>x</b>,1\n007,1\n"a, ""b""",1')).toMatchObject({
      names,
      values: { 'model.rbar': [1, 1, 1, 1] },
    });
  });

  it('says what it leaves out', () => {
    const table = read('name,w,sector\nA,1,Banks\nB,2,Oil\nTotal,3,\nSource: our desk');
    expect(table.values).toEqual({ 'claim.weights': [1, 2] });
    expect(table.warnings.join()).toMatch(/Source.*Total.*sector/);
    expect(read('name,w\nA,1\nB,2\nTotal,5').assets).toBe(3);
  });

  it('takes the decimal mark from an option where nothing else settles it', () => {
    const source = 'name;s0\nA;1.250';
    expect(refusal(() => read(source))).toMatch(/^t.csv, line 2, model.s0: "1.250" is ambiguous/);
    expect(read(source, { decimal: ',' }).values['model.s0']).toEqual([1250]);
    expect(read(source, { decimal: '.' }).values['model.s0']).toEqual([1.25]);
  });

  it.each([
    ['', /is empty/],
    ['1,2\n3,4', /has no row of headings/],
    ['name,mu', /no asset/],
    ['kapa,mu\n1,1', /line 1: .*did you mean kappa\?/],
    ['mu,volatility\n1,20%', /"volatility" is ambiguous/],
    ['mu,strike\n1,100', /claim.strike is not set asset by asset/],
    ['mu,μ\n1,2', /both give model.mu/],
    ['mu,rho\n0,1,0,5', /line 2: .*has no heading/],
    ['name,mu\n"a\nb",1\n\nc,\nd,1', /line 5, model.mu: is empty/],
    ['name,mu,rho\na,1,0\nb,1', /line 3, model.rho: is empty/],
    ['name,rho\na,-45', /line 2, model.rho: must be between -1 and 1/],
    ['name,mu\n"a,1\nb,2', /line 2: a quotation mark is not closed/],
    [`mu\n${'1\n'.repeat(4097)}`, /too large: the limit is 4096 assets/],
    [`mu\n${'1\n'.repeat(100_000)}`, /too large: the limit is 4096 assets/],
  ])('is refused (%#)', (source, message) => {
    expect(refusal(() => read(source))).toMatch(message);
  });
});

describe('a matrix', () => {
  const matrix = [
    [1, 0.3, -0.2],
    [0.3, 1, 0.5],
    [-0.2, 0.5, 1],
  ];

  it.each(
    Object.entries({
      bare: '1,0.3,-0.2\n0.3,1,0.5\n-0.2,0.5,1',
      'pasted, with decimal commas': '1,000\t0,300\t−0,200\n0,300\t1,000\t0,500\n−0,200\t0,500\t1,000\n',
      'with spaces and decimal commas': '1 0,3 -0,2\n0,3 1 0,5\n-0,2 0,5 1',
      'with a title, labels and percents':
        'Correlations\n\n;a;b;c\na;100%;30%;-20%\nb;30%;100%;50%\nc;-20%;50%;100%\nSource: us',
      'as a lower triangle': ',a,b,c\na,1\nb,0.3,1\nc,-0.2,0.5,1',
      'as an upper triangle': '1,0.3,-0.2\n,1,0.5\n,,1',
      'with numbered labels': ',0,1,2\n0,1,0.3,-0.2\n1,0.3,1,0.5\n2,-0.2,0.5,1',
      'with numbered columns': '0,1,2\n1,0.3,-0.2\n0.3,1,0.5\n-0.2,0.5,1',
      'with numeric tickers': 'id,7203,6758,9984\n7203,1,0.3,-0.2\n6758,0.3,1,0.5\n9984,-0.2,0.5,1',
      'without a corner cell': '"a" "b" "c"\n"a" 1 0.3 -0.2\n"b" 0.3 1 0.5\n"c" -0.2 0.5 1',
      'with its columns in another order, and remarks':
        'c,name,a,b,note\n-0.2,a,1,0.3,ok\n0.5,b,0.3,1,ok\n1,c,-0.2,0.5,ok',
    }),
  )('is read %s', (_, source) => {
    expect(readCorrelation(source).values).toEqual({ 'model.correlation': matrix });
  });

  it('keeps the rows of A as rows', () => {
    expect(readMatrixTable('1,0\n0.6,0.8', 'model.A').values['model.A']).toEqual([
      [1, 0],
      [0.6, 0.8],
    ]);
    expect(readMatrixTable('1,0\n0,1', 'model.A').values['model.A']).toEqual([
      [1, 0],
      [0, 1],
    ]);
    expect(refusal(() => readMatrixTable('1,\n0.6,0.8', 'model.A'))).toMatch(/line 1, column 2: is empty/);
  });

  it.each([
    ['a,b', /no rows of numbers/],
    ['0\nx\ny\nz\n1', /no rows of numbers/],
    ['1,0.3,0\n0.3,1,0', /square matrix, but has 2 rows and 3 columns/],
    ['1,0.3\n0.3,x', /line 2, column 2: "x" is not a number/],
    ['1,1\n'.repeat(2000), /the limit is 1024 assets/],
  ])('is refused (%#)', (source, message) => {
    expect(refusal(() => readCorrelation(source))).toMatch(message);
  });
});

describe('a table in an experiment', () => {
  it('sets the number of assets and keeps the other fields', () => {
    expect(withTable({ seed: 4, model: { rho: 0 } }, read('name,mu\na,1\nb,2'))).toEqual({
      experiment: { seed: 4, model: { rho: 0, assets: 2, mu: [1, 2], names: ['a', 'b'] } },
      warnings: [],
    });
    expect(withTable({ model: { assets: 5 } }, read('mu\n1\n2')).warnings).toEqual([
      expect.stringMatching(/no longer 5/),
    ]);
  });

  it('matches assets by name, and lets a correlation replace A', () => {
    const input = { model: { assets: 3, names: ['C', 'A', 'B'], A: [[1]] } };
    expect(withTable(input, readCorrelation(',a,b,c\na,1\nb,0.3,1\nc,-0.2,0.5,1')).experiment.model).toEqual({
      assets: 3,
      names: ['C', 'A', 'B'],
      correlation: [
        [1, -0.2, 0.5],
        [-0.2, 1, 0.3],
        [0.5, 0.3, 1],
      ],
    });
    expect(withTable(input, read('name,mu\nA,1\nB,2\nC,3')).experiment.model!.mu).toEqual([3, 1, 2]);
    expect(withTable(input, read('name,mu\nX,1\nB,2\nC,3')).warnings).toEqual([
      expect.stringMatching(/by position/),
    ]);
  });
});

it('any text is read or refused, and never crashes a reader', () => {
  const pieces = fc.constantFrom(
    'mu',
    'name',
    'ρ',
    'a',
    'Total',
    '0',
    '1',
    '2',
    '0.5',
    '1,250',
    '%',
    '"',
    '#',
    ' ',
    '\t',
    ';',
    ',',
    ',',
    '\n',
    '\n',
  );
  const property = fc.property(
    fc.string({ unit: pieces, maxLength: 30, size: 'max' }),
    fc.constantFrom(read, readCorrelation),
    (text, reader) => {
      let table;
      try {
        table = reader(text);
      } catch (error) {
        return void expect(error).toBeInstanceOf(InputError);
      }
      for (const list of Object.values<number[]>(table.values)) {
        expect(list).toHaveLength(table.assets);
        expect(list.flat().every(Number.isFinite)).toBe(true);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
