import { useState, type ReactNode } from 'react';
import { Checkbox, TextField } from './fields.js';
import { count } from './format.js';

const SHOWN = 40;

interface Props {
  label: string;
  choices: readonly string[];
  value: readonly string[];
  onChange: (value: string[]) => void;
}

/** Picks any number of values. A long list gets a search box, and what is picked always shows. */
export function Checklist({ label, choices, value, onChange }: Props): ReactNode {
  const [search, setSearch] = useState('');
  const all = [...new Set([...choices, ...value])];
  const matches = all.filter((choice) => choice.toLowerCase().includes(search.toLowerCase()));
  const visible = new Set([...matches.slice(0, SHOWN), ...value]);
  return (
    <fieldset>
      <legend>{label}</legend>
      <div className="stack tight">
        {all.length > SHOWN && (
          <TextField label={`Search all ${count(all.length)}`} type="search" value={search} onChange={setSearch} />
        )}
        <div className="checklist">
          {all
            .filter((choice) => visible.has(choice))
            .map((choice) => (
              <Checkbox
                key={choice}
                label={choice}
                value={value.includes(choice)}
                onChange={(on) => onChange(on ? [...value, choice] : value.filter((other) => other !== choice))}
              />
            ))}
        </div>
      </div>
    </fieldset>
  );
}
