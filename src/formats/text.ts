/** Files as people save them, turned into text. */
import { quote, refuse } from '../experiment/errors.ts';
import { formatBytes, limits } from '../experiment/limits.ts';

/** A file's bytes, or text that was pasted. */
export type Source = Uint8Array | string;

export interface TextOptions {
  /** What messages call the source: a file's name, say. */
  name?: string;
  /** A label such as `windows-1250`, for a file that is not Unicode. */
  encoding?: string;
}

export interface DecodedText {
  /** Without a byte-order mark or no-break spaces, and with `\n` for every line end. */
  text: string;
  warnings: string[];
}

const WORKBOOK_SIGNATURES = [
  [0x50, 0x4b, 0x03, 0x04],
  [0xd0, 0xcf, 0x11, 0xe0],
];

/** UTF-32 LE comes first, as its mark begins like that of UTF-16 LE. */
const BYTE_ORDER_MARKS = {
  'utf-32le': [0xff, 0xfe, 0, 0],
  'utf-32be': [0, 0, 0xfe, 0xff],
  'utf-16le': [0xff, 0xfe],
  'utf-16be': [0xfe, 0xff],
  'utf-8': [0xef, 0xbb, 0xbf],
};

/** Call it with a file's size before reading the file. */
export function checkFileSize(bytes: number, name: string, limit: number = limits.fileBytes): void {
  if (bytes > limit) refuse(name, `is too large: the limit is ${formatBytes(limit)}`);
}

export function startsWith(bytes: Uint8Array, prefix: ArrayLike<number>): boolean {
  return Array.from(prefix).every((byte, at) => bytes[at] === byte);
}

/** The encoding that a mark declares, or that the zero bytes of unmarked UTF-16 give away. */
function evidentEncoding(bytes: Uint8Array): string | undefined {
  const marked = Object.entries(BYTE_ORDER_MARKS).find(([, mark]) => startsWith(bytes, mark));
  if (marked) return marked[0];
  const head = bytes.subarray(0, 2000);
  const [even, odd] = [0, 1].map((parity) => head.filter((byte, at) => !byte && at % 2 === parity).length);
  if (Math.abs(odd - even) > head.length / 4) return odd > even ? 'utf-16le' : 'utf-16be';
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = '';
  for (let at = 0; at < bytes.length; at += 4) text += String.fromCodePoint(view.getUint32(at, littleEndian));
  return text;
}

/** Undefined if the bytes are not valid in this encoding, or the encoding is unknown. */
function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    if (encoding.startsWith('utf-32')) return decodeUtf32(bytes, encoding.endsWith('le'));
    // Without `stream`, some versions of Node read windows-1252 as Latin-1 and lose its dashes and €.
    const decoder = new TextDecoder(encoding, { fatal: true });
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** Code pages agree on digits and signs, so a wrong guess can change only names; the warning says so. */
function decodeCodePage(bytes: Uint8Array, name: string): DecodedText {
  const greek = decodeAs('windows-1253', bytes);
  const hasGreekHeading = greek && /(^|[\r\n\t,;"]) *[μκθσρΜΚΘΣΡ] *($|[\r\n\t,;"(])/.test(greek);
  const [page, text] = hasGreekHeading ? [1253, greek] : [1252, decodeAs('windows-1252', bytes) ?? ''];
  const warning = `${name} is not Unicode, and was read as Windows-${page}. If a name looks wrong, save the file as UTF-8.`;
  return { text, warnings: [warning] };
}

/** Undefined unless most characters beyond ASCII are sound UTF-8, as they hardly ever are in a code page. */
function decodeDamagedUtf8(bytes: Uint8Array, name: string): DecodedText | undefined {
  const text = new TextDecoder().decode(bytes);
  const count = (pattern: RegExp): number => text.slice(0, 1e5).match(pattern)?.length ?? 0;
  if (count(/[^\p{ASCII}\ufffd]/gu) <= 2 * count(/\ufffd/g)) return undefined;
  const line = lineAt(text, text.indexOf('\ufffd'));
  return { text, warnings: [`${name}, line ${line}: a byte is not valid UTF-8, and was read as \ufffd.`] };
}

function decodeBytes(bytes: Uint8Array, name: string, asked?: string): DecodedText {
  if (WORKBOOK_SIGNATURES.some((signature) => startsWith(bytes, signature))) {
    refuse(name, 'is a workbook or an archive, not text; save the sheet as CSV, or copy and paste its cells');
  }
  const known = evidentEncoding(bytes) ?? asked;
  const text = decodeAs(known ?? 'utf-8', bytes);
  if (text !== undefined) return { text, warnings: [] };
  if (known) refuse(name, `cannot be read in the encoding ${quote(known)}`);
  return decodeDamagedUtf8(bytes, name) ?? decodeCodePage(bytes, name);
}

/** Reads UTF-8, UTF-16 and UTF-32, and Windows code pages. Refuses what is too large or is not text. */
export function decodeText(source: Source, { name = 'file', encoding }: TextOptions = {}): DecodedText {
  checkFileSize(source.length, name);
  const decoded =
    typeof source === 'string' ? { text: source, warnings: [] } : decodeBytes(source, name, encoding);
  const zero = decoded.text.indexOf('\0');
  if (zero >= 0) refuse(name, `is not plain text: line ${lineAt(decoded.text, zero)} holds a zero byte`);
  const text = decoded.text
    .normalize()
    .replace(/[\u00a0\u202f]/g, ' ')
    .replace(/^\ufeff+/, '')
    .replace(/\r{1,2}\n|[\r\u0085\u2028\u2029]/g, '\n')
    // DOS programs end a file with Ctrl-Z.
    .replaceAll('\x1a', '');
  return { text, warnings: decoded.warnings };
}

/** The line of `text`, counted from 1, that holds the character at `offset`. */
export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}
