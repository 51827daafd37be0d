import { useId, type ComponentProps, type ReactNode } from 'react';

interface Labelled {
  label: string;
  hint?: ReactNode;
}

interface Controlled<Value> extends Labelled {
  value: Value;
  onChange: (value: Value) => void;
}

type Native<Tag extends 'input' | 'textarea'> = Omit<ComponentProps<Tag>, 'value' | 'onChange'>;

export interface Option<Value extends string = string> {
  value: Value;
  label: string;
  hint?: string;
}

export const plainOptions = (values: readonly string[]): Option[] => values.map((value) => ({ value, label: value }));

/** Options from a table of wordings, in its order. */
export const optionsOf = <Value extends string>(
  table: Record<Value, { label: string; hint?: string }>,
): Option<Value>[] =>
  (Object.keys(table) as Value[]).map((value) => ({ value, label: table[value].label, hint: table[value].hint }));

function Field(
  props: Labelled & { children: (ids: { id: string; 'aria-describedby'?: string }) => ReactNode },
): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{props.label}</label>
      {props.children({ id, 'aria-describedby': props.hint ? `${id}-hint` : undefined })}
      {props.hint && <small id={`${id}-hint`}>{props.hint}</small>}
    </div>
  );
}

export function TextField({ label, hint, onChange, ...input }: Controlled<string> & Native<'input'>): ReactNode {
  return (
    <Field label={label} hint={hint}>
      {(ids) => <input {...ids} {...input} onChange={(event) => onChange(event.target.value)} />}
    </Field>
  );
}

export function TextArea({ label, hint, onChange, ...area }: Controlled<string> & Native<'textarea'>): ReactNode {
  return (
    <Field label={label} hint={hint}>
      {(ids) => <textarea rows={3} {...ids} {...area} onChange={(event) => onChange(event.target.value)} />}
    </Field>
  );
}

interface SelectProps<Value extends string> extends Labelled {
  value: Value | undefined;
  onChange: (value: Value) => void;
  options: Option<Value>[];
  /** The words for choosing nothing, which gives the empty string. */
  none?: string;
}

export function Select<Value extends string>(props: SelectProps<Value>): ReactNode {
  return (
    <Field label={props.label} hint={props.hint}>
      {(ids) => (
        <select {...ids} value={props.value ?? ''} onChange={(event) => props.onChange(event.target.value as Value)}>
          {props.none && <option value="">{props.none}</option>}
          {props.options.map(({ value, label }) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function Radios<Value extends string>(props: Omit<SelectProps<Value>, 'none' | 'hint'>): ReactNode {
  const name = useId();
  return (
    <fieldset>
      <legend>{props.label}</legend>
      <div className="radios">
        {props.options.map(({ value, label, hint }) => (
          <label key={value}>
            <input
              type="radio"
              name={name}
              required
              checked={value === props.value}
              onChange={() => props.onChange(value)}
            />
            <span>
              {label} {hint && <small>{hint}</small>}
            </span>
          </label>
        ))}
      </div>
    </fieldset>
  );
}

export function Checkbox({ label, value, onChange }: Controlled<boolean>): ReactNode {
  return (
    <label className="checkbox">
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.target.checked)} />
      <span>{label}</span>
    </label>
  );
}
