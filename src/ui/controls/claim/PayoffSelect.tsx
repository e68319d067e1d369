import type { ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { formulaText } from '../../../experiment/formula/index.ts';
import { gallery, namedClaimOf, withNamedClaim } from '../../../experiment/gallery.ts';
import { type ChoiceParameter, effectiveValue } from '../../../experiment/parameters.ts';
import type { Payoff } from '../../../experiment/types.ts';
import { setExperiment, setParameter } from '../../state/settings.ts';
import { useLab } from '../../state/store.ts';
import { withAssets } from '../resize.ts';
import { fieldId, type Wiring } from '../wiring.ts';

/** The user's own formula starts as that of the present payoff. */
function beginFormula(): void {
  const { input } = useLab.getState();
  const payoff = effectiveValue(input, 'claim.payoff') as Payoff;
  if (payoff !== 'formula') flushSync(() => setParameter('claim.formula', formulaText({ payoff })));
  const field = document.getElementById(fieldId('claim.formula')) as HTMLTextAreaElement | null;
  field?.focus();
  field?.select();
}

function choose(value: string): void {
  if (value === 'formula') return beginFormula();
  const named = gallery.find(({ id }) => id === value);
  if (!named) return setParameter('claim.payoff', value);
  const { input, experiment } = useLab.getState();
  const { assets = 1 } = named;
  const market = experiment.model.assets < assets ? withAssets(input, assets) : input;
  void setExperiment(withNamedClaim(market, named, experiment));
}

/** The built-in payoffs, the gallery and the way to a formula of one's own, in one list. */
export function PayoffSelect({
  parameter,
  wiring,
}: {
  parameter: ChoiceParameter;
  wiring: Wiring;
}): ReactNode {
  const value = useLab(
    ({ input }) => namedClaimOf(input.claim)?.id ?? (effectiveValue(input, 'claim.payoff') as Payoff),
  );
  const builtIn = parameter.choices.filter((choice) => choice.value !== 'formula');
  return (
    <select {...wiring} value={value} onChange={({ target }) => choose(target.value)}>
      <optgroup label="On the basket">
        {builtIn.map((choice) => (
          <option key={choice.value} value={choice.value}>
            {choice.label}
          </option>
        ))}
      </optgroup>
      <optgroup label="Formulas">
        {gallery.map(({ id, label, description }) => (
          <option key={id} value={id} title={description}>
            {label}
          </option>
        ))}
        <option value="formula">Your own formula</option>
      </optgroup>
    </select>
  );
}
