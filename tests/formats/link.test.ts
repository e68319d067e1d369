import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fromBase62, toBase62 } from '../../src/formats/base62.ts';
import { checksum } from '../../src/formats/checksum.ts';
import { decodeLink, encodeLink } from '../../src/formats/link.ts';
import { refusal } from '../support/refusal.ts';

const sample = JSON.parse(readFileSync('tests/fixtures/version-1/link.json', 'utf8'));
const { state } = sample;
const fragment = encodeLink(state);
const link = `https://example.org/lab/#${fragment}`;
const wrap = (text: string, width: number, between: string) =>
  text.match(new RegExp(`.{1,${width}}`, 'g'))!.join(between);

/** A link around any content, packed by another deflater than ours. */
function linkAround(content: string): string {
  const packed = deflateSync(content).subarray(2, -4);
  const sum = Buffer.alloc(4);
  sum.writeUInt32BE(checksum(packed));
  const payload = toBase62(Buffer.concat([sum, packed]));
  return `v1x${payload.length}x${payload}`;
}

describe('links', () => {
  it('still read the sample of version 1', () => {
    expect(decodeLink(sample.link)).toEqual({ ...state, experiment: { version: 1, ...state.experiment } });
  });

  it.each([{}, { version: 1 }, { version: 2 }])(
    'keep the version of %o, in a link of version 2',
    (experiment) => {
      expect(encodeLink({ experiment })).toMatch(/^v2x/);
      expect(decodeLink(encodeLink({ experiment }))).toEqual({ experiment });
    },
  );

  it('hold only letters and digits, and few of them', () => {
    expect(fragment).toMatch(/^[A-Za-z0-9]+$/);
    expect(fragment.length).toBeLessThan(JSON.stringify(state).length * 0.6);
  });

  it.each(
    Object.entries({
      'as a bare fragment': fragment,
      'with a full stop': `${link}.`,
      'in brackets': `(<${link}>),`,
      'in Markdown': `[${link}](${link})`,
      'in a sentence': `See #3 at ${link} and tell me`,
      'percent-encoded': encodeURIComponent(link),
      'percent-encoded twice, with line ends': encodeURIComponent(encodeURIComponent(wrap(link, 30, '\r\n'))),
      'in a mail filter’s redirect': `https://example.org/?url=${encodeURIComponent(link)}&data=05%7C`,
      'wrapped and quoted': wrap(link, 9, '\r\n> '),
      'as quoted-printable': wrap(link, 75, '=\r\n'),
      'with zero-width spaces': encodeURI(wrap(link, 13, '\u200b')),
    }),
  )('are read %s', (_, text) => {
    expect(decodeLink(text)).toEqual(state);
  });

  it('are called truncated wherever they are cut', () => {
    for (let length = 0; length < link.length; length++) {
      expect(refusal(() => decodeLink(link.slice(0, length)))).toMatch(/truncated/);
      expect(refusal(() => decodeLink(`${link.slice(0, length)} ${'and more words '.repeat(40)}`))).toMatch(
        /truncated/,
      );
    }
  });

  it('are refused whichever character is changed', () => {
    for (let at = 0; at < fragment.length; at++) {
      const changed = fragment.slice(0, at) + (fragment[at] === '7' ? '8' : '7') + fragment.slice(at + 1);
      expect(refusal(() => decodeLink(changed))).toMatch(/^link: /);
    }
  });

  it.each([
    [link.replace('#v2', '#v3'), /from a newer hedgelab/],
    [link.replace('#v2', '#v1'), /damaged/],
    [linkAround('{"experiment":{"version":3}}'), /from a newer hedgelab/],
    [linkAround('{"experiment":{"model":{"rho":7}}}'), /^model.rho/],
    [linkAround('{"experiment":{},"asset":-1}'), /damaged: asset/],
    [linkAround('{"experiment"'), /damaged/],
    [linkAround(`{"experiment":{}${' '.repeat(2e7)}}`), /too large: the limit is 2 MB once unpacked/],
  ])('refuse bad content (%#)', (text, message) => {
    expect(refusal(() => decodeLink(text))).toMatch(message);
  });

  it('pass over view state that a later page may add', () => {
    expect(decodeLink(linkAround('{"experiment":{"seed":0},"zoom":2}'))).toEqual({
      experiment: { version: 1, seed: 0 },
    });
  });

  it('carry a matrix of a hundred assets, but not one of a thousand', () => {
    const withMatrix = (size: number) => ({
      experiment: {
        model: {
          A: Array.from({ length: size }, (_, i) =>
            Array.from({ length: size }, (_, j) => Math.sin(i + j * j)),
          ),
        },
      },
    });
    expect(decodeLink(encodeLink(withMatrix(100)))).toEqual(withMatrix(100));
    expect(refusal(() => encodeLink(withMatrix(1000)))).toMatch(/share it as a file/);
  });

  it('keep any title and any number exactly', () => {
    const property = fc.property(
      fc.string({ unit: 'binary' }),
      fc.double({ min: 1e-8, max: 1e12, noNaN: true }),
      (title, s0) => {
        const sent = { experiment: { title, model: { s0 } } };
        expect(decodeLink(encodeLink(sent))).toEqual(sent);
      },
    );
    fc.assert(property, { seed: 1 });
  });

  it('rest on a lossless base 62 and on FNV-1a', () => {
    fc.assert(
      fc.property(fc.uint8Array(), (bytes) => void expect(fromBase62(toBase62(bytes))).toEqual(bytes)),
      { seed: 1 },
    );
    expect(checksum(Buffer.from('foobar'))).toBe(0xbf9cf968);
  });
});
