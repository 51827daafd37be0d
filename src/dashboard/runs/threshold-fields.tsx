import type { ReactNode } from 'react';
import { useData } from '../api/hooks.js';
import { useUnit } from '../datasets/unit.js';
import { graphql } from '../generated/gql.js';
import type { RunStartInput } from '../generated/graphql.js';
import { optionsOf, Select, TextField } from '../ui/fields.js';
import { asPercentage, fromPercentage } from '../ui/format.js';

const AdviceQuery = graphql(`
  query ThresholdAdvice($threshold: Count, $marginOfError: Float, $rareEventRate: Float, $unit: CountUnit) {
    thresholdAdvice(threshold: $threshold, marginOfError: $marginOfError, rareEventRate: $rareEventRate, unit: $unit) {
      text
    }
  }
`);

type Basis = 'threshold' | 'thresholdRate' | 'marginOfError' | 'rareEventRate';
type ThresholdInput = Pick<RunStartInput, Basis>;

export interface ThresholdChoice {
  basis: Basis;
  /** As typed: a count, or else a percentage. */
  amount: string;
}

const BASES: Record<Basis, { label: string; field: string; usual: string }> = {
  threshold: { label: 'A fixed number', field: 'Threshold', usual: '30' },
  marginOfError: { label: 'A margin of error', field: 'Margin, in points either way', usual: '10' },
  rareEventRate: { label: 'A rare event to see', field: 'Its rate, in percent', usual: '1' },
  thresholdRate: { label: 'A share of the dataset', field: 'Share, in percent', usual: '1' },
};

export function thresholdChoiceOf(like?: ThresholdInput | null): ThresholdChoice {
  if (like?.thresholdRate) return { basis: 'thresholdRate', amount: String(asPercentage(like.thresholdRate)) };
  return { basis: 'threshold', amount: String(like?.threshold ?? BASES.threshold.usual) };
}

export function thresholdInputOf({ basis, amount }: ThresholdChoice): ThresholdInput {
  return { [basis]: basis === 'threshold' ? Number(amount) : fromPercentage(Number(amount)) };
}

/** A threshold, given or derived, with what it buys. */
export function ThresholdFields(props: {
  value: ThresholdChoice;
  onChange: (value: ThresholdChoice) => void;
}): ReactNode {
  const { basis, amount } = props.value;
  const number = Number(amount);
  const valid = basis === 'threshold' ? Number.isSafeInteger(number) && number > 0 : number >= 0.001 && number < 100;
  return (
    <>
      <div className="fields">
        <Select
          label="Set the threshold by"
          options={optionsOf(BASES)}
          value={basis}
          onChange={(basis) => props.onChange({ basis, amount: BASES[basis].usual })}
        />
        <TextField
          label={BASES[basis].field}
          type="number"
          required
          {...(basis === 'threshold'
            ? { min: 1 }
            : { min: 0.000001, max: basis === 'thresholdRate' ? 100 : 99, step: 'any' })}
          value={amount}
          onChange={(amount) => props.onChange({ basis, amount })}
        />
      </div>
      <p className="inset" role="status">
        {basis === 'thresholdRate' ? (
          'The threshold will grow with the dataset.'
        ) : valid ? (
          <Advice {...thresholdInputOf(props.value)} />
        ) : (
          'Give a number to see what it buys.'
        )}
      </p>
    </>
  );
}

function Advice(input: ThresholdInput): ReactNode {
  const { data, error, fetching } = useData(AdviceQuery, { ...input, unit: useUnit().name });
  return <span aria-busy={fetching}>{error?.message ?? data?.thresholdAdvice.text ?? '…'}</span>;
}
