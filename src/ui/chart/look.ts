/** In pixels: the type of a chart whose scale is 1. */
export const TYPE_SIZE = 11;

/** What a figure takes from the page around it. */
export interface Look {
  /** The value of a design token. */
  token: (name: string) => string;
  /** Of type, lines, markers and margins; 1 on a laptop. */
  scale: number;
  width: number;
  height: number;
}

/** In units of the type's size: what two labelled axes need, whatever size the page asks for. */
const LEAST_ROOM = { width: 17, height: 9 };

export function lookOf(element: Element, width: number, height: number, typeSize?: number): Look {
  const style = getComputedStyle(element);
  const wanted = typeSize ?? parseFloat(style.fontSize);
  const size = Math.min(wanted, width / LEAST_ROOM.width, height / LEAST_ROOM.height);
  const tokens = new Map<string, string>();
  const token = (name: string): string => {
    if (!tokens.has(name)) tokens.set(name, style.getPropertyValue(`--${name}`).trim());
    return tokens.get(name)!;
  };
  return { token, scale: size / TYPE_SIZE, width, height };
}

/** plotly reads its own dialect of HTML in every text, and `%{…}` in some. */
export function escapeText(text: string): string {
  return text.replace(/[&<>%$]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** In units of the type's size, and on the generous side for Inter. */
function glyphWidth(glyph: string): number {
  if (/[ .,:;'’|()ijlI]/.test(glyph)) return 0.32;
  if (/[frt-]/.test(glyph)) return 0.42;
  if (/[mwMW@%…]/.test(glyph) || glyph > '\u2e7f') return 1;
  return /[a-z]/.test(glyph) ? 0.59 : /[A-Z]/.test(glyph) ? 0.74 : 0.65;
}

/** Of a text in plotly's dialect, in units of the type's size. Measuring it would force a layout of the page. */
export function widthOf(markup: string): number {
  const text = markup.replace(/<[^>]*>/g, '').replace(/&#\d+;/g, '%');
  return [...text].reduce((sum, glyph) => sum + glyphWidth(glyph), 0);
}

/** Plain text in plotly's dialect, cut short if it is wider than `room`. */
export function clipped(text: string, room: number): string {
  if (widthOf(escapeText(text)) <= room) return escapeText(text);
  let left = room - 1;
  const kept = [...text].filter((glyph) => (left -= widthOf(escapeText(glyph))) >= 0);
  return `${escapeText(kept.join('').trimEnd())}…`;
}
