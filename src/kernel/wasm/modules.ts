/** Compiled kernels, kept by their code: an experiment that differs only in its numbers compiles nothing. */
import type { Program } from '../program.ts';
import { printWasm } from './print.ts';

export type Run = (frame: number, tile: number, item: number) => void;

const MOST_KEPT = 64;

const kept = new Map<string, WebAssembly.Module>();

export function compile(program: Program, sharedMemory = false): WebAssembly.Module {
  const bytes = printWasm(program, sharedMemory);
  // Latin-1 has a character of its own for each byte.
  const code = new TextDecoder('latin1').decode(bytes);
  const compiled = kept.get(code) ?? new WebAssembly.Module(bytes);
  kept.delete(code);
  kept.set(code, compiled);
  if (kept.size > MOST_KEPT) kept.delete(kept.keys().next().value!);
  return compiled;
}
