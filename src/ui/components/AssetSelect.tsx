import { memo, type ReactNode } from 'react';
import { assetName, assetWithin } from '../names.ts';
import { useLab } from '../state/store.ts';
import { Select } from './Choice.tsx';
import { StepControl } from './StepControl.tsx';

/** Chooses the asset that every view shows. */
export const AssetSelect = memo(function AssetSelect(): ReactNode {
  const experiment = useLab((state) => state.experiment);
  const asset = useLab((state) => state.asset);
  const { assets } = experiment.model;
  if (assets === 1) return null;
  return (
    <StepControl id="asset">
      <Select
        label="Showing"
        value={assetWithin(experiment, asset)}
        options={Array.from({ length: assets }, (_, value) => ({
          value,
          label: assetName(experiment, value),
        }))}
        onChange={(asset) => useLab.setState({ asset })}
      />
    </StepControl>
  );
});
