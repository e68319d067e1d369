import { quote, refuse } from '../experiment/errors.ts';
import { encodeLink } from '../formats/link.ts';
import { compactExperiment } from '../experiment/resolve.ts';
import { assumptionWarnings } from '../experiment/warnings.ts';
import { checkExperiment } from '../study/reference.ts';
import { type InputFlags, loadInput } from './input.ts';
import { print, warn } from './output.ts';

export async function linkCommand(file: string, flags: InputFlags & { base: string }): Promise<void> {
  if (!/^https?:\/\//i.test(flags.base) || !URL.canParse(flags.base)) {
    refuse('--base', `${quote(flags.base)} is not an address that starts with http:// or https://`);
  }
  const { state } = await loadInput(file, flags);
  const experiment = checkExperiment(state.experiment);
  warn(assumptionWarnings(experiment));
  const address = new URL(flags.base);
  address.hash = encodeLink({ ...state, experiment: compactExperiment(experiment) });
  print(address.href);
}
